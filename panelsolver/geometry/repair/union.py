"""Fuse parts that overlap, such as a fin pushed into a hull."""

import itertools

import numpy as np

from panelsolver.errors import CodedWarning
from panelsolver.geometry.edges import components
from panelsolver.geometry.fill import capped
from panelsolver.geometry.mesh import Mesh
from panelsolver.geometry.repair.faces import drop_lid
from panelsolver.geometry.repair.report import Report

_MOST_PARTS = 1000  # every pair is compared, so the time grows as the square of their number


def fuse_overlaps(mesh: Mesh, report: Report) -> Mesh:
    """Replace parts that overlap by their union, and leave separate bodies as they are."""
    label = components(len(mesh), mesh.edges.faces[mesh.edges.uses == 2])
    count = int(label.max()) + 1
    if count == 1:
        return mesh
    fused = None
    if count <= _MOST_PARTS:
        parts = [mesh.select(label == part) for part in range(count)]
        if not any(_boxes_meet(*pair) for pair in itertools.combinations(parts, 2)):
            report.repairs.append(f"found separate bodies: {count}")
            return mesh
        fused = union(parts)
    if fused is None:
        report.warnings.append(
            CodedWarning(
                "parts-not-fused",
                f"the mesh has {count} parts that could not be fused; where they overlap, "
                "volume and area count twice and the flow is wrong: unite them in the CAD program",
            )
        )
        return mesh
    fused = drop_lid(fused, Report())
    if fused.area > (1 - 1e-9) * mesh.area:  # nothing was cut away
        report.repairs.append(f"found separate bodies: {count}")
        return mesh
    report.repairs.append(f"fused {count} parts and dropped what lay inside another")
    return fused


def _boxes_meet(a: Mesh, b: Mesh) -> bool:
    return bool((a.bounds[0] <= b.bounds[1]).all() and (b.bounds[0] <= a.bounds[1]).all())


def union(parts: list[Mesh]) -> Mesh | None:
    """The surface round several solids; None if one of them is not sound."""
    import manifold3d as manifold

    solids, faces = [], 0
    try:
        for part in parts:
            mesh = capped(part).triangulated()
            # Faces that share a number and a plane would be merged.
            numbers = faces + np.arange(len(mesh), dtype=np.uint64)
            corners, faces = mesh.faces[:, :3].astype(np.uint64), faces + len(mesh)
            given = manifold.Mesh64(mesh.vertices.copy(), corners, face_id=numbers)
            solids.append(manifold.Manifold(given))
    except manifold.ManifoldError:
        return None
    whole = manifold.Manifold.batch_boolean(solids, manifold.OpType.Add).to_mesh64()
    return Mesh(whole.vert_properties[:, :3], whole.tri_verts) if len(whole.tri_verts) else None
