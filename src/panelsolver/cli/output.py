"""Results to standard output, everything else to standard error."""

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from panelsolver.errors import InputError

Row = dict[str, Any]


def say(kind: str, messages: Iterable[str]) -> None:
    for message in dict.fromkeys(messages):
        print(f"{kind}: {message}", file=sys.stderr)


def check_folder(out: Path | None) -> None:
    """Find out before the work, not after it."""
    if out is not None and any(path.is_file() for path in (out, *out.parents)):
        raise InputError(f"--out {out} is a file, or lies under one; give a folder")


def emit(
    rows: Sequence[Row],
    warnings: Iterable[str],
    as_json: bool,
    out: Path | None = None,
    source: Path | None = None,
) -> None:
    """Say the warnings, and give the JSON to whoever asked for it."""
    from panelsolver.io.files import writing
    from panelsolver.io.results import results_json

    warnings = list(dict.fromkeys(warnings))
    say("warning", warnings)
    document = results_json(rows, warnings)
    if out is not None:
        with writing(out / "results.json", [source]) as scratch:
            scratch.write_text(document + "\n")
        say("written to", [str(out)])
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


def shown(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(shown, value))
    if isinstance(value, float):
        value = round(value, 7) + 0.0
        if 1e3 <= abs(value) < 1e7:
            return f"{value:.0f}"
        return f"{value:.4g}" if value == round(value, 3) else f"{value:#.4g}"
    return "–" if value is None else str(value)


def varying(rows: Sequence[Row], keys: Iterable[str]) -> list[str]:
    return [key for key in keys if len({str(row.get(key)) for row in rows}) > 1]
