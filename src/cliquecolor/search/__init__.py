"""Methods that need no decomposition: peeling, local search, SAT and subsets."""
