"""The unknown doublet strengths of a mesh of triangles, and the equations that go with them.

There is one unknown at each vertex, or one on each side of a trailing edge, and one for the
circulation at each fin's root. A slot is a group of corners that always share a value.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from panelsolver._arrays import Bools, Floats, Ints, norm
from panelsolver.errors import NotApplicableError
from panelsolver.geometry.edges import among, components
from panelsolver.geometry.features.trailing import Shedding
from panelsolver.geometry.mesh import Mesh
from panelsolver.geometry.symmetry import MIRROR, mirror_pairs
from panelsolver.geometry.weld import distinct_rows
from panelsolver.methods.panel.corners import fans, following, side_vertices, twins
from panelsolver.methods.panel.junction import junctions


class Family(NamedTuple):
    """The strengths that are even (+1) or odd (−1) in y, or all of them (0)."""

    parity: int
    strengths: sparse.csr_array  # (slots, unknowns)
    weightings: sparse.csr_array  # (slots, equations): what the flux is weighted with
    floating: Floats  # (n, unknowns) the areas of groups that a constant may be added to


class Unknowns(NamedTuple):
    slots: Ints  # (triangles, 3)
    slot_count: int
    open_sides: Ints  # where the strength jumps or ends, so that a wake leaves
    shedding: Bools  # for each of those, whether the jump can vary along it
    tested: Ints  # the triangles on which the equations are written
    families: list[Family]


def find_unknowns(mesh: Mesh, thin: bool, shedding: Shedding, parity: int) -> Unknowns:
    if len(forks := mesh.edges.vertices[mesh.edges.uses > 2]):
        raise NotApplicableError(
            f"more than two faces meet along {len(forks)} edges, which doublets cannot treat; "
            + ("give the sheets a thickness" if thin else "ask for new panels with --panels N")
        )
    node, twin, sides = fans(mesh, shedding.edges), twins(mesh), side_vertices(mesh)
    afloat = (mesh.vertices[sides, 2] == 0).all(axis=1) & (twin < 0) & bool(parity)
    sheds = among(sides, shedding.edges)
    # The strength is zero round a sheet's free edges, and where its image is the opposite.
    zero = np.flatnonzero((afloat & (parity < 0)) | (thin & (twin < 0) & ~afloat & ~sheds))
    fixed = np.isin(node, node[np.append(zero, following(zero))])
    free = np.flatnonzero(~fixed)
    hats = sparse.csc_array(
        (np.ones(len(free)), (free, np.unique(node[free], return_inverse=True)[1])),
        shape=(len(node), len(np.unique(node[free]))),
    )
    roots = [] if thin else junctions(mesh, shedding, parity)
    strengths, weightings = (
        sparse.hstack([hats, *(sparse.csc_array(root[k][:, None]) for root in roots)], "csc")
        for k in (0, 1)
    )
    mirror, tested = _mirror(mesh, thin)
    bases = [] if mirror is None else _split(strengths, weightings, mirror)
    if not bases:
        bases, tested = [(0, strengths, weightings)], np.arange(len(mesh))

    # Corners of one node differ only where a root's cut passes, which a random mixture shows.
    random = np.random.default_rng(0)
    marks = [matrix @ random.random(matrix.shape[1]) for _, *pair in bases for matrix in pair]
    first, slot = distinct_rows(np.column_stack([node, *marks]).round(9))
    joined = (slot == slot[following(twin)]) & (slot[following(np.arange(len(slot)))] == slot[twin])
    open_sides = np.flatnonzero(np.where(twin < 0, sheds, ~joined | sheds))
    mixture = np.sum(marks[::2], axis=0)
    rises = mixture[following(np.arange(len(slot)))] - mixture
    varies = (sheds | (np.abs(rises + rises[twin]) > 1e-9))[open_sides]

    families = []
    for sign, own, tests in bases:
        own, tests = own.tocsr()[first], tests.tocsr()[first]
        families.append(Family(sign, own, tests, _floating(mesh, slot, own, tests)))
    return Unknowns(slot.reshape(-1, 3), len(first), open_sides, varies, tested, families)


def _mirror(mesh: Mesh, thin: bool) -> tuple[sparse.csr_array | None, Ints]:
    """The map that reflects corner values in y = 0, if there is one, and one side's triangles."""
    everything = np.arange(len(mesh))
    if thin and not mesh.vertices[:, 1].any():
        return -sparse.eye_array(3 * len(mesh), format="csr"), everything
    sides = mirror_pairs(mesh)
    if sides is None:
        return None, everything
    image = np.empty(len(mesh), np.int64)
    image[sides.starboard], image[sides.port] = sides.port, sides.starboard
    corners = mesh.corners[:, :3]
    nearest = norm(corners[:, :, None] * MIRROR - corners[image][:, None]).argmin(axis=2)
    columns = (3 * image[:, None] + nearest).ravel()
    mirror = sparse.csr_array((np.ones(len(columns)), (np.arange(len(columns)), columns)))
    return mirror, sides.starboard


def _split(
    strengths: sparse.csc_array, weightings: sparse.csc_array, mirror: sparse.csr_array
) -> list[tuple[int, sparse.csc_array, sparse.csc_array]]:
    """Even and odd combinations of each function and its image; none unless each has an image."""
    sizes = weightings.power(2).sum(axis=0)
    overlaps = (weightings.T @ mirror @ weightings).tocoo()
    own, other = overlaps.coords
    same = np.isclose(overlaps.data**2, sizes[own] * sizes[other])
    own, other, signs = own[same], other[same], np.sign(overlaps.data[same])
    if len(own) != len(sizes):
        return []
    bases = []
    for parity in (1, -1):
        kept = np.sort(own[(own < other) | ((own == other) & (signs == parity))])
        pair = (matrix[:, kept] for matrix in (strengths, weightings))
        trial, test = ((part + parity * (mirror @ part)).tocsc() for part in pair)
        bases.append((parity, trial, test))
    return bases


def _floating(
    mesh: Mesh, slot: Ints, strengths: sparse.csr_array, weightings: sparse.csr_array
) -> Floats:
    """A constant strength on a closed piece, or on one that its wake closes, makes no flow.

    Give a unit row of areas for each such constant that the unknowns can add up to.
    """
    from scipy.sparse.linalg import splu

    if not strengths.shape[1]:
        return np.empty((0, 0))
    piece = components(
        slot.max() + 1, np.column_stack([slot, slot[following(np.arange(len(slot)))]])
    )
    constants = (piece[:, None] == np.arange(piece.max() + 1)).astype(float)
    nearest = splu((strengths.T @ strengths).tocsc()).solve(strengths.T @ constants)
    misses = constants - strengths @ nearest
    sizes, mixtures = np.linalg.eigh(misses.T @ misses)
    areas = np.bincount(slot, np.repeat(mesh.areas, 3))
    rows = (weightings.T @ (areas[:, None] * (constants @ mixtures[:, sizes < 1e-9]))).T
    return np.linalg.qr(rows.T)[0].T
