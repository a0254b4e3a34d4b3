"""The functions that users call. Vertices are numbered on the way in and named on the way out."""
