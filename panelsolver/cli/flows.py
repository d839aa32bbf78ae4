"""What `keel` and `solve` share: running every combination, and reporting the results."""

import itertools
import math
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from panelsolver.cli import options
from panelsolver.cli.output import Row, say, varying
from panelsolver.cli.tables import INPUTS, short
from panelsolver.errors import NotApplicableError

if TYPE_CHECKING:
    from panelsolver.geometry.body import Body
    from panelsolver.report.page import View
    from panelsolver.results.result import Result

_MOST_PICTURES = 24
_PATIENCE = 3.0  # seconds, after which progress is shown


def common_choices(
    method: str | None, froude: str | None, speed: str | None, panels: str | None, density: str
) -> dict[str, list[Any]]:
    """Values for the arguments of `solve` that every flow command has."""
    limits = {"inf": math.inf, "infinity": math.inf, "∞": math.inf, "none": None}
    return {
        "method": options.names(method),
        "froude": ["auto"] if froude is None else options.values("--froude", froude, limits),
        "speed": options.optional_numbers("--speed", speed),
        "panels": [None]
        if panels is None
        else options.values("--panels", panels, {"keep": "keep"}),
        "density": options.numbers("--density", density),
    }


def combinations(choices: dict[str, list[Any]]) -> Iterator[dict[str, Any]]:
    for chosen in itertools.product(*choices.values()):
        yield dict(zip(choices, chosen, strict=True))


def run(
    body: "Body", choices: dict[str, list[Any]], leeways: list[float], optional: bool = False
) -> list["Result"]:
    """Every combination. Methods that do not apply are left out if `optional`, or under "all"."""
    from panelsolver.analysis.solve import solve
    from panelsolver.methods.registry import METHODS, can_do

    if "all" in choices["method"]:
        choices, optional = choices | {"method": [m for m in METHODS if m != "newton"]}, True
    solved, cases, start = [], list(combinations(choices)), time.monotonic()
    for number, arguments in enumerate(cases):
        if time.monotonic() - start > _PATIENCE:
            say("progress", [f"case {number + 1} of {len(cases)}"])
        try:
            solved.append(solve(body, **arguments))
        except NotApplicableError as reason:
            if not optional or (number + 1 == len(cases) and not solved):
                raise
            if can_do(arguments["method"], arguments["froude"], arguments["speed"]):
                say("note", [f"left out {arguments['method']}: {reason}"])
    return [result.with_leeway(leeway) for result in solved for leeway in leeways]


def write_flows(out: Path, results: Sequence["Result"], rows: Sequence[Row]) -> None:
    """A picture and a VTU file for each result that has a pressure, and the graphs that apply."""
    from panelsolver.plot.curves import save_graphs
    from panelsolver.report import figures

    drawn = [pair for pair in zip(results, rows, strict=True) if pair[0].cp is not None]
    if len(drawn) > _MOST_PICTURES:
        say(
            "note", [f"only the first {_MOST_PICTURES} of {len(drawn)} pressure fields are written"]
        )
    keys = varying([row for _, row in drawn], ["method", "froude", "speed", "leeway", *INPUTS])
    keys = [key for key in keys if not (key.startswith("ref_") and key[4:] in keys)]
    taken: set[str] = set()
    for result, row in drawn[:_MOST_PICTURES]:
        name = "_".join(["pressure", *(f"{key}-{short(row[key])}" for key in keys)])
        name += f"_panels-{result.panels}" * (name in taken)
        taken.add(name)
        result.save_vtu(out / f"{name}.vtu")
        result.plot(out / f"{name}.png")
    first = results[0]
    alike = {figures.label(result): result for result in results[::-1] if result.body is first.body}
    for name, graphs in figures.of_results(list(alike.values())[::-1], results).items():
        save_graphs(out / f"{name}.png", first.body.name, graphs, first.body.path)


def view(results: Sequence["Result"], out: Path | None) -> "View | None":
    """The pressure to turn about in the report."""
    drawn = next((result for result in results if out and result.cp is not None), None)
    return None if drawn is None else drawn._view()


def show(results: Sequence["Result"]) -> None:
    next((result for result in results if result.cp is not None), results[0]).plot()
