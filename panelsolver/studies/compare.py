"""Set measurements beside the methods."""

import logging
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from panelsolver.analysis.meshing import as_body
from panelsolver.analysis.solve import solve
from panelsolver.errors import (
    InputError,
    NotApplicableError,
    collected_warnings,
    one_of,
    positive,
    warn,
)
from panelsolver.geometry.body import Body
from panelsolver.geometry.mesh import Mesh
from panelsolver.io.files import PathLike
from panelsolver.io.results import plain
from panelsolver.io.tables.measurements import read_measurements
from panelsolver.methods.registry import METHODS, is_finite
from panelsolver.plot.curves import save_graphs
from panelsolver.problem.condition import froude_and_speed
from panelsolver.report import page as report
from panelsolver.results.result import Result
from panelsolver.shapes import skid_keel
from panelsolver.studies import reduction
from panelsolver.studies.comparison_figures import comparison_graphs
from panelsolver.studies.reduction import Point

FRESH_WATER, FRESH_VISCOSITY = 1000.0, 1.14e-6
_SIZES = ("length", "draft", "aspect_ratio", "thickness", "bow_length")
_SAME_RUN = 0.02  # speeds of one leeway sweep may differ by this share
_MOST_SPEEDS = 10  # at which a slow method is solved for one body; the rest are interpolated
log = logging.getLogger("panelsolver")


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """Measurements, reduced, beside what each method computes.

    Attributes:
        name: of the file.
        rows: one for each measured quantity of each run and each method.
        points: the measured points with their coefficients, and whether they are `ventilated`.
        notes: what was done or assumed.
        warnings: reasons to doubt the computed numbers.
    """

    name: str
    rows: list[dict[str, Any]]
    points: list[dict[str, Any]]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    _path: Path
    _shown: Result | None

    def __repr__(self) -> str:
        return f"Comparison({self.name!r}, {len(self.points)} points, {len(self.rows)} rows)"

    def plot(self, path: PathLike) -> None:
        save_graphs(path, self.name, comparison_graphs(self.rows, self.points), self._path)

    def _repr_html_(self) -> str:
        return report.summary(self.name, self.rows, self.warnings, None)


@dataclass
class _Run:
    """Points of one body at one speed."""

    body: Body
    froude: float | None
    points: list[Point]
    measured: dict[str, reduction.Slope] = field(default_factory=dict)


def compare(
    measurements: PathLike,
    body: Body | Mesh | None = None,
    *,
    method: str | Sequence[str] | None = None,
    fit_range: float = 2.0,
    froude: float | None = None,
    speed: float | None = None,
    density: float = FRESH_WATER,
    viscosity: float = FRESH_VISCOSITY,
    **options: Any,
) -> Comparison:
    """Reduce a table of measurements, run the methods that apply, and give their errors.

    Args:
        measurements: a CSV or xlsx file.
        body: the model, sunk to each row's draft. By default skid keels of the table's sizes.
        method: one or several; by default all that give the quantity.
        fit_range: slopes are fitted over this many degrees each side of zero.
        froude, speed: for rows that state neither.
        density, viscosity: of the water; by default fresh, at 15 °C.
        options: further arguments of `solve`, such as `ref_length` or `panels`.
    """
    path, fit_range = Path(measurements), positive("fit_range", fit_range)
    asked = [
        one_of("method", m, METHODS)
        for m in ([method] if isinstance(method, str) else method or [])
    ]
    points, notes = read_measurements(path)
    if body is None:
        notes.append(
            "with no body given, the model was taken to be a skid keel, 238 × 57 × 10 mm unless "
            "stated"
        )
    options |= {"density": positive("density", density), "viscosity": viscosity}
    try:
        models = _runs(points, None if body is None else as_body(body), froude, speed, options)
        for run in (run for runs in models for run in runs):
            notes += _reduce(run, fit_range, options)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None

    solver, rows, every = _Solver(options, asked), [], []
    for runs in models:
        for run in runs:
            every += [{"run": solver.number} | point for point in run.points]
            rows += solver.rows(run, runs)
    if not rows:
        raise NotApplicableError(
            f"{path}: no method gives what was measured. " + "; ".join(solver.notes)
        )
    warn(solver.doubts)
    notes = list(dict.fromkeys([*notes, *solver.notes]))
    return Comparison(
        path.name, plain(rows), every, tuple(notes), tuple(solver.doubts), path, solver.shown
    )


def _runs(
    points: list[Point],
    body: Body | None,
    froude: float | None,
    speed: float | None,
    options: dict[str, Any],
) -> list[list[_Run]]:
    """For each size of the model, its runs."""
    models = []
    for sizes in dict.fromkeys(tuple(point.get(name) for name in _SIZES) for point in points):
        own = [point for point in points if tuple(point.get(name) for name in _SIZES) == sizes]
        runs: list[_Run] = []
        try:
            point = own[0]
            model = _model(point, body)
            length, draft = _references(model, options)
            for point in own:
                given = point.get(
                    "froude", point.get("depth_froude", math.nan) * (draft / length) ** 0.5
                )
                if "speed" in point or math.isnan(given):
                    number = froude_and_speed(
                        "auto" if "speed" in point or froude is None else froude,
                        point.get("speed", speed),
                        length,
                    )[0]
                else:
                    number = froude_and_speed(given, None, length)[0]
                slack = _SAME_RUN * ("leeway" in point)
                run = next(
                    (
                        r
                        for r in runs
                        if math.isclose(r.froude or 0, number or 0, rel_tol=slack + 1e-9)
                    ),
                    None,
                )
                if run is None:
                    runs.append(run := _Run(model, number, []))
                run.points.append(point | {"froude": number or 0.0})
        except InputError as error:
            raise InputError(f"row {point['line']:g}: {error}") from None
        models.append(runs)
    return models


def _model(point: Point, body: Body | None) -> Body:
    sizes = {name: point[name] for name in _SIZES if name in point}
    ratio = sizes.pop("aspect_ratio", None)
    if body is None:
        if ratio is not None:
            sizes.setdefault("draft", ratio * sizes.get("length", 0.238))
        return skid_keel(**sizes)  # type: ignore[arg-type]
    length = body.mesh.extent[0] if body.warnings_afloat() else body.wetted.extent[0]
    if abs(sizes.get("length", length) / length - 1) > 0.1:
        raise InputError(
            f"its length, {sizes['length']:g} m, is not the body's, {length:.4g} m; check --scale"
        )
    draft = sizes.get("draft", None if ratio is None else ratio * length)
    if draft is None or math.isclose(
        positive("draft", draft), -body.mesh.bounds[0, 2], rel_tol=1e-3
    ):
        return body
    rise = [0, 0, -draft - body.mesh.bounds[0, 2]]
    if body.solid.bounds[1, 2] + rise[2] < 0:
        raise InputError(f"a draft of {draft:g} m would put all of {body.name} under water")
    return Body(body.solid.translated(rise), body.name, body.thin, body.repairs, body.warnings)


def _references(body: Body, options: dict[str, Any]) -> tuple[float, float]:
    length, _, draft = body.wetted.extent
    return options.get("ref_length") or length, options.get("ref_draft") or draft


def _reduce(run: _Run, reach: float, options: dict[str, Any]) -> list[str]:
    length, draft = _references(run.body, options)
    area, notes = run.body.wetted.area * (1 + run.body.thin), []
    for n, point in enumerate(run.points):
        speed = point.get("speed") or froude_and_speed(point["froude"], None, length)[1]
        pressure = speed and point.get("density", options["density"]) * speed**2 / 2
        run.points[n] = reduction.with_coefficients(point, length, draft, area, pressure)
    reduction.mark_ventilated(run.points)
    if lines := [f"{point['line']:g}" for point in run.points if point.get("ventilated")]:
        notes.append(f"left out as ventilated: rows {', '.join(lines)}")
    for name in ("cn", "mz"):
        if (slope := reduction.fitted_slope(run.points, name, reach)) is not None:
            run.measured[f"{name}_beta"] = slope
            notes += ["some slopes had too few points in range, and were fitted over more"] * (
                slope.reach > reach
            )
    for name in ("cn_beta", "mz_beta", "ct", "cw"):
        if values := [point[name] for point in run.points if name in point]:
            scatter = (
                float(np.std(values, ddof=1) / math.sqrt(len(values))) if len(values) > 1 else None
            )
            run.measured[name] = reduction.Slope(float(np.mean(values)), scatter, 0.0)
    return notes


class _Solver:
    """Solves each case once, and gathers what the methods have to say."""

    def __init__(self, options: dict[str, Any], asked: list[str]) -> None:
        self._options, self._asked, self.number = options, asked, 1
        self._solved: dict[tuple[Body, str | None, float], dict[str, Any] | None] = {}
        self.notes: list[str] = []
        self.doubts: list[str] = []
        self.shown: Result | None = None

    def rows(self, run: _Run, runs: list[_Run]) -> list[dict[str, Any]]:
        length, draft = _references(run.body, self._options)
        about = {
            "run": self.number,
            "length": length,
            "draft": draft,
            "measured_froude": run.froude or None,
        }
        self.number += 1
        rows = []
        for quantity, (value, uncertainty, reach) in run.measured.items():
            for name, froude in self._methods(quantity, run.froude or 0.0):
                found = self._computed(
                    run.body, name, froude, quantity, [r.froude or 0.0 for r in runs]
                )
                if found is not None:
                    own = {
                        "quantity": quantity,
                        "measured": value,
                        "uncertainty": uncertainty,
                        "fit_range": reach or None,
                    }
                    case = {
                        "method": found[0],
                        "froude": "inf" if froude == math.inf else froude,
                        "computed": found[1],
                    }
                    rows.append(
                        about | own | case | {"error": found[1] / value - 1 if value else None}
                    )
        return rows

    def _methods(self, quantity: str, froude: float) -> Iterator[tuple[str | None, float]]:
        usual = (
            ["michell", "rankine", "hanocq"]
            if quantity in ("ct", "cw")
            else [None, "slender", "slender-nonlinear", "rankine"]
        )
        for name in self._asked or usual:
            kind = "limits" if name is None else METHODS[name].froudes
            if kind == "limits" or not is_finite(froude):
                yield from [(name, 0.0), (name, math.inf)] * (
                    kind != "finite" and quantity.endswith("beta")
                )
            else:
                yield name, froude

    def _computed(
        self, body: Body, name: str | None, froude: float, quantity: str, every: list[float]
    ) -> tuple[str, float] | None:
        speeds = [froude]
        if name == "rankine" and len(every) > _MOST_SPEEDS:
            self.notes.append(
                f"rankine was solved at {_MOST_SPEEDS} speeds, and interpolated between them"
            )
            speeds = np.linspace(max(min(every), max(every) / 3), max(every), _MOST_SPEEDS).tolist()
        found = {
            f: row
            for f in speeds
            if (row := self._solve(body, name, f)) and row.get(quantity) is not None
        }
        if not found or not min(found) <= froude <= max(found):
            return None
        values = [row[quantity] for row in found.values()]
        if len(found) > 1:
            from scipy.interpolate import Akima1DInterpolator

            values = [float(Akima1DInterpolator(list(found), values)(froude))]
        return next(iter(found.values()))["method"], values[0]

    def _solve(self, body: Body, name: str | None, froude: float) -> dict[str, Any] | None:
        if (body, name, froude) not in self._solved:
            self._solved[body, name, froude] = None
            if name == "rankine":
                log.info(f"rankine at Fr = {froude:.3g}")
            try:
                with collected_warnings():
                    result = solve(body, method=name, froude=froude, **self._options)
            except NotApplicableError as reason:
                self.notes.append(f"left out {name} where {reason}")
                return None
            self._solved[body, name, froude] = result.to_dict()
            self.notes += result.notes
            kinds = {_kind(doubt) for doubt in self.doubts}
            self.doubts += [
                d for text in result.warnings if _kind(d := f"{result.method}: {text}") not in kinds
            ]
            self.shown = self.shown or (None if result.cp is None else result)
        return self._solved[body, name, froude]


def _kind(doubt: str) -> str:
    return "".join(letter for letter in doubt if letter.isalpha())
