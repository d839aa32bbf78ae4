"""Pèpe's (1931) take-off run, directional rules and Froude scaling."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from panelsolver._arrays import Floats
from panelsolver.errors import InputError, one_of
from panelsolver.estimates._ranges import sizes, values

__all__ = ["ScaleModel", "TakeOff", "scale_model", "scale_up", "take_off", "weathercock_margin"]


class TakeOff(NamedTuple):
    """A craft that never flies has no time or distance, and `top_speed` is where it sticks."""

    outcome: str  # "flies", "planes" or "stays in displacement"
    time: float | None
    distance: float | None
    top_speed: float


class ScaleModel(NamedTuple):
    scale: Floats  # full size over the model
    length: Floats
    mass: Floats


class FullSize(NamedTuple):
    speed: Floats
    force: Floats


def take_off(
    mass: float,
    speeds: ArrayLike,
    thrust: ArrayLike,
    water_drag: ArrayLike,
    air_drag: ArrayLike = 0.0,
) -> TakeOff:
    """The run from rest to the last of `speeds`, with forces in N given at those speeds.

    The excess thrust is taken as linear between them, and integrated exactly.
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
        falls = np.append(np.diff(water) < 0, True)
        outcome = "planes" if top > speeds[falls.argmax()] else "stays in displacement"
        return TakeOff(outcome, None, None, top)
    steps, change = np.diff(speeds), np.diff(excess) / excess[:-1]
    small = np.abs(change) < 1e-4
    safe = np.where(small, 1, change)
    mean_inverse = np.where(small, 1 - change / 2, np.log1p(safe) / safe)
    first_moment = np.where(small, 1 / 2 - change / 3, (1 - mean_inverse) / safe)
    scale = float(mass_array) * steps / excess[:-1]
    distance = scale @ (speeds[:-1] * mean_inverse + steps * first_moment)
    return TakeOff("flies", float(scale @ mean_inverse), float(distance), float(speeds[-1]))


def weathercock_margin(
    emerged_length: ArrayLike,
    immersed_start: ArrayLike,
    immersed_length: ArrayLike,
    motion: str = "ahead",
    fin_shift: ArrayLike = 0.0,
) -> Floats:
    """How far the air's side force acts aft of the water's; the craft heads into wind if positive.

    Each acts a third of its length from the leading end, moving "ahead" or drifting "astern".
    `immersed_start` is from the bow, and `fin_shift` is how far the fin moves the air's centre aft.
    """
    emerged, immersed = sizes(emerged_length=emerged_length, immersed_length=immersed_length)
    share = 1 / 3 if one_of("motion", motion, ("ahead", "astern")) == "ahead" else 2 / 3
    water = values("immersed_start", immersed_start) + share * immersed
    return emerged / 3 + values("fin_shift", fin_shift) - water


def scale_model(
    length: ArrayLike, mass: ArrayLike, speed: ArrayLike, model_speed: ArrayLike
) -> ScaleModel:
    """The model that has the craft's Froude number at the tank's speed, in the same water."""
    length, mass, speed, model = sizes(
        length=length, mass=mass, speed=speed, model_speed=model_speed
    )
    scale = (speed / model) ** 2
    return ScaleModel(scale, length / scale, mass / scale**3)


def scale_up(scale: ArrayLike, model_speed: ArrayLike, model_force: ArrayLike) -> FullSize:
    """A model's test at full size. Friction is not scaled apart, so it may be 20 % off."""
    (scale,) = sizes(scale=scale)
    speed = values("model_speed", model_speed, low=0) * np.sqrt(scale)
    return FullSize(speed, values("model_force", model_force) * scale**3)
