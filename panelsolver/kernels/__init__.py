"""Compiled panel integrals, assembly and linear solvers. Nothing here knows of ships."""
