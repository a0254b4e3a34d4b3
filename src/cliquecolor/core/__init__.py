"""What everything stands on: the graph, the problem, limits, errors and bit sets."""
