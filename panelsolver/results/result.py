"""The one kind of result that every method returns."""

import dataclasses
import math
from dataclasses import dataclass
from typing import Any, NamedTuple

from panelsolver._arrays import Floats
from panelsolver.errors import NotApplicableError, finite, warn
from panelsolver.io.files import PathLike
from panelsolver.io.results import plain, write_surface_fields
from panelsolver.plot import pictures, scene
from panelsolver.report import page as report
from panelsolver.results.design import Design

# Guilbaud and Tsen's loads bent from about 4° and their keels ventilated at 6° to 7°.
_LINEAR_LEEWAY = 4.0
_STALL_ANGLE, _STALL_LIFT = 10.0, 1.1  # about where a submerged foil stalls


class ErrorEstimate(NamedTuple):
    """How far the slopes may be from those on an infinitely fine mesh; not the theory's error."""

    cn_beta: float
    mz_beta: float
    panels: int  # of the finer solution that it rests on


@dataclass(frozen=True, eq=False, repr=False)
class Result(Design):
    """The flow round a body. What its method does not find is None.

    Its quantities are defined in the classes that it is built on, `Flow` and `Design`.

    Attributes:
        body: the body as it was given.
        notes: what was done or assumed along the way.
        error: the mesh error of the slopes, if it was asked for.
    """

    notes: tuple[str, ...]
    _doubts: tuple[str, ...]
    error: ErrorEstimate | None = None

    def __repr__(self) -> str:
        return (
            f"Result({self.body.name!r}, method={self.method!r}, froude={self.froude}, "
            f"panels={self.panels}, cn_beta={self.cn_beta:.4g}, mz_beta={self.mz_beta:.4g})"
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        """Reasons to doubt the numbers."""
        doubts, state = (
            [*self._doubts, *(self._friction.warnings if self._friction else ())],
            self._condition,
        )
        doubts += [d for d in self._solution.doubts(math.radians(self.leeway)) if d not in doubts]
        pierces = self.froude is not None and self.mesh.bounds[1, 2] == 0
        if self.wake == "none":
            return tuple(doubts)
        if pierces and abs(self.leeway) > _LINEAR_LEEWAY:
            doubts.append(
                f"beyond about {_LINEAR_LEEWAY:g}° of leeway real flow separates at sharp edges, "
                "and a body that pierces the surface may ventilate; this method models neither"
            )
        angle = max(abs(self.leeway), abs(state.trim + state.incidence))
        if len(self.trailing_edges) and (angle > _STALL_ANGLE or abs(self.cl or 0) > _STALL_LIFT):
            doubts.append("at this angle or lift a real foil is near stall; this method has none")
        if self.speed and self.speed > (self.cavitation_speed or math.inf):
            doubts.append(f"the flow cavitates from about {self.cavitation_speed:.3g} m/s")
        return tuple(doubts)

    def with_leeway(self, leeway: float) -> "Result":
        """The same flow at another leeway, in degrees, without solving again."""
        turned = dataclasses.replace(self._condition, leeway=finite("leeway", leeway))
        problem = dataclasses.replace(self._problem, condition=turned)
        result = dataclasses.replace(self, _problem=problem)
        warn(doubt for doubt in result.warnings if doubt not in self.warnings)
        return result

    def to_dict(self, added_mass: bool = False) -> dict[str, Any]:
        """The numbers as one row of the command line's JSON."""
        state = self._condition
        row: dict[str, Any] = {
            "method": self.method,
            "froude": "inf" if self.froude == math.inf else self.froude,
            "leeway": self.leeway,
            "heel": state.heel,
            "trim": state.trim,
            "incidence": state.incidence,
            "speed": self.speed,
            "density": state.density,
        }
        for name in _ROW:
            row[name] = getattr(self, name)
        optional = {name: getattr(self, name) for name in _WHERE_THEY_APPLY}
        optional |= {} if self.derivatives is None else self.derivatives._asdict()
        optional["details"] = self.details or None
        if self.parts is not None and len(self.parts) > 1:
            optional["parts"] = [part._asdict() for part in self.parts]
        if added_mass:
            optional["added_mass"] = self.added_mass
        if self.error is not None:
            row |= {"cn_beta_error": self.error.cn_beta, "mz_beta_error": self.error.mz_beta}
        row |= {name: value for name, value in optional.items() if value is not None}
        return {name: plain(value) for name, value in row.items()}

    def plot(self, path: PathLike | None = None, *, streamlines: bool = True) -> None:
        """Draw the pressure on the hull: in a window, or as a picture if `path` is given."""
        cp = self._required_cp()
        title = f"{self.body.name}\n{self.method}, {describe(self.froude)}, leeway {self.leeway:g}°"
        is_impact = self.shear is not None
        flow = (
            self.velocity_at if streamlines and not is_impact and self.method != "rankine" else None
        )
        view = scene.pressure_scene(
            self.mesh, cp, title, self.froude is not None, self.leeway, flow
        )
        view = scene.with_wake(view, self.trailing_edges)
        if (waves := self.waves) is not None:
            view = scene.with_waves(view, waves.surface)
        if (impacts := self._solution.normal_speeds(math.radians(self.leeway))) is not None:
            view = scene.with_contours(view, impacts)
        if self.body.thin:
            view = dataclasses.replace(view, label="jump of Cp across the sheet")
        pictures.draw(view, path, self.body.path)

    def save_vtu(self, path: PathLike) -> None:
        """Write the panels with `cp` and `velocity` for ParaView."""
        fields = {"cp": self._required_cp(), "velocity": self.velocity, "shear": self.shear}
        write_surface_fields(path, self.mesh, fields, self.to_dict(), self.body.path)

    def _repr_html_(self) -> str:
        view = None if self.cp is None else self._view()
        return report.summary(self.body.name, [self.to_dict()], self.warnings, view)

    def _view(self) -> report.View:
        label = f"Cp: {self.method}, {describe(self.froude)}, leeway {self.leeway:g}°"
        return report.View(self.mesh, self._required_cp(), label)

    def _required_cp(self) -> Floats:
        cp = self.cp
        if cp is None:
            raise NotApplicableError(
                f"the {self.method} method gives no pressure; use a panel method"
            )
        return cp


_ROW = (
    "wake",
    "panels",
    "cn_beta",
    "mz_beta",
    "cn",
    "mz",
    "centre_of_lateral_resistance",
    "ref_length",
    "ref_draft",
    "ref_point",
    "notes",
)
_WHERE_THEY_APPLY = (
    *("force", "moment", "ref_area", "cl", "cm", "cd", "cd_induced", "cd_friction", "form_factor"),
    *("wetted_area", "cw", "cf", "ct", "resistance", "power", "sinkage", "running_trim"),
    *("effective_draft", "cp_min", "cavitation_speed"),
)


def describe(froude: float | None) -> str:
    return "no free surface" if froude is None else f"Fr = {froude:.3g}"
