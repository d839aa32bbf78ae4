"""A plane flow between one body and the surface, from Cauchy's theorem (Vinje and Brevig 1981).

Points are y + iz. The complex potential is φ + iψ, so that v − iw is its derivative.
"""

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.kernels.segments import Complexes

_FAR_NODES = 7  # on the far half circle, where the potential is all but zero


def surface_offsets(first: float, growth: float, reach: float) -> Floats:
    """Distances from the body along the surface, from 0 to `reach` in steps that grow."""
    steps = [first]
    while sum(steps) < reach:  # faster beyond a twentieth of the way, where only long waves get
        steps.append(steps[-1] * (growth if sum(steps) < 0.05 * reach else growth**3))
    return np.cumsum([0, *steps])


def far_boundary(port: complex, starboard: complex) -> Complexes:
    """The half circle that closes the water, from starboard to port, without its ends."""
    turns = np.exp(-1j * np.pi * np.arange(1, _FAR_NODES + 1) / (_FAR_NODES + 1))
    return (port + starboard) / 2 + (starboard - port) / 2 * turns


def cauchy_matrix(nodes: Complexes, keel: int) -> Complexes:
    """The matrix that takes the complex potential at the nodes to zero.

    The nodes run from far to port, along the surface, round the body and back by the far
    boundary, and ∮ f(z) dz/(z − z₀) = 0 with f linear between them.

    A square root about node `keel` first opens the body out, however thin it is.
    Where φ is unknown use the imaginary part of a row, and where ψ is, the real part.
    """
    arms = (nodes - nodes[keel]) * 1j  # the real axis points down
    angles = np.angle(arms)
    angles[:keel], angles[:keel:-1] = np.unwrap(angles[:keel]), np.unwrap(angles[:keel:-1])
    opened = np.sqrt(np.abs(arms)) * np.exp(0.5j * angles)
    gaps = opened - opened[:, None]
    np.fill_diagonal(gaps, 1)
    ratios = np.roll(gaps, -1, axis=1) / gaps
    logs = np.log(np.abs(ratios)) + 1j * np.angle(ratios)
    logs /= np.roll(opened, -1) - opened
    own = np.arange(len(nodes))
    logs[own, own] = logs[own, own - 1] = 0
    matrix = np.roll(gaps, -1, axis=1) * logs - np.roll(gaps * logs, 1, axis=1)
    matrix[own, own] = -matrix.sum(axis=1)  # since a constant potential must give zero
    return matrix
