"""`panelsolver solve`"""

from typing import Annotated

from panelsolver.cli import flows, options, output
from panelsolver.cli.options import text

_MODES = ("surge", "sway", "heave", "roll", "pitch", "yaw")


def solve(
    file: options.File,
    waterline: options.Waterline = None,
    bow: options.Bow = None,
    up: options.Up = "+z",
    units: options.Units = None,
    scale: options.Scale = "1",
    half: options.Half = False,
    froude: options.Froude = None,
    speed: options.Speed = None,
    leeway: options.Leeway = "0",
    heel: Annotated[str, text("Heel to starboard in degrees.")] = "0",
    trim: Annotated[str, text("Trim, bow up, in degrees.")] = "0",
    method: options.Method = None,
    panels: options.Panels = None,
    density: options.Density = "1025",
    wake: Annotated[str, text("How the flow leaves the body.", "auto|none|mirror|kutta")] = "auto",
    ref_length: Annotated[str | None, text("The l of the coefficients, in metres.")] = None,
    ref_draft: Annotated[str | None, text("The d of the coefficients, in metres.")] = None,
    estimate_error: options.EstimateError = False,
    out: options.Out = None,
    as_json: options.Json = False,
    show: options.Show = False,
) -> None:
    """Forces, pressure and added mass of the body in FILE.

    By default: the best method that applies, at Froude number 0. A LIST is 2, or 0,2,4, or 0:4:2.
    """
    output.check_folder(out)
    choices = flows.common_choices(method, froude, speed, panels, density) | {
        "heel": options.numbers("--heel", heel),
        "trim": options.numbers("--trim", trim),
        "wake": [wake.lower()],
        "ref_length": options.optional_numbers("--ref-length", ref_length),
        "ref_draft": options.optional_numbers("--ref-draft", ref_draft),
        "estimate_error": [estimate_error],
    }
    leeways = options.numbers("--leeway", leeway)
    body = options.read_body(file, waterline, bow, up, units, scale, half)
    results = flows.run(body, choices, leeways)
    rows = [result.to_dict(added_mass=True) | {"repairs": body.repairs} for result in results]

    output.say("repair", body.repairs)
    output.say("note", (note for result in results for note in result.notes))
    if not as_json:
        first = results[0]
        scales = f"l = {first.ref_length:.4g} m, d = {first.ref_draft:.4g} m"
        flows.print_flows(f"{body.name}: computed slopes per radian, on {scales}", rows)
        _print_added_masses(rows[:: len(leeways)])
    if out is not None:
        flows.write_flows(out, results, rows)
    doubts = (doubt for result in results for doubt in result.warnings)
    output.emit(rows, doubts, as_json, out, body.path)
    if show:
        flows.show(results)


def _print_added_masses(rows: list[output.Row]) -> None:
    rows = [row for row in rows if "added_mass" in row]
    keys = ["froude", *output.varying(rows, ["heel", "trim", "panels", "density"])]
    lines = [
        [*(row[key] for key in keys), *(row["added_mass"][i][i] for i in range(6))] for row in rows
    ]
    if lines:
        title = "Added mass in kg and kg m² (the whole matrix is in --json)"
        output.print_table(title, ["Fr", *keys[1:], *_MODES], lines)
