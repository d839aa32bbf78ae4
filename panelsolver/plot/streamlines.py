"""Streamlines that pass close to one side of a body."""

from collections.abc import Callable

import numpy as np

from panelsolver._arrays import Floats, norm
from panelsolver.geometry.mesh import Mesh
from panelsolver.geometry.sections import section

_LINES, _STEPS_PER_LENGTH = 9, 60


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
    for _ in range(2 * _STEPS_PER_LENGTH):
        halfway = _advanced(points, points, flow, steps / 2)
        points = _advanced(points, halfway, flow, steps)
        points[np.abs(points @ stream - along.min() - length / 2) > 0.62 * length] = np.nan
        if np.isnan(points).all():
            break
        track.append(points)
    upstream, downstream = np.split(np.stack(track, axis=1), 2)
    joined = np.concatenate([upstream[:, :0:-1], downstream], axis=1)
    return [kept for line in joined if len(kept := line[~np.isnan(line[:, 0])]) > 1]


def _advanced(
    points: Floats, at: Floats, flow: Callable[[Floats], Floats], steps: Floats
) -> Floats:
    """A line ends, in NaN, where it would leave the water."""
    direction = np.full_like(points, np.nan)
    going = ~np.isnan(at[:, 0])
    direction[going] = flow(at[going])
    return points + steps * direction / np.maximum(norm(direction), 1e-9)[:, None]


def _seeds(mesh: Mesh, side: float) -> Floats:
    curves = section(mesh, 0, mesh.bounds[0, 0] + 0.45 * mesh.extent[0])
    if not curves:
        return np.empty((0, 3))
    starts = np.vstack([curve[:-1] for curve in curves])
    steps = np.vstack([np.diff(curve, axis=0) for curve in curves])
    lengths = np.maximum(norm(steps), 1e-300)
    outward = np.cross(steps, [1, 0, 0]) / lengths[:, None]
    girth = np.cumsum(lengths * (side * outward[:, 1] > -0.3) * (outward[:, 2] < 0.7))
    wanted = (np.arange(_LINES) + 0.5) / _LINES * girth[-1]
    i = np.searchsorted(girth, wanted)
    on_hull = starts[i] + steps[i] * (1 - (girth[i] - wanted) / lengths[i])[:, None]
    return on_hull + 0.03 * girth[-1] * outward[i]
