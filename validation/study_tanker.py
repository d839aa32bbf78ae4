"""The KVLCC2M tanker at a drift angle"""

from page import HERE, error

import panelsolver as ps
from panelsolver.studies.comparison_figures import comparison_graphs

SLOPES = {"cn_beta": "side-force slope", "mz_beta": "yaw-moment slope"}


def run(page):
    page.text(
        """The side force and the yaw moment were **measured** at the National Maritime Research
        Institute of Japan, and their slopes are fitted within ±3° of drift. They are compared with
        the double-body flow (Fr = 0) under the separation rule. The hull is `kvlcc2m.iges`, from
        mathLab/WaveBEM on GitHub."""
    )
    hull = ps.read(page.hull("kvlcc2m.ply", "kvlcc2m.iges"), half=True, scale=0.9008)
    options = {"method": ["source", "doublet", "slender"], "fit_range": 3, "panels": 6000}
    found = ps.compare(
        HERE / "data" / "kvlcc2m_drift.csv", hull, ref_length=4.97, ref_draft=0.323, **options
    )
    rows = [row for row in found.rows if row["froude"] == 0]
    lines = [
        [
            SLOPES[r["quantity"]],
            r["measured"],
            f"`{r['method']}`",
            r["computed"],
            error(r["computed"], r["measured"]),
        ]
        for r in rows
    ]
    page.table(["quantity", "measured", "method", "ours", "error"], lines)
    page.text(
        """**This is not a blind test.** The separation rule was chosen among a few candidates with
        this hull in view, and it has two constants. The flow leaves where the keel line rises by
        more than 3°, and at the aft shoulder at the latest. The shoulder is the middle of a crest:
        the stretch where the curve of section areas stands above its chord by more than 0.98 of
        the greatest such height."""
    )
    for r in rows:
        case, kind = f"KVLCC2M, {SLOPES[r['quantity']]}", "measured; not a blind test"
        page.score(case, r["method"], kind, r["computed"], r["measured"])
    page.picture("KVLCC2M", comparison_graphs(rows, found.points))
