"""Where to put the grid lines of a shape."""

import numpy as np

from panelsolver._arrays import Floats


def clustered(count: int, start: float = 2.0, end: float = 2.0) -> Floats:
    """`count` + 1 points from 0 to 1 that close in on each end with the given power.

    They are the regularised incomplete beta function I_t(start, end) at even steps of t. Power 1
    is even spacing, and 2 is much like cosine spacing.
    """
    from scipy.special import betainc

    return betainc(start, end, np.linspace(0, 1, count + 1))


def at_least(least: int, count: float) -> int:
    """A number of intervals: `count` rounded, but no fewer than `least`."""
    return max(least, round(count))
