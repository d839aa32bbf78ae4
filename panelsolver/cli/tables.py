"""Flow results as tables. A table or a column appears only if it has something to say."""

from collections.abc import Sequence
from typing import Any

from panelsolver.cli.output import Row, print_rows, print_table, varying

INPUTS = {
    "length": "l, m",
    "draft": "d, m",
    "thickness": "t, m",
    "bow_length": "bow, m",
    "ref_length": "l, m",
    "ref_draft": "d, m",
    "heel": "heel°",
    "trim": "trim°",
    "incidence": "incidence°",
    "density": "ρ, kg/m³",
}
_LIFT = {
    "cl": "C_L",
    "cm": "C_M",
    "cd": "C_D",
    "cd_induced": "C_D induced",
    "cd_friction": "C_D friction",
    "effective_draft": "effective draft, m",
    "cp_min": "lowest Cp",
    "cavitation_speed": "cavitates at, m/s",
}
_RESISTANCE = {
    "speed": "U, m/s",
    "cw": "C_w",
    "cf": "C_f (1 + k)",
    "ct": "C_t",
    "resistance": "R, N",
    "power": "P_E, W",
    "sinkage": "sinkage, m",
    "running_trim": "running trim°",
}
_MOST_COLUMNS = 8
_MODES = ("surge", "sway", "heave", "roll", "pitch", "yaw")


def print_flows(title: str, rows: Sequence[Row]) -> None:
    headers = {"panels": "panels", "cn_beta": "C_nβ", "mz_beta": "M_zβ"}
    headers |= {"cn_beta_error": "± C_nβ", "mz_beta_error": "± M_zβ"}
    headers["centre_of_lateral_resistance"] = "CLR from bow, m"
    if any(row["leeway"] or row["heel"] for row in rows):
        headers |= {"leeway": "leeway°", "cn": "C_n", "mz": "M_z"}
        headers |= {"speed": "U, m/s", "side_force": "F_y, N", "yaw_moment": "M_z, N m"}
    loads = [
        row | {"side_force": row["force"][1], "yaw_moment": row["moment"][2]}
        if "force" in row
        else row
        for row in rows
    ]
    _print(title, loads, headers)
    if any(
        (row["wake"] == "kutta" or row["method"] == "hanocq") and abs(row.get("cl", 0)) > 1e-5
        for row in rows
    ):
        print_lift("Lift and drag", rows)
    _print(
        "Resistance, on the wetted area at rest",
        [r for r in rows if "cw" in r or ("ct" in r and "cl" not in r)],
        _RESISTANCE,
    )
    print_details(rows)


def print_details(rows: Sequence[Row]) -> None:
    for method in dict.fromkeys(row["method"] for row in rows if "details" in row):
        own = [row["details"] for row in rows if row["method"] == method][:_MOST_COLUMNS]
        keys = dict.fromkeys(key for details in own for key in details)
        lines = [[key.replace("_", " "), *(details.get(key) for details in own)] for key in keys]
        print_table(
            f"What {method} found", ["", *(f"case {n + 1}" for n in range(len(own)))], lines
        )


def print_lift(title: str, rows: Sequence[Row]) -> None:
    areas = "" if varying(rows, ["ref_area"]) else f", on {rows[0]['ref_area']:.4g} m²"
    _print(title + areas, rows, _LIFT)
    parts = [row | part for row in rows for part in row.get("parts", [])]
    shares = {"name": "part", "cn": "C_n", "mz": "M_z", "cl": "C_L", "cd_friction": "C_D friction"}
    _print("Each part's share", parts, shares)


def print_derivatives(rows: Sequence[Row]) -> None:
    headers = {"y_v": "Y_v", "n_v": "N_v", "y_r": "Y_r", "n_r": "N_r", "stability": "stability"}
    afloat = [row for row in rows if "y_v" in row and row["froude"] is not None]
    _print("Manoeuvring derivatives, in ship axes; stable if positive", afloat, headers)


def print_added_masses(rows: Sequence[Row]) -> None:
    rows = [row for row in rows if "added_mass" in row]
    keys = ["froude", *varying(rows, ["heel", "trim", "incidence", "panels", "density"])]
    lines = [
        [*(row[key] for key in keys), *(row["added_mass"][i][i] for i in range(6))] for row in rows
    ]
    if lines:
        title = "Added mass in kg and kg m² (the whole matrix is in --json)"
        print_table(title, ["Fr", *keys[1:], *_MODES], lines)


def short(value: Any) -> str:
    return f"{value:.4g}" if isinstance(value, float) else str(value).lower()


def _print(title: str, rows: Sequence[Row], headers: dict[str, str]) -> None:
    """With a column for each input that varies, and for each of `headers` that has a value."""
    if not rows:
        return
    inputs = {INPUTS[key]: key for key in varying(rows, INPUTS)}
    columns = {"method": "method", "froude": "Fr", **{key: name for name, key in inputs.items()}}
    columns |= {"leeway": "leeway°"} if varying(rows, ["leeway"]) else {}
    columns |= {k: name for k, name in headers.items() if any(r.get(k) is not None for r in rows)}
    print_rows(title, [row | {"froude": short(row["froude"])} for row in rows], columns)
