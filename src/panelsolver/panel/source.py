"""The `source` method: Hess–Smith panels, with images for the free surface and the wake."""

from functools import cached_property

import numpy as np

from panelsolver._arrays import Floats, dot
from panelsolver.errors import NotApplicableError
from panelsolver.geometry.mesh import Mesh
from panelsolver.geometry.transom import open_stern
from panelsolver.kernels.memory import require_memory
from panelsolver.panel.images import Plane
from panelsolver.panel.source_sheet import SourceSheet
from panelsolver.panel.surface import mode_normals, strip_sums
from panelsolver.problem import Problem, Solution, surface_parity

_LONGEST_OVER_THICKNESS = 15.0


def require_room_for(panels: int) -> None:
    """Refuse, before any meshing, what could not be solved even with a plane of symmetry."""
    require_memory(2 * 4 * (panels / 2) ** 2, panels)


def _doubts_about_thinness(mesh: Mesh) -> tuple[str, ...]:
    """Sources on two faces that nearly touch nearly cancel, and their errors do not."""
    thickness = 2 * abs(mesh.volume) / mesh.area
    length = np.average(mesh.side_lengths.max(axis=1), weights=mesh.areas)
    if length < _LONGEST_OVER_THICKNESS * thickness:
        return ()
    return (
        f"the panels are {length / max(thickness, 1e-300):.3g} times as long as the body is thick; "
        "check the result with --estimate-error",
    )


class SourceSolution(Solution):
    """The flows in a stream along x and in one along y. Every leeway is a sum of the two."""

    name = "source"

    def __init__(self, problem: Problem) -> None:
        self._parity = surface_parity(problem.froude, self.name)
        if problem.thin:
            raise NotApplicableError(
                "the source method needs a body with thickness, and this is a thin sheet; "
                "use --method slender"
            )
        self._problem = problem
        self.panels = len(problem.mesh)
        self._origin, self._size = problem.reference.point, problem.mesh.size
        self._wet = ~problem.transom
        self.warnings = _doubts_about_thinness(problem.mesh)

        if problem.wake == "mirror":
            # A second hull astern, back to back, stands for the wake (Viney, in Guilbaud and
            # Tsen). Surge is odd about the stern and sway even, so no water crosses the hollow.
            hull = self._normalised(open_stern(problem.mesh, problem.transom))
            stern = Plane(0, hull.bounds[1, 0], (-1, 1))
            self._sheet = SourceSheet(hull, [stern, *self._surface(2)], modes=2)
        else:
            self._sheet = self._closed_sheet

        # A stream is the opposite of a motion; on the hull only its tangential part is left.
        normals = problem.mesh.normals[self._wet]
        streams = np.eye(3)[:2, None] - normals.T[:2, :, None] * normals
        self._velocities = np.zeros((2, self.panels, 3))
        self._velocities[:, self._wet] = (
            streams - self._sheet.surface_gradients()[:2, : len(normals)]
        )

        cp_slope = -2 * dot(*self._velocities)
        self.load_slopes = self._integrate(cp_slope)
        side_forces = -cp_slope * problem.mesh.vector_areas[:, 1]
        self.strip_slopes = strip_sums(problem.mesh, side_forces, problem.strips)
        if problem.wake == "mirror" and self.load_slopes[1] < 0.1 * np.abs(self.strip_slopes).sum():
            self.warnings += (
                "the transom is small, so the side force is a small difference of large loads and "
                "is far below a real hull's; trust the moment only",
            )

    def surface_velocity(self, leeway: float) -> Floats:
        return np.cos(leeway) * self._velocities[0] + np.sin(leeway) * self._velocities[1]

    def pressure(self, leeway: float) -> Floats:
        velocity = self.surface_velocity(leeway)
        return np.where(self._wet, 1 - dot(velocity, velocity), 0.0)

    def loads(self, leeway: float) -> Floats:
        return self._integrate(self.pressure(leeway))

    def velocity(self, points: Floats, leeway: float) -> Floats:
        surge, sway = self._sheet.velocities((points - self._origin) / self._size)[:2]
        total = np.cos(leeway) * ([1, 0, 0] - surge) + np.sin(leeway) * ([0, 1, 0] - sway)
        if self._parity is not None:
            total[points[:, 2] > 0] = np.nan
        return total

    def added_mass(self) -> Floats:
        return self._added_mass

    @cached_property
    def _added_mass(self) -> Floats:
        """−∮ φ_j n_i dS of the body at rest, so with its transom wet and no wake."""
        sheet = self._closed_sheet
        weighted = mode_normals(sheet.mesh) * sheet.mesh.areas
        matrix = -np.einsum("if,jf->ij", weighted, sheet.mean_potentials())
        arms = np.repeat([1, self._size], 3)
        return (matrix + matrix.T) / 2 * self._size**3 * np.outer(arms, arms)

    @cached_property
    def _closed_sheet(self) -> SourceSheet:
        return SourceSheet(self._normalised(self._problem.mesh), self._surface(6), modes=6)

    def _surface(self, modes: int) -> list[Plane]:
        return [] if self._parity is None else [Plane(2, 0.0, [self._parity] * modes)]

    def _normalised(self, mesh: Mesh) -> Mesh:
        return Mesh((mesh.vertices - self._origin) / self._size, mesh.faces)

    def _integrate(self, cp: Floats) -> Floats:
        mesh = self._problem.mesh
        forces = -cp[:, None] * mesh.vector_areas
        moments = np.cross(mesh.centroids - self._origin, forces)
        return np.concatenate([forces.sum(axis=0), moments.sum(axis=0)])
