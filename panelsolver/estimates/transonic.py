"""Hanocq's (1954) figures near the speed of sound.

They take no account of shocks or of the gas law, and contradict the results of Prandtl, Glauert and
Ackeret. They are of historical interest only.
"""

import numpy as np
from numpy.typing import ArrayLike

from panelsolver._arrays import Floats
from panelsolver.errors import InputError, one_of
from panelsolver.estimates._ranges import sizes, values, warn_outside
from panelsolver.estimates.bodies import TUNNEL_FRICTION

__all__ = [
    "plate_face_speed",
    "plate_sonic_mach",
    "sonic_profile_drag",
    "transonic_drag_ratio",
    "transonic_lift_ratio",
    "turned_layer_speed",
]

# e/R on each face of a curved plate, in units of (4π/9) sin α.
_FACES = {"convex": 2.0, "concave": -1.0}
# By Mach number: the only points that his text gives, as ratios to the value at low speed.
_LIFT = {0.8: 2.5, 0.9: 1.0, 1.0: 19 / 9, 1.15: 14 / 9, 1.5: 1.0}
_DRAG = {1.0: 43 / 9, 1.15: 26 / 9}


def turned_layer_speed(speed: ArrayLike, layer_ratio: ArrayLike) -> Floats:
    """The speed in m/s on a curved wall that bends a layer of the stream (eq. 117).

    Args:
        speed: U, of the free stream, in m/s.
        layer_ratio: e/R, the layer's thickness over the wall's radius; negative on a concave wall.

    Returns:
        U (1 + e/R), in m/s.
    """
    return values("speed", speed, low=0) * (1 + values("layer_ratio", layer_ratio, -1, 1))


def plate_face_speed(speed: ArrayLike, attack: ArrayLike, face: str = "convex") -> Floats:
    """The speed in m/s on the "convex" or the "concave" face of a curved plate.

    Args:
        speed: U, of the free stream, in m/s.
        attack: α, the angle of attack, in degrees.
        face: "convex" or "concave".

    Returns:
        U (1 + (8π/9) sin α) on the convex face and U (1 − (4π/9) sin α) on the concave, in m/s.
    """
    sine = np.sin(np.radians(values("attack", attack, 0, 20)))
    return turned_layer_speed(speed, _FACES[one_of("face", face, _FACES)] * 4 * np.pi / 9 * sine)


def plate_sonic_mach(attack: ArrayLike, face: str = "convex") -> Floats:
    """The Mach number of flight at which one face of a curved plate reaches the speed of sound.

    Args:
        attack: α, the angle of attack, in degrees.
        face: "convex" or "concave".

    Returns:
        The free stream's speed over `plate_face_speed`; no unit.
    """
    return 1 / plate_face_speed(1.0, attack, face)


def sonic_profile_drag(
    thickness_ratio: ArrayLike,
    inflection_ratio: ArrayLike = 1.5,
    friction: ArrayLike = TUNNEL_FRICTION,
) -> Floats:
    """The profile drag coefficient of a section at Mach 1 (eq. 88).

    Args:
        thickness_ratio: thickness over chord.
        inflection_ratio: x, the chord over the distance between the two inflections of the flow.
        friction: the skin friction coefficient C_F, on ½ρU² and the wetted area.

    Returns:
        C_D = 2 [(8/9) 2.09 (t/c)² x + C_F/x], on ½ρU² and the planform area.
    """
    thickness = values("thickness_ratio", thickness_ratio, 0, 1)
    ratio, friction = sizes(inflection_ratio=inflection_ratio, friction=friction)
    warn_outside("Hanocq's sonic drag", "thickness over chord", thickness, 0, 0.185)
    return 2 * (8 / 9 * 2.09 * thickness**2 * ratio + friction / ratio)


def transonic_lift_ratio(mach: ArrayLike) -> Floats:
    """The lift coefficient over its low-speed value, at Mach 0.8, 0.9, 1, 1.15 or 1.5.

    Args:
        mach: one of those Mach numbers. Hanocq gives no curve between them.

    Returns:
        The ratio; no unit.
    """
    return _tabulated(mach, _LIFT)


def transonic_drag_ratio(mach: ArrayLike) -> Floats:
    """The drag due to lift over its low-speed value, at Mach 1 or 1.15.

    Args:
        mach: one of those Mach numbers. Hanocq gives no curve between them.

    Returns:
        The ratio; no unit.
    """
    return _tabulated(mach, _DRAG)


def _tabulated(mach: ArrayLike, points: dict[float, float]) -> Floats:
    matches = np.isclose(values("mach", mach)[..., None], list(points))
    if not matches.any(axis=-1).all():
        raise InputError(
            f"Hanocq gives this at Mach {', '.join(map(str, points))} only, and no curve between"
        )
    return np.array(list(points.values()))[matches.argmax(axis=-1)]
