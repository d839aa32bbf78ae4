"""Where a hull of given displacement comes to rest (after Pèpe 1931)."""

import itertools
from collections.abc import Callable

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.errors import InputError
from panelsolver.methods.statics.hull import Hull, Immersion, Waterplane

_TOLERANCE = 1e-10  # on the volume and on the trimming lever, each over its own scale
_LARGEST_TURN = 5.0  # degrees in one step
_MOST_STEPS = 200


def sink(hull: Hull, volume: float, plane: Waterplane, tolerance: float = _TOLERANCE) -> Immersion:
    """Raise or lower the water until it displaces `volume`: Newton's method within a bracket."""
    low, high = -np.inf, np.inf
    for _ in range(_MOST_STEPS):
        state = hull.immerse(plane)
        missing = volume - state.volume
        if abs(missing) <= tolerance * volume:
            return state
        if not np.isfinite(low):
            low, high = plane.level - state.draft + np.array([0, 2 * hull.mesh.size])
        low, high = (max(low, plane.level), high) if missing > 0 else (low, min(high, plane.level))
        level = plane.level + missing / state.waterplane_area if state.waterplane_area else np.nan
        plane = plane._replace(level=level if low < level < high else (low + high) / 2)
    raise InputError("no waterline gives this displacement; the mass is too small for the mesh")


def levers(state: Immersion, cog: Floats) -> Floats:
    """From the centre of gravity to that of buoyancy, in level axes. The second is GZ."""
    return state.buoyancy - state.plane.turn @ cog


def metacentric_heights(state: Immersion, cog: Floats) -> Floats:
    """GM for trim and for heel."""
    return state.inertia / state.volume + levers(state, cog)[2]


def settle(hull: Hull, volume: float, cog: Floats, start: Immersion, heel: float) -> Immersion:
    """The equilibrium in sinkage and trim at a fixed heel.

    Turning about the centre of flotation keeps the volume, and the lever changes by GM a radian.
    """
    plane, largest, last_step = _turned(start, heel, start.plane.trim), _LARGEST_TURN, 0.0
    for _ in range(_MOST_STEPS):
        state = sink(hull, volume, plane, tolerance=0.02)
        missing = volume - state.volume
        lever = levers(state, cog)[0] + missing / volume * (state.flotation - state.buoyancy)[0]
        if max(abs(missing) / volume, abs(lever) / hull.mesh.size) <= _TOLERANCE:
            return state
        if not state.waterplane_area or abs(missing) > 1e-3 * volume > abs(lever) * volume:
            plane = sink(hull, volume, state.plane).plane
            if plane != state.plane:
                continue
        stiffness = max(abs(metacentric_heights(state, cog)[0]), 1e-9 * hull.mesh.size)
        step = float(np.clip(-np.degrees(lever / stiffness), -largest, largest))
        if step * last_step < 0 and abs(step) > 0.7 * abs(last_step):  # swinging to and fro
            largest = abs(last_step) / 2
            step = float(np.copysign(largest, step))
        plane, last_step = _turned(state, heel, state.plane.trim + step), step
        plane = plane._replace(level=plane.level + missing / (state.waterplane_area or np.inf))
    raise InputError(f"no equilibrium in trim was found at {heel:g}° of heel; check --cog")


def first_zero(gz: Callable[[float], float], start: float, stop: float) -> float | None:
    """The first heel from `start` towards `stop` at which `gz` changes sign."""
    from scipy.optimize import brentq

    heels = np.linspace(start, stop, int(abs(stop - start) / 2) + 2).tolist()
    sign = np.sign(gz(start))
    for before, heel in itertools.pairwise(heels):
        if np.sign(gz(heel)) != sign:
            return float(brentq(gz, before, heel, xtol=1e-8))
    return None


def _turned(state: Immersion, heel: float, trim: float) -> Waterplane:
    pivot = state.plane.turn.T @ state.flotation
    plane = Waterplane(heel, trim, 0.0)
    return plane._replace(level=float(plane.turn[2] @ pivot))
