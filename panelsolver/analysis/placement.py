"""Where a body lies at an attitude, and which part of it is wet there."""

import math
from dataclasses import dataclass, field
from functools import cached_property

from panelsolver._arrays import Floats
from panelsolver.geometry.attitude import Attitude, rotation
from panelsolver.geometry.body import Body, under_water
from panelsolver.geometry.mesh import Mesh


@dataclass(frozen=True, eq=False)
class Placement:
    """A body at an attitude, in water with or without a surface.

    Incidence turns it about its own middle; then heel and trim, about the waterline's centre.
    """

    body: Body
    has_surface: bool = True
    attitude: Attitude = field(default_factory=Attitude)

    @property
    def is_at_rest(self) -> bool:
        return self.attitude == Attitude()

    @cached_property
    def turn(self) -> Floats:
        """A point p of the body at rest comes to lie at `turn` p + `shift`."""
        attitude = self.attitude
        return rotation(attitude.heel, attitude.trim) @ rotation(0, attitude.incidence)

    @cached_property
    def shift(self) -> Floats:
        body, attitude = self.body, self.attitude
        middle = (body.wetted if self.has_surface else body.mesh).bounds.mean(axis=0)
        centre = body.centre(self.has_surface)
        pitched = middle - rotation(0, attitude.incidence) @ middle
        turned = rotation(attitude.heel, attitude.trim) @ (pitched - centre)
        return turned + centre - [0, 0, attitude.sinkage]

    def moved(self, points: Floats) -> Floats:
        """Where points of the body at rest come to lie."""
        return points if self.is_at_rest else points @ self.turn.T + self.shift

    def seen_from(self, other: "Placement") -> tuple[Floats, Floats]:
        """The turn and the shift that take the body from another placement to this one."""
        turn = self.turn @ other.turn.T
        return turn, self.shift - turn @ other.shift

    @cached_property
    def whole(self) -> Mesh:
        """All of the body's surface, in and out of the water."""
        mesh = self.body.solid if self.has_surface else self.body.closed
        return mesh if self.is_at_rest else Mesh(self.moved(mesh.vertices), mesh.faces)

    @cached_property
    def wetted(self) -> Mesh:
        """The body's own faces that the water touches."""
        if not self.has_surface:
            return _unmoved(self.whole)
        if self.is_at_rest:
            return _unmoved(self.body.wetted)
        return under_water(self.whole, self.body.name)

    def warnings(self) -> list[str]:
        body, up = self.body, self.turn[2]
        if not self.has_surface:
            return body.warnings_when_wet(up, math.inf)
        if body._recipe is not None:  # a shape has vertical sides by definition
            return []
        return [*body.warnings_afloat(), *body.warnings_when_wet(up, -float(self.shift[2]))]


def _unmoved(mesh: Mesh) -> Mesh:
    """The mesh of an earlier result may be given as a body. It is then at rest as it lies."""
    return mesh if mesh.as_laid is mesh else Mesh(mesh.vertices, mesh.faces)
