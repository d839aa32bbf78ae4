"""A surface of triangles and quadrilaterals."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property, wraps
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from panelsolver._arrays import Bools, Floats, Ints, dot, norm
from panelsolver.errors import InputError
from panelsolver.geometry.edges import Edges, find_edges

# Degrees between neighbouring normals, beyond which an edge is a crease: more than the 30° of a
# circle drawn with twelve facets, and less than a 45° chamfer.
SHARP_ANGLE = 35.0
MOST_FACES = 10_000_000  # bounds the memory that a damaged or hostile file can claim

Answer = TypeVar("Answer")


def _read_only(answer: Answer) -> Answer:
    """Lock an array, or the arrays of a tuple or list, that a mesh keeps and hands out."""
    if isinstance(answer, np.ndarray):
        answer.flags.writeable = False
    elif isinstance(answer, tuple | list):
        for item in answer:
            _read_only(item)
    return answer


def _derived(function: Callable[["Mesh"], Answer]) -> "cached_property[Answer]":
    """A property that is computed once, and that nobody can then change."""
    return cached_property(wraps(function)(lambda mesh: _read_only(function(mesh))))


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
        self._tagged_waterline: Bools | None = None
        self._laid_vertices: Floats | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle without what has been cached."""
        return _tagged, (self.vertices, self.faces, self._tagged_waterline, self._laid_vertices)

    def __len__(self) -> int:
        return len(self.faces)

    def __repr__(self) -> str:
        return f"Mesh({len(self.vertices)} vertices, {len(self)} faces)"

    @_derived
    def corners(self) -> Floats:
        """(faces, 4, 3) coordinates."""
        return self.vertices.take(self.faces, axis=0)

    @_derived
    def is_triangle(self) -> Bools:
        return self.faces[:, 2] == self.faces[:, 3]

    @_derived
    def vector_areas(self) -> Floats:
        corners = self.corners
        return np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) / 2

    @_derived
    def areas(self) -> Floats:
        return norm(self.vector_areas)

    @_derived
    def normals(self) -> Floats:
        """Unit normals, into the water; zero for a face with no area."""
        return self.vector_areas / np.where(self.areas > 0, self.areas, 1)[:, None]

    @_derived
    def centroids(self) -> Floats:
        a, b, c, d = self.corners.transpose(1, 0, 2)
        twice = np.where(self.areas > 0, 2 * self.areas, 1)
        # The mean over both ways of cutting a quadrilateral, so that none is favoured.
        at_b = (dot(np.cross(b - a, c - a), self.normals) / twice)[:, None]
        at_a = (dot(np.cross(b - a, d - a), self.normals) / twice)[:, None]
        return (a + b + c + d + at_a * a + at_b * b + (1 - at_a) * c + (1 - at_b) * d) / 6

    @_derived
    def side_lengths(self) -> Floats:
        """(faces, 4): of the side that leaves each corner; zero for a triangle's missing one."""
        return norm(np.roll(self.corners, -1, axis=1) - self.corners)

    @_derived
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

    @_derived
    def volume(self) -> float:
        """The volume enclosed by the surface, with the plane z = 0 if it is open there."""
        apex = self.bounds.mean(axis=0) * [1, 1, 0]
        return float(dot(self.corners.mean(axis=1) - apex, self.vector_areas).sum() / 3)

    @_derived
    def edges(self) -> Edges:
        return find_edges(self.faces, len(self.vertices))

    @_derived
    def is_sharp(self) -> Bools:
        """For each of `edges`: whether it is a crease, a border, or joins more than two faces."""
        first, second = self.edges.faces.T
        cosine = dot(self.normals[first], self.normals[second])
        return (self.edges.uses != 2) | (cosine < np.cos(np.radians(SHARP_ANGLE)))

    @property
    def sharp_edges(self) -> Ints:
        """Vertex pairs of the creases and borders."""
        return self.edges.vertices[self.is_sharp]

    @_derived
    def waterline(self) -> Bools:
        """For each vertex, whether it lies where the wetted surface meets the water's surface.

        The tags come from `with_waterline` or `moved_to`. A mesh that was given none has its
        waterline at z = 0, if it ends there.
        """
        if self._tagged_waterline is not None:
            return self._tagged_waterline
        return in_calm_surface(self.vertices) & (self.bounds[1, 2] <= 0)

    @property
    def afloat(self) -> bool:
        """Whether this is the wetted surface of a body that pierces the water's surface."""
        return bool(self.waterline.any())

    @property
    def as_laid(self) -> "Mesh":
        """The same faces where they were first laid, before any `moved_to`.

        Choices between alternatives, such as the diagonal that divides a quadrilateral, are made
        on it, so that they do not flip as the vertices move.
        """
        return self if self._laid_vertices is None else self._unmoved

    @cached_property
    def _unmoved(self) -> "Mesh":
        return _tagged(self._laid_vertices, self.faces, self._tagged_waterline, None)

    def with_waterline(self, tags: ArrayLike) -> "Mesh":
        """With the waterline at the tagged vertices, however high they are.

        Args:
            tags: for each vertex, whether it is on the waterline.
        """
        tags = np.array(tags, dtype=bool)
        if tags.shape != (len(self.vertices),):
            raise InputError(f"the waterline needs a tag for each of {len(self.vertices)} vertices")
        return _tagged(self.vertices, self.faces, tags, self._laid_vertices)

    def moved_to(self, vertices: ArrayLike) -> "Mesh":
        """The same faces and waterline tags on new coordinates.

        Args:
            vertices: (n, 3), in metres.
        """
        if np.shape(vertices) != self.vertices.shape:
            raise InputError(f"the new vertices must have the shape {self.vertices.shape}")
        return _tagged(vertices, self.faces, self.waterline, self.as_laid.vertices)

    def stations(self, steps: int, axis: int = 0) -> Floats:
        """The borders of equal steps from one end to the other.

        Args:
            steps: how many.
            axis: 0, 1 or 2, for x, y or z.
        """
        return np.linspace(self.bounds[0, axis], self.bounds[1, axis], steps + 1)

    def select(self, which: Bools | Ints) -> "Mesh":
        """The chosen faces, with only the vertices that they use.

        Args:
            which: face numbers, or a flag for each face.
        """
        faces = self.faces[which]
        used = np.zeros(len(self.vertices), bool)
        used[faces] = True
        tags, laid = (
            None if own is None else own[used]
            for own in (self._tagged_waterline, self._laid_vertices)
        )
        return _tagged(self.vertices[used], (np.cumsum(used) - 1)[faces], tags, laid)

    def flipped(self, which: Bools | bool = True) -> "Mesh":
        """With the normals of the chosen faces reversed.

        Args:
            which: a flag for each face, or one for all.
        """
        turned = np.where(
            self.is_triangle[:, None], self.faces[:, [0, 2, 1, 1]], self.faces[:, [0, 3, 2, 1]]
        )
        return refaced(self, np.where(np.reshape(which, (-1, 1)), turned, self.faces))

    def transformed(self, matrix: ArrayLike) -> "Mesh":
        """Mapped linearly. Normals still point outward after a reflection.

        Args:
            matrix: 3 × 3; it multiplies each vertex from the left.
        """
        matrix = np.asarray(matrix, dtype=float)
        moved = Mesh(np.einsum("ij,nj->ni", matrix, self.vertices), self.faces)
        return moved.flipped() if np.linalg.det(matrix) < 0 else moved

    def translated(self, offset: ArrayLike) -> "Mesh":
        """Shifted.

        Args:
            offset: x, y and z, in metres.
        """
        return Mesh(self.vertices + np.asarray(offset, dtype=float), self.faces)

    def scaled(self, factor: ArrayLike) -> "Mesh":
        """Stretched about the origin.

        Args:
            factor: one number, or one for each axis.
        """
        return self.transformed(np.eye(3) * np.asarray(factor, dtype=float))

    def mirrored(self, axis: int = 1) -> "Mesh":
        """Reflected in a coordinate plane, by default the centreplane.

        Args:
            axis: 0, 1 or 2, for the coordinate that changes sign.
        """
        return self.scaled(np.where(np.arange(3) == axis, -1.0, 1.0))

    def triangulated(self) -> "Mesh":
        """Each quadrilateral cut along a diagonal that lies inside it."""
        quads = ~self.is_triangle
        a, b, c, d = self.corners[quads].transpose(1, 0, 2)
        concave = dot(np.cross(b - a, c - a), np.cross(c - a, d - a)) <= 0
        faces = np.where(concave[:, None], np.roll(self.faces[quads], 1, axis=1), self.faces[quads])
        halves = [faces[:, [0, 1, 2, 2]], faces[:, [0, 2, 3, 3]]]
        return refaced(self, np.concatenate([self.faces[~quads], *halves]))

    def fanned(self, quads: Bools) -> "Mesh":
        """Each of the chosen quadrilaterals as four triangles round the mean of its corners.

        Args:
            quads: a flag for each face.
        """
        faces = self.faces[quads]
        centre = len(self.vertices) + np.arange(len(faces))
        fans = [np.column_stack([faces[:, k - 1], faces[:, k], centre, centre]) for k in range(4)]
        vertices = np.vstack([self.vertices, self.corners[quads].mean(axis=1)])
        return Mesh(vertices, np.vstack([self.faces[~quads], *fans]))

    def with_faces(self, faces: Ints) -> "Mesh":
        """With more triangles or quadrilaterals on the same vertices.

        Args:
            faces: rows of three or four vertex numbers.
        """
        return refaced(self, np.vstack([self.faces, faces.take([0, 1, 2, -1], axis=1)]))


def unit(vectors: Floats) -> Floats:
    """Scaled to length 1 along the last axis; a zero vector stays zero."""
    return vectors / np.maximum(norm(vectors), 1e-300)[..., None]


def in_calm_surface(points: Floats) -> Bools:
    """Which points (..., 3) lie in z = 0. Clipping and repair put them there exactly."""
    return points[..., 2] == 0


def refaced(mesh: Mesh, faces: Ints) -> Mesh:
    """Other faces on the same vertices, with the same tags."""
    return _tagged(mesh.vertices, faces, mesh._tagged_waterline, mesh._laid_vertices)


def normalised(mesh: Mesh, origin: Floats, size: float) -> Mesh:
    """Measured from `origin` in units of `size`, with the same tags."""
    laid = None if mesh._laid_vertices is None else (mesh._laid_vertices - origin) / size
    return _tagged((mesh.vertices - origin) / size, mesh.faces, mesh.waterline, laid)


def _tagged(vertices: Any, faces: Ints, waterline: Any, laid_vertices: Any) -> Mesh:
    mesh = Mesh(vertices, faces)
    mesh._tagged_waterline, mesh._laid_vertices = _read_only((waterline, laid_vertices))
    return mesh


def once_per_mesh(function: Callable[..., Answer]) -> Callable[..., Answer]:
    """Remember what a function of a mesh and of hashable arguments gave. Its arrays are locked."""

    @wraps(function)
    def remembering(mesh: Mesh, *arguments: Hashable) -> Answer:
        key = (function.__qualname__, *arguments)
        if key not in mesh._answers:
            mesh._answers[key] = _read_only(function(mesh, *arguments))
        return mesh._answers[key]

    return remembering


@once_per_mesh
def hat_gradients(mesh: Mesh) -> Floats:
    """(triangles, 3, 3): of the linear function that is 1 at each corner and 0 at the others."""
    opposite = mesh.corners[:, [2, 0, 1]] - mesh.corners[:, [1, 2, 0]]
    return np.cross(mesh.normals[:, None], opposite) / (2 * mesh.areas[:, None, None])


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
