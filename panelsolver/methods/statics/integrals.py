"""Exact integrals over the part of a closed surface that lies below z = 0.

By the divergence theorem each is an integral over the wetted surface S with outward normal n, so
the waterplane itself is never built:

    ∇ = ∫ z n_z dS                                   displaced volume
    ∇ (x_B, y_B, z_B) = ∫ (x z, y z, z²/2) n_z dS    centre of buoyancy
    ∫ f dA = −∫ f n_z dS                             over the waterplane, for any f(x, y)
    d/dT ∫ f dA = −∮ f n_z/√(n_x² + n_y²) ds         its growth with draft, round the waterline
"""

import math

import numpy as np

from panelsolver._arrays import Floats, Ints
from panelsolver._jit import compiled, inline
from panelsolver.geometry.vectors import Vector, cross, length, minus, plus_scaled, row

# Places in the sums. The waterplane and its growth with draft each have the moments of
# 1, x, y, x², y².
WETTED_AREA, VOLUME, VOLUME_MOMENTS, WATERPLANE, GROWTH, SUMS = 0, 1, 2, 5, 10, 15


@inline
def _add_moments(sums: Floats, start: int, weight: float, x: float, y: float) -> None:
    sums[start] += weight
    sums[start + 1] += weight * x
    sums[start + 2] += weight * y
    sums[start + 3] += weight * x * x
    sums[start + 4] += weight * y * y


@inline
def _add_triangle(sums: Floats, a: Vector, b: Vector, c: Vector) -> None:
    """Add a wet triangle. The mean at the middles of its sides is exact for a quadratic."""
    normal = cross(minus(b, a), minus(c, a))
    sums[WETTED_AREA] += length(normal) / 2
    weight = normal[2] / 6  # a third of its projected area
    for p, q in ((a, b), (b, c), (c, a)):
        x, y, z = (p[0] + q[0]) / 2, (p[1] + q[1]) / 2, (p[2] + q[2]) / 2
        sums[VOLUME] += weight * z
        sums[VOLUME_MOMENTS] += weight * z * x
        sums[VOLUME_MOMENTS + 1] += weight * z * y
        sums[VOLUME_MOMENTS + 2] += weight * z * z / 2
        _add_moments(sums, WATERPLANE, -weight, x, y)


@inline
def _add_waterline(sums: Floats, bounds: Floats, p: Vector, q: Vector, normal: Vector) -> None:
    """Add the piece pq of the waterline by Simpson's rule, with weights 1, 4, 1 over 6.

    A flared side moves out by −n_z/√(n_x² + n_y²) for each unit of sinkage.
    """
    weight = -normal[2] / max(math.hypot(normal[0], normal[1]), 1e-300) * length(minus(q, p)) / 6
    _add_moments(sums, GROWTH, 4 * weight, (p[0] + q[0]) / 2, (p[1] + q[1]) / 2)
    for end in (p, q):
        _add_moments(sums, GROWTH, weight, end[0], end[1])
        for axis in range(2):
            bounds[0, axis] = min(bounds[0, axis], end[axis])
            bounds[1, axis] = max(bounds[1, axis], end[axis])


@inline
def _crossing(a: Vector, b: Vector) -> Vector:
    """Where the segment ab meets z = 0."""
    return plus_scaled(a, a[2] / (a[2] - b[2]), minus(b, a))


@compiled
def integrate(vertices: Floats, faces: Ints, turn: Floats, level: float) -> tuple[Floats, Floats]:
    """Integrate over triangles that are turned by the matrix `turn` and lowered by `level`.

    Returns the sums, and the bounds (2, 3) of the waterline's x and y and of the body's z. Faces in
    the surface count as dry, so a result is the limit as the water rises to them.
    """
    placed, sums, bounds = np.empty_like(vertices), np.zeros(SUMS), np.empty((2, 3))
    for axis in range(3):
        bounds[0, axis], bounds[1, axis] = np.inf, -np.inf
    for v in range(len(vertices)):
        x, y, z = row(vertices, v)
        for axis in range(3):
            placed[v, axis] = turn[axis, 0] * x + turn[axis, 1] * y + turn[axis, 2] * z
        placed[v, 2] -= level
        bounds[0, 2] = min(bounds[0, 2], placed[v, 2])
        bounds[1, 2] = max(bounds[1, 2], placed[v, 2])
    for f in range(len(faces)):
        a, b, c = row(placed, faces[f, 0]), row(placed, faces[f, 1]), row(placed, faces[f, 2])
        wet = int(a[2] < 0) + int(b[2] < 0) + int(c[2] < 0)
        if wet == 3:
            _add_triangle(sums, a, b, c)
        elif wet:
            while (a[2] < 0) != (wet == 1):  # until a is alone on its side
                a, b, c = b, c, a
            p, q = _crossing(a, b), _crossing(a, c)
            if wet == 1:
                _add_triangle(sums, a, p, q)
            else:
                _add_triangle(sums, p, b, c)
                _add_triangle(sums, p, c, q)
            _add_waterline(sums, bounds, p, q, cross(minus(b, a), minus(c, a)))
    return sums, bounds
