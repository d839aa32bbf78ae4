"""`panelsolver mesh`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from panelsolver.cli import options, output

if TYPE_CHECKING:
    from panelsolver.geometry.body import Body

app = typer.Typer(
    help="Make, inspect, repair, repanel, convert and view meshes.",
    no_args_is_help=True,
    rich_markup_mode=None,
)

Target = Annotated[
    Path, typer.Argument(help="The file to write: .stl, .obj, .vtu, .gdf, …", metavar="TARGET")
]
Count = Annotated[int | None, typer.Option(help="About how many panels.")]


@app.command()
def make(
    shape: Annotated[str, typer.Argument(help="A name from panelsolver.shapes, such as wigley.")],
    target: Target,
    dimensions: Annotated[
        list[str] | None,
        typer.Argument(help="Such as length=2 draft=0.1", metavar="[NAME=VALUE]..."),
    ] = None,
    panels: Count = None,
    as_json: options.Json = False,
) -> None:
    """Write one of the built-in shapes."""
    pairs = [*(dimensions or []), *[f"panels={panels}"] * (panels is not None)]
    _report(options.shape(shape, pairs), as_json, target)


@app.command()
def inspect(
    file: options.File,
    waterline: options.Waterline = None,
    bow: options.Bow = None,
    up: options.Up = "+z",
    units: options.Units = None,
    scale: options.Scale = "1",
    half: options.Half = False,
    as_json: options.Json = False,
) -> None:
    """Say what FILE holds, what had to be repaired, and whether its faces are fit as panels."""
    _report(options.read_body(file, waterline, bow, up, units, scale, half), as_json)


@app.command("repair")
@app.command()
def convert(
    file: options.File,
    target: Target,
    waterline: options.Waterline = None,
    bow: options.Bow = None,
    up: options.Up = "+z",
    units: options.Units = None,
    scale: options.Scale = "1",
    half: options.Half = False,
    as_json: options.Json = False,
) -> None:
    """Write FILE repaired, in metres, with the bow at -x and the waterline at z = 0."""
    _report(options.read_body(file, waterline, bow, up, units, scale, half), as_json, target)


@app.command()
def repanel(
    file: options.File,
    target: Target,
    waterline: options.Waterline = None,
    bow: options.Bow = None,
    up: options.Up = "+z",
    units: options.Units = None,
    scale: options.Scale = "1",
    half: options.Half = False,
    panels: Count = None,
    whole: Annotated[bool, typer.Option("--whole", help="Keep the part above water too.")] = False,
    as_json: options.Json = False,
) -> None:
    """Write the wetted surface of FILE with new, well-shaped panels."""
    from panelsolver.analysis import meshing

    body = options.read_body(file, waterline, bow, up, units, scale, half)
    count = meshing.DEFAULT_PANELS if panels is None else panels
    _report(meshing.repanel(body, count, whole=whole), as_json, target)


@app.command()
def view(
    file: options.File,
    waterline: options.Waterline = None,
    bow: options.Bow = None,
    up: options.Up = "+z",
    units: options.Units = None,
    scale: options.Scale = "1",
    half: options.Half = False,
    out: options.Out = None,
) -> None:
    """Show the faces of FILE and the waterplane in a window, or write mesh.png with --out."""
    from panelsolver.plot.pictures import draw
    from panelsolver.plot.scene import Scene, calm_surface

    output.check_folder(out)
    body = options.read_body(file, waterline, bow, up, units, scale, half)
    output.say("warning", [*body.warnings, *body.warnings_afloat()])
    scene = Scene(
        body.mesh, f"{body.name}\n{len(body.mesh):,} faces", water=calm_surface(body.mesh)
    )
    draw(scene, out and out / "mesh.png", body.path)


def _report(body: "Body", as_json: bool, target: Path | None = None) -> None:
    from panelsolver.analysis.meshing import summary
    from panelsolver.io.meshes.write import write

    if target is not None:
        write(body, target)
    row = summary(body)
    if not as_json:
        lines = [(key.replace("_", " "), value) for key, value in row.items() if key != "repairs"]
        output.print_table(f"{body.name}, in metres", ["quantity", "value"], lines)
    output.say("repair", body.repairs)
    output.emit([row], [*body.warnings, *body.warnings_afloat()], as_json)
    output.say("written to", [str(target)] if target else [])
