"""Heel and trim."""

import numpy as np

from panelsolver._arrays import Floats


def rotation(heel: float, trim: float) -> Floats:
    """The matrix that heels a body to starboard about its own x axis, then lifts its bow.

    Angles are in degrees. Its last row is the upward vertical in the body's axes.
    """
    cos_heel, cos_trim = np.cos(np.radians([heel, trim]))
    sin_heel, sin_trim = np.sin(np.radians([heel, trim]))
    heeling = np.array([[1, 0, 0], [0, cos_heel, sin_heel], [0, -sin_heel, cos_heel]])
    trimming = np.array([[cos_trim, 0, sin_trim], [0, 1, 0], [-sin_trim, 0, cos_trim]])
    return trimming @ heeling
