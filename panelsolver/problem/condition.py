"""The water, the motion and the attitude of one case."""

import math
from dataclasses import dataclass, replace
from numbers import Real

from panelsolver.errors import InputError, finite, positive
from panelsolver.geometry.attitude import Attitude
from panelsolver.problem.water import GRAVITY, SEA_VISCOSITY, SEA_WATER

_SAME_SPEED = 1e-6  # relative; a speed and a Froude number that were each rounded still agree


@dataclass(frozen=True)
class Fluid:
    """The density in kg/m³, and the kinematic viscosity in m²/s."""

    density: float = SEA_WATER
    viscosity: float = SEA_VISCOSITY

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            object.__setattr__(self, name, positive(name, value))


@dataclass(frozen=True)
class Motion:
    """How the body moves through the water.

    Attributes:
        froude: U/√(g l), from 0 to infinity; None for water with no surface.
        speed: U in m/s, if it is known.
        leeway: β in degrees; the stream is U(cos β, sin β, 0).
        spin: about the x axis, clockwise seen from astern, in rad/s.
    """

    froude: float | None
    speed: float | None
    leeway: float = 0.0
    spin: float = 0.0

    def __post_init__(self) -> None:
        for name in ("leeway", "spin"):
            object.__setattr__(self, name, finite(name, getattr(self, name)))


@dataclass(frozen=True)
class Condition:
    fluid: Fluid
    motion: Motion
    attitude: Attitude

    def with_leeway(self, leeway: float) -> "Condition":
        return replace(self, motion=replace(self.motion, leeway=leeway))


def froude_and_speed(
    froude: float | str | None, speed: float | None, length: float
) -> tuple[float | None, float | None]:
    """Check a user's values. Each gives the other if it can, by Fr = U/√(g l)."""
    speed = None if speed is None else positive("speed", speed)
    unit_speed = math.sqrt(GRAVITY * length)
    number = (speed or 0.0) / unit_speed if froude == "auto" else froude_number(froude)
    if number is not None and 0 < number < math.inf:
        if speed is not None and not math.isclose(speed, number * unit_speed, rel_tol=_SAME_SPEED):
            raise InputError(
                f"speed {speed:g} m/s is Froude number {speed / unit_speed:.4g} on this body, not "
                f"{number:g}; give only one of them"
            )
        speed = number * unit_speed
    return number, speed


def froude_number(froude: object) -> float | None:
    """A user's Froude number, which may be the word "inf" or "none", as a float or None."""
    if isinstance(froude, str) and froude.lower() in ("inf", "none"):
        return math.inf if froude.lower() == "inf" else None
    if froude is None:
        return None
    if isinstance(froude, bool) or not isinstance(froude, Real) or not float(froude) >= 0:
        raise InputError(f"the Froude number must be zero or more, inf, or none, not {froude!r}")
    return float(froude)
