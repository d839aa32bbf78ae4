"""The result of a solve, its parts, and the table of quantities."""
