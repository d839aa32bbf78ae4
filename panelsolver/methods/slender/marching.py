"""Chapman's (1976) linear 2D+t: follow the waves in one slice of water as the body goes through.

Time is the distance from the bow, and gravity is g/U². The slice is solved in two motions at once,
sway and yaw. Steps are implicit (BDF2), so that waves too short for them die out and a slow body
meets a rigid surface.
"""

from typing import Any, NamedTuple

import numpy as np

from panelsolver._arrays import Floats, Ints
from panelsolver.kernels.segments import Complexes
from panelsolver.methods.slender.cauchy import cauchy_matrix, far_boundary, surface_offsets
from panelsolver.methods.slender.section import respaced

_PANELS = 40  # round the section; `estimate_error` doubles them
# The surface's nodes, in section sizes: close at the corner with the body, where the flow is
# singular, and reaching far enough for the waves of a fast body's whole passage.
_FIRST_OFFSET, _GROWTH, _REACH = 0.004, 0.17, 80.0
_RIPPLE = 0.03  # weight of a fourth difference, which vanishes as the nodes are refined
# Where the numerical beach starts, in section sizes. The longer the passage in wave periods, the
# nearer it must be, or waves would return from where the nodes are too far apart to carry them.
_BEACH_TIMES_DURATION, _NEAREST_BEACH, _FARTHEST_BEACH = 50.0, 2.5, 10.0


class _Surface(NamedTuple):
    """Port and starboard, from the body outward: (2 sides, points, 2 motions)."""

    y: Floats  # (2, nodes)
    potential: Floats
    height: Floats

    def on(self, y: Floats) -> tuple[Floats, Floats]:
        """The same water on other nodes."""
        if np.array_equal(y, self.y):
            return self.potential, self.height
        old, new = self.y * [[-1], [1]], y * [[-1], [1]]
        moved = np.empty((2, *self.height.shape))
        for field, side, motion in np.ndindex(2, 2, 2):
            moved[field, side, :, motion] = np.interp(
                new[side], old[side], self[1 + field][side, :, motion]
            )
        return moved[0], moved[1]


class Slice:
    """The water in one slice. Lengths are in section sizes."""

    def __init__(self, gravity: float, step: float, duration: float, refinement: float) -> None:
        beach = _BEACH_TIMES_DURATION / (duration * gravity**0.5)
        self._beach = float(np.clip(beach, _NEAREST_BEACH, _FARTHEST_BEACH))
        self._gravity, self._step, self._refinement = gravity, step, refinement
        self._offsets = surface_offsets(
            _FIRST_OFFSET / refinement, 1 + _GROWTH / refinement, _REACH
        )
        self.panels = 0
        self._factors: tuple[Any, Any] = None, None
        self._history: list[_Surface] = []
        self._shed = np.zeros((0, 3))  # a plate's jumps of potential: depth, and each motion's

    def advance(self, outline: Complexes, speeds: Floats, wake_depth: float = 0.0) -> Floats:
        """Take a step to a section that runs from port to starboard and moves at these speeds.

        Give its momentum in each motion. Down to `wake_depth`, a plate has left a wake.
        """
        edge = outline.imag.min()
        trails = wake_depth > -edge * (1 + 1e-6)
        if trails:
            outline = np.array([0, -1j * wake_depth, 0]) + outline[0]
        girth = np.abs(np.diff(outline)).sum()
        body = respaced(outline, _PANELS * self._refinement / girth, 1)
        self.panels = len(body) - 1
        lowest = np.flatnonzero(body.imag < body.imag.min() + 1e-9)
        keel = int(lowest[len(lowest) // 2])
        y = np.array([body[0].real - self._offsets, body[-1].real + self._offsets])
        wake = np.flatnonzero(body.imag[:keel] < edge) if trails else np.empty(0, np.int64)
        potential, surface = self._solve(body, keel, y, speeds, wake)
        self._history = [surface, *self._history[:1]]
        if len(body) == 2 * keel + 1:
            jumps = potential[: keel + 1] - potential[keel:][::-1]
            self._shed = np.column_stack([-body.imag[: keel + 1], jumps])
        return -np.diff(body.imag) @ (potential[1:] + potential[:-1]) / 2

    def _solve(
        self, body: Complexes, keel: int, y: Floats, speeds: Floats, wake: Ints
    ) -> tuple[Floats, _Surface]:
        """The unknowns are φ and then ψ at every node."""
        from scipy.linalg import lu_factor, lu_solve

        past = [np.array(surface.on(y)) for surface in self._history]
        # The impulsive start, then Euler, then BDF2: f = (4 f₋₁ − f₋₂)/3 + (2/3) Δt ∂f/∂t.
        weights, share = [([], 0.0), ([1.0], 1.0), ([4 / 3, -1 / 3], 2 / 3)][len(past)]
        known = np.zeros((2, 2, y.shape[1], 2)) + sum(map(np.multiply, weights, past))
        step, grid = share * self._step, _Grid(body, keel, y, wake)
        # Along a parallel middle body the equations do not change.
        key = (step, len(wake), (body.round(9) + 0.0).tobytes())
        if key != self._factors[0]:
            self._factors = (
                key,
                lu_factor(grid.matrix(self._gravity, step, self._beach), check_finite=False),
            )

        count, sides = len(grid.nodes), grid.sides
        right = np.zeros((2 * count, 2))
        right[count + grid.on_body] = np.outer(body.imag, speeds)
        right[grid.surface_rows] = known[0] - self._gravity * step * known[1]
        if len(wake):
            port, starboard, tip = grid.on_wake
            right[count + np.append(starboard, tip)] = 0
            for motion in range(2):
                shed = self._shed[:, [0, 1 + motion]].T
                right[count + port, motion] = np.interp(-body.imag[wake], *shed)
        potential, stream = np.split(lu_solve(self._factors[1], right, check_finite=False), 2)
        height = known[1] + step * grid.rises(potential[sides], stream[sides])
        return potential[grid.on_body], _Surface(y, potential[sides], height)


class _Grid:
    """The nodes of one step, and their equations."""

    def __init__(self, body: Complexes, keel: int, y: Floats, wake: Ints) -> None:
        first, self._y = y.shape[1] - 1, y
        self.nodes: Complexes = np.concatenate(
            [y[0, :0:-1], body, y[1, 1:], far_boundary(*y[:, -1])], dtype=complex
        )
        self.on_body = first + np.arange(len(body))
        self.on_wake = first + wake, self.on_body[-1] - wake, first + keel
        self.sides = np.array(
            [first - np.arange(first + 1), self.on_body[-1] + np.arange(first + 1)]
        )
        # Both φ and ψ have a condition where the surface meets the body, so Cauchy's gives way.
        self.surface_rows = self.sides + len(self.nodes) * (np.arange(first + 1) > 0)

    def rises(self, potential: Floats, stream: Floats) -> Floats:
        """∂η/∂t = −∂ψ/∂y at the surface's nodes, of values (2 sides, nodes, ...) there.

        Ripples from node to node would move no water; a fourth difference gives them a frequency.
        """
        offsets = self._y[1] - self._y[1, 0]
        halves = ((0, 0), (1, 1), (0, 0))
        flux = np.pad(np.diff(stream, axis=1) * [[[0.5]], [[-0.5]]], halves)
        ripples = np.diff(
            np.pad(np.diff(potential, 2, axis=1), ((0, 0), (2, 2), (0, 0))), 2, axis=1
        )
        widths = np.gradient(offsets) * np.pad(np.ones(len(offsets) - 2), 1, constant_values=0.5)
        return (flux[:, 1:] + flux[:, :-1] + _RIPPLE * ripples) / widths[:, None]

    def matrix(self, gravity: float, step: float, shore: float) -> Floats:
        count, sides = len(self.nodes), self.sides
        port, starboard, tip = self.on_wake
        # Cauchy's equation at each node, then one more: φ = 0 far away, or ψ on the body.
        matrix = np.zeros((2 * count, 2 * count))
        conditions, is_wall = matrix[count:], np.isin(np.arange(count), self.on_body)
        conditions[np.arange(count), np.arange(count) + count * is_wall] = 1
        if len(port):  # the flow through a wake is free, and its jump stays as it was shed
            conditions[np.concatenate([port, starboard, [tip]])] = 0
            conditions[port, port], conditions[port, starboard] = 1, -1
            conditions[starboard, count + port], conditions[starboard, count + starboard] = 1, -1
            a, b, c = self.nodes.imag[tip - 2 : tip + 1]
            conditions[tip, count + tip - 2 : count + tip + 1] = c - b, a - c, b - a

        rows = cauchy_matrix(self.nodes, tip) * np.where(is_wall, -1j, 1)[:, None]
        matrix[:count] = np.hstack([rows.real, -rows.imag])

        # On the surface, ∂φ/∂t = −g η − ν φ.
        offsets, unit = self._y[1] - self._y[1, 0], np.eye(2 * count)
        beach = (
            step * np.sqrt(gravity / offsets.clip(shore)) * ((offsets / shore - 1) / 2).clip(0, 1)
        )
        rises = self.rises(unit[sides], unit[count + sides])
        matrix[self.surface_rows] = (1 + beach[:, None]) * unit[sides] + gravity * step**2 * rises
        return matrix
