"""Choose a way to draw a scene that works on this machine."""

import os
import subprocess
import sys
from functools import cache
from importlib import import_module
from pathlib import Path

from panelsolver.errors import InputError
from panelsolver.io.files import PathLike, writing
from panelsolver.plot.scene import Scene

# Without OpenGL, VTK aborts the whole process, so a small picture is first tried in another one.
_PROBE = """
import pyvista
plotter = pyvista.Plotter(off_screen=True, window_size=(32, 32))
plotter.add_mesh(pyvista.Cube())
assert plotter.screenshot().std() > 0
print(plotter.render_window.GetClassName())
"""
_PROBE_SECONDS = 60  # long enough to import VTK from a slow disk; a driver that hangs is given up
_OFF_SCREEN_ONLY = ("vtkEGLRenderWindow", "vtkOSOpenGLRenderWindow")


def draw(scene: Scene, path: PathLike | None, source: PathLike | None = None) -> None:
    """Save the scene as a PNG or JPEG, or with no path show it in a window."""
    if path is not None and Path(path).suffix.lower() not in (".png", ".jpg", ".jpeg"):
        raise InputError(f"{path}: a picture's name must end in .png or .jpg")
    window = None if os.environ.get("PANELSOLVER_RENDERER") == "matplotlib" else _opengl_window()
    if path is None and (window is None or window in _OFF_SCREEN_ONLY):
        raise InputError("no window can be opened here; save the picture with --out or a path")
    if window is not None:
        os.environ.setdefault("VTK_DEFAULT_OPENGL_WINDOW", window)  # or VTK tries others, and warns
    render = import_module(f"panelsolver.plot.with_{'pyvista' if window else 'matplotlib'}").render
    if path is None:
        render(scene, None)
        return
    with writing(path, [source]) as scratch:
        render(scene, scratch)


@cache
def _opengl_window() -> str | None:
    """The class of VTK window that can render here, if any."""
    try:
        command = [sys.executable, "-c", _PROBE]
        probe = subprocess.run(command, capture_output=True, timeout=_PROBE_SECONDS)
    except (OSError, subprocess.TimeoutExpired):
        return None
    words = probe.stdout.decode(errors="replace").split()
    return words[-1] if probe.returncode == 0 and words else None
