"""One panel's influence on a batch of points: by expansion far away, exactly nearby."""

from typing import NamedTuple

import numpy as np

from panelsolver._arrays import Floats, Ints, Singles
from panelsolver._jit import inline, kernel
from panelsolver.geometry.vectors import column, dot, minus, row
from panelsolver.kernels import exact
from panelsolver.kernels.multipole import (
    Flags,
    far_doublets,
    far_potentials,
    far_velocities,
    list_near,
    near_buffers,
)
from panelsolver.kernels.panels import Panels

# A point this near a panel's plane is in it but for rounding, on a body of unit length. There the
# solid angle jumps from −2π to 2π, and the mean of the two sides is taken.
_IN_PLANE = 1e-12


class Batch(NamedTuple):
    """Points, and the scratch space to work on them."""

    points: Floats  # (n, 3)
    packed: Singles  # (3, n)
    near: Flags
    found: Ints
    gathered: Floats  # (3, n): the near points
    values: Floats  # (3, n): the exact integrals at them


@kernel
def batch(points: Floats) -> Batch:
    """Points (n, 3), made ready for the functions below."""
    count = len(points)
    packed = np.empty((3, count), np.float32)
    for j in range(count):
        packed[0, j], packed[1, j], packed[2, j] = row(points, j)
    near, found = near_buffers(count)
    return Batch(points, packed, near, found, np.empty((3, count)), np.empty((3, count)))


@inline
def combine(
    target: np.ndarray, weight: float | np.float32, values: np.ndarray, first: bool
) -> None:
    """Add `weight` times `values` to `target`, or if they are the `first`, put them there."""
    if first:
        for j in range(len(values)):
            target[j] = weight * values[j]
    else:
        for j in range(len(values)):
            target[j] += weight * values[j]


@kernel
def add_product(columns: Singles, vector: Singles, sign: float | np.float32, out: Singles) -> None:
    """Add `sign` · `vector` @ `columns`, four at a time so that `out` is stored less often."""
    whole = len(vector) - len(vector) % 4
    for j in range(0, whole, 4):
        a, b = sign * vector[j], sign * vector[j + 1]
        c, d = sign * vector[j + 2], sign * vector[j + 3]
        first, second, third, fourth = columns[j], columns[j + 1], columns[j + 2], columns[j + 3]
        for i in range(len(out)):
            out[i] += a * first[i] + b * second[i] + c * third[i] + d * fourth[i]
    for j in range(whole, len(vector)):
        combine(out, sign * vector[j], columns[j], False)


@inline
def _gather_near(seen: Batch) -> int:
    """Copy the points that are marked as near into `seen.gathered`, and count them."""
    close = list_near(seen.near, seen.found)
    for n in range(close):
        point = row(seen.points, seen.found[n])
        seen.gathered[0, n], seen.gathered[1, n], seen.gathered[2, n] = point
    return close


@inline
def source_potentials(panels: Panels, i: int, seen: Batch, out: Singles) -> None:
    """∫ dS/R over panel i."""
    far_potentials(panels.expansions[i], seen.packed, out, seen.near)
    close = _gather_near(seen)
    if close:
        normal, values = row(panels.frames[i], 3), seen.values[0]
        exact.potentials(panels.flat_corners[i], normal, seen.gathered, close, values)
        for n in range(close):
            out[seen.found[n]] = values[n]


@inline
def source_velocities(panels: Panels, i: int, seen: Batch, out: Singles) -> None:
    """Minus the gradient of ∫ dS/R along the panel's own axes, in the three rows of `out`."""
    far_velocities(panels.expansions[i], seen.packed, out, seen.near)
    close, frame = _gather_near(seen), panels.frames[i]
    if close:
        exact.velocities(panels.flat_corners[i], row(frame, 3), seen.gathered, close, seen.values)
        for axis in range(3):
            for n in range(close):
                out[axis, seen.found[n]] = dot(column(seen.values, n), row(frame, 1 + axis))


@inline
def doublet_potentials(panels: Panels, i: int, seen: Batch, out: Singles) -> None:
    """Ω = ∫ h/R³ dS and its first moments along the panel's own axes; zero in the panel's plane.

    Along an axis e, the moment about the centroid is Ω (x · e) − h (V · e). Here x is the point
    seen from the centroid, and V = −∇ ∫ dS/R.
    """
    far_doublets(panels.expansions[i], seen.packed, out, seen.near)
    close, frame = _gather_near(seen), panels.frames[i]
    if close:
        normal = row(frame, 3)
        exact.velocities(panels.flat_corners[i], normal, seen.gathered, close, seen.values)
        for n in range(close):
            arm, velocity = minus(column(seen.gathered, n), row(frame, 0)), column(seen.values, n)
            height = dot(arm, normal)
            angle = dot(velocity, normal) if abs(height) > _IN_PLANE else 0.0
            out[0, seen.found[n]] = angle
            for axis in range(1, 3):
                along = row(frame, axis)
                out[axis, seen.found[n]] = angle * dot(arm, along) - height * dot(velocity, along)
