"""Three-vectors as tuples, which numba keeps in registers."""

import math

from panelsolver._arrays import Floats, Singles
from panelsolver._jit import inline

Vector = tuple[float, float, float]


@inline
def row(array: Floats | Singles, index: int) -> Vector:
    return array[index, 0], array[index, 1], array[index, 2]


@inline
def column(array: Floats | Singles, index: int) -> Vector:
    return array[0, index], array[1, index], array[2, index]


@inline
def minus(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@inline
def plus_scaled(a: Vector, factor: float, b: Vector) -> Vector:
    return a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]


@inline
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inline
def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@inline
def length(a: Vector) -> float:
    return math.sqrt(a[0] * a[0] + a[1] * a[1] + a[2] * a[2])
