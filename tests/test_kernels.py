import platform
import re

import numba
import numpy as np
import pytest
from llvmlite.binding import get_host_cpu_features

import panelsolver as ps
from panelsolver.geometry.mesh import Mesh
from panelsolver.geometry.remesh import nearest, repanel
from panelsolver.kernels import elementary, exact, fast, influence, linear, multipole
from panelsolver.kernels.panels import pack_panels, pack_sources
from panelsolver.problem.boundaries import Plane, images

QUAD = [[0, 0, 0], [0.12, 0.01, 0], [0.1, 0.05, 0], [0.01, 0.07, 0]]
TILT = np.linalg.qr(np.random.default_rng(1).normal(size=(3, 3)))[0]


def by_quadrature(mesh, points):
    """∫ dS/R and minus its gradient, by 60 × 60 Gauss points."""
    nodes, weights = np.polynomial.legendre.leggauss(60)
    u, v = (nodes[:, None, None] + 1) / 2, (nodes[None, :, None] + 1) / 2
    a, b, c, d = mesh.corners[0]
    at = (1 - u) * ((1 - v) * a + v * d) + u * ((1 - v) * b + v * c)
    along_u, along_v = (1 - v) * (b - a) + v * (c - d), (1 - u) * (d - a) + u * (c - b)
    area = np.linalg.norm(np.cross(along_u, along_v), axis=-1) * np.outer(weights, weights) / 4
    arms = points[:, None, None] - at
    r = np.linalg.norm(arms, axis=-1)
    return (area / r).sum(axis=(1, 2)), (arms * (area / r**3)[..., None]).sum(axis=(1, 2))


@pytest.mark.parametrize("face", [[0, 1, 2, 3], [0, 1, 2]])
@pytest.mark.parametrize(("distance", "tolerance"), [(0.12, 2e-6), (0.5, 1e-3), (3.0, 1e-5)])
def test_a_panel_matches_quadrature_near_and_far(face, distance, tolerance):
    mesh = Mesh(QUAD, [face]).transformed(TILT)
    directions = np.random.default_rng(0).normal(size=(40, 3))
    points = mesh.centroids + distance * directions / np.linalg.norm(directions, axis=1)[:, None]
    potential, velocity = by_quadrature(mesh, points)
    panels, unit = pack_panels(mesh), np.full((1, 1), 4 * np.pi)
    found = influence.potentials(panels, points[None], np.ones((1, 1)), unit)[0]
    assert -found == pytest.approx(potential, rel=tolerance)
    error = influence.velocities(panels, points, unit, 1)[0][0] - velocity
    assert np.abs(error).max() < 2 * tolerance * np.abs(velocity).max()


def test_the_potential_at_the_corner_and_centre_of_a_square_is_exact():
    square = Mesh([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]], [[0, 1, 2, 3]])
    points = np.array([[[0, 0, 0], [0.5, 0.5, 0]]])
    found = influence.potentials(pack_panels(square), points, np.ones((1, 1)), np.ones((1, 1)))
    assert -4 * np.pi * found[0] == pytest.approx(np.arcsinh(1) * np.array([2, 4]), rel=1e-6)


def test_all_of_a_sources_flux_leaves_a_closed_body():
    mesh = ps.shapes.ellipsoid(1, 0.4, 0.2, panels=1200).mesh
    panels, (reflections, signs) = pack_panels(mesh), images([], 1)
    (matrix,) = influence.flux_matrices(panels, pack_sources(mesh, panels, reflections), signs)
    assert matrix.sum(axis=0) == pytest.approx(1, abs=2e-4)


def test_elementary_functions_match_the_library():
    both = numba.njit(lambda y, x: (elementary.atan2(y, x), elementary.log(1 + x * x)))
    random = np.random.default_rng(2)
    for y, x in random.normal(size=(500, 2)) * 10 ** random.uniform(-6, 6, (500, 2)):
        assert both(y, x) == pytest.approx((np.arctan2(y, x), np.log1p(x * x)), abs=1e-10)


@pytest.mark.skipif(
    platform.machine() != "x86_64" or not get_host_cpu_features().get("avx2"), reason="needs AVX2"
)
def test_the_hot_loops_compile_to_vector_instructions():
    f4, f8, flags = numba.float32, numba.float64, numba.uint8[::1]
    normal, count = numba.types.UniTuple(f8, 3), numba.int64
    for loop, signature, packed in [
        (multipole.far_solid_angles, (f4[::1], f4[:, ::1], f4[::1], flags), "ps"),
        (multipole.far_potentials, (f4[::1], f4[:, ::1], f4[::1], flags), "ps"),
        (exact.solid_angles, (f8[:, ::1], f8[:, ::1], count, f8[::1]), "pd"),
        (exact.potentials, (f8[:, ::1], normal, f8[:, ::1], count, f8[::1]), "pd"),
    ]:
        # Code loaded from the cache cannot be inspected, so compile a twin with the same options.
        twin = numba.jit([signature], **loop.targetoptions)(loop.py_func)
        assert re.search(rf"sqrt(14)?{packed}\s.*%[yz]mm", twin.inspect_asm(signature)), loop


def test_read_only_and_transposed_arrays_do_not_compile_a_kernel_again():
    mesh = repanel(ps.shapes.wigley(panels=300).mesh, 300)
    operator = fast.FastOperator.fluxes(mesh, images([Plane(2, 0.0, [1])], 1)[0], 1e-2)
    for signs in (np.ones((2, 2)), np.ones((2, 2)).T):
        operator(np.ones((2, len(mesh))), signs)
    for loop in (nearest._project, fast._add_far, fast._add_near):
        assert len(loop.signatures) == 1, loop


def test_iterating_and_factorising_agree_with_numpy():
    random = np.random.default_rng(3)
    matrix = (np.eye(403) + random.normal(size=(403, 403)) / 50).astype(np.float32)
    right = random.normal(size=(3, 403)) * [[1], [0], [1e-8]]
    wanted = np.linalg.solve(matrix.astype(float), right.T).T
    scale = np.abs(wanted).max(axis=1, keepdims=True)
    found, _ = linear.gmres(lambda vectors, _: vectors @ matrix.T, right, 1e-6, 200)
    assert (np.abs(found - wanted) <= 1e-5 * scale).all()


def test_a_system_that_stalls_the_iteration_is_factorised():
    shift = np.roll(np.eye(400, dtype=np.float32), 1, axis=0)
    right = np.eye(1, 400)
    assert linear.gmres(lambda vectors, _: vectors @ shift.T, right, 1e-6, 200)[1] > 0.5
    found = linear.solve_dense(shift.copy(), right, np.random.default_rng(0).permutation(400))
    assert found[0] == pytest.approx(shift.T @ right[0])


def test_a_singular_system_is_refused():
    with pytest.raises(ps.InputError, match="no unique solution"):
        linear.solve_dense(np.ones((5, 5), np.float32), np.eye(1, 5), np.arange(5))
