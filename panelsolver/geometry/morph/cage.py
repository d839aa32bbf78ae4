"""Carry the panels along with a cage of well-shaped triangles that slides over the hull.

Panels are long and narrow along edges, and may be any number. Put back on a faceted hull one vertex
at a time, such rows would crumple. So each vertex takes the motion of the cage's nearest point.
"""

import numpy as np

from panelsolver._arrays import Floats, Ints, dot
from panelsolver.geometry.features.creases import submerged_roots
from panelsolver.geometry.mesh import Mesh, hat_gradients, once_per_mesh, unit
from panelsolver.geometry.morph.projection import nearest, ways_to_hull
from panelsolver.geometry.morph.skin import evening
from panelsolver.geometry.morph.sliding import slid
from panelsolver.geometry.morph.waterplane import CALM, Waterplane
from panelsolver.geometry.remesh import repanel
from panelsolver.geometry.remesh.original import surface_tree
from panelsolver.geometry.symmetry import MIRROR, mirror_pairs

_TRIANGLES = 2500  # about as many as a solve has panels, so that they follow the hull as well
_EVENING = 0.25  # of a triangle's size: more than a narrow row's width, less than the hull's curves
_FITTINGS = 2  # the second takes up what the evening left of the first


def morphed(
    panels: Mesh, wetted: Mesh, hull: Mesh, thin: bool, target: Waterplane
) -> Floats | None:
    """The vertices of `panels` when they cover the part of `hull` that is under `target`.

    Args:
        panels: on `wetted`, with a tagged waterline.
        wetted: the part of `hull` that is under z = 0.
        hull: the true surface, which goes on above the water.
        thin: whether it is a sheet.
        target: the new waterplane.

    Returns:
        The vertices in the same frame; or None if the panels would fold, as when a rudder's root
        or a whole transom comes out of the water.
    """
    cage = _cage(wetted, thin)
    if (moved := slid(cage, hull, target)) is None:
        return None
    corners, weights = _places_in(cage, panels)
    carried = np.einsum("vc,vci->vi", weights, (moved - cage.vertices)[corners])
    reach = float(np.sqrt(cage.areas.mean()))
    vertices = _fitted(panels, carried, hull, target, _EVENING * reach)
    if target.up[1] == 0 and mirror_pairs(panels) is not None:
        vertices = (vertices + vertices[_mirror_images(panels)] * MIRROR) / 2
    return _levelled(panels, vertices, target, reach)


@once_per_mesh
def _cage(wetted: Mesh, thin: bool) -> Mesh:
    return repanel(wetted, _TRIANGLES, thin=thin, strips=False)


def _fitted(panels: Mesh, motion: Floats, hull: Mesh, target: Waterplane, length: float) -> Floats:
    """The vertices after `motion`, and then back on the hull, as near to it as they lay at first.

    Each of these moves is evened out over `length`, so that a sliver moves as one piece. The root
    of a fin is held, since a millimetre's drag there would twist it and give it lift.
    """
    evened = evening(panels.triangulated(), length, submerged_roots(panels))
    laid_off = ways_to_hull(hull, panels.vertices, panels.waterline, _facing(panels), CALM)
    moved = panels.moved_to(panels.vertices + evened(motion))
    for _ in range(_FITTINGS):
        ways = ways_to_hull(hull, moved.vertices, panels.waterline, _facing(moved), target)
        moved = panels.moved_to(moved.vertices + evened(ways - laid_off))
    return moved.vertices


def _facing(panels: Mesh) -> Floats:
    """The normal at each vertex. It is zero on a crease, which has two sides."""
    facing, laid = np.zeros_like(panels.vertices), panels.as_laid
    np.add.at(facing, panels.faces, panels.vector_areas[:, None])
    facing[laid.edges.vertices[laid.is_sharp & (laid.edges.uses > 1)]] = 0
    return unit(facing)


def _places_in(cage: Mesh, panels: Mesh) -> tuple[Ints, Floats]:
    """For each vertex, the corners of the nearest triangle on its own side, and their weights."""
    triangles, points = nearest(surface_tree(cage), panels.vertices, _facing(panels), cage.size)
    arms = points - cage.centroids[triangles]
    return cage.faces[triangles, :3], 1 / 3 + dot(hat_gradients(cage)[triangles], arms[:, None])


def _levelled(panels: Mesh, vertices: Floats, target: Waterplane, reach: float) -> Floats:
    """With the waterline exactly in the plane. The rows within about `reach` of it go along."""
    from scipy.spatial import KDTree

    waterline = np.flatnonzero(panels.waterline)
    distances, beside = KDTree(panels.vertices[waterline]).query(panels.vertices)
    misses = target.heights(vertices[waterline])
    vertices = target.lowered(vertices, misses[beside] * np.exp(-((distances / reach) ** 2)))
    return target.lowered(vertices, target.excess(vertices, panels.vertices))


def _mirror_images(mesh: Mesh) -> Ints:
    from scipy.spatial import KDTree

    return KDTree(mesh.vertices).query(mesh.vertices * MIRROR)[1]
