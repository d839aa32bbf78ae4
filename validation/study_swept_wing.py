"""Weber and Brebner's swept wing"""

import numpy as np
from page import data, error

import panelsolver as ps
from panelsolver.plot.curves import Curve, Graph

HALF_SPAN, CHORD = 1.2446, 0.49784


def run(page):
    page.text(
        "Lift and pressure **measured** at 4.2° (1951), against `doublet` on FLOWPanel.jl's "
        "OpenVSP mesh, read as it is."
    )
    flow = ps.solve(ps.read(page.hull("sweptwing-openvsp.msh")), froude=None, incidence=4.2)
    page.table(["measured C_L", "ours", "error"], [[0.238, flow.cl, error(flow.cl, 0.238)]])
    page.text(
        "An ideal fluid lifts more than a real one, whose boundary layer thickens towards the "
        "trailing edge."
    )
    y, load = flow.span_load
    curves = [
        Curve(*data("weber_span_load.csv").values(), "measured", "ko"),
        Curve(y[y > 0] / HALF_SPAN, load[y > 0] / CHORD, "doublet"),
    ]
    graphs = [Graph("2y / b", "local $c_l$", curves)]
    stations, x, cp = data("weber_pressure.csv").values()
    along, across, _ = flow.mesh.centroids.T
    shares = (along - flow.mesh.bounds[0, 0] - across) / CHORD  # the sweep is 45°
    for station in np.unique(stations):
        near = np.abs(across - station * HALF_SPAN) < 0.013
        curves = [
            Curve(shares[near], -flow.cp[near], "doublet", "C0."),
            Curve(x[stations == station], -cp[stations == station], "measured", "ko"),
        ]
        graphs.append(Graph("x / c", "−Cp", curves, f"2y / b = {station:g}"))
    page.picture("A wing swept by 45°", graphs)
