"""The `source` method: Hess–Smith panels, with images for the free surface and the wake."""

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.errors import NotApplicableError
from panelsolver.geometry.features.transom import is_stubby, open_stern
from panelsolver.geometry.mesh import Mesh
from panelsolver.kernels.memory import require_memory
from panelsolver.methods.panel.images import Plane
from panelsolver.methods.panel.loads import PanelSolution
from panelsolver.methods.panel.source_sheet import SourceSheet
from panelsolver.problem.problem import Problem, surface_parity

_LONGEST_OVER_THICKNESS = 15.0
_BYTES_PER_PANEL = 7000  # on the fast path
_MODES = [0, 1, 5]  # surge, sway and yaw


def require_room_for(panels: int) -> None:
    """Refuse, before any meshing, what even the fast path could not hold."""
    require_memory(_BYTES_PER_PANEL * panels, panels, power=1)


def _warnings_about_thinness(mesh: Mesh) -> tuple[str, ...]:
    """Sources on two faces that nearly touch nearly cancel, and their errors do not."""
    thickness = 2 * abs(mesh.volume) / mesh.area
    length = np.average(mesh.side_lengths.max(axis=1), weights=mesh.areas)
    if length < _LONGEST_OVER_THICKNESS * thickness:
        return ()
    return (
        f"the panels are {length / max(thickness, 1e-300):.3g} times as long as the body is thick; "
        "check the result with --estimate-error",
    )


class SourceSolution(PanelSolution):
    name = "source"

    def __init__(self, problem: Problem) -> None:
        if problem.thin:
            raise NotApplicableError(
                "the source method needs a body with thickness, and this is a thin sheet; "
                "use --method doublet"
            )
        mesh, transom = problem.mesh, problem.shedding.base
        super().__init__(problem, surface_parity(problem.froude, self.name), transom)
        self.warnings = _warnings_about_thinness(mesh)
        if transom.any():
            # A second hull astern, back to back, stands for the wake (Viney, in Guilbaud and
            # Tsen). Surge is odd about the stern and sway even, so no water crosses the hollow.
            hull = self._normalised(open_stern(mesh, transom))
            stern = Plane(0, hull.bounds[1, 0], (-1, 1, 1))
            self._sheet = SourceSheet(
                hull, [stern, *self._surface(3)], _MODES, problem.settings.accuracy
            )
            self._modes = [0, 1, 2]
        else:
            self._sheet, self._modes = self._closed_sheet, _MODES

        # A stream is the opposite of a motion.
        gradients = np.zeros((3, len(mesh), 3))
        gradients[:, ~transom] = -self._sheet.surface_gradients()[self._modes, : (~transom).sum()]
        self._set_flows(gradients)
        if problem.wake == "mirror" and self.load_slopes[1] < 0.1 * np.abs(self.strip_slopes).sum():
            self.warnings += (
                "the transom is small, so the side force is a small difference of large loads and "
                "is far below a real hull's; use --wake separation",
            )
        if problem.wake == "mirror" and is_stubby(mesh, transom):
            self.warnings += ("the stern mirror is for long bodies; use --method doublet",)

    def _induced(self, points: Floats, shares: Floats) -> Floats:
        return -np.einsum("f,fpi->pi", shares, self._sheet.velocities(points)[self._modes])
