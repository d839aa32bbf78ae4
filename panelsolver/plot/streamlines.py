"""Streamlines that pass close to one side of a body."""

from collections.abc import Callable

import numpy as np

from panelsolver._arrays import Floats, norm
from panelsolver.geometry.mesh import Mesh
from panelsolver.geometry.sections import section

_LINES = 9  # enough to show the cross-flow, without hiding the pressures
_STEPS_PER_LENGTH = 60  # smooth to the eye; each step costs two evaluations of the flow
_REACH = 0.62  # lengths from midships at which a line ends: a little beyond the bow and the stern
_SEED_STATION = 0.45  # of the length from the bow; just off midships, where grids often have a seam
_SEED_OFFSET = 0.03  # of the girth, off the hull: nearer in, single panels would show in the flow


def streamlines(
    mesh: Mesh, flow: Callable[[Floats], Floats], side: float, leeway: float
) -> list[Floats]:
    """Traced both ways from just outside the middle section, until they leave the body behind."""
    seeds = _seeds(mesh, side)
    if not len(seeds):
        return []
    stream = np.array([np.cos(np.radians(leeway)), np.sin(np.radians(leeway)), 0])
    along = mesh.vertices @ stream
    length = np.ptp(along)
    points = np.vstack([seeds, seeds])
    steps = np.repeat([-1.0, 1.0], len(seeds))[:, None] * length / _STEPS_PER_LENGTH
    track = [points]
    for _ in range(2 * _STEPS_PER_LENGTH):  # by the midpoint rule
        halfway = _advanced(points, points, flow, steps / 2)
        points = _advanced(points, halfway, flow, steps)
        points[np.abs(points @ stream - along.min() - length / 2) > _REACH * length] = np.nan
        if np.isnan(points).all():
            break
        track.append(points)
    upstream, downstream = np.split(np.stack(track, axis=1), 2)
    joined = np.concatenate([upstream[:, :0:-1], downstream], axis=1)
    return [kept for line in joined if len(kept := line[~np.isnan(line[:, 0])]) > 1]


def _advanced(
    points: Floats, at: Floats, flow: Callable[[Floats], Floats], steps: Floats
) -> Floats:
    """The points, moved along the flow as it is `at` other points; NaN once out of the water."""
    direction = np.full_like(points, np.nan)
    going = ~np.isnan(at[:, 0])
    direction[going] = flow(at[going])
    return points + steps * direction / np.maximum(norm(direction), 1e-9)[:, None]


def _seeds(mesh: Mesh, side: float) -> Floats:
    """Points evenly spread round the part of one section that faces the viewer."""
    curves = section(mesh, 0, mesh.bounds[0, 0] + _SEED_STATION * mesh.extent[0])
    if not curves:
        return np.empty((0, 3))
    starts = np.vstack([curve[:-1] for curve in curves])
    steps = np.vstack([np.diff(curve, axis=0) for curve in curves])
    lengths = np.maximum(norm(steps), 1e-300)
    outward = np.cross(steps, [1, 0, 0]) / lengths[:, None]
    # The near side and the bottom, up to 17° past the keel; not the deck, within 45° of level.
    is_seen = (side * outward[:, 1] > -0.3) & (outward[:, 2] < 0.7)
    girth = np.cumsum(np.where(is_seen, lengths, 0))
    wanted = (np.arange(_LINES) + 0.5) / _LINES * girth[-1]
    i = np.searchsorted(girth, wanted)
    on_hull = starts[i] + steps[i] * (1 - (girth[i] - wanted) / lengths[i])[:, None]
    return on_hull + _SEED_OFFSET * girth[-1] * outward[i]
