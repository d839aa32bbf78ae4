"""Scenes in three dimensions, and curves. They are given plain arrays, never results."""
