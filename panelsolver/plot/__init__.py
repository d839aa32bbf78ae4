"""Scenes in three dimensions, and curves. They are given plain arrays, never results.

Sizes, colours and viewpoints are matters of appearance, and affect no computed figure.
"""
