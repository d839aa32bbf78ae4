"""Slide a mesh of triangles over a hull, to a new waterline.

The water is moved in steps. In each, the waterline's vertices slide to the new plane, the others
follow as an elastic skin, and all are then put back on the true surface. Every step but the last
has its full length, and a step of no length changes nothing, so the number of steps leaves no
trace in the result.
"""

import numpy as np
from scipy import sparse

from panelsolver._arrays import Bools, Floats, dot, norm
from panelsolver.geometry.features.creases import find_creases
from panelsolver.geometry.mesh import Mesh, unit
from panelsolver.geometry.morph.projection import find_folded, ways_to_creases, ways_to_hull
from panelsolver.geometry.morph.skin import Skin
from panelsolver.geometry.morph.waterplane import CALM, Waterplane

# The longest slide in one step, over the mean girth. A straight step then turns through a few
# degrees of a round bilge, so that it leaves the surface by little.
_STEP = 0.04
_STRAIN = 0.25  # the most that the panels are stretched or squeezed in one step
_MOST_STEPS = 40  # three times what 30° of heel takes; with more, the mesh is in a tangle
_ON_CREASE = 0.01  # panel sizes; the remesher keeps a vertex far nearer than this to its crease
# Where the mesh has a crease and the hull only a tight curve, as at a rounded stem, a vertex is
# pushed outward by this share of its slide. The hull's nearest point is then on the curve's crest.
_PUSH = 0.5
_PULL = 0.9  # of the way back to the hull; all of it could bring two vertices to one point
_RELAXATION = 0.5  # of the way to the least energy in a full step; all of it would overshoot
# In panel sizes. If a vertex that lay this deep has to be held under by as much, that part of the
# hull has truly come out of the water.
_MOST_LIFT = 0.25
_CRUSHED = 1e-9  # of its area as laid: a triangle that has no normal left
_MOST_FOLDED = 2e-3  # share of the area that may face the wrong way: a few triangles at a corner


def slid(mesh: Mesh, hull: Mesh, target: Waterplane) -> Floats | None:
    """The vertices of a wetted surface that follows `hull` to `target`; None if it would fold."""
    sliding = _Sliding(mesh, hull)
    done, longest = 0.0, _STEP * mesh.area / mesh.size
    for _ in range(_MOST_STEPS):
        skin = Skin(sliding.mesh)
        rising = target.heights(sliding.feet) - CALM.heights(sliding.feet)
        rates, relaxing = skin.follow(*sliding.constraints(CALM.towards(target, done).up, rising))
        pace = max(norm(rates).max() / longest, skin.strain(rates) / _STRAIN, 1e-300)
        step = min(1 - done, 1 / pace)
        done = 1.0 if step == 1 - done else done + step
        relaxing *= _RELAXATION / (1 + _RELAXATION * skin.strain(relaxing) / _STRAIN)
        share = step * pace  # of a full step
        sliding.advance(step * rates + share * relaxing, share, CALM.towards(target, done), skin)
        if not sliding.is_sound():
            return None
        if done == 1:
            return sliding.mesh.vertices
    return None


class _Sliding:
    """The mesh on its way.

    Its `feet` lie on the hull. A vertex keeps its offset from its foot, since a remesher sets
    vertices a little off a curved surface to keep its volume.
    """

    def __init__(self, mesh: Mesh, hull: Mesh) -> None:
        self._hull, self._waterline = hull, mesh.waterline
        self._creases, self._edges = find_creases(mesh), mesh.edges
        self._is_smooth = ~self._creases.sliding & ~self._creases.fixed
        self._panel_size = float(np.sqrt(mesh.areas.mean()))
        gaps = norm(ways_to_creases(hull, mesh.vertices, np.zeros_like(mesh.waterline), CALM))
        self._on_true_crease = self._creases.sliding & (gaps < _ON_CREASE * self._panel_size)
        self._set_mesh(mesh)
        self._missed, self._held_under = np.zeros_like(mesh.vertices), np.zeros(len(mesh.vertices))
        self._offsets = -self._misses(mesh.vertices, CALM, np.zeros(len(mesh.vertices)))
        self.feet = mesh.vertices - self._offsets

    def constraints(self, up: Floats, rising: Floats) -> tuple[Floats, sparse.csc_array]:
        """The rate at which the waterline must slide while heights over the water grow at the
        rate `rising`; and as columns, the motions that remain free."""
        normals, on_crease, waterline = self._normals, self._creases.sliding, self._waterline
        along_crease = self._along_crease
        # The way up the hull: along a crease, or else straight up the slope.
        uphill = np.where(
            on_crease[:, None], along_crease, up - dot(normals, up)[:, None] * normals
        )
        slopes = uphill[waterline] @ up
        slopes = np.copysign(np.maximum(np.abs(slopes), 1e-12), slopes)
        forced = np.zeros_like(normals)
        forced[waterline] = uphill[waterline] * (-rising[waterline] / slopes)[:, None]

        tangent = unit(np.cross(normals, np.eye(3)[np.abs(normals).argmin(axis=1)]))
        return forced, _columns(
            (self._is_smooth & ~waterline, tangent),
            (self._is_smooth & ~waterline, np.cross(normals, tangent)),
            (self._is_smooth & waterline, unit(np.cross(normals, up))),
            (on_crease & ~waterline, along_crease),
        )

    def advance(self, steps: Floats, share: float, plane: Waterplane, skin: Skin) -> None:
        """Move the vertices by `steps`, a `share` of a full step, and back on to the hull."""
        waterline, on_crease, free = self._waterline, self._creases.sliding, ~self._creases.fixed
        feet, slides = self.feet + steps, norm(steps)
        # Corners go first, then curves, then the rest. Each takes its neighbours along, and would
        # else overrun them.
        for placed in (waterline & on_crease, waterline ^ on_crease, ~waterline & ~on_crease):
            # A step makes up only its share of what the last one missed: a short one does little.
            misses = _PULL * (self._misses(feet, plane, slides) - (1 - share) * self._missed)
            placed, free = placed & free, free & ~placed
            feet += skin.spread(self._across(misses, plane.up) * placed[:, None], free)
        feet = plane.lowered(feet, plane.heights(feet + self._offsets) * waterline)
        self._held_under = plane.excess(feet + self._offsets, self.mesh.as_laid.vertices)
        self.feet = plane.lowered(feet, self._held_under)
        self._set_mesh(self.mesh.moved_to(self.feet + self._offsets))
        self._missed = self._misses(self.feet, plane, np.zeros(len(feet)))

    def is_sound(self) -> bool:
        laid = self.mesh.as_laid
        limit = _MOST_LIFT * self._panel_size
        has_emerged = ((self._held_under > limit) & (laid.vertices[:, 2] < -limit)).any()
        is_crushed = (self.mesh.areas < _CRUSHED * laid.areas).any()
        return not (
            has_emerged
            or is_crushed
            or laid.areas[find_folded(self._hull, self.mesh)].sum() > _MOST_FOLDED * laid.area
        )

    def _set_mesh(self, mesh: Mesh) -> None:
        """The normals are means over two rings of faces, which evens out the hull's facets. They
        are zero on a crease, which has two sides."""
        sums = np.zeros_like(mesh.vertices)
        np.add.at(sums, mesh.faces[:, :3], mesh.vector_areas[:, None])
        sums *= self._is_smooth[:, None]
        pairs = self._edges.vertices
        np.add.at(sums, pairs, sums[pairs[:, ::-1]])
        self.mesh, self._normals = mesh, unit(sums) * self._is_smooth[:, None]
        self._along_crease, self._off_crease = self._creases.directions(mesh)

    def _across(self, misses: Floats, up: Floats) -> Floats:
        """With half of the part along the hull or a curve. All would gather vertices at kinks."""
        _, free = self.constraints(up, np.zeros(len(misses)))
        return misses - (free @ (free.T @ misses.ravel())).reshape(-1, 3) / 2

    def _misses(self, points: Floats, plane: Waterplane, slides: Floats) -> Floats:
        """The way from each vertex to the hull, or on the waterline to where `plane` cuts it."""
        pushes = _PUSH * slides[:, None] * self._off_crease
        hull, waterline, own = self._hull, self._waterline, self._on_true_crease
        misses = pushes + ways_to_hull(hull, points + pushes, waterline, self._normals, plane)
        to_crease = ways_to_creases(hull, points[own], waterline[own], plane)
        # A crease may fade out, and its vertices then go on over the smooth surface.
        is_near = norm(to_crease) < norm(misses[own]) + self._panel_size
        misses[own] = np.where(is_near[:, None], to_crease, misses[own])
        return misses


def _columns(*groups: tuple[Bools, Floats]) -> sparse.csc_array:
    """(3 × vertices, n): a column for each chosen vertex of each group, holding its direction."""
    vertex = np.concatenate([np.flatnonzero(chosen) for chosen, _ in groups])
    directions = np.concatenate([ways[chosen] for chosen, ways in groups])
    rows = (3 * vertex[:, None] + np.arange(3)).ravel()
    shape = 3 * len(groups[0][0]), len(vertex)
    return sparse.csc_array((directions.ravel(), (rows, np.arange(len(vertex)).repeat(3))), shape)
