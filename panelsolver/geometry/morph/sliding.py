"""Slide the panels of a wetted surface over the hull, so that they end at a new waterline.

The faces stay the same, and every vertex moves continuously with the waterplane. The water is moved
in steps. In each, the waterline's vertices slide to the new plane, and the others follow as if the
mesh were an elastic skin on the hull: their displacement d makes Σ k A |∇d|² least. A triangle's
stiffness k grows as it is squeezed, which keeps it from folding over (after Stein, Tezduyar and
Benney 2003). Each vertex is then put back on the true surface.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from panelsolver._arrays import Bools, Floats, Ints, dot, norm
from panelsolver.geometry.features.creases import Creases, find_creases
from panelsolver.geometry.mesh import Mesh, hat_gradients, once_per_mesh, unit
from panelsolver.geometry.remesh.nearest import ANY_LABEL, Tree, build_tree, project
from panelsolver.geometry.remesh.original import surface_tree
from panelsolver.geometry.sections import contour
from panelsolver.geometry.symmetry import MIRROR, mirror_pairs

# The longest slide in one step, over the mean girth. A straight step then turns through a few
# degrees of a round bilge, so that it leaves the surface by little.
_STEP = 0.04
_MOST_STEPS = 60  # the waterline has then gone more than twice round the girth, so it is lost
# A crease's vertex is pushed off the crease by this share of its slide. The nearest point of the
# surface is then on the crease, and not on a face beside it.
_PUSH = 0.5
_MOST_FOLDED = 1e-4  # share of the area that may face the wrong way, as a needle's normal can


class Waterplane(NamedTuple):
    """The water's surface in the mesh's frame: the points with p · up = level."""

    up: Floats
    level: float

    def heights(self, points: Floats) -> Floats:
        return points @ self.up - self.level

    def towards(self, other: "Waterplane", share: float) -> "Waterplane":
        """Part of the way, in such a manner that every height changes at a steady rate."""
        return Waterplane(
            self.up + share * (other.up - self.up), self.level + share * (other.level - self.level)
        )


_CALM = Waterplane(np.array([0.0, 0.0, 1.0]), 0.0)


def morphed(panels: Mesh, hull: Mesh, target: Waterplane) -> Floats | None:
    """The vertices of `panels` when they cover the part of `hull` that is under `target`.

    Args:
        panels: on the part of `hull` that is under z = 0, with a tagged waterline.
        hull: the true surface, which goes on above the water.
        target: the new waterplane.

    Returns:
        The vertices in the same frame, or None if the panels would fold: as when a keel's root or
        a whole transom comes out of the water.
    """
    skin = _Skin(panels, hull)
    done, longest = 0.0, _STEP * panels.area / panels.size
    for _ in range(_MOST_STEPS):
        plane = _CALM.towards(target, done)
        rates = skin.rates(plane, target.heights(skin.feet) - _CALM.heights(skin.feet))
        step = min(1 - done, longest / max(norm(rates).max(), 1e-300))
        done = 1.0 if step == 1 - done else done + step
        if not skin.slide(step * rates, _CALM.towards(target, done)):
            return None
        if done == 1:
            return _levelled(panels, skin.vertices, target)
    return None


class _Skin:
    """The panels on their way. Their `feet` lie on the hull; a vertex keeps its offset from its
    foot, since a remesher sets vertices a little off a curved surface to keep its volume."""

    def __init__(self, panels: Mesh, hull: Mesh) -> None:
        self._hull, self._tree = _facets(hull)
        self._waterline, self._reach = panels.waterline, panels.size
        self._creases: Creases = find_creases(panels)
        self._mesh = laid = panels.triangulated()
        self._laid_sides = laid.corners[:, :3] - laid.centroids[:, None]
        self.feet = self._on_hull(panels.vertices, _CALM)
        self._offsets = panels.vertices - self.feet

    @property
    def vertices(self) -> Floats:
        return self._mesh.vertices

    def rates(self, plane: Waterplane, rising: Floats) -> Floats:
        """How fast each vertex moves while its height over the water grows at the rate `rising`."""
        from scipy.sparse.linalg import splu

        forced, free = self._constraints(plane.up, rising)
        if not free.shape[1]:
            return forced
        stiffness = sparse.kron(self._stiffness(), sparse.eye_array(3), "csr")
        reduced = splu((free.T @ stiffness @ free).tocsc(), permc_spec="MMD_AT_PLUS_A")
        return forced - (free @ reduced.solve(free.T @ (stiffness @ forced.ravel()))).reshape(-1, 3)

    def slide(self, steps: Floats, plane: Waterplane) -> bool:
        """Move the vertices by `steps` and back on to the hull. Say whether the mesh is sound."""
        before = self._mesh
        pushes = _PUSH * norm(steps)[:, None] * self._creases.outward(before.vertices)
        feet = self._on_hull(self.feet + steps + pushes, plane)
        self.feet = np.where(self._creases.fixed[:, None], self.feet, feet)
        self._mesh = after = before.moved_to(self.feet + self._offsets)
        folded = dot(before.normals, after.normals) <= 0
        laid = after.as_laid
        return bool(after.areas.min() > 0 and laid.areas[folded].sum() <= _MOST_FOLDED * laid.area)

    def _constraints(self, up: Floats, rising: Floats) -> tuple[Floats, sparse.csc_array]:
        """The motion that the waterline must make, and as columns the motions that remain free."""
        normals, creases, waterline = _vertex_normals(self._mesh), self._creases, self._waterline
        along_crease = creases.tangents(self.vertices)
        # The way up the hull: along a crease, or else straight up the slope.
        uphill = np.where(
            creases.sliding[:, None], along_crease, up - dot(normals, up)[:, None] * normals
        )
        forced = np.zeros_like(normals)
        slopes = uphill[waterline] @ up
        slopes = np.copysign(np.maximum(np.abs(slopes), 1e-12), slopes)
        forced[waterline] = uphill[waterline] * (-rising[waterline] / slopes)[:, None]

        smooth = ~creases.sliding & ~creases.fixed
        first = unit(np.cross(normals, np.eye(3)[np.abs(normals).argmin(axis=1)]))
        return forced, _columns(
            (smooth & ~waterline, first),
            (smooth & ~waterline, np.cross(normals, first)),
            (smooth & waterline, unit(np.cross(normals, up))),
            (creases.sliding & ~waterline, along_crease),
        )

    def _stiffness(self) -> sparse.csr_array:
        """K_ij = Σ k A ∇N_i · ∇N_j, with k = |∂(as laid)/∂(as it is)|⁴, which is 1 at the start."""
        mesh, gradients = self._mesh, hat_gradients(self._mesh)
        squeeze = (np.einsum("tci,tcj->tij", self._laid_sides, gradients) ** 2).sum(axis=(1, 2)) / 2
        entries = np.einsum("t,tai,tbi->tab", squeeze**2 * mesh.areas, gradients, gradients)
        corners, count = mesh.faces[:, :3], len(mesh.vertices)
        places = corners.repeat(3, axis=1).ravel(), np.tile(corners, 3).ravel()
        matrix = sparse.csr_array((entries.ravel(), places), shape=(count, count))
        # A part that nothing holds, such as a submerged pod, must stay where it is.
        return matrix + 1e-9 * sparse.eye_array(count)

    def _on_hull(self, points: Floats, plane: Waterplane) -> Floats:
        """The nearest points of the hull; for the waterline's vertices, of its cut by `plane`."""
        # A vertex keeps to its own side of a thin part. One on a crease has two sides.
        is_smooth = ~self._creases.sliding & ~self._creases.fixed
        facing = _vertex_normals(self._mesh) * is_smooth[:, None]
        found = _nearest(self._tree, points, facing, self._reach)
        waterline = self._waterline
        cut = _cut(self._hull, plane)
        found[waterline] = _nearest(cut, points[waterline], facing[waterline], self._reach)
        return found


@once_per_mesh
def _facets(hull: Mesh) -> tuple[Mesh, Tree]:
    """The hull as triangles that are as symmetric as its faces, and a tree for searching them."""
    triangles = hull.fanned(~hull.is_triangle)
    return triangles, surface_tree(triangles)


def _cut(hull: Mesh, plane: Waterplane) -> Tree:
    """The segments in which a plane meets a mesh of triangles, each with its triangle's normal."""
    heights = plane.heights(hull.vertices)
    wet = (heights < 0)[hull.faces]
    crossed = wet.any(axis=1) & ~wet.all(axis=1)
    segments = contour(hull, heights)[:, [0, 1, 1]]
    return build_tree(segments, hull.normals[crossed], np.zeros(len(segments), np.int64))


def _nearest(tree: Tree, points: Floats, facing: Floats, reach: float) -> Floats:
    """Of the triangles that face the given way. At a sharp edge, where those are far, of any."""
    reaches, labels = np.full(len(points), reach), np.full(len(points), ANY_LABEL)
    points = np.array(points)
    _, anywhere = project(tree, points, reaches, np.zeros_like(points), labels)
    found, own_side = project(tree, points, reaches, facing, labels)
    is_near = norm(own_side - points) <= 3 * norm(anywhere - points) + 1e-3 * reach
    return np.where(((found >= 0) & is_near)[:, None], own_side, anywhere)


def _levelled(panels: Mesh, vertices: Floats, target: Waterplane) -> Floats | None:
    """With the waterline exactly in the plane, and symmetric if both were. None if any other vertex
    has come out of the water."""
    if target.up[1] == 0 and mirror_pairs(panels) is not None:
        vertices = (vertices + vertices[_mirror_images(panels)] * MIRROR) / 2
    heights = target.heights(vertices)
    if (heights[~panels.waterline] >= 0).any():
        return None
    return vertices - np.outer(heights * panels.waterline, target.up)


def _mirror_images(mesh: Mesh) -> Ints:
    from scipy.spatial import KDTree

    return KDTree(mesh.vertices).query(mesh.vertices * MIRROR)[1]


def _vertex_normals(mesh: Mesh) -> Floats:
    sums = np.zeros_like(mesh.vertices)
    np.add.at(sums, mesh.faces[:, :3], mesh.vector_areas[:, None])
    return unit(sums)


def _columns(*groups: tuple[Bools, Floats]) -> sparse.csc_array:
    """(3 × vertices, n): a column for each chosen vertex of each group, holding its direction."""
    vertex = np.concatenate([np.flatnonzero(chosen) for chosen, _ in groups])
    directions = np.concatenate([ways[chosen] for chosen, ways in groups])
    rows = (3 * vertex[:, None] + np.arange(3)).ravel()
    shape = 3 * len(groups[0][0]), len(vertex)
    return sparse.csc_array((directions.ravel(), (rows, np.arange(len(vertex)).repeat(3))), shape)
