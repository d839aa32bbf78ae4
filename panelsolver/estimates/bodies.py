"""Hanocq's (1954) drag of bluff and faired bodies, on ½ρU² and the frontal area.

His coefficients have no ½, so these are twice his. A body's `slenderness` is the distance between
the two inflections of the flow, where it has ⅔ of its thickness, over that thickness.
`friction` is the usual C_F.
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

LAYER = 0.365  # thickness over radius of the layer that a nose turns aside; from measurement
TUNNEL_FRICTION = 0.00278  # the C_F of his examples
STRUT_DEVIATION = 8 / 9 * LAYER
_ROUND = 0.76  # the layer on a body of revolution over that on a cylinder; from measurement
_REVOLUTION_DEVIATION = 16 / 27 * _ROUND * LAYER
_WHOLE_OVER_FRONT = {"front": 1.0, "tunnel": 1.3, "towed": 2.0, "laminar": 2.0}


def cylinder_drag(flow: str = "towed") -> float:
    """`flow` is "towed", "laminar", "tunnel" (turbulent), or "front" for the front face (eq.
    32)."""
    return 2 * LAYER * 2 / 3 * _WHOLE_OVER_FRONT[one_of("flow", flow, _WHOLE_OVER_FRONT)]


def sphere_drag(flow: str = "towed") -> float:
    """As `cylinder_drag` (eq. 41). Neither knows the Reynolds number or the drag crisis."""
    return cylinder_drag(flow) * 2 / 3 * _ROUND


def best_strut_slenderness(friction: ArrayLike = TUNNEL_FRICTION) -> Floats:
    """The slenderness of least drag (eq. 54)."""
    return np.cbrt(2 * STRUT_DEVIATION / sizes(friction=friction)[0])


def best_revolution_slenderness(friction: ArrayLike = TUNNEL_FRICTION) -> Floats:
    """The slenderness of least drag (eq. 62)."""
    return np.cbrt(_REVOLUTION_DEVIATION / sizes(friction=friction)[0])


def strut_drag(slenderness: ArrayLike, friction: ArrayLike = TUNNEL_FRICTION) -> Floats:
    """Deviation and friction of a long strut (eq. 53, 58)."""
    s, friction = sizes(slenderness=slenderness, friction=friction)
    warn_outside("Hanocq's strut drag", "a slenderness", s, 3)
    return 2 * (
        STRUT_DEVIATION / (s * np.minimum(s, best_strut_slenderness(friction))) + friction * s
    )


def revolution_drag(slenderness: ArrayLike, friction: ArrayLike = TUNNEL_FRICTION) -> Floats:
    """Deviation and friction of a faired body of revolution (eq. 61)."""
    s, friction = sizes(slenderness=slenderness, friction=friction)
    warn_outside("Hanocq's drag of a body of revolution", "a slenderness", s, 2)
    best = best_revolution_slenderness(friction)
    return 2 * (_REVOLUTION_DEVIATION / (s * np.minimum(s, best)) + 2 * friction * s)


def best_inflection_ratio(
    thickness_ratio: ArrayLike, friction: ArrayLike = TUNNEL_FRICTION
) -> Floats:
    """The chord over the distance between inflections at which a slender strut drags least."""
    ratio, friction = sizes(thickness_ratio=thickness_ratio, friction=friction)
    return np.sqrt(friction * best_strut_slenderness(friction) / STRUT_DEVIATION) / ratio


def jet_force(mass_flow: ArrayLike, speed: ArrayLike) -> Floats:
    """In N, of a jet of so many kg/s on a plate square to it (eq. 3)."""
    return values("mass_flow", mass_flow, low=0) * values("speed", speed, low=0)


def blade_channel_velocity_coefficient(
    perimeter: ArrayLike, area: ArrayLike, length: ArrayLike, friction: ArrayLike
) -> Floats:
    """The real over the ideal speed out of a turbine's channel. He gives no derivation or check."""
    perimeter, area, length, friction = sizes(
        perimeter=perimeter, area=area, length=length, friction=friction
    )
    return (1 + friction / 3 * perimeter / area * length) ** -0.5
