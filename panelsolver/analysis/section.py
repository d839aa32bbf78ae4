"""A foil section in two dimensions."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.errors import InputError, finite, warn, whole_number
from panelsolver.geometry.foil import Section, as_section
from panelsolver.methods.panel.foil_section import SectionFlow, solve_outline

_STALL = 12.0  # degrees of incidence, about where ordinary sections stall


@dataclass(frozen=True, eq=False, repr=False)
class SectionResult:
    """The ideal flow round a section at an incidence, in degrees to its x axis."""

    section: Section
    incidence: float
    _flow: SectionFlow

    def __repr__(self) -> str:
        return (
            f"SectionResult({self.section.name!r}, incidence={self.incidence:g}, cl={self.cl:.4g})"
        )

    @property
    def panels(self) -> int:
        return len(self.points)

    @property
    def cl(self) -> float:
        return float(self._flow.coefficients(np.radians(self.incidence))[0])

    @property
    def cm(self) -> float:
        """About the quarter chord, nose up."""
        return float(self._flow.coefficients(np.radians(self.incidence))[1])

    @property
    def points(self) -> Floats:
        """(n, 2): where `cp` is given, from the tail over the upper side and back underneath."""
        outline = self._flow.outline
        return (outline[1:] + outline[:-1]) / 2

    @property
    def cp(self) -> Floats:
        return self._flow.pressure(np.radians(self.incidence))

    @property
    def cp_min(self) -> float:
        return float(self.cp.min())

    @property
    def zero_lift_incidence(self) -> float:
        level, upright = (replace(self, incidence=angle).cl for angle in (0, 90))
        return float(np.degrees(np.arctan(-level / upright)))

    @property
    def notes(self) -> tuple[str, ...]:
        gap = self.section.gap
        closed = f"closed the trailing edge, which was open by {gap:.2%} of the chord"
        return (*self.section.repairs, *[closed] * (gap > 1e-6))

    @property
    def warnings(self) -> tuple[str, ...]:
        doubts = []
        if abs(self.incidence) > _STALL:
            doubts.append(f"beyond about {_STALL:g}° a real section stalls; this method cannot")
        if self.section.gap > 0.02:
            doubts.append("the trailing edge is so thick that closing it changes the section")
        return tuple(doubts)

    def with_incidence(self, incidence: float) -> "SectionResult":
        """The same section at another incidence, without solving again."""
        result = replace(self, incidence=finite("incidence", incidence))
        warn(doubt for doubt in result.warnings if doubt not in self.warnings)
        return result

    def to_dict(self) -> dict[str, Any]:
        """The numbers as one row of the command line's JSON."""
        names = ("incidence", "panels", "cl", "cm", "cp_min", "zero_lift_incidence")
        row = {name: getattr(self, name) for name in names}
        return {"method": "hess-smith", **row, "notes": list(self.notes)}


def solve_section(
    section: Section | str, incidence: float = 0.0, *, panels: int = 400
) -> SectionResult:
    """Lift, moment and pressure of a section, by Hess and Smith's sources and vortex.

    Args:
        section: a `Section` or NACA digits.
        incidence: in degrees.
        panels: about how many round the outline.
    """
    if not isinstance(section, Section | str | int):
        raise InputError("a Section or NACA digits are needed; open a file with read_section()")
    section, count = as_section(section), whole_number("panels", panels, 16, 4000)
    flow = solve_outline(section.outline(count // 2))
    result = SectionResult(section, finite("incidence", incidence), flow)
    warn(result.warnings)
    return result
