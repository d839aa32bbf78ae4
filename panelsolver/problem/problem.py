"""What every method is given, and what it gives back."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.errors import InputError, NotApplicableError, finite
from panelsolver.geometry.features.parts import Parts, find_parts
from panelsolver.geometry.features.separation import Separation
from panelsolver.geometry.features.trailing import Shedding
from panelsolver.geometry.mesh import Mesh
from panelsolver.geometry.sections import contour

STRIPS = 40  # of equal length, in which the side load is reported
GRAVITY = 9.80665  # m/s²


class Reference(NamedTuple):
    """What coefficients are on, and the point that moments are about."""

    length: float
    draft: float
    point: Floats


@dataclass(frozen=True)
class Condition:
    """Angles are in degrees. `froude` None is water with no surface."""

    froude: float | None
    speed: float | None
    leeway: float
    heel: float
    trim: float
    incidence: float
    density: float
    viscosity: float
    spin: float  # rad/s


@dataclass(frozen=True)
class Settings:
    """Choices that only some methods have."""

    friction: str = "auto"
    roughness: float = 0.0
    form_factor: float | None = None
    linearisation: str = "auto"
    impact_constant: float | None = None
    shear_constant: float = 0.0
    accuracy: float | None = None
    fineness: float = 1.0  # multiplies the resolution that a method sets for itself


@dataclass(frozen=True, eq=False)
class Problem:
    """A wetted surface at its attitude, and the model of the water round it."""

    mesh: Mesh
    thin: bool
    condition: Condition
    reference: Reference
    wake: str  # "none", "mirror", "kutta", "separation", or "implied" by the method
    shedding: Shedding
    separation: Separation | None
    landmarks: Mapping[str, Floats]  # points on each named part
    settings: Settings

    @property
    def froude(self) -> float | None:
        return self.condition.froude

    @property
    def wave_number(self) -> float:
        """g/U², in 1/m, at a finite Froude number."""
        return 1 / ((self.froude or math.nan) ** 2 * self.reference.length)

    @property
    def strips(self) -> Floats:
        """The x of the borders between the strips."""
        return self.mesh.stations(STRIPS)

    @cached_property
    def parts(self) -> Parts:
        return find_parts(self.mesh, self.landmarks)


class Waves(NamedTuple):
    """The water's surface, in metres."""

    surface: Mesh  # the z of its vertices is the elevation
    profiles: list[Floats]  # (n, 3) along each side of each hull and on beyond it, port first

    def cut(self, y: float) -> Floats:
        """(n, 2): x and the elevation along a line parallel to the course."""
        points = contour(self.surface, self.surface.vertices[:, 1] - finite("y", y)).reshape(-1, 3)
        if not len(points):
            raise InputError(f"y = {y:g} m is outside the surface that was computed")
        return points[np.unique(points[:, 0], return_index=True)[1]][:, [0, 2]]


class Solution(ABC):
    """The flow that one method found, at any leeway (in radians), for unit speed and density.

    Loads are over ½ρU², so forces are areas. NaN or None marks what the method does not predict.
    """

    name: str
    panels: int
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    wave_drag: float | None = None  # with no leeway
    sinkage: float | None = None
    running_trim: float | None = None
    friction_drag: float | None = None  # if the method has a rule of its own for it
    # ∂/∂β at β = 0: of the force and the moment (6,), and of each strip's side force.
    load_slopes: Floats = np.full(6, np.nan)
    strip_slopes: Floats = np.full(STRIPS, np.nan)
    # ∂/∂(r/U) in a steady turn to starboard.
    turn_slopes: Floats = np.full(6, np.nan)

    @abstractmethod
    def loads(self, leeway: float) -> Floats:
        """Force and moment, (6,)."""

    def induced_drag(self, leeway: float) -> float | None:
        return None

    def drag(self, leeway: float) -> float | None:
        """All of it but the friction."""
        parts = [part for part in (self.induced_drag(leeway), self.wave_drag) if part is not None]
        return sum(parts) if parts else None

    def doubts(self, leeway: float) -> list[str]:
        """Warnings that depend on the leeway."""
        return []

    def details(self, leeway: float) -> dict[str, float]:
        """Numbers that are peculiar to the method."""
        return {}

    def waves(self, leeway: float) -> Waves | None:
        return None

    def normal_speeds(self, leeway: float) -> Floats | None:
        """At which each face advances on still water, for an impact law."""
        return None

    def shear(self, leeway: float) -> Floats | None:
        """The friction on each face, as a vector."""
        return None

    def surface_velocity(self, leeway: float) -> Floats | None:
        """The velocity on each face."""
        return None

    def pressure(self, leeway: float) -> Floats | None:
        """The pressure coefficient on each face; on a thin sheet, its jump."""
        return None

    def velocity(self, points: Floats, leeway: float) -> Floats:
        """The velocity at points (n, 3); NaN where there is no water."""
        raise NotApplicableError(f"the {self.name} method gives no flow field; use a panel method")

    def added_mass(self) -> Floats | None:
        """The 6 × 6 matrix about the reference point."""
        return None


def surface_parity(froude: float | None, method: str) -> int | None:
    """The sign of the potential's image in z = 0, for a method that knows only the two limits."""
    if froude is None:
        return None
    if froude not in (0, np.inf):
        raise NotApplicableError(
            f"the {method} method cannot do Froude number {froude:.4g}: it knows the two limits "
            "only; use --froude 0, inf or none, or --method rankine"
        )
    return 1 if froude == 0 else -1


def resultant(mesh: Mesh, cp: Floats, point: Floats) -> Floats:
    """The force, and the moment about a point, (6,), of a pressure on each face."""
    forces = -cp[:, None] * mesh.vector_areas
    return np.concatenate(
        [forces.sum(axis=0), np.cross(mesh.centroids - point, forces).sum(axis=0)]
    )
