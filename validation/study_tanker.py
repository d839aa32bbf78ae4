"""The KVLCC2M tanker at a drift angle"""

from page import HERE, error

import panelsolver as ps
from panelsolver.studies.comparison_figures import comparison_graphs


def run(page):
    page.text(
        "Slopes within ±3° of the loads **measured** at NMRI, against the separation rule on "
        "WaveBEM's hull at Fr = 0."
    )
    hull = ps.read(page.hull("kvlcc2m.ply", "kvlcc2m.iges"), half=True, scale=0.9008)
    options = {"method": ["source", "doublet", "slender"], "fit_range": 3, "panels": 6000}
    found = ps.compare(
        HERE / "data" / "kvlcc2m_drift.csv", hull, ref_length=4.97, ref_draft=0.323, **options
    )
    rows = [row for row in found.rows if row["froude"] == 0]
    lines = [
        [
            r["quantity"],
            r["measured"],
            f"`{r['method']}`",
            r["computed"],
            error(r["computed"], r["measured"]),
        ]
        for r in rows
    ]
    page.table(["slope", "measured", "method", "ours", "error"], lines)
    page.text(
        """The rule has no constant, but it was chosen among a few with this hull in view, so
        this is not a blind test. Leaving the flow at the greatest section gives a side force
        about a quarter too high."""
    )
    page.picture("KVLCC2M", comparison_graphs(rows, found.points))
