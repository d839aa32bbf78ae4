"""Bodies and results as a notebook shows them, and the surfaces that a page lets one turn about."""

import numpy as np

from panelsolver.analysis.hydrostatics import Hydrostatics
from panelsolver.geometry.body import Body
from panelsolver.problem.water import GRAVITY
from panelsolver.report.page import View, summary
from panelsolver.results.picture import describe
from panelsolver.results.result import Result
from panelsolver.studies.compare import Comparison


def as_html(shown: Body | Result | Hydrostatics | Comparison) -> str:
    if isinstance(shown, Body):
        mesh = shown.mesh
        row = {"faces": len(mesh), "size": mesh.extent.tolist(), "repairs": shown.repairs}
        return summary(shown.name, [row], shown.warnings, View(mesh))
    if isinstance(shown, Comparison):
        return summary(shown.name, shown.rows, shown.warnings, None)
    view = pressure_view(shown) if isinstance(shown, Result) else hydrostatic_view(shown)
    return summary(shown.body.name, [shown.to_dict()], shown.warnings, view)


def pressure_view(result: Result) -> View | None:
    """None if the method gives no pressure."""
    label = f"Cp: {describe(result)}, leeway {result.leeway:g}°"
    return None if result.cp is None else View(result.mesh, result.cp, label)


def hydrostatic_view(afloat: Hydrostatics) -> View:
    """The body as it floats, coloured by p = ρ g × depth."""
    plane = afloat._state.plane
    mesh = afloat.body.mesh.transformed(plane.turn).translated([0, 0, -plane.level])
    pressure = afloat.density * GRAVITY * np.maximum(-mesh.centroids[:, 2], 0) / 1000
    return View(mesh, pressure, "hydrostatic pressure, kPa")
