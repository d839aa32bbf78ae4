"""DTMB 5415: a frigate with a transom and a sonar dome"""

import numpy as np
from page import data, error

import panelsolver as ps
from panelsolver.plot.curves import Curve, Graph

LENGTH, FORM_FACTOR = 5.72, 1.15


def run(page):
    page.text(
        f"""Resistance and wave cuts **measured** by Olivieri and others (2001), against
        navaltoolbox's mesh. The residue is C_t − {FORM_FACTOR} C_f; ours is the waves and the
        transom's hollow, with the hull held fixed."""
    )
    hull = ps.read(page.hull("dtmb5415.stl"), waterline=6.15, bow="+x", scale=LENGTH / 142)
    froude, ct, cf = data("dtmb5415_resistance.csv").values()
    measured, speeds = 1000 * (ct - FORM_FACTOR * cf), [0.24, 0.28, 0.32, 0.35, 0.38, 0.41, 0.44]
    flows = {
        name: [ps.solve(hull, method=name, froude=f) for f in speeds]
        for name in ("rankine", "michell")
    }
    ours = {name: [1000 * (flow.ct - flow.cf) for flow in own] for name, own in flows.items()}
    rows = []
    for f, rankine, michell in list(zip(speeds, *ours.values(), strict=True))[1::2]:
        near = float(np.interp(f, froude, measured))
        rows.append([f, near, rankine, error(rankine, near), michell, error(michell, near)])
    page.table(["Fr", "measured 1000 × residue", "`rankine`", "error", "`michell`", "error"], rows)
    page.text(
        """**Neither is good here.** `rankine` is far too low. Its pressure stops at the calm
        waterline, so the flared bow's share above it is missing, and a model that is free to
        sink and trim drags more."""
    )
    graphs = [
        Graph(
            "Fr",
            "1000 × residue",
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
