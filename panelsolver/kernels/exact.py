"""Exact integrals over one panel at many points, in double precision and without branches.

A panel is four corners, anticlockwise seen from the side that its normal n points to; a triangle
repeats a corner. R is the distance from the field point to a point of the panel, and h the field
point's height above it. Side k has the outward normal mₖ in the panel's plane, and lies dₖ beyond
the field point in that direction. Then (Hess and Smith 1967; Newman 1986)

    Ω = ∫ h/R³ dS                   the solid angle
    Lₖ = ∫ ds/R                     along side k
    ∫ dS/R = Σ dₖ Lₖ − h Ω
    −∇ ∫ dS/R = Σ mₖ Lₖ + n Ω

`points` is (3, at least `count`).
"""

from panelsolver._arrays import Floats
from panelsolver._jit import inline, kernel
from panelsolver.geometry.vectors import Vector, cross, dot, length, minus, plus_scaled, row
from panelsolver.kernels.elementary import atan2, log

Corners = tuple[Vector, Vector, Vector, Vector]
Side = tuple[Vector, Vector, float, Vector]  # start, end, length, outward unit normal in the plane

# Keeps the logarithm finite for a point on an edge, where its factor in the potential is zero.
# It is about the rounding of a double, on a body of unit length.
_ON_EDGE = 1e-16


@inline
def _solid_angle(corners: Corners, point: Vector) -> float:
    """Ω as the sum of two triangles, each by Van Oosterom and Strackee (1983).

    With a, b and c the vectors from a triangle's corners to the point,

        tan(Ω/2) = a · (b × c) / (|a||b||c| + (a · b)|c| + (a · c)|b| + (b · c)|a|)

    So Ω/2 is the argument of a complex number. Multiplying those of the two triangles adds their
    arguments, and leaves one arctangent to be taken.
    """
    a, b = minus(point, corners[0]), minus(point, corners[1])
    c, d = minus(point, corners[2]), minus(point, corners[3])
    ra, rb, rc, rd = length(a), length(b), length(c), length(d)
    diagonal, across = ra * rc + dot(a, c), cross(c, a)
    real_1 = diagonal * rb + dot(a, b) * rc + dot(b, c) * ra
    real_2 = diagonal * rd + dot(a, d) * rc + dot(d, c) * ra
    imaginary_1, imaginary_2 = dot(b, across), -dot(d, across)
    return 2 * atan2(
        imaginary_1 * real_2 + imaginary_2 * real_1, real_1 * real_2 - imaginary_1 * imaginary_2
    )


@inline
def _side(start: Vector, end: Vector, normal: Vector) -> Side:
    span = length(minus(end, start))
    outward = plus_scaled((0.0, 0.0, 0.0), 1 / max(span, 1e-300), cross(minus(end, start), normal))
    return start, end, span, outward


@inline
def _outline(corners: Floats, normal: Vector) -> tuple[Corners, tuple[Side, Side, Side, Side]]:
    a, b, c, d = row(corners, 0), row(corners, 1), row(corners, 2), row(corners, 3)
    sides = _side(a, b, normal), _side(b, c, normal), _side(c, d, normal), _side(d, a, normal)
    return (a, b, c, d), sides


@inline
def _line_integral(side: Side, point: Vector) -> float:
    """L = ln((r₁ + r₂ + l)/(r₁ + r₂ − l)), for a side of length l whose ends are r₁ and r₂ away."""
    start, end, span, _ = side
    gap = length(minus(point, start)) + length(minus(point, end)) - span
    return log(1 + 2 * span / max(gap, _ON_EDGE))


@inline
def _side_potential(side: Side, point: Vector) -> float:
    """dₖ Lₖ."""
    return _line_integral(side, point) * dot(minus(side[0], point), side[3])


@kernel
def solid_angles(corners: Floats, points: Floats, count: int, out: Floats) -> None:
    """∫ h/R³ dS, h the height of the point above the panel. Exact for a warped panel too."""
    outline = row(corners, 0), row(corners, 1), row(corners, 2), row(corners, 3)
    x, y, z = points[0], points[1], points[2]
    for j in range(count):
        out[j] = _solid_angle(outline, (x[j], y[j], z[j]))


@kernel
def potentials(corners: Floats, normal: Vector, points: Floats, count: int, out: Floats) -> None:
    """∫ dS/R = Σ dₖ Lₖ − h Ω, over a flat panel."""
    outline, sides = _outline(corners, normal)
    x, y, z = points[0], points[1], points[2]
    for j in range(count):
        point = x[j], y[j], z[j]
        out[j] = (
            _side_potential(sides[0], point)
            + _side_potential(sides[1], point)
            + _side_potential(sides[2], point)
            + _side_potential(sides[3], point)
            - dot(minus(point, outline[0]), normal) * _solid_angle(outline, point)
        )


@kernel
def velocities(corners: Floats, normal: Vector, points: Floats, count: int, out: Floats) -> None:
    """−∇ ∫ dS/R = Σ mₖ Lₖ + n Ω over a flat panel, in the three rows of `out`."""
    outline, sides = _outline(corners, normal)
    x, y, z = points[0], points[1], points[2]
    out_x, out_y, out_z = out[0], out[1], out[2]
    for j in range(count):
        point = x[j], y[j], z[j]
        velocity = plus_scaled((0.0, 0.0, 0.0), _solid_angle(outline, point), normal)
        velocity = plus_scaled(velocity, _line_integral(sides[0], point), sides[0][3])
        velocity = plus_scaled(velocity, _line_integral(sides[1], point), sides[1][3])
        velocity = plus_scaled(velocity, _line_integral(sides[2], point), sides[2][3])
        velocity = plus_scaled(velocity, _line_integral(sides[3], point), sides[3][3])
        out_x[j], out_y[j], out_z[j] = velocity
