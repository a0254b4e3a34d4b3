"""The clique chromatic numbers of many graphs, on one machine or on a Dask cluster."""
