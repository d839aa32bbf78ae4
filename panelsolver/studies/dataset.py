"""The rows of a sweep as a labelled array."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from panelsolver.results.quantities import unit_of

if TYPE_CHECKING:
    from xarray import Dataset

_TEXT = ("warnings", "error")
_ALWAYS = ("cn_beta", "mz_beta", *_TEXT)  # present even if every case failed


def as_dataset(rows: list[dict[str, Any]], axes: dict[str, list[Any]]) -> "Dataset":
    """`rows` run through every combination of `axes`, the last one fastest."""
    import xarray

    shape = [len(values) for values in axes.values()]
    coords = {
        name: (name, _column(values, name), _attributes(name)) for name, values in axes.items()
    }
    dataset = xarray.Dataset(coords=coords)
    for name in dict.fromkeys([*(name for row in rows for name in row), *_ALWAYS]):
        variable = (
            list(axes),
            _column([row.get(name) for row in rows], name).reshape(shape),
            _attributes(name),
        )
        if name not in axes:
            dataset[name] = variable
        elif name == "panels":  # the number that was asked for is only a wish
            dataset["panels_used"] = variable
    return dataset


def label(value: Any) -> str:
    return str(getattr(value, "name", value))


def _attributes(name: str) -> dict[str, str]:
    unit = unit_of(name)
    return {"units": unit} if unit else {}


def _column(values: list[Any], name: str) -> np.ndarray:
    """Numbers, with NaN for none; or else text."""
    values = [math.inf if isinstance(value, str) and value == "inf" else value for value in values]
    is_number = all(value is None or isinstance(value, int | float | np.number) for value in values)
    if is_number and name not in _TEXT:
        return np.array(values, float)
    return np.array(["" if value is None else label(value) for value in values], object)
