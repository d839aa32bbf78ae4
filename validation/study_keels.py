"""The twelve tunnel keels of Guilbaud and Tsen"""

import sys

import numpy as np
from page import HERE, error

import panelsolver as ps
from panelsolver.plot.curves import Curve, Graph

sys.path.append(str(HERE.parent / "tests"))
from bodies import KEEL_REFERENCE

TUNNEL_FROUDE, DRAFTS = {0.138: 5.4, 0.238: 4.0, 0.338: 3.4}, (0.019, 0.038, 0.057, 0.076)
LIMITS = [(name, froude) for name in ("source", "doublet", "slender") for froude in (0, np.inf)]
FINE = {"panels": 16_000}
AT_SPEED = ("slender", "slender-nonlinear", "rankine")


def slopes(length, draft):
    """(C_nβ, M_zβ) by each method. The nonlinear ones are over ±2°, as the paper fits them."""
    keel, found = ps.shapes.skid_keel(length, draft), {}
    for name, froude in [*LIMITS, *((name, TUNNEL_FROUDE[length]) for name in AT_SPEED)]:
        flow = ps.solve(keel, method=name, froude=froude, leeway=2)
        own = (
            np.array([flow.cn, flow.mz]) / np.radians(2)
            if "non" in name
            else [flow.cn_beta, flow.mz_beta]
        )
        found[name if 0 < froude < np.inf else (name, froude)] = np.array(own)
    return found


def converged(page):
    rows = []
    for draft, reference in KEEL_REFERENCE.items():
        keel = ps.shapes.skid_keel(draft=draft)
        for froude, pair in ((0, reference[:2]), (np.inf, reference[2:])):
            row = [f"238 × {1000 * draft:g}", froude, f"{pair[0]}, {pair[1]}"]
            for options in ({}, FINE, {"method": "doublet"}, FINE | {"method": "doublet"}):
                flow = ps.solve(keel, froude=froude, **options)
                row.append(f"{error(flow.cn_beta, pair[0])}, {error(flow.mz_beta, pair[1])}")
            rows.append(row)
    page.text(
        "First against an independent source code, extrapolated to fine panels (computed). "
        "Finer is 16,000 panels."
    )
    page.table(["l × d, mm", "Fr", "C_nβ, M_zβ", "`source`", "finer", "`doublet`", "finer"], rows)
    page.text(
        """Two things make `doublet` differ. This grid's long panels are made for
        the mirror, and cost `doublet` up to 3 %. And the models differ.
        The stern mirror brings the side load to zero over the
        whole plane of the stern. A wake does so on the wake alone, and its vortices run on for
        ever; so the load fades differently over the last draft or so of the length."""
    )


def statements(page, keels):
    def count(test):
        return f"{sum(bool(test(found)) for found in keels.values())} of 12"

    def nearer(found, name, k):
        return abs(found[name][k] - found["slender", 0][k]) < abs(
            found[name][k] - found["slender", np.inf][k]
        )

    def from_limit(name):
        ratios = [
            100 * (found[name][1] / found["source", np.inf][1] - 1) for found in keels.values()
        ]
        return f"{min(ratios):+.0f} to {max(ratios):+.0f} %"

    def rises(name):
        keel = ps.shapes.skid_keel()
        slow, fast = (ps.solve(keel, method=name, froude=f).cn_beta for f in (3.4, 5.4))
        return f"changes by {100 * (fast / slow - 1):+.0f} % from Fr 3.4 to 5.4"

    checks = {
        "C_nβ lies between `source` at Fr = 0 and ∞ (stated for three keels)": lambda n: count(
            lambda f: f["source", np.inf][0] < f[n][0] < f["source", 0][0]
        ),
        "C_nβ is nearer slender theory at Fr = 0 than at ∞": lambda n: count(
            lambda f: nearer(f, n, 0)
        ),
        "C_nβ is above linear 2D+t": lambda n: count(lambda f: f[n][0] > f["slender"][0]),
        "C_nβ rises slightly with Fr": rises,
        "M_zβ is negative": lambda n: count(lambda f: f[n][1] < 0),
        "M_zβ is close to `source` at Fr = ∞": from_limit,
        "M_zβ is nearer slender theory at Fr = 0 for small d/l, and at ∞ for large": lambda n: (
            count(lambda f: nearer(f, n, 1)) + " nearer Fr = 0"
        ),
    }
    page.text(
        "What the paper says of its measurements, and on how many keels each method at the "
        "tunnel's speed does the same:"
    )
    page.table(
        ["the paper's text", *(f"`{name}`" for name in AT_SPEED)],
        [[text, *map(check, AT_SPEED)] for text, check in checks.items()],
    )
    gains = [
        100 * (found["slender-nonlinear"][0] / found["slender"][0] - 1) for found in keels.values()
    ]
    page.text(
        f"""The authors put their excess over linear theory down to thickness. With the real
        thickness and the exact surface, C_nβ is {min(gains):.0f} to {max(gains):.0f} % above
        the linear value, so thickness acts the way they said. Nothing is tuned; where the table
        falls short of their statements, these methods do not explain the measurements. None of
        them has the vortices that a square bilge sheds."""
    )


def run(page):
    page.text(
        """**The measured points are not available**: they are in figures of the paper that we
        do not have. Every number here is computed. If you can read the figures, fill in
        `validation/tunnel_keels_template.csv` and give it to `panelsolver compare`."""
    )
    converged(page)
    keels = {(length, draft): slopes(length, draft) for length in TUNNEL_FROUDE for draft in DRAFTS}
    names = [("source", 0), ("source", np.inf), ("doublet", 0), ("doublet", np.inf), *AT_SPEED]
    labels = [name if isinstance(name, str) else f"{name[0]}, Fr = {name[1]}" for name in names]
    page.text(
        "C_nβ, M_zβ of all twelve, 10 mm thick; the last three columns are at the tunnel's Froude "
        "number:"
    )
    rows = [
        [
            f"{1000 * keel[0]:g} × {1000 * keel[1]:g}",
            *("{:.3f}, {:.3f}".format(*found[n]) for n in names),
        ]
        for keel, found in keels.items()
    ]
    page.table(["l × d, mm", *labels], rows)
    statements(page, keels)

    ordered = sorted(keels, key=lambda keel: keel[1] / keel[0])
    ratios = np.array([draft / length for length, draft in ordered])
    numbers = np.sqrt(ratios) * [TUNNEL_FROUDE[length] for length, _ in ordered]
    graphs = []
    for k, slope in enumerate((r"C_{n\beta}", r"M_{z\beta}")):
        values = {
            label: np.array([keels[keel][name][k] for keel in ordered])
            for name, label in zip(names, labels, strict=True)
        }
        by_depth = [
            Curve(ratios, own, label, "o" if label in AT_SPEED else "-")
            for label, own in values.items()
        ]
        by_speed = [
            Curve(numbers, values[name] / ratios, name, f"C{4 + n}o")
            for n, name in enumerate(AT_SPEED)
        ]
        graphs += [
            Graph("d / l", f"${slope}$", by_depth),
            Graph(r"Fr $\sqrt{d/l}$", f"$(l/d)\\,{slope}$", by_speed),
        ]
    page.picture("The tunnel keels (computed)", graphs)
