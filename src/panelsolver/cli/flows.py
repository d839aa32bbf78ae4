"""What `keel` and `solve` share: running every combination, and reporting the results."""

import itertools
import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from panelsolver.cli import options
from panelsolver.cli.output import Row, print_rows, say, varying

if TYPE_CHECKING:
    from panelsolver.geometry.body import Body
    from panelsolver.studies.result import Result

_INPUTS = {
    "length": "l, m",
    "draft": "d, m",
    "thickness": "t, m",
    "bow_length": "bow, m",
    "ref_length": "l, m",
    "ref_draft": "d, m",
    "heel": "heel°",
    "trim": "trim°",
    "density": "ρ, kg/m³",
}
_MOST_PICTURES = 24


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


def run(body: "Body", choices: dict[str, list[Any]], leeways: list[float]) -> list["Result"]:
    from panelsolver.studies.solve import solve

    solved = [solve(body, **arguments) for arguments in combinations(choices)]
    return [result.with_leeway(leeway) for result in solved for leeway in leeways]


def print_flows(title: str, rows: Sequence[Row]) -> None:
    inputs = {_INPUTS[key]: key for key in varying(rows, _INPUTS)}
    headers = {"method": "method", "froude": "Fr", **{key: name for name, key in inputs.items()}}
    headers |= {"panels": "panels", "cn_beta": "C_nβ", "mz_beta": "M_zβ"}
    if any("cn_beta_error" in row for row in rows):
        headers |= {"cn_beta_error": "± C_nβ", "mz_beta_error": "± M_zβ"}
    headers["centre_of_lateral_resistance"] = "CLR from bow, m"
    if any(row["leeway"] or row["heel"] for row in rows):
        headers |= {"leeway": "leeway°", "cn": "C_n", "mz": "M_z"}
    if any("force" in row for row in rows):
        headers |= {"speed": "U, m/s", "side_force": "F_y, N", "yaw_moment": "M_z, N m"}
        rows = [
            row | {"side_force": row["force"][1], "yaw_moment": row["moment"][2]} for row in rows
        ]
    print_rows(title, [row | {"froude": str(_short(row["froude"]))} for row in rows], headers)


def write_flows(out: Path, results: Sequence["Result"], rows: Sequence[Row]) -> None:
    """A picture and a VTU file for each result that has a pressure, and the side load."""
    from panelsolver.plot.curves import save_graphs
    from panelsolver.studies import figures

    drawn = [pair for pair in zip(results, rows, strict=True) if pair[0].cp is not None]
    if len(drawn) > _MOST_PICTURES:
        say(
            "note", [f"only the first {_MOST_PICTURES} of {len(drawn)} pressure fields are written"]
        )
    keys = varying([row for _, row in drawn], ["method", "froude", "speed", "leeway", *_INPUTS])
    keys = [key for key in keys if not (key.startswith("ref_") and key[4:] in keys)]
    taken: set[str] = set()
    for result, row in drawn[:_MOST_PICTURES]:
        name = "_".join(["pressure", *(f"{key}-{_short(row[key])}" for key in keys)])
        name += f"_panels-{result.panels}" * (name in taken)
        taken.add(name)
        result.save_vtu(out / f"{name}.vtu")
        result.plot(out / f"{name}.png")
    first = results[0]
    alike = {figures.label(result): result for result in results[::-1] if result.body is first.body}
    graphs = figures.side_load(list(alike.values())[::-1])
    save_graphs(out / "side_load.png", first.body.name, graphs, first.body.path)


def show(results: Sequence["Result"]) -> None:
    next((result for result in results if result.cp is not None), results[0]).plot()


def _short(value: Any) -> str:
    return f"{value:.4g}" if isinstance(value, float) else str(value).lower()
