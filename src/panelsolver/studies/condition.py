"""The speed, attitude and water of one case."""

import math
from dataclasses import dataclass
from numbers import Real

from panelsolver.errors import InputError, finite, positive

GRAVITY = 9.80665  # m/s²
SEA_WATER = 1025.0  # kg/m³


@dataclass(frozen=True)
class Condition:
    """Angles are in degrees. `froude` None is water with no surface."""

    froude: float | None
    speed: float | None
    leeway: float
    heel: float
    trim: float
    density: float


def condition(
    froude: float | str | None,
    speed: float | None,
    leeway: float,
    heel: float,
    trim: float,
    density: float,
    length: float,
) -> Condition:
    """Check a user's values. The Froude number and the speed each give the other if it can."""
    speed = None if speed is None else positive("speed", speed)
    critical = math.sqrt(GRAVITY * length)
    number = (speed or 0.0) / critical if froude == "auto" else froude_number(froude)
    if number is not None and 0 < number < math.inf:
        if speed is not None and not math.isclose(speed, number * critical, rel_tol=1e-6):
            raise InputError(
                f"speed {speed:g} m/s is Froude number {speed / critical:.4g} on this body, not "
                f"{number:g}; give only one of them"
            )
        speed = number * critical
    angles = finite("leeway", leeway), finite("heel", heel), finite("trim", trim)
    return Condition(number, speed, *angles, positive("density", density))


def froude_number(froude: object) -> float | None:
    if isinstance(froude, str) and froude.lower() in ("inf", "none"):
        return math.inf if froude.lower() == "inf" else None
    if froude is None:
        return None
    if isinstance(froude, bool) or not isinstance(froude, Real) or not float(froude) >= 0:
        raise InputError(f"the Froude number must be zero or more, inf, or none, not {froude!r}")
    return float(froude)
