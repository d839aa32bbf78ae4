"""Draw a scene with OpenGL."""

from pathlib import Path

import numpy as np
import pyvista

from panelsolver.geometry.vtk import to_polydata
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


def render(scene: Scene, path: Path | None) -> None:
    plotter = pyvista.Plotter(off_screen=path is not None, window_size=list(PIXELS))
    plotter.set_background("white")
    _add_surfaces(plotter, scene)
    _add_lines_and_sheets(plotter, scene)
    _add_title_and_camera(plotter, scene)
    if path is None:
        plotter.show(title="panelsolver")
    else:
        plotter.screenshot(path)
        plotter.close()


def _add_surfaces(plotter: pyvista.Plotter, scene: Scene) -> None:
    """The waves and the hull. The light is mostly ambient, to keep the colours true."""
    hull, lighting = to_polydata(scene.mesh), {"ambient": 0.68, "diffuse": 0.34}
    bar = {"color": INK, "fmt": "%.3g", "width": 0.4, "position_y": 0.03}
    bar |= {"title_font_size": 22, "label_font_size": 20}
    if scene.waves is not None:
        plotter.add_mesh(
            to_polydata(scene.waves),
            scalars=np.array(scene.waves.vertices[:, 2]),
            cmap=WAVE_MAP,
            clim=(-scene.wave_limit, scene.wave_limit),
            scalar_bar_args=bar | {"title": "wave elevation, m\n", "position_x": 0.56},
            lighting=False,
        )
    if scene.values is None:
        plotter.add_mesh(hull, color=HULL, show_edges=True, edge_color=PANEL_EDGE, **lighting)
    else:
        bar |= {"title": f"{scene.label}\n", "position_x": 0.3 if scene.waves is None else 0.11}
        limits = (-scene.limit, scene.limit)
        plotter.add_mesh(
            hull,
            scalars=scene.values,
            cmap=COLOUR_MAP,
            clim=limits,
            scalar_bar_args=bar,
            **lighting,
        )
    if len(edges := scene.mesh.sharp_edges):
        cells = np.column_stack([np.full(len(edges), 2), edges])
        plotter.add_mesh(pyvista.PolyData(hull.points, lines=cells), color=INK, line_width=2)


def _add_lines_and_sheets(plotter: pyvista.Plotter, scene: Scene) -> None:
    if scene.water is not None:
        water = pyvista.PolyData(scene.water, [4, 0, 1, 2, 3])
        plotter.add_mesh(water, color=WATER, opacity=0.3, lighting=False)
    for segments, colour in scene.marks:
        lines = pyvista.line_segments_from_points(segments.reshape(-1, 3))
        plotter.add_mesh(lines, color=colour, line_width=5 if colour == WAKE else 2, lighting=False)
    if scene.wake is not None:
        sheet = {"color": WAKE, "edge_color": WAKE, "opacity": 0.25, "lighting": False}
        plotter.add_mesh(to_polydata(scene.wake), show_edges=True, **sheet)
    for line in scene.lines:
        plotter.add_mesh(
            pyvista.lines_from_points(line), color=STREAM, line_width=2, lighting=False
        )


def _add_title_and_camera(plotter: pyvista.Plotter, scene: Scene) -> None:
    # VTK would take dollar signs and bars in a file's name for mathematical markup.
    title = scene.title.replace("$", "\\$").replace("|", "\\|")
    plotter.add_text(
        title, position=(20, PIXELS[1] - 24 - 28 * len(title.splitlines())), font_size=12, color=INK
    )

    (middle, half_height), (_, up, towards) = scene.window, scene.camera
    plotter.enable_parallel_projection()
    plotter.camera_position = [middle + 3 * scene.mesh.size * towards, middle, up]
    plotter.camera.parallel_scale = half_height
    plotter.reset_camera_clipping_range()
    plotter.add_axes(color=INK, viewport=(0.86, 0.8, 1, 1))
