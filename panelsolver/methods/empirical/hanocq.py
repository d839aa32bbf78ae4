"""The `hanocq` method: his momentum estimates for a wing or keel, a hull, or a submerged body."""

import math

import numpy as np

from panelsolver._arrays import Floats
from panelsolver.errors import InputError, NotApplicableError, collected_warnings
from panelsolver.estimates import bodies, friction, hulls, wings
from panelsolver.geometry.features.planform import planform
from panelsolver.geometry.features.trailing import find_shedding
from panelsolver.geometry.sections import projected_areas
from panelsolver.methods.empirical import measure
from panelsolver.problem.problem import Problem, Solution

_RIGID_SURFACE_UP_TO = 0.3  # Froude number below which the surface doubles a keel's aspect ratio
_BLUFF_UP_TO = 1.5  # length over thickness


def estimate(problem: Problem) -> Solution:
    mesh = problem.mesh
    if problem.condition.heel:
        raise NotApplicableError("the hanocq method knows no heel")
    afloat = problem.froude is not None and mesh.bounds[1, 2] == 0
    with collected_warnings() as doubts:
        if afloat and mesh.extent[1] > 0.8 * mesh.extent[2] and mesh.extent[0] > mesh.extent[1]:
            solution: Solution = HullEstimate(problem)
        elif len(find_shedding(mesh, problem.thin).edges):
            solution = FoilEstimate(problem, afloat)
        else:
            solution = BodyEstimate(problem)
    if len(problem.parts.names) > 1:
        doubts.append("the hanocq method takes the body as one piece, and this one has several")
    solution.warnings += tuple(doubts)
    return solution


def _plate_friction(problem: Problem, length: float, span: float) -> float:
    """His law is on the span or the draft, and the ITTC's on the length."""
    speed, settings = problem.condition.speed, problem.settings
    if speed is None:
        return bodies.TUNNEL_FRICTION
    per_metre = speed / problem.condition.viscosity
    if settings.friction == "ittc":
        return float(friction.ittc_friction(per_metre * length))
    return float(friction.hanocq_plate_friction(per_metre * span, span, settings.roughness))


class _Estimate(Solution):
    name, panels = "hanocq", 0
    pressure_drag: float

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        if problem.condition.speed is None:
            self.notes = (f"with no speed, C_F was taken as Hanocq's {bodies.TUNNEL_FRICTION}",)

    def loads(self, leeway: float) -> Floats:
        return np.full(6, np.nan)

    def drag(self, leeway: float) -> float:
        return self.pressure_drag + (self.wave_drag or 0.0)

    def doubts(self, leeway: float) -> list[str]:
        return ["Hanocq's drag is for no leeway, and he gives no side force"] * bool(leeway)


class FoilEstimate(_Estimate):
    def __init__(self, problem: Problem, afloat: bool) -> None:
        super().__init__(problem)
        self._axis = planform(problem.mesh, problem.thin, afloat).lift_axis
        self._shape = shape = measure.measure_foil(problem.mesh, problem.thin, self._axis)
        self._chord = shape.area / shape.span
        doubled = afloat and self._axis == 1 and (problem.froude or 0) < _RIGID_SURFACE_UP_TO
        self._proportions = (1 + doubled) * shape.span / self._chord, shape.thickness_ratio
        self._skeleton = wings.naca_skeleton(abs(shape.camber), shape.camber_position)
        coefficient = _plate_friction(problem, self._chord, shape.span)
        profile = wings.profile_drag(shape.thickness_ratio, shape.inflection_ratio, coefficient)
        self.friction_drag = 2 * coefficient / shape.inflection_ratio * shape.area
        self.pressure_drag = float(profile) * shape.area - self.friction_drag
        best = wings.best_attack(*self._proportions, profile, self._skeleton, shape.flat_face)
        self._measured = {
            "aspect_ratio": self._proportions[0],
            "thickness_ratio": shape.thickness_ratio,
            "inflection_ratio": shape.inflection_ratio,
            **{name: float(np.asarray(angle)) for name, angle in self._skeleton._asdict().items()},
            "profile_drag": float(profile),
            "best_attack": float(best),
            "centre_of_pressure": float(wings.arc_centre_of_pressure()),
        }
        if shape.sweep > 15:
            self.warnings += (f"Hanocq's method knows no sweep, and this is {shape.sweep:.0f}°",)
        if problem.froude is not None and (self._axis == 2 or 0 < problem.froude < math.inf):
            self.warnings += ("Hanocq's wing method knows no waves, and no depth below a surface",)
        if self._axis == 1:
            self.load_slopes = (self.loads(1e-6) - self.loads(-1e-6)) / 2e-6

    def loads(self, leeway: float) -> Floats:
        lift, *_ = self._coefficients(leeway)
        lift, drag = lift * self._shape.area, self.drag(leeway)
        centre = self._shape.nose + self._measured["centre_of_pressure"] * self._chord
        arm, loads = centre - self._problem.reference.point[0], np.full(6, np.nan)
        if self._axis == 2:
            loads[[0, 1, 2, 4]] = (
                drag * math.cos(leeway),
                drag * math.sin(leeway),
                lift,
                -arm * lift,
            )
        else:
            force = (drag + 1j * lift) * np.exp(1j * leeway)
            loads[[0, 1, 5]] = force.real, force.imag, arm * force.imag
        return loads

    def induced_drag(self, leeway: float) -> float:
        return self._coefficients(leeway)[1] * self._shape.area

    def drag(self, leeway: float) -> float:
        return self.pressure_drag + sum(self._coefficients(leeway)[1:]) * self._shape.area

    def details(self, leeway: float) -> dict[str, float]:
        _, of_lift, apparent = self._coefficients(leeway)
        own = {"attack": self._attack(leeway)[0], "lift_drag": of_lift}
        return self._measured | own | {"apparent_section_drag": apparent}

    def doubts(self, leeway: float) -> list[str]:
        with collected_warnings() as doubts:
            self._formulas(self._attack(leeway)[0])
        return doubts + ["Hanocq's method knows no leeway on a wing"] * bool(
            leeway and self._axis == 2
        )

    def _attack(self, leeway: float) -> tuple[float, float]:
        """From no lift, towards the cambered side; and the sign of that side."""
        angle = self._shape.incidence + math.degrees(leeway) * (self._axis == 1)
        side = math.copysign(1, self._shape.camber or angle)
        attack = side * angle + float(np.asarray(self._skeleton.camber_angle))
        return attack, side

    def _coefficients(self, leeway: float) -> tuple[float, float, float]:
        attack, side = self._attack(leeway)
        with collected_warnings():
            lift, of_lift, apparent = self._formulas(attack)
        return side * lift, of_lift, apparent

    def _formulas(self, attack: float) -> list[float]:
        given = attack, *self._proportions, self._skeleton
        shape = self._shape
        apparent = wings.apparent_section_drag(
            attack, shape.thickness_ratio, self._skeleton, shape.flat_face
        )
        return [
            float(wings.wing_lift(*given)),
            float(wings.wing_lift_drag(*given)),
            float(apparent),
        ]


class HullEstimate(_Estimate):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        if problem.froude == math.inf:
            raise NotApplicableError("Hanocq's hull method needs a finite speed; give --speed")
        area, length, beam, draft, bottom = measure.measure_hull(problem.mesh)
        proportions = length / beam, draft / beam
        speed_ratio = (problem.froude or 0) ** 2 * problem.reference.length / length
        coefficient = _plate_friction(problem, problem.mesh.extent[0], draft)
        try:
            waves = float(hulls.hull_wave_drag(*proportions, speed_ratio, bottom))
        except InputError as error:
            raise NotApplicableError(f"the hanocq method cannot go this fast: {error}") from None
        deviation = float(hulls.hull_deviation_drag(*proportions, bottom))
        rubbing = float(hulls.hull_friction_drag(*proportions, coefficient, bottom))
        self.pressure_drag, self.wave_drag = deviation * area, waves * area
        self.friction_drag = rubbing * area
        self.notes += (f"the hull was taken as Hanocq's {bottom}-bottomed kind",)
        self._details = {
            "midship_area": area,
            "inflection_length": length,
            "slenderness": proportions[0],
            "draft_ratio": proportions[1],
            "speed_ratio": speed_ratio,
            "deviation_drag": deviation,
            "friction_drag": rubbing,
            "wave_drag": waves,
        }
        if speed_ratio >= 0.054:
            self._details["best_slenderness"] = float(hulls.best_hull_slenderness(speed_ratio))
        if problem.condition.trim or problem.condition.incidence:
            self.warnings += ("Hanocq's hull method knows no trim",)

    def details(self, leeway: float) -> dict[str, float]:
        return self._details


class BodyEstimate(_Estimate):
    """A sphere, cylinder, strut or body of revolution."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        mesh = problem.mesh
        if problem.thin:
            raise NotApplicableError("the hanocq method cannot treat a sheet with no trailing edge")
        frontal, (thickness, span) = projected_areas(mesh)[0], sorted(mesh.extent[1:])
        is_long = span > 2 * thickness
        if mesh.extent[0] < _BLUFF_UP_TO * thickness:
            kind = "cylinder" if is_long else "sphere"
            total, rubbing = bodies.cylinder_drag() if is_long else bodies.sphere_drag(), 0.0
            self.notes, slenderness = (), mesh.extent[0] / thickness
            self.warnings += (f"Hanocq's {kind} has one drag at every Reynolds number",)
        else:
            kind = "strut" if is_long else "body of revolution"
            thickness = frontal / span if is_long else 2 * math.sqrt(frontal / math.pi)
            slenderness = measure.inflection_length(mesh, 1 if is_long else 2) / thickness
            coefficient = _plate_friction(problem, mesh.extent[0], span)
            law = bodies.strut_drag if is_long else bodies.revolution_drag
            total = float(law(slenderness, coefficient))
            rubbing = (2 if is_long else 4) * coefficient * slenderness
        self.notes += (f"the body was taken as a towed {kind}",)
        self.pressure_drag, self.friction_drag = (total - rubbing) * frontal, rubbing * frontal
        self._details = {"frontal_area": frontal, "slenderness": slenderness, "frontal_drag": total}

    def details(self, leeway: float) -> dict[str, float]:
        return self._details
