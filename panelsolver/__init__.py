"""Steady forces and moments on keels, hulls and foils."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from panelsolver._version import __version__
from panelsolver.errors import InputError, NotApplicableError, PanelsolverWarning

if TYPE_CHECKING:
    from panelsolver import estimates, shapes
    from panelsolver.geometry.body import Body
    from panelsolver.geometry.foil import Section
    from panelsolver.geometry.mesh import Mesh
    from panelsolver.hydrostatic.hull import Compartment
    from panelsolver.io.foil import read_section
    from panelsolver.io.read import read
    from panelsolver.io.sweeps import read_sweep, write_sweep
    from panelsolver.io.write import write
    from panelsolver.studies.compare import Comparison, compare
    from panelsolver.studies.foil import SectionResult, solve_section
    from panelsolver.studies.hydrostatics import Hydrostatics, hydrostatics
    from panelsolver.studies.meshing import repair, repanel
    from panelsolver.studies.result import Result
    from panelsolver.studies.solve import solve
    from panelsolver.studies.sweep import sweep

__all__ = [
    "Body",
    "Comparison",
    "Compartment",
    "Hydrostatics",
    "InputError",
    "Mesh",
    "NotApplicableError",
    "PanelsolverWarning",
    "Result",
    "Section",
    "SectionResult",
    "__version__",
    "compare",
    "estimates",
    "hydrostatics",
    "read",
    "read_section",
    "read_sweep",
    "repair",
    "repanel",
    "shapes",
    "solve",
    "solve_section",
    "sweep",
    "write",
    "write_sweep",
]

# Loaded on first use, so that the command line's help need not wait for numba.
_HOMES = {
    "Body": "geometry.body",
    "Comparison": "studies.compare",
    "compare": "studies.compare",
    "read_sweep": "io.sweeps",
    "write_sweep": "io.sweeps",
    "sweep": "studies.sweep",
    "Compartment": "hydrostatic.hull",
    "Hydrostatics": "studies.hydrostatics",
    "Mesh": "geometry.mesh",
    "Result": "studies.result",
    "Section": "geometry.foil",
    "SectionResult": "studies.foil",
    "read_section": "io.foil",
    "solve_section": "studies.foil",
    "hydrostatics": "studies.hydrostatics",
    "read": "io.read",
    "repair": "studies.meshing",
    "repanel": "studies.meshing",
    "solve": "studies.solve",
    "write": "io.write",
}


def __getattr__(name: str) -> Any:
    if name in ("estimates", "shapes"):
        return import_module(f"panelsolver.{name}")
    if name in _HOMES:
        return getattr(import_module(f"panelsolver.{_HOMES[name]}"), name)
    raise AttributeError(f"module 'panelsolver' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
