"""Replace the faces of a surface by about N well-shaped panels."""

from panelsolver.repanel.driver import repanel
from panelsolver.repanel.fitness import unfitness

__all__ = ["repanel", "unfitness"]
