"""Michell's wave resistance of the Wigley hull, by quadrature of its closed-form amplitude.

The half-breadth is (B/2)(1 − 4x²)(1 − (z/T)²) on a unit length. This program shares no code with
panelsolver. Run it to compute MICHELL of tests/bodies.py.
"""

import numpy as np
from scipy.integrate import dblquad
from scipy.special import spherical_jn

BEAM, DRAFT = 0.1, 0.0625
FROUDES = (0.25, 0.30, 0.35, 0.40, 0.50)


def wetted_area():
    def stretch(z, x):
        by_x = 4 * BEAM * x * (1 - (z / DRAFT) ** 2)
        by_z = BEAM * (1 - 4 * x**2) * z / DRAFT**2
        return np.sqrt(1 + by_x**2 + by_z**2)

    return 2 * dblquad(stretch, -0.5, 0.5, -DRAFT, 0)[0]


def wave_resistance(froude):
    """C_w, on the wetted area. A wave at θ to the course has sec θ = cosh t."""
    t = np.linspace(0, 6, 60_001)
    along = np.cosh(t) / froude**2
    decay = along * np.cosh(t) * DRAFT
    lengthwise = 2 * BEAM * spherical_jn(1, along / 2)
    depthwise = DRAFT * (1 / decay - 2 * (1 - (1 + decay) * np.exp(-decay)) / decay**3)
    return 8 / np.pi * np.trapezoid((along * lengthwise * depthwise) ** 2, t) / wetted_area()


if __name__ == "__main__":
    print("Fr: 1000 C_w")
    for froude in FROUDES:
        print(f"{froude}: {1000 * wave_resistance(froude):.5f}")
