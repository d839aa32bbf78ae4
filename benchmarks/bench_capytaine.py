"""Added mass beside Capytaine at its fastest: direct method, GMRES, single precision.

Both get the same panels. Capytaine solves for sway alone; we solve all six modes.
"""

import logging

import numpy as np
from timing import best_of, in_fresh_process, print_row

import panelsolver as ps

BODIES = {
    "hemisphere": lambda panels: ps.shapes.hemisphere(panels=panels).mesh,
    "Wigley hull": lambda panels: ps.shapes.wigley(panels=panels).mesh,
}
CASES = [("hemisphere", 4096), ("hemisphere", 10_000), ("Wigley hull", 5000)]


def panels_of(name, panels, symmetric):
    """Moving the body off the centreplane hides its symmetry."""
    return BODIES[name](panels).translated([0, 0 if symmetric else 1e-3, 0])


def ours(*case):
    mesh = panels_of(*case)

    def run():
        body = ps.Body(ps.Mesh(mesh.vertices, mesh.faces))
        return ps.solve(body, froude=0, method="source", panels="keep", density=1).added_mass[1, 1]

    return best_of(run)


def theirs(name, panels, symmetric):
    import capytaine as cpt

    logging.disable(logging.WARNING)
    mesh = panels_of(name, panels, symmetric)
    mesh = mesh.select(mesh.centroids[:, 1] > 0) if symmetric else mesh
    faces = [face[: len(set(face))] for face in mesh.faces.tolist()]
    surface = cpt.Mesh(mesh.vertices, faces)
    surface = cpt.ReflectionSymmetricMesh(surface, plane="xOz") if symmetric else surface
    body = cpt.FloatingBody(surface, cpt.rigid_body_dofs(only=["Sway"]))
    problem = cpt.RadiationProblem(body=body, omega=0.0, radiating_dof="Sway", rho=1)
    green = cpt.Delhommeau(floating_point_precision="float32")

    def run():
        engine = cpt.DefaultMatrixEngine(green_function=green, linear_solver="gmres")
        solver = cpt.BEMSolver(engine=engine, method="direct")
        return float(solver.solve(problem, keep_details=False).added_masses["Sway"])

    return best_of(run, 2)


def main():
    exact = {"hemisphere": np.pi / 3, "Wigley hull": in_fresh_process(converged_wigley)[0]}
    print_row("body", "panels", "symmetry", "s", "Capytaine, s", "ratio", "GB", "errors, %")
    for name, panels in CASES:
        for symmetric in (True, False):
            (time, mass), memory = in_fresh_process(ours, name, panels, symmetric)
            (peer_time, peer_mass), peer_memory = in_fresh_process(theirs, name, panels, symmetric)
            errors = ", ".join(f"{100 * (m / exact[name] - 1):+.3f}" for m in (mass, peer_mass))
            sizes = f"{memory:.2f}, {peer_memory:.2f}"
            print_row(name, panels, symmetric, time, peer_time, peer_time / time, sizes, errors)


def converged_wigley():
    """Richardson's extrapolation from two fine meshes, at second order."""
    coarse, fine = (ours("Wigley hull", panels, True)[1] for panels in (5000, 20_000))
    return fine + (fine - coarse) / 3


if __name__ == "__main__":
    main()
