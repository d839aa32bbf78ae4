"""The historical methods, on the same bodies as the others."""
