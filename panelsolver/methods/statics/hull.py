"""A watertight hull, less its flooded compartments, at any waterplane."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.errors import InputError, finite
from panelsolver.geometry.attitude import rotation
from panelsolver.geometry.clip import clip
from panelsolver.geometry.mesh import Mesh
from panelsolver.methods.statics import integrals


@dataclass(frozen=True)
class Compartment:
    """A flooded compartment: the part of a hull, within a box, that is open to the sea.

    Its buoyancy and its part of the waterplane are lost, while the mass and the centre of gravity
    stay as they are. The limits are in the body's own frame, and turn with it.

    Args:
        x: the forward and the aft limit, in m.
        y: the port and the starboard limit, in m; by default the whole breadth.
        z: the lower and the upper limit, in m; by default the whole depth.
        permeability: the share of its volume that water can fill, over 0 and at most 1.
    """

    x: tuple[float, float]
    y: tuple[float, float] = (-math.inf, math.inf)
    z: tuple[float, float] = (-math.inf, math.inf)
    permeability: float = 1.0

    def __post_init__(self) -> None:
        for name, limits in zip("xyz", (self.x, self.y, self.z), strict=True):
            if np.shape(limits) != (2,) or not limits[0] < limits[1]:
                raise InputError(f"a compartment's {name} limits must be two numbers, lower first")
        if not 0 < finite("permeability", self.permeability) <= 1:
            raise InputError(
                f"permeability must be over 0 and at most 1, not {self.permeability:g}"
            )


class Waterplane(NamedTuple):
    """The plane p · up = level in the body's frame, with the body heeled and trimmed (degrees)."""

    heel: float
    trim: float
    level: float

    @property
    def turn(self) -> Floats:
        """The rotation from the body's frame to level axes."""
        return rotation(self.heel, self.trim)


class Immersion(NamedTuple):
    """What lies under a waterplane. Points are in level axes: the body's, turned but not moved."""

    plane: Waterplane
    volume: float
    wetted_area: float
    buoyancy: Floats
    waterplane_area: float
    flotation: Floats  # the centre of buoyancy, if the body is wholly under
    inertia: Floats  # of the waterplane about its centre: for trim, for heel
    inertia_growth: Floats  # their rates of change with draft
    waterline: Floats  # its length and beam
    ends: Floats  # the x of its fore and aft ends
    draft: float


class Hull:
    """A closed surface whose flooded compartments count negative: the lost-buoyancy method."""

    def __init__(self, solid: Mesh, flooded: Sequence[Compartment] = ()) -> None:
        self.mesh = triangles(solid)
        # Second moments about a far origin would lose their digits.
        self._origin = solid.bounds.mean(axis=0) * [1, 1, 0]
        for a, b in itertools.combinations(flooded, 2):
            if all(
                max(p[0], q[0]) < min(p[1], q[1]) for p, q in ((a.x, b.x), (a.y, b.y), (a.z, b.z))
            ):
                raise InputError("two flooded compartments overlap; give each space once")
        spaces = [
            (1.0, self.mesh),
            *((-c.permeability, _compartment_mesh(self.mesh, c)) for c in flooded),
        ]
        self._parts = [(weight, mesh.translated(-self._origin)) for weight, mesh in spaces]
        self.whole_volume = sum(weight * mesh.volume for weight, mesh in spaces)

    def immerse(self, plane: Waterplane) -> Immersion:
        """The volume, centres and waterplane of what lies under a plane."""
        turn = plane.turn
        origin = turn @ self._origin
        level = plane.level - origin[2]
        each = [
            integrals.integrate(mesh.vertices, mesh.faces, turn, level) for _, mesh in self._parts
        ]
        sums = np.array([weight for weight, _ in self._parts]) @ [own for own, _ in each]
        intact, bounds = each[0]
        origin[2] = plane.level

        volume = float(sums[integrals.VOLUME])
        buoyancy = sums[integrals.VOLUME_MOMENTS :][:3] / (volume or 1)
        plane_moments, growth = sums[integrals.WATERPLANE :][:5], sums[integrals.GROWTH :][:5]
        # There is no waterplane if the hull is wholly under or clear, or if its area is rounding.
        if bounds[0, 0] > bounds[1, 0] or plane_moments[0] < 1e-12 * self.mesh.size**2:
            plane_moments, growth, bounds[:, :2] = np.zeros(5), np.zeros(5), buoyancy[:2]
        area = float(plane_moments[0])
        centre = plane_moments[1:3] / area if area else buoyancy[:2]
        return Immersion(
            plane,
            volume,
            float(intact[integrals.WETTED_AREA]),
            buoyancy + origin,
            area,
            np.append(centre, 0) + origin if area else buoyancy + origin,
            _about(centre, plane_moments),
            _about(centre, growth),
            bounds[1, :2] - bounds[0, :2],
            bounds[:, 0] + origin[0],
            float(-bounds[0, 2]),
        )


def triangles(mesh: Mesh) -> Mesh:
    """The same surface, with each quadrilateral as four triangles about its middle."""
    return mesh if mesh.is_triangle.all() else mesh.fanned(~mesh.is_triangle)


def _about(centre: Floats, moments: Floats) -> Floats:
    """Second moments about a centre c, from those of 1, x, y, x², y²: ∫x² − 2c ∫x + c² ∫1."""
    return moments[3:] - 2 * centre * moments[1:3] + centre**2 * moments[0]


def _compartment_mesh(mesh: Mesh, compartment: Compartment) -> Mesh:
    """The closed surface round the part of the hull within a compartment's limits."""
    for axis, limits in enumerate((compartment.x, compartment.y, compartment.z)):
        for limit, keep_above in zip(limits, (True, False), strict=True):
            cut = clip(mesh, axis, limit, keep_above)
            if cut is None:
                raise InputError(f"the flooded compartment at x = {compartment.x} misses the hull")
            # A fan from any point of the cut closes it for the purpose of signed integrals.
            if len(rim := cut.edges.border):
                cut = cut.with_faces(np.column_stack([rim[:, ::-1], np.full(len(rim), rim[0, 0])]))
            mesh = cut.triangulated()
    return mesh
