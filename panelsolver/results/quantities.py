"""The unit of each named quantity."""

_NAMES = {
    "m": "length draft thickness bow_length beam height depth radius span "
    "chord x y buried pitch hub_radius "
    "spacing ref_length ref_draft ref_point centre_of_lateral_resistance effective_draft sinkage",
    "m2": "ref_area wetted_area",
    "degree": "leeway heel trim incidence sweep twist dihedral angle rudder_angle running_trim",
    "1/radian": "cn_beta mz_beta cn_beta_error mz_beta_error",
    "m/s": "speed cavitation_speed",
    "kg/m3": "density impact_constant shear_constant",
    "m2/s": "viscosity",
    "rad/s": "spin",
    "N": "force resistance details_thrust",
    "N m": "moment details_torque",
    "W": "power",
    "": "method wake notes warnings error section friction linearisation bottom",
}
_UNITS = {name: unit for unit, names in _NAMES.items() for name in names.split()}


def unit_of(name: str) -> dict[str, str]:
    """As attributes of a labelled array. Text has none, and nor have a method's own details."""
    if name.startswith("added_mass_"):
        return {"units": ("kg", "kg m", "kg m2")[sum(digit > "3" for digit in name[-2:])]}
    stem = name[:-2] if name.endswith(("_x", "_y", "_z")) else name
    other = "m2" if name.endswith("wetted_area") else "" if name.startswith("details_") else "1"
    unit = _UNITS.get(stem, other)
    return {"units": unit} if unit else {}
