"""Slender-body theory: the flow is two-dimensional in each cross-section."""
