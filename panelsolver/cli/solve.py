"""`panelsolver solve`"""

from typing import Annotated

import typer

from panelsolver.cli import flows, options, output, tables
from panelsolver.cli.options import text
from panelsolver.errors import InputError


def solve(
    file: options.File,
    waterline: options.Waterline = None,
    bow: options.Bow = None,
    up: options.Up = "+z",
    units: options.Units = None,
    scale: options.Scale = "1",
    half: options.Half = False,
    thin: Annotated[bool, typer.Option("--thin", help="It is a sheet, however curved.")] = False,
    froude: options.Froude = None,
    speed: options.Speed = None,
    leeway: options.Leeway = "0",
    heel: Annotated[str, text("Heel to starboard in degrees.")] = "0",
    trim: Annotated[str, text("Trim, bow up, in degrees.")] = "0",
    incidence: options.Incidence = "0",
    method: options.Method = None,
    panels: options.Panels = None,
    density: options.Density = "1025",
    viscosity: options.Viscosity = "1.19e-6",
    friction: options.Friction = "auto",
    roughness: Annotated[str, text("For Hanocq's law, over that of iron; 8 is welded.")] = "0",
    form_factor: Annotated[str | None, text("1 + k on the friction.  [default: Hoerner's]")] = None,
    wake: Annotated[
        str, text("How the flow leaves the body.", "auto|none|mirror|kutta|separation")
    ] = "auto",
    trailing_edge: Annotated[
        list[str] | None,
        text("Points along a trailing edge, in place of those found; repeatable.", "X,Y,Z,X,Y,Z…"),
    ] = None,
    linearisation: Annotated[
        str, text("Of the free surface in rankine.", "auto|dawson|neumann-kelvin")
    ] = "auto",
    accuracy: Annotated[
        float | None, typer.Option(help="Of the fast path for large meshes; 0 is the dense path.")
    ] = None,
    spin: Annotated[str, text("For newton: rad/s about x, clockwise from astern.")] = "0",
    impact_constant: Annotated[str | None, text("For newton: K in kg/m³.  [default: ρ]")] = None,
    shear_constant: Annotated[str, text("For newton: the friction constant in kg/m³.")] = "0",
    ref_length: Annotated[str | None, text("The l of the coefficients, in metres.")] = None,
    ref_draft: Annotated[str | None, text("The d of the coefficients, in metres.")] = None,
    ref_area: Annotated[str | None, text("The area of cl and cd, in m².")] = None,
    estimate_error: options.EstimateError = False,
    out: options.Out = None,
    as_json: options.Json = False,
    show: options.Show = False,
) -> None:
    """Forces, pressure and added mass of the body in FILE.

    By default: the best method that applies, at Froude number 0. A LIST is 2, or 0,2,4, or 0:4:2.
    """
    output.check_folder(out)
    choices = flows.common_choices(method, froude, speed, panels, density)
    choices |= {
        "heel": options.numbers("--heel", heel),
        "trim": options.numbers("--trim", trim),
        "incidence": options.numbers("--incidence", incidence),
        "viscosity": options.numbers("--viscosity", viscosity),
        "friction": [friction.lower()],
        "form_factor": options.optional_numbers("--form-factor", form_factor),
        "roughness": options.numbers("--roughness", roughness),
        "accuracy": [accuracy],
        "spin": options.numbers("--spin", spin),
        "impact_constant": options.optional_numbers("--impact-constant", impact_constant),
        "shear_constant": options.numbers("--shear-constant", shear_constant),
        "wake": [wake.lower()],
        "trailing_edges": [[_points(line) for line in trailing_edge or []] or None],
        "linearisation": [linearisation.lower()],
        "ref_area": options.optional_numbers("--ref-area", ref_area),
        "ref_length": options.optional_numbers("--ref-length", ref_length),
        "ref_draft": options.optional_numbers("--ref-draft", ref_draft),
        "estimate_error": [estimate_error],
    }
    leeways = options.numbers("--leeway", leeway)
    body = options.read_body(file, waterline, bow, up, units, scale, half, thin)
    results = flows.run(body, choices, leeways)
    rows = [result.to_dict(added_mass=True) | {"repairs": body.repairs} for result in results]

    output.say("repair", body.repairs)
    output.say("note", (note for result in results for note in result.notes))
    if not as_json:
        first = results[0]
        scales = f"l = {first.ref_length:.4g} m, d = {first.ref_draft:.4g} m"
        tables.print_flows(f"{body.name}: computed slopes per radian, on {scales}", rows)
        tables.print_derivatives(rows[:: len(leeways)])
        tables.print_added_masses(rows[:: len(leeways)])
    if out is not None:
        flows.write_flows(out, results, rows)
    doubts = (doubt for result in results for doubt in result.warnings)
    output.emit(rows, doubts, as_json, out, body.path, body.name, flows.view(results, out))
    if show:
        flows.show(results)


def _points(given: str) -> list[list[float]]:
    numbers = options.numbers("--trailing-edge", given)
    if len(numbers) < 6 or len(numbers) % 3:
        raise InputError(f"--trailing-edge takes X,Y,Z of two or more points, not {given!r}")
    return [numbers[start : start + 3] for start in range(0, len(numbers), 3)]
