"""Replace the faces of a surface by about N well-shaped panels."""

from panelsolver.remesh.driver import repanel
from panelsolver.remesh.fitness import unfitness

__all__ = ["repanel", "unfitness"]
