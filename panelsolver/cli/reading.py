"""The options that say how a body lies in its file."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from panelsolver.cli.groups import Group, Option
from panelsolver.cli.options import numbers, text

if TYPE_CHECKING:
    from panelsolver.geometry.body import Body

_OPTIONS = {
    "waterline": Option(
        Annotated[
            float | None,
            typer.Option(help="Water level, in the file's coordinates and units.  [default: 0]"),
        ]
    ),
    "bow": Option(
        Annotated[
            str | None, text("The file's axis that points to the bow.  [default: -x]", "AXIS")
        ]
    ),
    "up": Option(Annotated[str, text("The file's axis that points up.", "AXIS")], "+z"),
    "units": Option(
        Annotated[str | None, text("The file's unit of length.  [default: m]", "m|mm|ft|in")]
    ),
    "scale": Option(
        Annotated[str, text("A further factor, or one for each of the file's axes.", "S|X,Y,Z")],
        "1",
    ),
    "half": Option(
        Annotated[bool, typer.Option("--half", help="The file holds half a hull: mirror it.")],
        False,
    ),
    "thin": Option(
        Annotated[bool, typer.Option("--thin", help="It is a sheet, however curved.")], False
    ),
}


def _read(file: Path, scale: str, **others: Any) -> "Body":
    from panelsolver.io.read import read

    return read(file, scale=numbers("--scale", scale), **others)


# A command that takes this is given a function that reads a file as the options say.
Reader = Annotated[
    Callable[[Path], "Body"], Group(_OPTIONS, lambda **given: partial(_read, **given))
]
