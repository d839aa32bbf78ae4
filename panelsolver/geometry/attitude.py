"""How a body lies in the water."""

from dataclasses import dataclass

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.errors import finite


@dataclass(frozen=True)
class Attitude:
    """How far a body is from lying upright at its own waterline.

    Attributes:
        heel: degrees to starboard, about the waterline's centre.
        trim: degrees bow up, about mid-length at the waterline.
        incidence: degrees nose up, about the body's own middle, so that its depth stays.
        sinkage: metres downward.
    """

    heel: float = 0.0
    trim: float = 0.0
    incidence: float = 0.0
    sinkage: float = 0.0

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            object.__setattr__(self, name, finite(name, value))

    @property
    def pitch(self) -> float:
        """The whole angle to the stream, in degrees nose up."""
        return self.trim + self.incidence


def rotation(heel: float, trim: float) -> Floats:
    """The matrix that heels a body to starboard about its own x axis, then lifts its bow.

    Angles are in degrees. Its last row is the upward vertical in the body's axes.
    """
    cos_heel, cos_trim = np.cos(np.radians([heel, trim]))
    sin_heel, sin_trim = np.sin(np.radians([heel, trim]))
    heeling = np.array([[1, 0, 0], [0, cos_heel, sin_heel], [0, -sin_heel, cos_heel]])
    trimming = np.array([[cos_trim, 0, sin_trim], [0, 1, 0], [-sin_trim, 0, cos_trim]])
    return trimming @ heeling
