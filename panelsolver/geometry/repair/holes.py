"""Cap open decks and transoms, and stop small leaks."""

import numpy as np

from panelsolver._arrays import Bools, Floats, Ints, norm
from panelsolver.errors import CodedWarning, InputError
from panelsolver.geometry.body import place
from panelsolver.geometry.clip import IN_PLANE, clip
from panelsolver.geometry.edges import chains
from panelsolver.geometry.fill import cap
from panelsolver.geometry.mesh import Mesh, in_calm_surface
from panelsolver.geometry.repair.report import Report

# The largest hole under water that is patched, over the wetted area. A patch only guesses the
# shape, so a larger hole is refused.
SMALL_LEAK = 0.01
_AT_WATERLINE = 2e-3  # of the draft: how far from z = 0 the rim of a wetted surface may wander
_LISTED = 3  # leaks that are reported one by one; the rest are counted
_END_ZONE = 0.05  # of the length: how near the bow or stern an open end lies, allowing for rake
_FACES_ALONG = 0.7  # least projected over true area of an open end: a rake of up to 45°


def close_holes(mesh: Mesh, report: Report) -> Mesh:
    """Close everything but an opening that lies in the waterline."""
    if not len(mesh.edges.border):
        return mesh
    mesh = _rim_on_waterline(mesh)
    wetted = _wetted_area(mesh)
    caps, leaks, dry = [], [], 0
    for loop in chains(mesh.edges.border):
        for part in _plane_parts(mesh, loop[:-1]):
            if len(part) < 3 or in_calm_surface(mesh.vertices[part]).all():
                continue
            caps.append(cap(mesh.vertices, part))
            patch = Mesh(
                mesh.vertices[part], np.argsort(part)[np.searchsorted(np.sort(part), caps[-1])]
            )
            wet, where = _wetted_area(patch), patch.vertices.mean(axis=0)
            if _is_end_wall(mesh, patch):
                report.repairs.append(f"closed the open end at x = {where[0]:.4g} m")
            elif wet > SMALL_LEAK * wetted:
                raise InputError(
                    f"there is a hole of {wet:.3g} m² under water, {wet / max(wetted, wet):.0%} of "
                    f"the wetted area, at {place(where)}; close it in the CAD program, or check "
                    "--waterline, --up and --half"
                )
            elif wet:
                leaks.append((wet, where))
            else:
                dry += 1
                if patch.area > SMALL_LEAK * mesh.area:
                    report.openings.append(patch.vertices)
    report.counted(dry, "capped openings above water: {}")
    _report_leaks(leaks, wetted, report)
    return mesh.with_faces(np.vstack(caps)) if caps else mesh


def _report_leaks(leaks: list[tuple[float, Floats]], wetted: float, report: Report) -> None:
    leaks.sort(key=lambda leak: -leak[0])
    for area, where in leaks[:_LISTED]:
        report.repairs.append(f"closed a leak of {area:.3g} m² at {place(where)}")
    report.counted(len(leaks[_LISTED:]), "closed smaller leaks: {}")
    lost = sum(area for area, _ in leaks)
    # No single leak was too large, but together they may have changed the shape.
    if lost > 2 * SMALL_LEAK * wetted:
        report.warnings.append(
            CodedWarning(
                "leaks-closed",
                f"leaks had to be closed over {lost / wetted:.0%} of the wetted area",
            )
        )


def _wetted_area(mesh: Mesh) -> float:
    wetted = clip(mesh)
    return 0.0 if wetted is None else wetted.area


def _rim_on_waterline(mesh: Mesh) -> Mesh:
    """Put the rim of a wetted surface exactly in z = 0, if it is nearly there."""
    draft = -mesh.bounds[0, 2]
    tolerance = max(IN_PLANE * mesh.size, _AT_WATERLINE * draft)
    if abs(mesh.bounds[1, 2]) > tolerance:
        return mesh
    rim = mesh.edges.border
    vertices = mesh.vertices.copy()
    level = rim[(np.abs(vertices[rim, 2]) <= tolerance).all(axis=1)]
    if (vertices[level, 2] > IN_PLANE * mesh.size).all():
        return mesh
    vertices[level, 2] = 0
    vertices[:, 2] = np.minimum(vertices[:, 2], 0)
    return Mesh(vertices, mesh.faces)


def _is_end_wall(mesh: Mesh, patch: Mesh) -> bool:
    """Whether a patch closes an open bow or transom: it lies at one end, and faces out of it."""
    facing = patch.vector_areas[:, 0].sum()
    end = int(facing > 0)
    at_end = abs(patch.bounds[end, 0] - mesh.bounds[end, 0]) < _END_ZONE * mesh.extent[0]
    return bool(abs(facing) > _FACES_ALONG * patch.area and at_end)


def _plane_parts(mesh: Mesh, loop: Ints) -> list[Ints]:
    """Cut a loop that runs round a deck and down an open end into a loop for each.

    A single cap of least area would cut off the corner between deck and transom.
    """
    parts = []
    for end in (0, 1):
        points = mesh.vertices[loop]
        if np.ptp(points[:, 0]) < 0.5 * mesh.extent[0]:  # too short to be the edge of a deck
            break
        steps = np.roll(points, -1, axis=0) - points
        # Sides that run down or across the hull rather than along it. Running across counts for
        # half, since the deck's edge does that too where it turns in at the ends.
        steep = np.abs(steps[:, 0]) <= np.abs(steps[:, 2]) + 0.5 * np.abs(steps[:, 1])
        near_end = np.abs(points[:, 0] - mesh.bounds[end, 0]) < _END_ZONE * mesh.extent[0]
        if not near_end.any():
            continue
        lowest = int(np.flatnonzero(near_end)[points[near_end, 2].argmin()])
        back, on = _run(steep[::-1], len(loop) - lowest), _run(steep, lowest)
        loop, points = np.roll(loop, back - lowest), np.roll(points, back - lowest, axis=0)
        count = back + on + 1
        if count < len(loop) and _dips(points[:count], back):
            parts.append(loop[:count])
            loop = np.append(loop[count - 1 :], loop[0])
    return [*parts, loop]


def _dips(path: Floats, lowest: int) -> bool:
    """Whether a path's point `lowest` is below both its ends, by a thousandth of its size."""
    return bool(path[lowest, 2] < path[[0, -1], 2].min() - 1e-3 * norm(np.ptp(path, axis=0)))


def _run(flags: Bools, start: int) -> int:
    """How many flags in a row are set from `start` on, going round."""
    return int(np.append(np.roll(flags, -start), False).argmin())
