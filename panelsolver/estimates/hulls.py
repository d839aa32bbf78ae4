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
    friction: tuple[float, float]  # likewise
    waves: float  # he tripled the wave drag of a flat bottom, to fit his data


# His factors on the drag of a strut (eq. 143–150).
_BOTTOMS = {
    "rounded": _Bottom((0.900, 0.842), (1.68, 2.06), 1),
    "flat": _Bottom((1.08, 1.11), (1.79, 2.13), 3),
}
# The curve W(u) of `hull_wave_drag`. His figure 58 is missing from the copy used, but the text
# fixes where its segments break. The first three ordinates follow eq. 162; the last two are a fit
# to the Wageningen cargo ship and to the Normandie, so those ships are no check of it.
_BREAKS = np.array([0, 1 / 8, 1 / 6, 1 / 4, 1 / 2]) / np.pi
_INTERFERENCE = np.array([0, 0.0157, 0.0209, 0.248, 1.51])


def hull_deviation_drag(
    slenderness: ArrayLike, draft_ratio: ArrayLike, bottom: str = "rounded"
) -> Floats:
    """The pressure drag coefficient of a hull, from turning the water aside (eq. 143–146).

    Args:
        slenderness: s, the distance b between the waterline's inflections over the beam.
        draft_ratio: r, draft over beam.
        bottom: "rounded" or "flat".

    Returns:
        2 f₁ (8/9) 0.365/s², on ½ρU² and the midship section. His factor f₁ is 0.84 to 1.11, by
        bottom and draft.
    """
    s, r, factors = _hull(slenderness, draft_ratio, bottom)
    return 2 * _between(factors.deviation, r) * STRUT_DEVIATION / s**2


def hull_friction_drag(
    slenderness: ArrayLike, draft_ratio: ArrayLike, friction: ArrayLike, bottom: str = "rounded"
) -> Floats:
    """The friction drag coefficient of a hull, counted between the inflections only (eq. 147–150).

    Args:
        slenderness: s, the distance b between the waterline's inflections over the beam.
        draft_ratio: r, draft over beam.
        friction: the skin friction coefficient C_F, on ½ρU² and the wetted area.
        bottom: "rounded" or "flat".

    Returns:
        2 f₂ C_F s, on ½ρU² and the midship section. His factor f₂ is 1.68 to 2.13, by
        bottom and draft.
    """
    s, r, factors = _hull(slenderness, draft_ratio, bottom)
    return 2 * _between(factors.friction, r) * sizes(friction=friction)[0] * s


def hull_wave_drag(
    slenderness: ArrayLike, draft_ratio: ArrayLike, speed_ratio: ArrayLike, bottom: str = "rounded"
) -> Floats:
    """The wave drag coefficient of a hull, with the interference of bow and stern waves.

        C = 2 j W(u)/(r s³),   j = 1 for a rounded bottom and 3 for a flat one

    W is a broken line, fitted to two ships up to u = 0.16 and prolonged from there. Hanocq expects
    the drag to fall again towards u = 0.213, so a greater u is refused.

    Args:
        slenderness: s, the distance b between the waterline's inflections over the beam.
        draft_ratio: r, draft over beam.
        speed_ratio: u = U²/(g b), the square of the Froude number on b.
        bottom: "rounded" or "flat".

    Returns:
        C on ½ρU² and the midship section.
    """
    s, r, factors = _hull(slenderness, draft_ratio, bottom)
    u = values("the speed ratio U²/(g b) of Hanocq's wave drag", speed_ratio, 0, 0.213)
    warn_outside("Hanocq's wave drag", "a speed ratio", u, 0, 0.16)
    last_slope = np.diff(_INTERFERENCE)[-1] / np.diff(_BREAKS)[-1]
    height = np.interp(u, _BREAKS, _INTERFERENCE) + last_slope * np.maximum(u - _BREAKS[-1], 0)
    return 2 * factors.waves * height / (r * s**3)


def hull_wave_drag_at_low_speed(
    slenderness: ArrayLike, draft_ratio: ArrayLike, speed_ratio: ArrayLike, bottom: str = "rounded"
) -> Floats:
    """The wave drag coefficient of a hull at low speed, without interference (eq. 162).

        C = 2 (16/27) 0.365² n u/(r s³),   n = 5 for a rounded bottom and 15 for a flat one

    Args:
        slenderness: s, the distance b between the waterline's inflections over the beam.
        draft_ratio: r, draft over beam.
        speed_ratio: u = U²/(g b), the square of the Froude number on b.
        bottom: "rounded" or "flat".

    Returns:
        C on ½ρU² and the midship section.
    """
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
    """The effective power of a hull in W, from its pressure, friction and wave drag.

    Args:
        speed: U, in m/s.
        midship_area: S, the immersed area of the midship section, in m².
        inflection_length: b, the distance between the waterline's inflections, in m.
        slenderness: s, the distance b between the waterline's inflections over the beam.
        draft_ratio: r, draft over beam.
        friction: the skin friction coefficient C_F, on ½ρU² and the wetted area.
        bottom: "rounded" or "flat".
        density: ρ, in kg/m³.

    Returns:
        P = ½ρU³S times the sum of the three coefficients, in W.
    """
    speed, area, length, density = sizes(
        speed=speed, midship_area=midship_area, inflection_length=inflection_length, density=density
    )
    drag = hull_deviation_drag(slenderness, draft_ratio, bottom)
    drag = drag + hull_friction_drag(slenderness, draft_ratio, friction, bottom)
    drag = drag + hull_wave_drag(slenderness, draft_ratio, speed**2 / (GRAVITY * length), bottom)
    return density / 2 * area * speed**3 * drag


def bow_wave_height(speed: ArrayLike, slenderness: ArrayLike) -> Floats:
    """The height of the bow wave in m: twice the static rise of the water there (eq. 157).

    Args:
        speed: U, in m/s.
        slenderness: s, the distance b between the waterline's inflections over the beam.

    Returns:
        h = 2 · ⅔ · 0.365 U²/(g s²), in m.
    """
    speed, s = sizes(speed=speed, slenderness=slenderness)
    return 2 * 2 / 3 * LAYER * speed**2 / (GRAVITY * s**2)


def best_hull_slenderness(speed_ratio: ArrayLike) -> Floats:
    """The slenderness of least resistance; a line that Hanocq read from a graph (eq. 180).

    Args:
        speed_ratio: u = U²/(g b), the square of the Froude number on b.

    Returns:
        s = 4.1 + u/0.06; no unit.
    """
    u = values("speed_ratio", speed_ratio, low=0)
    warn_outside("Hanocq's best slenderness", "a speed ratio", u, 0.054, 0.174)  # s from 5 to 7
    return 4.1 + u / 0.06


def best_hull_speed_drag(speed_ratio: ArrayLike) -> Floats:
    """The drag coefficient of the hull of best slenderness, times the speed ratio (eq. 185).

    Args:
        speed_ratio: u = U²/(g b), the square of the Froude number on b.

    Returns:
        C u = 2 · 0.062 (u − 0.02), a line that he read from a graph. C is the whole drag on ½ρU²
        and the midship section.
    """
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
    """The displacement of a hull in kg (eq. 186).

    Args:
        length: L, in m.
        beam: B, in m.
        draft: T, in m.
        block_coefficient: C_B, the displaced volume over L B T.
        density: ρ, in kg/m³.

    Returns:
        ρ C_B L B T, in kg.
    """
    length, beam, draft, density = sizes(length=length, beam=beam, draft=draft, density=density)
    return density * values("block_coefficient", block_coefficient, 0, 1) * length * beam * draft


def _hull(
    slenderness: ArrayLike, draft_ratio: ArrayLike, bottom: str
) -> tuple[Floats, Floats, _Bottom]:
    s, r = sizes(slenderness=slenderness, draft_ratio=draft_ratio)
    # The ranges of his ships, rounded outward: s from 4.15 to 6.65, and r from ⅓ to ½.
    warn_outside(_HULL, "a slenderness", s, 4.1, 6.7)
    warn_outside(_HULL, "draft over beam", r, 0.33, 0.505)
    return s, r, _BOTTOMS[one_of("bottom", bottom, _BOTTOMS)]


def _between(factors: tuple[float, float], draft_ratio: Floats) -> Floats:
    """Interpolate between his two drafts, linearly in beam over draft. He gives no rule for it."""
    return factors[0] + (factors[1] - factors[0]) * (1 / draft_ratio - 2)
