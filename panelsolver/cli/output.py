"""Results to standard output, everything else to standard error."""

import shlex
import sys
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from panelsolver._lists import shown
from panelsolver.errors import InputError

if TYPE_CHECKING:
    from panelsolver.report.page import View

Row = dict[str, Any]

_run: dict[str, Any] = {}


def say(kind: str, messages: Iterable[str]) -> None:
    for message in dict.fromkeys(messages):
        print(f"{kind}: {message}", file=sys.stderr)


def check_folder(out: Path | None) -> None:
    """Find out before the work, not after it."""
    if out is not None and any(path.is_file() for path in (out, *out.parents)):
        raise InputError(f"--out {out} is a file, or lies under one; give a folder")


def begin(arguments: Sequence[str]) -> None:
    """Note the command and when it started, for the report."""
    _run.update(command=shlex.join(["panelsolver", *arguments]), start=time.time())


def emit(
    rows: Sequence[Row],
    warnings: Iterable[str],
    as_json: bool,
    out: Path | None = None,
    source: Path | None = None,
    title: str = "panelsolver",
    view: "View | None" = None,
) -> None:
    """Say the warnings, and give the JSON, the table and the report to whoever asked for them."""
    from panelsolver.io.files import write_text
    from panelsolver.io.results import results_csv, results_json

    warnings = list(dict.fromkeys(warnings))
    say("warning", warnings)
    document = results_json(rows, warnings)
    if out is not None:
        from panelsolver.report.page import report

        write_text(out / "results.json", document + "\n", source)
        write_text(out / "results.csv", results_csv(rows), source)
        # File times are coarser than the clock, and pictures of earlier runs do not belong.
        drawn = [
            path
            for path in sorted(out.glob("*.png"))
            if path.stat().st_mtime > _run["start"] - 0.05
        ]
        write_text(
            out / "report.html", report(title, _run["command"], rows, warnings, drawn, view), source
        )
        say("written to", [f"{out}; open {out / 'report.html'}"])
    if as_json:
        print(document)


def print_table(title: str, headers: Sequence[str], cells: Iterable[Sequence[Any]]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table

    table, lines = Table(box=box.SIMPLE_HEAD, pad_edge=False), list(cells)
    for header, first in zip(headers, lines[0], strict=True):
        is_label = isinstance(first, str) and header == headers[0]
        table.add_column(header, justify="left" if is_label else "right")
    for line in lines:
        table.add_row(*map(shown, line))
    # Names are the user's text, not markup; and a wide table is never squeezed into ellipses.
    console = Console(markup=False, emoji=False, highlight=False, width=10_000)
    console.print(title)
    console.print(table)


def print_rows(title: str, rows: Sequence[Row], headers: dict[str, str]) -> None:
    """A line for each row, with a column for each key of `headers`."""
    print_table(title, list(headers.values()), ([row.get(key) for key in headers] for row in rows))


def varying(rows: Sequence[Row], keys: Iterable[str]) -> list[str]:
    return [key for key in keys if len({str(row.get(key)) for row in rows}) > 1]
