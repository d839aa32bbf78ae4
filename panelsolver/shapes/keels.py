"""The skid keel of Guilbaud and Tsen, and its limit of no thickness."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from panelsolver._arrays import Floats
from panelsolver.errors import InputError, not_negative, positive
from panelsolver.geometry.body import Body
from panelsolver.geometry.mesh import Mesh, grid, join
from panelsolver.geometry.weld import weld, with_mirror_image
from panelsolver.shapes.spacing import at_least, clustered

_PROFILE_POINTS = 1001  # samples of a draft given as a function: finer than the usual panels


def skid_keel(
    length: float = 0.238,
    draft: float = 0.057,
    thickness: float = 0.010,
    bow_length: float = 0.038,
    *,
    panels: int = 4000,
) -> Body:
    """A wall-sided keel with a wedge bow, a flat bottom and a square stern; the stem is at x = 0.

    The defaults are one of the keels that Guilbaud and Tsen tested in a water tunnel.

    Args:
        length: overall, in m.
        draft: in m.
        thickness: of the parallel part, in m. Zero gives `flat_plate`.
        bow_length: of the wedge, in m. Zero gives a square bow.
        panels: about how many faces to make.

    Returns:
        A `Body` that ends at the waterline.
    """
    length, draft = positive("length", length), positive("draft", draft)
    if not_negative("thickness", thickness) == 0:
        return flat_plate(length, draft, panels=panels)
    if not_negative("bow length", bow_length) > length:
        raise InputError(
            f"the bow length ({bow_length:g} m) is greater than the keel's length ({length:g} m); "
            "shorten the bow or lengthen the keel"
        )
    name = f"skid keel {1000 * length:g} × {1000 * draft:g} × {1000 * thickness:g} mm"
    return Body.from_recipe(partial(_keel_mesh, length, draft, thickness, bow_length), panels, name)


def flat_plate(
    length: float, draft: float | ArrayLike | Callable[[float], float], *, panels: int = 2000
) -> Body:
    """A vertical plate of no thickness that hangs from the surface, from x = 0 to `length`.

    Args:
        length: in m.
        draft: in m: one depth, depths at evenly spaced stations from bow to stern, or a function of
            x in m.
        panels: about how many faces to make.

    Returns:
        A thin `Body` in the plane y = 0.
    """
    length = positive("length", length)
    if callable(draft):
        draft = [draft(x) for x in np.linspace(0, length, _PROFILE_POINTS).tolist()]
    depths = np.array([not_negative("draft", depth) for depth in np.ravel(draft).tolist()])
    name = f"flat plate {1000 * length:g} × {1000 * positive('draft', max(depths, default=0)):g} mm"
    return Body.from_recipe(partial(_plate_mesh, length, depths), panels, name, thin=True)


def _keel_mesh(length: float, draft: float, thickness: float, bow: float, panels: int) -> Mesh:
    # The flow is singular at the stem and the bilge, so lines close in on both; at the stern the
    # mirror makes it smooth. The shares and powers were tuned on this shape for the least change
    # on refining, so it converges faster than the same keel would if read from a file.
    body = length - bow
    # Intervals go as the root of a weighted length: bow and parallel body, then side and bottom.
    along = np.sqrt([bow, 0.15 * body])
    round_girth = np.sqrt([draft, 0.6 * thickness])
    girth_count = np.sqrt(panels / 4)
    down, across = (at_least(2, n) for n in girth_count * round_girth / round_girth.sum())
    ends = down * across * (1 if bow else 2)
    counts = (panels / 2 - ends) / (down + across) * along / along.sum()

    x = np.zeros(1)
    if bow:
        x = bow * clustered(at_least(2, counts[0]), start=2.5, end=1.75)
    if body > 1e-9 * length:  # not a pure wedge, to within rounding
        x = np.concatenate(
            [x, bow + body * clustered(at_least(2, counts[1]), start=1.75, end=1)[1:]]
        )
    x[-1] = length
    half_breadth = thickness / 2 * (np.minimum(x / bow, 1) if bow else np.ones_like(x))
    z = -draft * clustered(down, start=2, end=2.5)
    y = clustered(across, start=1, end=2.5)

    breadths = half_breadth[:, None]
    parts = [
        grid(x[:, None], breadths, z),
        grid(x[:, None], breadths * y, -draft).flipped(),
        grid(length, breadths[-1] * y[:, None], z).flipped(),
        grid(0.0, breadths[0] * y[:, None], z),  # has no area unless the bow is blunt
    ]
    return with_mirror_image(weld(join(parts)))


def _plate_mesh(length: float, depths: Floats, panels: int) -> Mesh:
    down = at_least(2, np.sqrt(panels / 8))  # eight times as many along as down
    x = clustered(at_least(2, panels / down))
    stations = np.linspace(0, 1, len(depths))
    if 2 < len(depths) < len(x):  # keep the corners of a profile given by a few points
        x[np.abs(x - stations[1:-1, None]).argmin(axis=1).clip(1, len(x) - 2)] = stations[1:-1]
    z = -np.interp(x, stations, depths)[:, None] * clustered(down)
    return weld(grid(length * x[:, None], 0.0, z))
