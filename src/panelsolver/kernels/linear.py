"""Solve a dense system for several right-hand sides at once."""

from collections.abc import Callable
from typing import Any

import numpy as np

from panelsolver._arrays import Floats, Ints, Singles
from panelsolver._jit import kernel, run_parallel
from panelsolver.errors import InputError
from panelsolver.kernels.one_panel import combine
from panelsolver.kernels.tree import LEAF, spatial_order

Columns = tuple[Ints, Ints, Floats]  # of a sparse matrix: where each starts, row numbers, values

# Given vectors (n, size) and the numbers of the right-hand sides that they belong to.
Operator = Callable[[Floats, Ints], Floats]

_TOLERANCE = 1e-6  # on the residual, relative to the right-hand side
_DIRECT_UP_TO = 300  # unknowns; about where factorising and iterating take the same time
_PLAIN_STEPS, _MOST_STEPS = 14, 400
_BLOCK = 2 * LEAF


def solve_dense(matrix: Singles, right: Floats, places: Floats) -> Floats:
    """Return x with `matrix @ x[c] = right[c]`. The matrix may be overwritten.

    A thin body converges slowly, and is then helped by the blocks of unknowns whose `places` are
    close together.
    """

    def multiply(vectors: Floats, _: Ints) -> Floats:
        products = np.empty_like(vectors)
        run_parallel(
            _multiply, len(matrix), matrix.size / 4, matrix, vectors.astype(np.float32), products
        )
        return products

    if len(matrix) > _DIRECT_UP_TO:
        solution, left = gmres(multiply, right, _TOLERANCE, _PLAIN_STEPS, gives_up=True)
        if left <= _TOLERANCE:
            return solution
        order = spatial_order(places)
        padded = np.resize(order, -(-len(order) // _BLOCK) * _BLOCK).reshape(-1, _BLOCK)
        precondition = block_inverse(order, matrix[padded[:, :, None], padded[:, None]])
        solution, left = gmres(
            lambda v, c: multiply(precondition(v), c), right, _TOLERANCE, _MOST_STEPS // 2
        )
        if left <= _TOLERANCE:
            return precondition(solution)
    return solve_directly(matrix, right.T).T


def iterate(multiply: Operator, precondition: Operator, right: Floats, tolerance: float) -> Floats:
    """Solve by preconditioned GMRES, or say that it could not be done."""
    solution, left = gmres(
        lambda v, c: multiply(precondition(v, c), c), right, tolerance, _MOST_STEPS
    )
    if not left <= tolerance:
        raise InputError(
            f"the iterative solve did not converge: {left:.1g} of the residual is left after "
            f"{_MOST_STEPS} steps; look for crossing faces, or use fewer --panels or --accuracy 0"
        )
    return precondition(solution, np.arange(len(right)))


def block_inverse(order: Ints, blocks: Singles) -> Callable[[Floats], Floats]:
    """Apply the inverses of diagonal blocks, of unknowns in this order; the last may be padded."""
    count, size, _ = blocks.shape
    used, blocks = len(order) - (count - 1) * size, blocks.copy()
    blocks[-1, used:], blocks[-1, :, used:] = 0, 0
    blocks[-1, used:, used:] = np.eye(size - used)
    inverses = np.linalg.inv(
        blocks + np.float32(1e-4) * np.eye(size, dtype=np.float32)
    )  # never singular

    def apply(vectors: Floats) -> Floats:
        padded, out = np.zeros((count * size, len(vectors)), np.float32), np.empty_like(vectors)
        padded[: len(order)] = vectors.T[order]
        found = np.einsum(
            "bij,bcj->cbi", inverses, padded.reshape(count, size, -1).transpose(0, 2, 1).copy()
        )
        out[:, order] = found.reshape(len(vectors), -1)[:, : len(order)]
        return out

    return apply


def gmres(
    multiply: Operator, right: Floats, tolerance: float, most_steps: int, gives_up: bool = False
) -> tuple[Floats, float]:
    """GMRES (Saad and Schultz 1986) on all right-hand sides in step; also the worst residual.

    The time goes into reading the matrix from memory, and this reads it once a step for all of
    them, where SciPy's solver would read it once for each. If it `gives_up`, it stops as soon as
    it is plain that `most_steps` will not do.
    """
    cases, size = right.shape
    scale = np.linalg.norm(right, axis=1)
    basis = [np.empty((min(most_steps, 32) + 1, size)) for _ in range(cases)]
    hessenberg = np.zeros((cases, most_steps + 1, most_steps))
    # The residual is 1/|w|, w the left null vector of the Hessenberg matrix with w[0] = 1.
    null = np.eye(1, most_steps + 1).repeat(cases, axis=0)
    solution, left = np.zeros_like(right), 1.0 * (scale > 0)
    for case in np.flatnonzero(left):
        basis[case][0] = right[case] / scale[case]
    for step in range(most_steps):
        active = np.flatnonzero(left > tolerance)
        if not len(active) or (
            gives_up and step > 2 and left.max() > 30 * tolerance ** (step / most_steps)
        ):
            break
        products = multiply(np.array([basis[case][step] for case in active]), active)
        for case, product in zip(active, np.ascontiguousarray(products), strict=True):
            if step + 1 == len(basis[case]):
                basis[case] = np.vstack([basis[case], np.empty((32, size))])
            column = hessenberg[case, : step + 2, step]
            _orthogonalise(basis[case][: step + 2], product, column)
            null[case, step + 1] = -(null[case, : step + 1] @ column[:-1]) / max(column[-1], 1e-30)
            left[case] = 1 / np.linalg.norm(null[case])
            if left[case] <= tolerance:
                target = np.eye(1, step + 2)[0] * scale[case]
                weights = np.linalg.lstsq(hessenberg[case, : step + 2, : step + 1], target)[0]
                solution[case] = np.einsum("k,kn->n", weights, basis[case][: step + 1])
    return solution, float(left.max())


def solve_directly(matrix: np.ndarray, right: Floats) -> Floats:
    """Return x with `matrix @ x = right`, in the matrix's precision. It may be overwritten."""
    from scipy.linalg import get_lapack_funcs

    if not len(matrix):
        return right
    names = ("lange", "getrf", "gecon", "getrs")
    measure, factorise, condition, substitute = get_lapack_funcs(names, [matrix])
    scales = 1 / np.maximum(np.maximum(matrix.max(axis=1), -matrix.min(axis=1)), 1e-30)
    matrix *= scales[:, None]
    # Whichever of the matrix and its transpose is in Fortran order is factorised in place.
    turned = matrix.flags.c_contiguous
    columns = matrix.T if turned else matrix
    size = measure("1", columns)
    factors, pivots, _ = factorise(columns, overwrite_a=True)
    if not condition(factors, size)[0] > np.finfo(matrix.dtype).eps:
        raise InputError(
            "the panel equations have no unique solution; look for faces that overlap or cross, "
            "or for a part with no thickness"
        )
    scaled = (right * scales[:, None]).astype(matrix.dtype)
    return substitute(factors, pivots, scaled, trans=int(turned))[0].astype(np.float64)


def folded(matrix: Floats, left: Any, right: Any, rows: Floats) -> Floats:
    """leftᵀ · matrix · right + rowsᵀ · rows, for sparse `left` and `right`."""
    left, right = left.tocsc(), right.tocsc()
    out = np.empty((left.shape[1], right.shape[1]))
    columns = [
        (part.indptr.astype(np.int64), part.indices.astype(np.int64), part.data)
        for part in (left, right)
    ]
    run_parallel(_fold, len(out), out.size, matrix, *columns, np.ascontiguousarray(rows), out)
    return out


@kernel
def _fold(
    start: int, stop: int, matrix: Floats, left: Columns, right: Columns, rows: Floats, out: Floats
) -> None:
    mixed = np.empty(matrix.shape[1])
    for i in range(start, stop):
        mixed[:] = 0
        for n in range(left[0][i], left[0][i + 1]):
            combine(mixed, left[2][n], matrix[left[1][n]], False)
        for j in range(out.shape[1]):
            total = 0.0
            for n in range(right[0][j], right[0][j + 1]):
                total += right[2][n] * mixed[right[1][n]]
            out[i, j] = total
        for k in range(len(rows)):
            combine(out[i], rows[k, i], rows[k], False)


@kernel
def _multiply(start: int, stop: int, matrix: Singles, vectors: Singles, out: Floats) -> None:
    # Four rows at a time: each element of a vector is loaded once for four products.
    last = stop - 1
    for i in range(start, stop, 4):
        j, k, m = min(i + 1, last), min(i + 2, last), min(i + 3, last)
        row_i, row_j, row_k, row_m = matrix[i], matrix[j], matrix[k], matrix[m]
        for case in range(len(vectors)):
            vector = vectors[case]
            a = b = c = d = np.float32(0)
            for n in range(len(vector)):
                a += row_i[n] * vector[n]
                b += row_j[n] * vector[n]
                c += row_k[n] * vector[n]
                d += row_m[n] * vector[n]
            out[case, i], out[case, j], out[case, k], out[case, m] = a, b, c, d


@kernel
def _orthogonalise(basis: Floats, vector: Floats, column: Floats) -> None:
    """Modified Gram–Schmidt: fill the last row of `basis` and a column of the Hessenberg matrix."""
    last = len(basis) - 1
    for k in range(last):
        known, overlap = basis[k], 0.0
        for n in range(len(vector)):
            overlap += known[n] * vector[n]
        for n in range(len(vector)):
            vector[n] -= overlap * known[n]
        column[k] = overlap
    squared = 0.0
    for n in range(len(vector)):
        squared += vector[n] * vector[n]
    column[last] = np.sqrt(squared)
    for n in range(len(vector)):
        basis[last, n] = vector[n] / max(column[last], 1e-30)
