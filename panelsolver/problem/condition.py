"""The speed and the water of one case."""

import math
from numbers import Real

from panelsolver.errors import InputError, positive
from panelsolver.problem.problem import GRAVITY

SEA_WATER = 1025.0  # kg/m³
SEA_VISCOSITY = 1.19e-6  # m²/s, at 15 °C


def froude_and_speed(
    froude: float | str | None, speed: float | None, length: float
) -> tuple[float | None, float | None]:
    """Check a user's values. Each gives the other if it can."""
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
    return number, speed


def froude_number(froude: object) -> float | None:
    if isinstance(froude, str) and froude.lower() in ("inf", "none"):
        return math.inf if froude.lower() == "inf" else None
    if froude is None:
        return None
    if isinstance(froude, bool) or not isinstance(froude, Real) or not float(froude) >= 0:
        raise InputError(f"the Froude number must be zero or more, inf, or none, not {froude!r}")
    return float(froude)
