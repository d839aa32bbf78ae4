"""From a body at rest to the panels of its wetted surface at an attitude."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from panelsolver.errors import InputError
from panelsolver.geometry.attitude import rotation
from panelsolver.geometry.body import Body, checked_panels, under_water
from panelsolver.geometry.mesh import Mesh
from panelsolver.geometry.refine import subdivided
from panelsolver.remesh import repanel, unfitness

DEFAULT_PANELS = 6000  # when a file's own faces are unfit


class Panelling(NamedTuple):
    mesh: Mesh
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    is_own: bool = False  # the faces are those that the user gave


@dataclass(frozen=True)
class Placement:
    """A body, turned about its centre, in water with or without a surface."""

    body: Body
    has_surface: bool = True
    heel: float = 0.0
    trim: float = 0.0

    @property
    def is_upright(self) -> bool:
        return self.heel == 0 and self.trim == 0

    def wetted(self) -> Mesh:
        """The body's own faces that the water touches."""
        body = self.body
        if self.is_upright:
            return body.wetted if self.has_surface else body.closed
        whole = body.solid if self.has_surface else body.closed
        centre = body.centre(self.has_surface)
        turned = whole.translated(-centre).transformed(rotation(self.heel, self.trim))
        turned = turned.translated(centre)
        return under_water(turned, body.name) if self.has_surface else turned

    def doubts(self) -> list[str]:
        body, up = self.body, rotation(self.heel, self.trim)[2]
        if not self.has_surface:
            return body.doubts_when_wet(up, math.inf)
        if body._recipe is not None:  # a shape has vertical sides by definition
            return []
        return [*body.doubts_afloat(), *body.doubts_when_wet(up, float(body.centre() @ up))]

    def panelled(self, panels: int | str | None) -> Panelling:
        """About `panels` panels; the body's own for "keep"; or those if they are fit, for None."""
        if isinstance(panels, str) and panels != "keep":
            raise InputError(f"panels must be a whole number or 'keep', not {panels!r}")
        count = None if panels in (None, "keep") else checked_panels(panels)
        body, wetted = self.body, self.wetted()
        if body.thin:
            return Panelling(wetted, is_own=True)
        # A shape's own grid is the best there is, as long as it covers all that is wet.
        on_grid = self.is_upright and self.has_surface if body.stops_at_waterline else True
        if body._recipe is not None and on_grid:
            if count is None:
                return Panelling(wetted)
            remade = Body(body._recipe(max(round(count * len(body.mesh) / len(wetted)), 16)))
            return Panelling(Placement(remade, self.has_surface, self.heel, self.trim).wetted())
        if count is not None:
            return Panelling(self._repanelled(wetted, count))
        fault = unfitness(wetted) if body._recipe is None else "the shape's grid does not cover it"
        if fault is None:
            return Panelling(wetted, is_own=True)
        if panels == "keep":
            return Panelling(wetted, warnings=(f"the panels may be unfit: {fault}",), is_own=True)
        mesh = self._repanelled(wetted, DEFAULT_PANELS)
        return Panelling(
            mesh, (f"repanelled the wetted surface with {len(mesh):,} panels: {fault}",)
        )

    def refined(self, coarse: Panelling) -> Mesh:
        """Panels of half the size."""
        return (
            subdivided(coarse.mesh) if coarse.is_own else self.panelled(4 * len(coarse.mesh)).mesh
        )

    def _repanelled(self, wetted: Mesh, count: int) -> Mesh:
        offset = self.body.centre(self.has_surface) * [0, 1, 0]
        return repanel(wetted.translated(-offset), count, self.heel == 0).translated(offset)
