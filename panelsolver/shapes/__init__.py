"""Bodies made from a few dimensions, in metres. Most can be meshed again with more or fewer panels.

x runs aft, y to starboard and z up, with the calm surface at z = 0. The numbers that share
the panels between a grid's directions are judgements: they alter the error of a solution, and
not the shape.
"""

from collections.abc import Callable

from panelsolver.errors import one_of
from panelsolver.geometry.body import Body
from panelsolver.geometry.foil import naca
from panelsolver.shapes.assembly import assemble
from panelsolver.shapes.craft import canoe_body, hydrofoil, yacht
from panelsolver.shapes.foils import fin, wing
from panelsolver.shapes.historical import flying_boat, hanocq_hull, helicoid
from panelsolver.shapes.keels import flat_plate, skid_keel
from panelsolver.shapes.smooth import ellipsoid, hemisphere, wigley

__all__ = [
    "assemble",
    "canoe_body",
    "ellipsoid",
    "fin",
    "flat_plate",
    "flying_boat",
    "hanocq_hull",
    "helicoid",
    "hemisphere",
    "hydrofoil",
    "naca",
    "skid_keel",
    "wigley",
    "wing",
    "yacht",
]


def by_name(name: str) -> Callable[..., Body]:
    """The shape that a command or a case file names."""
    bodies = [shape for shape in __all__ if shape not in ("assemble", "naca")]
    return globals()[one_of("the shape", name, bodies)]
