"""The mutual influence of straight segments in a plane, written as complex numbers."""

import cmath
import math

import numpy as np
from numpy.typing import NDArray

from panelsolver._arrays import Floats
from panelsolver._jit import compiled, inline

Complexes = NDArray[np.complex128]

# The distance, over the sum of the two lengths, beyond which the series is used. Its error there
# is under 1e-8 and falls, while the exact form loses ever more digits by cancellation.
_FAR = 30.0


@inline
def _antiderivative(u: complex, turn: complex) -> complex:
    """F(u) = u² (log u − 3/2)/2, so that F″ = log u. `turn` only moves the branch cut."""
    return u * u * (cmath.log(u * turn) - 1.5) / 2 if u != 0 else 0j


@inline
def _mean_log(a: complex, b: complex, c: complex, d: complex) -> float:
    """The mean of log|z − w| for z on ab and w on cd, which may touch but not cross.

    exactly:    Re [(F(b − c) − F(b − d) − F(a − c) + F(a − d)) / ((b − a)(d − c))]
    far apart:  log|g| − Re [((b − a)² + (d − c)²)/(24 g²)],   g between their middles
    """
    first, second, gap = b - a, d - c, (a + b - c - d) / 2
    if abs(gap) > _FAR * (abs(first) + abs(second)):
        return math.log(abs(gap)) - ((first * first + second * second) / (24 * gap * gap)).real
    # Where the segments overlap on one line, any branch gives the same real part.
    turn = gap.conjugate() / abs(gap) if gap != 0 else 1 + 0j
    total = (
        _antiderivative(b - c, turn)
        - _antiderivative(b - d, turn)
        - _antiderivative(a - c, turn)
        + _antiderivative(a - d, turn)
    )
    return (total / (first * second)).real


@compiled
def mean_logs(starts: Complexes, ends: Complexes, image: float) -> Floats:
    """Entry (i, j): the mean log distance from segment i to segment j.

    To it is added `image` times the same for the reflection of j in the real axis.
    """
    out = np.empty((len(starts), len(starts)))
    for i in range(len(starts)):
        for j in range(i + 1):
            a, b, c, d = starts[i], ends[i], starts[j], ends[j]
            value = _mean_log(a, b, c, d)
            if image:
                value += image * _mean_log(a, b, c.conjugate(), d.conjugate())
            out[i, j] = out[j, i] = value
    return out
