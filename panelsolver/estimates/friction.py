"""Skin friction of pipes, disks and plates: Hanocq's fits (1954), and the laws in use today.

Hanocq's `roughness` is a wall's over that of iron: 8 for cast iron or welded plate, 12 for riveted
plate, 1/9 for brass, and 0 for a smooth wall.
"""

import numpy as np
from numpy.typing import ArrayLike

from panelsolver._arrays import Floats
from panelsolver.errors import InputError
from panelsolver.estimates._ranges import sizes, values, warn_outside

__all__ = [
    "body_form_factor",
    "colebrook_pipe_friction",
    "foil_form_factor",
    "hanocq_disk_torque",
    "hanocq_pipe_friction",
    "hanocq_plate_friction",
    "hanocq_roughness_allowance",
    "ittc_friction",
    "karman_disk_torque",
]

_FLOOR, _SMOOTH = 0.00157, 1e-4
# Hanocq's table III: a length in metres over the roughness, and 10⁴ times the allowance.
_ROUGH_LENGTHS, _ROUGH_ALLOWANCES = np.array(
    [
        *[(0.08, 19.72), (0.09, 18.96), (0.1, 18.22), (0.11, 17.5), (0.12, 16.8), (0.135, 15.8)],
        *[(0.15, 14.85), (0.175, 13.72), (0.2, 12.9), (0.225, 12.32), (0.25, 11.92)],
        *[(0.275, 11.55), (0.3, 11.2), (0.35, 10.54), (0.4, 9.9), (0.45, 9.3), (0.5, 8.75)],
        *[(0.6, 7.65), (0.7, 6.71), (0.8, 5.93), (0.9, 5.28), (1.0, 4.75), (1.1, 4.33)],
        *[(1.2, 4.0), (1.3, 3.73), (1.4, 3.5), (1.5, 3.3)],
    ]
).T


def ittc_friction(reynolds: ArrayLike) -> Floats:
    """C_F of the ITTC-57 line, on ½ρU² and the wetted area; Reynolds number on the length."""
    reynolds = values("reynolds", reynolds, low=1e3)
    warn_outside("the ITTC-57 line", "a Reynolds number", reynolds, 2e5)
    return 0.075 / (np.log10(reynolds) - 2) ** 2


def foil_form_factor(thickness_ratio: ArrayLike) -> Floats:
    """1 + k of a foil section, a fit by Hoerner (1965)."""
    ratio = values("thickness_ratio", thickness_ratio, low=0)
    warn_outside("Hoerner's form factor", "thickness over chord", ratio, 0, 0.5)
    return 1 + 2 * ratio + 60 * ratio**4


def body_form_factor(diameter_ratio: ArrayLike) -> Floats:
    """1 + k of a streamlined body of this diameter over length, a fit by Hoerner (1965)."""
    ratio = values("diameter_ratio", diameter_ratio, low=0)
    warn_outside("Hoerner's form factor", "diameter over length", ratio, 0, 0.5)
    return 1 + 1.5 * ratio**1.5 + 7 * ratio**3


def colebrook_pipe_friction(reynolds: ArrayLike, relative_roughness: ArrayLike = 0.0) -> Floats:
    """Darcy's friction factor by Colebrook (1939); the roughness is a height over the diameter."""
    reynolds = values("reynolds", reynolds, low=100)
    roughness = values("relative_roughness", relative_roughness, 0, 0.5)
    warn_outside("Colebrook's law", "a Reynolds number", reynolds, 4e3)
    inverse_root = np.full_like(reynolds, 7.0)
    for _ in range(60):
        inverse_root = -2 * np.log10(roughness / 3.7 + 2.51 * inverse_root / reynolds)
    return inverse_root**-2


def hanocq_roughness_allowance(size: ArrayLike, roughness: ArrayLike) -> Floats:
    """What roughness adds to Fanning's factor; `size` in m is a bore, or ⅔ of a draft or radius.

    Beyond the end of his table it falls as 1/size to the smooth value, which is our addition.
    """
    (size,) = sizes(size=size)
    inverse = values("roughness", roughness, low=0) / size
    if (inverse > (1 + 1e-9) / _ROUGH_LENGTHS[0]).any():
        raise InputError(
            f"Hanocq's roughness table starts at size / roughness = {_ROUGH_LENGTHS[0]} m, and "
            f"this is {1 / inverse.max():.3g} m; use Colebrook's law"
        )
    tabled = 1e-4 * np.interp(1 / np.maximum(inverse, 1e-9), _ROUGH_LENGTHS, _ROUGH_ALLOWANCES)
    return np.where(inverse * _ROUGH_LENGTHS[-1] < 1, _SMOOTH * (1 + 3.45 * inverse), tabled)


def hanocq_pipe_friction(
    reynolds: ArrayLike, diameter: ArrayLike = 1.0, roughness: ArrayLike = 0.0
) -> Floats:
    """Darcy's friction factor, which is four times his (eq. 121–124)."""
    reynolds, diameter = sizes(reynolds=reynolds, diameter=diameter)
    warn_outside("Hanocq's pipe law", "a Reynolds number", reynolds, 1e5, 1e8)
    allowance = hanocq_roughness_allowance(diameter, roughness)
    return 4 * (0.133 * reynolds ** (-1 / 3) + _FLOOR + allowance)


def hanocq_plate_friction(
    reynolds: ArrayLike, draft: ArrayLike = 1.0, roughness: ArrayLike = 0.0
) -> Floats:
    """C_F on ½ρU² and the wetted area; Reynolds number on the draft or span (eq. 130, 131)."""
    reynolds, draft = sizes(reynolds=reynolds, draft=draft)
    warn_outside("Hanocq's plate law", "a Reynolds number on the draft", reynolds, 1e5, 1e8)
    return 0.286 * reynolds**-0.384 + _FLOOR + hanocq_roughness_allowance(2 / 3 * draft, roughness)


def hanocq_disk_torque(
    radius: ArrayLike,
    angular_speed: ArrayLike,
    density: ArrayLike = 1000.0,
    viscosity: ArrayLike = 1.14e-6,
    roughness: ArrayLike = 0.0,
) -> Floats:
    """In N m, on both faces of a free disk that turns at `angular_speed` rad/s (eq. 125)."""
    reynolds, scale = _disk(radius, angular_speed, density, viscosity)
    return 2 * np.pi / 5 * hanocq_plate_friction(reynolds, radius, roughness) * scale


def karman_disk_torque(
    radius: ArrayLike,
    angular_speed: ArrayLike,
    density: ArrayLike = 1000.0,
    viscosity: ArrayLike = 1.14e-6,
) -> Floats:
    """The same for a smooth disk by von Kármán's turbulent law (1921)."""
    reynolds, scale = _disk(radius, angular_speed, density, viscosity)
    warn_outside("von Kármán's disk law", "a Reynolds number", reynolds, 3e5)
    return 0.146 * reynolds**-0.2 * scale / 2


def _disk(
    radius: ArrayLike, angular_speed: ArrayLike, density: ArrayLike, viscosity: ArrayLike
) -> tuple[Floats, Floats]:
    r, turning, rho, nu = sizes(
        radius=radius, angular_speed=angular_speed, density=density, viscosity=viscosity
    )
    return turning * r**2 / nu, rho * turning**2 * r**5
