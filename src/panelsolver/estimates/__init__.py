"""Formulas that need no mesh."""
