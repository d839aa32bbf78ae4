"""`panelsolver keel`"""

from pathlib import Path
from typing import Annotated, Any

from panelsolver.cli import flows, options, output, tables
from panelsolver.cli.options import text

_DEPTHS = (0.04, 0.08, 0.16, 0.24, 0.32, 0.44, 0.56)  # d/l, spanning the tunnel keels


def keel(
    length: Annotated[str, text("Lengths in metres.")] = "0.238",
    draft: Annotated[str, text("Drafts in metres.")] = "0.057",
    thickness: Annotated[str, text("Thicknesses in metres; 0 is a flat plate.")] = "0.010",
    bow_length: Annotated[str, text("Lengths of the wedge bow in metres.")] = "0.038",
    froude: options.Froude = None,
    speed: options.Speed = None,
    leeway: options.Leeway = "0",
    method: options.Method = None,
    panels: options.Panels = None,
    density: options.Density = "1025",
    estimate_error: options.EstimateError = False,
    out: options.Out = None,
    as_json: options.Json = False,
    show: options.Show = False,
) -> None:
    """Side force and yaw moment of a skid keel.

    By default: Guilbaud and Tsen's 238 × 57 mm tunnel keel, by every method that applies, at
    Froude numbers 0 and inf. A LIST is 2, or 0,2,4, or 0:4:2.
    """
    from panelsolver.shapes import skid_keel

    output.check_folder(out)
    dimensions = {
        "length": options.numbers("--length", length),
        "draft": options.numbers("--draft", draft),
        "thickness": options.numbers("--thickness", thickness),
        "bow_length": options.numbers("--bow-length", bow_length),
    }
    froude = "0,inf" if froude is None and speed is None else froude
    choices = flows.common_choices(method, froude, speed, panels, density)
    leeways = options.numbers("--leeway", leeway)
    keels = [(shape, skid_keel(**shape)) for shape in flows.combinations(dimensions)]

    results, rows = [], []
    for shape, body in keels:
        every = ["doublet" if body.thin else "source", "slender"]
        chosen = (
            choices | {"estimate_error": [estimate_error]} | ({} if method else {"method": every})
        )
        for result in flows.run(body, chosen, leeways):
            results.append(result)
            rows.append(shape | result.to_dict())
    if not as_json:
        name = keels[0][1].name if len(keels) == 1 else "skid keels"
        tables.print_flows(f"{name}: computed slopes per radian", rows)
    output.say("note", (note for result in results for note in result.notes))
    if out is not None:
        flows.write_flows(out, results, rows)
        cases = dict.fromkeys((r.method, r.froude) for r in results if r.body is keels[0][1])
        _write_slopes(out, keels[0][0], list(cases))
    output.emit(rows, (doubt for result in results for doubt in result.warnings), as_json, out)
    if show:
        flows.show(results)


def _write_slopes(out: Path, shape: dict[str, Any], cases: list[tuple[str, float | None]]) -> None:
    from panelsolver.plot.curves import save_graphs
    from panelsolver.shapes import skid_keel
    from panelsolver.studies.figures import slopes_against_depth
    from panelsolver.studies.solve import solve

    keels = [skid_keel(**shape | {"draft": depth * shape["length"]}) for depth in _DEPTHS]
    series = [[solve(body, method=name, froude=froude) for body in keels] for name, froude in cases]
    title = f"Keels {1000 * shape['length']:g} mm long and {1000 * shape['thickness']:g} mm thick"
    save_graphs(out / "slopes.png", f"{title} (computed)", slopes_against_depth(series))
