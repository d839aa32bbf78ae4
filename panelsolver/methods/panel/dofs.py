"""The degrees of freedom of the doublet strength on a mesh of triangles.

The strength is linear over each triangle. It has one unknown at each vertex, or one on each side
of a trailing edge, and one more for the circulation at each fin's root. A degree of freedom (dof)
is a group of triangles' corners that always share a value.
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
from panelsolver.problem.boundaries import Boundaries, Surface

_ROUNDING = 1e-9  # of numbers of order 1 that would be equal in exact arithmetic

# The parity about the centreplane, then the trial and the test functions as columns of values at
# the corners.
_Basis = tuple[int, sparse.csc_array, sparse.csc_array]


class SymmetryClass(NamedTuple):
    """The strengths that are even (+1) or odd (−1) in y, or all of them (0)."""

    parity: int
    strengths: sparse.csr_array  # (dofs, unknowns): the trial functions
    weightings: sparse.csr_array  # (dofs, equations): the test functions, which weight the flux
    null_space: Floats  # (n, unknowns): the areas of the groups that a constant may be added to


class Dofs(NamedTuple):
    of_corner: Ints  # (triangles, 3)
    total: int
    open_sides: Ints  # where the strength jumps or ends, so that a wake leaves
    shedding: Bools  # for each of those, whether the jump can vary along it
    tested: Ints  # the triangles on which the equations are written
    classes: list[SymmetryClass]


def find_dofs(mesh: Mesh, thin: bool, shedding: Shedding, boundaries: Boundaries) -> Dofs:
    if len(forks := mesh.edges.vertices[mesh.edges.uses > 2]):
        raise NotApplicableError(
            f"more than two faces meet along {len(forks)} edges, which doublets cannot treat; "
            + ("give the sheets a thickness" if thin else "ask for new panels with --panels N")
        )
    node, twin = fans(mesh, shedding.edges), twins(mesh)
    sheds = among(side_vertices(mesh), shedding.edges)
    hats = _hat_functions(node, _zero_sides(mesh, thin, sheds, boundaries))
    roots = [] if thin else junctions(mesh, shedding, boundaries)
    strengths = sparse.hstack([hats, *(_column(root.along_cut) for root in roots)], "csc")
    weightings = sparse.hstack([hats, *(_column(root.at_root) for root in roots)], "csc")
    mirror, tested = _mirror(mesh, thin)
    bases = [] if mirror is None else _split(strengths, weightings, mirror)
    if not bases:
        bases, tested = [(0, strengths, weightings)], np.arange(len(mesh))

    # Corners of one node differ only where a root's cut passes, which a random mixture shows.
    random = np.random.default_rng(0)
    marks = [matrix @ random.random(matrix.shape[1]) for _, *pair in bases for matrix in pair]
    first, dof = distinct_rows(np.column_stack([node, *marks]).round(9))
    open_sides, varies = _open_sides(dof, twin, sheds, np.sum(marks[::2], axis=0))

    classes = []
    for parity, trial, test in bases:
        trial, test = trial.tocsr()[first], test.tocsr()[first]
        classes.append(SymmetryClass(parity, trial, test, _null_space(mesh, dof, trial, test)))
    return Dofs(dof.reshape(-1, 3), len(first), open_sides, varies, tested, classes)


def _zero_sides(mesh: Mesh, thin: bool, sheds: Bools, boundaries: Boundaries) -> Ints:
    """The strength is zero round a sheet's free edges, and on a surface of zero potential."""
    border = twins(mesh) < 0
    waterline = border & mesh.waterline[side_vertices(mesh)].all(axis=1) & boundaries.has_surface
    free_edges = thin & border & ~waterline & ~sheds
    return np.flatnonzero(free_edges | (waterline & (boundaries.surface is Surface.ZERO_POTENTIAL)))


def _hat_functions(node: Ints, zero_sides: Ints) -> sparse.csc_array:
    """(corners, nodes): a function that is 1 at each node whose strength is not held at zero."""
    free = np.flatnonzero(~np.isin(node, node[np.append(zero_sides, following(zero_sides))]))
    nodes, column = np.unique(node[free], return_inverse=True)
    return sparse.csc_array((np.ones(len(free)), (free, column)), shape=(len(node), len(nodes)))


def _column(values: Floats) -> sparse.csc_array:
    return sparse.csc_array(values[:, None])


def _open_sides(dof: Ints, twin: Ints, sheds: Bools, mixture: Floats) -> tuple[Ints, Bools]:
    """The sides across which the strength jumps, and whether a `mixture` of all the trial
    functions jumps by more at one end of each than at the other."""
    onward = following(np.arange(len(dof)))
    joined = (dof == dof[following(twin)]) & (dof[onward] == dof[twin])
    open_sides = np.flatnonzero(np.where(twin < 0, sheds, ~joined | sheds))
    rises = mixture[onward] - mixture
    return open_sides, (sheds | (np.abs(rises + rises[twin]) > _ROUNDING))[open_sides]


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
) -> list[_Basis]:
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


def _null_space(
    mesh: Mesh, dof: Ints, strengths: sparse.csr_array, weightings: sparse.csr_array
) -> Floats:
    """A constant strength on a closed piece, or on one that its wake closes, makes no flow.

    Give a unit row of areas for each such constant that the unknowns can add up to.
    """
    from scipy.sparse.linalg import splu

    if not strengths.shape[1]:
        return np.empty((0, 0))
    piece = components(dof.max() + 1, np.column_stack([dof, dof[following(np.arange(len(dof)))]]))
    constants = (piece[:, None] == np.arange(piece.max() + 1)).astype(float)
    nearest = splu((strengths.T @ strengths).tocsc()).solve(strengths.T @ constants)
    misses = constants - strengths @ nearest
    sizes, mixtures = np.linalg.eigh(misses.T @ misses)
    areas = np.bincount(dof, np.repeat(mesh.areas, 3))
    rows = (weightings.T @ (areas[:, None] * (constants @ mixtures[:, sizes < _ROUNDING]))).T
    return np.linalg.qr(rows.T)[0].T
