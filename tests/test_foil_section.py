import numpy as np
import pytest
from bodies import karman_trefftz, order

import panelsolver as ps

OPEN = ps.shapes.naca("0012").points[::4]
CAMBERED = ps.shapes.naca("2412").points[::4]


def lines(points, separator=" "):
    return "".join(separator.join(f"{value:.7f}" for value in point) + "\n" for point in points)


@pytest.mark.parametrize("shape", [(0.1, 0.1, 10), (0.1, 0, 20), (0.05, 0.05, 0)])
def test_karman_trefftz_lift(shape):
    points, exact = karman_trefftz(*shape, incidence=5)
    assert ps.solve_section(ps.Section.from_points(points), 5).cl == pytest.approx(exact, rel=5e-4)


def test_the_lift_converges_at_nearly_second_order():
    points, exact = karman_trefftz(0.1, 0.1, 10, incidence=5)
    section, counts = ps.Section.from_points(points), np.array([50, 100, 200])
    errors = [ps.solve_section(section, 5, panels=int(n)).cl - exact for n in counts]
    assert order(counts**2, errors) > 1.5


def test_an_open_symmetric_section_has_no_lift_at_zero_incidence():
    result = ps.solve_section(ps.Section.from_points(OPEN))
    assert result.section.gap == pytest.approx(0.00252, rel=1e-2)
    assert (result.cl, result.cm) == pytest.approx((0, 0), abs=1e-8)
    assert "closed the trailing edge" in result.notes[0]


@pytest.mark.parametrize(
    ("digits", "zero_lift", "moment"), [("2402", -2.077, -0.0531), ("23002", -1.09, -0.0128)]
)
def test_thin_sections_tend_to_thin_aerofoil_theory(digits, zero_lift, moment):
    result = ps.solve_section(digits)
    assert result.zero_lift_incidence == pytest.approx(zero_lift, rel=0.02)
    assert result.cm == pytest.approx(moment, rel=0.04)


def test_the_pressure_adds_up_to_the_lift_of_the_circulation():
    result = ps.solve_section("4412", 0)
    steps = np.diff(result.section.outline(200), axis=0)
    assert result.cp @ steps[:, 0] == pytest.approx(result.cl, rel=2e-3)


UPPER, LOWER = CAMBERED[40::-1], CAMBERED[40:]
LAYOUTS = {
    "selig": "NACA 2412 AIRFOIL\n" + lines(CAMBERED),
    "backwards": lines(CAMBERED[::-1]),
    "lednicer": "foil\n 41.  41.\n\n" + lines(UPPER) + "\n" + lines(LOWER),
    "y first": "y,x\n" + lines(CAMBERED[:, ::-1], ","),
    "french": "x/c;y/c\n" + lines(CAMBERED, ";").replace(".", ","),
    "millimetres": "x,y,z\n" + lines(np.pad(CAMBERED * 250, ((0, 0), (0, 1))), ","),
    "side by side": "xu yu xl yl\n" + lines(np.hstack([UPPER, LOWER])),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts_of_a_section_file(tmp_path, layout):
    (tmp_path / "foil.dat").write_text(LAYOUTS[layout])
    result = ps.solve_section(ps.read_section(tmp_path / "foil.dat"), 3)
    assert result.cl == pytest.approx(ps.solve_section("2412", 3).cl, rel=1e-3)


def test_wrong_counts_are_pointed_out_and_not_believed(tmp_path):
    (tmp_path / "foil.dat").write_text(LAYOUTS["lednicer"].replace("41.  41.", "35.  39."))
    with pytest.warns(ps.PanelsolverWarning, match="claims 74 points and holds 82"):
        assert ps.read_section(tmp_path / "foil.dat").thickness == pytest.approx(0.12, abs=1e-3)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (lines(OPEN * np.where(OPEN[:, :1] > 0.6, [1, -1], 1)), "crosses itself"),
        (lines(OPEN[:55]), "cut short"),
        (lines(OPEN[:9]) + "0.5 abc\n" + lines(OPEN[9:]), "line 10"),
        (lines(OPEN * [1, 0]), "no thickness"),
        ("hello\n", "no section"),
    ],
)
def test_bad_sections(tmp_path, text, message):
    (tmp_path / "foil.dat").write_text(text)
    with pytest.raises(ps.InputError, match=f"foil.dat: .*{message}"):
        ps.read_section(tmp_path / "foil.dat")


def test_the_foil_command(cli, tmp_path):
    flat = cli("foil", "naca2412", "--incidence", "0,4", "--json", "--out", tmp_path).rows
    wing = cli("foil", "2412", "--aspect-ratio", 6, "--incidence", 4, "--panels", 600, "--json")
    assert 0.65 < wing.rows[0]["cl"] / flat[1]["cl"] < 6 / 8  # lifting-line theory is the bound
    assert (tmp_path / "polar.png").exists()
    assert "give its --span" in cli("foil", "2412", "--sweep", 20).err
