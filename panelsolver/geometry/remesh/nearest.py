"""The nearest point of a set of triangles or segments, by a tree of bounding boxes."""

import math
from typing import NamedTuple

import numpy as np

from panelsolver._arrays import Floats, Ints
from panelsolver._jit import compiled, inline
from panelsolver.geometry.vectors import Vector, cross, dot, minus, plus_scaled, row

_LEAF = 4  # most triangles in a leaf; it trades tests of boxes against tests of triangles
ANY_LABEL = -1
_AGREEING = 0.5  # least cosine between a triangle's normal and the one asked for: 60°


class Tree(NamedTuple):
    """Node k has children 2k and 2k + 1. The last half of the nodes are leaves."""

    corners: Floats  # (n, 3, 3); a segment repeats its end
    normals: Floats
    labels: Ints
    order: Ints  # the triangles, leaf by leaf
    boxes: Floats  # (nodes, 6): lowest and highest x, y, z


def build_tree(corners: Floats, normals: Floats, labels: Ints) -> Tree:
    """Over triangles (n, 3, 3), each with a unit normal and a label."""
    corners = corners.copy()
    leaves = 2 ** max(math.ceil(math.log2(max(len(corners), 1) / _LEAF)), 0)
    order = _median_order(corners.mean(axis=1), leaves)
    boxes = np.tile(np.repeat([np.inf, -np.inf], 3), (2 * leaves, 1))
    if len(corners):
        starts = np.arange(leaves) * len(corners) // leaves
        boxes[leaves:, :3] = np.minimum.reduceat(corners.min(axis=1)[order], starts)
        boxes[leaves:, 3:] = np.maximum.reduceat(corners.max(axis=1)[order], starts)
    while leaves > 1:
        pairs = boxes[leaves : 2 * leaves].reshape(-1, 2, 6)
        boxes[leaves // 2 : leaves] = np.hstack([pairs[..., :3].min(1), pairs[..., 3:].max(1)])
        leaves //= 2
    return Tree(corners, np.array(normals), np.array(labels), order, boxes)


@compiled
def _median_order(centres: Floats, leaves: int) -> Ints:
    """Halve the triangles again and again, at the median along the axis of their widest spread."""
    order, count, nodes = np.arange(len(centres)), len(centres), 1
    while nodes < leaves:
        for node in range(nodes):
            members = order[node * count // nodes : (node + 1) * count // nodes]
            widest, keys = -1.0, np.empty(0)
            for axis in range(3):
                values = np.array([centres[member, axis] for member in members])
                if values.max() - values.min() > widest:
                    widest, keys = values.max() - values.min(), values
            ordered = [members[i] for i in np.argsort(keys, kind="mergesort")]
            for i, member in enumerate(ordered):
                members[i] = member
        nodes *= 2
    return order


@inline
def on_segment(a: Vector, b: Vector, point: Vector) -> Vector:
    """The point of the segment ab that is nearest to `point`."""
    step = minus(b, a)
    share = dot(minus(point, a), step) / max(dot(step, step), 1e-300)
    return plus_scaled(a, min(max(share, 0.0), 1.0), step)


@inline
def _squared_gap(a: Vector, b: Vector) -> float:
    return dot(minus(a, b), minus(a, b))


@inline
def _on_triangle(corners: Floats, normal: Vector, point: Vector) -> Vector:
    best = plus_scaled(point, -dot(minus(point, row(corners, 0)), normal), normal)
    least = 1e300
    for k in range(3):
        a, b = row(corners, k), row(corners, (k + 1) % 3)
        if dot(cross(minus(b, a), minus(point, a)), normal) <= 0:  # outside this side
            candidate = on_segment(a, b, point)
            if _squared_gap(candidate, point) < least:
                best, least = candidate, _squared_gap(candidate, point)
    return best


@inline
def _squared_gap_to_box(boxes: Floats, node: int, point: Vector) -> float:
    x = max(boxes[node, 0] - point[0], point[0] - boxes[node, 3], 0.0)
    y = max(boxes[node, 1] - point[1], point[1] - boxes[node, 4], 0.0)
    z = max(boxes[node, 2] - point[2], point[2] - boxes[node, 5], 0.0)
    return x * x + y * y + z * z


@compiled
def nearest(tree: Tree, point: Vector, reach: float, way: Vector, label: int) -> tuple[int, Vector]:
    """The nearest triangle within `reach` (or −1) and its nearest point.

    Only triangles that face roughly the unit vector `way` and carry `label` count, which keeps a
    point from jumping to the other side of a thin part. A zero vector accepts every triangle.
    """
    leaves, count = len(tree.boxes) // 2, len(tree.order)
    found, closest, least = -1, point, reach * reach
    node, postponed = 1, 1  # a bit for each level: whether the sibling is still to be visited
    while True:
        if _squared_gap_to_box(tree.boxes, node, point) <= least:
            if node < leaves:
                left = _squared_gap_to_box(tree.boxes, 2 * node, point)
                node = 2 * node + (_squared_gap_to_box(tree.boxes, 2 * node + 1, point) < left)
                postponed = 2 * postponed + 1
                continue
            leaf = node - leaves
            for k in range(leaf * count // leaves, (leaf + 1) * count // leaves):
                t = tree.order[k]
                normal = row(tree.normals, t)
                agrees = dot(way, normal) >= _AGREEING * dot(way, way)
                if agrees and label in (ANY_LABEL, tree.labels[t]):
                    candidate = _on_triangle(tree.corners[t], normal, point)
                    if _squared_gap(candidate, point) < least:
                        found, closest, least = t, candidate, _squared_gap(candidate, point)
        while postponed % 2 == 0:
            node, postponed = node // 2, postponed // 2
        if node == 1:
            return found, closest
        node, postponed = node ^ 1, postponed - 1


def project(
    tree: Tree, points: Floats, reach: Floats, ways: Floats, labels: Ints
) -> tuple[Ints, Floats]:
    """`nearest` for each of many points."""
    # Copies, or numba would compile the loop once more for a mesh's read-only arrays.
    return _project(tree, points.copy(), reach.copy(), ways.copy(), labels.copy())


@compiled
def _project(
    tree: Tree, points: Floats, reach: Floats, ways: Floats, labels: Ints
) -> tuple[Ints, Floats]:
    found, closest = np.empty(len(points), np.int64), np.empty((len(points), 3))
    for i in range(len(points)):
        found[i], point = nearest(tree, row(points, i), reach[i], row(ways, i), labels[i])
        closest[i, 0], closest[i, 1], closest[i, 2] = point
    return found, closest
