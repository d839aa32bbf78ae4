"""Pèpe's (1931) rules for the size of a seaplane's hull: fits to craft of about 1930.

Arguments and results are SI; the constants are in his units. For one of twin floats, give half of
the mass and half of the power. A pair is a range, from low to high.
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
    low: Floats
    high: Floats


def beam_by_hope(mass: ArrayLike, power: ArrayLike) -> Floats:
    """Linton Hope's beam at the step."""
    return 0.0365 * (_mass(mass) ** 2 / _horsepower(power)) ** 0.37


def beam_by_hurel(
    mass: ArrayLike, power: ArrayLike, hump_lift: ArrayLike, efficiency: ArrayLike = 0.9
) -> Floats:
    """Hurel's, emended. `hump_lift` is the wing's lift in N at 12.5 m/s."""
    (efficiency,) = sizes(efficiency=efficiency)
    warn_outside("Hurel's beam", "an efficiency", efficiency, 0.8, 1)
    carried = 1.15 * _mass(mass) - values("hump_lift", hump_lift, low=0) / GRAVITY
    carried = values("the load left on the water, in kgf,", carried, low=0)
    return np.sqrt(carried**3 / 5) / (_horsepower(power) * efficiency) / 100


def beam_by_blanchard(mass: ArrayLike) -> Floats:
    """Blanchard's beam at the step."""
    return (1.13 * _mass(mass) / 1000) ** (1 / 2.3)


def beam_of_similar_craft(beam: ArrayLike, power: ArrayLike, new_power: ArrayLike) -> Floats:
    """The beam of a like craft with another power."""
    beam, power, new_power = sizes(beam=beam, power=power, new_power=new_power)
    return beam * np.sqrt(new_power / power)


def beam_for_deadrise(beam: ArrayLike, deadrise: ArrayLike) -> Floats:
    """The most that a flat bottom's beam need grow to, for a deadrise in degrees."""
    return sizes(beam=beam)[0] / np.cos(np.radians(_deadrise(deadrise))) ** 2


def seaplane_length(mass: ArrayLike, tail: str = "long") -> Floats:
    """Of a hull with a "long" tail that carries the fin, or with a "short" one (emended)."""
    mass = _mass(mass)
    if one_of("tail", tail, ("long", "short")) == "long":
        return 1.138 * np.cbrt(mass) - 3.80 - 0.15 * np.maximum(2000 - mass, 0) / 1200
    warn_outside("Pèpe's short-tailed length", "a mass in kg", mass, 0, 18_000)
    return 6.36 * mass ** (1 / 6) - 13.20 + 0.30 * np.maximum(1500 - mass, 0) / 700


def float_length(mass: ArrayLike) -> Floats:
    """Of one float that carries this mass."""
    return 0.733 * np.cbrt(_mass(mass)) - 0.81


def forebody_length(power: ArrayLike, thrust_height: ArrayLike, beam: ArrayLike) -> Floats:
    """From the stem to the centre of gravity, so that the thrust does not bury the bow."""
    height, beam = sizes(thrust_height=thrust_height, beam=beam)
    return 0.415 * np.cbrt(_horsepower(power) * height / np.sqrt(beam))


def seaplane_draft(
    mass: ArrayLike, beam: ArrayLike, forebody_length: ArrayLike, deadrise: ArrayLike
) -> Floats:
    """At the step."""
    beam, length = sizes(beam=beam, forebody_length=forebody_length)
    vee = beam * np.tan(np.radians(_deadrise(deadrise) + 5)) / 3
    return 0.8 * (_mass(mass) / 1000 / (beam * length) + vee)


def float_volume(length: ArrayLike, beam: ArrayLike, draft: ArrayLike) -> Floats:
    """Of a whole float 1.8 drafts deep. Each of two should hold 1.1 times the craft's mass."""
    length, beam, draft = sizes(length=length, beam=beam, draft=draft)
    return 0.47 * length * beam * 1.8 * draft


def least_metacentric_height(mass: ArrayLike) -> Floats:
    """The quick rule for GM on both axes."""
    return 0.6 * np.cbrt(_mass(mass))


def hull_mass_by_share(mass: ArrayLike) -> Range:
    """A ninth to a seventh of the whole. It agrees with the next rule only from 6 to 14 t."""
    return _range(1 / 9, 1 / 7, _mass(mass))


def hull_mass_by_power(power: ArrayLike) -> Range:
    """His second rule for the mass of the hull."""
    return _range(30, 35, np.sqrt(_horsepower(power)))


def fuselage_mass(power: ArrayLike) -> Range:
    """Of a floatplane's fuselage with its tail."""
    return _range(18, 25, np.sqrt(_horsepower(power)))


def float_mass(volume: ArrayLike, mass: ArrayLike) -> Range:
    """Of floats of this whole volume, with the struts for a craft of this mass."""
    shell, struts = 55 * sizes(volume=volume)[0], _range(0.025, 0.035, _mass(mass))
    return Range(shell + struts.low, shell + struts.high)


def seaplane_mass_shares(
    mass: ArrayLike, wing_area: ArrayLike, engine_mass: ArrayLike
) -> dict[str, Range]:
    """The usual masses of the other parts."""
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
    """Where steps go and how deep they are, in m; angles in degrees; `displacement` in m³."""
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
    """How high the stem or stern must be, this far from the step, to clear a swell's trough."""
    (radius,) = sizes(swell_radius=swell_radius)
    warn_outside("Pèpe's swell rule", "a radius in m", radius, 18, 30)
    reach = values("distance over swell_radius", values("distance", distance) / radius, -1, 1)
    return radius * (1 - np.sqrt(1 - reach**2))


def _mass(mass: ArrayLike) -> Floats:
    (mass,) = sizes(mass=mass)
    warn_outside("Pèpe's sizing", "a mass in kg", mass, 400, 48_000)
    return mass


def _horsepower(power: ArrayLike) -> Floats:
    return sizes(power=power)[0] / _HORSEPOWER


def _deadrise(deadrise: ArrayLike) -> Floats:
    angle = values("deadrise", deadrise, 0, 80)
    warn_outside("Pèpe's sizing", "a deadrise", angle, 0, 30)
    return angle


def _range(low: float, high: float, scale: Floats) -> Range:
    return Range(low * scale, high * scale)
