"""`panelsolver foil`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from panelsolver.cli import flows, options, output, tables
from panelsolver.cli.options import text
from panelsolver.errors import InputError

if TYPE_CHECKING:
    from panelsolver.geometry.foil import Section


def foil(
    section: Annotated[str, typer.Argument(help="NACA digits such as 2412, or a section file.")],
    incidence: options.Incidence = "0:8:2",
    span: Annotated[float | None, typer.Option(help="In metres: makes it a wing.")] = None,
    aspect_ratio: Annotated[float | None, typer.Option(help="In place of --span.")] = None,
    chord: Annotated[float, typer.Option(help="At the root, in metres.")] = 1.0,
    taper: Annotated[float, typer.Option(help="The tip's chord over the root's.")] = 1.0,
    sweep: Annotated[float, typer.Option(help="Of the quarter chord, in degrees.")] = 0.0,
    twist: Annotated[float, typer.Option(help="The tip's incidence, in degrees.")] = 0.0,
    dihedral: Annotated[float, typer.Option(help="In degrees.")] = 0.0,
    elliptic: Annotated[bool, typer.Option("--elliptic", help="An elliptic planform.")] = False,
    depth: Annotated[
        float | None, typer.Option(help="Below a free surface, in metres.  [default: no surface]")
    ] = None,
    froude: options.Froude = None,
    speed: options.Speed = None,
    method: Annotated[str | None, text("For a wing: doublet, rankine, hanocq or newton.")] = None,
    panels: options.Panels = None,
    density: options.Density = "1025",
    viscosity: options.Viscosity = "1.19e-6",
    friction: options.Friction = "auto",
    out: options.Out = None,
    as_json: options.Json = False,
    show: options.Show = False,
) -> None:
    """The polar of a SECTION in two dimensions, or of a wing made from it.

    A LIST is 2, or 0,2,4, or 0:4:2.
    """
    from panelsolver.errors import positive
    from panelsolver.io.tables.foil import named_section
    from panelsolver.shapes import wing

    output.check_folder(out)
    outline, angles = named_section(section), options.numbers("--incidence", incidence)
    if span is None and aspect_ratio is None:
        wing_only = (taper - 1, sweep, twist, dihedral, elliptic, depth, froude, speed, show)
        if any(wing_only) or method not in (None, "hess-smith"):
            raise InputError("these options are for a wing; give its --span or --aspect-ratio")
        _section_polar(outline, angles, panels, out, as_json)
        return
    if span is not None and aspect_ratio is not None:
        raise InputError("give --span or --aspect-ratio, not both")
    if depth is None and froude is not None and froude.lower() != "none":
        raise InputError("--froude needs a free surface; give the wing's --depth")
    mean_chord = chord * (0.7853982 if elliptic else (1 + taper) / 2)
    span = positive("--aspect-ratio", aspect_ratio) * mean_chord if span is None else span
    planform = {"taper": taper, "sweep": sweep, "twist": twist, "dihedral": dihedral}
    body = wing(
        outline, span, chord, **planform, elliptic=elliptic, x=0, depth=depth or 0.0, panels=2400
    )
    if froude is None:
        froude = "none" if depth is None else "inf" if speed is None else None
    choices = flows.common_choices(method, froude, speed, panels, density)
    choices |= {"incidence": angles, "viscosity": options.numbers("--viscosity", viscosity)}
    results = flows.run(body, choices | {"friction": [friction.lower()]}, [0.0])
    rows = [result.to_dict() for result in results]
    if not as_json:
        tables.print_lift(f"{body.name}: computed", rows)
        tables.print_details(rows)
    output.say("note", [*outline.repairs, *(note for result in results for note in result.notes)])
    if out is not None:
        flows.write_flows(out, results[::-1], rows[::-1])
        _write_polar(out, body.name, rows, outline)
    doubts = (doubt for result in results for doubt in result.warnings)
    output.emit(rows, doubts, as_json, out, outline.path, body.name, flows.view(results[::-1], out))
    if show:
        flows.show(results[::-1])


def _section_polar(
    outline: "Section", angles: list[float], panels: str | None, out: Path | None, as_json: bool
) -> None:
    from panelsolver.analysis.section import solve_section
    from panelsolver.plot.curves import save_graphs
    from panelsolver.report.figures import section_pressure

    counts = options.numbers("--panels", panels or "400")
    solved = [solve_section(outline, panels=round(count)) for count in counts]
    results = [result.with_incidence(angle) for result in solved for angle in angles]
    rows = [result.to_dict() for result in results]
    if not as_json:
        title = f"{outline.name}: computed; no lift at {solved[0].zero_lift_incidence:.2f}°"
        headers = {"incidence": "incidence°", "cl": "c_l", "cm": "c_m", "cp_min": "lowest Cp"}
        output.print_rows(title, rows, headers | {"panels": "panels"})
    output.say("note", solved[0].notes)
    if out is not None:
        save_graphs(
            out / "pressure.png", outline.name, section_pressure(results), outline.path, True
        )
        _write_polar(out, outline.name, rows, outline)
    doubts = (doubt for result in results for doubt in result.warnings)
    output.emit(rows, doubts, as_json, out, outline.path, outline.name)


def _write_polar(out: Path, title: str, rows: list[output.Row], outline: "Section") -> None:
    from panelsolver.plot.curves import save_graphs
    from panelsolver.report.figures import polar

    save_graphs(out / "polar.png", f"{title} (computed)", polar(rows), outline.path)
