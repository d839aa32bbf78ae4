"""Wings and fins."""

from functools import partial

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.errors import InputError, finite, not_negative, positive
from panelsolver.geometry.body import Body
from panelsolver.geometry.foil import Section, as_section
from panelsolver.geometry.mesh import Mesh, grid, join
from panelsolver.geometry.weld import weld, with_mirror_image
from panelsolver.shapes.spacing import at_least

# The chord at which an elliptic tip is cut off, over the root's. A point would leave faces with
# no area; this adds less than 0.1 % to the planform.
_ELLIPSE_TIP = 0.02
_STEEPEST = 80  # degrees; sweep and dihedral shear the sections by their tangent, infinite at 90


def wing(
    section: Section | str = "0012",
    span: float = 5.0,
    chord: float = 1.0,
    *,
    taper: float = 1.0,
    sweep: float = 0.0,
    twist: float = 0.0,
    dihedral: float = 0.0,
    elliptic: bool = False,
    x: float = 0.0,
    depth: float = 0.0,
    panels: int = 2400,
) -> Body:
    """A level wing, symmetric about y = 0. With no depth, solve it with `froude=None`.

    Args:
        section: a `Section` or NACA digits. An open trailing edge is closed.
        span: from tip to tip, in m.
        chord: at the root, in m.
        taper: the tip's chord over the root's.
        sweep: of the quarter-chord line, in degrees aft.
        twist: the tip's incidence, in degrees nose up.
        dihedral: in degrees, tips up.
        elliptic: make the chord elliptic along the span, instead of tapered.
        x: of the root's leading edge, in m.
        depth: of the root's chord below the surface, in m.
        panels: about how many faces to make.

    Returns:
        A closed `Body` with flat tips.
    """
    section, span, chord = as_section(section), positive("span", span), positive("chord", chord)
    planform = (span / 2, chord, positive("taper", taper), *_angles(sweep, twist, dihedral))
    place = np.array([finite("x", x), 0, -finite("depth", depth)])
    recipe = partial(_wing_mesh, section, planform, bool(elliptic), place)
    return Body.from_recipe(recipe, panels, f"{section.name} wing {span:g} × {chord:g} m")


def fin(
    section: Section | str = "0012",
    span: float = 1.0,
    chord: float = 1.0,
    *,
    taper: float = 1.0,
    sweep: float = 0.0,
    twist: float = 0.0,
    angle: float = 0.0,
    x: float = 0.0,
    y: float = 0.0,
    depth: float = 0.0,
    buried: float | None = None,
    panels: int = 1600,
) -> Body:
    """A keel, rudder or strut that hangs down from its root.

    The upper side of its section is to starboard.

    Args:
        section: a `Section` or NACA digits. An open trailing edge is closed.
        span: from the root to the tip, in m.
        chord: at the root, in m.
        taper: the tip's chord over the root's.
        sweep: of the quarter-chord line, in degrees aft.
        twist: the tip's angle less the root's, in degrees.
        angle: of the whole fin about its quarter chord, in degrees, nose to starboard.
        x: of the root's leading edge, in m.
        y: of the root, in m to starboard.
        depth: of the root below the surface, in m.
        buried: how far the fin is carried on above its root, into a hull or the air, in m. By
            default half a chord.
        panels: about how many faces to make.

    Returns:
        A closed `Body` with a flat tip.
    """
    section, span, chord = as_section(section), positive("span", span), positive("chord", chord)
    planform = (span, chord, positive("taper", taper), *_angles(sweep, twist, 0.0))
    place = np.array([finite("x", x), finite("y", y), -finite("depth", depth)])
    above = chord / 2 if buried is None else not_negative("buried", buried)
    recipe = partial(_fin_mesh, section, planform, _angles(0.0, angle, 0.0)[1], above, place)
    return Body.from_recipe(recipe, panels, f"{section.name} fin {span:g} × {chord:g} m")


def _angles(sweep: float, twist: float, dihedral: float) -> list[float]:
    """Checked, and in radians."""
    angles = {"sweep": sweep, "twist": twist, "dihedral": dihedral}
    for name, angle in angles.items():
        if abs(finite(name, angle)) > _STEEPEST:
            raise InputError(f"{name} must be within ±{_STEEPEST}°, not {angle:g}")
    return np.radians(list(angles.values())).tolist()


def _rings(
    section: Section, planform: tuple[float, ...], elliptic: bool, panels: float, angle: float = 0.0
) -> Floats:
    """(stations, points, 3): the sections of a starboard wing, closing in on the tip."""
    span, chord, taper, sweep, twist, dihedral = planform
    # A square planform gets seven times as many panels round the section as along the span. A
    # longer one gets more stations, as the fourth root of its aspect ratio, within limits.
    stations = at_least(2, np.sqrt(panels / 7 * np.clip(span / chord, 0.5, 8) ** 0.5))
    outline = section.outline(at_least(3, panels / (2 * stations + 2)))
    span_share = np.sin(np.linspace(0, np.pi / 2, stations + 1))[:, None]
    chords = 1 + (taper - 1) * span_share
    if elliptic:
        chords = np.sqrt(1 - (1 - _ELLIPSE_TIP**2) * span_share**2)
    # As complex numbers x + iz: turn about the quarter chord, scale, then shear along the span.
    rotation = np.exp(-1j * (angle + twist * span_share))
    turned = (outline[:, 0] - 0.25 + 1j * outline[:, 1]) * rotation
    shear = span * span_share * (np.tan(sweep) + 1j * np.tan(dihedral))
    plane = chord * (0.25 + chords * turned) + shear
    return np.stack(np.broadcast_arrays(plane.real, span * span_share, plane.imag), axis=-1)


def _skin(rings: Floats) -> Mesh:
    return grid(*rings.transpose(2, 0, 1))


def _cap(ring: Floats) -> Mesh:
    """The flat end of a wing, in two rows of faces that meet on the camber line."""
    upper, lower = ring[: len(ring) // 2 + 1], ring[len(ring) // 2 :][::-1]
    return _skin(np.stack([upper, (upper + lower) / 2, lower]))


def _wing_mesh(
    section: Section, planform: tuple[float, ...], elliptic: bool, place: Floats, panels: int
) -> Mesh:
    rings = _rings(section, planform, elliptic, panels / 2)
    return with_mirror_image(weld(join([_skin(rings), _cap(rings[-1])]))).translated(place)


def _fin_mesh(
    section: Section,
    planform: tuple[float, ...],
    angle: float,
    buried: float,
    place: Floats,
    panels: int,
) -> Mesh:
    rings = _rings(section, planform, False, 0.8 * panels, angle)  # the rest go to the rows below
    # Extra rows close in on the root, where a free surface or a hull changes the flow fast.
    extra = [rings[0] + share * (rings[1] - rings[0]) for share in (0.12, 0.45)]
    tops = [rings[0] - [0, share * buried, 0] for share in (1, 0.5, 0.2)] if buried else []
    rings = np.stack([*tops, rings[0], *extra, *rings[1:]])
    upright = weld(join([_skin(rings), _cap(rings[-1]), _cap(rings[0]).flipped()]))
    hanging = upright.transformed([[1, 0, 0], [0, 0, 1], [0, -1, 0]])
    return Mesh(hanging.vertices.round(14), hanging.faces).translated(place)
