"""The side force and yaw moment of Guilbaud and Tsen's 238 mm keel, by source panels.

The starboard side and half of the bottom carry constant sources. They are mirrored in the
centreplane, in z = 0 and in the open stern, where the image stands for the wake. No water flows
through a panel on average, and the surface velocity is the gradient of the potential.

This program shares no code with panelsolver, but it does share the formulation of the `source`
method: it checks that method's arithmetic and grid, and not its model of the flow. Run it to
compute KEEL_REFERENCE of tests/bodies.py.
"""

import itertools

import numpy as np
from scipy.spatial.distance import cdist

LENGTH, BOW, THICKNESS = 0.238, 0.038, 0.010
DRAFTS = (0.038, 0.057, 0.076)
COUNTS = (8, 12)  # panels across half of the bottom; one side has 15 times their square
POINTS_AT_ONCE = 16


def cosine(count):
    return (1 - np.cos(np.linspace(0, np.pi, count + 1))) / 2


def grid(draft, count):
    """The vertices (stations, girth, 3), from the waterline round the bilge to the centreplane."""
    # Lines close in on the stem, the shoulder and the bilge. The mirror makes the stern smooth.
    aft = 1 - np.cos(np.linspace(0, np.pi / 2, 3 * count + 1)[1:])
    x = np.append(BOW * cosine(2 * count), BOW + (LENGTH - BOW) * aft)[:, None]
    breadth = np.append(np.ones(2 * count), 1 - cosine(count))
    depth = np.append(cosine(2 * count), np.ones(count))
    y = THICKNESS / 2 * np.minimum(x / BOW, 1) * breadth
    return np.stack(np.broadcast_arrays(x, y, -draft * depth), axis=-1)


def corners_of(values):
    """(panels, 4, ...) from values at the grid's vertices, anticlockwise seen from the water."""
    corners = [values[:-1, :-1], values[1:, :-1], values[1:, 1:], values[:-1, 1:]]
    return np.stack(corners, axis=2).reshape(-1, 4, *values.shape[2:])


def dot(a, b):
    return np.einsum("...i,...i", a, b)


class Panels:
    """Flat quadrilaterals. Those of the bottom that meet at the stem have a side of no length."""

    def __init__(self, vertices):
        self.corners = corners_of(vertices)
        a, b, c, d = self.corners.swapaxes(0, 1)
        first, second = np.cross(b - a, c - a) / 2, np.cross(c - a, d - a) / 2
        self.areas = np.linalg.norm(first + second, axis=1)
        self.normals = (first + second) / self.areas[:, None]
        self.shares = dot(first, self.normals) / self.areas  # of the first of two triangles
        self.centroids = (a + c + d + self.shares[:, None] * (b - d)) / 3
        sides = np.roll(self.corners, -1, axis=1) - self.corners
        self.lengths = np.linalg.norm(sides, axis=2)
        self.outward = np.cross(sides, self.normals[:, None]) / self.lengths.clip(1e-30)[..., None]

    def seen_from(self, points):
        """The distances to the corners (4, points, panels), and the heights behind the panels."""
        distances = np.array([cdist(points, corner) for corner in self.corners.swapaxes(0, 1)])
        return distances, dot(self.centroids, self.normals) - points @ self.normals.T

    def solid_angles(self, points):
        """(points, panels): positive for a point behind the panel, and zero in its plane."""
        distances, heights = self.seen_from(points)
        rays = self.corners.transpose(1, 2, 0)[:, :, None].copy() - points.T[:, :, None]
        total = 0
        for (i, j, k), share in (((0, 1, 2), self.shares), ((0, 2, 3), 1 - self.shares)):
            below = distances[i] * distances[j] * distances[k]
            for a, b, c in ((i, j, k), (j, k, i), (k, i, j)):
                below += np.einsum("i...,i...", rays[a], rays[b]) * distances[c]
            total += 2 * np.arctan2(2 * share * self.areas * heights, below)
        return np.where(np.abs(heights) < 1e-13, 0, total)

    def potentials(self, points):
        """(points, panels): −∫ dS/(4πR), exactly."""
        distances, heights = self.seen_from(points)
        integrals = -heights * self.solid_angles(points)
        for side in range(4):
            ends, length = distances[side] + distances[(side + 1) % 4], self.lengths[:, side]
            outward = self.outward[:, side]
            inside = dot(self.corners[:, side], outward) - points @ outward.T
            # On a side the logarithm is infinite, but its factor is zero.
            integrals += inside * np.log1p(2 * length / (ends - length).clip(1e-30))
        return -integrals / (4 * np.pi)

    def gradients(self, at_corners):
        """The mean gradient along each panel, by the divergence theorem."""
        on_sides = (at_corners + np.roll(at_corners, -1, axis=1)) / 2 * self.lengths
        return np.einsum("ps,psi->pi", on_sides, self.outward) / self.areas[:, None]


def with_images(influence, points, parities):
    """(flows, points, panels): the influence summed over the keel's side and its seven images."""
    total = 0
    for mirrored in itertools.product((False, True), repeat=3):
        seen = np.where(mirrored, [2 * LENGTH, 0, 0] - points, points)
        batches = np.array_split(seen, len(seen) // POINTS_AT_ONCE + 1)
        signs = np.where(mirrored, parities, 1).prod(axis=1)
        total += signs[:, None, None] * np.vstack([influence(batch) for batch in batches])
    return total


def slopes(draft, count):
    """C_nβ and M_zβ about mid-length at Fr = 0, then at Fr = ∞, on one grid."""
    vertices = grid(draft, count)
    panels = Panels(vertices)
    # The potential's parity about the stern, the centreplane and z = 0, in a stream along x and
    # in one along y, at each Froude number.
    parities = np.array([[-1, 1, 1], [1, -1, 1], [-1, 1, -1], [1, -1, -1]])
    streams = np.eye(3)[[0, 1, 0, 1]]
    angles = with_images(panels.solid_angles, panels.centroids, parities)
    potentials = with_images(panels.potentials, vertices.reshape(-1, 3), parities)

    velocities = []
    for stream, angle, potential in zip(streams, angles, potentials, strict=True):
        # A panel takes half of its own source's flux, and of each other's its solid angle's share.
        matrix = np.eye(len(angle)) / 2 + angle.T / (4 * np.pi)
        through = panels.normals @ stream
        densities = np.linalg.solve(matrix, -through * panels.areas) / panels.areas
        at_corners = corners_of((potential @ densities).reshape(vertices.shape[:2]))
        velocities.append(stream - through[:, None] * panels.normals + panels.gradients(at_corners))

    found, arms = [], panels.centroids - [LENGTH / 2, 0, 0]
    for surge, sway in (velocities[:2], velocities[2:]):
        # ∂Cp/∂β is −2 surge · sway, and the port side adds as much again.
        forces = (4 * dot(surge, sway) * panels.areas)[:, None] * panels.normals / (LENGTH * draft)
        found += [forces[:, 1].sum(), np.cross(arms, forces)[:, 2].sum() / LENGTH]
    return np.array(found)


def extrapolated(draft, counts=COUNTS):
    """The slopes at zero panel size, from two grids whose error is in proportion to it."""
    coarse, fine = (slopes(draft, count) for count in counts)
    return fine + (fine - coarse) / (counts[1] / counts[0] - 1)


if __name__ == "__main__":
    print("draft: C_nβ and M_zβ at Fr = 0, then at Fr = ∞")
    for draft in DRAFTS:
        print(f"{draft}:", *(f"{value:.5f}" for value in extrapolated(draft)), flush=True)
