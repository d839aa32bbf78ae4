"""What every method is given, and what it gives back."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from panelsolver._arrays import Bools, Floats
from panelsolver.errors import NotApplicableError
from panelsolver.geometry.mesh import Mesh

STRIPS = 40  # of equal length, in which the side load is reported


class Reference(NamedTuple):
    """The length and draft that coefficients are on, and the point that moments are about."""

    length: float
    draft: float
    point: Floats


@dataclass(frozen=True, eq=False)
class Problem:
    """A wetted surface at its attitude, and the model of the water round it."""

    mesh: Mesh
    thin: bool
    froude: float | None  # None: no free surface
    wake: str  # "none", "mirror" or "kutta"
    transom: Bools  # the faces that the mirror leaves dry
    reference: Reference

    @property
    def strips(self) -> Floats:
        """The x of the borders between the strips."""
        return np.linspace(self.mesh.bounds[0, 0], self.mesh.bounds[1, 0], STRIPS + 1)


class Solution(ABC):
    """The flow that one method found, at any leeway (in radians), for unit speed and density."""

    name: str
    panels: int
    warnings: tuple[str, ...] = ()
    # ∂/∂β at β = 0, over ½ρU²: of the force and the moment (6,), and of each strip's side force.
    load_slopes: Floats
    strip_slopes: Floats

    @abstractmethod
    def loads(self, leeway: float) -> Floats:
        """Force and moment (6,) over ½ρU². NaN marks what the method does not predict."""

    def surface_velocity(self, leeway: float) -> Floats | None:
        """The velocity on each face, if the method finds it."""
        return None

    def pressure(self, leeway: float) -> Floats | None:
        """The pressure coefficient on each face, if the method finds it."""
        return None

    def velocity(self, points: Floats, leeway: float) -> Floats:
        """The velocity at points (n, 3); NaN where there is no water."""
        raise NotApplicableError(f"the {self.name} method gives no flow field; use method source")

    def added_mass(self) -> Floats | None:
        """The 6 × 6 matrix about the reference point, if the method finds it."""
        return None


def surface_parity(froude: float | None, method: str) -> int | None:
    """The sign of the potential's image in z = 0, for a method that knows only the two limits."""
    if froude is None:
        return None
    if froude not in (0, np.inf):
        raise NotApplicableError(
            f"the {method} method cannot do Froude number {froude:.4g}: it knows the two limits "
            "only; use --froude 0, inf or none"
        )
    return 1 if froude == 0 else -1
