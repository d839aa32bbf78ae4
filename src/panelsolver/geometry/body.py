"""A mesh together with what is known about where it came from."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.errors import InputError, whole_number
from panelsolver.geometry.clip import clip
from panelsolver.geometry.mesh import MOST_FACES, Mesh

LEAST_PANELS = 16


@dataclass(frozen=True, eq=False)
class Body:
    """What every method takes: a sound surface in the package's frame, upright and at rest.

    Get one from `shapes`, from `read`, or from `repair` for a `Mesh` of your own.

    Attributes:
        mesh: the surface. It is closed, or open only along the waterline, unless it is thin.
        name: for titles and messages.
        thin: whether it is a sheet with water on both sides.
        repairs: what was done to make the mesh sound.
        warnings: reasons to doubt that it is the body that was meant.
    """

    mesh: Mesh
    name: str = "body"
    thin: bool = False
    repairs: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    # Makes the same shape with about so many panels.
    _recipe: Callable[[int], Mesh] | None = field(default=None, repr=False)
    # Points on the rims of the large openings that were capped above water.
    _openings: Floats = field(default_factory=lambda: np.empty((0, 3)), repr=False)

    @classmethod
    def from_recipe(
        cls, recipe: Callable[[int], Mesh], panels: int, name: str, thin: bool = False
    ) -> "Body":
        return cls(recipe(checked_panels(panels)), name, thin, _recipe=recipe)

    @cached_property
    def wetted(self) -> Mesh:
        """The part of the surface below z = 0."""
        return under_water(self.mesh, self.name)


def checked_panels(panels: object) -> int:
    return whole_number("panels", panels, LEAST_PANELS, MOST_FACES)


def under_water(mesh: Mesh, name: str) -> Mesh:
    wetted = clip(mesh)
    if wetted is None:
        raise InputError(
            f"{name} is wholly above the water: its lowest point is {mesh.bounds[0, 2]:.4g} m over "
            "the surface; give the height of the waterline with --waterline"
        )
    return wetted
