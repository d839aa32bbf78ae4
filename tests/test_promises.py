"""What programs and stored files may rest on. Add to stored/; never change or remove what is there.

To record new names, run this file: it adds them to stored/public.txt.
"""

import inspect
import json
from pathlib import Path

import pytest
import typer.main
import xarray

import panelsolver as ps
from panelsolver.cli import app

STORED = Path(__file__).parent / "stored"
pytestmark = pytest.mark.filterwarnings("ignore::panelsolver.PanelsolverWarning")


def of_object(name, thing):
    yield name
    if inspect.ismodule(thing):
        for member in thing.__all__:
            yield from of_object(f"{name}.{member}", getattr(thing, member))
    elif inspect.isclass(thing):
        members = {*getattr(thing, "__dataclass_fields__", ()), *dir(thing)} - {
            *dir(Exception),
            *dir(tuple),
        }
        for member in sorted(member for member in members if member[0] != "_"):
            yield from of_object(f"{name}.{member}", getattr(thing, member, None))
    elif inspect.isfunction(thing) or inspect.ismethod(thing):
        for place, argument in enumerate(inspect.signature(thing).parameters.values()):
            where = "" if argument.kind is argument.KEYWORD_ONLY else f" at {place}"
            default = "" if argument.default is argument.empty else f"={argument.default!r}"
            yield f"{name}({argument.name}{default}){where}"


def of_command(name, command):
    yield from (
        f"{name} {flag}" for option in command.params for flag in option.opts if flag[0] == "-"
    )
    for own, child in getattr(command, "commands", {}).items():
        yield from of_command(f"{name} {own}", child)


def public_names():
    fin = ps.shapes.fin(panels=300)
    results = {
        "source": ps.solve(ps.shapes.skid_keel(panels=300), speed=2, froude=0, estimate_error=True),
        "doublet": ps.solve(ps.shapes.hydrofoil(), speed=2, froude=0, panels=800),
        "rankine": ps.solve(ps.shapes.wigley(), froude=0.5, panels=500),
        "hanocq": ps.solve(fin, method="hanocq"),
    }
    rows = {name: result.to_dict(added_mass=True) for name, result in results.items()}
    rows["part"], rows["details"] = rows["doublet"]["parts"][0], rows["hanocq"]["details"]
    rows["section"] = ps.solve_section("0012").to_dict()
    rows["hydrostatics"] = ps.hydrostatics(fin).to_dict()
    rows["compare"] = ps.compare(STORED / "made_up_slopes.csv", method="slender").rows[0]
    keys = {f"key of {name}: {key}" for name, row in rows.items() for key in row}
    return {*of_object("ps", ps), *of_command("panelsolver", typer.main.get_command(app)), *keys}


def test_no_public_name_flag_or_key_has_gone():
    assert set((STORED / "public.txt").read_text().splitlines()) - public_names() == set()


def test_a_stored_case_still_gives_its_stored_result(cli):
    done = cli("sweep", STORED / "case_1.toml", "--json")
    stored = json.loads((STORED / "results_1.json").read_text())
    assert stored.keys() <= done.document.keys()
    for old, new in zip(stored["results"], done.rows, strict=True):
        for key, value in old.items():
            is_number = isinstance(value, float)
            assert new[key] == (pytest.approx(value, rel=0.01, abs=1e-5) if is_number else value)


def test_stored_sweeps_open_whole():
    netcdf, table = (ps.read_sweep(STORED / f"sweep_1.{ending}") for ending in ("nc", "csv"))
    xarray.testing.assert_identical(netcdf, table)
    rows = json.loads((STORED / "results_1.json").read_text())["results"]
    assert netcdf.cn_beta.values.ravel().tolist() == [row["cn_beta"] for row in rows]
    assert set(rows[0]) == set(netcdf.variables)


if __name__ == "__main__":
    listed = STORED / "public.txt"
    listed.write_text("\n".join(sorted({*listed.read_text().splitlines(), *public_names()})) + "\n")
