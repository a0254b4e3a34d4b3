"""The SAT method: its formula, its solvers in child processes, and its rounds."""
