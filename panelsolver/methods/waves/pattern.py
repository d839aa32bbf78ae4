"""The computed surface as a user sees it, and reasons to doubt it."""

import numpy as np

from panelsolver._arrays import Floats, norm
from panelsolver.geometry.mesh import Mesh, grid, join
from panelsolver.methods.panel.surface import gradient
from panelsolver.methods.waves.free_surface import Block
from panelsolver.problem.problem import Problem
from panelsolver.problem.solution import Waves

_BREAKING_SLOPE = 0.6  # the steepest wave that can travel has 0.58


def sampled_waves(
    blocks: list[Block], heights: Floats, mirrored: Floats | None, size: float, origin: Floats
) -> Waves:
    """From heights at the panels' middles; `mirrored` are those of the port side, if it is
    apart."""
    starts = np.cumsum([rows * columns for rows, columns in (block.shape for block in blocks)])[:-1]
    tables = [
        (b, own.reshape(b.shape)) for b, own in zip(blocks, np.split(heights, starts), strict=True)
    ]
    if mirrored is not None:
        pieces = zip(blocks, np.split(mirrored, starts), strict=True)
        tables += [(b.mirrored(), own.reshape(b.shape)[:, ::-1]) for b, own in pieces]
    sheets, profiles = [], []
    for block, table in tables:
        # Rows stay at the panels' middles; columns go to their edges, and on to the hull.
        x, y = (block.x[1:] + block.x[:-1]) / 2, (block.y[1:] + block.y[:-1]) / 2
        padded = np.pad(table, ((0, 0), (1, 1)), "reflect", reflect_type="odd")
        points = np.stack(
            np.broadcast_arrays(x[:, None], y, (padded[:, 1:] + padded[:, :-1]) / 2), -1
        )
        points = points * size + origin
        sheets.append(grid(*points.transpose(2, 0, 1)))
        profiles += [
            points[:, edge] for edge, wall in zip((0, -1), block.walls, strict=True) if wall
        ]
    return Waves(join(sheets), sorted(profiles, key=lambda line: line[:, 1].mean()))


def wave_warnings(waves: Waves, problem: Problem) -> tuple[str, ...]:
    surface, hull = waves.surface, problem.mesh
    calm, heights = Mesh(surface.vertices * [1, 1, 0], surface.faces), surface.vertices[:, 2]
    steep = norm(gradient(calm, heights[None])[0]) > _BREAKING_SLOPE
    warnings = []
    # Linear theory is always too steep in a few panels at the stem.
    if heights.max() > 0.5 / problem.wave_number or calm.areas[steep].sum() > 0.002 * hull.size**2:
        warnings.append("the waves are steep enough to break, which linear theory ignores")
    if not hull.afloat and heights.min() < hull.bounds[1, 2]:
        warnings.append("the waves' troughs reach down to the body, which is too near the surface")
    return tuple(warnings)
