"""Design quantities that follow from a solved flow, whichever method found it."""

from typing import NamedTuple

import numpy as np

from panelsolver._arrays import Floats, dot
from panelsolver.errors import collected_warnings
from panelsolver.estimates import friction as laws
from panelsolver.geometry.mesh import Mesh
from panelsolver.geometry.sections import projected_areas
from panelsolver.problem.problem import GRAVITY, Problem, Solution

_ABOVE_VAPOUR = 101_325.0 - 1700.0  # Pa: the atmosphere, less the vapour pressure at 15 °C
_STRAY_AREA = 5e-4
_FOIL_THICKNESS = 0.35  # over the span, up to which a part is a foil and not a body


class Derivatives(NamedTuple):
    """Manoeuvring derivatives, with x forward, y to starboard and z down, about mid-length.

    Forces are over ½ρU² l d and moments over ½ρU² l² d, per v/U and per r l/U.
    """

    y_v: float
    n_v: float
    y_r: float
    n_r: float
    stability: float  # Y_v (N_r − m x_G) − N_v (Y_r − m); a straight course is stable if positive


class Friction(NamedTuple):
    drags: Floats  # of each part, over ½ρU², with its form factor
    form_factor: float  # 1 + k of the whole
    warnings: tuple[str, ...]


def derivatives(problem: Problem, solution: Solution) -> Derivatives | None:
    length, draft, point = problem.reference
    y_v, n_v = solution.load_slopes[[1, 5]] * [-1, 1 / length] / (length * draft)
    y_r, n_r = solution.turn_slopes[[1, 5]] * [1, -1 / length] / (length**2 * draft)
    if np.isnan([y_v, n_v, y_r, n_r]).any():
        return None
    # The body is taken to float freely: its mass is its displacement, and G is over B.
    mesh, scale = problem.mesh, 2 * (not problem.thin) / (length**2 * draft)
    columns = mesh.centroids[:, 2] * mesh.vector_areas[:, 2]
    mass, moment = scale * mesh.volume, scale * columns @ (point[0] - mesh.centroids[:, 0]) / length
    stability = y_v * (n_r - moment) - n_v * (y_r - mass)
    return Derivatives(*map(float, (y_v, n_v, y_r, n_r, stability)))


def friction(problem: Problem) -> Friction | None:
    """Each part on its own Reynolds number. A dry transom has none."""
    speed, settings = problem.condition.speed, problem.settings
    if speed is None:
        return None
    mesh, (names, part) = problem.mesh, problem.parts
    bare, factors = np.zeros(len(names)), np.ones(len(names))
    with collected_warnings() as doubts:
        for k in range(len(names)):
            piece = mesh if len(names) == 1 else mesh.select(part == k)
            length, span, factors[k] = _proportions(piece, problem)
            per_metre = speed / problem.condition.viscosity
            if settings.friction == "hanocq":
                coefficient = laws.hanocq_plate_friction(per_metre * span, span, settings.roughness)
            else:
                coefficient = laws.ittc_friction(max(per_metre * length, 1e3))
            wet = mesh.areas[(part == k) & ~problem.shedding.base].sum() * (1 + problem.thin)
            bare[k] = coefficient * wet
    return Friction(bare * factors, float(bare @ factors / bare.sum()), tuple(doubts))


def _proportions(piece: Mesh, problem: Problem) -> tuple[float, float, float]:
    """A part's length along the stream, its span or draft, and its form factor."""
    frontal, *sides = projected_areas(piece, problem.thin)
    span = float(piece.extent[2 if sides[0] > sides[1] else 1])
    chord, given = max(sides) / span, problem.settings.form_factor
    if problem.thin or (frontal / span < _FOIL_THICKNESS * span and span > 0.1 * piece.extent[0]):
        ratio = 0.0 if problem.thin else frontal / span / chord
        return chord, span, given or float(laws.foil_form_factor(ratio))
    afloat = problem.froude is not None and piece.bounds[1, 2] == 0  # then half of a double body
    length, diameter = piece.extent[0], 2 * np.sqrt(frontal * (1 + afloat) / np.pi)
    return length, piece.extent[2], given or float(laws.body_form_factor(diameter / length))


def suction_peak(problem: Problem, cp: Floats) -> tuple[float, float | None]:
    """The lowest pressure coefficient, and the speed in m/s at which the water first boils.

    Faces at a sharp outer edge are left out: there an ideal fluid's suction has no bound.
    """
    mesh, edges = problem.mesh, problem.mesh.edges
    start, end = mesh.vertices[edges.vertices.T]
    convex = dot(np.cross(*mesh.normals[edges.faces.T]), end - start) > 0
    smooth = ~np.isin(mesh.faces, edges.vertices[mesh.is_sharp & convex]).any(axis=1)
    smooth = smooth if smooth.any() else ~smooth
    # Facets on a tight curve scatter about the true pressure; their mean round a vertex does not.
    corners, areas = mesh.faces[smooth].ravel(), mesh.areas[smooth].repeat(4)
    used = np.unique(corners)
    cp = (
        np.bincount(corners, areas * cp[smooth].repeat(4))[used] / np.bincount(corners, areas)[used]
    )
    # A few stray faces at a thin stem must not decide.
    floor = np.quantile(
        cp, _STRAY_AREA, weights=np.bincount(corners, areas)[used], method="inverted_cdf"
    )
    cp = np.maximum(cp, floor)
    depths = 0 if problem.froude is None else -mesh.vertices[used, 2]
    head = _ABOVE_VAPOUR / problem.condition.density + GRAVITY * depths
    worst = (-cp / head).max()
    return float(cp.min()), float(np.sqrt(2 / worst)) if worst > 0 else None
