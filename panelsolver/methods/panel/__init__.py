"""The three-dimensional panel methods."""
