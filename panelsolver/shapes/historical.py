"""Hanocq's rational hulls, Geoffroy's screw, and Pèpe's flying boat."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from panelsolver._arrays import Floats
from panelsolver.errors import InputError, finite, not_negative, one_of, positive, whole_number
from panelsolver.geometry.body import Body
from panelsolver.geometry.loft import from_sections
from panelsolver.geometry.mesh import Mesh, grid, join
from panelsolver.geometry.weld import weld, with_mirror_image
from panelsolver.shapes.spacing import at_least, clustered

_ARC_DEPTH = 1 - np.sqrt(3) / 2  # of the 60° arc of the bottom, over its radius
_FLAT_BEAM = 0.9  # the beam of Hanocq's flat-bottomed hull, over that of the rounded one


def hanocq_hull(
    beam: float = 10.0,
    draft_ratio: float = 0.5,
    slenderness: float = 4.15,
    inflection_ratio: float = 1.33,
    bottom: str = "rounded",
    *,
    panels: int = 3000,
) -> Body:
    """Hanocq's (1954) rational lines, alike fore and aft, with midships at x = 0.

    Between its two inflections each waterline is a circular arc. He gives the ends only in figures
    that were not available, so here they are power curves with the same tangent.

    Args:
        beam: in m. A "flat" bottom is cut from this hull at 0.9 of it.
        draft_ratio: draft over beam, from 0.2 to 0.8.
        slenderness: the distance between the waterline's inflections over the beam, from 2 to 20.
        inflection_ratio: the length over that distance, from 1.25 to 3.
        bottom: "rounded" or "flat".
        panels: about how many faces to make.

    Returns:
        A `Body` that ends at the waterline.
    """
    beam, flat = positive("beam", beam), one_of("bottom", bottom, ("rounded", "flat")) == "flat"
    given = {
        "draft_ratio": draft_ratio,
        "slenderness": slenderness,
        "inflection_ratio": inflection_ratio,
    }
    for (name, value), (low, high) in zip(
        given.items(), [(0.2, 0.8), (2, 20), (1.25, 3)], strict=True
    ):
        if not low <= finite(name, value) <= high:
            raise InputError(f"{name} must be from {low} to {high}, not {value:g}")
    recipe = partial(_rational_mesh, beam, draft_ratio, slenderness, inflection_ratio, flat)
    return Body.from_recipe(recipe, panels, f"Hanocq's {bottom} hull")


def helicoid(
    pitch: float = 2.5,
    radius: float = 1.0,
    hub_radius: float = 0.2,
    turn_fraction: float = 0.3,
    blades: int = 3,
    *,
    panels: int = 3000,
) -> Body:
    """Geoffroy's (1878) right-handed screw on the x axis: blades of no thickness, and no hub.

    Args:
        pitch: the advance of the helicoid in one turn, in m.
        radius: of the tips, in m.
        hub_radius: of the roots, in m.
        turn_fraction: the share of a turn that all the blades cover together.
        blades: their number, from 1 to 50.
        panels: about how many faces to make.

    Returns:
        A thin `Body`, centred on the origin.
    """
    pitch, radius = positive("pitch", pitch), positive("radius", radius)
    if not_negative("hub_radius", hub_radius) >= radius:
        raise InputError("the hub's radius must be less than the screw's")
    count = whole_number("blades", blades, 1, 50)
    sector = 2 * np.pi * positive("turn_fraction", turn_fraction) / count
    recipe = partial(_screw_mesh, pitch, radius, hub_radius, sector, count)
    return Body.from_recipe(recipe, panels, f"helicoid of pitch {pitch:g} m", thin=True)


def flying_boat(spacing: ArrayLike, draft: float = 0.5) -> Body:
    """The stepped hull whose offsets Pèpe (1931) prints, with straight lines between its points.

    He does not print the stem, so the hull starts square at his first station, at x = 0.

    Args:
        spacing: between stations, in m: one value, or all fifteen. He does not print it.
        draft: at the step, in m.

    Returns:
        A closed `Body`.
    """
    gaps = [positive("spacing", gap) for gap in np.ravel(spacing).tolist()]
    if len(gaps) not in (1, 15):
        raise InputError(f"spacing must be one distance or fifteen, not {len(gaps)}")
    # The two faces of the step are at one station.
    stations = np.cumsum([0, *np.insert(np.broadcast_to(gaps, 15), 7, 0)])
    sections = [
        np.array([(x, 0, keel), (x, y_chine, chine), (x, y_edge, edge), (x, 0, deck)])
        for x, (deck, edge, chine, keel, y_edge, y_chine) in zip(
            stations, _PEPE / 1000, strict=True
        )
    ]
    half = from_sections(sections)
    half = half.select(half.centroids[:, 1] > 0)
    mesh = with_mirror_image(half.fanned(~half.is_triangle))
    return Body(mesh.translated([0, 0, -positive("draft", draft)]), "Pèpe's flying boat")


def _rational_mesh(beam: float, ratio: float, s: float, x: float, flat: bool, panels: int) -> Mesh:
    """Hanocq's hull (eq. 136–140), of draft ratio r, slenderness s and inflection ratio x.

    In beams, the width at the chine is c = (3 − √3 r)/(3 − 0.134 √3), at the depth h = r − 0.134 c.
    Above it the width at depth z is 1 − (1 − c)(z/h)⁶. Below it the bottom is a 60° arc of radius
    c, with the same tangent.
    """
    chine = (3 - np.sqrt(3) * ratio) / (3 - _ARC_DEPTH * np.sqrt(3))
    side = ratio - _ARC_DEPTH * chine
    rows = at_least(2, np.sqrt(panels / 32))
    angles = np.linspace(np.pi / 6, 0, rows + 1)[1:]
    depths = side * clustered(rows, start=1.3, end=1.3)
    widths = np.append(1 - (1 - chine) * (depths / side) ** 6, 2 * chine * np.sin(angles))
    depths = np.append(depths, ratio - chine * (1 - np.cos(angles)))
    lengths = s * (np.maximum(widths, chine) if flat else widths)
    stations = np.linspace(-x, x, 2 * at_least(3, panels / (12 if flat else 8) / rows) + 1)[:, None]
    along = stations * lengths / 2
    # Every rounded waterline is the same curve, to scale.
    across = _half_breadths(np.abs(stations), s, x) * widths
    parts = []
    if flat:
        widths = np.maximum(widths, _FLAT_BEAM)
        uncut = _half_breadths(np.abs(stations), lengths / widths, x) * widths
        across = np.minimum(uncut, _FLAT_BEAM / 2)
        parts = [grid(along[:, -1:], across[:, -1:] * clustered(rows, 1, 2)[::-1], -ratio)]
    parts.append(grid(along, across, -depths))
    return with_mirror_image(weld(join(parts))).scaled(beam)


def _half_breadths(stations: Floats, slenderness: ArrayLike, x: float) -> Floats:
    """Of a waterline of unit width; stations are 1 at the inflection and x at the end.

    The middle is an arc of chord s and sagitta 1/6, so of radius 3s²/4 + 1/12. It leaves a
    half-breadth of 1/3 at the inflection, which falls to zero as a power of the distance left.
    """
    half = np.asarray(slenderness) / 2
    radius = 3 * half**2 + 1 / 12
    arc = 0.5 - radius + np.sqrt(radius**2 - (np.minimum(stations, 1) * half) ** 2)
    power = 3 * (x - 1) * half**2 / (radius - 1 / 6)  # keeps the tangent at the inflection
    return np.where(stations <= 1, arc, ((x - np.clip(stations, 1, x)) / (x - 1)) ** power / 3)


def _screw_mesh(
    pitch: float, radius: float, hub: float, sector: float, blades: int, panels: int
) -> Mesh:
    count = at_least(2, np.sqrt(panels / blades))
    radii = np.linspace(hub, radius, count + 1)[:, None]
    turn = np.linspace(-1, 1, count + 1) * sector / 2
    x = -pitch * turn / (2 * np.pi)
    return join(
        grid(x, radii * np.sin(turn + start), radii * np.cos(turn + start))
        for start in 2 * np.pi * np.arange(blades) / blades
    )


# Pèpe's offsets in mm, from bow to stern; rows 8 and 9 are the two faces of the step. The columns
# are the heights of the deck's centre, its edge, the chine and the keel, then the half-breadths of
# the deck's edge and the chine. Five misprints are corrected: the chine of row 2, the keel of
# row 5, two of row 6 and the deck of row 16.
_PEPE = np.array(
    [
        (1166, 1091, 702.5, 379.5, 416, 421),
        (1245, 1140, 497.5, 228, 585, 608),
        (1600, 1199, 298, 125, 712, 760),
        (1600, 1227, 247, 87, 754, 795.5),
        (1558, 1245.5, 222, 59.5, 771, 811.5),
        (1521, 1254.5, 200, 35.5, 765, 809),
        (1518, 1255.5, 183, 18, 743.5, 792),
        (1514.5, 1247, 164.5, 0, 710.5, 760),
        (1514.5, 1247, 298, 121, 710.5, 760),
        (1510.5, 1240, 369, 209, 660, 712),
        (1504.5, 1242, 502.5, 355.5, 558.5, 607),
        (1497, 1276, 701, 585.5, 389, 400),
        (1498.5, 1360, 903, 826.5, 221.5, 244),
        (1512, 1412, 985, 927, 161.5, 172.5),
        (1535, 1474.5, 1068, 1024, 106.5, 109),
        (1556, 1525, 1131, 1103.5, 66, 66),
        (1578, 1578, 1196, 1181, 25, 25),
    ]
)
