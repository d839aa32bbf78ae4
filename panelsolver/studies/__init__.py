"""Whole jobs: a body and a condition in, a result out."""
