"""Landing loads and scantlings as Pèpe (1931) gives them, in SI. Historical: not for
certification."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from panelsolver._arrays import Floats
from panelsolver.errors import CodedWarning, one_of, warn
from panelsolver.estimates._ranges import sizes, values, warn_outside
from panelsolver.problem.water import GRAVITY

__all__ = [
    "clamped_panel_stress",
    "combined_stress",
    "dvl_landing_factor",
    "dvl_landing_load",
    "dvl_step_pressure",
    "dvl_ultimate_load",
    "membrane_stress",
    "service_landing_loads",
    "strut_buckling_load",
    "thin_web_loads",
    "veritas_afterbody_pressure",
    "veritas_bottom_pressure",
    "veritas_forebody_load",
    "wooden_skin_thickness",
]

_KM_PER_HOUR, _KGF_PER_CM2 = 1 / 3.6, 98_066.5
_SEAS = {"coast": 1 / 125, "open": 1 / 95}
_PLACES = ("bow", "step", "stern")
_DVL_SHARES = {
    "symmetric": (0.7, 1.0, 0.4),
    "one-sided": (0.35, 0.5, 0.2),
    "hull-side": (0.18, 0.35, 0.10),
    "float-side": (0.12, 0.25, 0.08),
}


class LandingLoads(NamedTuple):
    at_step: Floats
    at_tangent: Floats


class WebLoads(NamedTuple):
    web_tension: Floats  # Pa
    upright_force: Floats  # N


def service_landing_loads(
    mass: ArrayLike, step_arm: ArrayLike, tangent_arm: ArrayLike, load_factor: ArrayLike = 6.0
) -> LandingLoads:
    """The French rule of 1925, shared between two points at these distances either side of G."""
    mass, step, tangent, factor = sizes(
        mass=mass, step_arm=step_arm, tangent_arm=tangent_arm, load_factor=load_factor
    )
    warn_outside("the French service rule", "a load factor", factor, 5, 7)
    per_metre = factor * mass * GRAVITY / (step + tangent)
    return LandingLoads(per_metre * tangent, per_metre * step)


def veritas_bottom_pressure(
    speed: ArrayLike, deadrise: ArrayLike, twin_floats: bool = False
) -> Floats:
    """Bureau Veritas's pressure ahead of the step, from the least flying speed."""
    band = np.searchsorted([5, 10, 15], values("deadrise", deadrise, 0, 80))
    factor = np.array([1, 0.9, 0.7, 0.5])[band] * (0.8 if twin_floats else 1)
    return factor * (sizes(speed=speed)[0] / _KM_PER_HOUR / 100) ** 2 * _KGF_PER_CM2


def veritas_forebody_load(pressure: ArrayLike, length: ArrayLike, beam: ArrayLike) -> Floats:
    """The pressure holds over a third of the forebody, then falls to zero. Bending takes half."""
    pressure, length, beam = sizes(pressure=pressure, length=length, beam=beam)
    return 2 / 3 * pressure * length * beam


def veritas_afterbody_pressure(pressure: ArrayLike, between_steps: ArrayLike = 0.0) -> Floats:
    """Aft of the step; with two, `between_steps` is the share of the way to the second."""
    return sizes(pressure=pressure)[0] * (0.5 + 0.2 * values("between_steps", between_steps, 0, 1))


def dvl_landing_factor(mass: ArrayLike, speed: ArrayLike, sea: str = "coast") -> Floats:
    """The DVL's impact factor (emended), for the "coast" or the "open" sea."""
    mass, speed = sizes(mass=mass, speed=speed)
    size = np.cbrt(mass / 1000)
    easing = (1 + size) / (1 + size + size**2)
    return _SEAS[one_of("sea", sea, _SEAS)] * (speed / _KM_PER_HOUR) ** 1.5 * easing


def dvl_landing_load(
    mass: ArrayLike,
    speed: ArrayLike,
    deadrise: ArrayLike,
    sea: str = "coast",
    place: str = "step",
    case: str = "symmetric",
) -> Floats:
    """At the "bow", "step" or "stern". A "hull-side" or "float-side" load acts with "one-sided"."""
    shares = _DVL_SHARES[one_of("case", case, _DVL_SHARES)]
    vee = 1 - 0.7 * np.sin(np.radians(values("deadrise", deadrise, 0, 80)))
    weight = GRAVITY * sizes(mass=mass)[0] * dvl_landing_factor(mass, speed, sea)
    return shares[_PLACES.index(one_of("place", place, _PLACES))] * vee * weight


def dvl_ultimate_load(load: ArrayLike, floats: bool = False) -> Floats:
    """The load at which the structure may break."""
    return sizes(load=load)[0] * (1.55 if floats else 1.8)


def dvl_step_pressure(step_load: ArrayLike, area: ArrayLike) -> Floats:
    """From the symmetric load at the step. The rule does not say which area of the float is
    meant."""
    load, area = sizes(step_load=step_load, area=area)
    return 1.5 * load / (0.2 * area)


def wooden_skin_thickness(
    pressure: ArrayLike, span: ArrayLike, allowable_stress: ArrayLike
) -> Floats:
    """Of planking simply supported between frames."""
    pressure, span, stress = sizes(pressure=pressure, span=span, allowable_stress=allowable_stress)
    return span * np.sqrt(0.75 * pressure / stress)


def clamped_panel_stress(
    pressure: ArrayLike, width: ArrayLike, length: ArrayLike, thickness: ArrayLike
) -> Floats:
    """In a flat metal panel (emended). It is about 40 % under thin-plate theory, and warns."""
    pressure, a, b, thickness = sizes(
        pressure=pressure, width=width, length=length, thickness=thickness
    )
    warn(
        [
            CodedWarning(
                "historical-rule",
                "Pèpe's panel stress is unsafe: thin-plate theory gives about 1.65 times as much",
            )
        ]
    )
    return 0.375 * pressure / thickness**2 / (1 / a**2 + 1 / b**2)


def membrane_stress(pressure: ArrayLike, radius: ArrayLike, thickness: ArrayLike) -> Floats:
    """In a concave panel. Where two radii meet, give their difference for the jump."""
    pressure, radius, thickness = sizes(pressure=pressure, radius=radius, thickness=thickness)
    return pressure * radius / thickness


def combined_stress(bending_stress: ArrayLike, shear_stress: ArrayLike) -> Floats:
    """Bending with torsion (emended), to be held under the allowable stress."""
    bending, shear = (
        np.abs(values("bending_stress", bending_stress)),
        values("shear_stress", shear_stress),
    )
    return 3 / 8 * bending + 5 / 8 * np.hypot(bending, 2 * shear)


def strut_buckling_load(
    modulus: ArrayLike, second_moment: ArrayLike, length: ArrayLike, clamped: bool = False
) -> Floats:
    """Euler's load: pinned out of a floor's plane, clamped in it."""
    modulus, moment, length = sizes(modulus=modulus, second_moment=second_moment, length=length)
    return (4 if clamped else 1) * np.pi**2 * modulus * moment / length**2


def thin_web_loads(
    shear_force: ArrayLike, depth: ArrayLike, thickness: ArrayLike, pitch: ArrayLike
) -> WebLoads:
    """In Rohrbach's web, which buckles and carries the shear as tension between uprights."""
    force, depth, thickness, pitch = sizes(
        shear_force=shear_force, depth=depth, thickness=thickness, pitch=pitch
    )
    warn_outside("Rohrbach's web", "pitch over depth", pitch / depth, 0.125, 0.5)
    return WebLoads(2 * force / (depth * thickness), 0.9 * force * pitch / depth)
