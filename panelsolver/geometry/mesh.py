"""A surface of triangles and quadrilaterals."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property, wraps
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from panelsolver._arrays import Bools, Floats, Ints, dot, norm
from panelsolver.errors import InputError
from panelsolver.geometry.edges import Edges, find_edges

SHARP_ANGLE = 35.0  # degrees between neighbouring normals, beyond which an edge is a crease
MOST_FACES = 10_000_000

Answer = TypeVar("Answer")


class Mesh:
    """An immutable surface mesh. Faces run anticlockwise seen from the water.

    Args:
        vertices: (n, 3) coordinates in metres.
        faces: rows of three or four vertex numbers. They are kept as an (m, 4) array in which a
            triangle repeats its last vertex. A warped quadrilateral stands for the four
            triangles that join its sides to the mean of its corners.
    """

    def __init__(self, vertices: ArrayLike, faces: ArrayLike | Sequence[Sequence[int]]) -> None:
        self.vertices: Floats = _checked_vertices(vertices)
        self.faces: Ints = _checked_faces(faces, len(self.vertices))
        self._answers: dict[Hashable, Any] = {}

    def __reduce__(self) -> tuple[type, tuple[Floats, Ints]]:
        """Pickle without what has been cached."""
        return Mesh, (self.vertices, self.faces)

    def __len__(self) -> int:
        return len(self.faces)

    def __repr__(self) -> str:
        return f"Mesh({len(self.vertices)} vertices, {len(self)} faces)"

    @cached_property
    def corners(self) -> Floats:
        """(faces, 4, 3) coordinates."""
        return self.vertices.take(self.faces, axis=0)

    @cached_property
    def is_triangle(self) -> Bools:
        return self.faces[:, 2] == self.faces[:, 3]

    @cached_property
    def vector_areas(self) -> Floats:
        corners = self.corners
        return np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) / 2

    @cached_property
    def areas(self) -> Floats:
        return norm(self.vector_areas)

    @cached_property
    def normals(self) -> Floats:
        """Unit normals, into the water; zero for a face with no area."""
        return self.vector_areas / np.where(self.areas > 0, self.areas, 1)[:, None]

    @cached_property
    def centroids(self) -> Floats:
        a, b, c, d = self.corners.transpose(1, 0, 2)
        twice = np.where(self.areas > 0, 2 * self.areas, 1)
        # The mean over both ways of cutting a quadrilateral, so that none is favoured.
        at_b = (dot(np.cross(b - a, c - a), self.normals) / twice)[:, None]
        at_a = (dot(np.cross(b - a, d - a), self.normals) / twice)[:, None]
        return (a + b + c + d + at_a * a + at_b * b + (1 - at_a) * c + (1 - at_b) * d) / 6

    @cached_property
    def side_lengths(self) -> Floats:
        """(faces, 4): of the side that leaves each corner; zero for a triangle's missing one."""
        return norm(np.roll(self.corners, -1, axis=1) - self.corners)

    @cached_property
    def bounds(self) -> Floats:
        """The lowest and the highest coordinates, (2, 3)."""
        columns = np.ascontiguousarray(self.vertices.T)
        return np.array([columns.min(axis=1), columns.max(axis=1)])

    @property
    def extent(self) -> Floats:
        return self.bounds[1] - self.bounds[0]

    @property
    def size(self) -> float:
        """The greatest extent along an axis: the length that tolerances are relative to."""
        return float(self.extent.max())

    @property
    def area(self) -> float:
        return float(self.areas.sum())

    @cached_property
    def volume(self) -> float:
        """The volume enclosed by the surface, with the plane z = 0 if it is open there."""
        apex = self.bounds.mean(axis=0) * [1, 1, 0]
        return float(dot(self.corners.mean(axis=1) - apex, self.vector_areas).sum() / 3)

    @cached_property
    def edges(self) -> Edges:
        return find_edges(self.faces, len(self.vertices))

    @cached_property
    def is_sharp(self) -> Bools:
        """For each of `edges`: whether it is a crease, a border, or joins more than two faces."""
        first, second = self.edges.faces.T
        cosine = dot(self.normals[first], self.normals[second])
        return (self.edges.uses != 2) | (cosine < np.cos(np.radians(SHARP_ANGLE)))

    @property
    def sharp_edges(self) -> Ints:
        """Vertex pairs of the creases and borders."""
        return self.edges.vertices[self.is_sharp]

    def stations(self, steps: int, axis: int = 0) -> Floats:
        """The borders of so many equal steps from one end to the other."""
        return np.linspace(self.bounds[0, axis], self.bounds[1, axis], steps + 1)

    def select(self, which: Bools | Ints) -> "Mesh":
        """The chosen faces, with only the vertices that they use."""
        faces = self.faces[which]
        used = np.zeros(len(self.vertices), bool)
        used[faces] = True
        return Mesh(self.vertices[used], (np.cumsum(used) - 1)[faces])

    def flipped(self, which: Bools | bool = True) -> "Mesh":
        """With the normals of the chosen faces reversed."""
        turned = np.where(
            self.is_triangle[:, None], self.faces[:, [0, 2, 1, 1]], self.faces[:, [0, 3, 2, 1]]
        )
        return Mesh(self.vertices, np.where(np.reshape(which, (-1, 1)), turned, self.faces))

    def transformed(self, matrix: ArrayLike) -> "Mesh":
        """Mapped by a 3 × 3 matrix. Normals still point outward after a reflection."""
        matrix = np.asarray(matrix, dtype=float)
        moved = Mesh(np.einsum("ij,nj->ni", matrix, self.vertices), self.faces)
        return moved.flipped() if np.linalg.det(matrix) < 0 else moved

    def translated(self, offset: ArrayLike) -> "Mesh":
        return Mesh(self.vertices + np.asarray(offset, dtype=float), self.faces)

    def scaled(self, factor: ArrayLike) -> "Mesh":
        """Stretched about the origin by one factor, or by one for each axis."""
        return self.transformed(np.eye(3) * np.asarray(factor, dtype=float))

    def mirrored(self, axis: int = 1) -> "Mesh":
        """Reflected in a coordinate plane, by default the centreplane."""
        return self.scaled(np.where(np.arange(3) == axis, -1.0, 1.0))

    def triangulated(self) -> "Mesh":
        """Each quadrilateral cut along a diagonal that lies inside it."""
        quads = ~self.is_triangle
        a, b, c, d = self.corners[quads].transpose(1, 0, 2)
        concave = dot(np.cross(b - a, c - a), np.cross(c - a, d - a)) <= 0
        faces = np.where(concave[:, None], np.roll(self.faces[quads], 1, axis=1), self.faces[quads])
        halves = [faces[:, [0, 1, 2, 2]], faces[:, [0, 2, 3, 3]]]
        return Mesh(self.vertices, np.concatenate([self.faces[~quads], *halves]))

    def fanned(self, quads: Bools) -> "Mesh":
        """Each of the chosen quadrilaterals as four triangles round the mean of its corners."""
        faces = self.faces[quads]
        centre = len(self.vertices) + np.arange(len(faces))
        fans = [np.column_stack([faces[:, k - 1], faces[:, k], centre, centre]) for k in range(4)]
        vertices = np.vstack([self.vertices, self.corners[quads].mean(axis=1)])
        return Mesh(vertices, np.vstack([self.faces[~quads], *fans]))

    def with_faces(self, faces: Ints) -> "Mesh":
        """With more triangles or quadrilaterals on the same vertices."""
        return Mesh(self.vertices, np.vstack([self.faces, faces.take([0, 1, 2, -1], axis=1)]))


def once_per_mesh(function: Callable[..., Answer]) -> Callable[..., Answer]:
    """Remember what a function of a mesh and of hashable arguments gave. Do not change the
    answer."""

    @wraps(function)
    def remembering(mesh: Mesh, *arguments: Hashable) -> Answer:
        key = (function.__qualname__, *arguments)
        if key not in mesh._answers:
            mesh._answers[key] = function(mesh, *arguments)
        return mesh._answers[key]

    return remembering


def join(meshes: Iterable[Mesh]) -> Mesh:
    """Several meshes as one, in order, with no vertices shared."""
    parts = list(meshes)
    starts = np.cumsum([0, *(len(part.vertices) for part in parts)])
    faces = [part.faces + start for part, start in zip(parts, starts, strict=False)]
    return Mesh(np.concatenate([part.vertices for part in parts]), np.concatenate(faces))


def grid(x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Mesh:
    """Quadrilaterals on coordinates that broadcast to (i, j), with normals along i × j."""
    points = np.stack(np.broadcast_arrays(x, y, z), axis=-1)
    number = np.arange(points[..., 0].size).reshape(points.shape[:2])
    faces = np.stack([number[:-1, :-1], number[1:, :-1], number[1:, 1:], number[:-1, 1:]], axis=-1)
    return Mesh(points.reshape(-1, 3), faces.reshape(-1, 4))


def _checked_vertices(vertices: ArrayLike) -> Floats:
    try:
        array = np.array(vertices, dtype=np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise InputError("vertices must be rows of three numbers") from error
    if array.ndim != 2 or array.shape[1] != 3:
        raise InputError(f"vertices must be rows of x, y, z, not an array of shape {array.shape}")
    if not (sound := np.abs(array) < 1e15).all():
        bad = np.flatnonzero(~sound.all(axis=1))
        raise InputError(
            f"vertex {bad[0]} has a coordinate that is NaN or out of range ({len(bad)} in all); "
            "mend the coordinates or export the mesh again"
        )
    array.flags.writeable = False
    return array


def _checked_faces(faces: ArrayLike | Sequence[Sequence[int]], vertex_count: int) -> Ints:
    if isinstance(faces, Sequence) and all(np.shape(face) in ((3,), (4,)) for face in faces):
        faces = [[*face, face[-1]][:4] for face in faces]  # type: ignore[misc, index]
    try:
        array = np.asarray(faces)
    except ValueError as error:
        raise InputError("faces must be rows of three or four vertex numbers") from error
    if array.size == 0:
        raise InputError("the mesh has no faces")
    if array.ndim != 2 or array.shape[1] not in (3, 4) or array.dtype.kind not in "iu":
        raise InputError("faces must be rows of three or four vertex numbers")
    if array.min() < 0 or array.max() >= vertex_count:
        wrong = array.min() if array.min() < 0 else array.max()
        raise InputError(f"a face uses vertex {wrong}, but there are {vertex_count} vertices")
    padded = array.take([0, 1, 2, -1], axis=1).astype(np.int64, copy=False)
    # A triangle written with another corner repeated is turned so that the repeat comes last.
    for corner in (0, 1, 3):
        odd = (padded[:, corner] == padded[:, (corner + 1) % 4]) & (padded[:, 2] != padded[:, 3])
        if odd.any():
            padded[odd] = np.roll(padded[odd], 2 - corner, axis=1)
    padded.flags.writeable = False
    return padded
