"""The O*(q^tw) algorithm: dynamic programming over a tree decomposition."""
