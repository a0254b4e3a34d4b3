"""Shards of work on threads or on Dask, and checkpoints: for a census and for cubes alike."""
