"""The default method: it simplifies the problem, and interleaves the others on what is left."""
