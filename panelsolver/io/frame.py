"""From a file's frame and units to the package's."""

from collections.abc import Sequence

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.errors import InputError, positive

UNITS = {"m": 1.0, "mm": 0.001, "ft": 0.3048, "in": 0.0254}  # in metres, by definition


def axes(bow: str, up: str) -> Floats:
    """The rotation whose rows are aft, starboard and up, written in the file's axes."""
    aft, upward = -_direction("--bow", bow), _direction("--up", up)
    if aft @ upward:
        raise InputError(f"--bow {bow} and --up {up} lie along one axis; they must be square")
    return np.array([aft, np.cross(upward, aft), upward]) + 0.0  # turns −0.0 into 0.0


def metres_per(units: str) -> float:
    if str(units).lower() not in UNITS:
        raise InputError(f"--units must be one of {', '.join(UNITS)}, not {units!r}")
    return UNITS[units.lower()]


def stretch(scale: float | Sequence[float]) -> Floats:
    """The factor along each of the file's axes."""
    factors = [positive("--scale", factor) for factor in np.ravel(scale).tolist()]
    if len(factors) not in (1, 3):
        raise InputError(f"--scale takes one factor, or three for x, y and z, not {len(factors)}")
    return np.ones(3) * factors


def _direction(option: str, name: str) -> Floats:
    plain = str(name).strip().lower().replace("−", "-")
    if plain[:-1] not in ("", "+", "-") or plain[-1:] not in ("x", "y", "z"):
        raise InputError(f"{option} must be an axis with a sign, such as +x or -y, not {name!r}")
    return np.eye(3)["xyz".index(plain[-1])] * (-1 if plain[0] == "-" else 1)
