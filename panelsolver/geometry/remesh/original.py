"""The surface that the new panels must follow: its shape, its edges and its curvature."""

from dataclasses import dataclass

import numpy as np

from panelsolver._arrays import Bools, Floats, Ints, dot, norm
from panelsolver.geometry.edges import components
from panelsolver.geometry.mesh import SHARP_ANGLE, Mesh
from panelsolver.geometry.remesh.nearest import ANY_LABEL, Tree, build_tree, project

_CHINE_ANGLE = 6.0  # degrees: a crease this mild is kept if the surface is flat on both sides


@dataclass(frozen=True)
class Original:
    surface: Tree
    curvature: Floats  # for each triangle, leaving out the creases
    curves: Tree  # the creases and borders; the label numbers each stretch between two corners
    curve_edges: Ints  # (n, 3): two vertices and the label
    curve_turn: Floats  # for each label: the mean angle that the surface turns outward there
    corners: Bools  # for each vertex

    def on_surface(self, points: Floats, ways: Floats, reach: Floats) -> tuple[Ints, Floats]:
        return project(self.surface, points, reach, ways, np.full(len(points), ANY_LABEL))

    def on_curves(self, points: Floats, labels: Ints, reach: Floats) -> Floats:
        return project(self.curves, points, reach, np.zeros_like(points), labels.copy())[1]


def surface_tree(mesh: Mesh) -> Tree:
    return build_tree(mesh.corners[:, :3], mesh.normals, np.zeros(len(mesh), np.int64))


def study(mesh: Mesh, spacing: float, is_half: bool, thin: bool) -> Original:
    """Find what must be kept of a mesh of triangles when its panels are about `spacing` long."""
    edges = mesh.edges
    ends = mesh.vertices[edges.vertices]
    lengths = norm(ends[:, 1] - ends[:, 0])
    first, second = mesh.normals[edges.faces.T]
    if is_half:  # across the centreplane a face meets its own image
        second = np.where((ends[..., 1] == 0).all(axis=1)[:, None], first * [1, -1, 1], second)
    turn = np.arctan2(
        dot(np.cross(first, second), ends[:, 1] - ends[:, 0]) / lengths, dot(first, second)
    )
    if thin:
        turn[edges.uses == 1] = np.pi

    crease = (np.abs(turn) > np.radians(SHARP_ANGLE)) | _chines(mesh, np.abs(turn))
    # A crease shorter than a panel is a blemish of the old mesh, not a feature of the body.
    group = components(len(mesh.vertices), edges.vertices[crease | (edges.uses != 2)])[
        edges.vertices[:, 0]
    ]
    crease &= np.bincount(group, lengths * (crease | (edges.uses != 2)))[group] > spacing
    kept = crease | (edges.uses != 2)

    pairs = edges.vertices[kept]
    corners = _corners(mesh, pairs)
    corners[edges.vertices[edges.uses > 2]] = True
    label = _label_stretches(pairs, corners)
    segments = mesh.vertices[pairs[:, [0, 1, 1]]]
    mean_turn = np.bincount(label, (turn * lengths)[kept]) / np.bincount(label, lengths[kept])

    bending = np.repeat(np.abs(turn) * lengths * ~crease / 2, 2)
    at_vertex = np.bincount(edges.vertices.ravel(), bending, len(mesh.vertices))
    vertex_area = np.bincount(mesh.faces[:, :3].ravel(), np.repeat(mesh.areas / 3, 3))
    curvature = at_vertex[mesh.faces[:, :3]].sum(axis=1) / vertex_area[mesh.faces[:, :3]].sum(
        axis=1
    )
    curves = build_tree(segments, np.zeros((len(pairs), 3)), label)
    return Original(
        surface_tree(mesh), curvature, curves, np.column_stack([pairs, label]), mean_turn, corners
    )


def _chines(mesh: Mesh, turn: Floats) -> Bools:
    """Edges that turn much more than the edges parallel to them on either side.

    The facets of a round bilge each turn about as much as the next.
    """
    edges = mesh.edges
    candidates = np.flatnonzero((turn > np.radians(_CHINE_ANGLE)) & (edges.uses == 2))
    own = edges.of_face[:, [0, 1, 3]]
    beside = own[edges.faces[candidates]].reshape(-1, 6)
    beside = own[edges.faces[beside]].reshape(-1, 36)
    # Edges that share an end with the candidate may be the same chine going on.
    touching = (edges.vertices[beside][..., None] == edges.vertices[candidates][:, None, None]).any(
        (2, 3)
    )
    mild = np.where(touching | (turn[beside] > np.radians(SHARP_ANGLE)), 0, turn[beside])
    chine = np.zeros(len(turn), bool)
    chine[candidates] = turn[candidates] > 4 * mild.max(axis=1, initial=0)
    return chine


def _corners(mesh: Mesh, pairs: Ints) -> Bools:
    """Vertices at which a curve ends, forks or kinks."""
    steps = mesh.vertices[pairs[:, 1]] - mesh.vertices[pairs[:, 0]]
    steps /= norm(steps)[:, None]
    pull = np.zeros_like(mesh.vertices)
    np.add.at(pull, pairs[:, 0], steps)
    np.add.at(pull, pairs[:, 1], -steps)
    degree = np.bincount(pairs.ravel(), minlength=len(pull))
    return (degree > 2) | (norm(pull) > 2 * np.sin(np.radians(SHARP_ANGLE / 2)))


def _label_stretches(pairs: Ints, corners: Bools) -> Ints:
    edge, end = np.nonzero(~corners[pairs])
    links = np.column_stack([edge, len(pairs) + pairs[edge, end]])
    group = components(len(pairs) + len(corners), links)[: len(pairs)]
    return np.unique(group, return_inverse=True)[1]
