"""A sweep's Dataset as a NetCDF or a CSV file. Both read back whole."""

import csv
import io
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from panelsolver.errors import InputError
from panelsolver.io.files import PathLike, load, write_text, writing
from panelsolver.io.results import FORMAT, csv_text
from panelsolver.io.text import decode

if TYPE_CHECKING:
    from xarray import Dataset

_MARK = "# panelsolver sweep "


def write_sweep(dataset: "Dataset", path: PathLike) -> None:
    """Save a sweep, so that `read_sweep` gives it back whole. Nothing is returned.

    Args:
        dataset: what `sweep` returned. Its values are written in the units that it holds them in.
        path: the file, ending in .nc for NetCDF or in .csv. A CSV file has a line that describes
            the sweep, a line of headings, and a line for each case.
    """
    suffix = Path(path).suffix.lower()
    if suffix == ".csv":
        write_text(path, _as_csv(dataset))
    elif suffix == ".nc":
        with writing(path) as scratch:
            dataset.to_netcdf(scratch, engine="scipy")
    else:
        raise InputError(f"{path}: a sweep is saved as .nc or .csv")


def read_sweep(path: PathLike) -> "Dataset":
    """Open what `write_sweep` or the `sweep` command saved.

    Args:
        path: a NetCDF or CSV file; its content tells which.

    Returns:
        The xarray `Dataset`, with a dimension for each quantity that was varied.
    """
    import xarray

    try:
        data = load(Path(path))
        if data.startswith(b"CDF"):
            dataset = xarray.load_dataset(io.BytesIO(data), engine="scipy")
        else:
            dataset = _from_csv(decode(data))
        version = int(dataset.attrs["format"])
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except (ValueError, KeyError, TypeError, IndexError, StopIteration, csv.Error) as error:
        raise InputError(f"{path}: it is cut short, changed, or no sweep ({error!s:.80})") from None
    if version > FORMAT:
        raise InputError(f"{path}: it has format {version}; a newer panelsolver is needed")
    return dataset


def _as_csv(dataset: "Dataset") -> str:
    variables = {
        name: {"text": array.dtype.kind in "OUS", "attrs": array.attrs}
        for name, array in dataset.variables.items()
    }
    header = {"attrs": dataset.attrs, "sizes": dict(dataset.sizes), "variables": variables}
    names = [*dataset.sizes, *(name for name in dataset.variables if name not in dataset.sizes)]
    columns = [
        dataset.variables[name].set_dims(dict(dataset.sizes)).values.ravel().tolist()
        for name in names
    ]
    # NaN, the one value that differs from itself, is written as an empty cell.
    lines = (
        [None if value != value else value for value in line] for line in zip(*columns, strict=True)
    )
    return csv_text([[_MARK + json.dumps(header, default=np.generic.item)], names, *lines])


def _from_csv(text: str) -> "Dataset":
    import xarray

    reader = csv.reader(io.StringIO(text))
    header, names = json.loads(next(reader)[0].removeprefix(_MARK)), next(reader)
    sizes, lines = header["sizes"], [line for line in reader if line]
    dataset = xarray.Dataset(attrs=header["attrs"])
    for name, cells in zip(names, zip(*lines, strict=True), strict=True):
        about = header["variables"][name]
        values: Any = [c.removeprefix("'") if about["text"] else float(c or "nan") for c in cells]
        values = np.array(values, object if about["text"] else float).reshape(list(sizes.values()))
        # A coordinate is repeated on every line, and is taken along its own dimension only.
        own = tuple(slice(None) if name == other or name not in sizes else 0 for other in sizes)
        dataset[name] = ([name] if name in sizes else list(sizes), values[own], about["attrs"])
    return dataset
