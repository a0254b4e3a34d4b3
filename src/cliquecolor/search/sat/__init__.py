"""SAT: the formula, the solvers in child processes, their rounds, and their cubes."""
