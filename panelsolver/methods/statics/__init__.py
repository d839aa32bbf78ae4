"""Floating bodies at rest: exact integrals over a closed mesh, and equilibrium."""
