"""The source method on the tunnel keels, and what must not change its answer."""

import numpy as np
import pytest
from bodies import KEEL_REFERENCE, box, cad_keel, scrambled, slopes
from hypothesis import given
from hypothesis import strategies as st

import panelsolver as ps
from panelsolver.geometry.mesh import join
from panelsolver.geometry.symmetry import mirror_pairs
from panelsolver.methods.panel import source_sheet

COARSE = ps.shapes.skid_keel(panels=600)


@pytest.mark.parametrize("draft", KEEL_REFERENCE)
def test_the_reference_slopes(draft):
    keel = ps.shapes.skid_keel(draft=draft)
    assert slopes(keel) == pytest.approx(KEEL_REFERENCE[draft], rel=0.015)
    assert slopes(keel, panels=8000) == pytest.approx(KEEL_REFERENCE[draft], rel=0.005)


@pytest.mark.parametrize(("length", "draft"), [(0.338, 0.019), (0.138, 0.076)])
def test_the_extreme_tunnel_keels_are_as_well_converged(length, draft):
    keel = ps.shapes.skid_keel(length, draft)
    default, fine = slopes(keel), slopes(keel, panels=16000)
    assert default == pytest.approx(fine + (fine - default) / 2, rel=0.015)


@pytest.mark.filterwarnings("ignore::panelsolver.PanelsolverWarning")
@pytest.mark.parametrize("panels", [None, "keep"])
def test_the_keel_as_stl_triangles(tmp_path, panels):
    ps.write(ps.shapes.skid_keel(panels=1000), tmp_path / "keel.stl")
    found = slopes(ps.read(tmp_path / "keel.stl"), panels=panels)
    assert found == pytest.approx(KEEL_REFERENCE[0.057], rel=0.03)


@pytest.mark.parametrize("draft", KEEL_REFERENCE)
def test_the_keel_as_a_cad_program_writes_it(tmp_path, cli, draft):
    in_file = cad_keel(draft).translated([0, 0, draft]).scaled([-1000, -1000, 1000])
    ps.write(in_file, tmp_path / "keel.stl")
    reading = ["--units", "mm", "--bow", "+x", "--waterline", 1000 * draft]
    done = cli("solve", tmp_path / "keel.stl", *reading, "--froude", "0,inf", "--json")
    found = [row[slope] for row in done.rows for slope in ("cn_beta", "mz_beta")]
    assert found == pytest.approx(KEEL_REFERENCE[draft], rel=0.03)
    assert "repanelled" in done.err
    assert done.warnings == []


def test_the_error_estimate_covers_the_error():
    flow = ps.solve(COARSE, estimate_error=True)
    assert flow.error.panels > 3 * flow.panels
    errors = np.abs([flow.cn_beta, flow.mz_beta] - np.array(KEEL_REFERENCE[0.057][:2]))
    assert (errors < np.add(flow.error[:2], 5e-4)).all()  # the reference has three digits
    assert 0 < max(flow.error[:2]) < 0.02


def test_one_solve_serves_every_leeway():
    flow = ps.solve(COARSE, froude=0, speed=6, density=1000).with_leeway(3)
    beta = np.radians(3)
    assert flow.cn == pytest.approx(flow.cn_beta * np.sin(beta) * np.cos(beta), rel=1e-9)
    assert flow.cp == pytest.approx(ps.solve(COARSE, leeway=3).cp)
    assert flow.force[1] == pytest.approx(flow.cn * 500 * 36 * 0.238 * 0.057)
    assert flow.moment[2] == pytest.approx(flow.mz * 500 * 36 * 0.238**2 * 0.057)
    assert flow.side_load.cn_beta.sum() == pytest.approx(flow.cn_beta)
    from_strips = np.average(flow.side_load.x, weights=flow.side_load.cn_beta)
    assert flow.centre_of_lateral_resistance == pytest.approx(from_strips, abs=0.238 / 80)
    with pytest.warns(ps.PanelsolverWarning, match="ventilate"):
        flow.with_leeway(7)


def test_the_transom_is_ventilated_with_the_mirror_and_wet_without():
    transom = COARSE.mesh.normals[:, 0] > 0.99
    mirrored, closed = ps.solve(COARSE), ps.solve(COARSE, wake="none")
    assert mirrored.wake == "mirror"
    assert (mirrored.cp[transom] == 0).all()
    assert (closed.cp[transom] != 0).all()
    assert closed.centre_of_lateral_resistance is None
    assert mirrored.added_mass == pytest.approx(closed.added_mass)


def test_symmetry_changes_nothing(monkeypatch):
    assert mirror_pairs(COARSE.mesh) is not None
    halved = ps.solve(COARSE, froude=np.inf, leeway=3)
    masses = halved.added_mass
    monkeypatch.setattr(source_sheet, "mirror_pairs", lambda mesh: None)
    whole = ps.solve(COARSE, froude=np.inf, leeway=3)
    assert (whole.cn, whole.mz) == pytest.approx((halved.cn, halved.mz), rel=1e-4)
    assert np.average(np.abs(whole.cp - halved.cp), weights=whole.mesh.areas) < 1e-4
    assert whole.added_mass == pytest.approx(masses, rel=1e-4, abs=1e-7)


@pytest.mark.filterwarnings("ignore::panelsolver.PanelsolverWarning")
@given(st.integers(0, 1000), st.floats(-2, 3), st.floats(-20, 20), st.sampled_from([0, 3]))
def test_scale_place_and_face_order_change_nothing(seed, power, along, across):
    moved = scrambled(COARSE.mesh, seed).translated([along, across, 0]).scaled(10**power)
    assert slopes(moved, panels="keep") == pytest.approx(slopes(COARSE), rel=1e-3)


def test_heel_to_either_side_gives_mirrored_forces():
    port, starboard = (ps.solve(COARSE, heel=s * 10, leeway=s * 2, panels=2500) for s in (-1, 1))
    assert starboard.wake == "mirror"
    assert (port.cn, port.mz) == pytest.approx((-starboard.cn, -starboard.mz), rel=0.02)
    assert starboard.mesh.centroids[starboard.mesh.centroids[:, 2].argmin(), 1] < 0


def test_a_slight_trim_rakes_the_transom_and_changes_little():
    trimmed = ps.solve(COARSE, trim=0.2)
    assert trimmed.wake == "mirror"
    assert (trimmed.cn_beta, trimmed.mz_beta) == pytest.approx(KEEL_REFERENCE[0.057][:2], rel=0.03)


@pytest.mark.filterwarnings("ignore::panelsolver.PanelsolverWarning")
def test_twin_keels_far_apart_carry_twice_the_load():
    twins = join(COARSE.mesh.translated([0, y, 0]) for y in (-2, 2))
    assert slopes(twins, panels="keep") == pytest.approx(2 * slopes(COARSE), rel=0.005)


def test_a_body_too_thin_for_its_panels_is_doubted():
    with pytest.warns(ps.PanelsolverWarning, match="as long as the body is thick"):
        ps.solve(ps.shapes.skid_keel(thickness=1e-4, panels=600))


def test_a_box_open_at_the_top_gets_a_lid_when_there_is_no_surface():
    with pytest.warns(ps.PanelsolverWarning, match="flat lid"):
        cube = ps.solve(box(1, 1, -1, 0), froude=None, density=1, wake="none")
    # A cube's added mass is the same along every axis.
    assert np.diag(cube.added_mass)[:2] == pytest.approx(cube.added_mass[2, 2], rel=0.01)


def test_the_suction_peak_does_not_grow_with_the_panels():
    coarse, fine = (ps.solve(COARSE, leeway=2, panels=n) for n in (8000, 24000))
    assert fine.cp.min() < 1.5 * coarse.cp.min()
    assert fine.cp_min == pytest.approx(coarse.cp_min, rel=0.1)
