"""Replace the faces of a surface by about N well-shaped panels.

The method is the incremental remeshing of Botsch and Kobbelt (2004): split long edges, collapse
short ones, flip diagonals and relax the vertices, in rounds. Unless a source is given, the
constants here are judgements, and their comments say what they trade.
"""

from panelsolver.geometry.remesh.driver import repanel
from panelsolver.geometry.remesh.fitness import unfitness

__all__ = ["repanel", "unfitness"]
