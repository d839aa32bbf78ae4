import gzip
import itertools

import meshio
import numpy as np
import pytest
from bodies import cad_keel, scrambled
from hypothesis import given
from hypothesis import strategies as st
from samples import TEXTS, WHOLE, binary_stl

import panelsolver as ps
from panelsolver.io import files, frame

pytestmark = pytest.mark.filterwarnings("ignore::panelsolver.PanelsolverWarning")

WIGLEY_TABLE = [["station", -0.0625, -0.05, -0.0375, -0.025, -0.0125, 0.0]] + [
    [x, *(round(0.05 * (1 - 4 * x * x) * (1 - (z / 5) ** 2), 6) for z in range(5, -1, -1))]
    for x in np.linspace(-0.5, 0.5, 11).round(1).tolist()
]


def saved(folder, name, content):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / name


def assert_is_the_box(path, **options):
    wetted = ps.read(path, **options).wetted
    assert (wetted.volume, wetted.area) == pytest.approx((8, 20))


def table_text(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


@pytest.mark.parametrize("name", TEXTS)
def test_each_text_format_plain_gzipped_and_as_windows_saves_it(tmp_path, name):
    text = TEXTS[name]
    assert_is_the_box(saved(tmp_path, name, text))
    assert_is_the_box(saved(tmp_path, f"{name}.gz", gzip.compress(text.encode())))
    assert_is_the_box(saved(tmp_path, name.upper(), text.replace("\n", "\r\n").encode("utf-16")))


@pytest.mark.parametrize("header", [b"", b"solid made by a CAD program", b" " * 80])
def test_binary_stl_with_a_misleading_header(tmp_path, header):
    assert_is_the_box(saved(tmp_path, "box.stl", binary_stl(header)))


@pytest.mark.parametrize(
    "ending", ["stl", "obj", "vtu", "gdf", "ply", "vtk", "off", "msh", "stl.gz"]
)
def test_what_is_written_reads_back(tmp_path, ending):
    ps.write(ps.repair(WHOLE), tmp_path / f"box.{ending}")
    assert_is_the_box(tmp_path / f"box.{ending}")
    assert [path.name for path in tmp_path.iterdir()] == [f"box.{ending}"]


@pytest.mark.parametrize("ending", ["inp", "bdf", "mesh", "dat", "mdpa", "vol", "avs", "post"])
def test_other_meshio_formats(tmp_path, ending):
    cells = [("triangle", WHOLE.triangulated().faces[:, :3])]
    meshio.write(tmp_path / f"box.{ending}", meshio.Mesh(WHOLE.vertices, cells))
    assert_is_the_box(tmp_path / f"box.{ending}")


def test_gmsh_points_lines_and_groups_are_passed_over_and_solids_give_their_skin(tmp_path):
    cells = [("vertex", [[0]]), ("line", [[0, 1]]), ("hexahedron", [list(range(8))])]
    tags = {"gmsh:physical": [[1], [2], [3]], "gmsh:geometrical": [[1], [1], [1]]}
    mesh = meshio.Mesh(WHOLE.vertices, cells, cell_data=tags)
    meshio.write(tmp_path / "box.msh", mesh, "gmsh22", binary=False)
    assert_is_the_box(tmp_path / "box.msh")


@pytest.mark.parametrize("kind", ["step", "iges"])
def test_cad_files_bring_their_own_unit(tmp_path, cli, kind):
    pytest.importorskip("OCP")
    from OCP.BRepPrimAPI import BRepPrimAPI_MakeSphere
    from OCP.IGESControl import IGESControl_Writer
    from OCP.STEPControl import STEPControl_AsIs, STEPControl_Writer

    sphere, path = BRepPrimAPI_MakeSphere(500.0).Shape(), tmp_path / f"sphere.{kind}"
    if kind == "step":
        writer = STEPControl_Writer()
        writer.Transfer(sphere, STEPControl_AsIs)
    else:
        writer = IGESControl_Writer()
        writer.AddShape(sphere)
    writer.Write(str(path))
    cli("--version")  # empties what the writer printed
    (row,) = cli("hydrostatics", path, "--waterline", "-250", "--json").rows
    assert row["volume"] == pytest.approx(np.pi * 0.25**2 * (0.5 - 0.25 / 3), rel=1e-3)


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.upper().replace("\n", "\r").encode("utf-16-be"),
        lambda text: f"Carène n° 3, 1931\n\n{text}".encode("cp1252"),
        lambda text: text.replace(",", ";").replace(".", ",").replace("\n", ";\r\n;;\r\n"),
        lambda text: text.replace(",", "\t").replace(".", ",").replace("-", "−"),
        lambda text: text.replace(",", "  ").replace("station", ""),
        lambda text: table_text(
            [f'"{cell}"'.replace(".", ",") for cell in row] for row in WIGLEY_TABLE
        ),
        lambda text: table_text(zip(*WIGLEY_TABLE, strict=True)).replace("station", "waterline"),
        lambda text: table_text([WIGLEY_TABLE[0], *WIGLEY_TABLE[:0:-1]]),
    ],
)
def test_offsets_as_people_save_them(tmp_path, resave):
    text = table_text(WIGLEY_TABLE)
    plain = ps.read(saved(tmp_path, "plain.csv", text)).wetted.volume
    assert plain == pytest.approx(4 / 9 * 0.1 * 0.0625, rel=0.003)
    assert ps.read(saved(tmp_path, "other.csv", resave(text))).wetted.volume == pytest.approx(plain)


def test_a_typo_in_the_offsets_is_pointed_out(tmp_path):
    text = table_text(WIGLEY_TABLE).replace("0.042,", "4.2,", 1)
    body = ps.read(saved(tmp_path, "typo.csv", text))
    assert "4.2 is far off its neighbours" in body.warnings[0]
    assert body.wetted.volume == pytest.approx(4 / 9 * 0.1 * 0.0625, rel=0.01)


@pytest.mark.parametrize(
    "text",
    [
        "x,r\n0,0\n3,1\n5,1\n",
        "3 1\n0 0 0\n3 1 0\n5 1 0\n",
        "Diameter (mm);X (mm)\n0;0\n2 000;3 000\n2 000;5 000\n",
    ],
)
def test_profiles_are_revolved(tmp_path, text):
    volume = ps.read(saved(tmp_path, "cone.dat", text)).mesh.volume
    assert volume == pytest.approx(3 * np.pi, rel=5e-4)


SQUARE_FRAMES = [
    (bow, up)
    for bow, up in itertools.permutations([sign + axis for sign in "+-" for axis in "xyz"], 2)
    if bow[1] != up[1]
]


@given(st.sampled_from(SQUARE_FRAMES), st.sampled_from(list(frame.UNITS)), st.integers(0, 99))
def test_frame_units_order_and_flips_change_nothing(tmp_path, axes, units, seed):
    bow, up = (np.eye(3)["xyz".index(name[1])] * int(f"{name[0]}1") for name in axes)
    to_file = np.column_stack([-bow, np.cross(bow, up), up]) / frame.UNITS[units]
    lopsided = cad_keel().transformed([[1, 0, 0], [0.1, 1, 0.2], [0, 0, 1]])
    in_file = scrambled(lopsided, seed).transformed(to_file).translated(7 * np.abs(up))
    ps.write(in_file, tmp_path / "keel.obj")
    body = ps.read(tmp_path / "keel.obj", bow=axes[0], up=axes[1], units=units, waterline=7)
    found, wanted = ps.hydrostatics(body), ps.hydrostatics(lopsided)
    assert (found.volume, found.wetted_area) == pytest.approx((wanted.volume, wanted.wetted_area))
    assert found.centre_of_buoyancy == pytest.approx(wanted.centre_of_buoyancy)
    moments = [ps.solve(each, method="slender").mz_beta for each in (body, lopsided)]
    assert moments[0] == pytest.approx(moments[1], rel=1e-3)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.stl", b"", "empty"),
        ("a.stl", binary_stl()[:-30], "cut short"),
        ("a.stl", TEXTS["box.stl"][:-200], "cut short"),
        ("a.stl", TEXTS["box.stl"].replace("2.0", "nan"), "NaN"),
        ("a.stl", "<html>not found</html>", "no STL facet"),
        ("a.stl", bytes(80) + b"\xff\xff\xff\x7f" + bytes(100), "over the limit"),
        ("a.stl.gz", gzip.compress(binary_stl(), mtime=0)[:-20], "cut short"),
        ("a.gdf", "t\n1 9.8\n0 0\n999999999\n0 0 0\n", "over the limit"),
        ("a.gdf", TEXTS["box.gdf"][:-30], "cut short"),
        ("a.x", "1\n99999 99999 1\n0 0 0\n", "over the limit"),
        ("a.ply", "ply\nformat ascii 1.0\nelement vertex 2000000000\n", "over the limit"),
        ("a.ply", "ply\nformat ascii 1.0\nelement vertex 3\n", "cut short"),
        ("a.off", "OFF\n", "cut short"),
        ("a.msh", TEXTS["box.stl"], "not in the gmsh format"),
        ("a.step", "ISO-10303-21;\nHEADER;", "cut short"),
        ("a.doc", "x", "no known format"),
        ("a.csv", "x;r\n0;0\n1,5;0.5\n2;0\n", "mixes decimal points and commas"),
        ("a.csv", "x\tr\n0\t0\n1,500\t2\n3000\t0\n", "thousands separator"),
        ("a.csv", "x,r\n0,0\n1,l.5\n2,0\n3,0\n", "line 3"),
        ("a.csv", "x,0,1,2\n0,1,,1\n1,1,1,1\n2,1,1,1\n", "line 2, column 3"),
        ("a.dat", "foil\n1 0\n0.5 0.1\n0 0\n0.5 -0.1\n1 0\n", "foil section"),
    ],
)
def test_a_bad_file_is_named_and_left_alone(tmp_path, name, content, message):
    path = saved(tmp_path, name, content)
    before = path.read_bytes()
    with pytest.raises(ps.InputError, match=f"{name}: .*{message}"):
        ps.read(path)
    assert path.read_bytes() == before


def test_a_gzip_bomb_is_not_unpacked(tmp_path):
    bomb = gzip.compress(bytes(2**24)) * 500
    with pytest.raises(ps.InputError, match="unpacks to more than"):
        ps.read(saved(tmp_path, "bomb.stl.gz", bomb))


def test_an_input_is_never_overwritten_and_a_failed_write_leaves_the_old_file(tmp_path):
    path = saved(tmp_path, "box.stl", binary_stl())
    with pytest.raises(ps.InputError, match="will not be overwritten"):
        ps.write(ps.read(path), path)
    with pytest.raises(KeyboardInterrupt), files.writing(path) as scratch:
        scratch.write_text("half")
        raise KeyboardInterrupt
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [binary_stl()]
