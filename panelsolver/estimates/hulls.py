"""Hanocq's (1954) resistance of ships, on ½ρU² and the midship section: twice his values.

`slenderness` is the distance b between the waterline's two inflections over the beam,
`draft_ratio` the draft over the beam, and `speed_ratio` U²/(g b).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from panelsolver._arrays import Floats
from panelsolver.errors import one_of
from panelsolver.estimates._ranges import sizes, values, warn_outside
from panelsolver.estimates.bodies import LAYER, STRUT_DEVIATION
from panelsolver.problem.water import GRAVITY

__all__ = [
    "best_hull_slenderness",
    "best_hull_speed_drag",
    "bow_wave_height",
    "hull_deviation_drag",
    "hull_displacement",
    "hull_friction_drag",
    "hull_power",
    "hull_wave_drag",
    "hull_wave_drag_at_low_speed",
]

_HULL = "Hanocq's hull method"


class _Bottom(NamedTuple):
    deviation: tuple[float, float]  # factors at a draft of a half and of a third of the beam
    friction: tuple[float, float]
    waves: float


_BOTTOMS = {
    "rounded": _Bottom((0.900, 0.842), (1.68, 2.06), 1),
    "flat": _Bottom((1.08, 1.11), (1.79, 2.13), 3),
}
# His figure 58 is lost. The text fixes where its segments break; the last two ordinates are a fit
# to the Wageningen cargo ship and to the Normandie.
_BREAKS = np.array([0, 1 / 8, 1 / 6, 1 / 4, 1 / 2]) / np.pi
_INTERFERENCE = np.array([0, 0.0157, 0.0209, 0.248, 1.51])


def hull_deviation_drag(
    slenderness: ArrayLike, draft_ratio: ArrayLike, bottom: str = "rounded"
) -> Floats:
    """From turning the water aside (eq. 143–146)."""
    s, r, factors = _hull(slenderness, draft_ratio, bottom)
    return 2 * _between(factors.deviation, r) * STRUT_DEVIATION / s**2


def hull_friction_drag(
    slenderness: ArrayLike, draft_ratio: ArrayLike, friction: ArrayLike, bottom: str = "rounded"
) -> Floats:
    """`friction` is C_F by either plate law. It acts between the inflections only (eq. 147–150)."""
    s, r, factors = _hull(slenderness, draft_ratio, bottom)
    return 2 * _between(factors.friction, r) * sizes(friction=friction)[0] * s


def hull_wave_drag(
    slenderness: ArrayLike, draft_ratio: ArrayLike, speed_ratio: ArrayLike, bottom: str = "rounded"
) -> Floats:
    """With the interference of the bow's and the stern's waves; refused beyond a ratio of 0.213."""
    s, r, factors = _hull(slenderness, draft_ratio, bottom)
    u = values("the speed ratio U²/(g b) of Hanocq's wave drag", speed_ratio, 0, 0.213)
    warn_outside("Hanocq's wave drag", "a speed ratio", u, 0, 0.16)
    last_slope = np.diff(_INTERFERENCE)[-1] / np.diff(_BREAKS)[-1]
    height = np.interp(u, _BREAKS, _INTERFERENCE) + last_slope * np.maximum(u - _BREAKS[-1], 0)
    return 2 * factors.waves * height / (r * s**3)


def hull_wave_drag_at_low_speed(
    slenderness: ArrayLike, draft_ratio: ArrayLike, speed_ratio: ArrayLike, bottom: str = "rounded"
) -> Floats:
    """Without interference (eq. 162)."""
    s, r, factors = _hull(slenderness, draft_ratio, bottom)
    u = values("speed_ratio", speed_ratio, low=0)
    warn_outside("Hanocq's wave drag without interference", "a speed ratio", u, 0, _BREAKS[2])
    return 2 * 16 / 27 * LAYER**2 * 5 * factors.waves * u / (r * s**3)


def hull_power(
    speed: ArrayLike,
    midship_area: ArrayLike,
    inflection_length: ArrayLike,
    slenderness: ArrayLike,
    draft_ratio: ArrayLike,
    friction: ArrayLike,
    bottom: str = "rounded",
    density: ArrayLike = 1025.0,
) -> Floats:
    """The effective power in W, from the three drags."""
    speed, area, length, density = sizes(
        speed=speed, midship_area=midship_area, inflection_length=inflection_length, density=density
    )
    drag = hull_deviation_drag(slenderness, draft_ratio, bottom)
    drag = drag + hull_friction_drag(slenderness, draft_ratio, friction, bottom)
    drag = drag + hull_wave_drag(slenderness, draft_ratio, speed**2 / (GRAVITY * length), bottom)
    return density / 2 * area * speed**3 * drag


def bow_wave_height(speed: ArrayLike, slenderness: ArrayLike) -> Floats:
    """In m: twice the static rise of the water at the bow (eq. 157)."""
    speed, s = sizes(speed=speed, slenderness=slenderness)
    return 2 * 2 / 3 * LAYER * speed**2 / (GRAVITY * s**2)


def best_hull_slenderness(speed_ratio: ArrayLike) -> Floats:
    """Of least resistance; a line that he read from a graph (eq. 180)."""
    u = values("speed_ratio", speed_ratio, low=0)
    warn_outside("Hanocq's best slenderness", "a speed ratio", u, 0.054, 0.174)
    return 4.1 + u / 0.06


def best_hull_speed_drag(speed_ratio: ArrayLike) -> Floats:
    """The whole drag coefficient of that hull, times the speed ratio; also from a graph (eq.
    185)."""
    u = values("speed_ratio", speed_ratio, low=0.02)
    warn_outside("Hanocq's least drag", "a speed ratio", u, 0.06, 0.174)
    return 2 * 0.062 * (u - 0.02)


def hull_displacement(
    length: ArrayLike,
    beam: ArrayLike,
    draft: ArrayLike,
    block_coefficient: ArrayLike,
    density: ArrayLike = 1025.0,
) -> Floats:
    """In kg (eq. 186)."""
    length, beam, draft, density = sizes(length=length, beam=beam, draft=draft, density=density)
    return density * values("block_coefficient", block_coefficient, 0, 1) * length * beam * draft


def _hull(
    slenderness: ArrayLike, draft_ratio: ArrayLike, bottom: str
) -> tuple[Floats, Floats, _Bottom]:
    s, r = sizes(slenderness=slenderness, draft_ratio=draft_ratio)
    warn_outside(_HULL, "a slenderness", s, 4.1, 6.7)
    warn_outside(_HULL, "draft over beam", r, 0.33, 0.505)
    return s, r, _BOTTOMS[one_of("bottom", bottom, _BOTTOMS)]


def _between(factors: tuple[float, float], draft_ratio: Floats) -> Floats:
    """Linear in beam over draft, which is our addition."""
    return factors[0] + (factors[1] - factors[0]) * (1 / draft_ratio - 2)
