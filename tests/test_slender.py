import numpy as np
import pytest
from bodies import slopes
from scipy.optimize import brentq
from scipy.special import ellipe, ellipk

import panelsolver as ps
from panelsolver.methods.slender.section import added_mass
from panelsolver.problem.boundaries import Surface

PLATE = np.array([np.pi, -np.pi / 2, 4 / np.pi, -2 / np.pi])


def test_a_rectangular_plate_gives_the_closed_forms():
    assert slopes(ps.shapes.flat_plate(2, 0.3), method="slender") == pytest.approx(
        PLATE * 0.15, rel=1e-12
    )


def test_a_delta_plate_has_its_centre_two_thirds_aft():
    flow = ps.solve(ps.shapes.flat_plate(2, lambda x: 0.1 * x), method="slender")
    assert flow.cn_beta == pytest.approx(np.pi * 0.1)
    assert flow.centre_of_lateral_resistance == pytest.approx(4 / 3)


def test_a_plate_carries_no_load_aft_of_its_greatest_depth():
    flow = ps.solve(ps.shapes.flat_plate(2, [0, 0.2, 0.05]), method="slender")
    assert flow.cn_beta == pytest.approx(np.pi * 0.1)
    assert flow.side_load.cn_beta[flow.side_load.x > 1] == pytest.approx(0)


def test_the_panels_on_a_very_thin_keel_give_the_plate():
    keel = ps.shapes.skid_keel(1, 0.1, 1e-6)
    assert slopes(keel, method="slender") == pytest.approx(PLATE * 0.1, rel=3e-4)


@pytest.mark.parametrize("beam", [0.2, 1, 3])
def test_half_ellipses(beam):
    angles = np.linspace(0, np.pi, 400)
    curve = np.column_stack([-beam * np.cos(angles), -np.sin(angles).round(15)])
    assert added_mass([curve], Surface.RIGID)[0] == pytest.approx(np.pi / 2, rel=2e-3)
    assert added_mass([curve], Surface.ZERO_POTENTIAL)[0] == pytest.approx(2 / np.pi, rel=4e-3)


@pytest.mark.parametrize("half_beam", [0.0877, 1])
def test_a_rectangle_against_the_conformal_map(half_beam):
    def side(m):
        return ellipe(m) - (1 - m) * ellipk(m)

    # Riabouchinsky's solution, by the Schwarz–Christoffel map of a circle of this radius.
    m = brentq(lambda m: side(1 - m) / side(m) - half_beam, 1e-9, 1 - 1e-9)
    exact = np.pi * m / side(m) ** 2 - 4 * half_beam
    curve = np.array([[-half_beam, 0], [-half_beam, -1], [half_beam, -1], [half_beam, 0]])
    assert added_mass([curve], Surface.RIGID)[0] == pytest.approx(exact / 2, rel=5e-4)


@pytest.mark.parametrize("surface", Surface)
def test_distant_submerged_circles_add_up(surface):
    angles = np.linspace(0, 2 * np.pi, 201) % (2 * np.pi)
    circles = [np.column_stack([y + np.cos(angles), np.sin(angles) - 60]) for y in (-60, 60)]
    assert added_mass(circles, surface, refinement=3)[0] == pytest.approx(2 * np.pi, rel=3e-3)


def test_a_closed_body_feels_only_munks_moment():
    flow = ps.solve(ps.shapes.ellipsoid(10, 1, 1, panels=8000), method="slender", froude=None)
    assert flow.cn_beta == pytest.approx(0)
    assert flow.mz_beta * 100 == pytest.approx(-2 * np.pi / 6 * 10, rel=0.005)
    assert flow.cp is None


def test_the_source_method_tends_to_it_on_a_long_keel():
    keel = ps.shapes.skid_keel(10, 0.1, 0.05, 1)
    assert slopes(keel) == pytest.approx(slopes(keel, method="slender"), rel=0.02)
