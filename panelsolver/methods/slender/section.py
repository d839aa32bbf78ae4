"""The sway added mass of one cross-section, per unit length and density."""

import itertools

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.geometry.mesh import SHARP_ANGLE
from panelsolver.geometry.sections import enclosed_area
from panelsolver.kernels.segments import Complexes, mean_logs

PANELS = 64  # round a section, before each short side is given its least share
_LEAST_PER_SIDE = 6
_DEGREES_PER_PANEL = 8.0

# Added mass over depth² of a vertical plate that hangs from the surface, by the surface's parity:
# Jones (1946) under a rigid lid, Smith and Shaw (1976) at infinite Froude number, and no surface.
_PLATE = {1: np.pi / 2, -1: 2 / np.pi, None: np.pi / 4}


def added_mass(curves: list[Floats], parity: int | None, fineness: int = 1) -> tuple[float, int]:
    """Return the added mass of the (y, z) curves, and the number of panels that it took.

    `parity` is that of the potential about z = 0, or None for no surface.
    """
    size = max((float(np.ptp(curve, axis=0).max()) for curve in curves), default=0.0)
    if size == 0:
        return 0.0, 0
    curves = [curve / size for curve in curves if np.ptp(curve, axis=0).max() > 1e-6 * size]
    (breadth, depth), top = np.ptp(curves[0], axis=0), curves[0][:, 1].max()
    if len(curves) == 1 and breadth < 1e-6 and (parity is None or top == 0):
        return _PLATE[parity] * (depth * size) ** 2, 0
    mass, panels = _by_vortex_panels(curves, parity, fineness)
    return mass * size**2, panels


def _by_vortex_panels(curves: list[Floats], parity: int | None, fineness: int) -> tuple[float, int]:
    """Find the vortex sheet whose stream function is z plus a constant on each outline.

    Unlike a source sheet it stays well behaved as the section thins to a plate. ∮ γ z ds is twice
    the kinetic energy of the water outside plus that of a uniform flow inside.
    """
    girth = sum(np.hypot(*np.diff(curve, axis=0).T).sum() for curve in curves)
    afloat = [parity is not None and curve[0, 1] == curve[-1, 1] == 0 for curve in curves]
    outlines = []
    for curve, floats in zip(curves, afloat, strict=True):
        points = curve[:, 0] + 1j * curve[:, 1]
        if floats and parity == -1:  # a lid keeps the flow inside uniform
            points = np.append(points, points[0])
        outlines.append(respaced(points, PANELS / girth, fineness))
    starts = np.concatenate([outline[:-1] for outline in outlines])
    ends = np.concatenate([outline[1:] for outline in outlines])
    owner = np.repeat(np.arange(len(outlines)), [len(outline) - 1 for outline in outlines])

    # No outline has circulation, except that under a rigid lid one that meets the surface is
    # on the surface's own streamline instead.
    free = [k for k, outline in enumerate(outlines) if parity != 1 or outline.imag.max() < 0]
    members = (owner[:, None] == np.array(free, dtype=int)).astype(float)
    streams = -mean_logs(starts, ends, -float(parity or 0)) / (2 * np.pi)
    streams[np.diag_indices(len(starts))] += 1e-9  # two sides of a knife edge may coincide
    system = np.block([[streams, members], [members.T, np.zeros((len(free), len(free)))]])
    heights = (starts + ends).imag / 2
    circulations = np.linalg.solve(system, np.append(heights, np.zeros(len(free))))[: len(starts)]
    closed = [o for o, floats in zip(outlines, afloat, strict=True) if floats or o[0] == o[-1]]
    area = sum(enclosed_area(np.column_stack([o.real, o.imag])) for o in closed)
    return float(circulations @ heights) - abs(area), len(starts)


def respaced(points: Complexes, per_length: float, fineness: int) -> Complexes:
    """Points along a polyline that keep its corners and close in on them."""
    points = points[np.append(np.abs(np.diff(points)) > 1e-9, True)]
    steps = np.diff(points)
    turns = np.abs(np.angle(steps[1:] / steps[:-1], deg=True))
    corners = 1 + np.flatnonzero(turns > SHARP_ANGLE)
    # A bend counts as extra length, so that it draws points to it.
    bends = np.pad(np.where(turns > SHARP_ANGLE, 0, turns), 1) / _DEGREES_PER_PANEL / per_length
    distance = np.concatenate([[0], np.cumsum(np.abs(steps) + (bends[1:] + bends[:-1]) / 2)])
    wanted = [np.zeros(1)]
    for start, end in itertools.pairwise(distance[[0, *corners, -1]]):
        count = fineness * max(round(per_length * (end - start)), _LEAST_PER_SIDE)
        shares = (1 - np.cos(np.linspace(0, np.pi, count + 1)[1:])) / 2
        wanted.append(start * (1 - shares) + end * shares)
    return np.interp(np.concatenate(wanted), distance, points)
