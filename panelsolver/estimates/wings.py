"""Hanocq's (1954) momentum estimates for wings, on ½ρU² and the planform area: twice his values.

Angles are in degrees, and `attack` is from the direction of no lift. Equation numbers are those of
his book, as are most of the ranges outside which a formula warns.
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
_APPARENT = 0.015  # the factor of eq. 89b, which he fitted to his tunnel sections


class Skeleton(NamedTuple):
    """A camber line: a circular arc, then a straight tail. All zeros is a symmetric section.

    Args:
        nose_angle: β₁, between the arc and the chord at the nose, in degrees.
        arc_end_angle: β₂, the same where the arc ends, in degrees.
        camber_angle: γ, minus the incidence of no lift, in degrees.
        tail_length: θ, the length of the tail over the arc's radius, expressed in degrees.
        reflex_angle: δ, by which the tail is turned up, in degrees.
    """

    nose_angle: ArrayLike = 0.0
    arc_end_angle: ArrayLike = 0.0
    camber_angle: ArrayLike = 0.0
    tail_length: ArrayLike = 0.0
    reflex_angle: ArrayLike = 0.0


SYMMETRIC = Skeleton()


def naca_skeleton(camber: ArrayLike, camber_position: ArrayLike = 0.4) -> Skeleton:
    """The angles of Hanocq's camber line for a NACA four-digit section.

    He measured them on drawings; this rule is not his. It takes the slopes at nose and tail, the
    tail that leads back to the chord, and the angle of no lift of thin-foil theory:

        tan β₁ = 2f/p,   tan β₂ = 2f/(1 − p),   θ = (β₁² − β₂²)/(2β₂),   δ = 0
        γ = −(1/π) ∫ (dz/dx)(1 − cos t) dt from 0 to π,   x = (1 − cos t)/2

    It holds for p from 0.4 to 0.5. Further aft θ would be negative, and further forward the lift
    slope drops as that of a real section does not.

    Args:
        camber: f, the greatest camber over the chord.
        camber_position: p, its distance from the nose over the chord.

    Returns:
        A `Skeleton`, in degrees.
    """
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
    """Hanocq's F(z): the share of the nose's deflection that is left behind the tail (eq. 191).

        F(z) = 1 − A + A B κ
        A = (θ + β₂ − γ)/(β₁ + γ),   B = N/(θ + β₁ + β₂),   N = 2(β₂ − γ) + θ − δ
        κ = min(1, 1 − 0.016 (αN/(β₁ + γ) − 8))                       (eq. 197–204)

    Args:
        skeleton: the camber line, as a `Skeleton` of angles in degrees.
        attack: α, from the direction of no lift, in degrees.

    Returns:
        F(z); no unit. It is 0.75 for a symmetric section.
    """
    a, b_kappa, _ = _ratios(skeleton, attack)
    return 1 - a + a * b_kappa


def drag_function(skeleton: Skeleton, attack: ArrayLike) -> Floats:
    """Hanocq's F(x), the factor of the camber line in the drag due to lift (eq. 213, 232–234).

        F(x) = 1 − A(2 − A) + A B κ B₁ K′,   A, B and κ as in `lift_function`
        B₁ = 2 − (θ + δ)/(β₁ + γ),   K′ = 1 − 1/(2ψ)
        ψ = 1 + 2((θ + β₂ − γ)/(β₁ + β₂) − 0.4)

    Args:
        skeleton: the camber line, as a `Skeleton` of angles in degrees.
        attack: α, from the direction of no lift, in degrees.

    Returns:
        F(x); no unit.
    """
    a, b_kappa, (nose, arc_end, camber, tail, reflex) = _ratios(skeleton, attack)
    psi = 1 + 2 * ((tail + arc_end - camber) / (nose + arc_end) - 0.4)
    b1_k = (2 - (tail + reflex) / (nose + camber)) * (1 - 1 / (2 * psi))
    return 1 - a * (2 - a) + a * b_kappa * b1_k


def aspect_ratio_factor(aspect_ratio: ArrayLike) -> Floats:
    """The effect of aspect ratio on lift, by Hanocq's fit π k/(k + 0.8) (eq. 239).

    Lifting-line theory has 2 in place of 0.8.

    Args:
        aspect_ratio: k, span over chord.

    Returns:
        The factor, which tends to π for an infinite span; no unit.
    """
    (k,) = sizes(aspect_ratio=aspect_ratio)
    warn_outside(_WING, "an aspect ratio", k, 3)
    return np.pi * k / (k + 0.8)


def tip_loss_factor(aspect_ratio: ArrayLike) -> Floats:
    """The effect of aspect ratio on lift, from Hanocq's elliptic tips 1.5 chords long (eq. 240).

    It is π (1 − 1.5 (2 − π/2)/k) for k ≥ 3. On a shorter wing the two tips overlap, and each is cut
    off at mid-span.

    Args:
        aspect_ratio: k, span over chord.

    Returns:
        The factor, to be compared with `aspect_ratio_factor`; no unit.
    """
    k = values("aspect_ratio", aspect_ratio, low=0.5)
    inner = np.clip(1 - k / 3, 0, 1)  # the share of each tip that is cut off at mid-span
    quarter = np.arccos(inner) - inner * np.sqrt(1 - inner**2)
    return np.pi * (np.maximum(k - 3, 0) + 1.5 * quarter) / k


def layer_factor(skeleton: Skeleton, aspect_ratio: ArrayLike, thickness_ratio: ArrayLike) -> Floats:
    """Hanocq's k′: the thickness, in chords, of the layer that the wing deflects (eq. 207, 208).

        k′ = π k/(k + 0.8) · (1 − (t/c)/π) · Φ/0.75,   Φ = (β₁ + γ)/(β₁ + β₂ − δ)

    0.75 is the Φ of a symmetric section.

    Args:
        skeleton: the camber line, as a `Skeleton` of angles in degrees.
        aspect_ratio: k, span over chord.
        thickness_ratio: t/c, thickness over chord.

    Returns:
        k′; no unit.
    """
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
    """The lift coefficient of a wing (eq. 208). There is no stall.

    Args:
        attack: α, from the direction of no lift, in degrees.
        aspect_ratio: k, span over chord.
        thickness_ratio: t/c, thickness over chord.
        skeleton: the camber line, as a `Skeleton` of angles in degrees.

    Returns:
        C_L = 2 k′ F(z) sin α, on ½ρU² and the planform area; see
        `layer_factor` and `lift_function`.
    """
    layer = layer_factor(skeleton, aspect_ratio, thickness_ratio)
    return 2 * layer * lift_function(skeleton, attack) * np.sin(np.radians(_attack(attack)))


def wing_lift_drag(
    attack: ArrayLike,
    aspect_ratio: ArrayLike,
    thickness_ratio: ArrayLike,
    skeleton: Skeleton = SYMMETRIC,
) -> Floats:
    """The coefficient of drag due to lift (eq. 235). Unlike induced drag, it grows with the span.

    Args:
        attack: α, from the direction of no lift, in degrees.
        aspect_ratio: k, span over chord.
        thickness_ratio: t/c, thickness over chord.
        skeleton: the camber line, as a `Skeleton` of angles in degrees.

    Returns:
        C_D = 4 k′ F(x) sin²(α/2), on ½ρU² and the planform area; see
        `layer_factor` and `drag_function`.
    """
    # He tested it at an aspect ratio of 5 only. How far it carries from there is a judgement.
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
    """The profile drag coefficient of a section, taken as a strut (eq. 81).

    Args:
        thickness_ratio: t/c, thickness over chord.
        inflection_ratio: x, the chord over the distance between the two inflections of the flow.
        friction: the skin friction coefficient C_F, on ½ρU² and the wetted area.

    Returns:
        C_D = (t/c) times `bodies.strut_drag` at the slenderness 1/(x t/c), on ½ρU² and
        the planform area.
    """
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
    """The added drag coefficient of a nose that points down into the stream (eq. 89b).

        C_D = 2 · 0.015 (1 + n (t/c)/m₁) sin((β₁ + γ − α)/2),   m₁ = sin²((β₁ + γ)/2)/sin β₁

    n is ⅓, or ⅔ for a flat lower side. For α > β₁ + γ his formula turns negative, and zero
    is given instead.

    Args:
        attack: α, from the direction of no lift, in degrees.
        thickness_ratio: t/c, thickness over chord.
        skeleton: the camber line, as a `Skeleton` of angles in degrees.
        flat_face: whether the section's lower side is flat.

    Returns:
        C_D on ½ρU² and the planform area.
    """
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
    """The angle of attack, in degrees, of least drag for its lift (eq. 245–250).

    There the drag due to lift equals the drag C_D0 at no lift: sin²(α/2) = C_D0/(4 k′ F(x)).

    Args:
        aspect_ratio: k, span over chord.
        thickness_ratio: t/c, thickness over chord.
        other_drag: the coefficient of profile drag, with that of any other bodies, on ½ρU² and
            the wing's area.
        skeleton: the camber line, as a `Skeleton` of angles in degrees.
        flat_face: whether the section's lower side is flat.

    Returns:
        α in degrees, from the direction of no lift.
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
    """The angle of attack, in degrees, that carries the landing weight at another speed (eq. 243).

    Args:
        landing_attack: α₀, from the direction of no lift, in degrees.
        landing_speed: U₀, in m/s.
        speed: U, in m/s.
        density_ratio: σ, the air's density aloft over that at landing.

    Returns:
        α in degrees, from sin α = sin α₀ (U₀/U)²/σ.
    """
    landing, speed, ratio = sizes(
        landing_speed=landing_speed, speed=speed, density_ratio=density_ratio
    )
    sine = np.sin(np.radians(_attack(landing_attack))) * (landing / speed) ** 2 / ratio
    return _attack(np.degrees(np.arcsin(values("the sine of the cruising angle", sine, -1, 1))))


def arc_centre_of_pressure(lift_function: ArrayLike = 5 / 6) -> Floats:
    """The centre of pressure of a circular arc, in chords from the nose (eq. 252).

    Unlike that of a real cambered wing, it does not move with the angle of attack.

    Args:
        lift_function: F(z), no unit. The default is that of a circular arc with γ = β₁/2.

    Returns:
        (1.5 − 3.5 (1 − F(z)))/(4 F(z)), in chords.
    """
    share = values("lift_function", lift_function, 4 / 7, 1)  # 4/7 puts it at the nose
    return (1.5 - 3.5 * (1 - share)) / (4 * share)


def _attack(attack: ArrayLike) -> Floats:
    angle = values("attack", attack, -90, 90)
    warn_outside(_WING, "an angle of attack", angle, 0, 20)
    return angle


def _angles(skeleton: Skeleton) -> tuple[list[Floats], Floats]:
    """The five angles, and a mask of the sections that are symmetric.

    A symmetric section takes Hanocq's nominal angles, β₁ = β₂ = 6° and γ = 3°.
    """
    given = [values(name, angle, 0, 90) for name, angle in skeleton._asdict().items()]
    symmetric = given[0] + given[1] == 0
    warn_outside(_WING, "a nose angle and camber angle together", given[0] + given[2], 0, 21)
    nominal = (6.0, 6.0, 3.0, 0.0, 0.0)
    return [np.where(symmetric, a, b) for a, b in zip(nominal, given, strict=True)], symmetric


def _ratios(skeleton: Skeleton, attack: ArrayLike) -> tuple[Floats, Floats, list[Floats]]:
    """A and Bκ of `lift_function`, and the angles. A symmetric section has N halved and κ = 1."""
    angles, symmetric = _angles(skeleton)
    nose, arc_end, camber, tail, reflex = angles
    turn = (2 * (arc_end - camber) + tail - reflex) / np.where(symmetric, 2, 1)
    thinning = np.minimum(1, 1 - 0.016 * (np.abs(_attack(attack)) * turn / (nose + camber) - 8))
    b_kappa = turn / (tail + nose + arc_end) * np.where(symmetric, 1, thinning)
    return (tail + arc_end - camber) / (nose + camber), b_kappa, angles


def _thickening(skeleton: Skeleton, thickness_ratio: ArrayLike, flat_face: bool) -> Floats:
    """The factor 1 + n (t/c)/m₁ of `apparent_section_drag`."""
    nose, _, camber, _, _ = np.radians(np.broadcast_arrays(*_angles(skeleton)[0]))
    apparent = np.sin((nose + camber) / 2) ** 2 / np.sin(nose)
    return 1 + (1 + flat_face) / 3 * values("thickness_ratio", thickness_ratio, 0, 1) / apparent
