"""IGES and STEP, triangulated by Open CASCADE (the `cad` extra)."""

import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from panelsolver.errors import InputError
from panelsolver.geometry.mesh import Mesh, join
from panelsolver.io.files import checked_count
from panelsolver.io.surface import Surface

# These trade the number of triangles against the error in shape. The panels are laid later, so the
# triangles only have to describe the surface well.
_SAG = 4e-5  # greatest distance of a triangle from the true surface, over the body's size
_TURN = 0.35  # greatest angle between neighbouring triangles, in radians: 20°
_SEWING = 1e-4  # widest gap between patches that is closed, over the body's size
_MILLIMETRES_PER = {"millimetre": 1, "centimetre": 10, "metre": 1000, "inch": 25.4, "foot": 304.8}


def read_iges(data: bytes) -> Surface:
    # Each 80-column record has its section's letter in column 73.
    if data.rstrip(b"\x00\x1a \r\n")[-8:-7] != b"T":
        raise InputError("it is cut short, or not IGES: the closing T record is missing")
    _require_extra()
    from OCP.IGESControl import IGESControl_Reader

    reader = _transferred(IGESControl_Reader(), data)
    return _surface(reader.OneShape(), reader.IGESModel().GlobalSection().UnitValue())


def read_step(data: bytes) -> Surface:
    if b"END-ISO-10303-21" not in data:
        raise InputError("it is cut short, or not STEP: END-ISO-10303-21 is missing")
    _require_extra()
    from OCP import collections
    from OCP.STEPControl import STEPControl_Reader

    reader = _transferred(STEPControl_Reader(), data)
    names = [collections.Sequence_TCollection_AsciiString() for _ in range(3)]
    reader.FileUnits(*names)
    unit = names[0].First().ToCString().lower() if names[0].Length() else ""
    return _surface(reader.OneShape(), _MILLIMETRES_PER.get(unit, 1))


def _require_extra() -> None:
    try:
        from OCP.Message import Message, Message_PrinterOStream
    except ImportError:
        raise InputError(
            "IGES and STEP need the cad extra: run pip install '.[cad]' in the panelsolver folder"
        ) from None
    # Open CASCADE would otherwise print to standard output, among the results.
    Message.DefaultMessenger_s().RemovePrinters(Message_PrinterOStream.get_type_descriptor_s())


def _transferred(reader: Any, data: bytes) -> Any:
    from OCP.IFSelect import IFSelect_RetDone

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model")
        path.write_bytes(data)
        if reader.ReadFile(str(path)) != IFSelect_RetDone or not reader.TransferRoots():
            raise InputError("no shape could be read from it; it may be damaged")
    return reader


def _surface(shape: Any, millimetres_per_unit: float) -> Surface:
    """Open CASCADE works in millimetres; the mesh goes back to the file's own unit."""
    from OCP.Bnd import Bnd_Box
    from OCP.BRepBndLib import BRepBndLib
    from OCP.BRepBuilderAPI import BRepBuilderAPI_Sewing
    from OCP.BRepMesh import BRepMesh_IncrementalMesh

    box = Bnd_Box()
    BRepBndLib.Add_s(shape, box)
    if box.IsVoid():
        raise InputError("it holds no surfaces")
    size = box.SquareExtent() ** 0.5
    sewing = BRepBuilderAPI_Sewing(_SEWING * size)
    sewing.Add(shape)
    sewing.Perform()
    shape = sewing.SewedShape()
    BRepMesh_IncrementalMesh(shape, _SAG * size, False, _TURN, True)
    mesh = join(_patches(shape))
    checked_count(len(mesh))
    return Surface(
        mesh.scaled(1 / millimetres_per_unit), metres_per_unit=millimetres_per_unit / 1000
    )


def _patches(shape: Any) -> list[Mesh]:
    from OCP.BRep import BRep_Tool
    from OCP.TopAbs import TopAbs_FACE, TopAbs_REVERSED
    from OCP.TopExp import TopExp_Explorer
    from OCP.TopLoc import TopLoc_Location
    from OCP.TopoDS import TopoDS

    patches = []
    faces = TopExp_Explorer(shape, TopAbs_FACE)
    while faces.More():
        face, location = TopoDS.Face(faces.Current()), TopLoc_Location()
        found = BRep_Tool.Triangulation_s(face, location)
        if found is not None and found.NbTriangles():
            move = location.Transformation()
            nodes = [found.Node(i + 1).Transformed(move).Coord() for i in range(found.NbNodes())]
            triangles = np.array([found.Triangle(i + 1).Get() for i in range(found.NbTriangles())])
            patches.append(
                Mesh(nodes, triangles - 1).flipped(face.Orientation() == TopAbs_REVERSED)
            )
        faces.Next()
    if not patches:
        raise InputError("it holds no surfaces, only curves or points")
    return patches
