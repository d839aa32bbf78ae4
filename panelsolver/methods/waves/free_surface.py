"""Panels on the calm surface round a body, laid out from its waterline and the wavelength.

All blocks share their x stations, so that each is a table of rows across the stream and columns
along it. Lengths are in body sizes.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.geometry.edges import components
from panelsolver.geometry.mesh import Mesh, grid, join

PER_WAVE = 22.0  # panels along a wavelength
_PER_LENGTH = 36.0  # at least, along the body
_GROWTH = 0.16  # of a panel's size over that of the last
_MOST_STATIONS, _FARTHEST = 150, 12.0


class Block(NamedTuple):
    x: Floats  # (rows + 1,)
    y: Floats  # (rows + 1, columns + 1), rising
    walls: tuple[bool, bool] = (False, False)  # whether its port and starboard edges touch a hull
    behind_transom: bool = False

    @property
    def shape(self) -> tuple[int, int]:
        return self.y.shape[0] - 1, self.y.shape[1] - 1

    @property
    def mesh(self) -> Mesh:
        return grid(self.x[:, None], self.y, 0.0)

    def mirrored(self) -> "Block":
        return self._replace(y=-self.y[:, ::-1], walls=(self.walls[1], self.walls[0]))


class _Lane(NamedTuple):
    """The waterlines that lie behind one another."""

    segments: Floats  # (n, 2, 2)
    transom: float | None  # the x of its foremost point

    def sides(self, x: Floats) -> Floats:
        """(2, n): port and starboard, carried straight on where there is no hull."""
        (x0, y0), (x1, y1) = self.segments.transpose(1, 2, 0)
        inside = np.clip(x, self.segments[..., 0].min() + 1e-9, (self.transom or self.end) - 1e-9)[
            :, None
        ]
        share = (inside - x0) / np.where(x1 == x0, 1e-300, x1 - x0)
        crosses, y = (share >= 0) & (share <= 1), y0 + share.clip(0, 1) * (y1 - y0)
        wet = crosses.any(axis=1)
        ends = np.where(crosses, y, np.inf).min(axis=1), np.where(crosses, y, -np.inf).max(axis=1)
        sides = np.array([np.interp(x, x[wet], side[wet]) for side in ends])
        ahead = x <= self.segments[..., 0].min() + 1e-9
        sides[:, ahead] = sides[:, ahead].mean(axis=0)
        if self.transom is None:
            sides[:, x >= self.end - 1e-9] = sides[:, -1].mean()
        return sides

    def clear_sides(self, x: Floats) -> Floats:
        """The same, moved out by as much as the hull bulges between stations."""
        sides, outward = self.sides(x), np.array([[-1], [1]])
        bulges = outward * (self.sides((x[1:] + x[:-1]) / 2) - (sides[:, 1:] + sides[:, :-1]) / 2)
        bulges = np.pad(bulges.clip(0), ((0, 0), (1, 1)))
        shifts = np.maximum(bulges[:, 1:], bulges[:, :-1])
        return sides + outward * shifts * ((sides[1] > sides[0]) & (x < self.end - 1e-9)) * 2

    @property
    def end(self) -> float:
        return float(self.segments[..., 0].max())


def lay_out(
    mesh: Mesh, base: np.ndarray, wavelength: float, beside: float, refinement: float, half: bool
) -> list[Block]:
    """The blocks round a wetted surface; with `half`, only those on the starboard side.

    The column that touches a hull is at most `beside` drafts wide.
    """
    lanes = _lanes(mesh, base)
    (bow, port, keel), (stern, starboard, top) = mesh.bounds
    length, reach = stern - bow, max(stern - bow, -keel, (starboard - port) / 2)
    far = min(wavelength, _FARTHEST * reach)
    ahead = max(0.4 * reach, 0.6 * far, -3 * top)
    behind = max(0.7 * reach, min(1.2 * wavelength, _FARTHEST * reach), -7 * top)
    # A deep body needs no panels much smaller than its depth.
    fine = max(
        min(length / _PER_LENGTH, wavelength / PER_WAVE), min(-top / 5, wavelength / PER_WAVE)
    )
    ends = sorted({x for lane in lanes for x in (lane.segments[..., 0].min(), lane.end)}) or [
        bow,
        stern,
    ]
    finest = min(fine, max(length / _PER_LENGTH / 2.5, -top / 5))
    x = _stations(
        [bow - ahead, *ends, stern + behind],
        finest,
        fine,
        wavelength / PER_WAVE,
        2 if lanes else 1,
        refinement,
    )
    first = min(0.6 * np.diff(x).min() * refinement, -keel * beside) if lanes else fine
    if lanes:  # the faster the body, the more the flow is singular along its waterline
        first *= np.clip(3 * math.sqrt(-2 * math.pi * keel / wavelength), 0.1, 1)
    widest = max((2.5 if lanes else 1.2) * np.diff(x).max() * refinement, first)
    margin = max(0.42 * (length + behind), -3 * top)

    def spaced(width: float) -> Floats:
        steps = [first / refinement]
        while sum(steps) < width:
            steps.append(min(steps[-1] * (1 + _GROWTH / refinement), widest / refinement))
        return np.cumsum([0, *steps]) / sum(steps)

    sides = [lane.clear_sides(x) for lane in lanes]
    borders = [side for pair in sides for side in pair]
    if not lanes:  # even columns over the body, then as beside a hull
        edges = np.linspace(
            port, starboard, 2 * math.ceil((starboard - port) / fine * refinement / 2) + 1
        )
        beyond = margin * spaced(margin)[1:]
        y = np.concatenate([port - beyond[::-1], edges, starboard + beyond])
        return [Block(x, np.tile(y[len(y) // 2 :] if half else y, (len(x), 1)))]
    left, right = np.full(len(x), port - margin), np.full(len(x), starboard + margin)
    blocks = []
    for n, (low, high) in enumerate(
        zip([left, *borders[1::2]], [*borders[::2], right], strict=True)
    ):
        walls, width = (n > 0, n < len(lanes)), float((high - low).mean())
        shares = spaced(width / sum(walls))
        shares = (
            np.concatenate([shares / 2, 1 - shares[-2::-1] / 2])
            if all(walls)
            else shares
            if walls[0]
            else 1 - shares[::-1]
        )
        blocks.append(Block(x, low[:, None] + (high - low)[:, None] * shares, walls))
    for lane, (low, high) in zip(lanes, sides, strict=True):
        if lane.transom is not None:
            aft, columns = (
                x >= lane.end - 1e-9,
                2 * min(math.ceil((high - low)[-1] / first * refinement / 4), 8),
            )
            blocks.append(
                Block(
                    x[aft],
                    np.linspace(low[aft], high[aft], columns + 1, axis=1),
                    behind_transom=True,
                )
            )
    return (
        [kept for block in blocks if (kept := _starboard_part(block)) is not None]
        if half
        else blocks
    )


def surface_mesh(blocks: list[Block]) -> Mesh:
    return join(block.mesh for block in blocks)


def _starboard_part(block: Block) -> Block | None:
    kept = block.y.mean(axis=0) > -1e-9
    if kept.sum() < 2:
        return None
    return block._replace(
        y=block.y[:, kept], walls=(block.walls[0] and bool(kept[0]), block.walls[1])
    )


def _lanes(mesh: Mesh, base: np.ndarray) -> list[_Lane]:
    edges = mesh.edges
    afloat = (edges.uses == 1) & (mesh.vertices[edges.vertices, 2] == 0).all(axis=1)
    pairs, on_base = edges.vertices[afloat], base[edges.faces[afloat, 0]]
    if not len(pairs):
        return []
    segments = mesh.vertices[pairs][..., :2]
    loop = np.unique(components(len(mesh.vertices), pairs)[pairs[:, 0]], return_inverse=True)[1]
    spans = np.array(
        [(y.min(), y.max()) for y in (segments[loop == k, :, 1] for k in range(loop.max() + 1))]
    )
    overlap = (spans[:, None, 0] <= spans[:, 1] + 1e-9) & (spans[:, None, 1] >= spans[:, 0] - 1e-9)
    lane = components(len(spans), np.argwhere(overlap))[loop]
    lanes = []
    for k in sorted(set(lane.tolist()), key=lambda k: segments[lane == k, :, 1].mean()):
        own, transom = segments[lane == k], segments[(lane == k) & on_base]
        is_stern = len(transom) and transom[..., 0].max() > own[..., 0].max() - 1e-6
        rim = float(transom[..., 0].min()) if is_stern else None
        lanes.append(_Lane(own, rim))
    return lanes


def _stations(
    marks: list[float],
    finest: float,
    alongside: float,
    coarsest: float,
    ahead: float,
    refinement: float,
) -> Floats:
    """Through every mark. Steps grow away from the inner ones, most outside the body.

    Before the bow, where there are no waves, they may be `ahead` times as long.
    """
    marks = [x for x, last in zip(marks, [-np.inf, *marks], strict=False) if x - last > finest / 2]
    x = np.unique(np.concatenate([np.linspace(*pair, 2000) for pair in pairwise(marks)]))
    distance = np.abs(x[:, None] - marks[1:-1]).min(axis=1)
    limit = np.where((x > marks[1]) & (x < marks[-2]), alongside, max(coarsest, alongside))
    limit = np.where(x < marks[1], ahead * limit, limit)
    density = refinement / np.minimum(finest + _GROWTH * distance, limit)
    count = np.concatenate([[0], np.cumsum(np.diff(x) * (density[1:] + density[:-1]) / 2)])
    count *= min(1, _MOST_STATIONS * refinement / count[-1])
    at = np.interp(marks, x, count)
    wanted = [np.linspace(a, b, max(round(b - a), 1) + 1)[1:] for a, b in pairwise(at)]
    return np.interp(np.concatenate([[0], *wanted]), count, x)
