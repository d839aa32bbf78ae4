"""Cut a mesh along a plane, or along the zero of any value given at its vertices."""

import numpy as np

from panelsolver._arrays import Bools, Floats
from panelsolver.geometry.mesh import Mesh

# Vertices within this share of the mesh's size count as lying in a plane. It is a little above
# the rounding of the single-precision numbers that most mesh files hold.
IN_PLANE = 1e-6


def clip(mesh: Mesh, axis: int = 2, level: float = 0.0, keep_above: bool = False) -> Mesh | None:
    """The part below a coordinate plane, by default the part under water; None if there is none.

    Faces that lie in the plane are dropped, and the cut is left open.
    """
    mesh = snapped(mesh, axis, level)
    heights = (mesh.vertices[:, axis] - level) * (-1 if keep_above else 1)
    divided, below = split(mesh, heights)
    if not below.any():
        return None
    return divided if below.all() else snapped(divided.select(below), axis, level)


def snapped(mesh: Mesh, axis: int, level: float, tolerance: float | None = None) -> Mesh:
    """With the vertices that are within `tolerance` of a coordinate plane put exactly in it."""
    offsets = np.abs(mesh.vertices[:, axis] - level)
    near = (offsets > 0) & (offsets <= (IN_PLANE * mesh.size if tolerance is None else tolerance))
    if not near.any():
        return mesh
    vertices = mesh.vertices.copy()
    vertices[near, axis] = level
    return Mesh(vertices, mesh.faces)


def split(mesh: Mesh, values: Floats) -> tuple[Mesh, Bools]:
    """Divide the faces on which `values` changes sign. Also says which faces are negative."""
    signs = np.sign(values).astype(np.int8)[mesh.faces]
    negative = signs.min(axis=1) < 0
    crossed = negative & (signs.max(axis=1) > 0)
    if not crossed.any():
        return mesh, negative

    cuts: dict[tuple[int, int], int] = {}
    pieces: list[list[int]] = []
    piece_is_negative: list[bool] = []
    for face, face_signs in zip(mesh.faces[crossed].tolist(), signs[crossed].tolist(), strict=True):
        corners = list(dict(zip(face, face_signs, strict=True)).items())
        for ring in _simply_crossed(corners):
            outline = _with_crossings(ring, cuts, len(values))
            for side in {sign for _, sign in ring} - {0}:
                polygon = [vertex for vertex, sign in outline if sign != -side]
                new = _as_faces(polygon, len(values))
                pieces += new
                piece_is_negative += [side < 0] * len(new)

    start, end = np.array(list(cuts), dtype=np.int64).reshape(-1, 2).T
    share = (values[start] / (values[start] - values[end]))[:, None]
    points = mesh.vertices[start] + share * (mesh.vertices[end] - mesh.vertices[start])
    divided = Mesh(np.vstack([mesh.vertices, points]), np.vstack([mesh.faces[~crossed], pieces]))
    return divided, np.concatenate([negative[~crossed], piece_is_negative])


Ring = list[tuple[int, int]]  # the corners of a face, each with its sign


def _simply_crossed(ring: Ring) -> list[Ring]:
    """The face, or its two triangles if the zero line passes through it more than once."""
    signs = [sign for _, sign in ring]
    changes = sum(a * b < 0 for a, b in zip(signs, signs[1:] + signs[:1], strict=True))
    return [ring] if changes + signs.count(0) <= 2 else [ring[:3], [*ring[2:], ring[0]]]


def _with_crossings(ring: Ring, cuts: dict[tuple[int, int], int], first_new: int) -> Ring:
    """The ring with a new vertex on each side that changes sign. `cuts` numbers them by edge."""
    outline = []
    for (a, sign_a), (b, sign_b) in zip(ring, ring[1:] + ring[:1], strict=True):
        outline.append((a, sign_a))
        if sign_a * sign_b < 0:
            edge = (a, b) if sign_a < 0 else (b, a)
            outline.append((cuts.setdefault(edge, first_new + len(cuts)), 0))
    return outline


def _as_faces(polygon: list[int], first_new: int) -> list[list[int]]:
    """A polygon of three to five corners as one or two faces."""
    if len(polygon) < 5:
        return [[*polygon, polygon[-1]][:4]]
    # A pentagon is cut parallel to its new side, which treats both halves of a hull alike.
    start = next(i for i in range(5) if min(polygon[i], polygon[(i + 1) % 5]) >= first_new)
    a, b, c, d, e = polygon[start:] + polygon[:start]
    return [[a, b, c, e], [c, d, e, e]]
