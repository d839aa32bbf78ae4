"""Pèpe's (1931) take-off run, directional rules and Froude scaling."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from panelsolver._arrays import Floats
from panelsolver.errors import InputError, one_of
from panelsolver.estimates._ranges import sizes, values

__all__ = ["ScaleModel", "TakeOff", "scale_model", "scale_up", "take_off", "weathercock_margin"]


class TakeOff(NamedTuple):
    """The outcome of a take-off run.

    Args:
        outcome: "flies", "planes" (past the hump, but short of lift-off), or
            "stays in displacement".
        time: to lift-off, in s; None if the craft never flies.
        distance: to lift-off, in m; None if the craft never flies.
        top_speed: the speed of lift-off, or that at which the drag equals the thrust, in m/s.
    """

    outcome: str
    time: float | None
    distance: float | None
    top_speed: float


class ScaleModel(NamedTuple):
    """A model at the Froude number of the craft.

    Args:
        scale: λ, a length at full size over that of the model.
        length: of the model, in m.
        mass: of the model, in kg.
    """

    scale: Floats
    length: Floats
    mass: Floats


class FullSize(NamedTuple):
    """A model's speed in m/s and force in N, brought to full size."""

    speed: Floats
    force: Floats


def take_off(
    mass: float,
    speeds: ArrayLike,
    thrust: ArrayLike,
    water_drag: ArrayLike,
    air_drag: ArrayLike = 0.0,
) -> TakeOff:
    """The time in s and the distance in m of the run from rest to the last of `speeds`.

        t = M ∫ dv/F,   x = M ∫ v dv/F,   F = thrust − water drag − air drag

    F is taken as linear between the speeds, and the integrals are then exact.

    Args:
        mass: M, in kg.
        speeds: in m/s, rising from 0 to the speed of lift-off.
        thrust: in N; one value, or one for each speed.
        water_drag: in N, likewise.
        air_drag: in N, likewise.

    Returns:
        A `TakeOff`.
    """
    (mass_array,), speeds = sizes(mass=mass), values("speeds", speeds, low=0)
    if speeds.ndim != 1 or len(speeds) < 2 or speeds[0] != 0 or (np.diff(speeds) <= 0).any():
        raise InputError("speeds must rise from 0 to the speed of lift-off")
    forces = (
        values("thrust", thrust),
        values("water_drag", water_drag),
        values("air_drag", air_drag),
    )
    if mass_array.ndim or any(force.shape not in ((), speeds.shape) for force in forces):
        raise InputError("give one mass, and each force as one number or as one for each speed")
    push, water, air = (np.broadcast_to(force, speeds.shape) for force in forces)
    excess = push - water - air
    if (excess <= 0).any():
        stuck = int(np.argmax(excess <= 0))
        around = [stuck, max(stuck - 1, 0)]
        top = float(np.interp(0, excess[around], speeds[around]))
        # The hump is the first maximum of the water drag.
        falls = np.append(np.diff(water) < 0, True)
        outcome = "planes" if top > speeds[falls.argmax()] else "stays in displacement"
        return TakeOff(outcome, None, None, top)
    return _run_to_lift_off(float(mass_array), speeds, excess)


def _run_to_lift_off(mass: float, speeds: Floats, excess: Floats) -> TakeOff:
    """Integrate over steps in each of which the excess thrust is F₀(1 + cs), s from 0 to 1.

    ∫ ds/(1 + cs) = ln(1 + c)/c, and ∫ s ds/(1 + cs) = (1 − ln(1 + c)/c)/c.
    """
    steps, change = np.diff(speeds), np.diff(excess) / excess[:-1]
    small = np.abs(change) < 1e-4  # both tend to 0/0; their series are then good to c², or 1e-8
    safe = np.where(small, 1, change)
    mean_inverse = np.where(small, 1 - change / 2, np.log1p(safe) / safe)
    first_moment = np.where(small, 1 / 2 - change / 3, (1 - mean_inverse) / safe)
    scale = mass * steps / excess[:-1]
    distance = scale @ (speeds[:-1] * mean_inverse + steps * first_moment)
    return TakeOff("flies", float(scale @ mean_inverse), float(distance), float(speeds[-1]))


def weathercock_margin(
    emerged_length: ArrayLike,
    immersed_start: ArrayLike,
    immersed_length: ArrayLike,
    motion: str = "ahead",
    fin_shift: ArrayLike = 0.0,
) -> Floats:
    """How far in m the air's side force acts aft of the water's; if positive, it heads into wind.

    The air's force acts a third of the emerged length from the bow. The water's acts a third of the
    immersed length from the end that leads.

    Args:
        emerged_length: of the profile above water, in m.
        immersed_start: from the bow to the forward end of the waterline, in m.
        immersed_length: of the profile under water, in m.
        motion: "ahead" under power, or drifting "astern".
        fin_shift: how far the fin moves the centre of the air's force aft, in m.

    Returns:
        The margin, in m.
    """
    emerged, immersed = sizes(emerged_length=emerged_length, immersed_length=immersed_length)
    share = 1 / 3 if one_of("motion", motion, ("ahead", "astern")) == "ahead" else 2 / 3
    water = values("immersed_start", immersed_start) + share * immersed
    return emerged / 3 + values("fin_shift", fin_shift) - water


def scale_model(
    length: ArrayLike, mass: ArrayLike, speed: ArrayLike, model_speed: ArrayLike
) -> ScaleModel:
    """The model that has the craft's Froude number at the tank's speed, in the same water.

    Args:
        length: L of the craft, in m.
        mass: M of the craft, in kg.
        speed: V of the craft, in m/s.
        model_speed: v, in m/s.

    Returns:
        A `ScaleModel` of scale λ = (V/v)², length L/λ in m and mass M/λ³ in kg.
    """
    length, mass, speed, model = sizes(
        length=length, mass=mass, speed=speed, model_speed=model_speed
    )
    scale = (speed / model) ** 2
    return ScaleModel(scale, length / scale, mass / scale**3)


def scale_up(scale: ArrayLike, model_speed: ArrayLike, model_force: ArrayLike) -> FullSize:
    """A model's speed and force at full size. Friction is not scaled apart, so it may be 20 % off.

    Args:
        scale: λ, a length at full size over that of the model.
        model_speed: v, in m/s.
        model_force: F, in N.

    Returns:
        The `speed` v √λ in m/s and the `force` F λ³ in N, in the same water.
    """
    (scale,) = sizes(scale=scale)
    speed = values("model_speed", model_speed, low=0) * np.sqrt(scale)
    return FullSize(speed, values("model_force", model_force) * scale**3)
