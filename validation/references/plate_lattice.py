"""The side force and yaw moment of a flat rectangular plate, by a vortex lattice.

The plate hangs from z = 0, has unit length, and meets a unit stream at a small leeway. Its image in
z = 0 continues its load at Fr = 0 and reverses it at Fr = ∞. This program shares no code with
panelsolver. Run it to compute PLATE_REFERENCE of tests/bodies.py.
"""

import numpy as np

DEPTHS = (0.1, 0.5, 1.0)
COUNTS = (24, 48)  # vortices along the chord, and as many down the span


def cosine(shares):
    return (1 - np.cos(np.pi * shares)) / 2


def trailing(aft, up):
    """The sidewash of a unit vortex that comes along the span to a corner and turns aft.

    `aft` and `up` lead from the corner to a point of the plate. Two corners make a horseshoe.
    """
    return (1 + np.hypot(aft, up) / aft) / (4 * np.pi * up)


def slopes(depth, count):
    """C_nβ and M_zβ about mid-length at Fr = 0, then at Fr = ∞, on one lattice."""
    # Vortices and control points alternate at equal steps of the cosine's angle. The last control
    # point is on the trailing edge, which enforces the Kutta condition.
    ends, middles = np.arange(count + 1) / count, (np.arange(count) + 0.5) / count
    vortex_x, control_x = cosine(middles), cosine(ends[1:])
    corner_z, control_z = -depth * cosine(ends), -depth * cosine(middles)

    # Axes: control x, control z, vortex x, corner z.
    aft = control_x[:, None, None, None] - vortex_x[:, None]
    own, image = (
        np.diff(trailing(aft, control_z[:, None, None] - z)).reshape(count**2, count**2)
        for z in (corner_z, -corner_z)
    )
    found = []
    for matrix in (own - image, own + image):  # the image's corners run the other way
        circulations = np.linalg.solve(matrix, np.ones(count**2)).reshape(count, count)
        forces = 2 * circulations @ -np.diff(corner_z) / depth
        found += [forces.sum(), forces @ (vortex_x - 0.5)]
    return np.array(found)


def extrapolated(depth, counts=COUNTS):
    """The slopes at zero panel size, from two lattices whose error falls as that size cubed."""
    coarse, fine = (slopes(depth, count) for count in counts)
    return fine + (fine - coarse) / ((counts[1] / counts[0]) ** 3 - 1)


if __name__ == "__main__":
    print("d/l: C_nβ and M_zβ at Fr = 0, then at Fr = ∞")
    for depth in DEPTHS:
        print(f"{depth}:", *(f"{value:.5f}" for value in extrapolated(depth)), flush=True)
