"""The standard graphs of results."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from panelsolver.analysis.section import SectionResult
from panelsolver.plot.curves import Curve, Graph
from panelsolver.problem.water import makes_waves
from panelsolver.results.picture import describe
from panelsolver.results.quantities import axis_label
from panelsolver.results.result import Result

_MOST_CURVES = 8  # more could not be told apart in one graph
_ROUNDING = 1e-6  # a coefficient under this is zero but for single precision
SLOPES = ("cn_beta", "mz_beta")
_RESISTANCE = ("cw", "resistance", "power")


def slopes_against_depth(series: Sequence[Sequence[Result]]) -> list[Graph]:
    """C_nβ and M_zβ against d/l, as in figures 6 and 7 of Guilbaud and Tsen: a curve a series."""
    methods = list(dict.fromkeys(results[0].method for results in series))
    limits = list(dict.fromkeys(results[0].froude for results in series))

    def curve(results: Sequence[Result], slope: str) -> Curve:
        line = ("o-", "s--", "^:", "d-.")[methods.index(results[0].method) % 4]
        return Curve(
            [result.ref_draft / result.ref_length for result in results],
            [getattr(result, slope) for result in results],
            describe(results[0]),
            f"C{limits.index(results[0].froude) % 10}{line}",
        )

    return [
        Graph("d / l", axis_label(slope), [curve(results, slope) for results in series])
        for slope in SLOPES
    ]


def side_load(results: Sequence[Result]) -> list[Graph]:
    """Summed from the bow, since the load itself is infinite at a sharp stem."""
    curves = []
    for result in results:
        shares = result.side_load.cn_beta
        along = np.linspace(0, 1, len(shares) + 1)
        curves.append(Curve(along, np.cumsum([0, *shares]), describe(result)))
    return [Graph("x / l from the bow", r"$C_{n\beta}$ of the part ahead of x", curves)]


def span_load(results: Sequence[Result]) -> list[Graph]:
    curves = [Curve(*load, describe(r)) for r in results if (load := r.span_load) is not None]
    return [
        Graph("y along a wing, or z along a fin, m", "chord × local lift coefficient, m", curves)
    ]


def wave_profiles(results: Sequence[Result]) -> list[Graph]:
    """Along the last hull's starboard side and a little beyond it."""
    curves = []
    for result in results[:_MOST_CURVES]:
        if (waves := result.waves) is not None and waves.profiles:
            x, _, height = (waves.profiles[-1] - result.ref_point).T
            near = np.abs(x) < 0.75 * result.ref_length
            curves.append(Curve(x[near], height[near], describe(result)))
    return [Graph("x from mid-length, m", "wave elevation, m", curves)]


def methods_side_by_side(cases: Sequence[Result]) -> list[Graph]:
    """Each quantity that more than one method gives."""
    graphs = []
    for name in (*SLOPES, "cl", "cd", "cw"):
        given = [
            case for case in cases[: 2 * _MOST_CURVES] if abs(getattr(case, name) or 0) > _ROUNDING
        ]
        if len({case.method for case in given}) > 1:
            bars = [
                Curve([0, getattr(case, name)], [n, n], style=f"C{n % 10}o-")
                for n, case in enumerate(given)
            ]
            settings = {
                "yticks": range(len(given)),
                "yticklabels": [*map(describe, given)],
                "ylim": (len(given) - 0.5, -0.5),
            }
            graphs.append(Graph(axis_label(name), "", bars, settings=settings))
    return graphs


def against_speed(results: Sequence[Result], quantities: Sequence[str]) -> list[Graph]:
    """A curve for each method. Slopes are drawn against Fr √(d/l), as Guilbaud and Tsen do."""
    first, graphs = results[0], []
    alike = [
        r
        for r in results
        if r.body is first.body and r.leeway == first.leeway and makes_waves(r.froude)
    ]
    alike.sort(key=lambda result: result.froude or 0)
    is_slope = quantities == SLOPES
    scale = np.sqrt(first.ref_draft / first.ref_length) if is_slope else 1
    for name in quantities:
        curves = []
        for method in dict.fromkeys(result.method for result in alike):
            points = np.array(
                [(r.froude, getattr(r, name)) for r in alike if r.method == method], float
            )
            if len(set(points[np.isfinite(points[:, 1]), 0])) > 1:
                curves.append(Curve(scale * points[:, 0], points[:, 1], method, "o-"))
        graphs.append(
            Graph(
                r"Fr $\sqrt{d/l}$" if is_slope else axis_label("froude"), axis_label(name), curves
            )
        )
    return graphs


def of_results(cases: Sequence[Result], results: Sequence[Result]) -> dict[str, list[Graph]]:
    """The graphs that apply, by name. `cases` has one result for each method and Froude number."""
    lifting = [case for case in cases if case.wake == "kutta" and abs(case.cl or 0) > _ROUNDING]
    loaded = [case for case in cases if np.isfinite(case.side_load.cn_beta).all()]
    graphs = {
        "side_load": side_load(loaded[:_MOST_CURVES]),
        "span_load": span_load(lifting[:_MOST_CURVES]),
    }
    graphs |= {
        "methods": methods_side_by_side(cases),
        "resistance": against_speed(results, _RESISTANCE),
    }
    graphs["wave_profile"] = wave_profiles(cases)
    graphs["slopes_against_speed"] = against_speed(results, SLOPES)
    graphs = {name: [graph for graph in drawn if graph.curves] for name, drawn in graphs.items()}
    return {name: drawn for name, drawn in graphs.items() if drawn}


def polar(rows: Sequence[Mapping[str, Any]]) -> list[Graph]:
    """Lift against incidence, with the drag or the moment where the rows have them."""
    methods = {row["method"]: [r for r in rows if r["method"] == row["method"]] for row in rows}
    graphs = []
    for x, y in (("incidence", "cl"), ("cd", "cl"), ("incidence", "cm")):
        curves = [
            Curve([row[x] for row in own], [row[y] for row in own], method, "o-")
            for method, own in methods.items()
            if all(row.get(x) is not None and row.get(y) is not None for row in own)
        ]
        if curves:
            graphs.append(Graph(axis_label(x), axis_label(y), curves))
    return graphs


def section_pressure(results: Sequence[SectionResult]) -> list[Graph]:
    shown = results[:: -(-len(results) // _MOST_CURVES)]
    curves = [Curve(result.points[:, 0], -result.cp, f"{result.incidence:g}°") for result in shown]
    outline = Curve(results[0].section.points[:, 0], results[0].section.points[:, 1], style="k-")
    return [Graph("x / c", "−Cp", curves), Graph("x / c", "y / c", [outline], equal=True)]
