"""Shards of work on threads or on Dask, and checkpoints: for a census, a hunt and cubes alike."""
