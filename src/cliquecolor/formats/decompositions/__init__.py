"""The files of the three kinds of decomposition."""
