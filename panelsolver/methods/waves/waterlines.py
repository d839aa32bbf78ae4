"""The waterline of each hull, as the grid on the free surface must follow it."""

from typing import NamedTuple

import numpy as np

from panelsolver._arrays import Bools, Floats
from panelsolver.geometry.edges import components
from panelsolver.geometry.mesh import Mesh

ROUNDING = 1e-9  # in body sizes
_AT_STERN = 1e-6  # how near to the aftmost point a base must come to be a transom
# The tip of a waterline is its mean over this share of its length, at so many stations. The very
# last vertex of a round end would jump from one side to the other as the hull heels.
_TIP, _TIP_STATIONS = 0.04, 16


class HullWaterline(NamedTuple):
    """Of one hull or demihull. Struts that stand one behind another count as one."""

    segments: Floats  # (n, 2, 2): x and y of their ends
    transom: float | None  # the x of its foremost point

    @property
    def bow(self) -> float:
        return float(self.segments[..., 0].min())

    @property
    def stern(self) -> float:
        return float(self.segments[..., 0].max())

    def sides(self, x: Floats) -> Floats:
        """(2, n): the y to port and to starboard, carried straight on where there is no hull."""
        end = self.stern if self.transom is None else self.transom
        sides, is_cut = self._cut(np.clip(x, self.bow + ROUNDING, end - ROUNDING))
        sides = np.array([np.interp(x, x[is_cut], side[is_cut]) for side in sides])
        sides[:, x <= self.bow + ROUNDING] = self._tip(self.bow)
        if self.transom is None:
            sides[:, x >= self.stern - ROUNDING] = self._tip(self.stern)
        return sides

    def clear_sides(self, x: Floats) -> Floats:
        """The same, moved out so that the straight lines between stations clear the hull."""
        sides, outward = self.sides(x), np.array([[-1], [1]])
        bulges = outward * (self.sides((x[1:] + x[:-1]) / 2) - (sides[:, 1:] + sides[:, :-1]) / 2)
        bulges = np.pad(bulges.clip(0), ((0, 0), (1, 1)))
        # Twice the bulge, since the station at its other end may be the stem, which cannot move.
        shifts = 2 * np.maximum(bulges[:, 1:], bulges[:, :-1])
        return sides + outward * shifts * ((sides[1] > sides[0]) & (x < self.stern - ROUNDING))

    def _tip(self, end: float) -> float:
        """The y midway between the two sides, as a mean near one end of the waterline."""
        insets = np.linspace(ROUNDING, _TIP * (self.stern - self.bow), _TIP_STATIONS)
        sides, is_cut = self._cut(end + insets if end == self.bow else end - insets)
        return float(sides[:, is_cut].mean())

    def _cut(self, x: Floats) -> tuple[Floats, Bools]:
        """The least and the greatest y at each x, and whether the waterline is there at all."""
        (x0, y0), (x1, y1) = self.segments.transpose(1, 2, 0)
        share = (x[:, None] - x0) / np.where(x1 == x0, 1e-300, x1 - x0)
        crosses, y = (share >= 0) & (share <= 1), y0 + share.clip(0, 1) * (y1 - y0)
        port = np.where(crosses, y, np.inf).min(axis=1)
        starboard = np.where(crosses, y, -np.inf).max(axis=1)
        return np.array([port, starboard]), np.any(crosses, axis=1)


def waterline_edges(mesh: Mesh) -> Bools:
    """For each of the mesh's edges, whether it is a border that runs along the waterline."""
    return (mesh.edges.uses == 1) & mesh.waterline[mesh.edges.vertices].all(axis=1)


def hull_waterlines(mesh: Mesh, base: Bools) -> list[HullWaterline]:
    """From port to starboard. They are told apart on the panels as they were laid."""
    edges, on_waterline = mesh.edges, waterline_edges(mesh)
    pairs, on_base = edges.vertices[on_waterline], base[edges.faces[on_waterline, 0]]
    if not len(pairs):
        return []
    segments, laid = mesh.vertices[pairs][..., :2], mesh.as_laid.vertices[pairs]
    loop = np.unique(components(len(mesh.vertices), pairs)[pairs[:, 0]], return_inverse=True)[1]
    port, starboard = np.array(
        [(y.min(), y.max()) for y in (laid[loop == k, :, 1] for k in range(loop.max() + 1))]
    ).T
    overlap = (port[:, None] <= starboard + ROUNDING) & (starboard[:, None] >= port - ROUNDING)
    hull = components(len(port), np.argwhere(overlap))[loop]
    waterlines = []
    for k in sorted(set(hull.tolist()), key=lambda k: laid[hull == k, :, 1].mean()):
        own, dry = hull == k, (hull == k) & on_base
        has_transom = dry.any() and laid[dry, :, 0].max() > laid[own, :, 0].max() - _AT_STERN
        transom = float(segments[dry, :, 0].min()) if has_transom else None
        waterlines.append(HullWaterline(segments[own], transom))
    return waterlines
