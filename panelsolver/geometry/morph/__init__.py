"""Move the panels of a wetted surface over the hull, so that they end at a new waterline.

The faces stay the same, and every vertex moves continuously with the waterplane.
"""

from panelsolver.geometry.morph.cage import morphed
from panelsolver.geometry.morph.waterplane import Waterplane

__all__ = ["Waterplane", "morphed"]
