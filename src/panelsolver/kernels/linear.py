"""Solve a dense system for several right-hand sides at once."""

from typing import Any

import numpy as np

from panelsolver._arrays import Floats, Ints, Singles
from panelsolver._jit import kernel, run_parallel
from panelsolver.errors import InputError
from panelsolver.kernels.one_panel import combine

Columns = tuple[Ints, Ints, Floats]  # of a sparse matrix: where each starts, row numbers, values

TOLERANCE = 1e-6  # on the residual, relative to the right-hand side
_DIRECT_UP_TO = 300  # unknowns; about where factorising and iterating take the same time
_MOST_ITERATIONS = 200


def solve_dense(matrix: Singles, right: Floats) -> Floats:
    """Return x with `matrix @ x[c] = right[c]`. The matrix may be overwritten."""
    if len(matrix) > _DIRECT_UP_TO:
        solution = gmres(matrix, right)
        if solution is not None:
            return solution
    return solve_directly(matrix, right.T).T


def gmres(matrix: Singles, right: Floats) -> Floats | None:
    """GMRES (Saad and Schultz 1986) on all right-hand sides in step; None if it stalls.

    The time goes into reading the matrix from memory, and this reads it once a step for all of
    them, where SciPy's solver would read it once for each.
    """
    cases, size = right.shape
    scale = np.linalg.norm(right, axis=1)
    basis = np.empty((cases, _MOST_ITERATIONS + 1, size))
    basis[:, 0] = right / np.where(scale > 0, scale, 1)[:, None]
    hessenberg = np.zeros((cases, _MOST_ITERATIONS + 1, _MOST_ITERATIONS))
    # The residual is 1/|w|, w the left null vector of the Hessenberg matrix with w[0] = 1.
    null = np.zeros((cases, _MOST_ITERATIONS + 1))
    null[:, 0] = 1
    solution = np.zeros_like(right)
    active = np.flatnonzero(scale > 0)
    for step in range(_MOST_ITERATIONS):
        if not len(active):
            return solution
        products = np.empty((len(active), size))
        vectors = basis[active, step].astype(np.float32)
        run_parallel(_multiply, size, size * size / 4, matrix, vectors, products)
        unfinished = []
        for case, product in zip(active, products, strict=True):
            column = hessenberg[case, : step + 2, step]
            _orthogonalise(basis[case, : step + 2], product, column)
            null[case, step + 1] = -(null[case, : step + 1] @ column[:-1]) / max(column[-1], 1e-30)
            if np.linalg.norm(null[case]) * TOLERANCE < 1:
                unfinished.append(case)
                continue
            target = np.eye(1, step + 2)[0] * scale[case]
            weights = np.linalg.lstsq(hessenberg[case, : step + 2, : step + 1], target)[0]
            solution[case] = np.einsum("k,kn->n", weights, basis[case, : step + 1])
        active = np.array(unfinished, dtype=np.int64)
    return None if len(active) else solution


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
