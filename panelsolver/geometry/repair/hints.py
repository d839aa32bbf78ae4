"""Guess from a hull's shape that it was read in the wrong frame or units."""

import numpy as np

from panelsolver.errors import CodedWarning
from panelsolver.geometry.features.transom import find_transom
from panelsolver.geometry.mesh import Mesh
from panelsolver.geometry.repair.halves import is_closed_half, lopsidedness

_LONGEST_SHIP = 500.0  # metres
_EVEN, _LOPSIDED = 0.002, 0.01


def axis_hints(mesh: Mesh) -> list[str]:
    """What can be told before the normals are known."""
    hints: list[str] = []
    length, breadth, height = mesh.extent
    if mesh.size > _LONGEST_SHIP:
        hints.append(
            CodedWarning(
                "check-units",
                f"the body is {mesh.size:,.0f} m long; "
                "if the file is in millimetres, add --units mm",
            )
        )
    along, across, upward = (lopsidedness(mesh, axis) for axis in range(3))
    if is_closed_half(mesh):
        hints.append(
            CodedWarning(
                "check-half", "the body has a flat side in y = 0; if it is half a hull, add --half"
            )
        )
    elif height > 3 * max(length, breadth) and min(length, breadth) > 0.25 * max(length, breadth):
        if across > _LOPSIDED > _EVEN > along:
            hints.append(
                CodedWarning(
                    "check-axes",
                    "the body's length lies along z; if y is up, add --up +y --bow -z or +z",
                )
            )
    elif breadth > 2 * length and height > 0.25 * length and along < _EVEN:
        hints.append(
            CodedWarning(
                "check-axes",
                "the body's length lies along y; if it is a hull, add --bow +y or --bow -y",
            )
        )
    elif across > _LOPSIDED > _EVEN > upward and length > breadth and height > 0.25 * breadth:
        hints.append(
            CodedWarning(
                "check-axes", "the body is symmetric in z and not in y; if y is up, add --up +y"
            )
        )
    return hints


def bow_hints(mesh: Mesh) -> list[str]:
    """A warning if the only large transom faces forward."""
    astern, ahead = (
        float(turned.vector_areas[find_transom(turned), 0].sum())
        for turned in (mesh, mesh.mirrored(0))
    )
    if ahead > 3 * astern + 0.02 * np.abs(mesh.vector_areas[:, 0]).sum() / 2:
        return [
            CodedWarning(
                "check-bow",
                "the body has a transom at its upstream end; if it is backwards, give the bow's "
                "direction with --bow (such as --bow +x)",
            )
        ]
    return []
