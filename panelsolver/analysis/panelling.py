"""From a body at rest to the panels of its wetted surface at an attitude."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from panelsolver._arrays import Floats, Ints
from panelsolver.errors import InputError
from panelsolver.geometry.attitude import rotation
from panelsolver.geometry.body import LEAST_PANELS, Body, checked_panels, under_water
from panelsolver.geometry.features.separation import is_bare_hull
from panelsolver.geometry.features.trailing import find_shedding
from panelsolver.geometry.mesh import Mesh, once_per_mesh
from panelsolver.geometry.refine import subdivided
from panelsolver.geometry.remesh import repanel, unfitness
from panelsolver.geometry.remesh.fitness import MOST
from panelsolver.geometry.repair.trailing import sharpened

DEFAULT_PANELS = 6000  # when a file's own faces are unfit


class Panelling(NamedTuple):
    mesh: Mesh
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    is_own: bool = False  # the faces are those that the user gave


@dataclass(frozen=True)
class Placement:
    """A body at an attitude, in water with or without a surface.

    Incidence turns it about its own middle; then heel and trim, about the waterline's centre.
    """

    body: Body
    has_surface: bool = True
    heel: float = 0.0
    trim: float = 0.0
    incidence: float = 0.0

    @property
    def is_upright(self) -> bool:
        return self.heel == self.trim == self.incidence == 0

    def moved(self, points: Floats) -> Floats:
        """Where points of the body at rest come to lie."""
        if self.is_upright:
            return points
        body = self.body
        middle = (body.wetted if self.has_surface else body.mesh).bounds.mean(axis=0)
        centre = body.centre(self.has_surface)
        points = (points - middle) @ rotation(0, self.incidence).T + middle
        return (points - centre) @ rotation(self.heel, self.trim).T + centre

    @cached_property
    def wetted(self) -> Mesh:
        """The body's own faces that the water touches."""
        return self._wetted_of(self.body)

    def doubts(self) -> list[str]:
        body, up = self.body, rotation(self.heel, self.trim + self.incidence)[2]
        if not self.has_surface:
            return body.warnings_when_wet(up, math.inf)
        if body._recipe is not None:  # a shape has vertical sides by definition
            return []
        level = -self.moved(np.zeros(3))[2]
        return [*body.warnings_afloat(), *body.warnings_when_wet(up, float(level))]

    def panelled(
        self, panels: int | str | None, lifting: bool = False, usual: int = DEFAULT_PANELS
    ) -> Panelling:
        """About `panels` panels; the body's own for "keep"; for None, those or else `usual`."""
        if isinstance(panels, str) and panels != "keep":
            raise InputError(f"panels must be a whole number or 'keep', not {panels!r}")
        count = None if panels in (None, "keep") else checked_panels(panels)
        body, wetted = self.body, self.wetted
        # A shape's own grid is the best there is, as long as it covers all that is wet.
        on_grid = self.is_upright and self.has_surface if body.stops_at_waterline else True
        if body._recipe is not None and on_grid:
            if count is None:
                return Panelling(wetted)
            return Panelling(self._remade(body._recipe, count))
        if not lifting or (not body.thin and is_bare_hull(wetted, find_shedding(wetted, False))):
            return self._from_faces(wetted, panels, usual, None)
        wetted, closed, failed = (wetted, 0, 0) if body.thin else sharpened(wetted)
        found = self._from_faces(wetted, panels, usual, find_shedding(wetted, body.thin).edges)
        note = f"closed narrow blunt or rounded trailing edges to sharp ones: {closed}"
        doubt = "a narrow blunt trailing edge could not be closed, which may spoil lift and drag"
        return found._replace(
            notes=(note,) * bool(closed) + found.notes,
            warnings=(doubt,) * bool(failed) + found.warnings,
        )

    def _from_faces(
        self, wetted: Mesh, panels: int | str | None, usual: int, trailing: Ints | None
    ) -> Panelling:
        body = self.body
        if not isinstance(panels, str | None):
            return Panelling(self._repanelled(wetted, checked_panels(panels)))
        fault: str | None = "the shape's grid does not cover it"
        if body._landmarks:
            fault = "its parts were cut to fit each other"
        elif body._recipe is None:
            fault = unfitness(wetted, trailing)
        if fault is None and len(wetted) > 2.5 * usual and panels != "keep":
            fault = f"there are {len(wetted):,} faces, more than this method needs"
        if fault is None or (panels == "keep" and len(wetted) > MOST):  # many are only slow
            return Panelling(wetted, is_own=True)
        if panels == "keep":
            return Panelling(wetted, warnings=(f"the panels may be unfit: {fault}",), is_own=True)
        mesh = self._repanelled(wetted, usual)
        return Panelling(
            mesh, (f"repanelled the wetted surface with {len(mesh):,} panels: {fault}",)
        )

    def smoothest(self) -> Mesh:
        """The wetted surface as true as can be had, for a method whose cost does not depend on
        it."""
        recipe = self.body._recipe
        if recipe is None or self.body.thin:
            return self.wetted
        return self._wetted_of(_smooth_body(self.body.mesh, recipe))

    def refined(self, coarse: Panelling, lifting: bool) -> Mesh:
        """Panels of half the size."""
        return (
            subdivided(coarse.mesh)
            if coarse.is_own
            else self.panelled(4 * len(coarse.mesh), lifting).mesh
        )

    def _wetted_of(self, body: Body) -> Mesh:
        if self.is_upright:
            return body.wetted if self.has_surface else body.closed
        whole = body.solid if self.has_surface else body.closed
        turned = Mesh(self.moved(whole.vertices), whole.faces)
        return under_water(turned, body.name) if self.has_surface else turned

    def _remade(self, recipe: Callable[[int], Mesh], count: int) -> Mesh:
        asked = max(round(count * len(self.body.mesh) / len(self.wetted)), LEAST_PANELS)
        return self._wetted_of(Body(recipe(asked), thin=self.body.thin))

    def _repanelled(self, wetted: Mesh, count: int) -> Mesh:
        offset = self.body.centre(self.has_surface) * [0, 1, 0]
        mesh = repanel(wetted.translated(-offset), count, self.heel == 0, self.body.thin)
        return mesh.translated(offset)


@once_per_mesh
def _smooth_body(mesh: Mesh, recipe: Callable[[int], Mesh]) -> Body:
    return Body(recipe(max(len(mesh), 20_000)))
