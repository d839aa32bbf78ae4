"""What a three-dimensional picture shows, apart from how it is drawn."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from panelsolver._arrays import Floats, norm
from panelsolver.geometry.mesh import Mesh
from panelsolver.plot.streamlines import streamlines

PIXELS = (1400, 800)
COLOUR_MAP = "RdBu_r"
HULL, WATER, INK, STREAM = "#c9ced6", "#8ec5e8", "#1d2733", "#2f6f5e"


@dataclass(frozen=True)
class Scene:
    mesh: Mesh
    title: str
    values: Floats | None = None  # one for each face; without them the panels' edges are drawn
    label: str = ""
    water: Floats | None = None  # the four corners of a piece of the calm surface
    lines: list[Floats] = field(default_factory=list)
    side: float = -1.0  # +1 to look from starboard, −1 from port

    @property
    def limit(self) -> float:
        """The end of the colour scale. It leaves out the singular peaks at sharp edges."""
        assert self.values is not None
        size = np.abs(self.values)
        most = np.quantile(size, 0.985, weights=self.mesh.areas, method="inverted_cdf")
        return max(float(f"{most:.1g}"), 1e-3)

    @property
    def camera(self) -> Floats:
        """Rows: to the right, upward, and towards the viewer, who is under the bow."""
        towards = np.array([-0.55, 0.8 * self.side, -0.36])
        right = np.cross([0, 0, 1], towards)
        axes = np.array([right, np.cross(towards, right), towards])
        return axes / norm(axes)[:, None]

    @property
    def window(self) -> tuple[Floats, float]:
        """The point in the middle of the picture, and half the height that it spans."""
        points = np.vstack([self.mesh.vertices, *([] if self.water is None else [self.water])])
        seen = points @ self.camera.T
        width, height, _ = np.ptp(seen, axis=0)
        half = max(width * PIXELS[1] / PIXELS[0] * 0.53, height * 0.66)
        return (seen.min(axis=0) + seen.max(axis=0)) / 2 @ self.camera, half


def calm_surface(mesh: Mesh) -> Floats:
    (x0, y0, _), (x1, y1, _) = mesh.bounds + np.array([[-0.1], [0.1]]) * mesh.size
    return np.array([[x0, y0, 0], [x1, y0, 0], [x1, y1, 0], [x0, y1, 0]])


def pressure_scene(
    mesh: Mesh,
    cp: Floats,
    title: str,
    has_surface: bool,
    leeway: float,
    flow: Callable[[Floats], Floats] | None,
) -> Scene:
    """Seen from the windward side, which is the port side at positive leeway."""
    side = 1.0 if leeway < 0 else -1.0
    lines = [] if flow is None else streamlines(mesh, flow, side, leeway)
    water = calm_surface(mesh) if has_surface else None
    return Scene(mesh, title, cp, "pressure coefficient Cp", water, lines, side)
