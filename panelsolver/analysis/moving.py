"""Bring the panels of a body at rest to an attitude by moving them, which keeps results smooth."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from panelsolver.analysis.panelling import Panelling
from panelsolver.analysis.placement import Placement
from panelsolver.geometry.attitude import Attitude
from panelsolver.geometry.features.transom import find_transom
from panelsolver.geometry.mesh import Mesh
from panelsolver.geometry.morph import Waterplane, morphed
from panelsolver.geometry.sections import projected_areas

# Moved panels must keep the true volume and area to this share, which is about what new ones do.
_SHAPE_TOLERANCE = 0.01
_TRANSOM_TOLERANCE = 0.02  # of the frontal area; a smaller transom changes the side force less
# Where the panels of the body at rest will not do, those of the nearest of these round attitudes
# are moved: degrees of heel and of pitch, and sinkage in drafts. Each step moves the waterline of
# a slender ship by about a tenth of its draft.
_HEEL_STEP, _PITCH_STEP, _SINKAGE_STEP = 5.0, 0.5, 0.1


class MovedPanels(NamedTuple):
    mesh: Mesh  # at the attitude that was asked for
    laid: Panelling
    laid_at: Placement

    @property
    def notes(self) -> tuple[str, ...]:
        if self.laid_at.is_at_rest:
            return self.laid.notes
        attitude = self.laid_at.attitude
        note = (
            "the wetted surface is too unlike that at rest for the same panels, so they were laid "
            f"at {attitude.heel:g}° of heel and {attitude.pitch:g}° of pitch; results at other "
            "attitudes may differ from this one by the mesh's error"
        )
        return (*self.laid.notes, note)


def panels_at(placement: Placement, lay: Callable[[Placement], Panelling]) -> MovedPanels:
    """The panels that `lay` gives the body at rest, moved; or failing that, from a nearer start."""
    for start in _starts(placement):
        laid = lay(start)
        if (mesh := moved(laid.mesh, start, placement)) is not None:
            return MovedPanels(mesh, laid, start)
    laid = lay(placement)
    return MovedPanels(laid.mesh, laid, placement)


def moved(panels: Mesh, start: Placement, end: Placement) -> Mesh | None:
    """Panels that were laid at `start`, fitted to `end`; None if they cannot be."""
    if start.attitude == end.attitude:
        return panels
    turn, shift = end.seen_from(start)
    afloat = end.has_surface and panels.afloat
    vertices = panels.vertices
    if afloat:
        slid = morphed(panels, start.whole, Waterplane(turn[2], -shift[2]))
        if slid is None:
            return None
        vertices = slid
    vertices = vertices @ turn.T + shift
    waterline = panels.waterline & afloat
    vertices[waterline, 2] = 0
    if end.has_surface and (vertices[~waterline, 2] >= 0).any():
        return None
    mesh = panels.with_waterline(waterline).moved_to(vertices)
    return mesh if _is_faithful(mesh, start, end) else None


def _starts(placement: Placement) -> Iterator[Placement]:
    yield replace(placement, attitude=Attitude())
    heel, trim, incidence, sinkage = vars(placement.attitude).values()
    nearest = Attitude(
        _rounded(heel, _HEEL_STEP),
        _rounded(trim, _PITCH_STEP),
        _rounded(incidence, _PITCH_STEP),
        sinkage and _rounded(sinkage, _SINKAGE_STEP * placement.body.wetted.extent[2]),
    )
    if nearest != Attitude():
        yield replace(placement, attitude=nearest)


def _rounded(value: float, step: float) -> float:
    return round(value / step) * step


def _is_faithful(mesh: Mesh, start: Placement, end: Placement) -> bool:
    """Whether moved panels have changed as the true wetted surface has, transom and all."""
    laid, before, after = mesh.as_laid, start.wetted, end.wetted
    changes = [mesh.area / laid.area * before.area / after.area]
    if not end.body.thin:
        changes.append(mesh.volume / laid.volume * before.volume / after.volume)
    if max(abs(change - 1) for change in changes) > _SHAPE_TOLERANCE:
        return False
    if end.body.thin:
        return True
    gained, true_gain = (
        _transom_area(b) - _transom_area(a) for a, b in ((laid, mesh), (before, after))
    )
    return abs(gained - true_gain) <= _TRANSOM_TOLERANCE * projected_areas(after)[0]


def _transom_area(mesh: Mesh) -> float:
    return float(mesh.areas[find_transom(mesh)].sum())
