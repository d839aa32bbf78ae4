"""What bounds the water besides the body, and the images that stand for it."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.kernels.panels import Reflections


class Surface(Enum):
    """The condition on z = 0. The value is the sign of the potential's image in that plane."""

    NONE = 0  # the water goes on above the body
    RIGID = 1  # ∂φ/∂z = 0: the double-body flow, which is the limit Fr = 0
    ZERO_POTENTIAL = -1  # φ = 0: the limit Fr = ∞


class Plane(NamedTuple):
    """A coordinate plane about which the potential of each flow is even (+1) or odd (−1)."""

    axis: int
    level: float
    parities: Sequence[int]


@dataclass(frozen=True)
class Boundaries:
    """The boundaries that images satisfy. The water is deep, so there is only the surface."""

    surface: Surface

    @classmethod
    def at(cls, froude: float | None) -> "Boundaries":
        """Between the two limits they are the double body's, to which a method adds the waves."""
        if froude is None:
            return cls(Surface.NONE)
        return cls(Surface.ZERO_POTENTIAL if froude == math.inf else Surface.RIGID)

    @property
    def has_surface(self) -> bool:
        return self.surface is not Surface.NONE

    @property
    def image_sign(self) -> int:
        """The strength of a source's image in z = 0 over its own, as the kernels take it."""
        return self.surface.value

    def planes(self, flows: int) -> list[Plane]:
        """The planes of reflection, for so many flows that are solved together."""
        return [Plane(2, 0.0, [self.image_sign] * flows)] if self.has_surface else []

    def images(self) -> tuple[Reflections, Floats]:
        """The body and its images, and their signs (1, images)."""
        return images(self.planes(1), 1)


def images(planes: Sequence[Plane], flows: int) -> tuple[Reflections, Floats]:
    """Every combination of reflections, and its sign in each flow: (flows, images)."""
    count = 2 ** len(planes)
    flips, shifts, signs = np.ones((count, 3)), np.zeros((count, 3)), np.ones((flows, count))
    for image, reflected in enumerate(itertools.product((False, True), repeat=len(planes))):
        for plane in itertools.compress(planes, reflected):
            flips[image, plane.axis], shifts[image, plane.axis] = -1, 2 * plane.level
            signs[:, image] *= plane.parities
    return Reflections(flips, shifts), signs
