"""Replace the faces of a surface by about N well-shaped panels."""

from panelsolver.geometry.remesh.driver import repanel
from panelsolver.geometry.remesh.fitness import unfitness

__all__ = ["repanel", "unfitness"]
