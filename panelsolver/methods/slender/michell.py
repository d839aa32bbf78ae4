"""The `michell` method: the wave resistance of thin hulls (Michell 1898).

Each hull is a sheet of sources on its own centreplane, as strong as its sides' slope. A transom is
left open, so that it runs dry.
"""

import math
from typing import NamedTuple

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.errors import NotApplicableError
from panelsolver.geometry.edges import components
from panelsolver.geometry.features.transom import find_transom, hollow_drag, open_stern
from panelsolver.geometry.mesh import Mesh, once_per_mesh
from panelsolver.geometry.sections import contour
from panelsolver.problem.problem import Problem, Solution

_STATIONS, _WATERLINES = 240, 64
_FEWEST_ANGLES, _MOST_ANGLES = 240, 4000
_THICKEST = 0.2  # beam over length


class _Hull(NamedTuple):
    x: Floats
    y: float
    z: Floats
    widenings: Floats  # (x steps, z): the change of the half-breadth over each step
    fullness: float

    def amplitudes(self, along: Floats, down: Floats) -> np.ndarray:
        """∬ ∂f/∂x exp(down z + i along x) dx dz, exact between the stations and waterlines."""
        step, gaps = self.x[1] - self.x[0], np.diff(self.z) * down[:, None]
        decay = np.exp(down[:, None] * self.z[1:]) * np.diff(self.z)
        whole = -np.expm1(-gaps) / gaps
        upper = np.where(gaps > 1e-5, (1 - whole) / gaps, 0.5)
        weights = np.pad(decay * upper, ((0, 0), (1, 0))) + np.pad(
            decay * (whole - upper), ((0, 0), (0, 1))
        )
        strengths = np.einsum("xz,az->xa", self.widenings, weights)
        total, turn = np.zeros(len(along), complex), np.exp(1j * along * step)
        for strength in strengths[::-1]:  # Horner's rule spares an exponential at each station
            total = total * turn + strength
        return (
            total
            * np.sinc(along * step / (2 * np.pi))
            * np.exp(1j * along * (self.x[0] + step / 2))
        )


class MichellSolution(Solution):
    name, panels = "michell", _STATIONS * _WATERLINES

    def __init__(self, problem: Problem) -> None:
        mesh, k = problem.mesh, problem.wave_number
        if problem.thin:
            raise NotApplicableError("a sheet with no thickness has no wave resistance by michell")
        hulls = _hulls(mesh)
        # A wave at θ to the course has sec θ = cosh t. The shortest that matter are a small
        # part of the draft, and the steps must follow the phase between bow and stern.
        reach = math.acosh(max(8.0, 20 / math.sqrt(k * mesh.extent[2])))
        count = np.clip(
            25 * k * (mesh.extent[0] + 3 * np.ptp([h.y for h in hulls])),
            _FEWEST_ANGLES,
            _MOST_ANGLES,
        )
        t = (np.arange(int(count)) + 0.5) * reach / int(count)
        along, across = k * np.cosh(t), k * np.cosh(t) * np.sinh(t)
        each = [hull.amplitudes(along, along * np.cosh(t)) for hull in hulls]
        energy = sum(
            np.abs(sum(a * np.exp(side * across * h.y) for a, h in zip(each, hulls, strict=True)))
            ** 2
            for side in (1j, -1j)
        )
        waves = 4 / math.pi * float(np.sum(energy * along**2)) * reach / int(count)
        hollow, self.warnings = hollow_drag(mesh, find_transom(mesh), k, always_dry=True)
        self.wave_drag, self._hollow = waves, hollow
        if max(hull.fullness for hull in hulls) > _THICKEST:
            self.warnings += ("the hull is too broad for thin-ship theory; use --method rankine",)
        if problem.condition.heel:
            self.warnings += ("thin-ship theory sees only the thickness of a heeled hull",)

    def loads(self, leeway: float) -> Floats:
        return np.array([self.drag(leeway), *[np.nan] * 5])

    def drag(self, leeway: float) -> float:
        return (self.wave_drag or 0.0) + self._hollow

    def doubts(self, leeway: float) -> list[str]:
        return ["the michell method knows no leeway"] * bool(leeway)


@once_per_mesh
def _hulls(mesh: Mesh) -> list[_Hull]:
    label = components(len(mesh), mesh.edges.faces)
    return [_tabled(mesh.select(label == piece)) for piece in range(label.max() + 1)]


def _tabled(mesh: Mesh) -> _Hull:
    if (transom := find_transom(mesh)).any():
        mesh = open_stern(mesh, transom)
    (bow, port, keel), (stern, starboard, top) = mesh.bounds
    x = np.linspace(bow, stern, _STATIONS + 1)
    z = keel + (top - keel) * (1 - np.cos(np.linspace(0, np.pi, _WATERLINES + 1))) / 2
    inset = 1e-7 * (top - keel)
    stations = np.minimum(x, stern - 1e-9 * (stern - bow))[1:, None]
    breadths = np.zeros((len(x), len(z)))
    for n, level in enumerate(np.clip(z, keel + inset, top - inset)):
        start, end = contour(mesh, mesh.vertices[:, 2] - level).transpose(1, 2, 0)
        crossed = (start[0] < stations).astype(float) - (end[0] < stations)
        slopes = (end[1] - start[1]) / np.where(end[0] == start[0], 1, end[0] - start[0])
        breadths[1:, n] = np.abs(
            (crossed * (start[1] + slopes * (stations - start[0]))).sum(axis=1)
        )
    fullness = float(breadths.max() / (stern - bow))
    return _Hull(x, (port + starboard) / 2, z, np.diff(breadths, axis=0) / 2, fullness)
