"""`panelsolver keel`"""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from panelsolver.cli import flows, options, output, tables
from panelsolver.cli.options import text

if TYPE_CHECKING:
    from panelsolver.geometry.body import Body

_TUNNEL_SPEED = 6.0  # m/s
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

    By default: Guilbaud and Tsen's 238 × 57 mm tunnel keel, by panels and by slender-body
    theory at Froude numbers 0 and inf, and by 2D+t at the tunnel's 6 m/s.
    A LIST is 2, or 0,2,4, or 0:4:2.
    """
    from panelsolver.shapes import skid_keel

    output.check_folder(out)
    dimensions = {
        "length": options.numbers("--length", length),
        "draft": options.numbers("--draft", draft),
        "thickness": options.numbers("--thickness", thickness),
        "bow_length": options.numbers("--bow-length", bow_length),
    }
    choices = flows.common_choices(method, froude, speed, panels, density)
    choices["estimate_error"] = [estimate_error]
    leeways = options.numbers("--leeway", leeway)
    keels = [(shape, skid_keel(**shape)) for shape in flows.combinations(dimensions)]

    results, rows = [], []
    for shape, body in keels:
        for usual in _usual_cases(body.thin, method, froude, speed):
            for result in flows.run(body, choices | usual, leeways, optional=method is None):
                results.append(result)
                rows.append(shape | result.to_dict())
    if not as_json:
        name = keels[0][1].name if len(keels) == 1 else "skid keels"
        tables.print_flows(f"{name}: computed slopes per radian", rows)
    output.say("note", (note for result in results for note in result.notes))
    if out is not None:
        flows.write_flows(out, results, rows)
        cases = dict.fromkeys((r.method, r.froude) for r in results if r.body is keels[0][1])
        _write_slopes(out, keels[0][0], [case for case in cases if case[1] in (0, math.inf, None)])
        _write_speeds(out, keels[0][1])
    doubts = (doubt for result in results for doubt in result.warnings)
    output.emit(rows, doubts, as_json, out, None, keels[0][1].name, flows.view(results, out))
    if show:
        flows.show(results)


def _usual_cases(
    thin: bool, method: str | None, froude: str | None, speed: str | None
) -> list[dict[str, list[Any]]]:
    """What to fill in for the options that were left out."""
    limits: dict[str, list[Any]] = {"froude": [0.0, math.inf]}
    tunnel: dict[str, list[Any]] = {"speed": [_TUNNEL_SPEED]}
    panel = "doublet" if thin else "source"
    if froude is not None or speed is not None:
        return [{} if method else {"method": [panel, "rankine", "slender", "slender-nonlinear"]}]
    if method is None:
        return [
            limits | {"method": [panel, "slender"]},
            tunnel | {"method": ["slender", "slender-nonlinear"]},
        ]
    from panelsolver.methods.registry import METHODS

    needs_speed = [name for name, known in METHODS.items() if known.froudes == "finite"]
    return [
        (tunnel if name in needs_speed else limits) | {"method": [name]}
        for name in options.names(method)
    ]


def _write_speeds(out: Path, body: "Body") -> None:
    """As in the paper's figures 8 and 9."""
    from panelsolver.analysis.solve import solve
    from panelsolver.plot.curves import save_graphs
    from panelsolver.report.figures import SLOPES, against_speed

    length, _, draft = body.mesh.extent
    numbers = (0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.7, 1, 1.4, 2, 3)
    results = [solve(body, method="slender", froude=n * (length / draft) ** 0.5) for n in numbers]
    save_graphs(
        out / "slopes_with_waves.png", f"{body.name} (computed)", against_speed(results, SLOPES)
    )


def _write_slopes(out: Path, shape: dict[str, Any], cases: list[tuple[str, float | None]]) -> None:
    from panelsolver.analysis.solve import solve
    from panelsolver.plot.curves import save_graphs
    from panelsolver.report.figures import slopes_against_depth
    from panelsolver.shapes import skid_keel

    if not cases:
        return
    keels = [skid_keel(**shape | {"draft": depth * shape["length"]}) for depth in _DEPTHS]
    series = [[solve(body, method=name, froude=froude) for body in keels] for name, froude in cases]
    title = f"Keels {1000 * shape['length']:g} mm long and {1000 * shape['thickness']:g} mm thick"
    save_graphs(out / "slopes.png", f"{title} (computed)", slopes_against_depth(series))
