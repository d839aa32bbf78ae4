"""What a result says to a designer: lift, drag, resistance, stability and cavitation."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.geometry.features.planform import Planform, planform
from panelsolver.geometry.mesh import Mesh
from panelsolver.geometry.sections import strip_sums
from panelsolver.problem.problem import STRIPS, resultant
from panelsolver.results import derived
from panelsolver.results.flow import Flow


class SpanLoad(NamedTuple):
    """The lift of equal strips of the span, which runs along y for a wing and along z for a fin."""

    position: Floats  # the middles of the strips, m
    chord_cl: Floats  # lift per unit span over ½ρU², m: the local chord times its lift coefficient


class Part(NamedTuple):
    """One part's share of the coefficients of the whole."""

    name: str
    wetted_area: float
    cn: float
    mz: float
    cl: float
    cd_friction: float | None


@dataclass(frozen=True, eq=False, repr=False)
class Design(Flow):
    """The second layer of `Result`."""

    _area: float | None

    @property
    def ref_area(self) -> float:
        """That of `cl` and `cd`: by default the planform of a wing, or the side of a fin or
        hull."""
        return self._area or self._planform.area

    @property
    def cl(self) -> float | None:
        """Lift across the stream: upward for a wing, and to starboard for a fin or a hull."""
        return self._on_area(self._lift(self._loads[:3]))

    @property
    def cm(self) -> float | None:
        """A wing's pitching moment about `ref_point`, nose up, on `ref_area` and the mean chord."""
        is_wing = self._planform.lift_axis == 2
        return (
            self._on_area(self._loads[4] * self.mesh.extent[1] / self.ref_area) if is_wing else None
        )

    @property
    def cd(self) -> float | None:
        """Drag along the stream, without friction."""
        return self._on_area(self._solution.drag(math.radians(self.leeway)))

    @property
    def cd_induced(self) -> float | None:
        """The part of `cd` that is left in the wake's vortices."""
        return self._on_area(self._solution.induced_drag(math.radians(self.leeway)))

    @property
    def cd_friction(self) -> float | None:
        """Skin friction with its form factor, if the speed is known. It is in no other load."""
        return self._on_area(self._friction_drag)

    @property
    def cw(self) -> float | None:
        """Wave resistance with no leeway, on the wetted area at rest."""
        return self._on_wetted_area(self._solution.wave_drag)

    @property
    def cf(self) -> float | None:
        """Friction with its form factor, on the wetted area at rest."""
        return self._on_wetted_area(self._friction_drag)

    @property
    def ct(self) -> float | None:
        """All of the drag, on the wetted area at rest."""
        drag, friction = self._solution.drag(math.radians(self.leeway)), self._friction_drag
        return None if drag is None or friction is None else self._on_wetted_area(drag + friction)

    @property
    def resistance(self) -> float | None:
        """In newtons: all of the drag, with friction."""
        if self.ct is None or self.speed is None:
            return None
        return self.ct * self.wetted_area * self._dynamic_pressure

    @property
    def power(self) -> float | None:
        """The effective power in watts."""
        return self.resistance and self.speed and self.resistance * self.speed

    @property
    def sinkage(self) -> float | None:
        """In metres, downward at mid-length, if the body were let go; it is solved held."""
        return self._solution.sinkage

    @property
    def running_trim(self) -> float | None:
        """In degrees, bow up, like `sinkage`."""
        return self._solution.running_trim

    @property
    def wetted_area(self) -> float:
        """At rest and upright; both sides of a thin sheet."""
        return self._at_rest.area * (1 + self.body.thin)

    @property
    def form_factor(self) -> float | None:
        return self._friction and self._friction.form_factor

    @property
    def effective_draft(self) -> float | None:
        """Of the elliptically loaded keel, under a rigid surface, with this drag at this lift."""
        drags = [self._solution.induced_drag(angle) for angle in (-0.01, 0.0, 0.01)]
        growth = 0.0 if None in drags else np.diff(np.array(drags), 2)[0] / 2e-4
        if self.froude is None or self.wake == "none" or not growth > 0:
            return None
        return float(abs(self._solution.load_slopes[1]) / math.sqrt(2 * math.pi * growth))

    @property
    def derivatives(self) -> derived.Derivatives | None:
        """Y_v, N_v, Y_r and N_r, and the straight-line stability that they imply."""
        return derived.derivatives(self._problem, self._solution)

    @property
    def cp_min(self) -> float | None:
        """The lowest pressure coefficient away from sharp edges."""
        return self._suction_peak[0]

    @property
    def cavitation_speed(self) -> float | None:
        """In m/s: where this pressure field first reaches the vapour pressure of water at 15 °C."""
        return self._suction_peak[1]

    @property
    def span_load(self) -> SpanLoad | None:
        if (cp := self.cp) is None:
            return None
        axis = 3 - self._planform.lift_axis
        borders = self.mesh.stations(STRIPS, axis)
        lifts = strip_sums(
            self.mesh, self._lift(-cp[:, None] * self.mesh.vector_areas), borders, axis
        )
        return SpanLoad((borders[1:] + borders[:-1]) / 2, lifts / np.diff(borders))

    @cached_property
    def parts(self) -> list[Part] | None:
        """The hull, keel, rudder and so on, told apart by the creases between them."""
        if (cp := self.cp) is None:
            return None
        names, of_face = self._problem.parts
        found = []
        for k, name in enumerate(names):
            loads = resultant(self.mesh, cp * (of_face == k), self.ref_point)
            _, cn, *_, mz = self._coefficients(loads).tolist()
            friction = self._friction and self._on_area(self._friction.drags[k])
            area, cl = self.mesh.areas[of_face == k].sum(), self._lift(loads[:3]) / self.ref_area
            found.append(Part(name, float(area), cn, mz, float(cl), friction))
        return found

    @cached_property
    def _planform(self) -> Planform:
        return planform(self._at_rest, self.body.thin, self.froude is not None)

    @property
    def _at_rest(self) -> Mesh:
        return self.body.closed if self.froude is None else self.body.wetted

    @cached_property
    def _friction(self) -> derived.Friction | None:
        has_own = self._solution.friction_drag is not None or self.shear is not None
        return None if has_own else derived.friction(self._problem)

    @property
    def _friction_drag(self) -> float | None:
        return self._friction.drags.sum() if self._friction else self._solution.friction_drag

    def _on_wetted_area(self, load: float | None) -> float | None:
        return None if load is None else float(load / self.wetted_area)

    @cached_property
    def _suction_peak(self) -> tuple[float | None, float | None]:
        cp = None if self.body.thin or self.shear is not None else self.cp
        return (None, None) if cp is None else derived.suction_peak(self._problem, cp)

    def _lift(self, forces: Floats) -> Floats:
        """Across the stream, of forces (..., 3)."""
        if self._planform.lift_axis == 2:
            return forces[..., 2]
        leeway = math.radians(self.leeway)
        return forces[..., 1] * math.cos(leeway) - np.nan_to_num(forces[..., 0]) * math.sin(leeway)

    def _on_area(self, load: Any) -> float | None:
        return None if load is None or np.isnan(load) else float(load / self.ref_area)
