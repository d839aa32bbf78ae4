"""A sailing yacht and a hydrofoil, as examples of bodies with several parts.

Their proportions are chosen to look typical, and are those of no real craft.
"""

from functools import partial

import numpy as np

from panelsolver.errors import positive
from panelsolver.geometry.body import Body
from panelsolver.geometry.foil import Section
from panelsolver.geometry.mesh import Mesh, grid, join
from panelsolver.geometry.weld import weld, with_mirror_image
from panelsolver.shapes.assembly import assemble
from panelsolver.shapes.foils import fin, wing
from panelsolver.shapes.spacing import at_least, clustered


def canoe_body(
    length: float = 10.0, beam: float = 3.0, draft: float = 0.55, *, panels: int = 1500
) -> Body:
    """A round-bilged yacht hull with overhangs. Its waterline runs from x = 0 to `length`.

    The keel line is the parabola z = −4T ξ(1 − ξ), ξ = x/L, carried on for a tenth of L beyond each
    end. The deck is widest at 0.6 L, and the sections are half ellipses.

    Args:
        length: L, of the waterline, in m.
        beam: of the waterline, in m; it is met to within about 2 %.
        draft: T, in m.
        panels: about how many faces to make.

    Returns:
        A closed `Body`, with a deck and a transom.
    """
    sizes = positive("length", length), positive("beam", beam), positive("draft", draft)
    return Body.from_recipe(partial(_canoe_mesh, *sizes), panels, f"canoe body {length:g} m")


def yacht(
    length: float = 10.0,
    beam: float = 3.0,
    draft: float = 2.1,
    *,
    rudder_angle: float = 0.0,
) -> Body:
    """A `canoe_body` with a fin keel and a spade rudder, both of section NACA 0012.

    Args:
        length: L, of the waterline, in m.
        beam: of the waterline, in m.
        draft: to the tip of the keel, in m. The hull itself draws 0.055 L.
        rudder_angle: in degrees, leading edge to starboard.

    Returns:
        A `Body` with the parts "hull", "keel" and "rudder".
    """
    length, draft = positive("length", length), positive("draft", draft)
    root = 0.03 * length  # the depth of the keel's root, which is inside the hull
    parts = {
        "hull": canoe_body(length, beam, 0.055 * length, panels=4000),
        "keel": fin(
            "0012",
            draft - root,
            0.18 * length,
            taper=0.65,
            sweep=15,
            x=0.38 * length,
            depth=root,
            buried=0,
        ),
        "rudder": fin(
            "0012",
            0.75 * draft,
            0.06 * length,
            taper=0.6,
            sweep=5,
            angle=rudder_angle,
            x=0.87 * length,
            buried=0,
        ),
    }
    return assemble(parts, f"yacht {length:g} m")


def hydrofoil(
    section: Section | str = "2412",
    span: float = 1.0,
    chord: float = 0.16,
    depth: float = 0.4,
) -> Body:
    """A wing of taper 0.6 on a strut that pierces the surface.

    Args:
        section: of the wing: a `Section` or NACA digits. The strut is NACA 0012.
        span: of the wing, from tip to tip, in m.
        chord: of the wing at its root, in m. The strut has 0.6 of it.
        depth: of the wing's root chord below the surface, in m.

    Returns:
        A `Body` with the parts "wing" and "strut".
    """
    lifting = wing(section, span, chord, taper=0.6, depth=positive("depth", depth))
    # The strut ends on the wing's camber line, at the mean height of its thick middle part.
    middle = lifting.mesh.select(np.abs(lifting.mesh.corners[..., 1]).min(axis=1) == 0)
    inside = middle.vertices[np.abs(middle.vertices[:, 0] - 0.45 * chord) < 0.2 * chord, 2].mean()
    strut = fin("0012", -inside, 0.6 * chord, x=0.15 * chord, buried=depth / 2)
    return assemble({"wing": lifting, "strut": strut}, f"hydrofoil {span:g} m")


def _canoe_mesh(length: float, beam: float, draft: float, panels: int) -> Mesh:
    around = at_least(3, np.sqrt(panels / 7))
    along = np.linspace(-0.1, 1.1, at_least(6, panels / 2 / (around + 1)) + 1)[:, None]
    sheer = draft * 4 * 0.1 * 1.1 + 0.08 * length  # 0.08 L above the ends of the keel line
    keel = -draft * 4 * along * (1 - along)
    # Sections are quarter ellipses from the keel line to the sheer.
    plan = 1 - ((along - 0.6) / 0.7) ** 2  # the deck's edge: a parabola from the stem at −0.1 L
    # The half-breadth at the sheer that gives the deepest section this beam at z = 0.
    widest = beam / 2 / np.sqrt(1 - (sheer / (sheer + draft)) ** 2)
    angles = np.pi / 2 * clustered(around, start=1, end=1) ** 1.2
    y = widest * plan.round(14) * np.sin(angles)
    z = sheer + (keel - sheer) * np.cos(angles).round(15)
    x = length * along
    deck = grid(x, y[:, -1:] * [1, 0], sheer)
    transom = grid(x[-1], y[-1] * np.array([[1], [0]]), z[-1])
    return with_mirror_image(weld(join([grid(x, y, z), deck, transom]).flipped()))
