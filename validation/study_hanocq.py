"""Hanocq's wings, ships and pipes"""

from page import data, error

import panelsolver as ps
from panelsolver.estimates import friction, hulls, wings
from panelsolver.plot.curves import Curve, Graph

HORSEPOWER = 735.49875
# From his table VII: section in m², speed in m/s, slenderness, speed ratio, shaft horsepower.
LINERS = {
    "Europa": (310, 13.9, 4.90, 0.131, 105_000),
    "Normandie (fitted)": (390, 15.2, 5.10, 0.128, 160_000),
    "Queen Elizabeth": (423, 15.2, 5.31, 0.122, 158_000),
}


def tunnel_wings(page):
    names, slim, *angles, attack, lift, drag, _, _ = data("hanocq_wings.csv").values()
    given = attack, 5, 1 / slim, wings.Skeleton(*angles)
    ours, rows = wings.wing_lift(*given), []
    for n, name in enumerate(names):
        row = [
            name,
            attack[n],
            lift[n],
            error(ours[n], lift[n]),
            error(wings.wing_lift_drag(*given)[n], drag[n]),
        ]
        if name.startswith("NACA"):
            wing, incidence = ps.shapes.wing(name, 5, 1), attack[n] - angles[2][n]
            row += [
                error(ps.solve(wing, froude=None, method=m, incidence=incidence).cl, lift[n])
                for m in ("hanocq", "doublet")
            ]
        rows.append(row + [""] * (7 - len(row)))
    page.text(
        "Wings of aspect ratio 5, **measured** in tunnels. His constants were set on these same "
        "tests."
    )
    headers = [
        "section",
        "attack°",
        "measured C_L",
        "lift, from his angles",
        "drag due to lift",
        "lift, `hanocq` on the mesh",
        "lift, `doublet`",
    ]
    page.table(headers, rows)
    return Graph(
        "measured $C_L$",
        "his $C_L$",
        [Curve(lift, ours, style="o"), Curve([0.5, 1], [0.5, 1], style="k-")],
        "wings",
    )


def ships(page):
    speed, power = data("wageningen_cargo.csv").values()
    ours = hulls.hull_power(speed, 48.5, 45, 4.15, 0.5, 0.00284, "flat") / HORSEPOWER
    allowed = power + 0.012 * 1025 * 48.5 * speed**3 / HORSEPOWER
    span = 100 * (ours / allowed - 1)
    page.text(
        f"""The Wageningen cargo ship, **scaled from a model test**: his power is
        {span.min():+.0f} to {span.max():+.0f} % from the basin's once his own service allowance
        is added, and up to {100 * (ours / power - 1).max():.0f} % above it without. **This is a
        fit**: the wave curve was rebuilt from these points and the Normandie. The liners'
        **reported** shaft power, at his efficiency of 0.72 and the slenderness that he assumed:"""
    )
    rows = []
    for name, (area, u, slenderness, ratio, shaft) in LINERS.items():
        found = (
            float(hulls.hull_power(u, area, u * u / 9.80665 / ratio, slenderness, 1 / 3, 0.00257))
            / HORSEPOWER
            / 0.72
        )
        rows.append([name, f"{shaft:,}", f"{found:,.0f}", error(found, shaft)])
    page.table(["liner", "reported hp", "ours", "error"], rows)
    curves = [
        Curve(speed, power, "basin", "ko"),
        Curve(speed, allowed, "with his allowance", "kx"),
        Curve(speed, ours, "Hanocq"),
    ]
    return Graph("speed, m/s", "effective horsepower", curves, "cargo ship")


def pipes(page):
    reynolds, measured = data("oregon_pipe.csv").values()
    laws = {
        "Hanocq": friction.hanocq_pipe_friction(reynolds),
        "Colebrook": friction.colebrook_pipe_friction(reynolds),
    }
    errors = {name: 100 * (own / measured - 1)[reynolds > 1e5] for name, own in laws.items()}
    spans = "; ".join(
        f"{name} {own.min():+.1f} to {own.max():+.1f} %" for name, own in errors.items()
    )
    page.text(f"A smooth pipe, **measured** in Oregon, from Re = 10⁵ to 10⁶: {spans}.")
    curves = [
        Curve(reynolds, measured, "measured", "ko"),
        *(Curve(reynolds, own, name) for name, own in laws.items()),
    ]
    return Graph("Re", "Darcy's factor", curves, "pipe", settings={"xscale": "log"})


def run(page):
    page.picture("Hanocq's method", [tunnel_wings(page), ships(page), pipes(page)])
