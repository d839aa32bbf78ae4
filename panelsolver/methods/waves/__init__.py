"""Panel methods with panels on the free surface too."""

from panelsolver.methods.panel import PANEL_OPTIONS
from panelsolver.methods.registry import Method, register

USUAL_PANELS = 3000  # on the hull: half as many as without waves, since the matrix is dense

register(
    Method(
        "rankine",
        f"{__name__}.rankine:RankineSolution",
        froudes="finite",
        gives=("side force", "resistance"),
        options=(*PANEL_OPTIONS, "linearisation"),
        wakes=("kutta", "separation"),
        sheds_doublets=True,
        surface="panels",
        panels=USUAL_PANELS,
        refinement=1.5,  # 2 would make the dense matrix sixteen times as large
        rank=3,
    )
)
