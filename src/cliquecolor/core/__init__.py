"""What every method stands on: graphs, cliques, limits, bounds and the compiler."""
