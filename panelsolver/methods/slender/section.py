"""The sway added mass of one cross-section, per unit length and density."""

import itertools

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.geometry.mesh import SHARP_ANGLE
from panelsolver.geometry.sections import enclosed_area
from panelsolver.kernels.segments import Complexes, mean_logs
from panelsolver.problem.boundaries import Surface

PANELS = 64  # round a section, before each short side is given its least share
_LEAST_PER_SIDE = 6  # the fewest on which cosine spacing can close in on both corners
_DEGREES_PER_PANEL = 8.0  # of turn: a polygon of such sides has 0.3 % less area than its circle
_NEGLIGIBLE = 1e-6  # of the section's size: the rounding of a single-precision file

# Added mass over depth² of a vertical plate that hangs from the surface: Jones (1946) under a rigid
# lid, Smith and Shaw (1976) at infinite Froude number, and π (d/2)² with no surface.
_PLATE = {Surface.RIGID: np.pi / 2, Surface.ZERO_POTENTIAL: 2 / np.pi, Surface.NONE: np.pi / 4}


def reaches_surface(curve: Floats) -> bool:
    """Whether a (y, z) section of a wetted surface goes up to the calm surface."""
    return bool(curve[:, 1].max() >= 0)


def added_mass(curves: list[Floats], surface: Surface, refinement: int = 1) -> tuple[float, int]:
    """Return the added mass of the (y, z) curves, and the number of panels that it took."""
    size = max((float(np.ptp(curve, axis=0).max()) for curve in curves), default=0.0)
    if size == 0:
        return 0.0, 0
    curves = [curve / size for curve in curves if np.ptp(curve, axis=0).max() > _NEGLIGIBLE * size]
    breadth, depth = np.ptp(curves[0], axis=0)
    is_plate = len(curves) == 1 and breadth < _NEGLIGIBLE
    if is_plate and (surface is Surface.NONE or reaches_surface(curves[0])):
        return _PLATE[surface] * (depth * size) ** 2, 0
    mass, panels = _by_vortex_panels(curves, surface, refinement)
    return mass * size**2, panels


def _by_vortex_panels(curves: list[Floats], surface: Surface, refinement: int) -> tuple[float, int]:
    """Find the vortex sheet whose stream function is z plus a constant on each outline.

    Unlike a source sheet it stays well behaved as the section thins to a plate. ∮ γ z ds is twice
    the kinetic energy of the water outside plus that of a uniform flow inside.
    """
    girth = sum(np.hypot(*np.diff(curve, axis=0).T).sum() for curve in curves)
    has_surface = surface is not Surface.NONE
    afloat = [has_surface and curve[[0, -1], 1].min() >= 0 for curve in curves]
    outlines = []
    for curve, floats in zip(curves, afloat, strict=True):
        points = curve[:, 0] + 1j * curve[:, 1]
        if floats and surface is Surface.ZERO_POTENTIAL:  # a lid keeps the flow inside uniform
            points = np.append(points, points[0])
        outlines.append(respaced(points, PANELS / girth, refinement))
    starts = np.concatenate([outline[:-1] for outline in outlines])
    ends = np.concatenate([outline[1:] for outline in outlines])
    owner = np.repeat(np.arange(len(outlines)), [len(outline) - 1 for outline in outlines])

    # No outline has circulation, except that under a rigid lid one that meets the surface is
    # on the surface's own streamline instead.
    free = [k for k, o in enumerate(outlines) if surface is not Surface.RIGID or o.imag.max() < 0]
    members = (owner[:, None] == np.array(free, dtype=int)).astype(float)
    streams = -mean_logs(starts, ends, -float(surface.value)) / (2 * np.pi)
    streams[np.diag_indices(len(starts))] += 1e-9  # two sides of a knife edge may coincide
    system = np.block([[streams, members], [members.T, np.zeros((len(free), len(free)))]])
    heights = (starts + ends).imag / 2
    circulations = np.linalg.solve(system, np.append(heights, np.zeros(len(free))))[: len(starts)]
    closed = [o for o, floats in zip(outlines, afloat, strict=True) if floats or o[0] == o[-1]]
    area = sum(enclosed_area(np.column_stack([o.real, o.imag])) for o in closed)
    return float(circulations @ heights) - abs(area), len(starts)


def respaced(points: Complexes, per_length: float, refinement: int) -> Complexes:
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
        count = refinement * max(round(per_length * (end - start)), _LEAST_PER_SIDE)
        shares = (1 - np.cos(np.linspace(0, np.pi, count + 1)[1:])) / 2
        wanted.append(start * (1 - shares) + end * shares)
    return np.interp(np.concatenate(wanted), distance, points)
