"""The general mesh formats, through meshio."""

import contextlib
import io
import re
import tempfile
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from panelsolver._arrays import Ints
from panelsolver.errors import InputError
from panelsolver.geometry.mesh import MOST_FACES
from panelsolver.geometry.weld import distinct_rows
from panelsolver.io.files import checked_count
from panelsolver.io.surface import Surface, from_corners, polygons
from panelsolver.io.text import decode, maybe_text, numbers

# Where headers state how many nodes or elements follow; meshio allocates them unchecked.
_CLAIMS = re.compile(
    rb"(?:\nelement \w+|\$Nodes|\$Elements|^OFF|\nPOINTS|\nCELLS|\nPOLYGONS|NumberOf\w+=\""
    rb"|NPOIN=|NELEM=|\nVertices|\nTriangles|\nQuadrilaterals)\s*(\d+)(?: (\d+))?"
)
# The faces of each solid cell by its corners: the triangles, then the quadrilaterals.
_SOLID_FACES = {
    "tetra": [[[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]]],
    "pyramid": [[[0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]], [[0, 3, 2, 1]]],
    "wedge": [[[0, 2, 1], [3, 4, 5]], [[0, 1, 4, 3], [1, 2, 5, 4], [2, 0, 3, 5]]],
    "hexahedron": [
        [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]]
    ],
}
# meshio's readers of these formats loop for ever on a file that is cut short, so they are given a
# `_FileThatEnds`, opened in this mode.
_OPEN_AS = {
    "ansys": "rb",
    "mdpa": "rb",
    "ply": "rb",
    "abaqus": "r",
    "nastran": "r",
    "off": "r",
    "permas": "r",
    "su2": "r",
    "tecplot": "r",
}


def formats_for(suffix: str) -> list[str]:
    """The names of meshio's formats that use this ending."""
    import meshio

    return list(meshio.extension_to_filetypes.get(suffix, []))[::-1]


def read_general(data: bytes, suffix: str) -> Surface:
    for found in _CLAIMS.finditer(data):
        claimed = max(float(count) for count in found.groups() if count)
        # A quadrilateral is listed as five numbers, and compression is allowed a hundredfold.
        if claimed > min(5 * MOST_FACES, 100 * len(data)):
            checked_count(claimed, "nodes or elements")
            raise InputError(f"it is cut short: it claims {claimed:,.0f} nodes or elements")
    if b"binary" not in data[:1000].lower() and (text := maybe_text(data)) is not None:
        data = text.encode()
    if suffix == ".wkt":
        return _read_tin(decode(data))
    reasons = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"mesh{suffix}")
        path.write_bytes(data)
        for name in formats_for(suffix):
            try:
                return _surface(_read(path, name))
            except InputError as error:
                reasons.append(str(error))
            except ImportError as error:
                raise InputError(f"the {name} format needs the package {error.name}") from None
            except Exception as error:  # meshio raises whatever its parsing happens to meet
                detail = str(error).partition("\n")[0][:80] or type(error).__name__
                reasons.append(f"it is cut short, damaged or not in the {name} format ({detail})")
    raise InputError(reasons[0])


def _read_tin(text: str) -> Surface:
    """Triangles in well-known text (WKT). meshio's own pattern hangs on a damaged file."""
    head, _, rest = text.partition("(")
    rings = [numbers(ring) for ring in re.findall(r"\(([^()]*)\)", rest)]
    # Each ring is three points and the first again: twelve numbers.
    whole = text.count("(") == text.count(")") and {len(ring) for ring in rings} == {12}
    if head.upper().split()[:1] != ["TIN"] or not whole:
        raise InputError("it is cut short, or is not a TIN of triangles with x, y and z")
    return Surface(from_corners(np.reshape(rings, (-1, 4, 3))[:, :3]))


class _FileThatEnds(io.FileIO):
    """A file that raises EOFError when it is read again and again past its end."""

    _empty_reads = 0

    def readinto(self, buffer: Any) -> int | None:
        count = super().readinto(buffer)
        self._empty_reads = 0 if count else self._empty_reads + 1
        if self._empty_reads > 100:  # far more than a reader that notices the end makes
            raise EOFError("it ends too soon")
        return count


def _read(path: Path, name: str) -> Any:
    import meshio

    # Each format's own reader: `meshio.read` prints, and exits the program, on a bad file.
    reader = getattr(meshio, name.removesuffix("-xml")).read
    with contextlib.redirect_stderr(io.StringIO()), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if name not in _OPEN_AS:
            return reader(str(path))
        with io.BufferedReader(_FileThatEnds(path)) as file:
            return reader(file if _OPEN_AS[name] == "rb" else io.TextIOWrapper(file, "utf-8"))


def _surface(found: Any) -> Surface:
    blocks, solids = [], []
    for cells in found.cells:
        kind = cells.type.rstrip("0123456789")  # higher-order cells list their corners first
        if kind in ("triangle", "quad", "polygon"):
            blocks.append(cells.data[:, : {"triangle": 3, "quad": 4}.get(kind)].astype(np.int64))
        for faces in _SOLID_FACES.get(kind, []):
            solids.append(cells.data[:, faces].reshape(-1, len(faces[0])).astype(np.int64))
    blocks = [block for block in blocks if len(block)] or _boundary_faces(solids)
    if not blocks:
        raise InputError("it has no triangles or quadrilaterals; mesh its surface first")
    return Surface(polygons(found.points, blocks))


def _boundary_faces(faces: list[Ints]) -> list[Ints]:
    """The faces of solid cells that only one cell has."""
    skin = []
    for corners in sorted({block.shape[1] for block in faces}):
        alike = np.vstack([block for block in faces if block.shape[1] == corners])
        first, group = distinct_rows(np.sort(alike, axis=1))
        skin.append(alike[first[np.bincount(group) == 1]])
    return skin
