"""Formatted Plot3D surface grids, of one block or several."""

import re

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.errors import InputError
from panelsolver.geometry.mesh import MOST_FACES, grid, join
from panelsolver.io.files import checked_count
from panelsolver.io.surface import Surface
from panelsolver.io.text import decode, leading_numbers, numbers

_REPEAT = re.compile(r"(?<![^\s,])(\d{1,9})\*([^\s,]+)")  # Fortran writes 3*0.0 for 0.0 0.0 0.0


def read_plot3d(data: bytes) -> Surface:
    text = decode(data).lstrip()
    first = leading_numbers(text.partition("\n")[0])
    if not first:
        raise InputError("it does not start with the block sizes of a Plot3D grid")
    if "*" in text:
        repeats = sum(int(count) for count, _ in _REPEAT.findall(text))
        checked_count(repeats + 1, "numbers", 4 * MOST_FACES)
        text = _REPEAT.sub(lambda found: f"{found[2]} " * int(found[1]), text)
    values = numbers(text)
    blocks = 1
    if len(first) != 3:  # a file of one block may leave out the count, and start with its sizes
        blocks, values = checked_count(first[0], "blocks"), values[1:]
    if len(values) < 3 * blocks:
        raise InputError("it is cut short within the block sizes")
    shapes = [
        [checked_count(n, "points") for n in row] for row in values[: 3 * blocks].reshape(-1, 3)
    ]
    points = [i * j * k for i, j, k in shapes]
    total, values = checked_count(sum(points), "points"), values[3 * blocks :]
    if len(values) not in (3 * total, 4 * total):  # a fourth array marks blanked points
        raise InputError(
            f"it is cut short or damaged: {total:,} points need {3 * total:,} numbers, "
            f"and it holds {len(values):,}"
        )
    pieces = np.split(values, np.cumsum(points)[:-1] * (len(values) // total))
    return Surface(join(grid(*_sheet(*block)) for block in zip(pieces, shapes, strict=True)))


def _sheet(values: Floats, shape: list[int]) -> Floats:
    """The x, y and z of a block that is one point thick. Its first index varies fastest."""
    sheet = values.reshape(-1, *shape[::-1])[:3].squeeze()
    if sheet.ndim != 3:
        size = " × ".join(map(str, shape))
        raise InputError(f"a block of {size} points is not a surface; export the wall alone")
    return sheet
