"""Weber and Brebner's swept wing"""

import numpy as np
from page import data, error

import panelsolver as ps
from panelsolver.plot.curves import Curve, Graph

HALF_SPAN, CHORD = 1.2446, 0.49784
MEASURED_LIFT = 0.238


def run(page):
    page.text(
        """The lift and the pressure were **measured** in a wind tunnel at 4.2° of incidence (Weber
        and Brebner 1951), and are compared with `doublet`. The mesh is `sweptwing-openvsp.msh`,
        from the examples of byuflowlab/FLOWPanel.jl on GitHub, and is read with no options."""
    )
    flow = ps.solve(ps.read(page.hull("sweptwing-openvsp.msh")), froude=None, incidence=4.2)
    page.table(
        ["measured C_L", "ours", "error"], [[MEASURED_LIFT, flow.cl, error(flow.cl, MEASURED_LIFT)]]
    )
    page.text(
        """The computation has no boundary layer. In a real fluid that layer thickens towards the
        trailing edge and lowers the lift."""
    )
    page.score("Swept wing, lift", "doublet", "measured", flow.cl, MEASURED_LIFT)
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
