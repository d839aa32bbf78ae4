"""Hanocq's (1954) drag of bluff and faired bodies, on ½ρU² and the frontal area.

His coefficients have no ½, so these are twice his. Equation numbers are those of his book. A
body's `slenderness` is the distance between the two inflections of the flow, where it has ⅔
of its thickness, over that thickness. His "deviation" drag is the pressure drag of turning
the stream aside.
"""

import numpy as np
from numpy.typing import ArrayLike

from panelsolver._arrays import Floats
from panelsolver.errors import one_of
from panelsolver.estimates._ranges import sizes, values, warn_outside

__all__ = [
    "best_inflection_ratio",
    "best_revolution_slenderness",
    "best_strut_slenderness",
    "blade_channel_velocity_coefficient",
    "cylinder_drag",
    "jet_force",
    "revolution_drag",
    "sphere_drag",
    "strut_drag",
]

# A layer of thickness e, bent at radius R, exerts a pressure ρU² e/R (eq. 1).
LAYER = 0.365  # e/R of the layer that a nose turns aside; empirical (eq. 29)
TUNNEL_FRICTION = 0.00278  # the C_F of his examples: his plate law at a Reynolds number of 2·10⁶
STRUT_DEVIATION = 8 / 9 * LAYER  # A in `strut_drag`
_ROUND = 0.76  # the layer on a body of revolution over that on a cylinder; from measurement
_REVOLUTION_DEVIATION = 16 / 27 * _ROUND * LAYER  # A in `revolution_drag`
# The drag of the whole body over that of its front face, as he states it for each kind of flow.
_WHOLE_OVER_FRONT = {"front": 1.0, "tunnel": 1.3, "towed": 2.0, "laminar": 2.0}


def cylinder_drag(flow: str = "towed") -> float:
    """The drag coefficient of a circular cylinder across the stream (eq. 32).

    The front face has C_D = 2 · ⅔ · 0.365. The whole body has 1.3 times that in a tunnel, and twice
    that otherwise. Reynolds number and the drag crisis do not enter.

    Args:
        flow: "towed" through still fluid, "laminar", "tunnel" for a turbulent wind tunnel, or
            "front" for the front face alone.

    Returns:
        C_D on ½ρU² and the frontal area.
    """
    return 2 * LAYER * 2 / 3 * _WHOLE_OVER_FRONT[one_of("flow", flow, _WHOLE_OVER_FRONT)]


def sphere_drag(flow: str = "towed") -> float:
    """The drag coefficient of a sphere (eq. 41).

    It is ⅔ · 0.76 times `cylinder_drag`. Reynolds number and the drag crisis do not enter.

    Args:
        flow: "towed" through still fluid, "laminar", "tunnel" for a turbulent wind tunnel, or
            "front" for the front face alone.

    Returns:
        C_D on ½ρU² and the frontal area.
    """
    return cylinder_drag(flow) * 2 / 3 * _ROUND


def best_strut_slenderness(friction: ArrayLike = TUNNEL_FRICTION) -> Floats:
    """The slenderness at which a long strut has least drag (eq. 54).

    Args:
        friction: the skin friction coefficient C_F, on ½ρU² and the wetted area.

    Returns:
        s₁ = (2A/C_F)^⅓, with A = (8/9) · 0.365; no unit.
    """
    return np.cbrt(2 * STRUT_DEVIATION / sizes(friction=friction)[0])


def best_revolution_slenderness(friction: ArrayLike = TUNNEL_FRICTION) -> Floats:
    """The slenderness at which a body of revolution has least drag (eq. 62).

    Args:
        friction: the skin friction coefficient C_F, on ½ρU² and the wetted area.

    Returns:
        s₁ = (A/C_F)^⅓, with A = (16/27) · 0.76 · 0.365; no unit.
    """
    return np.cbrt(_REVOLUTION_DEVIATION / sizes(friction=friction)[0])


def strut_drag(slenderness: ArrayLike, friction: ArrayLike = TUNNEL_FRICTION) -> Floats:
    """The drag coefficient of a long strut, from pressure and friction (eq. 53, 58).

        C_D = 2 [A/(s min(s, s₁)) + C_F s],   A and s₁ as in `best_strut_slenderness`

    Args:
        slenderness: s, the distance between the two inflections over the thickness; no unit.
        friction: the skin friction coefficient C_F, on ½ρU² and the wetted area.

    Returns:
        C_D on ½ρU² and the frontal area.
    """
    s, friction = sizes(slenderness=slenderness, friction=friction)
    # His argument holds near the best slenderness. Half of that is taken as its limit.
    warn_outside("Hanocq's strut drag", "a slenderness", s, 3)
    return 2 * (
        STRUT_DEVIATION / (s * np.minimum(s, best_strut_slenderness(friction))) + friction * s
    )


def revolution_drag(slenderness: ArrayLike, friction: ArrayLike = TUNNEL_FRICTION) -> Floats:
    """The drag coefficient of a faired body of revolution, from pressure and friction (eq. 61).

        C_D = 2 [A/(s min(s, s₁)) + 2 C_F s],   A and s₁ as in `best_revolution_slenderness`

    Args:
        slenderness: s, the distance between the two inflections over the thickness; no unit.
        friction: the skin friction coefficient C_F, on ½ρU² and the wetted area.

    Returns:
        C_D on ½ρU² and the frontal area.
    """
    s, friction = sizes(slenderness=slenderness, friction=friction)
    warn_outside("Hanocq's drag of a body of revolution", "a slenderness", s, 2)  # likewise
    best = best_revolution_slenderness(friction)
    return 2 * (_REVOLUTION_DEVIATION / (s * np.minimum(s, best)) + 2 * friction * s)


def best_inflection_ratio(
    thickness_ratio: ArrayLike, friction: ArrayLike = TUNNEL_FRICTION
) -> Floats:
    """The chord over the distance between inflections at which a slender strut drags least.

    Args:
        thickness_ratio: thickness over chord.
        friction: the skin friction coefficient C_F, on ½ρU² and the wetted area.

    Returns:
        x = √(C_F s₁/A)/(t/c), with A and s₁ as in `best_strut_slenderness`; no unit.
    """
    ratio, friction = sizes(thickness_ratio=thickness_ratio, friction=friction)
    return np.sqrt(friction * best_strut_slenderness(friction) / STRUT_DEVIATION) / ratio


def jet_force(mass_flow: ArrayLike, speed: ArrayLike) -> Floats:
    """The force in N of a jet on a plate that is square to it (eq. 3).

    Args:
        mass_flow: ṁ, in kg/s.
        speed: U of the jet, in m/s.

    Returns:
        F = ṁU, in N.
    """
    return values("mass_flow", mass_flow, low=0) * values("speed", speed, low=0)


def blade_channel_velocity_coefficient(
    perimeter: ArrayLike, area: ArrayLike, length: ArrayLike, friction: ArrayLike
) -> Floats:
    """The real over the ideal speed out of the channel between a turbine's blades.

    Hanocq gives 1/φ² − 1 = (C_F/3) P l/S, with no derivation or check.

    Args:
        perimeter: P of the channel's mean section, in m.
        area: S of that section, in m².
        length: l of the channel, in m.
        friction: the skin friction coefficient C_F, on ½ρU² and the wetted area.

    Returns:
        φ; no unit.
    """
    perimeter, area, length, friction = sizes(
        perimeter=perimeter, area=area, length=length, friction=friction
    )
    return (1 + friction / 3 * perimeter / area * length) ** -0.5
