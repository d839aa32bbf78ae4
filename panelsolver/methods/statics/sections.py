"""Immersed areas of cross-sections."""

from collections.abc import Callable

import numpy as np

from panelsolver.geometry.clip import clip
from panelsolver.geometry.mesh import Mesh
from panelsolver.methods.statics import integrals
from panelsolver.methods.statics.hull import Waterplane

_X_UP = np.array([[0.0, 1, 0], [0, 0, 1], [1, 0, 0]])  # turns (x, y, z) into (y, z, x)


def section_sizes(solid: Mesh, plane: Waterplane) -> Callable[[float], tuple[float, float]]:
    """The area and the depth of the vertical section as a function of x in level axes.

    With the wetted surface stood on its end, a section is a waterplane. The opening in the real
    waterplane is then vertical, and adds nothing.
    """
    wetted = clip(solid.transformed(plane.turn), level=plane.level)
    if wetted is None:
        return lambda x: (0.0, 0.0)
    # Sections at the very ends are taken just inside them, so that a transom has its full area.
    standing, inset = wetted.triangulated(), 1e-9 * wetted.size
    fore, aft = wetted.bounds[:, 0]

    def sizes(x: float) -> tuple[float, float]:
        if not fore - inset <= x <= aft + inset:
            return 0.0, 0.0
        station = min(max(x, fore + inset), aft - inset)
        sums, bounds = integrals.integrate(standing.vertices, standing.faces, _X_UP, station)
        return max(float(sums[integrals.WATERPLANE]), 0.0), max(plane.level - bounds[0, 1], 0.0)

    return sizes


def greatest(function: Callable[[float], float], points: list[float]) -> tuple[float, float]:
    """Where a function is greatest and its value, searching round the best of some points."""
    from scipy.optimize import minimize_scalar

    values = [function(point) for point in points]
    best = int(np.argmax(values))
    bounds = points[max(best - 1, 0)], points[min(best + 1, len(points) - 1)]
    options = {"xatol": 1e-3 * (bounds[1] - bounds[0])}  # a smooth peak's error is the square
    found = minimize_scalar(lambda point: -function(point), bounds=bounds, options=options)
    if -found.fun > values[best]:
        return float(found.x), -float(found.fun)
    return points[best], values[best]
