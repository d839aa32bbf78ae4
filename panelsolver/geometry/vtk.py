"""A mesh as PyVista holds it."""

from typing import Any

import numpy as np

from panelsolver.geometry.mesh import Mesh


def to_polydata(mesh: Mesh) -> Any:
    """The same faces, in the same order."""
    import pyvista

    counts = np.where(mesh.is_triangle, 3, 4)[:, None]
    cells = np.hstack([counts, mesh.faces])[np.arange(5) <= counts]
    return pyvista.PolyData(mesh.vertices.copy(), cells)
