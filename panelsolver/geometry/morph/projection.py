"""The way from a vertex back to the true surface of the hull."""

from dataclasses import dataclass

import numpy as np

from panelsolver._arrays import Bools, Floats, Ints, norm
from panelsolver.geometry.mesh import Mesh, once_per_mesh
from panelsolver.geometry.morph.waterplane import Waterplane
from panelsolver.geometry.remesh.nearest import ANY_LABEL, Tree, build_tree, project
from panelsolver.geometry.remesh.original import surface_tree
from panelsolver.geometry.sections import contour

# A point's own side is far off at this many times the distance to any, plus this share of the
# body's size, which is more than the thickness near a knife edge.
_FAR_OFF, _THIN = 3.0, 1e-3


@dataclass(frozen=True)
class _Targets:
    """What a vertex may be put back on, with trees for searching it.

    It is no tuple, since a mesh locks the arrays of those that it keeps, and numba would then
    compile the search once more.
    """

    triangles: Mesh  # as symmetric as the hull's faces
    surface: Tree
    crease_ends: Floats
    creases: Tree


def ways_to_hull(
    hull: Mesh, points: Floats, waterline: Bools, facing: Floats, plane: Waterplane
) -> Floats:
    """To the nearest point of the hull, or on the `waterline` to where `plane` cuts the hull."""
    found = nearest(_targets(hull).surface, points, facing, hull.size)[1]
    cut = _cut(_targets(hull).triangles, plane)
    found[waterline] = nearest(cut, points[waterline], facing[waterline], hull.size)[1]
    return found - points


def ways_to_creases(hull: Mesh, points: Floats, waterline: Bools, plane: Waterplane) -> Floats:
    """To the nearest point of a crease, or on the `waterline` to where `plane` cuts one.

    A way is infinite if there is no such point.
    """
    ends, tree = _targets(hull).crease_ends, _targets(hull).creases
    heights = plane.heights(ends)
    crossed = (heights[:, 0] < 0) != (heights[:, 1] < 0)
    (start, end), (low, high) = ends[crossed].transpose(1, 0, 2), heights[crossed].T
    crossings = start + (low / (low - high))[:, None] * (end - start)
    ways = _ways(tree, points, hull.size)
    ways[waterline] = _ways(
        _tree_of(crossings[:, None].repeat(2, axis=1)), points[waterline], hull.size
    )
    return ways


def find_folded(hull: Mesh, mesh: Mesh) -> Bools:
    """The faces that look the other way than the hull does there."""
    reaches, labels = mesh.side_lengths.max(axis=1) / 2, np.full(len(mesh), ANY_LABEL)
    points, facing = mesh.centroids, mesh.normals
    agreeing, opposed = (
        project(_targets(hull).surface, points, reaches, own, labels)[0]
        for own in (facing, -facing)
    )
    return (agreeing < 0) & (opposed >= 0)


@once_per_mesh
def _targets(hull: Mesh) -> _Targets:
    triangles, ends = hull.fanned(~hull.is_triangle), hull.vertices[hull.sharp_edges]
    return _Targets(triangles, surface_tree(triangles), ends, _tree_of(ends))


def _tree_of(segments: Floats) -> Tree:
    count = len(segments)
    return build_tree(segments[:, [0, 1, 1]], np.zeros((count, 3)), np.zeros(count, np.int64))


def _ways(tree: Tree, points: Floats, reach: float) -> Floats:
    found, closest = nearest(tree, points, np.zeros_like(points), reach)
    return np.where(found[:, None] >= 0, closest - points, np.inf)


def _cut(hull: Mesh, plane: Waterplane) -> Tree:
    """The segments in which a plane meets a mesh of triangles, each with its triangle's normal."""
    heights = plane.heights(hull.vertices)
    wet = (heights < 0)[hull.faces]
    crossed = wet.any(axis=1) & ~wet.all(axis=1)
    segments = contour(hull, heights)[:, [0, 1, 1]]
    return build_tree(segments, hull.normals[crossed], np.zeros(len(segments), np.int64))


def nearest(tree: Tree, points: Floats, facing: Floats, reach: float) -> tuple[Ints, Floats]:
    """The nearest triangle and its nearest point, which keeps each point on its own side of a thin
    part: of those that face the given way, unless they are far off, as beyond a deck's edge."""
    reaches, labels = np.full(len(points), reach), np.full(len(points), ANY_LABEL)
    any_found, anywhere = project(tree, points, reaches, np.zeros_like(points), labels)
    found, own_side = project(tree, points, reaches, facing, labels)
    is_near = norm(own_side - points) <= _FAR_OFF * norm(anywhere - points) + _THIN * reach
    is_near &= found >= 0
    return np.where(is_near, found, any_found), np.where(is_near[:, None], own_side, anywhere)
