"""The options of a solve, in groups. Each field has the name of its argument in `solve`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from panelsolver._arrays import Floats
from panelsolver.errors import InputError, not_negative, one_of, positive
from panelsolver.problem.water import LINEARISATIONS, WAKES


@dataclass(frozen=True)
class PanellingOptions:
    panels: int | str | None = None
    estimate_error: bool = False

    def __post_init__(self) -> None:
        if isinstance(self.panels, str) and self.panels != "keep":
            raise InputError(f"panels must be a whole number or 'keep', not {self.panels!r}")


@dataclass(frozen=True, eq=False)
class WakeOptions:
    wake: str = "auto"
    trailing_edges: Sequence[ArrayLike] | None = None

    def __post_init__(self) -> None:
        one_of("wake", self.wake, WAKES)
        self.lines()

    @property
    def kind(self) -> str:
        """The wake model that was asked for: giving trailing edges asks for a Kutta condition."""
        return "kutta" if self.wake == "auto" and self.trailing_edges is not None else self.wake

    def lines(self) -> list[Floats] | None:
        """The trailing edges that were given, as (n, 3) points on the body at rest."""
        return None if self.trailing_edges is None else [*map(_line, self.trailing_edges)]


@dataclass(frozen=True)
class FrictionOptions:
    friction: str = "auto"
    roughness: float = 0.0
    form_factor: float | None = None

    def __post_init__(self) -> None:
        not_negative("roughness", self.roughness)
        if self.form_factor is not None:
            positive("the form factor", self.form_factor)


@dataclass(frozen=True)
class ReferenceOptions:
    ref_length: float | None = None
    ref_draft: float | None = None
    ref_area: float | None = None

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if value is not None:
                checked = positive(f"the reference {name.removeprefix('ref_')}", value)
                object.__setattr__(self, name, checked)


@dataclass(frozen=True)
class MethodOptions:
    """Those that only one method or one family has."""

    linearisation: str = "auto"
    accuracy: float | None = None
    impact_constant: float | None = None
    shear_constant: float = 0.0

    def __post_init__(self) -> None:
        one_of("linearisation", self.linearisation, LINEARISATIONS)
        for name in ("accuracy", "impact_constant", "shear_constant"):
            if getattr(self, name) is not None:
                not_negative(name, getattr(self, name))


@dataclass(frozen=True)
class Options:
    panelling: PanellingOptions = field(default_factory=PanellingOptions)
    wake: WakeOptions = field(default_factory=WakeOptions)
    friction: FrictionOptions = field(default_factory=FrictionOptions)
    reference: ReferenceOptions = field(default_factory=ReferenceOptions)
    method: MethodOptions = field(default_factory=MethodOptions)


def given(*groups: Any) -> Iterator[str]:
    """The names of the fields that the user moved from their defaults, in some groups."""
    for group in groups:
        for option in fields(group):
            value = getattr(group, option.name)
            if value is not None and (option.default is None or value != option.default):
                yield option.name


def _line(points: ArrayLike) -> Floats:
    try:
        line = np.array(points, dtype=float)
    except (TypeError, ValueError):
        line = np.empty(0)
    if line.ndim != 2 or line.shape[1] != 3 or len(line) < 2 or not np.isfinite(line).all():
        raise InputError("a trailing edge must be two or more points, each with x, y and z")
    return line
