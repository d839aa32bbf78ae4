"""The checks that keep a formula inside its range."""

import numpy as np
from numpy.typing import ArrayLike

from panelsolver._arrays import Floats
from panelsolver.errors import CodedWarning, InputError, warn


def values(name: str, given: ArrayLike, low: float = -np.inf, high: float = np.inf) -> Floats:
    """An array of finite numbers from `low` to `high`; the formula means nothing outside."""
    try:
        array = np.asarray(given, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a number or an array of numbers, not {given!r}") from None
    if (wrong := ~np.isfinite(array)).any():
        raise InputError(f"{name} must be a finite number, not {array[wrong][0]}")
    if (wrong := (array < low) | (array > high)).any():
        raise InputError(f"{name} must be {_span(low, high)}, not {array[wrong][0]:g}")
    return array


def sizes(**given: ArrayLike) -> list[Floats]:
    """Arrays of numbers greater than zero."""
    arrays = [values(name, value) for name, value in given.items()]
    for name, array in zip(given, arrays, strict=True):
        if (array <= 0).any():
            raise InputError(f"{name} must be greater than zero, not {array.min():g}")
    return arrays


def warn_outside(
    formula: str, name: str, array: ArrayLike, low: float, high: float = np.inf
) -> None:
    """Warn of a value outside the range that the formula was made for."""
    array = np.asarray(array)
    # The limits are quoted to three or four digits, so a value that rounds to one passes.
    slack = 1e-3 * np.abs(array)
    if (outside := (array < low - slack) | (array > high + slack)).any():
        message = f"{formula} is made for {name} {_span(low, high)}, not {array[outside][0]:.3g}"
        warn([CodedWarning("formula-range", message)])


def _span(low: float, high: float) -> str:
    if np.isinf(low) or np.isinf(high):
        return f"at most {high:.4g}" if np.isinf(low) else f"at least {low:.4g}"
    return f"from {low:.4g} to {high:.4g}"
