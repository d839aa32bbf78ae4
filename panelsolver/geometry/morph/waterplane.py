"""The water's surface as a plane in a mesh's own frame."""

from typing import NamedTuple

import numpy as np

from panelsolver._arrays import Floats

_LEAST_DEPTH = 0.05  # of its depth as laid, which a vertex keeps whatever happens


class Waterplane(NamedTuple):
    """The points with p · up = level."""

    up: Floats
    level: float

    def heights(self, points: Floats) -> Floats:
        return points @ self.up - self.level

    def towards(self, other: "Waterplane", share: float) -> "Waterplane":
        """Part of the way, in such a manner that every height changes at a steady rate."""
        return Waterplane(
            self.up + share * (other.up - self.up), self.level + share * (other.level - self.level)
        )

    def lowered(self, points: Floats, drops: Floats) -> Floats:
        return points - np.outer(drops, self.up / (self.up @ self.up))

    def excess(self, points: Floats, as_laid: Floats) -> Floats:
        """How far each vertex must be lowered to stay under water, as beside a transom's corner."""
        return (self.heights(points) - _LEAST_DEPTH * as_laid[:, 2]).clip(0)


CALM = Waterplane(np.array([0.0, 0.0, 1.0]), 0.0)
