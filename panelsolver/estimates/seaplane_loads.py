"""Landing loads and scantlings as Pèpe (1931) gives them. Historical: not for certification.

Arguments and results are SI. "Emended" marks a formula whose misprint in the book is corrected. The
DVL is the Deutsche Versuchsanstalt für Luftfahrt.
"""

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

_KM_PER_HOUR, _KGF_PER_CM2 = 1 / 3.6, 98_066.5  # the book's units, in m/s and in Pa
_SEAS = {"coast": 1 / 125, "open": 1 / 95}  # the DVL's C₀, for speeds in km/h
_PLACES = ("bow", "step", "stern")
# The DVL's factor k at each of those places, by load case.
_DVL_SHARES = {
    "symmetric": (0.7, 1.0, 0.4),
    "one-sided": (0.35, 0.5, 0.2),
    "hull-side": (0.18, 0.35, 0.10),
    "float-side": (0.12, 0.25, 0.08),
}


class LandingLoads(NamedTuple):
    """The two shares of a landing load, in N."""

    at_step: Floats
    at_tangent: Floats


class WebLoads(NamedTuple):
    web_tension: Floats  # Pa
    upright_force: Floats  # N


def service_landing_loads(
    mass: ArrayLike, step_arm: ArrayLike, tangent_arm: ArrayLike, load_factor: ArrayLike = 6.0
) -> LandingLoads:
    """The landing loads in N by the French service rule of 1925.

    A multiple of the weight is shared by the lever rule between the step and the point at which a
    tangent from the step touches the hull.

    Args:
        mass: M of the whole craft, in kg.
        step_arm: from the centre of gravity to the step, in m.
        tangent_arm: from the centre of gravity to the tangent point, on its other side, in m.
        load_factor: the load over the weight; the rule has 5 to 7.

    Returns:
        The loads `at_step` and `at_tangent`, in N.
    """
    mass, step, tangent, factor = sizes(
        mass=mass, step_arm=step_arm, tangent_arm=tangent_arm, load_factor=load_factor
    )
    warn_outside("the French service rule", "a load factor", factor, 5, 7)
    per_metre = factor * mass * GRAVITY / (step + tangent)
    return LandingLoads(per_metre * tangent, per_metre * step)


def veritas_bottom_pressure(
    speed: ArrayLike, deadrise: ArrayLike, twin_floats: bool = False
) -> Floats:
    """Bureau Veritas's pressure in Pa on the bottom ahead of the step.

    p = K (V/100)² kgf/cm², with V in km/h. K is 1, 0.9, 0.7 or 0.5 for a deadrise up to 5°, 10°,
    15° or beyond. The rule leaves the limits open; here they take the larger K.

    Args:
        speed: V, the least flying speed, in m/s.
        deadrise: β, from keel to chine, in degrees.
        twin_floats: whether the craft has two floats, for which p is 0.8 times as much.

    Returns:
        p, in Pa.
    """
    band = np.searchsorted([5, 10, 15], values("deadrise", deadrise, 0, 80))
    factor = np.array([1, 0.9, 0.7, 0.5])[band] * (0.8 if twin_floats else 1)
    return factor * (sizes(speed=speed)[0] / _KM_PER_HOUR / 100) ** 2 * _KGF_PER_CM2


def veritas_forebody_load(pressure: ArrayLike, length: ArrayLike, beam: ArrayLike) -> Floats:
    """Bureau Veritas's load in N on the forebody. Half of it is taken for the hull's bending.

    The pressure holds over the third next to the step, and then falls linearly. That it falls to
    zero is assumed.

    Args:
        pressure: p from `veritas_bottom_pressure`, in Pa.
        length: l of the immersed forebody, in m.
        beam: b, in m.

    Returns:
        ⅔ p l b, in N.
    """
    pressure, length, beam = sizes(pressure=pressure, length=length, beam=beam)
    return 2 / 3 * pressure * length * beam


def veritas_afterbody_pressure(pressure: ArrayLike, between_steps: ArrayLike = 0.0) -> Floats:
    """Bureau Veritas's pressure in Pa on the bottom aft of the step.

    Args:
        pressure: p from `veritas_bottom_pressure`, in Pa.
        between_steps: f, the share of the way from the first step to a second; 0 with one step, or
            aft of the second.

    Returns:
        (0.5 + 0.2 f) p, in Pa.
    """
    return sizes(pressure=pressure)[0] * (0.5 + 0.2 * values("between_steps", between_steps, 0, 1))


def dvl_landing_factor(mass: ArrayLike, speed: ArrayLike, sea: str = "coast") -> Floats:
    """The DVL's impact factor on landing (emended).

        e = C₀ V^1.5 (1 + a)/(1 + a + a²),   V in km/h,   a = (M in tonnes)^⅓

    C₀ is 1/125 on the coast and 1/95 on the open sea.

    Args:
        mass: M of the whole craft, in kg.
        speed: V, of landing, in m/s.
        sea: "coast" for rivers and coasts, or "open" for the open sea.

    Returns:
        e, a load over the weight.
    """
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
    """The DVL's landing load in N, at the "bow", the "step" or the "stern".

    Args:
        mass: M of the whole craft, in kg.
        speed: of landing, in m/s.
        deadrise: β, from keel to chine, in degrees.
        sea: "coast" for rivers and coasts, or "open" for the open sea.
        place: "bow", "step" or "stern".
        case: "symmetric", "one-sided", or the side load on a hull ("hull-side") or on floats
            ("float-side"). A side load acts together with the one-sided load.

    Returns:
        k e (1 − 0.7 sin β) M g in N, with e from `dvl_landing_factor` and k by place and case.
    """
    shares = _DVL_SHARES[one_of("case", case, _DVL_SHARES)]
    vee = 1 - 0.7 * np.sin(np.radians(values("deadrise", deadrise, 0, 80)))
    weight = GRAVITY * sizes(mass=mass)[0] * dvl_landing_factor(mass, speed, sea)
    return shares[_PLACES.index(one_of("place", place, _PLACES))] * vee * weight


def dvl_ultimate_load(load: ArrayLike, floats: bool = False) -> Floats:
    """The DVL's ultimate load in N, at which the structure may break.

    Args:
        load: from `dvl_landing_load`, in N.
        floats: whether it is for floats and their attachments.

    Returns:
        1.8 times the load, or 1.55 times for floats, in N.
    """
    return sizes(load=load)[0] * (1.55 if floats else 1.8)


def dvl_step_pressure(step_load: ArrayLike, area: ArrayLike) -> Floats:
    """The DVL's pressure in Pa on the bottom at the step.

    Args:
        step_load: P, the symmetric load at the step, in N.
        area: A of the float, in m². The rule does not say which of its areas is meant.

    Returns:
        1.5 P/(0.2 A), in Pa.
    """
    load, area = sizes(step_load=step_load, area=area)
    return 1.5 * load / (0.2 * area)


def wooden_skin_thickness(
    pressure: ArrayLike, span: ArrayLike, allowable_stress: ArrayLike
) -> Floats:
    """The thickness in m of planking that is simply supported between frames.

    Args:
        pressure: p, in Pa.
        span: l, between the frames, in m.
        allowable_stress: σ, in Pa.

    Returns:
        t = l √(0.75 p/σ) in m, from the bending moment p l²/8 and the section modulus t²/6.
    """
    pressure, span, stress = sizes(pressure=pressure, span=span, allowable_stress=allowable_stress)
    return span * np.sqrt(0.75 * pressure / stress)


def clamped_panel_stress(
    pressure: ArrayLike, width: ArrayLike, length: ArrayLike, thickness: ArrayLike
) -> Floats:
    """The stress in Pa in a clamped metal panel (emended); about 40 % under thin-plate theory.

    That is on the unsafe side, so it always warns.

    Args:
        pressure: p, in Pa.
        width: a, in m.
        length: b, in m.
        thickness: t, in m.

    Returns:
        σ = 0.375 p/(t² (1/a² + 1/b²)), in Pa.
    """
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
    """The stress in Pa in a concave panel that acts as a membrane.

    Args:
        pressure: p, in Pa.
        radius: R of the panel, in m. Where two radii meet, their difference gives the
            jump in stress.
        thickness: t, in m.

    Returns:
        σ = p R/t, in Pa.
    """
    pressure, radius, thickness = sizes(pressure=pressure, radius=radius, thickness=thickness)
    return pressure * radius / thickness


def combined_stress(bending_stress: ArrayLike, shear_stress: ArrayLike) -> Floats:
    """The equivalent stress in Pa of bending with torsion (emended).

    Args:
        bending_stress: σ, in Pa.
        shear_stress: τ, in Pa.

    Returns:
        (3/8)|σ| + (5/8)√(σ² + 4τ²) in Pa, to be held under the allowable stress.
    """
    bending, shear = (
        np.abs(values("bending_stress", bending_stress)),
        values("shear_stress", shear_stress),
    )
    return 3 / 8 * bending + 5 / 8 * np.hypot(bending, 2 * shear)


def strut_buckling_load(
    modulus: ArrayLike, second_moment: ArrayLike, length: ArrayLike, clamped: bool = False
) -> Floats:
    """Euler's buckling load in N of a strut in a transverse frame.

    Args:
        modulus: Young's modulus E, in Pa.
        second_moment: I of the strut's section, in m⁴.
        length: l, in m.
        clamped: whether the ends are clamped, as Pèpe takes them for buckling in the frame's plane.
            Out of that plane he takes them as pinned.

    Returns:
        π²EI/l² if pinned and 4π²EI/l² if clamped, in N.
    """
    modulus, moment, length = sizes(modulus=modulus, second_moment=second_moment, length=length)
    return (4 if clamped else 1) * np.pi**2 * modulus * moment / length**2


def thin_web_loads(
    shear_force: ArrayLike, depth: ArrayLike, thickness: ArrayLike, pitch: ArrayLike
) -> WebLoads:
    """The loads in Rohrbach's thin web, which buckles and carries the shear as diagonal tension.

    Args:
        shear_force: T, in N.
        depth: h of the web, in m.
        thickness: t, in m.
        pitch: d, between the uprights, in m.

    Returns:
        The `web_tension` 2T/(h t) in Pa, and the `upright_force` 0.9 T d/h in N.
    """
    force, depth, thickness, pitch = sizes(
        shear_force=shear_force, depth=depth, thickness=thickness, pitch=pitch
    )
    warn_outside("Rohrbach's web", "pitch over depth", pitch / depth, 0.125, 0.5)
    return WebLoads(2 * force / (depth * thickness), 0.9 * force * pitch / depth)
