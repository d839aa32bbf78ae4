"""`panelsolver hydrostatics`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from panelsolver.cli import options, output
from panelsolver.cli.options import text
from panelsolver.errors import InputError

if TYPE_CHECKING:
    from panelsolver.analysis.hydrostatics import Hydrostatics
    from panelsolver.methods.statics.hull import Compartment

_UNITS = {
    "kg": ["mass"],
    "kg/m³": ["density"],
    "m³": ["volume"],
    "m²": ["wetted_area", "waterplane_area", "greatest_section_area"],
    "degrees": ["heel", "trim"],
}
_COLUMNS = {
    "draft": "draft, m",
    "volume": "volume, m³",
    "wetted_area": "wetted, m²",
    "waterplane_area": "waterplane, m²",
}


def hydrostatics(
    file: options.File,
    waterline: options.Waterline = None,
    bow: options.Bow = None,
    up: options.Up = "+z",
    units: options.Units = None,
    scale: options.Scale = "1",
    half: options.Half = False,
    density: options.Density = "1025",
    mass: Annotated[str | None, text("Masses in kg.  [default: floats at the waterline]")] = None,
    cog: Annotated[
        str | None, text("Centre of gravity in metres: x aft, z up from the waterline.", "X,Y,Z")
    ] = None,
    heel: Annotated[str | None, text("Heels in degrees, for the GZ curve with free trim.")] = None,
    draft: Annotated[str | None, text("Drafts in metres, for a table on an even keel.")] = None,
    flood: Annotated[
        list[str] | None,
        text("A flooded compartment's limits; repeatable.", "X0,X1[,Y0,Y1[,Z0,Z1]]"),
    ] = None,
    permeability: Annotated[float, typer.Option(help="Share of a compartment that floods.")] = 1.0,
    out: options.Out = None,
    as_json: options.Json = False,
) -> None:
    """Volume, centres and stability of the body in FILE.

    A LIST is 2, or 0,2,4, or 0:4:2.
    """
    from panelsolver.analysis.hydrostatics import hydrostatics as float_body

    output.check_folder(out)
    if draft is not None and (heel is not None or mass is not None):
        raise InputError("--draft fixes the waterline, so it cannot go with --heel or --mass")
    heels = None if heel is None else options.numbers("--heel", heel)
    drafts = None if draft is None else options.numbers("--draft", draft)
    centre = None if cog is None else options.numbers("--cog", cog)
    flooded = [_compartment(limits, permeability) for limits in flood or []]
    body = options.read_body(file, waterline, bow, up, units, scale, half)
    output.say("repair", body.repairs)

    rows, doubts, firsts = [], [], []
    for water in options.numbers("--density", density):
        for load in options.optional_numbers("--mass", mass):
            if drafts and body.warnings_afloat():  # a table against draft needs no waterline
                load = water * body.solid.volume / 2
            point = centre
            if heels and centre is None:
                x, y, _ = float_body(body, density=water, mass=load).centre_of_buoyancy
                point = [x, y, 0.0]
                doubts.append("with no --cog, G was put at z = 0 over the centre of buoyancy")
            afloat = float_body(body, density=water, mass=load, cog=point, flooded=flooded)
            states = afloat.gz_curve(heels) if heels else [*map(afloat.at_draft, drafts or [])]
            own = [state.to_dict() | {"repairs": body.repairs} for state in states or [afloat]]
            if not as_json:
                _print(afloat, own, by_heel=bool(heels), by_draft=bool(drafts))
            rows += own
            doubts += _doubts(states or [afloat], bool(heels))
            firsts.append((afloat, states if heels else []))
    if out is not None:
        _write_figures(out, *firsts[0])
    output.emit(
        rows, doubts, as_json, out, body.path, body.name, firsts[0][0]._view() if out else None
    )


def _compartment(given: str, permeability: float) -> "Compartment":
    from panelsolver.methods.statics.hull import Compartment

    limits = options.numbers("--flood", given)
    if len(limits) not in (2, 4, 6):
        raise InputError(f"--flood takes X0,X1, then if need be Y0,Y1 and Z0,Z1, not {given!r}")
    pairs = dict(zip("xyz", zip(limits[::2], limits[1::2], strict=True), strict=False))
    return Compartment(**pairs, permeability=permeability)


def _doubts(states: list["Hydrostatics"], by_heel: bool) -> list[str]:
    """Each kind of doubt once, with the least heel at which it arises."""
    states = sorted(states, key=lambda state: abs(state.heel))
    kinds: dict[str, str] = {}
    for state in states:
        for doubt in state.warnings:
            is_new = by_heel and doubt not in states[0].warnings
            kind = doubt.partition(" at x =")[0]
            kinds.setdefault(kind, f"from {state.heel:g}° of heel, {doubt}" if is_new else doubt)
    return list(kinds.values())


def _print(afloat: "Hydrostatics", rows: list[output.Row], by_heel: bool, by_draft: bool) -> None:
    name = afloat.body.name
    if by_draft:
        headers = {"kb": "KB, m", "bm_transverse": "BM_T, m", "bm_longitudinal": "BM_L, m"}
        output.print_rows(name, rows, _COLUMNS | headers | {"block_coefficient": "C_B"})
        return
    unit_of = {key: unit for unit, keys in _UNITS.items() for key in keys}
    lines = [
        (key.replace("_", " "), value, unit_of.get(key, "" if "coefficient" in key else "m"))
        for key, value in afloat.to_dict().items()
        if value is not None
    ]
    output.print_table(f"{name}: computed on the mesh", ["quantity", "value", "unit"], lines)
    if by_heel:
        lever, angle, vanishing = afloat.stability()
        title = f"GZ is greatest, {lever:.4g} m, at {angle:.1f}°"
        title += "" if vanishing is None else f" and vanishes at {vanishing:.1f}°"
        output.print_rows(title, rows, {"heel": "heel°", "gz": "GZ, m", "trim": "trim°"} | _COLUMNS)


def _write_figures(out: Path, afloat: "Hydrostatics", heeled: list["Hydrostatics"]) -> None:
    from panelsolver.plot.curves import save_graphs
    from panelsolver.report import figures

    body = afloat.body
    save_graphs(out / "curves.png", body.name, figures.hydrostatic_curves(afloat), body.path)
    save_graphs(out / "lines.png", body.name, figures.lines_plan(body), body.path, stacked=True)
    if heeled:
        save_graphs(out / "gz.png", body.name, figures.gz_curve(heeled), body.path)
