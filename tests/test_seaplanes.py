"""Values are computed from Pèpe's rules, in his units, for boats of 3 and 15 tonnes."""

import numpy as np
import pytest

import panelsolver as ps
from panelsolver.estimates import seaplane_loads as loads
from panelsolver.estimates import seaplane_running as running
from panelsolver.estimates import seaplane_sizing as sizing

KGF, KGF_CM2 = 9.80665, 98_066.5
MASS = np.array([3000, 15_000])
POWER, HEIGHT = MASS / 7 * 735.49875, [3, 4.5]


def near(value):
    return pytest.approx(np.array(value), rel=1.5e-3)


def test_a_hull():
    beam = sizing.beam_by_blanchard(MASS)
    forebody = sizing.forebody_length(POWER, HEIGHT, beam)
    assert beam == near([1.700, 3.423])
    assert sizing.beam_by_hope(MASS, POWER) == near([1.450, 2.631])
    assert sizing.beam_by_hurel(MASS, POWER, KGF * 0.08 * MASS / 47.5 * 12.5**2) == near(
        [1.591, 3.558]
    )
    assert sizing.seaplane_length(MASS) == near([12.613, 24.265])
    assert sizing.seaplane_length(MASS, "short") == near([10.953, 18.384])
    assert [sizing.seaplane_length(800, tail) for tail in ("short", "long")] == near([6.48, 6.61])
    assert forebody == near([4.131, 7.195])
    assert sizing.seaplane_draft(MASS, beam, forebody, 15) == near([0.507, 0.819])
    assert sizing.hull_mass_by_share(MASS) == near([[333, 1667], [429, 2143]])
    assert sizing.hull_mass_by_power(POWER) == near([[621, 1389], [725, 1620]])
    assert sizing.least_metacentric_height(MASS) == near([8.65, 14.80])


def test_twin_floats():
    length, beam = sizing.float_length(MASS / 2), sizing.beam_by_blanchard(MASS / 2)
    forebody = sizing.forebody_length(POWER / 2, HEIGHT, beam)
    draft = sizing.seaplane_draft(MASS / 2, beam, forebody, 15)
    expected = [[7.581, 13.538], [1.258, 2.532], [3.447, 6.005], [0.399, 0.640]]
    assert np.array([length, beam, forebody, draft]) == near(expected)
    assert sizing.float_volume(length, beam, draft) == near([3.217, 18.573])


def test_the_take_off_run():
    speeds = np.linspace(0, 25, 201)
    run = running.take_off(3000, speeds, 5000, 0, 5000 * (speeds / 40) ** 2)
    assert (run.time, run.distance) == pytest.approx((17.5960, 237.754), rel=2e-5)
    speeds, humps = [0, 10, 15, 20, 25], [0, 6000, 3000, 4000, 0]
    assert running.take_off(3000, speeds, 3000, humps) == ("stays in displacement", None, None, 5)
    stuck = running.take_off(3000, speeds, [7000, 7000, 4000, 3000, 3000], humps)
    assert stuck == ("planes", None, None, 17.5)


def test_scaling_and_steering():
    assert running.scale_model(12, 3000, 15, 4.5) == near([11.111, 1.080, 2.187])
    assert running.scale_up(4, 3, 10) == (6, 640)
    assert [running.weathercock_margin(12, 1, 6, way) for way in ("ahead", "astern")] == [1, -1]


def test_landing_loads():
    pressure = loads.veritas_bottom_pressure(25, 12)
    assert pressure == near(55_600)
    assert loads.veritas_bottom_pressure(25, 10) == near(pressure * 9 / 7)
    assert loads.veritas_forebody_load(pressure, 4, 1.7) / KGF == near(25_704)
    assert loads.dvl_landing_factor(MASS, 25) == near([3.689, 2.480])
    assert loads.dvl_landing_factor(MASS, 25, "open") == near([4.854, 3.263])
    load = loads.dvl_landing_load(3000, 25, 15)
    assert (load / KGF, loads.dvl_ultimate_load(load) / KGF) == near([9061, 16_310])
    assert loads.service_landing_loads(1000, 1, 3) == near([4500 * KGF, 1500 * KGF])


def test_plating():
    pressure = 0.567 * KGF_CM2
    assert loads.wooden_skin_thickness(pressure, 0.15, 200 * KGF_CM2) == near(0.006917)
    with pytest.warns(ps.PanelsolverWarning, match="unsafe"):
        assert loads.clamped_panel_stress(pressure, 0.1, 0.2, 0.001) == near(1701 * KGF_CM2)
    assert loads.membrane_stress(pressure, 0.5, 0.001) == near(283.5 * KGF_CM2)
    assert loads.combined_stress(10, 5) == near(12.589)


def test_the_stepped_hull():
    afloat = ps.hydrostatics(ps.shapes.flying_boat(0.6))
    assert afloat.section_areas([2.4, 4.2 - 1e-9]) / 2 == pytest.approx(
        [0.290002, 0.314916], rel=1e-4
    )
    assert afloat.section_areas(4.2 + 1e-9) < 0.75 * afloat.section_areas(4.2 - 1e-9)
    assert afloat.body.mesh.extent[1] == pytest.approx(1.623)
    assert not len(afloat.body.mesh.edges.border)


def test_a_load_rule_says_that_it_is_not_for_certification(cli):
    done = cli("estimate", "dvl_landing_load", "mass=3000", "speed=25", "deadrise=15", "--json")
    assert "not for certification" in done.warnings[0]
