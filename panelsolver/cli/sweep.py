"""`panelsolver sweep`"""

from pathlib import Path
from typing import Annotated, Any

import typer

from panelsolver.cli import options, output
from panelsolver.errors import collected_warnings

_MOST_LINES, _MOST_WARNINGS = 40, 10
_SHOWN = ("cn_beta", "mz_beta", "cn", "mz", "cl", "cd", "cw", "resistance", "error")


def sweep(
    case: Annotated[Path, typer.Argument(help="A case file.", metavar="CASE.toml")],
    workers: Annotated[
        int | None, typer.Option(help="Local processes.  [default: every core]")
    ] = None,
    scheduler: Annotated[str | None, options.text("Run on this Dask scheduler.", "ADDRESS")] = None,
    out: options.Out = None,
    as_json: options.Json = False,
) -> None:
    """Run every combination in a case file.

    With --out, finished cases are kept as they come, and the same command does only the rest.
    """
    from panelsolver.io.case import read_case
    from panelsolver.io.sweeps import write_sweep
    from panelsolver.studies.sweep import sweep as run
    from panelsolver.studies.workers import CONDITIONS

    output.check_folder(out)
    body, parameters = read_case(case, [*CONDITIONS, "added_mass"])
    if out is None:
        output.say("note", ["without --out DIR nothing is kept, and a stopped sweep starts again"])
    with collected_warnings() as doubts:
        dataset = run(body, store=out, workers=workers, scheduler=scheduler, **parameters)
    rows = _rows(dataset)
    if out is not None:
        for name in ("sweep.nc", "sweep.csv"):
            write_sweep(dataset, out / name)
    if not as_json:
        keys = [
            *dataset.sizes,
            *(key for key in _SHOWN if any(_tells(row.get(key)) for row in rows)),
        ]
        title = f"{dataset.attrs['body']}: {len(rows):,} computed cases"
        title += f", of which the first {_MOST_LINES}" * (len(rows) > _MOST_LINES)
        output.print_rows(title, rows[:_MOST_LINES], {key: key for key in keys})
    own = list(dict.fromkeys(row["warnings"] for row in rows if row["warnings"]))
    doubts += own[:_MOST_WARNINGS] + ["more warnings are in the rows"] * (len(own) > _MOST_WARNINGS)
    output.emit(rows, doubts, as_json, out, case, case.name)


def _rows(dataset: Any) -> list[output.Row]:
    from panelsolver.io.results import plain

    names = [*dataset.sizes, *dataset.data_vars]
    columns = [
        dataset.variables[name].set_dims(dict(dataset.sizes)).values.ravel().tolist()
        for name in names
    ]
    lines = (
        ["inf" if value == float("inf") else value for value in line]
        for line in zip(*columns, strict=True)
    )
    return [plain(dict(zip(names, line, strict=True))) for line in lines]


def _tells(value: Any) -> bool:
    return abs(value) > 1e-7 if isinstance(value, float) else bool(value)
