"""The methods, and what each of them needs. A new method is a Solution and a line here."""

import math
from importlib import import_module
from typing import NamedTuple

from panelsolver.errors import NotApplicableError, one_of
from panelsolver.problem.problem import Problem, Solution, surface_parity


class Method(NamedTuple):
    home: str  # module and class, loaded on first use
    froudes: str  # "limits", "finite" or "any"
    panels: int = 0  # how many it wants if the body's own are unfit; 0 if it needs no panels
    sheds: bool = False  # it has a wake of doublets
    ideal: bool = True  # it solves for a potential flow, and asks where that leaves the body

    def solve(self, problem: Problem) -> Solution:
        module, _, name = self.home.partition(":")
        return getattr(import_module(f"panelsolver.{module}"), name)(problem)


METHODS = {
    "source": Method("methods.panel.source:SourceSolution", "limits", 6000),
    "doublet": Method("methods.panel.doublet:DoubletSolution", "limits", 6000, sheds=True),
    "rankine": Method("methods.waves.rankine:RankineSolution", "finite", 3000, sheds=True),
    "slender": Method("methods.slender.linear:SlenderSolution", "any"),
    "slender-nonlinear": Method(
        "methods.slender.nonlinear:NonlinearSolution", "finite", ideal=False
    ),
    "michell": Method("methods.slender.michell:MichellSolution", "finite", ideal=False),
    "hanocq": Method("methods.empirical.hanocq:estimate", "any", ideal=False),
    "newton": Method("methods.empirical.newton:NewtonSolution", "any", ideal=False),
}


def is_finite(froude: float | None) -> bool:
    return froude is not None and 0 < froude < math.inf


def can_do(name: str, froude: float | str | None, speed: float | None) -> bool:
    """Whether the method knows this kind of Froude number, given as `solve` takes it."""
    finite = speed is not None if isinstance(froude, str) else is_finite(froude)
    return METHODS[name].froudes in ("any", "finite" if finite else "limits")


def method_for(name: str, froude: float | None) -> Method:
    """The method of that name, if it can do the Froude number."""
    method = METHODS[one_of("method", name, METHODS)]
    if method.froudes == "limits":
        surface_parity(froude, name)
    if method.froudes == "finite" and not is_finite(froude):
        raise NotApplicableError(
            f"the {name} method needs a Froude number between 0 and inf; give --froude or --speed"
        )
    return method
