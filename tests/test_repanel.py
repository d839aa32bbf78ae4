import numpy as np
import pytest
from bodies import cad_keel, prism

import panelsolver as ps
from panelsolver.geometry.remesh import repanel, unfitness
from panelsolver.geometry.remesh.nearest import ANY_LABEL, project
from panelsolver.geometry.remesh.original import surface_tree
from panelsolver.geometry.symmetry import mirror_pairs


def quality(mesh):
    mesh = mesh.triangulated()
    return 4 * 3**0.5 * mesh.areas / (mesh.side_lengths**2).sum(axis=1)


@pytest.mark.parametrize("panels", [1500, 6000])
def test_long_triangles_become_the_panels_asked_for_on_the_same_edges(panels):
    body = ps.repair(cad_keel())
    mesh = ps.repanel(body, panels).mesh
    assert len(mesh) == pytest.approx(panels, rel=0.1)
    assert (mesh.volume, mesh.area) == pytest.approx(
        (body.wetted.volume, body.wetted.area), rel=1e-3
    )
    assert mirror_pairs(mesh) is not None
    assert mesh.edges.uses.max() == 2
    assert (mesh.vertices[mesh.edges.border, 2] == 0).all()
    assert (
        np.quantile(quality(mesh), 0.25, weights=mesh.triangulated().areas, method="inverted_cdf")
        > 0.8
    )


def test_a_dense_mesh_is_thinned_and_is_finer_where_it_curves():
    dense = ps.shapes.ellipsoid(4, 1, 1.4, depth=1, panels=30_000).mesh
    assert f"{len(dense):,} faces" in unfitness(dense)
    mesh = repanel(dense, 2000)
    assert len(mesh) == pytest.approx(2000, rel=0.1)
    assert (mesh.volume, mesh.area) == pytest.approx((dense.volume, dense.area), rel=2e-3)
    assert np.quantile(quality(mesh), 0.02) > 0.6
    x = np.abs(mesh.centroids[:, 0])
    assert mesh.areas[x > 1.9].mean() < 0.7 * mesh.areas[x < 0.5].mean()
    assert unfitness(mesh) is None


def test_a_mild_chine_is_kept():
    outline = [(-1, 0.3), (-1, -0.5), (0, -0.7), (1, -0.5), (1, 0.3)]  # the vee turns by 23°
    vee = ps.repair(prism(outline, 0, 6).transformed([[0, 0, 1], [1, 0, 0], [0, 1, 0]])).wetted
    assert repanel(vee, 1500, seek_symmetry=False).volume == pytest.approx(vee.volume, rel=1e-9)


def test_a_lopsided_body_stays_lopsided():
    sheared = ps.shapes.wigley().mesh.transformed([[1, 0, 0], [0.01, 1, 0], [0, 0, 1]])
    mesh = repanel(sheared, 2000)
    assert mesh.vertices[mesh.vertices[:, 0].argmax(), 1] == pytest.approx(0.005)


def test_the_tree_finds_the_nearest_point():
    mesh = prism([(-1, -1), (1, -1), (1, 1), (-1, 1)], -1, 1)
    tree = surface_tree(repanel(mesh, 500).triangulated())
    points = np.random.default_rng(0).uniform(-3, 3, (400, 3))
    points = points[np.abs(points).max(axis=1) > 1]
    count = len(points)
    _, found = project(tree, points, np.full(count, 9.0), 0 * points, np.full(count, ANY_LABEL))
    assert found == pytest.approx(points.clip(-1, 1), abs=1e-9)


def test_keeping_unfit_panels_is_doubted():
    with pytest.warns(ps.PanelsolverWarning) as caught:
        flow = ps.solve(cad_keel(), panels="keep")
    assert flow.panels < 30
    assert "unfit" in str(caught[0].message)
