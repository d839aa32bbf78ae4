"""Classical formulas that need no mesh, in SI. They take arrays, and warn outside their range."""

from panelsolver.estimates import (
    bodies,
    friction,
    hulls,
    screws,
    seaplane_loads,
    seaplane_running,
    seaplane_sizing,
    transonic,
    wings,
)

__all__ = [
    "bodies",
    "friction",
    "hulls",
    "screws",
    "seaplane_loads",
    "seaplane_running",
    "seaplane_sizing",
    "transonic",
    "wings",
]
