"""The standard graphs of results."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from panelsolver.analysis.hydrostatics import Hydrostatics
from panelsolver.analysis.section import SectionResult
from panelsolver.geometry.body import Body
from panelsolver.geometry.sections import section
from panelsolver.methods.registry import is_finite
from panelsolver.plot.curves import Curve, Graph
from panelsolver.results.result import Result, describe

_DRAFTS, _STATIONS, _MOST_CURVES = 16, 21, 8
SLOPES = {"cn_beta": r"$C_{n\beta}$ per radian", "mz_beta": r"$M_{z\beta}$ per radian"}
_RESISTANCE = {"cw": "$C_w$", "resistance": "resistance, N", "power": "effective power, W"}


def label(result: Result) -> str:
    return f"{result.method}, {describe(result.froude)}"


def slopes_against_depth(series: Sequence[Sequence[Result]]) -> list[Graph]:
    """C_nβ and M_zβ against d/l, as in figures 6 and 7 of Guilbaud and Tsen: a curve a series."""
    methods = list(dict.fromkeys(results[0].method for results in series))
    limits = list(dict.fromkeys(results[0].froude for results in series))

    def curve(results: Sequence[Result], slope: str) -> Curve:
        line = ("o-", "s--", "^:", "d-.")[methods.index(results[0].method) % 4]
        return Curve(
            [result.ref_draft / result.ref_length for result in results],
            [getattr(result, slope) for result in results],
            label(results[0]),
            f"C{limits.index(results[0].froude) % 10}{line}",
        )

    return [
        Graph("d / l", axis, [curve(results, slope) for results in series])
        for slope, axis in SLOPES.items()
    ]


def side_load(results: Sequence[Result]) -> list[Graph]:
    """Summed from the bow, since the load itself is infinite at a sharp stem."""
    curves = []
    for result in results:
        shares = result.side_load.cn_beta
        along = np.linspace(0, 1, len(shares) + 1)
        curves.append(Curve(along, np.cumsum([0, *shares]), label(result)))
    return [Graph("x / l from the bow", r"$C_{n\beta}$ of the part ahead of x", curves)]


def span_load(results: Sequence[Result]) -> list[Graph]:
    curves = [Curve(*load, label(r)) for r in results if (load := r.span_load) is not None]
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
            curves.append(Curve(x[near], height[near], label(result)))
    return [Graph("x from mid-length, m", "wave elevation, m", curves)]


def methods_side_by_side(cases: Sequence[Result]) -> list[Graph]:
    """Each quantity that more than one method gives."""
    graphs = []
    for name, axis in (SLOPES | {"cl": "$C_L$", "cd": "$C_D$", "cw": "$C_w$"}).items():
        given = [case for case in cases[: 2 * _MOST_CURVES] if abs(getattr(case, name) or 0) > 1e-7]
        if len({case.method for case in given}) > 1:
            bars = [
                Curve([0, getattr(case, name)], [n, n], style=f"C{n % 10}o-")
                for n, case in enumerate(given)
            ]
            settings = {
                "yticks": range(len(given)),
                "yticklabels": [*map(label, given)],
                "ylim": (len(given) - 0.5, -0.5),
            }
            graphs.append(Graph(axis, "", bars, settings=settings))
    return graphs


def against_speed(results: Sequence[Result], quantities: Mapping[str, str]) -> list[Graph]:
    """A curve for each method. Slopes are drawn against Fr √(d/l), as Guilbaud and Tsen do."""
    first, graphs = results[0], []
    alike = [
        r
        for r in results
        if r.body is first.body and r.leeway == first.leeway and is_finite(r.froude)
    ]
    alike.sort(key=lambda result: result.froude or 0)
    is_slope = quantities == SLOPES
    scale = np.sqrt(first.ref_draft / first.ref_length) if is_slope else 1
    for name, axis in quantities.items():
        curves = []
        for method in dict.fromkeys(result.method for result in alike):
            points = np.array(
                [(r.froude, getattr(r, name)) for r in alike if r.method == method], float
            )
            if len(set(points[np.isfinite(points[:, 1]), 0])) > 1:
                curves.append(Curve(scale * points[:, 0], points[:, 1], method, "o-"))
        graphs.append(Graph(r"Fr $\sqrt{d/l}$" if is_slope else "Fr", axis, curves))
    return graphs


def of_results(cases: Sequence[Result], results: Sequence[Result]) -> dict[str, list[Graph]]:
    """The graphs that apply, by name. `cases` has one result for each method and Froude number."""
    lifting = [case for case in cases if case.wake == "kutta" and abs(case.cl or 0) > 1e-6]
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
        graphs += [Graph(x + ", degrees" * (x == "incidence"), y, curves)] * bool(curves)
    return graphs


def section_pressure(results: Sequence[SectionResult]) -> list[Graph]:
    shown = results[:: -(-len(results) // _MOST_CURVES)]
    curves = [Curve(result.points[:, 0], -result.cp, f"{result.incidence:g}°") for result in shown]
    outline = Curve(results[0].section.points[:, 0], results[0].section.points[:, 1], style="k-")
    return [Graph("x / c", "−Cp", curves), Graph("x / c", "y / c", [outline], equal=True)]


def hydrostatic_curves(afloat: Hydrostatics) -> list[Graph]:
    """Curves against draft, the section areas, and Bonjean's curves."""
    (bow, _, keel), (stern, _, top) = afloat.body.mesh.bounds
    drafts = min(1.4 * afloat.draft, top - keel) * np.arange(1, _DRAFTS + 1) / _DRAFTS
    table = [afloat.at_draft(draft) for draft in drafts]

    def against_draft(axis: str, **quantities: str) -> Graph:
        curves = [
            Curve(np.array([getattr(row, name) for row in table], float), drafts, text)
            for name, text in quantities.items()
        ]
        return Graph(axis, "draft, m", curves)

    stations, fine = np.linspace(bow, stern, _STATIONS), np.linspace(bow, stern, 101)
    areas = np.array([np.zeros(_STATIONS), *(row.section_areas(stations) for row in table)])
    scale = 2 * (stations[1] - stations[0]) / (areas.max() or 1)
    bonjean = [
        Curve(x + scale * own, [0, *drafts], style="C0-")
        for x, own in zip(stations, areas.T, strict=True)
    ]
    return [
        against_draft("volume, m³", volume=""),
        against_draft("area, m²", wetted_area="wetted", waterplane_area="waterplane"),
        against_draft("m", kb="KB", bm_transverse="BM, transverse"),
        against_draft(
            "coefficient",
            block_coefficient="block",
            prismatic_coefficient="prismatic",
            midship_coefficient="midship",
            waterplane_coefficient="waterplane",
        ),
        Graph("x, m", "section area, m²", [Curve(fine, afloat.section_areas(fine))]),
        Graph(
            f"x, m; section area at {1 / scale:.3g} m² to the metre", "draft, m", bonjean, "Bonjean"
        ),
    ]


def gz_curve(states: Sequence[Hydrostatics]) -> list[Graph]:
    states = sorted(states, key=lambda state: state.heel)
    heels = [state.heel for state in states]
    return [
        Graph("heel, degrees", "GZ, m", [Curve(heels, [s.gz or 0.0 for s in states], style="o-")]),
        Graph(
            "heel, degrees", "trim, degrees", [Curve(heels, [s.trim for s in states], style="o-")]
        ),
    ]


def lines_plan(body: Body) -> list[Graph]:
    """Buttocks, waterlines and sections. The body plan has the fore body on the right."""
    mesh = body.mesh
    (bow, port, keel), (stern, starboard, top) = mesh.bounds
    centre, inset = (port + starboard) / 2, 1e-5 * mesh.size

    def cuts(axis: int, low: float, high: float, count: int) -> list[np.ndarray]:
        levels = np.linspace(low + inset, high - inset, count)
        return [curve for level in levels for curve in section(mesh, axis, level)]

    def half(curve: np.ndarray, side: float) -> np.ndarray:
        return np.where(side * (curve[:, 1] - centre) >= -inset, curve[:, 1], np.nan)

    design = section(mesh, 2, -inset)
    buttocks = [Curve(c[:, 0], c[:, 2], style="k-") for c in cuts(1, centre, starboard, 7)]
    waterlines = [Curve(c[:, 0], c[:, 1], style="k-") for c in cuts(2, keel, top, 11)]
    waterlines += [Curve(c[:, 0], c[:, 1], style="C0-") for c in design]
    sections = []
    for curve in cuts(0, bow, stern, _STATIONS):
        curve = np.insert(curve, *_centreline_crossings(curve, centre), axis=0)
        side = 1 if curve[0, 0] < (bow + stern) / 2 else -1
        sections.append(Curve(half(curve, side), curve[:, 2], style="k-"))
    return [
        Graph(
            "x, m", "z, m", [*buttocks, Curve([bow, stern], [0, 0], style="C0-")], "profile", True
        ),
        Graph("x, m", "y, m", waterlines, "waterlines", True),
        Graph(
            "y, m",
            "z, m",
            [*sections, Curve([port, starboard], [0, 0], style="C0-")],
            "body plan",
            True,
        ),
    ]


def _centreline_crossings(curve: np.ndarray, centre: float) -> tuple[np.ndarray, np.ndarray]:
    """Where to insert points into a curve, and which, so that each half reaches the centreline."""
    y = curve[:, 1] - centre
    at = np.flatnonzero(y[:-1] * y[1:] < 0)
    return at + 1, curve[at] + (y[at] / (y[at] - y[at + 1]))[:, None] * (curve[at + 1] - curve[at])
