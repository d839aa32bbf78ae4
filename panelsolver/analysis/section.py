"""A foil section in two dimensions."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.errors import CodedWarning, InputError, codes_of, finite, warn, whole_number
from panelsolver.geometry.foil import Section, as_section
from panelsolver.methods.panel.foil_section import SectionFlow, solve_outline

_STALL = 12.0  # degrees of incidence, about where ordinary sections stall
_CLOSED, _THICK_EDGE = 1e-6, 0.02  # gaps over the chord: rounding, and a sixth of a usual thickness
_FEWEST_PANELS, _MOST_PANELS = 16, 4000  # the dense complex matrices of the most take about 1 GB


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
        return (*self.section.repairs, closed) if gap > _CLOSED else self.section.repairs

    @property
    def warnings(self) -> tuple[str, ...]:
        """Reasons to doubt the numbers. Each is text, and has a `code` too."""
        warnings = []
        if abs(self.incidence) > _STALL:
            text = f"beyond about {_STALL:g}° a real section stalls; this method cannot"
            warnings.append(CodedWarning("stall", text))
        if self.section.gap > _THICK_EDGE:
            text = "the trailing edge is so thick that closing it changes the section"
            warnings.append(CodedWarning("blunt-edge", text))
        return tuple(warnings)

    def with_incidence(self, incidence: float) -> "SectionResult":
        """The same section at another incidence, without solving again.

        Args:
            incidence: in degrees, nose up.
        """
        result = replace(self, incidence=finite("incidence", incidence))
        warn(text for text in result.warnings if text not in self.warnings)
        return result

    def to_dict(self) -> dict[str, Any]:
        """The numbers as one row of the command line's JSON."""
        names = ("incidence", "panels", "cl", "cm", "cp_min", "zero_lift_incidence")
        row = {name: getattr(self, name) for name in names}
        return {
            "method": "hess-smith",
            **row,
            "notes": list(self.notes),
            "warning_codes": codes_of(self.warnings),
        }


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
    section, count = (
        as_section(section),
        whole_number("panels", panels, _FEWEST_PANELS, _MOST_PANELS),
    )
    flow = solve_outline(section.outline(count // 2))
    result = SectionResult(section, finite("incidence", incidence), flow)
    warn(result.warnings)
    return result
