"""Take from a mesh the few proportions that Hanocq's method asks for."""

from typing import NamedTuple

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.errors import NotApplicableError
from panelsolver.geometry.mesh import Mesh
from panelsolver.geometry.sections import projected_areas, section, strip_sums

_FLAT_FROM = 0.94  # midship coefficient; his rounded sections have 0.85 to 0.88
FLAT_BEAM = 0.9  # of a flat-bottomed hull, over that of the rounded one it is cut from
_LEAST_CAMBER = 0.002  # of the chord; the facets of a symmetric section can show as much
_TAIL = 0.002  # of the chord: the points that are taken as a blunt trailing edge
_FACE = (0.25, 0.9)  # the stretch of chord, clear of nose and tail, on which a face may be flat
_FLATTEST_BULGE = 0.03  # its x² coefficient: a sag of 0.3 % of the chord over that stretch
_PLATE_INFLECTION_RATIO = 1.5  # Hanocq's usual value, for a sheet that has no thickness to measure


class FoilShape(NamedTuple):
    area: float
    span: float
    incidence: float  # of the chord, in degrees, positive when it lifts along the lift axis
    thickness_ratio: float
    inflection_ratio: float
    camber: float  # positive towards the lift axis
    camber_position: float
    flat_face: bool
    nose: float  # the x of the leading edge, averaged over the area
    sweep: float  # degrees


class HullShape(NamedTuple):
    midship_area: float
    inflection_length: float
    beam: float  # of the rounded hull, also for a flat-bottomed one
    draft: float
    bottom: str


def measure_foil(mesh: Mesh, thin: bool, lift_axis: int) -> FoilShape:
    """The section is the one a quarter of the span from the first tip."""
    span_axis = 3 - lift_axis
    low, high = mesh.bounds[:, span_axis]
    stations = low + (high - low) * (np.arange(20) + 0.501) / 20  # just off any row of vertices
    cuts = [
        _longest_cut(mesh, span_axis, at) @ (np.eye(3)[0] + 1j * np.eye(3)[lift_axis])
        for at in stations
    ]
    chords, noses = np.array([[np.ptp(z.real), z.real.min()] for z in cuts]).T
    z = cuts[5]
    aft = z[z.real > z.real.max() - _TAIL * chords[5]]
    tail = aft.real.max() + 1j * (aft.imag.min() + aft.imag.max()) / 2
    far = np.abs(z - tail) > (1 - 1e-9) * np.abs(z - tail).max()
    nose = z[far].mean()
    x = (1 - np.cos(np.linspace(0, np.pi, 81)[1:-1])) / 2
    lower, upper = _sides((z - nose) / (tail - nose), x)
    camber, position, tilt = _four_digit_fit(x, (upper + lower) / 2)
    thickness = upper - lower
    on_face = (x > _FACE[0]) & (x < _FACE[1])
    bulge = np.polyfit(x[on_face], (lower if camber > 0 else upper)[on_face], 2)[0]
    quarter = (noses + chords / 4)[[2, 7]]
    incidence = -np.degrees(np.angle(tail - nose) + tilt)
    return FoilShape(
        area=float(projected_areas(mesh, thin)[lift_axis] / np.cos(np.angle(tail - nose))),
        span=float(high - low),
        incidence=float(incidence),
        thickness_ratio=0.0 if thin else float(thickness.max()),
        inflection_ratio=_PLATE_INFLECTION_RATIO
        if thin
        else 1 / _length_above(x, thickness, 2 / 3 * thickness.max()),
        camber=camber,
        camber_position=position,
        flat_face=bool(camber and abs(bulge) < _FLATTEST_BULGE),
        nose=float(np.average(noses, weights=chords)),
        sweep=float(np.degrees(np.arctan(abs(np.diff(quarter)[0]) / (stations[7] - stations[2])))),
    )


def measure_hull(mesh: Mesh) -> HullShape:
    x, areas = section_areas(mesh)
    waterline = _longest_cut(mesh, 2, -1e-4 * mesh.extent[2])
    breadths = np.diff(_sides(waterline[:, 0] + 1j * waterline[:, 1], x), axis=0)[0]
    draft = -float(_longest_cut(mesh, 0, x[areas.argmax()])[:, 2].min())
    flat = areas.max() > _FLAT_FROM * breadths.max() * draft
    beam = float(breadths.max()) / (FLAT_BEAM if flat else 1)
    length = _length_above(x, breadths, 2 / 3 * beam)
    return HullShape(float(areas.max()), length, beam, draft, "flat" if flat else "rounded")


def inflection_length(mesh: Mesh, power: float) -> float:
    """The length over which a body has ⅔ of its thickness, if area goes as thickness ** power."""
    x, areas = section_areas(mesh)
    return _length_above(x, areas, (2 / 3) ** power * areas.max())


def section_areas(mesh: Mesh) -> tuple[Floats, Floats]:
    x = mesh.stations(201)
    return x[1:-1], np.cumsum(strip_sums(mesh, -mesh.vector_areas[:, 0], x))[:-1]


def _longest_cut(mesh: Mesh, axis: int, level: float) -> Floats:
    curves = section(mesh, axis, level)
    if not curves:
        raise NotApplicableError("the hanocq method needs a body in one piece")
    return max(curves, key=lambda curve: np.ptp(curve, axis=0).max())


def _sides(outline: np.ndarray, x: Floats) -> Floats:
    """(2, n): the least and the greatest ordinate of a complex polyline at each x; 0 beyond it."""
    start, step = outline[:-1], np.diff(outline)
    start, step = start[step.real != 0], step[step.real != 0]
    share = (x[:, None] - start.real) / step.real
    heights, crosses = start.imag + share * step.imag, (share >= 0) & (share <= 1)
    ends = (
        np.where(crosses, heights, np.inf).min(axis=1),
        np.where(crosses, heights, -np.inf).max(axis=1),
    )
    return np.where(crosses.any(axis=1), ends, 0)


def _length_above(x: Floats, values: Floats, level: float) -> float:
    fine = np.linspace(x[0], x[-1], 20_001)
    return float(np.ptp(fine[np.interp(fine, x, values) >= level]))


def _four_digit_fit(x: Floats, line: Floats) -> tuple[float, float, float]:
    """The camber and its position that fit best, and the slope of that line's own chord.

    The tilt is held only lightly, since the nose of a thick section is off its camber line.
    """
    x, line = x[x > 0.1], line[x > 0.1]
    places, fits = np.linspace(0.1, 0.9, 161), []
    for place in places:
        shape = 1 - ((x - place) / np.where(x < place, place, 1 - place)) ** 2
        terms = np.vstack([np.column_stack([shape, x - 1]), [0, 0.1]])
        fits.append(np.linalg.lstsq(terms, np.append(line, 0))[:2])
    best = int(np.argmin([residual.sum() for _, residual in fits]))
    camber, tilt = fits[best][0]
    if abs(camber) < _LEAST_CAMBER:
        return 0.0, 0.4, float(line @ (x - 1) / ((x - 1) @ (x - 1)))
    return float(camber), float(places[best]), float(tilt)
