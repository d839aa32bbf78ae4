"""Results as HTML that needs no network: a whole report, or a summary for a notebook."""

import base64
import json
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from panelsolver._arrays import Floats
from panelsolver._lists import shown
from panelsolver._version import __version__
from panelsolver.geometry.mesh import Mesh
from panelsolver.io.results import flattened
from panelsolver.plot.scene import Scene
from panelsolver.results.quantities import printed, unit_of

Rows = Sequence[Mapping[str, Any]]

_MOST_FACES = 30_000  # the viewer sorts them for every frame
_MOST_ROWS, _SIDE_BY_SIDE = 500, 8  # what a page can show: in all, and as columns
_LISTED_APART = ("notes", "repairs", "warnings", "warning_codes")
_STYLE = """
body
{font: 15px/1.45 system-ui, sans-serif; color: #1d2733; max-width: 1100px; margin: 1em auto;
padding: 0 1em}
table {border-collapse: collapse; font-variant-numeric: tabular-nums}
td, th
{padding: .15em .7em; text-align: right; border-bottom: 1px solid #dde2e8; white-space: nowrap}
th[scope=row] {text-align: left; font-weight: normal} .wide {overflow-x: auto} img, canvas
{max-width: 100%}
.warnings {background: #fff4dc; border-left: 4px solid #e0a030; padding: .5em 2em} code
{overflow-wrap: anywhere}
"""


class View(NamedTuple):
    """A surface to turn about, coloured by a value on each face if it has one."""

    mesh: Mesh
    values: Floats | None = None
    label: str = ""


def report(
    title: str,
    command: str,
    rows: Rows,
    warnings: Sequence[str],
    pictures: Iterable[Path],
    view: View | None,
) -> str:
    parts = [f"<h1>{escape(title)}</h1><h2>Inputs</h2><p><code>{escape(command)}</code></p>"]
    parts.append(
        f"<p>Computed by panelsolver {__version__}, in SI; angles in degrees, slopes per "
        f"radian.</p>"
    )
    parts += [_list("Warnings", warnings), *_remarks(rows)]
    if view is not None:
        parts += [
            f"<h2>{escape(view.label)}</h2><p>Drag or use the arrow keys to turn it; scroll to "
            f"zoom.</p>",
            _canvas(view),
        ]
    parts += ["<h2>Results</h2>", _table(rows)]
    for path in pictures:
        name, data = (
            escape(path.stem.replace("_", " ")),
            base64.b64encode(path.read_bytes()).decode(),
        )
        parts.append(f'<h3>{name}</h3><img alt="{name}" src="data:image/png;base64,{data}">')
    return _page(title, parts)


def summary(title: str, rows: Rows, warnings: Sequence[str], view: View | None) -> str:
    """The view is in a frame of its own, since notebooks do not all run a cell's scripts."""
    parts = [f"<h4>{escape(title)}</h4>", _list("Warnings", warnings), *_remarks(rows)]
    if view is not None:
        page = escape(_page(title, [_canvas(view)]))
        parts.append(
            f'<iframe srcdoc="{page}" width="760" height="440" style="border: 0"></iframe>'
        )
    return "".join([*parts, _table(rows)])


def _page(title: str, parts: Iterable[str]) -> str:
    policy = (
        "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
    )
    return (
        '<!doctype html><html lang="en"><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">'
        '<meta name="viewport" content="width=device-width">'
        f"<title>{escape(title)}</title><style>{_STYLE}</style>" + "\n".join(parts) + "</html>\n"
    )


def _remarks(rows: Rows) -> list[str]:
    return [
        _list(key.title(), [text for row in rows for text in _lines(row.get(key, []))])
        for key in ("repairs", "notes")
    ]


def _lines(given: str | Iterable[str]) -> Iterable[str]:
    return filter(None, [given] if isinstance(given, str) else given)


def _list(heading: str, lines: Sequence[str]) -> str:
    items = "".join(f"<li>{escape(line)}</li>" for line in dict.fromkeys(lines))
    return f'<h2>{heading}</h2><ul class="{heading.lower()}">{items}</ul>' if items else ""


def _table(rows: Rows) -> str:
    """A few results stand side by side, and many have a line each."""
    flat = [flattened(row) for row in rows[:_MOST_ROWS]]
    names = dict.fromkeys(name for row in flat for name, value in row.items() if value is not None)
    coupled = [name for name in names if name.startswith("added_mass_") and name[-1] != name[-2]]
    kept = [name for name in names if name not in (*_LISTED_APART, *coupled)]
    cells = [[f"<td>{escape(shown(row.get(name)))}</td>" for name in kept] for row in flat]
    if len(flat) <= _SIDE_BY_SIDE:
        lines = [
            [f'<th scope="row">{_heading(name)}</th>', *own]
            for name, *own in zip(kept, *cells, strict=True)
        ]
    else:
        lines = [[f"<th>{_heading(name)}</th>" for name in kept], *cells]
    body = "".join(f"<tr>{''.join(line)}</tr>" for line in lines)
    more = (
        f"<p>These are the first {_MOST_ROWS} of {len(rows):,} rows.</p>"
        if len(rows) > _MOST_ROWS
        else ""
    )
    return f'<div class="wide"><table>{body}</table></div>{more}'


def _heading(column: str) -> str:
    """The key, with its unit."""
    unit = printed(unit_of(column))
    return escape(f"{column}, {unit}" if unit else column)


def _canvas(view: View) -> str:
    mesh, values = _thinned(view)
    limit = 0.0 if values is None else Scene(mesh, "", values).limit
    points = (mesh.vertices - mesh.bounds.mean(axis=0)) / np.linalg.norm(mesh.extent)
    data = {
        "points": points.round(4).ravel().tolist(),
        "faces": mesh.faces.ravel().tolist(),
        "shades": [] if values is None else (values / limit).clip(-1, 1).round(2).tolist(),
        "limit": limit,
    }
    script = Path(__file__).with_name("viewer.js").read_text(encoding="utf-8")
    return (
        '<canvas width="1100" height="560" tabindex="0" '
        'style="cursor: grab; touch-action: none"></canvas>'
        f"<script>const surface = {json.dumps(data, separators=(',', ':'))};\n{script}</script>"
    )


def _thinned(view: View) -> tuple[Mesh, Floats | None]:
    """Few enough faces to turn smoothly, by merging the vertices in each cell of a grid."""
    mesh, values = view.mesh, view.values
    if len(mesh) <= _MOST_FACES:
        return mesh, values
    cells = (mesh.vertices - mesh.bounds[0]) // np.sqrt(3 * mesh.area / _MOST_FACES)
    _, first, group = np.unique(cells, axis=0, return_index=True, return_inverse=True)
    faces = group.ravel()[mesh.faces]
    kept = (np.diff(np.sort(faces, axis=1), axis=1) > 0).sum(axis=1) >= 2
    return Mesh(mesh.vertices[first], faces[kept]), None if values is None else values[kept]
