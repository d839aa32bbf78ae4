"""Write the sample bodies in this folder."""

from pathlib import Path

import numpy as np

import panelsolver as ps

HERE = Path(__file__).parent


def wigley_offsets():
    heights = np.array([-6.25, -5, -3.75, -2.5, -1.25, 0, 2, 4])
    lines = [
        "Wigley hull: half-breadths in metres",
        "station," + ",".join(f"{z:g}" for z in heights),
    ]
    for x in range(0, 101, 5):
        breadths = 5 * (1 - (x / 50 - 1) ** 2) * (1 - (np.minimum(heights, 0) / 6.25) ** 2)
        lines.append(f"{x}," + ",".join(f"{y:.4f}" for y in breadths))
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    ps.write(ps.shapes.skid_keel(panels=1000), HERE / "skid_keel.stl")
    ps.write(ps.shapes.flat_plate(0.238, 0.057, panels=200), HERE / "flat_plate.vtu")
    ps.write(ps.shapes.ellipsoid(4, 1, 1, panels=1200), HERE / "ellipsoid.obj")
    ps.write(ps.shapes.wigley(panels=1200), HERE / "wigley.vtu")
    ps.write(ps.repanel(ps.shapes.yacht(), 12_000, whole=True), HERE / "yacht.vtu")
    ps.write(ps.repanel(ps.shapes.hydrofoil(), 7000, whole=True), HERE / "hydrofoil.vtu")
    (HERE / "wigley_offsets.csv").write_text(wigley_offsets())
