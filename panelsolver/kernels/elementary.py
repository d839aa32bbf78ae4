"""Logarithm and arctangent, to 1e-10, without the library calls that keep a loop scalar."""

import math

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from panelsolver._jit import inline

# atan(t)/t as a polynomial in t², interpolated at Chebyshev points of 0 ≤ t ≤ 1.
# Degree 12 is enough for the accuracy stated above.
_ARCTAN = tuple(
    Chebyshev.interpolate(lambda s: np.arctan(np.sqrt(s)) / np.sqrt(s), 12, domain=[0, 1])
    .convert(kind=Polynomial)
    .coef[::-1]
)
# log(m) = 2 atanh(s) = 2(s + s³/3 + …), with s = (m − 1)/(m + 1) under 0.172.
# The first term left out, 2s¹³/13, is then under 2e-11.
_ARTANH = tuple(2 / power for power in (11, 9, 7, 5, 3, 1))
_ROOT_HALF_BITS = int(np.float64(math.sqrt(0.5)).view(np.int64))


@inline
def _polynomial(coefficients: tuple[float, ...], x: float) -> float:
    """By Horner's rule; the highest power comes first."""
    value = 0.0
    for coefficient in coefficients:
        value = value * x + coefficient
    return value


@inline
def atan2(y: float, x: float) -> float:
    """The arctangent of the lesser over the greater, then reflected into the right octant."""
    t = min(abs(x), abs(y)) / max(abs(x), abs(y), 1e-300)
    angle = t * _polynomial(_ARCTAN, t * t)
    angle = math.pi / 2 - angle if abs(y) > abs(x) else angle
    angle = math.pi - angle if x < 0 else angle
    return -angle if y < 0 else angle


@inline
def log(x: float) -> float:
    """For x ≥ 1: split off the power of two that leaves a mantissa between √½ and √2."""
    bits = np.float64(x).view(np.int64)
    exponent = (bits - _ROOT_HALF_BITS) >> 52  # a double has 52 bits below its exponent
    mantissa = float(np.int64(bits - (exponent << 52)).view(np.float64))
    s = (mantissa - 1) / (mantissa + 1)
    return float(np.int32(exponent)) * math.log(2) + s * _polynomial(_ARTANH, s * s)
