"""Values are recomputed from Hanocq's formulas, or printed by him. His are half of ours."""

from pathlib import Path

import numpy as np
import pytest

import panelsolver as ps
from panelsolver.estimates import bodies, friction, hulls, transonic, wings

pytestmark = pytest.mark.filterwarnings("ignore::panelsolver.PanelsolverWarning")
TABLE = Path(__file__).parents[1] / "validation" / "data" / "hanocq_wings.csv"
NACA_2406 = wings.Skeleton(5.75, 3.75, 2, 2.5)
RHODE_26 = wings.Skeleton(10, 5.2, 3.5, 10.25, 1.5)


def near(value, rel=0.01):
    return pytest.approx(value, rel=rel)


def test_friction():
    plate = friction.hanocq_plate_friction
    assert plate([2.35e5, 4.7e5, 2e6]) == near([0.00417, 0.00357, 0.00278])
    assert friction.hanocq_roughness_allowance([0.555, 0.825], 1) == near([8.2e-4, 5.75e-4])
    assert plate([2.07e7, 2e8], [5, 10], [6, 12]) == near([0.00284, 0.00257])
    assert friction.hanocq_roughness_allowance([1.5, 1.5001, 1e9], 1) == near(
        [3.3e-4, 3.3e-4, 1e-4]
    )
    with pytest.raises(ps.InputError, match="table starts"):
        friction.hanocq_pipe_friction(1e6, 0.5, 8)


def test_friction_beside_the_modern_laws():
    reynolds = np.array([1e5, 1e6, 1e7, 1e8])
    pipe = friction.hanocq_pipe_friction(reynolds) / friction.colebrook_pipe_friction(reynolds)
    plate = friction.hanocq_plate_friction(reynolds) / friction.ittc_friction(15 * reynolds)
    disk = [
        law(1, reynolds, 1, 1) for law in (friction.hanocq_disk_torque, friction.karman_disk_torque)
    ]
    assert pipe == pytest.approx([1.008, 1.030, 1.13, 1.32], abs=0.006)
    assert plate == pytest.approx([1.19, 1.10, 1.15, 1.31], abs=0.006)
    assert disk[0] / disk[1] == pytest.approx([0.88, 0.84, 0.98, 1.31], abs=0.006)


def test_bodies():
    assert bodies.cylinder_drag("front") / 2 == near(0.243, 2e-3)
    assert bodies.sphere_drag("towed") / 4 == near(0.1233, 1e-3)
    strut, spindle = bodies.best_strut_slenderness(), bodies.best_revolution_slenderness()
    assert (strut, spindle) == near((6.157, 3.896), 1e-3)
    assert (bodies.strut_drag(strut), bodies.revolution_drag(spindle)) == near(
        (0.0514, 0.0650), 2e-3
    )
    assert bodies.best_inflection_ratio(0.1) == near(2.30, 2e-3)
    assert wings.profile_drag(0.05) / 2 == near(0.0790 * 0.05**2 + 0.00185, 2e-3)
    assert bodies.jet_force(2, 3) == 6


@pytest.mark.parametrize(
    ("skeleton", "thickness", "attack", "expected"),
    [
        (NACA_2406, 1 / 16.7, 8, (0.7258, 0.4538, 0.2919, 0.01276)),
        (RHODE_26, 0.1, 14, (0.5063, 0.3307, 0.4220, 0.03384)),
    ],
)
def test_wings(skeleton, thickness, attack, expected):
    functions = wings.lift_function(skeleton, attack), wings.drag_function(skeleton, attack)
    forces = [
        law(attack, 5, thickness, skeleton) / 2 for law in (wings.wing_lift, wings.wing_lift_drag)
    ]
    assert (*functions, *forces) == near(expected, 5e-4)


def test_his_tunnel_wings_all_at_once():
    rows = [line.split(",")[1:] for line in TABLE.read_text().splitlines()[5:]]
    slim, *angles, attack, lift, drag, lift_function, drag_function = np.array(rows, float).T
    skeleton = wings.Skeleton(*angles)
    assert wings.lift_function(skeleton, attack) == pytest.approx(lift_function, abs=0.0045)
    assert wings.drag_function(skeleton, attack)[:-1] == pytest.approx(
        drag_function[:-1], abs=0.0265
    )
    errors = wings.wing_lift(attack, 5, 1 / slim, skeleton) / lift - 1
    assert np.abs(errors[1:]).max() < 0.055
    assert np.sqrt(np.mean(errors**2)) == pytest.approx(0.038, abs=0.001)
    errors = wings.wing_lift_drag(attack, 5, 1 / slim, skeleton) / drag - 1
    assert (errors.mean(), np.sqrt(np.mean(errors**2))) == pytest.approx((0.046, 0.070), abs=0.002)


def test_other_wing_rules():
    flat = wings.Skeleton()
    assert (wings.lift_function(flat, 8), wings.drag_function(flat, 8)) == near((0.75, 0.492), 1e-3)
    assert wings.lift_function(wings.Skeleton(1, 1, 0.5), 0) == near(5 / 6, 1e-9)
    assert wings.naca_skeleton(0.02, 0.4)[:4] == near((5.71, 3.81, 2.08, 2.37), 3e-3)
    assert wings.naca_skeleton(0.06, 0.5)[:4] == near((13.50, 13.50, 6.88, 0), 1e-3)
    assert wings.aspect_ratio_factor(2) == near(2.244, 1e-3)
    assert wings.tip_loss_factor([1, 2, 6]) == near(
        [1.62, 2.16, np.pi * (1 - (3 - 0.75 * np.pi) / 6)], 5e-3
    )
    assert wings.arc_centre_of_pressure([5 / 6, 0.75]) == near([0.275, 0.208], 2e-3)
    assert wings.apparent_section_drag(10, 0.1) == 0
    assert wings.cruise_attack(20, 1, 3) == near(2.18, 2e-3)


def test_the_best_angle_is_near_the_least_drag_for_lift():
    attack, other = np.linspace(1, 7, 601), 0.008
    drag = other + wings.wing_lift_drag(attack, 5, 0.06, NACA_2406)
    drag += wings.apparent_section_drag(attack, 0.06, NACA_2406)
    best = attack[np.argmax(wings.wing_lift(attack, 5, 0.06, NACA_2406) / drag)]
    assert wings.best_attack(5, 0.06, other, NACA_2406) == near(best, 0.02)


@pytest.mark.parametrize(
    ("bottom", "ratio", "deviation", "rubbing"),
    [
        ("rounded", 1 / 2, 0.01695, 0.0198),
        ("flat", 1 / 2, 0.02035, 0.0211),
        ("rounded", 1 / 3, 0.01586, 0.0243),
        ("flat", 1 / 3, 0.02091, 0.0251),
    ],
)
def test_hulls_without_waves(bottom, ratio, deviation, rubbing):
    assert hulls.hull_deviation_drag(4.15, ratio, bottom) / 2 == near(deviation, 1e-3)
    assert hulls.hull_friction_drag(4.15, ratio, 0.00284, bottom) / 2 == near(rubbing, 2e-3)


def liner_drag(slenderness, speed_ratio):
    """The whole drag coefficient, in his convention, at the proportions that he gives liners."""
    total = hulls.hull_deviation_drag(slenderness, 1 / 3)
    total += hulls.hull_friction_drag(slenderness, 1 / 3, 0.00257)
    return (total + hulls.hull_wave_drag(slenderness, 1 / 3, speed_ratio)) / 2


def test_the_wave_curve_passes_through_the_normandie_to_which_it_was_fitted():
    """This guards the fit, and is no evidence that the curve predicts anything."""
    assert liner_drag(5.10, 0.128) == near(0.0605, 3e-3)


@pytest.mark.parametrize(
    ("slenderness", "speed_ratio", "reported", "recomputed"),
    [
        pytest.param(4.90, 0.131, 0.0646, 0.0644, id="Europa"),
        pytest.param(5.31, 0.122, 0.0554, 0.0563, id="Queen Elizabeth"),
    ],
)
def test_liners_that_were_not_fitted_get_their_reported_drag(
    slenderness, speed_ratio, reported, recomputed
):
    """`reported` is from their service power, in his table VII.

    The evidence is weak: both run near the Normandie's speed ratio, and he assumed their
    slenderness.
    """
    assert liner_drag(slenderness, speed_ratio) == near(reported, 0.02)
    assert liner_drag(slenderness, speed_ratio) == near(recomputed, 3e-3)


def test_hull_formulas_against_recomputed_values():
    assert liner_drag([6.65, 5.10], 0.172) == near([0.0589, 0.0763], 3e-3)
    assert hulls.hull_wave_drag_at_low_speed(4.15, 0.5, 0.16) / 2 == near(0.00177, 3e-3)
    assert hulls.best_hull_slenderness(0.12) == near(6.1, 1e-9)


def test_transonic_figures():
    speeds = [transonic.plate_face_speed(280, 5, face) for face in ("concave", "convex")]
    assert speeds == near([246, 348], 1e-3)
    assert [transonic.plate_sonic_mach(5, face) for face in ("convex", "concave")] == near(
        [0.804, 1.139], 1e-3
    )
    assert transonic.turned_layer_speed([280, 350], [-0.365, -0.175]) == near([178, 289], 2e-3)
    drags = transonic.sonic_profile_drag([1 / 8, 1 / 8, 1 / 12], [1.7, 1.3, 1.3]) / 2
    assert drags == near([0.0510, 0.0399, 0.0189], 2e-3)
    assert transonic.transonic_lift_ratio([1, 1.15]) == near([19 / 9, 14 / 9], 1e-9)
    with pytest.raises(ps.InputError, match="no curve"):
        transonic.transonic_drag_ratio(1.05)


@pytest.mark.parametrize(
    "call",
    [
        lambda: wings.wing_lift(5, 2, 0.1),
        lambda: wings.wing_lift(25, 5, 0.1),
        lambda: wings.naca_skeleton(0.02, 0.2),
        lambda: hulls.hull_wave_drag(5, 0.4, 0.17),
        lambda: hulls.hull_deviation_drag(9, 0.4),
        lambda: friction.hanocq_plate_friction(1e4),
    ],
)
def test_a_formula_out_of_its_range_warns(call):
    with pytest.warns(ps.PanelsolverWarning, match="is made for"):
        call()


def test_a_wing_given_only_as_triangles_gets_the_measured_lift(tmp_path):
    ps.write(ps.shapes.wing("2406", 5, 1), tmp_path / "wing.stl")
    result = ps.solve(ps.read(tmp_path / "wing.stl"), froude=None, method="hanocq", incidence=6)
    assert result.cl == near(2 * 0.298, 0.05)
    found = [
        result.details[key] for key in ("nose_angle", "arc_end_angle", "attack", "aspect_ratio")
    ]
    assert found == near([5.71, 3.81, 8.08, 5], 0.02)


@pytest.mark.parametrize("digits", ["6506", "4409", "0012"])
def test_the_camber_line_is_found_at_any_incidence(digits):
    found = ps.solve(ps.shapes.wing(digits), froude=None, method="hanocq", incidence=8).details
    exact = wings.naca_skeleton(int(digits[0]) / 100, int(digits[1]) / 10 or 0.4)
    assert found["attack"] == pytest.approx(8 + exact.camber_angle, abs=0.1)


def test_a_keel_is_half_a_wing_and_its_side_force_is_odd():
    keel = ps.solve(ps.shapes.fin("0012", 2.5, 1), method="hanocq", leeway=5)
    wing = ps.solve(ps.shapes.wing("0012", 5, 1), method="hanocq", froude=None, incidence=5)
    assert (keel.cl, keel.cd) == near((wing.cl, wing.cd), 5e-3)
    assert keel.with_leeway(-5).cn == near(-keel.cn, 1e-6)
    assert keel.centre_of_lateral_resistance == near(0.275)


def test_the_rational_lines():
    rounded = ps.hydrostatics(ps.shapes.hanocq_hull(1, 0.5, 4.15, 4 / 3, panels=40_000))
    flat = ps.hydrostatics(ps.shapes.hanocq_hull(1, bottom="flat", panels=20_000))
    assert (rounded.greatest_section_area, rounded.volume) == near((0.4376, 1.769), 2e-3)
    assert flat.prismatic_coefficient == near(0.768, 3e-3)
    assert ps.solve(ps.shapes.hanocq_hull(panels=600)).cn_beta > 0


@pytest.mark.parametrize(("bottom", "area"), [("rounded", 43.76), ("flat", 45.0)])
def test_a_rational_hull_read_back_has_the_resistance_of_its_parameters(tmp_path, bottom, area):
    ps.write(ps.shapes.hanocq_hull(10, 0.5, 4.5, 1.4, bottom), tmp_path / "hull.stl")
    result = ps.solve(ps.read(tmp_path / "hull.stl"), method="hanocq", speed=6.5)
    law = friction.hanocq_plate_friction(6.5 * 5 / 1.19e-6)
    assert result.power == near(hulls.hull_power(6.5, area, 45, 4.5, 0.5, law, bottom))
    ittc = ps.solve(result.body, method="hanocq", speed=6.5, friction="ittc")
    assert ittc.cf / result.cf == near(friction.ittc_friction(6.5 * 63 / 1.19e-6) / law)


def test_submerged_bodies():
    sphere = ps.solve(ps.shapes.ellipsoid(1, 1, 1), method="hanocq", froude=None)
    assert sphere.details["frontal_drag"] == bodies.sphere_drag()
    spindle = ps.solve(ps.shapes.ellipsoid(6, 1, 1), method="hanocq", froude=None)
    assert spindle.details["frontal_drag"] == near(bodies.revolution_drag(2 * 5**0.5))


def test_commands(cli, tmp_path):
    rows = cli(
        "estimate", "wing-lift", "attack=4,8", "aspect_ratio=5", "thickness_ratio=0", "--json"
    ).rows
    assert rows[1]["value"] == near(1.5 * np.pi * 5 / 5.8 * np.sin(np.radians(8)), 1e-9)
    assert "did you mean reynolds" in cli("estimate", "ittc_friction", "reynold=1e6").err
    assert "take_off mass speeds" in cli("estimate").out
    rows = cli(
        "keel", "--method", "all", "--froude", 0, "--panels", 500, "--json", "--out", tmp_path
    ).rows
    assert [row["method"] for row in rows] == ["source", "doublet", "slender", "hanocq"]
    assert (tmp_path / "methods.png").exists()
