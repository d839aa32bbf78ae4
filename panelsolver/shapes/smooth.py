"""Test bodies with known flows."""

from functools import partial

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.errors import finite, positive
from panelsolver.geometry.body import Body
from panelsolver.geometry.mesh import Mesh, grid
from panelsolver.geometry.weld import weld, with_mirror_image
from panelsolver.shapes.spacing import at_least, clustered


def ellipsoid(
    length: float, beam: float, height: float, *, depth: float = 0.0, panels: int = 2000
) -> Body:
    """A whole ellipsoid, centred on x = 0 and y = 0.

    Args:
        length: its full axis along x, in m.
        beam: its full axis along y, in m.
        height: its full axis along z, in m.
        depth: of its centre below the surface, in m.
        panels: about how many faces to make.

    Returns:
        A closed `Body`.
    """
    axes = np.array(
        [positive("length", length), positive("beam", beam), positive("height", height)]
    )
    name = f"ellipsoid {length:g} × {beam:g} × {height:g} m"
    return Body.from_recipe(
        partial(_ellipsoid_mesh, axes / 2, finite("depth", depth)), panels, name
    )


def hemisphere(radius: float = 1.0, *, panels: int = 2000) -> Body:
    """The lower half of a sphere centred on the origin.

    Args:
        radius: in m.
        panels: about how many faces to make.

    Returns:
        A `Body` that ends at the waterline.
    """
    recipe = partial(_hemisphere_mesh, positive("radius", radius))
    return Body.from_recipe(recipe, panels, f"hemisphere of radius {radius:g} m")


def wigley(
    length: float = 1.0,
    beam: float | None = None,
    draft: float | None = None,
    *,
    panels: int = 2000,
) -> Body:
    """Wigley's parabolic hull, y = ±(B/2)(1 − (2x/L)²)(1 − (z/T)²), with midships at x = 0.

    Args:
        length: L, in m.
        beam: B, in m; by default L/10, as on the standard model.
        draft: T, in m; by default L/16, likewise.
        panels: about how many faces to make.

    Returns:
        A `Body` that ends at the waterline.
    """
    length = positive("length", length)
    beam = length / 10 if beam is None else positive("beam", beam)
    draft = length / 16 if draft is None else positive("draft", draft)
    name = f"Wigley hull {length:g} × {beam:g} × {draft:g} m"
    return Body.from_recipe(partial(_wigley_mesh, length, beam, draft), panels, name)


def _arc(count: int, quarters: int) -> tuple[Floats, Floats]:
    """Cosines and sines of even steps from 0, with exact zeros so that seams close."""
    angles = np.linspace(0, quarters * np.pi / 2, count + 1)
    return np.cos(angles).round(15), np.sin(angles).round(15)


def _ellipsoid_mesh(semi_axes: Floats, depth: float, panels: int) -> Mesh:
    around = at_least(2, np.sqrt(panels / 8))  # even steps of angle both ways
    cos_along, sin_along = _arc(at_least(4, panels / 4 / around), 2)
    cos_around, sin_around = _arc(around, 1)
    girth = sin_along[:, None]
    quarter = weld(grid(-cos_along[:, None], girth * cos_around, -girth * sin_around))
    sphere = with_mirror_image(with_mirror_image(quarter, axis=2))
    return sphere.scaled(semi_axes).translated([0, 0, -depth])


def _hemisphere_mesh(radius: float, panels: int) -> Mesh:
    down = at_least(2, np.sqrt(panels / 4))  # even steps of angle both ways
    cos_around, sin_around = _arc(at_least(3, panels / 2 / down), 2)
    cos_down, sin_down = _arc(down, 1)
    half = grid(-cos_around[:, None] * cos_down, sin_around[:, None] * cos_down, -sin_down)
    return with_mirror_image(weld(half)).scaled(radius)


def _wigley_mesh(length: float, beam: float, draft: float, panels: int) -> Mesh:
    down = at_least(2, np.sqrt(panels / 6))  # three times as many along a side as down it
    x = 2 * clustered(at_least(4, panels / 2 / down))[:, None] - 1
    z = clustered(down, start=1.5, end=2)  # closer at the surface, and more so at the sharp keel
    half = grid(length / 2 * x, beam / 2 * (1 - x**2) * (1 - z**2), -draft * z)
    return with_mirror_image(half)
