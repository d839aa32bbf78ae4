"""DTMB 5415: a frigate with a transom and a sonar dome"""

import numpy as np
from page import data, error, error_range

import panelsolver as ps
from panelsolver.plot.curves import Curve, Graph

LENGTH, FORM_FACTOR = 5.72, 1.15


def run(page):
    page.text(
        f"""The resistance and the wave cuts were **measured** on a {LENGTH} m model by Olivieri and
        others (2001). The residuary resistance is taken as C_R = C_T − {FORM_FACTOR} C_F, with the
        ITTC-57 line and a form factor. The computed value is the wave resistance plus the
        hydrostatic resistance of the transom. The mesh is `dtmb5415.stl`, from the tests of
        NavalToolbox/navaltoolbox-lib on GitHub."""
    )
    hull = ps.read(page.hull("dtmb5415.stl"), waterline=6.15, bow="+x", scale=LENGTH / 142)
    froude, ct, cf = data("dtmb5415_resistance.csv").values()
    measured, speeds = 1000 * (ct - FORM_FACTOR * cf), [0.24, 0.28, 0.32, 0.35, 0.38, 0.41, 0.44]
    flows = {
        name: [ps.solve(hull, method=name, froude=f) for f in speeds]
        for name in ("rankine", "michell")
    }
    ours = {name: [1000 * (flow.ct - flow.cf) for flow in own] for name, own in flows.items()}
    near = np.interp(speeds, froude, measured)
    rows = [
        [f, reference, rankine, error(rankine, reference), michell, error(michell, reference)]
        for f, reference, rankine, michell in zip(speeds, near, *ours.values(), strict=True)
    ]
    page.table(["Fr", "measured 1000 C_R", "`rankine`", "error", "`michell`", "error"], rows)
    page.text(
        f"""**The errors of `rankine` run from {error_range(ours["rankine"], near)}, and those of
        `michell` from {error_range(ours["michell"], near)}.** Both methods hold the hull fixed and
        see it only below the calm waterline. They leave out any resistance that sinkage and trim
        add, and the pressure on the flared bow above that line."""
    )
    case = f"DTMB 5415, residuary resistance, Fr {speeds[0]} to {speeds[-1]}"
    for name, own in ours.items():
        page.score(case, name, "measured", own, near)
    graphs = [
        Graph(
            "Fr",
            "1000 $C_R$",
            [
                Curve(froude, measured, "measured", "ko"),
                *(Curve(speeds, own, name, ".-") for name, own in ours.items()),
            ],
        )
    ]
    offsets, x, height = data("dtmb5415_cuts.csv").values()
    flow = flows["rankine"][1]
    for offset in np.unique(offsets):
        cut = (flow.waves.cut(offset * LENGTH) - [flow.mesh.bounds[0, 0], 0]) / LENGTH
        curves = [
            Curve(x[offsets == offset], height[offsets == offset], "measured", "k."),
            Curve(*cut.T, "rankine"),
        ]
        graphs.append(
            Graph(
                "x / l",
                "η / l",
                curves,
                f"Fr = 0.28, y / l = {offset:g}",
                settings={"xlim": (-0.2, 1.6)},
            )
        )
    page.picture("DTMB 5415", graphs)
