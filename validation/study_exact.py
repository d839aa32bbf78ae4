"""Exact and independently computed flows"""

import sys

import numpy as np
from page import HERE, error

import panelsolver as ps
from panelsolver.plot.curves import Curve, Graph

sys.path.append(str(HERE.parent / "tests"))
from bodies import MICHELL, PLATE_REFERENCE, havelock_drag, karman_trefftz, plate_with_waves


def cases():
    """Name, kind of reference, reference, ours."""
    for froude, share in ((0, 0.5), (np.inf, 4 / np.pi - 1)):
        for panels in (1024, 4096):
            flow = ps.solve(
                ps.shapes.hemisphere(), froude=froude, panels=panels, density=1.5 / np.pi
            )
            yield (
                f"`source`: hemisphere's sway added mass, Fr = {froude}, {panels} panels",
                "exact",
                share,
                flow.added_mass[1, 1],
            )
    points, lift = karman_trefftz(0.1, 0.1, 10, incidence=5)
    yield (
        "Section: Kármán–Trefftz lift",
        "exact",
        lift,
        ps.solve_section(ps.Section.from_points(points), 5).cl,
    )
    for depth, values in PLATE_REFERENCE.items():
        for froude, value in ((0, values[0]), (np.inf, values[2])):
            flow = ps.solve(ps.shapes.flat_plate(1, depth), froude=froude)
            yield (
                f"`doublet`: plate's C_nβ, d/l = {depth}, Fr = {froude}",
                "computed: vortex lattice",
                value,
                flow.cn_beta,
            )
    for digits in ("0004", "0012"):
        wing = ps.solve(ps.shapes.wing(digits, 6, 1, elliptic=True), froude=None, incidence=4)
        yield (
            f"`doublet`: span efficiency of an elliptic NACA {digits} wing",
            "exact for a lifting line",
            1.0,
            wing.cl**2 * wing.ref_area / (36 * np.pi * wing.cd),
        )
    for froude, value in MICHELL.items():
        yield (
            f"`michell`: Wigley hull's 1000 C_w, Fr = {froude}",
            "computed: quadrature",
            value,
            1000 * ps.solve(ps.shapes.wigley(), method="michell", froude=froude).cw,
        )
    for number in (0.7, 1, 1.5):
        flow = ps.solve(ps.shapes.ellipsoid(2, 2, 2, depth=5), froude=number * 2.5**0.5)
        yield (
            f"`rankine`: sphere 5 radii deep, U/√(gh) = {number}",
            "exact for a deep sphere (Havelock)",
            havelock_drag(5, number),
            flow.cw * flow.wetted_area,
        )
    for body in (ps.shapes.fin("0009", 0.5, 1), ps.shapes.skid_keel(), ps.shapes.wigley()):
        limit = ps.solve(body, froude=np.inf, method="doublet").cn_beta
        yield (
            f"`rankine`: C_nβ at Fr = 300, {body.name}",
            "computed: `doublet` at Fr = ∞",
            limit,
            ps.solve(body, froude=300).cn_beta,
        )


def run(page):
    page.table(
        ["case", "reference is", "reference", "ours", "error"],
        [(*row, error(row[3], row[2])) for row in cases()],
    )
    plate, numbers = (
        ps.shapes.flat_plate(1, 0.25),
        np.array([0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.5, 1, 2, 5]),
    )
    exact, fine = np.array([plate_with_waves(n) for n in numbers]), np.geomspace(0.02, 5, 120)
    flows = [ps.solve(plate, method="slender", froude=2 * n) for n in numbers]
    ours = 4 * np.array([(flow.cn_beta, flow.mz_beta) for flow in flows])
    worst = np.abs(ours / exact - 1).max(axis=1)
    page.text(
        f"""`slender` on a plate with waves, against the exact solution built on Ursell's
        damping: both slopes are within {worst[numbers >= 0.1].max():.1%} for F = Fr √(d/l) from
        0.1 up, and within {worst.max():.1%} below that."""
    )
    curves = np.array([plate_with_waves(n) for n in fine])
    graphs = [
        Graph(
            "F",
            name,
            [Curve(fine, curves[:, k], "exact", "k-"), Curve(numbers, ours[:, k], "ours", "C0o")],
            settings={"xscale": "log"},
        )
        for k, name in enumerate((r"$(l/d)\,C_{n\beta}$", r"$(l/d)\,M_{z\beta}$"))
    ]
    page.picture("A flat plate by linear 2D+t", graphs)
