"""Options that several commands share, and the reading of their values."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from panelsolver._lists import values
from panelsolver.errors import InputError, check_keys

if TYPE_CHECKING:
    from panelsolver.geometry.body import Body


def text(help: str, metavar: str = "LIST") -> Any:
    """An option that is read here and not by Typer. A LIST is 2, or 0,2,4, or 0:4:2."""
    return typer.Option(help=help, metavar=metavar)


File = Annotated[Path, typer.Argument(help="A mesh, CAD or table file.", metavar="FILE")]
Waterline = Annotated[
    float | None,
    typer.Option(help="Water level, in the file's coordinates and units.  [default: 0]"),
]
Bow = Annotated[str | None, text("The file's axis that points to the bow.  [default: -x]", "AXIS")]
Up = Annotated[str, text("The file's axis that points up.", "AXIS")]
Units = Annotated[str | None, text("The file's unit of length.  [default: m]", "m|mm|ft|in")]
Scale = Annotated[str, text("A further factor, or one for each of the file's axes.", "S|X,Y,Z")]
Half = Annotated[bool, typer.Option("--half", help="The file holds half a hull: mirror it.")]

Froude = Annotated[
    str | None, text("Froude numbers; 0 and inf are the limits, and none is no free surface.")
]
Speed = Annotated[
    str | None, text("Speeds in m/s; at Froude number 0 or inf they scale the forces.")
]
Leeway = Annotated[str, text("Leeway angles in degrees.")]
Incidence = Annotated[str, text("Angles of attack in degrees, nose up.")]
Method = Annotated[
    str | None,
    text("source, doublet, rankine, slender, slender-nonlinear, michell, hanocq, newton; or all."),
]
Panels = Annotated[str | None, text("About how many panels on the wetted body, or keep.")]
Density = Annotated[str, text("Density of the water in kg/m³.")]
Viscosity = Annotated[str, text("Kinematic viscosity of the water in m²/s.")]
Friction = Annotated[str, text("The plate law for skin friction.", "auto|ittc|hanocq")]
EstimateError = Annotated[
    bool,
    typer.Option("--estimate-error", help="Solve again on a finer mesh to estimate the error."),
]
Out = Annotated[Path | None, typer.Option(help="Write pictures and results here.", metavar="DIR")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of a table.")]
Show = Annotated[bool, typer.Option("--show", help="Open the pressure picture in a window.")]


def read_body(
    file: Path,
    waterline: float | None,
    bow: str | None,
    up: str,
    units: str | None,
    scale: str,
    half: bool,
    thin: bool = False,
) -> "Body":
    from panelsolver.io.read import read

    factors = numbers("--scale", scale)
    return read(
        file, waterline=waterline, bow=bow, up=up, units=units, scale=factors, half=half, thin=thin
    )


def named(arguments: Sequence[str], defaults: Mapping[str, Any], owner: str) -> dict[str, str]:
    """NAME=VALUE pairs, checked against a function's arguments and their defaults."""
    from inspect import Parameter

    given = {}
    for argument in arguments:
        key, _, value = argument.partition("=")
        key = key.replace("-", "_").lower()
        check_keys([key], defaults, owner)
        given[key] = value
    if missing := [k for k, v in defaults.items() if v is Parameter.empty and k not in given]:
        raise InputError(f"{owner} needs {' '.join(f'{key}=…' for key in missing)}")
    return given


def shape(name: str, dimensions: Sequence[str]) -> "Body":
    """A built-in shape, from NAME=VALUE pairs."""
    import inspect

    from panelsolver import shapes
    from panelsolver.io.tables.foil import named_section

    build = shapes.by_name(name.lower().replace("-", "_"))
    defaults = {key: p.default for key, p in inspect.signature(build).parameters.items()}
    given: dict[str, object] = {}
    for key, value in named(dimensions, defaults, name).items():
        if key == "section" or isinstance(defaults[key], str):
            given[key] = named_section(value) if key == "section" else value.lower()
        else:
            found = values(key, value, {"true": True, "false": False})
            given[key] = found[0] if len(found) == 1 else found
    return build(**given)


def numbers(option: str, given: str) -> list[float]:
    return values(option, given, {})


def optional_numbers(option: str, given: str | None) -> list[float | None]:
    return [None] if given is None else [*numbers(option, given)]


def names(given: str | None) -> list[str | None]:
    return [None] if given is None else [name.strip().lower() for name in given.split(",")]
