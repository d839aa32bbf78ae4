"""Where a hull of given displacement comes to rest (after Pèpe 1931)."""

import itertools
from collections.abc import Callable

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.errors import InputError
from panelsolver.methods.statics.hull import Hull, Immersion, Waterplane

_TOLERANCE = 1e-10  # on the volume and on the trimming lever, each over its own scale
_LARGEST_TURN = 5.0  # degrees in one step; GM holds for small angles, and more could overshoot
_MOST_STEPS = 200  # ample: bisection alone reaches the tolerance in about 35
# While the trim is still sought the volume need only be this near, since each step corrects both.
_ROUGH_VOLUME = 0.02
_SEARCH_STEP = 2  # degrees of heel; two zeros of GZ that are closer than this may be missed


def sink(hull: Hull, volume: float, plane: Waterplane, tolerance: float = _TOLERANCE) -> Immersion:
    """Raise or lower the water until the hull displaces `volume`.

    Newton's method with d∇/dT = A_W, the waterplane area. A step that would leave the bracket is
    replaced by bisection.
    """
    low, high = -np.inf, np.inf
    for _ in range(_MOST_STEPS):
        state = hull.immerse(plane)
        missing = volume - state.volume
        if abs(missing) <= tolerance * volume:
            return state
        if not np.isfinite(low):  # from the keel to beyond the box's diagonal, at most √3 sizes
            low, high = plane.level - state.draft + np.array([0, 2 * hull.mesh.size])
        low, high = (max(low, plane.level), high) if missing > 0 else (low, min(high, plane.level))
        level = plane.level + missing / state.waterplane_area if state.waterplane_area else np.nan
        plane = plane._replace(level=level if low < level < high else (low + high) / 2)
    raise InputError("no waterline gives this displacement; the mass is too small for the mesh")


def levers(state: Immersion, cog: Floats) -> Floats:
    """From the centre of gravity to that of buoyancy, in level axes. The second is GZ."""
    return state.buoyancy - state.plane.turn @ cog


def metacentric_heights(state: Immersion, cog: Floats) -> Floats:
    """GM = I/∇ − BG, for trim and for heel."""
    return state.inertia / state.volume + levers(state, cog)[2]


def settle(hull: Hull, volume: float, cog: Floats, start: Immersion, heel: float) -> Immersion:
    """The equilibrium in sinkage and trim at a fixed heel.

    Turning about the centre of flotation keeps the volume, and changes the trimming lever by GM_L
    for each radian. So each step is Δθ = −lever/GM_L.
    """
    plane, largest, last_step = _turned(start, heel, start.plane.trim), _LARGEST_TURN, 0.0
    for _ in range(_MOST_STEPS):
        state = sink(hull, volume, plane, tolerance=_ROUGH_VOLUME)
        missing = volume - state.volume
        # The lever as it will be once the missing layer is added, at the centre of flotation.
        lever = levers(state, cog)[0] + missing / volume * (state.flotation - state.buoyancy)[0]
        if max(abs(missing) / volume, abs(lever) / hull.mesh.size) <= _TOLERANCE:
            return state
        # With no waterplane, or with the lever already within 1 mm, set the volume right first.
        if not state.waterplane_area or abs(missing) > 1e-3 * volume > abs(lever) * volume:
            plane = sink(hull, volume, state.plane).plane
            if plane != state.plane:
                continue
        # The absolute value makes an unstable hull trim on, towards a stable position.
        stiffness = max(abs(metacentric_heights(state, cog)[0]), 1e-9 * hull.mesh.size)
        step = float(np.clip(-np.degrees(lever / stiffness), -largest, largest))
        if step * last_step < 0 and abs(step) > 0.7 * abs(last_step):  # swinging, and hardly damped
            largest = abs(last_step) / 2
            step = float(np.copysign(largest, step))
        plane, last_step = _turned(state, heel, state.plane.trim + step), step
        plane = plane._replace(level=plane.level + missing / (state.waterplane_area or np.inf))
    raise InputError(f"no equilibrium in trim was found at {heel:g}° of heel; check --cog")


def first_zero(gz: Callable[[float], float], start: float, stop: float) -> float | None:
    """The first heel from `start` towards `stop` at which `gz` changes sign."""
    from scipy.optimize import brentq

    heels = np.linspace(start, stop, int(abs(stop - start) / _SEARCH_STEP) + 2).tolist()
    sign = np.sign(gz(start))
    for before, heel in itertools.pairwise(heels):
        if np.sign(gz(heel)) != sign:
            return float(brentq(gz, before, heel, xtol=1e-8))
    return None


def _turned(state: Immersion, heel: float, trim: float) -> Waterplane:
    """The waterplane at another heel and trim, through the same centre of flotation."""
    pivot = state.plane.turn.T @ state.flotation
    plane = Waterplane(heel, trim, 0.0)
    return plane._replace(level=float(plane.turn[2] @ pivot))
