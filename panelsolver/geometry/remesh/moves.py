"""Compiled sweeps of local changes to a mesh of triangles (Botsch and Kobbelt 2004).

A change is made only if every triangle that it leaves lies near the original surface and faces
the same normal. Within a sweep, a vertex next to a change is left alone, so that the lists of
neighbours need no updating.
"""

import math
from typing import NamedTuple

import numpy as np

from panelsolver._arrays import Bools, Floats, Ints
from panelsolver._jit import compiled, inline
from panelsolver.geometry.remesh.nearest import ANY_LABEL, Tree, nearest, on_segment
from panelsolver.geometry.vectors import Vector, cross, dot, length, minus, plus_scaled, row

# Edge length over the size wanted. At 4/3 an edge and its halves are equally far from that size.
# The lower limit is its reciprocal.
LONGEST, SHORTEST = 4 / 3, 0.75
FREE, ON_CURVE, CORNER = 0, 1, 2  # how a vertex may move: over the surface, along a curve, or not
# How far a triangle's centre may be from the original, over the size wanted. Less keeps the shape
# better, but blocks more changes on curved parts.
_STRAY = 0.1
_FOLDED = 0.3  # cosine: a move that turns a triangle by more than 73° is taken to fold it over
_SLIVER = 0.02  # quality below which a triangle's normal is not to be trusted
_GOOD_ENOUGH = 0.3  # a move may halve the worst quality round a vertex, or lower it to this
_FLIP_BEND = 0.7  # cosine: a flip may not make a crease of more than 45°
_MARGIN = 1.02  # lengths or qualities within 2 % count as equal, so that changes do not cycle
_RELAXATION = 0.8  # share of the way to its target that a vertex moves; under 1 to damp overshoot


class WorkingMesh(NamedTuple):
    """The mesh during a sweep."""

    vertices: Floats
    triangles: Ints
    sizes: Floats  # wanted at each vertex
    kinds: Ints  # FREE, ON_CURVE or CORNER
    along: Ints  # (vertices, 3): of a vertex on a curve, its two neighbours there and the label
    starts: Ints  # the triangles round vertex v are around[starts[v] : starts[v + 1]]
    around: Ints


@inline
def _other_corners(mesh: WorkingMesh, triangle: int, vertex: int) -> tuple[int, int]:
    """The two vertices that follow `vertex` round a triangle."""
    a, b, c = mesh.triangles[triangle, 0], mesh.triangles[triangle, 1], mesh.triangles[triangle, 2]
    return (b, c) if a == vertex else (c, a) if b == vertex else (a, b)


@inline
def _normal_and_quality(a: Vector, b: Vector, c: Vector) -> tuple[Vector, float]:
    """The unit normal, and the quality 4√3 area/Σ side²: 0 if flat, and 1 if equilateral."""
    ab, ac, bc = minus(b, a), minus(c, a), minus(c, b)
    normal = cross(ab, ac)
    twice_area = max(length(normal), 1e-300)
    quality = 2 * math.sqrt(3) * twice_area / max(dot(ab, ab) + dot(ac, ac) + dot(bc, bc), 1e-200)
    return plus_scaled((0.0, 0.0, 0.0), 1 / twice_area, normal), quality


@compiled
def _lies_on_surface(surface: Tree, a: Vector, b: Vector, c: Vector, size: float) -> bool:
    """Whether a triangle's centre is near a part of the original that faces the same way."""
    centre = (a[0] + b[0] + c[0]) / 3, (a[1] + b[1] + c[1]) / 3, (a[2] + b[2] + c[2]) / 3
    normal, _ = _normal_and_quality(a, b, c)
    return nearest(surface, centre, _STRAY * size, normal, ANY_LABEL)[0] >= 0


@compiled
def _may_move(mesh: WorkingMesh, surface: Tree, vertex: int, to: Vector, merged: int) -> bool:
    """Whether a vertex may go to a point. The triangles that it shares with `merged` vanish."""
    here, worst_before, worst_after = row(mesh.vertices, vertex), 1.0, 1.0
    for checking_surface in (False, True):  # the cheap checks come first
        for k in range(mesh.starts[vertex], mesh.starts[vertex + 1]):
            i, j = _other_corners(mesh, mesh.around[k], vertex)
            b, c = row(mesh.vertices, i), row(mesh.vertices, j)
            old_normal, old_quality = _normal_and_quality(here, b, c)
            worst_before = min(worst_before, old_quality)
            if merged in (i, j):
                continue
            normal, quality = _normal_and_quality(to, b, c)
            worst_after = min(worst_after, quality)
            if dot(normal, old_normal) < _FOLDED and old_quality > _SLIVER:
                return False
            if checking_surface and not _lies_on_surface(surface, to, b, c, mesh.sizes[vertex]):
                return False
        if worst_after < max(min(0.5 * worst_before, _GOOD_ENOUGH), 1e-6):  # never quite flat
            return False
    return True


@inline
def _shared_triangles(mesh: WorkingMesh, a: int, b: int) -> int:
    """The number of triangles that have both vertices."""
    count = 0
    for k in range(mesh.starts[a], mesh.starts[a + 1]):
        count += b in _other_corners(mesh, mesh.around[k], a)
    return count


@inline
def _in_centreplane(mesh: WorkingMesh, a: int, b: int) -> bool:
    """Whether a new edge would lie in the centreplane, where a half meets its mirror image."""
    return (
        FREE not in (mesh.kinds[a], mesh.kinds[b])
        and mesh.vertices[a, 1] == mesh.vertices[b, 1] == 0
    )


@compiled
def _may_collapse(mesh: WorkingMesh, surface: Tree, gone: int, kept: int, on_curve: bool) -> bool:
    """Whether merging vertex `gone` into `kept` leaves the surface and its curves sound."""
    here, to, size = row(mesh.vertices, gone), row(mesh.vertices, kept), mesh.sizes[gone]
    if mesh.kinds[gone] == CORNER or (mesh.kinds[gone] == ON_CURVE and not on_curve):
        return False
    if mesh.kinds[gone] == ON_CURVE:
        beyond = mesh.along[gone, 0] + mesh.along[gone, 1] - kept
        chord = on_segment(to, row(mesh.vertices, beyond), here)
        if length(minus(here, chord)) > _STRAY * size or _shared_triangles(mesh, kept, beyond):
            return False
    # The two may share no neighbour but the tips of their own triangles, or the surface pinches.
    tips, shared = _shared_triangles(mesh, gone, kept), 0.0
    for k in range(mesh.starts[gone], mesh.starts[gone + 1]):
        for other in _other_corners(mesh, mesh.around[k], gone):
            if other == kept:
                continue
            if _shared_triangles(mesh, kept, other):
                shared += 1 / _shared_triangles(mesh, gone, other)
                continue
            continues_curve = on_curve and other in (mesh.along[gone, 0], mesh.along[gone, 1])
            if _in_centreplane(mesh, kept, other) and not continues_curve:
                return False
            point = row(mesh.vertices, other)
            longest = LONGEST * (mesh.sizes[kept] + mesh.sizes[other]) / 2
            if length(minus(point, to)) > max(longest, _MARGIN * length(minus(point, here))):
                return False
    # `shared` is a whole number but for rounding, which the 0.25 allows for.
    return shared < tips + 0.25 and _may_move(mesh, surface, gone, to, kept)


@compiled
def collapse(mesh: WorkingMesh, surface: Tree, edges: Ints, on_curve: Bools) -> Ints:
    """Shrink each edge to one of its ends where that is allowed. Say where each vertex went."""
    into, touched = np.arange(len(mesh.vertices)), np.zeros(len(mesh.vertices), np.bool_)
    for e in range(len(edges)):
        for end in range(2):
            gone, kept = edges[e, end], edges[e, 1 - end]
            if touched[gone] or touched[kept]:
                break
            if _may_collapse(mesh, surface, gone, kept, on_curve[e]):
                into[gone], touched[gone] = kept, True
                for k in range(mesh.starts[gone], mesh.starts[gone + 1]):
                    for other in _other_corners(mesh, mesh.around[k], gone):
                        touched[other] = True
    return into


@compiled
def flip(mesh: WorkingMesh, surface: Tree, edges: Ints, faces: Ints) -> int:
    """Swap the diagonal of two triangles where that improves the worse one. Count the swaps."""
    touched, flips = np.zeros(len(mesh.vertices), np.bool_), 0
    for e in range(len(edges)):
        a, b, left, right = edges[e, 0], edges[e, 1], faces[e, 0], faces[e, 1]
        if touched[a] or touched[b]:
            continue
        c, d = _other_corners(mesh, left, a)[1], _other_corners(mesh, right, b)[1]
        if (
            touched[c]
            or touched[d]
            or c == d
            or _shared_triangles(mesh, c, d)
            or _in_centreplane(mesh, c, d)
        ):
            continue
        pa, pb = row(mesh.vertices, a), row(mesh.vertices, b)
        pc, pd = row(mesh.vertices, c), row(mesh.vertices, d)
        before = min(_normal_and_quality(pa, pb, pc)[1], _normal_and_quality(pb, pa, pd)[1])
        normal_1, quality_1 = _normal_and_quality(pa, pd, pc)
        normal_2, quality_2 = _normal_and_quality(pb, pc, pd)
        size = min(mesh.sizes[a], mesh.sizes[b])
        if (
            min(quality_1, quality_2) > _MARGIN * before
            and dot(normal_1, normal_2) > _FLIP_BEND
            and _lies_on_surface(surface, pa, pd, pc, size)
            and _lies_on_surface(surface, pb, pc, pd, size)
        ):
            mesh.triangles[left, 0], mesh.triangles[left, 1], mesh.triangles[left, 2] = a, d, c
            mesh.triangles[right, 0], mesh.triangles[right, 1], mesh.triangles[right, 2] = b, c, d
            touched[a] = touched[b] = touched[c] = touched[d] = True
            flips += 1
    return flips


@compiled
def relax(mesh: WorkingMesh, surface: Tree, curves: Tree) -> None:
    """Move each vertex towards the middle of its neighbours, along the surface or its curve."""
    for vertex in range(len(mesh.vertices)):
        if mesh.kinds[vertex] == CORNER:
            continue
        here, size = row(mesh.vertices, vertex), mesh.sizes[vertex]
        pull, normal, total = (0.0, 0.0, 0.0), (0.0, 0.0, 0.0), 1e-300
        if mesh.kinds[vertex] == ON_CURVE:
            for other in (mesh.along[vertex, 0], mesh.along[vertex, 1]):
                weight = 1 / (size + mesh.sizes[other])
                pull = plus_scaled(pull, weight, minus(row(mesh.vertices, other), here))
                total += weight
            target = plus_scaled(here, _RELAXATION / total, pull)
            found, to = nearest(curves, target, size, normal, mesh.along[vertex, 2])
        else:
            for k in range(mesh.starts[vertex], mesh.starts[vertex + 1]):
                i, j = _other_corners(mesh, mesh.around[k], vertex)
                b, c = minus(row(mesh.vertices, i), here), minus(row(mesh.vertices, j), here)
                weight = length(cross(b, c)) / (size + mesh.sizes[i] + mesh.sizes[j]) ** 2
                pull = plus_scaled(plus_scaled(pull, weight, b), weight, c)
                normal, total = plus_scaled(normal, 1.0, cross(b, c)), total + 2 * weight
            normal = plus_scaled((0.0, 0.0, 0.0), 1 / max(length(normal), 1e-300), normal)
            tangential = plus_scaled(pull, -dot(pull, normal), normal)
            target = plus_scaled(here, _RELAXATION / total, tangential)
            found, to = nearest(surface, target, size, normal, ANY_LABEL)
        if found >= 0 and _may_move(mesh, surface, vertex, to, -1):
            mesh.vertices[vertex, 0], mesh.vertices[vertex, 1], mesh.vertices[vertex, 2] = to
