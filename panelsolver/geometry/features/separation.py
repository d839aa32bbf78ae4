"""Where the flow leaves a hull that has no trailing edge or full transom to leave by.

An ideal fluid gives back along the run all the sideways momentum that it took at the bow. A real
one carries it away in vortices. The rule: the flow leaves wherever the keel line rises, and at the
aft shoulder at the latest; where it has left, leeway adds no load.
"""

from typing import NamedTuple

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.geometry.features.trailing import LEAST_TRAIL, Shedding
from panelsolver.geometry.mesh import Mesh, once_per_mesh
from panelsolver.geometry.sections import keel_line, strip_sums

_STATIONS = 160  # of the curve of section areas; the keel line is taken at every fourth
_CREST = 0.98  # the top of that curve's hump, whose middle moves less with the mesh than its peak
# What is called a hull. These proportions are judgements that take in ships and canoe bodies and
# leave out struts and floats; docs/methods.md lists them.
_LEAST_LENGTH_BEAM_RATIO = 3.0  # of each hull; half of it over both hulls of a catamaran
LEAST_BEAM_DRAFT_RATIO = 0.8
_DEEPEST_SHIP = 0.08  # draft over length; on anything shallower a fin is an appendage
_LEAST_FIN = 0.3  # of the draft: the span of a trailing edge that makes a fin keel
_STERN = 0.15  # the share of the length in which a trailing edge is a stern post or a rudder
_SHORTEST_RUN = 0.02  # of the length; with the shoulder further aft, the stern is square
_WATERPLANE_COEFFICIENT = 2 / 3  # of a parabolic waterline, to get a beam from an area


class Separation(NamedTuple):
    x: Floats  # the borders of some strips
    attached: Floats  # 1 for a strip that the flow follows, else 0
    shoulder: float

    def share(self, start: Floats, end: Floats) -> Floats:
        """How much of each stretch of x the flow follows."""
        summed = np.concatenate([[0], np.cumsum(self.attached * np.diff(self.x))])
        margin = 1e-6 * (self.x[-1] - self.x[0])
        low, high = np.clip([start - margin, end + margin], self.x[0], self.x[-1])
        return (np.interp(high, self.x, summed) - np.interp(low, self.x, summed)) / (high - low)


def is_bare_hull(mesh: Mesh, shedding: Shedding) -> bool:
    """Whether it floats, is long and wider than deep, tapers aft, and has no fin keel."""
    length, beam, draft = mesh.extent
    stern = mesh.bounds[1, 0]
    widest = length / _LEAST_LENGTH_BEAM_RATIO
    if not (mesh.afloat and LEAST_BEAM_DRAFT_RATIO * draft < beam < 2 * widest):
        return False
    fins = mesh.vertices[shedding.edges]
    heights = fins[fins[..., 0].max(axis=1) < stern - _STERN * length, :, 2]
    if draft > _DEEPEST_SHIP * length and heights.size and np.ptp(heights) > _LEAST_FIN * draft:
        return False
    # A catamaran's breadth is that of its hulls, not of the gap between them.
    breadth = np.abs(mesh.vector_areas[:, 2]).sum() / length / _WATERPLANE_COEFFICIENT
    return min(beam, breadth) < widest and aft_shoulder(mesh) < stern - _SHORTEST_RUN * length


@once_per_mesh
def aft_shoulder(mesh: Mesh) -> float:
    """Where the curve of section areas stands highest over its chord from mid-length to the stern.

    That is the stern itself if the transom is nearly as large as the midship section.
    """
    x = mesh.stations(_STATIONS)
    areas = np.cumsum(strip_sums(mesh, -mesh.vector_areas[:, 0], x))[_STATIONS // 2 - 1 : -1]
    x = x[_STATIONS // 2 : -1]
    heights = areas - areas[0] * np.linspace(1, 0, len(x) + 1)[:-1]
    crest = np.maximum(heights - _CREST * heights.max(), 0)
    return float(np.average(x, weights=crest) if crest.any() else x[0])


def find_separation(mesh: Mesh, at_rest: Mesh) -> Separation:
    """Where the flow leaves `mesh`. The keel line is read at rest, so trim switches nothing."""
    attached, shoulder = _keel_line_rise(at_rest) <= LEAST_TRAIL, aft_shoulder(mesh)
    bow, stern = mesh.bounds[:, 0]
    x = np.append(np.linspace(bow, shoulder, len(attached) + 1), stern)
    return Separation(x, np.append(attached, 0.0), shoulder)


@once_per_mesh
def _keel_line_rise(mesh: Mesh) -> Floats:
    """The keel line's slope in equal strips from the bow to the aft shoulder."""
    bow, stern = mesh.bounds[:, 0]
    x = np.linspace(bow, aft_shoulder(mesh), _STATIONS // 4 + 1)
    return np.diff(keel_line(mesh, np.maximum(x, bow + 1e-6 * (stern - bow)))) / np.diff(x)
