"""Hanocq's (1954) momentum estimates for wings, on ½ρU² and the planform area: twice his values.

Angles are in degrees, and `attack` is from the direction of no lift.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from panelsolver._arrays import Floats
from panelsolver.estimates._ranges import sizes, values, warn_outside
from panelsolver.estimates.bodies import STRUT_DEVIATION, TUNNEL_FRICTION, best_strut_slenderness

__all__ = [
    "Skeleton",
    "apparent_section_drag",
    "arc_centre_of_pressure",
    "aspect_ratio_factor",
    "best_attack",
    "cruise_attack",
    "drag_function",
    "layer_factor",
    "lift_function",
    "naca_skeleton",
    "profile_drag",
    "tip_loss_factor",
    "wing_lift",
    "wing_lift_drag",
]

_WING = "Hanocq's wing method"
_APPARENT = 0.015  # fitted to his tunnel sections


class Skeleton(NamedTuple):
    """A camber line: a circular arc, then a straight tail. All zeros is a symmetric section."""

    nose_angle: ArrayLike = 0.0  # β₁, to the chord
    arc_end_angle: ArrayLike = 0.0  # β₂
    camber_angle: ArrayLike = 0.0  # γ, minus the incidence of no lift
    tail_length: ArrayLike = 0.0  # θ, over the arc's radius, in degrees
    reflex_angle: ArrayLike = 0.0  # δ, by which the tail is turned up


SYMMETRIC = Skeleton()


def naca_skeleton(camber: ArrayLike, camber_position: ArrayLike = 0.4) -> Skeleton:
    """Of a four-digit camber line, in shares of the chord. The rule is ours; γ is thin-foil
    theory."""
    height, place = (
        values("camber", camber, 0, 0.5),
        values("camber_position", camber_position, 0.05, 0.95),
    )
    warn_outside(
        "the skeleton rule", "a camber position", np.where(height > 0, place, 0.4), 0.39, 0.51
    )
    nose, tail = (
        np.degrees(np.arctan(2 * height / place)),
        np.degrees(np.arctan(2 * height / (1 - place))),
    )
    crest = np.arccos(1 - 2 * place)

    def integral(angle: ArrayLike) -> Floats:
        """Of (p − x)(1 − cos t) dt, with x = (1 − cos t)/2."""
        t = np.asarray(angle)
        return (place - 0.75) * t + (1 - place) * np.sin(t) - np.sin(2 * t) / 8

    fore, aft = integral(crest) / place**2, (integral(np.pi) - integral(crest)) / (1 - place) ** 2
    straight = np.maximum(nose**2 - tail**2, 0) / np.maximum(2 * tail, 1e-300)
    return Skeleton(nose, tail, np.degrees(-2 * height / np.pi * (fore + aft)), straight)


def lift_function(skeleton: Skeleton, attack: ArrayLike) -> Floats:
    """His F(z): the share of the nose's deflection that the tail leaves (eq. 191)."""
    tail_over_nose, straightened, _ = _ratios(skeleton, attack)
    return 1 - tail_over_nose + tail_over_nose * straightened


def drag_function(skeleton: Skeleton, attack: ArrayLike) -> Floats:
    """His F(x) (eq. 213, 232–234)."""
    tail_over_nose, straightened, (nose, arc_end, camber, tail, reflex) = _ratios(skeleton, attack)
    spread = 1 + 2 * ((tail + arc_end - camber) / (nose + arc_end) - 0.4)
    lost = (2 - (tail + reflex) / (nose + camber)) * (1 - 1 / (2 * spread))
    return 1 - tail_over_nose * (2 - tail_over_nose) + tail_over_nose * straightened * lost


def aspect_ratio_factor(aspect_ratio: ArrayLike) -> Floats:
    """His fit π k/(k + 0.8) (eq. 239). Lifting-line theory has 2 in place of 0.8."""
    (k,) = sizes(aspect_ratio=aspect_ratio)
    warn_outside(_WING, "an aspect ratio", k, 3)
    return np.pi * k / (k + 0.8)


def tip_loss_factor(aspect_ratio: ArrayLike) -> Floats:
    """The same from his argument of elliptic tips 1.5 chords long, which may overlap (eq. 240)."""
    k = values("aspect_ratio", aspect_ratio, low=0.5)
    inner = np.clip(1 - k / 3, 0, 1)  # the share of each tip that is cut off at mid-span
    quarter = np.arccos(inner) - inner * np.sqrt(1 - inner**2)
    return np.pi * (np.maximum(k - 3, 0) + 1.5 * quarter) / k


def layer_factor(skeleton: Skeleton, aspect_ratio: ArrayLike, thickness_ratio: ArrayLike) -> Floats:
    """His k′: the thickness, in chords, of the layer that the wing deflects (eq. 207, 208)."""
    nose, arc_end, camber, _, reflex = _angles(skeleton)[0]
    thickness = values("thickness_ratio", thickness_ratio, 0, 1)
    warn_outside(_WING, "thickness over chord", thickness, 0, 0.185)
    shape = (nose + camber) / (nose + arc_end - reflex) / 0.75
    return aspect_ratio_factor(aspect_ratio) * (1 - thickness / np.pi) * shape


def wing_lift(
    attack: ArrayLike,
    aspect_ratio: ArrayLike,
    thickness_ratio: ArrayLike,
    skeleton: Skeleton = SYMMETRIC,
) -> Floats:
    """C_L (eq. 208). There is no stall."""
    layer = layer_factor(skeleton, aspect_ratio, thickness_ratio)
    return 2 * layer * lift_function(skeleton, attack) * np.sin(np.radians(_attack(attack)))


def wing_lift_drag(
    attack: ArrayLike,
    aspect_ratio: ArrayLike,
    thickness_ratio: ArrayLike,
    skeleton: Skeleton = SYMMETRIC,
) -> Floats:
    """The drag due to lift (eq. 235). Unlike induced drag, it grows with the span."""
    warn_outside(
        "Hanocq's drag due to lift", "an aspect ratio", sizes(aspect_ratio=aspect_ratio)[0], 3, 8
    )
    layer = layer_factor(skeleton, aspect_ratio, thickness_ratio)
    return (
        4 * layer * drag_function(skeleton, attack) * np.sin(np.radians(_attack(attack)) / 2) ** 2
    )


def profile_drag(
    thickness_ratio: ArrayLike,
    inflection_ratio: ArrayLike = 1.5,
    friction: ArrayLike = TUNNEL_FRICTION,
) -> Floats:
    """That of the strut (eq. 81). `inflection_ratio` is the chord over the inflections'
    distance."""
    thickness = values("thickness_ratio", thickness_ratio, 0, 1)
    ratio, friction = sizes(inflection_ratio=inflection_ratio, friction=friction)
    warn_outside("Hanocq's profile drag", "an inflection ratio", ratio, 1.3, 2)
    bluntness = np.maximum(thickness * ratio, 1 / best_strut_slenderness(friction))
    return 2 * (STRUT_DEVIATION * thickness**2 * ratio * bluntness + friction / ratio)


def apparent_section_drag(
    attack: ArrayLike,
    thickness_ratio: ArrayLike,
    skeleton: Skeleton = SYMMETRIC,
    flat_face: bool = False,
) -> Floats:
    """The drag of a nose that points down into the stream (eq. 89b); none once it points up."""
    nose, _, camber, _, _ = _angles(skeleton)[0]
    bare = np.sin(np.radians(np.maximum(nose + camber - _attack(attack), 0)) / 2)
    return 2 * _APPARENT * _thickening(skeleton, thickness_ratio, flat_face) * bare


def best_attack(
    aspect_ratio: ArrayLike,
    thickness_ratio: ArrayLike,
    other_drag: ArrayLike,
    skeleton: Skeleton = SYMMETRIC,
    flat_face: bool = False,
) -> Floats:
    """The angle of least drag for its lift (eq. 245–250).

    `other_drag` is the profile drag, and that of any other bodies, on the wing's area.
    """
    (other,) = sizes(other_drag=other_drag)
    at_no_lift = other + apparent_section_drag(0, thickness_ratio, skeleton, flat_face)
    growth = 4 * layer_factor(skeleton, aspect_ratio, thickness_ratio) * drag_function(skeleton, 0)
    return 2 * np.degrees(np.arcsin(np.minimum(np.sqrt(at_no_lift / growth), 1)))


def cruise_attack(
    landing_attack: ArrayLike,
    landing_speed: ArrayLike,
    speed: ArrayLike,
    density_ratio: ArrayLike = 1.0,
) -> Floats:
    """The angle that carries the same weight; `density_ratio` is aloft over at landing (eq.
    243)."""
    landing, speed, ratio = sizes(
        landing_speed=landing_speed, speed=speed, density_ratio=density_ratio
    )
    sine = np.sin(np.radians(_attack(landing_attack))) * (landing / speed) ** 2 / ratio
    return _attack(np.degrees(np.arcsin(values("the sine of the cruising angle", sine, -1, 1))))


def arc_centre_of_pressure(lift_function: ArrayLike = 5 / 6) -> Floats:
    """Of a circular arc, in chords from the nose (eq. 252). It does not move with the angle."""
    share = values("lift_function", lift_function, 4 / 7, 1)
    return (1.5 - 3.5 * (1 - share)) / (4 * share)


def _attack(attack: ArrayLike) -> Floats:
    angle = values("attack", attack, -90, 90)
    warn_outside(_WING, "an angle of attack", angle, 0, 20)
    return angle


def _angles(skeleton: Skeleton) -> tuple[list[Floats], Floats]:
    """The five angles, with his nominal ones for a symmetric section, and where it is one."""
    given = [values(name, angle, 0, 90) for name, angle in skeleton._asdict().items()]
    symmetric = given[0] + given[1] == 0
    warn_outside(_WING, "a nose angle and camber angle together", given[0] + given[2], 0, 21)
    nominal = (6.0, 6.0, 3.0, 0.0, 0.0)
    return [np.where(symmetric, a, b) for a, b in zip(nominal, given, strict=True)], symmetric


def _ratios(skeleton: Skeleton, attack: ArrayLike) -> tuple[Floats, Floats, list[Floats]]:
    """His A and Bκ (eq. 197–204), and the angles."""
    angles, symmetric = _angles(skeleton)
    nose, arc_end, camber, tail, reflex = angles
    turn = (2 * (arc_end - camber) + tail - reflex) / np.where(symmetric, 2, 1)
    thinning = np.minimum(1, 1 - 0.016 * (np.abs(_attack(attack)) * turn / (nose + camber) - 8))
    straightened = turn / (tail + nose + arc_end) * np.where(symmetric, 1, thinning)
    return (tail + arc_end - camber) / (nose + camber), straightened, angles


def _thickening(skeleton: Skeleton, thickness_ratio: ArrayLike, flat_face: bool) -> Floats:
    nose, _, camber, _, _ = np.radians(np.broadcast_arrays(*_angles(skeleton)[0]))
    apparent = np.sin((nose + camber) / 2) ** 2 / np.sin(nose)
    return 1 + (1 + flat_face) / 3 * values("thickness_ratio", thickness_ratio, 0, 1) / apparent
