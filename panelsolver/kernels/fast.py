"""Influence matrices that are never formed: a fast multipole method in linear time and memory.

Each box stands for its contents by charges at Chebyshev points (Fong and Darve 2009), so that all
far influence is one SIMD loop over 1/r. Neighbouring leaves keep the panel integrals of the dense
path, once for all the symmetry classes.

With Sₘ the Lagrange polynomial of Chebyshev point m in a box, between two far boxes

    1/|x − y| ≈ Σₘ Σₙ Sₘ(x) Sₙ(y)/|xₘ − yₙ|

The upward pass sums over y, `_add_far` over n, and the downward pass over m.
"""

import math
from collections.abc import Callable

import numpy as np

from panelsolver._arrays import Floats, Ints, Singles
from panelsolver._jit import kernel, run_parallel
from panelsolver.geometry.mesh import Mesh
from panelsolver.geometry.vectors import Vector, column, dot, minus, row
from panelsolver.kernels.influence import mean_solid_angles, solid_angle_buffers
from panelsolver.kernels.memory import require_memory
from panelsolver.kernels.one_panel import add_product, batch, combine, source_potentials
from panelsolver.kernels.panels import (
    Panels,
    Reflections,
    Sources,
    pack_panels,
    pack_sources,
    quadrature,
)
from panelsolver.kernels.tree import LEAF, build_tree, pair_up, spatial_order

# Two boxes are far if their radii sum to less than this share of their distance. A lower ratio
# interpolates better, and stores more near pairs.
_FAR_RATIO = 0.7
# Chebyshev points along a box's side. With fewer the slope would be constant across the box, and
# more would gain nothing in single precision.
_LEAST_DEGREE, _MOST_DEGREE = 3, 7
_ITEMS_AT_ONCE = 200 * LEAF  # it bounds the memory of temporary arrays
_VECTOR = 32  # singles in one turn of an unrolled SIMD loop
_SOURCES_AT_ONCE = 16  # so that their 1/r stay in the first-level cache


class _Boxes:
    """The tree of the targets or of the sources, and the interpolation within its boxes."""

    def __init__(self, corners: Floats, order: Ints, degree: int) -> None:
        self.order, self.tree, self.degree = order, build_tree(corners), degree
        self._roots = np.cos(np.pi * (np.arange(degree) + 0.5) / degree)
        self._coefficients = np.linalg.inv(np.vander(self._roots, increasing=True))
        tree = self.tree
        lines = tree.centres[..., None] + tree.halves[..., None] * self._roots
        cube = np.indices([degree] * 3).reshape(3, -1)
        self.chebyshev_points = np.take_along_axis(lines, cube[None], axis=2).astype(
            np.float32, order="C"
        )
        # For each height: parents, a child of each, and the parent's polynomials at its points.
        self._steps = []
        for height in range(1, tree.heights.max() + 1):
            parents = np.flatnonzero(tree.heights == height)
            for child in tree.children[parents].T:
                offsets = lines[child] - tree.centres[parents, :, None]
                local = offsets / tree.halves[parents, :, None]
                self._steps.append((parents, child, self._polynomials(local).astype(np.float32)))

    def set_interpolation(
        self, nodes: Floats, weights: Floats, directions: Floats | None = None
    ) -> None:
        """Find each item's share in the Chebyshev points of its leaf: the mean of Sₘ over it.

        The mean is by the quadrature `nodes` and `weights`. With `directions` it is that of the
        derivative of Sₘ along them, as a flux needs.
        """
        leaves = -(-len(nodes) // LEAF)
        shares = np.zeros((leaves * LEAF, self.degree**3), np.float32)
        for first in range(0, len(nodes), _ITEMS_AT_ONCE):
            items = np.arange(first, min(first + _ITEMS_AT_ONCE, len(nodes)))
            halves = self.tree.halves[items // LEAF, None]
            local = (nodes[items] - self.tree.centres[items // LEAF, None]) / halves
            x, y, z = np.moveaxis(self._polynomials(local), 2, 0)
            terms = [(x, y, z)]
            if directions is not None:
                scales = directions[items, None] / halves
                slopes = self._polynomials(local, slope=True) * scales[..., None]
                terms = [(slopes[:, :, 0], y, z), (x, slopes[:, :, 1], z), (x, y, slopes[:, :, 2])]
            for a, b, c in terms:
                plane = (a[..., None] * b[..., None, :]).reshape(*a.shape[:2], -1)
                cube = plane.transpose(0, 2, 1) @ (c * weights[items, :, None])
                shares[items] += cube.reshape(len(items), -1)
        self._shares = shares.reshape(leaves, LEAF, -1)

    def by_leaf(self, values: Floats) -> Singles:
        """(cases, items) in the caller's order, as (leaves, cases, `LEAF`)."""
        padded = np.zeros((len(values), len(self._shares) * LEAF), np.float32)
        padded[:, : len(self.order)] = values[:, self.order]
        return np.ascontiguousarray(padded.reshape(len(values), -1, LEAF).transpose(1, 0, 2))

    def by_item(self, values: Singles) -> Floats:
        """The inverse of `by_leaf`."""
        out = np.empty((values.shape[1], len(self.order)))
        out[:, self.order] = values.transpose(1, 0, 2).reshape(len(out), -1)[:, : len(self.order)]
        return out

    def upward_pass(self, strengths: Singles) -> Singles:
        """The charges (nodes, cases, points) that stand for what each box holds."""
        charges = np.zeros(
            (len(self.chebyshev_points), strengths.shape[1], self.degree**3), np.float32
        )
        charges[: len(strengths)] = strengths @ self._shares
        for parents, child, polynomials in self._steps:
            charges[parents] += self._along_axes(charges[child], polynomials)
        return charges

    def downward_pass(self, fields: Singles) -> Singles:
        """Interpolate the potentials at every box's points down to the items that it holds."""
        for parents, child, polynomials in self._steps[::-1]:
            fields[child] += self._along_axes(fields[parents], polynomials.swapaxes(2, 3))
        return fields[: len(self._shares)] @ self._shares.transpose(0, 2, 1)

    def _along_axes(self, values: Singles, matrices: Singles) -> Singles:
        count, cases, _ = values.shape
        for axis in range(3):  # each pass takes the first axis and puts it last
            values = (
                values.reshape(count, cases, self.degree, -1).swapaxes(2, 3)
                @ matrices[:, None, axis]
            )
        return values.reshape(count, cases, -1)

    def _polynomials(self, local: Floats, slope: bool = False) -> Floats:
        """The Lagrange polynomials, or their slopes, at coordinates from −1 to 1."""
        powers = np.arange(self.degree)
        terms = np.vander(local.ravel(), self.degree, increasing=True)
        terms = np.roll(terms, 1, axis=1) * powers if slope else terms
        return np.einsum("nk,kp->np", terms, self._coefficients).reshape(*local.shape, -1)


class FastOperator:
    """The influence of source panels and their images. Make one with `fluxes` or `potentials`."""

    def __init__(
        self,
        targets: _Boxes,
        sources: _Boxes,
        reflections: Reflections,
        fill: Callable[..., None],
        *arguments: object,
    ) -> None:
        self._targets, self._sources, self._reflections = targets, sources, reflections
        self._far, self._near = pair_up(targets.tree, sources.tree, *reflections, _FAR_RATIO)
        # A block of four-byte numbers for each near pair, whose count grows as the panels' does.
        require_memory(4 * LEAF**2 * len(self._near), len(sources.order), power=1)
        self._blocks = np.zeros((len(self._near), LEAF, LEAF), np.float32)  # source, target
        run_parallel(fill, len(self._near), self._blocks.size, self._near, *arguments, self._blocks)

    @classmethod
    def fluxes(cls, mesh: Mesh, reflections: Reflections, accuracy: float) -> "FastOperator":
        """From the flux that each panel gives off to that out through each, as `flux_matrices`."""
        order = spatial_order(mesh.centroids)
        mesh = Mesh(mesh.vertices, mesh.faces[order])
        targets, sources = (_Boxes(mesh.corners, order, _degree(accuracy)) for _ in range(2))
        targets.set_interpolation(*quadrature(mesh), mesh.vector_areas)
        sources.set_interpolation(*quadrature(mesh))
        panels = pack_panels(mesh)
        spread = pack_sources(mesh, panels, reflections, LEAF)
        return cls(targets, sources, reflections, _fill_fluxes, panels, spread)

    @classmethod
    def potentials(
        cls, mesh: Mesh, points: Floats, reflections: Reflections, accuracy: float
    ) -> "FastOperator":
        """From each panel's density to the mean potential over each group of points (n, q, 3)."""
        order, point_order = spatial_order(mesh.centroids), spatial_order(points.mean(axis=1))
        mesh, points = Mesh(mesh.vertices, mesh.faces[order]), points[point_order]
        targets = _Boxes(points, point_order, _degree(accuracy))
        sources = _Boxes(mesh.corners, order, _degree(accuracy))
        targets.set_interpolation(points, np.full(points.shape[:2], 1 / points.shape[1]))
        nodes, weights = quadrature(mesh)
        sources.set_interpolation(nodes, weights * mesh.areas[:, None])
        return cls(
            targets,
            sources,
            reflections,
            _fill_potentials,
            pack_panels(mesh),
            reflections.of(points),
        )

    def __call__(self, strengths: Floats, signs: Floats) -> Floats:
        """(cases, targets) of `strengths` (cases, panels), with `signs` (cases, images)."""
        # Always in C order, or numba would compile the loops once more.
        own, weights = self._sources.by_leaf(strengths), signs.astype(np.float32, order="C")
        fields = np.zeros(
            (len(self._targets.chebyshev_points), len(signs), self._targets.degree**3), np.float32
        )
        mirrors = [part.astype(np.float32) for part in self._reflections]
        arguments = (
            self._targets.chebyshev_points,
            self._sources.chebyshev_points,
            *mirrors,
            weights,
            self._sources.upward_pass(own),
        )
        _by_target(_add_far, self._far, len(fields), fields.shape[2] ** 2, *arguments, fields)
        out = np.ascontiguousarray(self._targets.downward_pass(fields))
        _by_target(_add_near, self._near, len(out), LEAF**2, self._blocks, weights, own, out)
        return self._targets.by_item(out)

    def own_blocks(self, signs: Floats) -> tuple[Ints, Singles]:
        """The order of the panels, and each leaf's influence on itself in one symmetry class."""
        own = np.flatnonzero(self._near[:, 0] == self._near[:, 1])
        blocks = np.zeros((self._near[-1, 0] + 1, LEAF, LEAF), np.float32)
        np.add.at(
            blocks, self._near[own, 0], self._blocks[own] * signs[self._near[own, 2], None, None]
        )
        return self._sources.order, blocks.transpose(0, 2, 1)


def _degree(accuracy: float) -> int:
    """Points along each side of a box. Each one more gains about a digit: 4 give 1e-3."""
    return int(np.clip(math.ceil(1 - math.log10(accuracy) - 1e-9), _LEAST_DEGREE, _MOST_DEGREE))


def _by_target(
    loop: Callable[..., None], pairs: Ints, targets: int, size: int, *rest: object
) -> None:
    """Run a loop over pairs, each costing `size` steps, so that a target stays with one thread."""
    starts = np.searchsorted(pairs[:, 0], np.arange(targets + 1))
    run_parallel(loop, targets, len(pairs) * size, starts, pairs, *rest)


@kernel
def _add_far(
    start: int,
    stop: int,
    starts: Ints,
    pairs: Ints,
    targets: Singles,
    sources: Singles,
    flips: Singles,
    shifts: Singles,
    signs: Singles,
    charges: Singles,
    out: Singles,
) -> None:
    count = targets.shape[2]
    width = -(-count // _VECTOR) * _VECTOR  # padded, so that no loop has a slow tail
    points, fields = np.empty((3, width), np.float32), np.empty((len(signs), width), np.float32)
    inverses = np.empty((_SOURCES_AT_ONCE, width), np.float32)
    for a in range(start, stop):
        for i in range(width):
            points[0, i], points[1, i], points[2, i] = column(targets[a], min(i, count - 1))
        fields[:] = 0
        for n in range(starts[a], starts[a + 1]):
            b, image = pairs[n, 1], pairs[n, 2]
            mirror = row(flips, image), row(shifts, image)
            _add_box(points, sources[b], mirror, charges[b], signs[:, image], inverses, fields)
        for case in range(len(signs)):
            combine(out[a, case], np.float32(-1 / (4 * math.pi)), fields[case, :count], True)


@kernel
def _add_box(
    points: Singles,
    sources: Singles,
    mirror: tuple[Vector, Vector],
    charges: Singles,
    signs: Singles,
    inverses: Singles,
    out: Singles,
) -> None:
    """Add Σ charge/r of one box's image at the points of another."""
    flip, shift = mirror
    for first in range(0, sources.shape[1], len(inverses)):
        last = min(first + len(inverses), sources.shape[1])
        for j in range(first, last):
            x, y, z = column(sources, j)
            seen = x * flip[0] + shift[0], y * flip[1] + shift[1], z * flip[2] + shift[2]
            own = inverses[j - first]
            for i in range(len(own)):
                arm = minus(column(points, i), seen)
                own[i] = np.float32(1) / np.sqrt(dot(arm, arm))
        for case in range(len(signs)):
            add_product(inverses, charges[case, first:last], signs[case], out[case])


@kernel
def _add_near(
    start: int,
    stop: int,
    starts: Ints,
    pairs: Ints,
    blocks: Singles,
    signs: Singles,
    strengths: Singles,
    out: Singles,
) -> None:
    for n in range(starts[start], starts[stop]):
        a, b, image = pairs[n, 0], pairs[n, 1], pairs[n, 2]
        for case in range(len(signs)):
            add_product(blocks[n], strengths[b, case], signs[case, image], out[a, case])


@kernel
def _fill_fluxes(
    start: int, stop: int, pairs: Ints, panels: Panels, sources: Sources, out: Singles
) -> None:
    total = len(panels.frames)
    angles, buffers = np.empty(LEAF, np.float32), solid_angle_buffers(LEAF)
    for n in range(start, stop):
        a, b, image = pairs[n, 0], pairs[n, 1], pairs[n, 2]
        own = angles[: min(LEAF, total - b * LEAF)]
        buffers[0][:] = 0
        for i in range(min(LEAF, total - a * LEAF)):
            mean_solid_angles(panels, a * LEAF + i, sources, b, image, buffers, own)
            for j in range(len(own)):
                out[n, j, i] = own[j] * np.float32(-1 / (4 * math.pi))


@kernel
def _fill_potentials(
    start: int, stop: int, pairs: Ints, panels: Panels, points: Floats, out: Singles
) -> None:
    each = points.shape[2]
    for n in range(start, stop):
        a, b, image = pairs[n, 0], pairs[n, 1], pairs[n, 2]
        seen = batch(points[image, a * LEAF : (a + 1) * LEAF].copy().reshape(-1, 3))
        integrals = np.empty(len(seen.points), np.float32)
        for j in range(min(LEAF, len(panels.frames) - b * LEAF)):
            source_potentials(panels, b * LEAF + j, seen, integrals)
            for i in range(len(integrals) // each):
                for q in range(each):
                    out[n, j, i] -= integrals[each * i + q] / np.float32(4 * math.pi * each)
