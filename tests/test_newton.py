import numpy as np
import pytest
from bodies import order

import panelsolver as ps
from panelsolver.estimates import screws
from panelsolver.geometry.mesh import grid

SCREW = {"method": "newton", "speed": 4, "spin": 4 * np.pi, "impact_constant": 500}


def sheet(radius, height, count=200):
    """Geoffroy's z = f(x, y) over a disk. His +z is our −x, and his spin is our negative one."""
    r, turn = np.linspace(1e-9, radius, count)[:, None], np.linspace(0, 2 * np.pi, 2 * count)
    x, y = r * np.cos(turn), r * np.sin(turn)
    return ps.Body(grid(-height(x, y), y, x), thin=True)


def test_the_closed_forms():
    thrust = screws.screw_thrust(4, 4 * np.pi, 2.5, 1, 0.2, 0.3, 500)
    assert (thrust, screws.screw_torque(thrust, 2.5)) == pytest.approx((320.72337, 127.61177))
    assert screws.screw_efficiency(4, 4 * np.pi, 2.5) == pytest.approx(0.8)
    assert screws.paraboloid_impact_drag(1, 1, 1, 1) == pytest.approx(2.177586)


def test_the_meshed_screw_converges_at_second_order():
    counts = [300, 1200, 4800]
    found = [ps.solve(ps.shapes.helicoid(), panels=n, **SCREW).details for n in counts]
    assert order(counts, [f["thrust"] - 320.72337 for f in found]) == pytest.approx(2, abs=0.05)
    assert (found[-1]["torque"], found[-1]["efficiency"]) == pytest.approx((127.612, 0.8), rel=1e-3)


def test_friction_on_the_screw():
    dry, wet = (ps.solve(ps.shapes.helicoid(), shear_constant=a, **SCREW).details for a in (0, 2))
    added = wet["thrust"] - dry["thrust"], wet["torque"] - dry["torque"]
    assert added == pytest.approx((-96.76, 138.03), rel=1e-3)


def test_a_screw_that_advances_by_its_pitch_meets_no_resistance():
    assert np.abs(ps.solve(ps.shapes.helicoid(), **SCREW | {"speed": 5}).cp).max() < 1e-6


def test_paraboloids():
    unit = {"method": "newton", "impact_constant": 1}
    uneven = ps.solve(sheet(2, lambda x, y: x**2 / 2 + y**2 / 4), speed=0.5, spin=-1, **unit)
    assert uneven.force[0] == pytest.approx(2.3766, rel=3e-4)
    even = ps.solve(sheet(1, lambda x, y: (x**2 + y**2) / 2), speed=1, spin=3, **unit)
    assert even.force[0] == pytest.approx(2.177586, rel=1e-4)


def test_a_sphere_is_struck_on_its_front_only(tmp_path):
    result = ps.solve(ps.shapes.ellipsoid(2, 2, 2), method="newton", leeway=30)
    assert result.cd == pytest.approx(1, rel=5e-3)
    assert (result.cp[result.mesh.normals[:, 0] > 0.6] == 0).all()
    result.plot(tmp_path / "lines.png")
