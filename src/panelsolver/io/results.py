"""Result files. Each carries the number of its format."""

import json
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.geometry.mesh import Mesh
from panelsolver.geometry.vtk import to_polydata
from panelsolver.io.files import PathLike, writing

FORMAT = 1


def plain(value: Any) -> Any:
    """Lists for arrays and None for NaN, as strict JSON needs."""
    if isinstance(value, np.ndarray | tuple | list):
        return [plain(item) for item in value]
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, float):
        return None if math.isnan(value) else float(value) + 0.0
    return value


def results_json(rows: Sequence[Mapping[str, Any]], warnings: Iterable[str]) -> str:
    document = {"format": FORMAT, "results": rows, "warnings": list(warnings)}
    return json.dumps(document, indent=2, allow_nan=False)


def write_surface_fields(
    path: PathLike,
    mesh: Mesh,
    fields: Mapping[str, Floats | None],
    row: Mapping[str, Any],
    source: PathLike | None,
) -> None:
    """A VTU file with a value on each face, and the numbers of the result's row as field data."""
    from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter

    cells = to_polydata(mesh).cast_to_unstructured_grid()
    for name, values in fields.items():
        if values is not None:
            cells.cell_data[name] = values
    # Numbers only, since meshio cannot read text from a VTU file.
    for name, value in {"panelsolver_format": FORMAT, **row}.items():
        if isinstance(value, int | float):
            cells.field_data[name] = [value]
    writer = vtkXMLUnstructuredGridWriter()
    writer.SetInputData(cells)
    writer.SetDataModeToBinary()
    writer.WriteToOutputStringOn()
    writer.Write()
    with writing(path, [source]) as scratch:
        scratch.write_text(writer.GetOutputString())
