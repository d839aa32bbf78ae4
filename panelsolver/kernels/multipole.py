"""The far field of one panel at many points: its area and second moments, in single precision.

The panel has area A and second moments I₁ and I₂. With (u, v, h) the point in its principal axes,
r its distance from the centroid, Q = I₁u² + I₂v² and T = I₁ + I₂,

    ∫ dS/R = A/r + (3Q/r² − T)/(2r³) + …          (Hess and Smith 1967)
    ∫ h/R³ dS = h G/r³ + …,   G = A + (15Q/r² − 3T)/(2r²)

The loops have no branch and no call, so they compile to SIMD instructions. Each also marks the
points that are too near for the expansion; the caller overwrites those.
"""

import numpy as np
from numpy.typing import NDArray

from panelsolver._arrays import Singles
from panelsolver._jit import inline, kernel
from panelsolver.geometry.vectors import Vector, dot, minus
from panelsolver.kernels.panels import (
    AREA,
    AXIS_1,
    AXIS_2,
    CENTROID,
    MOMENT_1,
    MOMENT_2,
    NEAR_SQUARED,
    NORMAL,
    SOURCE_NEAR_SQUARED,
    SOURCE_RADII_SQUARED,
    SOURCE_RADIUS_1,
    SOURCE_RADIUS_2,
)

Flags = NDArray[np.uint8]
# Centroid, the two principal axes, normal, A, 3I₁/2, 3I₂/2 and the squared near distance.
Expansion = tuple[Vector, Vector, Vector, Vector, float, float, float, float]

# A plain literal would promote the arithmetic to double precision and halve its speed.
_HALF, _ONE, _THREE, _FIVE = np.array([0.5, 1.0, 3.0, 5.0], np.float32)


@inline
def _load(e: Singles) -> Expansion:
    """Copy a panel's row into registers, or the compiler would read it again after each store."""
    return (
        (e[CENTROID], e[CENTROID + 1], e[CENTROID + 2]),
        (e[AXIS_1], e[AXIS_1 + 1], e[AXIS_1 + 2]),
        (e[AXIS_2], e[AXIS_2 + 1], e[AXIS_2 + 2]),
        (e[NORMAL], e[NORMAL + 1], e[NORMAL + 2]),
        e[AREA],
        _THREE * _HALF * e[MOMENT_1],
        _THREE * _HALF * e[MOMENT_2],
        e[NEAR_SQUARED],
    )


@inline
def _tile_vector(tile: Singles, first: int, j: int) -> Vector:
    return tile[first, j], tile[first + 1, j], tile[first + 2, j]


@inline
def _locate(panel: Expansion, point: Vector) -> tuple[Vector, float, float, float]:
    """The point's (u, v, h), 1/r, 3Q/2 and r². 1/r is capped for near points, to stay finite."""
    centroid, axis_1, axis_2, normal, _, moment_1, moment_2, near_squared = panel
    arm = minus(point, centroid)
    u, v, squared = dot(arm, axis_1), dot(arm, axis_2), dot(arm, arm)
    inverse = _ONE / np.sqrt(max(squared, near_squared))
    quadratic = moment_1 * u * u + moment_2 * v * v
    return (u, v, dot(arm, normal)), inverse, quadratic, squared


@kernel
def far_solid_angles(expansion: Singles, tile: Singles, out: Singles, near: Flags) -> None:
    """∫ h/R³ dS averaged over each source of a tile, to second order in the size of both.

    Let g stand for each of the source's two radii of gyration, as a vector, and x for its centroid
    seen from the panel's. Averaging adds A Σ (x · g)² to Q and A Σ g² to T, and brings in the term
    −3A Σ (x · g)(n · g)/r⁵ for the source's tilt against the panel.
    """
    panel = _load(expansion)
    centroid, _, _, normal, area, moment_1, moment_2, near_squared = panel
    spread = _THREE * _HALF * area
    for j in range(len(out)):
        point = _tile_vector(tile, CENTROID, j)
        radius_1 = _tile_vector(tile, SOURCE_RADIUS_1, j)
        radius_2 = _tile_vector(tile, SOURCE_RADIUS_2, j)
        local, inverse, quadratic, squared = _locate(panel, point)
        near[j] = squared < max(near_squared, tile[SOURCE_NEAR_SQUARED, j])
        arm = minus(point, centroid)
        p, q = dot(arm, radius_1), dot(arm, radius_2)
        quadratic += spread * (p * p + q * q)
        trace = moment_1 + moment_2 + spread * tile[SOURCE_RADII_SQUARED, j]
        tilt = (spread + spread) * (p * dot(normal, radius_1) + q * dot(normal, radius_2))
        h, square = local[2], inverse * inverse
        correction = h * (_FIVE * quadratic * square - trace) - tilt
        out[j] = inverse * square * (h * area + correction * square)


@kernel
def far_potentials(expansion: Singles, points: Singles, out: Singles, near: Flags) -> None:
    """∫ dS/R = A/r + (3Q/r² − T)/(2r³)."""
    panel = _load(expansion)
    area, moment_1, moment_2, near_squared = panel[4:]
    half_trace = (moment_1 + moment_2) / _THREE
    x, y, z = points[0], points[1], points[2]
    for j in range(len(x)):
        _, inverse, quadratic, squared = _locate(panel, (x[j], y[j], z[j]))
        near[j] = squared < near_squared
        square = inverse * inverse
        out[j] = inverse * (area + (quadratic * square - half_trace) * square)


@kernel
def far_velocities(expansion: Singles, points: Singles, out: Singles, near: Flags) -> None:
    """−∇ ∫ dS/R along the panel's own axes, in the three rows of `out`.

    It is (u (G − 3I₁/r²), v (G − 3I₂/r²), h G)/r³.
    """
    panel = _load(expansion)
    area, moment_1, moment_2, near_squared = panel[4:]
    x, y, z = points[0], points[1], points[2]
    along_1, along_2, along_normal = out[0], out[1], out[2]
    for j in range(len(x)):
        (u, v, h), inverse, quadratic, squared = _locate(panel, (x[j], y[j], z[j]))
        near[j] = squared < near_squared
        square = inverse * inverse
        radial = area + (_FIVE * quadratic * square - moment_1 - moment_2) * square
        cube = inverse * square
        along_1[j] = u * cube * (radial - (moment_1 + moment_1) * square)
        along_2[j] = v * cube * (radial - (moment_2 + moment_2) * square)
        along_normal[j] = h * cube * radial


@kernel
def far_doublets(expansion: Singles, points: Singles, out: Singles, near: Flags) -> None:
    """∫ h/R³ dS and its first moments along the panel's own axes, in the three rows of `out`.

    They are h G/r³, 3 I₁ u h/r⁵ and 3 I₂ v h/r⁵.
    """
    panel = _load(expansion)
    area, moment_1, moment_2, near_squared = panel[4:]
    x, y, z = points[0], points[1], points[2]
    angles, along_1, along_2 = out[0], out[1], out[2]
    for j in range(len(x)):
        (u, v, h), inverse, quadratic, squared = _locate(panel, (x[j], y[j], z[j]))
        near[j] = squared < near_squared
        square = inverse * inverse
        dipole = h * inverse * square
        angles[j] = dipole * (area + (_FIVE * quadratic * square - moment_1 - moment_2) * square)
        along_1[j] = dipole * square * (moment_1 + moment_1) * u
        along_2[j] = dipole * square * (moment_2 + moment_2) * v


@kernel
def list_near(near: Flags, found: NDArray[np.int64]) -> int:
    """Put the indices of the marked points in `found` and count them.

    Few are marked, so the flags are read eight at a time: their number is a multiple of eight.
    """
    words = near.view(np.uint64)
    count = 0
    for word in range(len(words)):
        if words[word]:
            for j in range(8 * word, 8 * word + 8):
                found[count] = j
                count += near[j]
    return count


@kernel
def near_buffers(points: int) -> tuple[Flags, NDArray[np.int64]]:
    """Scratch space for `list_near`, padded to a multiple of eight."""
    padded = 8 * (points // 8 + 1)
    return np.zeros(padded, np.uint8), np.empty(padded, np.int64)
