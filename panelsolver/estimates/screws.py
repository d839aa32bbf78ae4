"""Closed forms of Geoffroy's (1878) impact law: a pressure K times the normal speed squared.

It has no induced flow, so it does not predict a real propeller. `impact_constant` is K in kg/m³.
"""

import numpy as np
from numpy.typing import ArrayLike

from panelsolver._arrays import Floats
from panelsolver.estimates._ranges import sizes, values

__all__ = ["paraboloid_impact_drag", "screw_efficiency", "screw_thrust", "screw_torque"]


def screw_thrust(
    speed: ArrayLike,
    spin: ArrayLike,
    pitch: ArrayLike,
    radius: ArrayLike,
    hub_radius: ArrayLike,
    turn_fraction: ArrayLike,
    impact_constant: ArrayLike,
) -> Floats:
    """The thrust in N of a helicoidal screw, without friction.

        T = K π f (ωk − v)|ωk − v| [R² − r² − k² ln((k² + R²)/(k² + r²))],   k = H/2π

    Args:
        speed: v, of advance along the axis, in m/s.
        spin: ω, in rad/s.
        pitch: H, in m.
        radius: R, of the tips, in m.
        hub_radius: r, in m.
        turn_fraction: f, the share of a turn that all the blades cover together.
        impact_constant: K, in kg/m³. Geoffroy gives no value.

    Returns:
        T in N; negative if the screw advances by more than its pitch in a turn.
    """
    pitch, outer, share, constant = sizes(
        pitch=pitch, radius=radius, turn_fraction=turn_fraction, impact_constant=impact_constant
    )
    inner = outer * values("hub_radius over radius", values("hub_radius", hub_radius) / outer, 0, 1)
    lead = pitch / (2 * np.pi)
    slip = values("spin", spin) * lead - values("speed", speed)
    ring = outer**2 - inner**2 - lead**2 * np.log((lead**2 + outer**2) / (lead**2 + inner**2))
    return constant * np.pi * share * slip * np.abs(slip) * ring


def screw_torque(thrust: ArrayLike, pitch: ArrayLike) -> Floats:
    """The torque in N m that gives a screw this thrust, without friction.

    Args:
        thrust: T, in N.
        pitch: H, in m.

    Returns:
        Q = T H/2π, in N m.
    """
    return values("thrust", thrust) * sizes(pitch=pitch)[0] / (2 * np.pi)


def screw_efficiency(speed: ArrayLike, spin: ArrayLike, pitch: ArrayLike) -> Floats:
    """The efficiency of a screw without friction: one less the slip ratio.

    Args:
        speed: v, of advance along the axis, in m/s.
        spin: ω, in rad/s.
        pitch: H, in m.

    Returns:
        η = 2πv/(ωH), from 0 to 1.
    """
    spin, pitch = sizes(spin=spin, pitch=pitch)
    advance = values("speed", speed) * 2 * np.pi / (spin * pitch)
    return values("the advance over the pitch of a screw that drives", advance, 0, 1)


def paraboloid_impact_drag(
    speed: ArrayLike, nose_radius: ArrayLike, radius: ArrayLike, impact_constant: ArrayLike
) -> Floats:
    """The drag in N of a paraboloid of revolution along its axis, whatever its spin.

    Args:
        speed: v, of advance along the axis, in m/s.
        nose_radius: a, the radius of curvature at the nose, in m.
        radius: R, of the base, in m.
        impact_constant: K, in kg/m³. Geoffroy gives no value.

    Returns:
        D = K v² π a² ln(1 + R²/a²), in N.
    """
    nose, outer, constant = sizes(
        nose_radius=nose_radius, radius=radius, impact_constant=impact_constant
    )
    return constant * values("speed", speed) ** 2 * np.pi * nose**2 * np.log1p((outer / nose) ** 2)
