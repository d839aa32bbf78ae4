"""Skin friction, part by part: R_V = ½ρU² S (1 + k) C_F."""

from typing import NamedTuple

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.errors import CodedWarning, collected_warnings, warn
from panelsolver.estimates import friction as laws
from panelsolver.geometry.mesh import Mesh
from panelsolver.geometry.sections import projected_areas
from panelsolver.problem.problem import Problem

# A part is a foil, and not a body, if it is thinner than this share of its span and its span is
# more than this share of its length. A ship's beam is twice its draft; a fin's is a tenth.
_FOIL_THICKNESS, _FOIL_SPAN = 0.35, 0.1
_LEAST_REYNOLDS = 1e3  # the ITTC-57 line has a pole at 100


class Friction(NamedTuple):
    drags: Floats  # of each part, over ½ρU², with its form factor
    form_factor: float  # 1 + k of the whole
    warnings: tuple[str, ...]


def friction(problem: Problem) -> Friction | None:
    """Each part on its own Reynolds number, or None if the speed is not known."""
    if problem.condition.motion.speed is None:
        return None
    mesh, (names, part) = problem.mesh, problem.parts
    wet = ~problem.wake.shedding.base  # a dry transom has no friction
    bare, factors = np.zeros(len(names)), np.ones(len(names))
    with collected_warnings() as warnings:
        for k in range(len(names)):
            piece = mesh if len(names) == 1 else mesh.select(part == k)
            length, span, factors[k] = _proportions(piece, problem)
            area = mesh.areas[(part == k) & wet].sum() * (2 if problem.thin else 1)
            bare[k] = plate_friction(problem, length, span, usual_law="ittc") * area
    return Friction(bare * factors, float(bare @ factors / bare.sum()), tuple(warnings))


def plate_friction(problem: Problem, length: float, span: float, usual_law: str) -> float:
    """C_F at a known speed. Hanocq's law is on the span or the draft, the ITTC's on the length."""
    options, condition = problem.options.friction, problem.condition
    per_metre = (condition.motion.speed or 0.0) / condition.fluid.viscosity
    if (usual_law if options.friction == "auto" else options.friction) == "hanocq":
        return float(laws.hanocq_plate_friction(per_metre * span, span, options.roughness))
    if options.roughness:
        text = "roughness has no effect on the ITTC-57 line; use --friction hanocq"
        warn([CodedWarning("option-ignored", text)])
    return float(laws.ittc_friction(max(per_metre * length, _LEAST_REYNOLDS)))


def _proportions(piece: Mesh, problem: Problem) -> tuple[float, float, float]:
    """A part's length along the stream, its span or draft, and Hoerner's (1965) form factor."""
    given = problem.options.friction.form_factor
    frontal, *sides = projected_areas(piece, problem.thin)
    span = float(piece.extent[2 if sides[0] > sides[1] else 1])
    chord, thickness = max(sides) / span, 0.0 if problem.thin else frontal / span
    if problem.thin or (thickness < _FOIL_THICKNESS * span and span > _FOIL_SPAN * piece.extent[0]):
        return chord, span, given or float(laws.foil_form_factor(thickness / chord))
    # A hull afloat is half of a double body, which is taken as a body of revolution.
    section = frontal * (2 if problem.afloat and piece.afloat else 1)
    length, diameter = piece.extent[0], 2 * np.sqrt(section / np.pi)
    return length, piece.extent[2], given or float(laws.body_form_factor(diameter / length))
