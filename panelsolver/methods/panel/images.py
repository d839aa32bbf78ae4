"""Planes of symmetry, and the images that they make."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.kernels.panels import Reflections


class Plane(NamedTuple):
    """A coordinate plane about which the potential of each case is even (+1) or odd (−1)."""

    axis: int
    level: float
    parities: Sequence[int]


def images(planes: Sequence[Plane], cases: int) -> tuple[Reflections, Floats]:
    """Every combination of reflections, and its sign in each case: (cases, images)."""
    count = 2 ** len(planes)
    flips, shifts, signs = np.ones((count, 3)), np.zeros((count, 3)), np.ones((cases, count))
    for image, reflected in enumerate(itertools.product((False, True), repeat=len(planes))):
        for plane in itertools.compress(planes, reflected):
            flips[image, plane.axis], shifts[image, plane.axis] = -1, 2 * plane.level
            signs[:, image] *= plane.parities
    return Reflections(flips, shifts), signs


def surface_images(parity: int) -> tuple[Reflections, Floats]:
    """The body, and unless `parity` is 0 its image in z = 0; and their signs, (1, images)."""
    return images([Plane(2, 0.0, [parity])] * abs(parity), 1)
