"""Draw a scene without OpenGL, by painting from the back to the front."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import Normalize, to_rgba_array
from matplotlib.figure import Figure

from panelsolver._arrays import Floats
from panelsolver.plot.scene import (
    COLOUR_MAP,
    HULL,
    INK,
    PANEL_EDGE,
    PIXELS,
    STREAM,
    WAKE,
    WATER,
    WAVE_MAP,
    Scene,
)


def render(scene: Scene, path: Path) -> None:
    figure = Figure(figsize=(PIXELS[0] / 100, PIXELS[1] / 100), dpi=100)
    axes = figure.add_axes((0, 0, 1, 1))
    middle, half_height = scene.window
    half_width = half_height * PIXELS[0] / PIXELS[1]
    axes.set(xlim=(-half_width, half_width), ylim=(-half_height, half_height))
    axes.set_axis_off()
    figure.text(0.015, 0.97, scene.title, va="top", size=16, color=INK, parse_math=False)
    _draw_water(figure, axes, scene, middle)
    axes.add_collection(_hull_and_lines(scene, _face_colours(figure, scene), middle))
    figure.savefig(path)


def _draw_water(figure: Figure, axes: Axes, scene: Scene, middle: Floats) -> None:
    """The calm surface or the waves, and the wake. The hull is painted over them."""
    to_screen = scene.camera[:2].T
    if scene.water is not None:
        axes.fill(*((scene.water - middle) @ to_screen).T, color=WATER, alpha=0.3, linewidth=0)
    if (waves := scene.waves) is not None:
        cells = list((waves.corners - middle) @ to_screen)
        sea = PolyCollection(cells, array=waves.centroids[:, 2], cmap=WAVE_MAP, edgecolors="face")
        sea.set_clim(-scene.wave_limit, scene.wave_limit)
        bar = figure.add_axes((0.56, 0.08, 0.4, 0.03))
        figure.colorbar(
            axes.add_collection(sea), bar, orientation="horizontal", label="wave elevation, m"
        )
    if scene.wake is not None:
        strips = list((scene.wake.corners - middle) @ to_screen)
        axes.add_collection(PolyCollection(strips, color=WAKE, alpha=0.25, linewidths=0.5))


def _face_colours(figure: Figure, scene: Scene) -> Floats:
    """RGBA for each face. If they stand for values, their scale is added to the figure."""
    if scene.values is None:
        return to_rgba_array([HULL] * len(scene.mesh))
    scale = ScalarMappable(Normalize(-scene.limit, scene.limit), COLOUR_MAP)
    bar = figure.add_axes((0.3 if scene.waves is None else 0.11, 0.08, 0.4, 0.03))
    figure.colorbar(scale, bar, orientation="horizontal", extend="both", label=scene.label)
    return scale.to_rgba(scene.values)


def _hull_and_lines(scene: Scene, colours: Floats, middle: Floats) -> PolyCollection:
    """The faces that look towards the viewer and all the lines, sorted from back to front."""
    camera, mesh = scene.camera, scene.mesh
    facing = mesh.normals @ camera[2]
    colours[:, :3] *= (0.72 + 0.28 * np.abs(facing))[:, None]  # mild shading keeps colours true
    outlines = colours if scene.values is not None else to_rgba_array([PANEL_EDGE] * len(mesh))
    shown = (facing > 0) | (abs(mesh.volume) < 1e-9 * mesh.size**3)  # a sheet has no back

    # A piece of line is a polygon with no area, so that it is sorted among the faces.
    shapes, edge_colours = [mesh.corners[shown]], [outlines[shown]]
    creases = mesh.edges.vertices[mesh.is_sharp & shown[mesh.edges.faces].any(axis=1)]
    lift = camera[2] * mesh.side_lengths.max() / 3  # or a long face hides a line just before it
    pieces = [np.stack([line[:-1], line[1:]], axis=1) for line in scene.lines]
    drawn = [(mesh.vertices[creases], INK), *((piece, STREAM) for piece in pieces), *scene.marks]
    for segments, colour in drawn:
        shapes.append(segments[:, [0, 1, 1, 0]] + lift)
        edge_colours.append(np.repeat(to_rgba_array(colour), len(segments), axis=0))
    seen = (np.concatenate(shapes) - middle) @ camera.T
    order = np.argsort(seen[..., 2].mean(axis=1))
    return PolyCollection(
        list(seen[order, :, :2]),
        facecolors=np.vstack([colours[shown], *edge_colours[1:]])[order],
        edgecolors=np.vstack(edge_colours)[order],
        linewidths=np.where(order < shown.sum(), 0.4, 1.2),
    )
