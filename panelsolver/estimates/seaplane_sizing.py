"""Pèpe's (1931) rules for the size of a seaplane's hull: fits to craft of about 1930.

Arguments and results are SI. The formulas are quoted in his units: mass M in kg, power W in metric
horsepower and lengths in m. For one of twin floats, give half of the mass and half of the power.
"Emended" marks a formula whose misprint in the book is corrected.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from panelsolver._arrays import Floats
from panelsolver.errors import one_of
from panelsolver.estimates._ranges import sizes, values, warn_outside
from panelsolver.problem.water import GRAVITY

__all__ = [
    "Range",
    "beam_by_blanchard",
    "beam_by_hope",
    "beam_by_hurel",
    "beam_for_deadrise",
    "beam_of_similar_craft",
    "float_length",
    "float_mass",
    "float_volume",
    "forebody_length",
    "fuselage_mass",
    "hull_mass_by_power",
    "hull_mass_by_share",
    "least_metacentric_height",
    "seaplane_draft",
    "seaplane_length",
    "seaplane_mass_shares",
    "seaplane_proportions",
    "swell_clearance",
]

_HORSEPOWER = 735.49875  # W, metric


class Range(NamedTuple):
    """The span of values that a rule allows.

    Args:
        low: the least, in the unit of the rule.
        high: the greatest, in the same unit.
    """

    low: Floats
    high: Floats


def beam_by_hope(mass: ArrayLike, power: ArrayLike) -> Floats:
    """The beam at the step in m, by Linton Hope's rule.

    Args:
        mass: M of the whole craft, in kg.
        power: W, of the engines, in watts.

    Returns:
        b = 0.0365 (M²/W)^0.37 in m, with W in horsepower.
    """
    return 0.0365 * (_mass(mass) ** 2 / _horsepower(power)) ** 0.37


def beam_by_hurel(
    mass: ArrayLike, power: ArrayLike, hump_lift: ArrayLike, efficiency: ArrayLike = 0.9
) -> Floats:
    """The beam at the step in m, by Hurel's rule (emended).

        b² = (1.15 M − p)³/(5 W² η²),   b in cm, p in kgf, W in horsepower

    Args:
        mass: M of the whole craft, in kg.
        power: W, of the engines, in watts.
        hump_lift: p, the wing's lift at the hump speed of 12.5 m/s, in N.
        efficiency: η, no unit; the rule has 0.8 to 1.

    Returns:
        b, in m.
    """
    (efficiency,) = sizes(efficiency=efficiency)
    warn_outside("Hurel's beam", "an efficiency", efficiency, 0.8, 1)
    carried = 1.15 * _mass(mass) - values("hump_lift", hump_lift, low=0) / GRAVITY
    carried = values("the load left on the water, in kgf,", carried, low=0)
    return np.sqrt(carried**3 / 5) / (_horsepower(power) * efficiency) / 100


def beam_by_blanchard(mass: ArrayLike) -> Floats:
    """The beam at the step in m, by Blanchard's rule.

    Args:
        mass: M of the whole craft, in kg.

    Returns:
        b = (1.13 M/1000)^(1/2.3), in m.
    """
    return (1.13 * _mass(mass) / 1000) ** (1 / 2.3)


def beam_of_similar_craft(beam: ArrayLike, power: ArrayLike, new_power: ArrayLike) -> Floats:
    """The beam in m of a similar craft with another power.

    Args:
        beam: b of the known craft, in m.
        power: W of the known craft, in watts.
        new_power: W′ of the new craft, in watts.

    Returns:
        b √(W′/W), in m.
    """
    beam, power, new_power = sizes(beam=beam, power=power, new_power=new_power)
    return beam * np.sqrt(new_power / power)


def beam_for_deadrise(beam: ArrayLike, deadrise: ArrayLike) -> Floats:
    """The greatest beam in m that a V bottom needs, to plane like a given flat one.

    Args:
        beam: b of the flat bottom, in m.
        deadrise: β, from keel to chine, in degrees.

    Returns:
        b/cos²β, in m.
    """
    return sizes(beam=beam)[0] / np.cos(np.radians(_deadrise(deadrise))) ** 2


def seaplane_length(mass: ArrayLike, tail: str = "long") -> Floats:
    """The length in m of a flying boat's hull.

        long tail:    L = 1.138 M^⅓ − 3.80,      less 0.15 (2000 − M)/1200 under 2000 kg
        short tail:   L = 6.36 M^(1/6) − 13.20,  plus 0.30 (1500 − M)/700 under 1500 kg

    The second is emended: the book prints a cube root.

    Args:
        mass: M of the whole craft, in kg.
        tail: "long" if the hull carries the fin, or else "short".

    Returns:
        L, in m.
    """
    mass = _mass(mass)
    if one_of("tail", tail, ("long", "short")) == "long":
        return 1.138 * np.cbrt(mass) - 3.80 - 0.15 * np.maximum(2000 - mass, 0) / 1200
    warn_outside("Pèpe's short-tailed length", "a mass in kg", mass, 0, 18_000)
    return 6.36 * mass ** (1 / 6) - 13.20 + 0.30 * np.maximum(1500 - mass, 0) / 700


def float_length(mass: ArrayLike) -> Floats:
    """The length in m of one float.

    Args:
        mass: M that this float carries, in kg.

    Returns:
        L = 0.733 M^⅓ − 0.81, in m.
    """
    return 0.733 * np.cbrt(_mass(mass)) - 0.81


def forebody_length(power: ArrayLike, thrust_height: ArrayLike, beam: ArrayLike) -> Floats:
    """The length in m from stem to centre of gravity that keeps the thrust from burying the bow.

    Args:
        power: W, of the engines, in watts.
        thrust_height: h, of the thrust line above the keel at the step, in m.
        beam: b, at the step, in m.

    Returns:
        l = 0.415 (W h/√b)^⅓ in m, with W in horsepower.
    """
    height, beam = sizes(thrust_height=thrust_height, beam=beam)
    return 0.415 * np.cbrt(_horsepower(power) * height / np.sqrt(beam))


def seaplane_draft(
    mass: ArrayLike, beam: ArrayLike, forebody_length: ArrayLike, deadrise: ArrayLike
) -> Floats:
    """The draft at the step, in m.

    Args:
        mass: M of the whole craft, in kg.
        beam: b, at the step, in m.
        forebody_length: l, from the stem to the centre of gravity, in m.
        deadrise: β, from keel to chine, in degrees.

    Returns:
        T = 0.8 [M/(1000 b l) + b tan(β + 5°)/3], in m.
    """
    beam, length = sizes(beam=beam, forebody_length=forebody_length)
    vee = beam * np.tan(np.radians(_deadrise(deadrise) + 5)) / 3
    return 0.8 * (_mass(mass) / 1000 / (beam * length) + vee)


def float_volume(length: ArrayLike, beam: ArrayLike, draft: ArrayLike) -> Floats:
    """The whole volume of a float in m³. Each of two should displace 1.1 times the craft's mass.

    Args:
        length: L, in m.
        beam: b, at the step, in m.
        draft: T, in m.

    Returns:
        0.47 L b D in m³, for a depth D = 1.8 T.
    """
    length, beam, draft = sizes(length=length, beam=beam, draft=draft)
    return 0.47 * length * beam * 1.8 * draft


def least_metacentric_height(mass: ArrayLike) -> Floats:
    """The least metacentric height GM in m, for both heel and trim, by Pèpe's quick rule.

    Args:
        mass: M of the whole craft, in kg.

    Returns:
        GM = 0.6 M^⅓, in m.
    """
    return 0.6 * np.cbrt(_mass(mass))


def hull_mass_by_share(mass: ArrayLike) -> Range:
    """The mass of the hull in kg, as a share of the whole.

    It agrees with `hull_mass_by_power` only from 6 to 14 t, at 7 kg to the horsepower.

    Args:
        mass: M of the whole craft, in kg.

    Returns:
        The `Range` from M/9 to M/7, in kg.
    """
    return _range(1 / 9, 1 / 7, _mass(mass))


def hull_mass_by_power(power: ArrayLike) -> Range:
    """The mass of the hull in kg, from the power.

    Args:
        power: W, of the engines, in watts.

    Returns:
        The `Range` from 30 √W to 35 √W in kg, with W in horsepower.
    """
    return _range(30, 35, np.sqrt(_horsepower(power)))


def fuselage_mass(power: ArrayLike) -> Range:
    """The mass in kg of a floatplane's fuselage with its tail.

    Args:
        power: W, of the engines, in watts.

    Returns:
        The `Range` from 18 √W to 25 √W in kg, with W in horsepower.
    """
    return _range(18, 25, np.sqrt(_horsepower(power)))


def float_mass(volume: ArrayLike, mass: ArrayLike) -> Range:
    """The mass in kg of the floats with their struts.

    Args:
        volume: of all the floats together, in m³.
        mass: M of the whole craft, in kg.

    Returns:
        A `Range` in kg, of 55 kg for each m³ and 2.5 to 3.5 % of M for the struts.
    """
    shell, struts = 55 * sizes(volume=volume)[0], _range(0.025, 0.035, _mass(mass))
    return Range(shell + struts.low, shell + struts.high)


def seaplane_mass_shares(
    mass: ArrayLike, wing_area: ArrayLike, engine_mass: ArrayLike
) -> dict[str, Range]:
    """The usual masses in kg of the wings, tail, power plant, airframe and load.

    Args:
        mass: M of the whole craft, in kg.
        wing_area: in m².
        engine_mass: of the bare engines, in kg.

    Returns:
        A `Range` in kg for each part, by name. Wings go by their area, the power plant by the
        engines' mass, and the rest by the whole mass.
    """
    mass, (area, engine) = _mass(mass), sizes(wing_area=wing_area, engine_mass=engine_mass)
    return {
        "biplane_wings": _range(5, 8, area),
        "monoplane_wing": _range(6, 10, area),
        "tailplane": _range(0.015, 0.02, mass),
        "fin": _range(0.008, 0.01, mass),
        "power_plant": _range(1.45, 1.8, engine),
        "floatplane_airframe": _range(0.42, 0.45, mass),
        "floatplane_load": _range(0.25, 0.33, mass),
        "boat_airframe": _range(0.36, 0.39, mass),
        "boat_load": _range(0.31, 0.39, mass),
    }


def seaplane_proportions(
    length: ArrayLike, beam: ArrayLike, displacement: ArrayLike
) -> dict[str, Range]:
    """The usual places and depths of the steps, and other proportions of a hull.

    Args:
        length: of the hull, in m.
        beam: b, at the step, in m.
        displacement: the displaced volume, in m³.

    Returns:
        A `Range` for each proportion, by name. Angles are in degrees, `hull_volume` is in m³ and
        the rest are in m. The centre of gravity of a bare hull or float is from the bow, and
        clearances are above the water.
    """
    length, beam, volume = sizes(length=length, beam=beam, displacement=displacement)
    one = np.ones_like(length)
    return {
        "step_aft_of_cog": _range(1 / 15, 1 / 15, length),
        "step_angle_from_cog": _range(20, 30, one),
        "second_step_aft_of_cog": _range(1 / 5, 1 / 4, length),
        "step_depth": _range(1 / 20, 1 / 10, beam),
        "forebody_angle": _range(3, 3, one),
        "sternpost_angle": _range(8, 15, one),
        "hull_volume": _range(4, 8, volume),
        "one_step_hull_cog": _range(0.38, 0.40, length),
        "two_step_hull_cog": _range(0.40, 0.44, length),
        "long_float_cog": _range(0.45, 0.48, length),
        "opening_clearance": _range(0.8, 0.8, one),
        "propeller_clearance": _range(0.7, 0.7, one),
    }


def swell_clearance(distance: ArrayLike, swell_radius: ArrayLike = 18.0) -> Floats:
    """How high in m the stem or stern must be above the step, to clear the trough of a swell.

    The trough is taken as a circle that touches the keel at the step.

    Args:
        distance: x, from the step, in m.
        swell_radius: R of that circle, in m; the rule has 18 to 30.

    Returns:
        R − √(R² − x²), in m.
    """
    (radius,) = sizes(swell_radius=swell_radius)
    warn_outside("Pèpe's swell rule", "a radius in m", radius, 18, 30)
    reach = values("distance over swell_radius", values("distance", distance) / radius, -1, 1)
    return radius * (1 - np.sqrt(1 - reach**2))


def _mass(mass: ArrayLike) -> Floats:
    (mass,) = sizes(mass=mass)
    # His rules reach 48 t. The lower limit is a judgement, and lets one float of a light
    # craft pass.
    warn_outside("Pèpe's sizing", "a mass in kg", mass, 400, 48_000)
    return mass


def _horsepower(power: ArrayLike) -> Floats:
    return sizes(power=power)[0] / _HORSEPOWER


def _deadrise(deadrise: ArrayLike) -> Floats:
    """Checked: his rule for widening a V bottom stops at 30°, and tan β runs away near 90°."""
    angle = values("deadrise", deadrise, 0, 80)
    warn_outside("Pèpe's sizing", "a deadrise", angle, 0, 30)
    return angle


def _range(low: float, high: float, scale: Floats) -> Range:
    return Range(low * scale, high * scale)
