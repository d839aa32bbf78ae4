"""Options that several commands share, and the reading of their values."""

import math
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from panelsolver.errors import InputError

if TYPE_CHECKING:
    from panelsolver.geometry.body import Body
    from panelsolver.geometry.foil import Section

_MOST_VALUES = 10_000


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
    import difflib
    from inspect import Parameter

    given = {}
    for argument in arguments:
        key, _, value = argument.partition("=")
        key = key.replace("-", "_").lower()
        if key not in defaults:
            nearest = difflib.get_close_matches(key, defaults, 1, 0)[0]
            raise InputError(
                f"{owner} has no {key!r}; did you mean {nearest}? It takes {', '.join(defaults)}"
            )
        given[key] = value
    if missing := [k for k, v in defaults.items() if v is Parameter.empty and k not in given]:
        raise InputError(f"{owner} needs {' '.join(f'{key}=…' for key in missing)}")
    return given


def section(given: str) -> "Section":
    """NACA digits, or the name of a section file."""
    from panelsolver.geometry.foil import naca
    from panelsolver.io.foil import read_section

    is_naca = re.fullmatch(r"(naca[ _-]?)?\d+", given.strip().lower()) and not Path(given).exists()
    return naca(given) if is_naca else read_section(given)


def numbers(option: str, given: str) -> list[float]:
    return values(option, given, {})


def optional_numbers(option: str, given: str | None) -> list[float | None]:
    return [None] if given is None else [*numbers(option, given)]


def values(option: str, given: str, words: dict[str, Any]) -> list[Any]:
    """A value, a list or a range with both ends. `words` are the values that are not numbers."""
    found: list[Any] = []
    for item in given.lower().replace("−", "-").split(","):
        if item.strip() in words:
            found.append(words[item.strip()])
            continue
        try:
            parts = [float(part) for part in item.split(":")]
        except ValueError:
            parts = []
        if len(parts) not in (1, 3) or not all(map(math.isfinite, parts)):
            also = "".join(f", {word}" for word in words)
            raise InputError(
                f"{option} takes a number{also}, a list such as 0,2 or a range such as 0:4:2, "
                f"not {item.strip()!r}"
            )
        found += parts if len(parts) == 1 else _range(option, *parts)
    return found


def names(given: str | None) -> list[str | None]:
    return [None] if given is None else [name.strip().lower() for name in given.split(",")]


def _range(option: str, start: float, stop: float, step: float) -> list[float]:
    steps = (stop - start) / step if step else -1
    if not 0 <= steps < _MOST_VALUES:
        raise InputError(
            f"{option}: steps of {step:g} must lead from {start:g} to {stop:g}, in under "
            f"{_MOST_VALUES:,} of them"
        )
    points = [round(start + i * step, 12) for i in range(math.ceil(steps - 1e-9))]
    return [*points, stop]
