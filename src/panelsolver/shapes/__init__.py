"""Bodies made from a few dimensions, in metres. They can be meshed again at any fineness."""

from panelsolver.shapes.keels import flat_plate, skid_keel
from panelsolver.shapes.smooth import ellipsoid, hemisphere, wigley

__all__ = ["ellipsoid", "flat_plate", "hemisphere", "skid_keel", "wigley"]
