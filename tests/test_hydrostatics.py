"""Most check values are for the cases of Pèpe's method, and are exact."""

import numpy as np
import pytest
from bodies import box, prism

import panelsolver as ps
from panelsolver.geometry.mesh import join

pytestmark = pytest.mark.filterwarnings("ignore::panelsolver.PanelsolverWarning")

BARGE = box(10, 2, -0.5, 0.5)


def test_a_vee_prism():
    edge = 0.5 / np.tan(np.radians(20))
    vee = prism([(0, -0.3), (edge, 0.2), (-edge, 0.2)], 0, 8)
    afloat = ps.hydrostatics(vee.transformed([[0, 0, 1], [1, 0, 0], [0, 1, 0]]))
    found = afloat.volume, afloat.kb, afloat.waterplane_area, afloat.bm_transverse
    assert found == pytest.approx((1.97818, 0.2, 13.1879, 1.50973), rel=5e-6)
    assert afloat.bm_longitudinal == pytest.approx(35.5556, rel=5e-6)
    assert afloat.fn_transverse == pytest.approx(1.5 * afloat.bm_transverse)
    assert afloat.fn_longitudinal == pytest.approx(0.5 * afloat.bm_longitudinal)
    assert afloat.at_draft(0.15).volume == pytest.approx(afloat.volume / 4)
    assert afloat.section_areas([-1, 0, 3, 8]) == pytest.approx(
        np.array([0, 1, 1, 1]) * afloat.volume / 8
    )


def test_a_box_trims_by_the_bow():
    afloat = ps.hydrostatics(box(10, 2, -0.4, 0.6), density=1000, mass=1e4, cog=[4.5, 0, 0.6])
    assert (afloat.trim, afloat.draft_at(5)) == pytest.approx((-1.798348, 0.5), abs=1e-6)
    assert "unstable" in afloat.warnings[0]


def test_a_box_with_its_bow_flooded():
    afloat = ps.hydrostatics(BARGE, cog=[5, 0, 0.5], flooded=[ps.Compartment((0, 1))])
    found = afloat.trim, afloat.draft_at(1), afloat.draft_at(10)
    assert found == pytest.approx((-2.50273, 0.75224, 0.35887), abs=1e-5)


def test_a_wing_tank_lists_the_box_towards_it():
    tank = ps.Compartment((4, 6), y=(0.5, 9), permeability=0.8)
    afloat = ps.hydrostatics(BARGE, cog=[5, 0, -0.2], flooded=[tank])
    assert (afloat.gz, afloat.volume) == pytest.approx((0, 10), abs=1e-8)
    assert afloat.heel > 1
    assert ps.hydrostatics(BARGE, flooded=[tank]).draft == pytest.approx(10 / 19.2)


def test_the_gz_curve_of_a_box():
    afloat = ps.hydrostatics(BARGE, cog=[5, 0, 0.1])
    levers = [state.gz for state in afloat.gz_curve([10, 20, 30, 45, 60, -30])]
    assert levers == pytest.approx(
        [0.05679, 0.12341, 0.20259, 0.19445, 0.11479, -0.20259], abs=1e-5
    )
    assert afloat.gm_transverse == pytest.approx(0.25 + 2 / 3 - 0.6)
    lever, heel, vanishing = afloat.stability()
    assert (round(lever, 4), round(heel, 1), round(vanishing, 2)) == (0.2145, 35.7, 76.43)


def test_twin_floats():
    afloat = ps.hydrostatics(
        join(box(6, 0.8, -0.3, 0.3).translated([0, y, 0]) for y in (-1.5, 1.5))
    )
    found = afloat.bm_transverse * afloat.volume, afloat.bm_transverse, afloat.bm_longitudinal
    assert found == pytest.approx((22.112, 7.6778, 10), rel=5e-6)


def test_the_wigley_form_coefficients():
    hull = ps.hydrostatics(ps.shapes.wigley(panels=8000))
    found = hull.block_coefficient, hull.prismatic_coefficient, hull.midship_coefficient
    assert (*found, hull.waterplane_coefficient) == pytest.approx(
        (4 / 9, 2 / 3, 2 / 3, 2 / 3), rel=1e-3
    )


def test_a_submerged_body_has_no_waterplane():
    deep = ps.hydrostatics(box(10, 2, -3, -2).translated([1e5, 0, 0]))
    assert (deep.volume, deep.wetted_area) == pytest.approx((20, 64), rel=1e-12)
    assert (deep.waterplane_area, deep.centre_of_flotation, deep.bm_transverse) == (0, None, 0)
    hanging = ps.hydrostatics(box(10, 2, -3, -2), cog=[5, 0, -2.8])
    assert hanging.gz_curve([30])[0].gz == pytest.approx(0.15)


def test_free_trim_keeps_b_under_g_at_every_heel():
    hull = ps.shapes.skid_keel(1, 0.1, 0.3, 0.6, panels=200)
    afloat = ps.hydrostatics(hull, cog=[0.62, 0, -0.02])
    for state in afloat.gz_curve(range(0, 181, 20)):
        heel, trim = np.radians([state.heel, state.trim])
        level_x = [np.cos(trim), -np.sin(trim) * np.sin(heel), np.sin(trim) * np.cos(heel)]
        assert (state.centre_of_buoyancy - afloat.cog) @ level_x == pytest.approx(0, abs=1e-8)
        assert state.volume == pytest.approx(afloat.volume, rel=1e-8)


def test_an_opening_that_goes_under_is_reported():
    undecked = BARGE.select(BARGE.normals[:, 2] < 0.9)
    dry, wet = ps.hydrostatics(undecked, cog=[5, 0, 0]).gz_curve([25, 28])
    assert dry.warnings == ()
    assert "watertight" in wet.warnings[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"mass": 1e6}, "sinks"),
        ({"mass": -1}, "mass must be"),
        ({"cog": [1, 2]}, "three numbers"),
        ({"flooded": [ps.Compartment((20, 30))]}, "misses the hull"),
        ({"flooded": [ps.Compartment((0, 2)), ps.Compartment((1, 3))]}, "overlap"),
        ({"flooded": [ps.Compartment((0, 6))]}, "sinks"),
    ],
)
def test_bad_loading_is_named(options, message):
    with pytest.raises(ps.InputError, match=message):
        ps.hydrostatics(BARGE, **options)
