"""Decide how the flow leaves a body, and which method suits that."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from panelsolver._arrays import Floats, norm
from panelsolver.errors import NotApplicableError
from panelsolver.geometry.clip import split
from panelsolver.geometry.edges import among
from panelsolver.geometry.features.separation import Separation, find_separation, is_bare_hull
from panelsolver.geometry.features.trailing import (
    Shedding,
    along_lines,
    appendages_only,
    find_shedding,
)
from panelsolver.geometry.features.transom import find_transom, is_stubby
from panelsolver.geometry.mesh import Mesh
from panelsolver.geometry.sections import projected_areas

WAKES = ("auto", "none", "mirror", "kutta", "separation")
_FULL_TRANSOM = 0.3  # of the frontal area
_RIM_ROW, _MOST_RIM_ROWS = 0.3, 4
_SLENDEREST_ROW = 0.5  # of the length of the rim's edges


class Leaving(NamedTuple):
    wake: str
    shedding: Shedding
    separation: Separation | None = None
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def needs_doublets(mesh: Mesh, thin: bool, wake: str) -> bool:
    """Whether the body lifts in a way that sources and a stern mirror cannot give."""
    if thin or wake in ("none", "mirror", "kutta"):
        return thin or wake == "kutta"
    shedding = find_shedding(mesh, thin)
    transom = find_transom(mesh)
    edges = shedding.edges[~np.isin(shedding.edges, mesh.faces[transom]).all(axis=1)]
    if wake == "separation" or is_bare_hull(mesh, shedding):  # only a rudder would add anything
        return bool(among(appendages_only(mesh, shedding).edges, edges).any())
    if _span(mesh, edges) > 0.02 * mesh.extent[1:].max():
        return True
    if not transom.any():
        return False
    full = mesh.vector_areas[transom, 0].sum() > _FULL_TRANSOM * projected_areas(mesh)[0]
    return not full or is_stubby(mesh, transom)


def how_it_leaves(
    mesh: Mesh, thin: bool, wake: str, method: str, sheds: bool, lines: Sequence[Floats] | None
) -> Leaving:
    """`sheds` says that the method has a wake of doublets; the others know only a transom."""
    nothing = Shedding.nothing(mesh)
    if wake == "none":
        return Leaving("none", nothing)
    found = find_shedding(mesh, thin) if lines is None else along_lines(mesh, lines)
    trails = len(found.edges) > 0
    transom = nothing.base if thin or sheds else find_transom(mesh)
    shedding = found if sheds else nothing._replace(base=transom)
    if wake == "separation" or (wake == "auto" and not thin and is_bare_hull(mesh, found)):
        separation = find_separation(mesh)
        shedding = appendages_only(mesh, found) if sheds and lines is None else shedding
        share = (separation.shoulder - mesh.bounds[0, 0]) / mesh.extent[0]
        note = (
            f"the flow was taken to leave the hull at its aft shoulder, {share:.0%} of the length "
            "from the bow, and where the keel line rises; the side force is an estimate"
        )
        return Leaving("separation", shedding, separation, (note,))
    if wake == "mirror" and (sheds or not transom.any()):
        raise NotApplicableError(
            f"the {method} method has a wake and needs no mirror; use --wake auto"
            if sheds
            else "--wake mirror needs an immersed transom, and none was found; check --bow, or "
            "use --wake none"
        )
    if wake == "kutta" and not trails:
        raise NotApplicableError(
            "--wake kutta needs a trailing edge, and none was found; check --bow, or give the "
            "edge with --trailing-edge"
        )
    if method == "source" and (wake == "kutta" or lines is not None):
        raise NotApplicableError("sources cannot shed a wake from an edge; use --method doublet")
    may_lift = trails and method != "source" and wake != "mirror"
    if may_lift and (sheds or wake == "kutta" or needs_doublets(mesh, thin, wake)):
        return Leaving("kutta", shedding)
    doubts: tuple[str, ...] = ()
    if method == "source" and wake == "auto" and trails and needs_doublets(mesh, thin, wake):
        doubts = ("the body has a trailing edge, and sources cannot lift; use --method doublet",)
    return Leaving("mirror" if transom.any() else "none", shedding, None, (), doubts)


def with_rim_rows(mesh: Mesh) -> Mesh:
    """Cut rows along the rim of a base until they are short beside its width.

    The Kutta condition at a square edge acts within a small part of that width. But slivers
    along a narrow base would spoil the integrals across it, and there the rows change little.
    """
    for _ in range(_MOST_RIM_ROWS):
        edges, base = find_shedding(mesh, False)
        on_base = np.zeros(len(mesh.vertices), bool)
        on_base[mesh.faces[base]] = True
        beside = ~base & (on_base[mesh.faces].sum(axis=1) > 1)
        if not beside.any():
            break
        rim = edges[on_base[edges].all(axis=1)]
        span = _span(mesh, rim)
        length = np.average(np.ptp(mesh.corners[beside, :, 0], axis=1), weights=mesh.areas[beside])
        if length < max(0.2 * mesh.areas[base].sum() / span, _SLENDEREST_ROW * span / len(rim)):
            break
        mesh = split(mesh, np.where(on_base, -_RIM_ROW, 1 - _RIM_ROW))[0]
    return mesh


def _span(mesh: Mesh, edges: np.ndarray) -> float:
    """The length of some edges, seen from astern."""
    return float(norm(np.diff(mesh.vertices[edges], axis=1)[:, 0, 1:]).sum())
