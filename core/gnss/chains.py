"""The Czech and the Slovak transformation, step by step as the offices define them. Nothing is checked here."""

from __future__ import annotations

import numpy as np

from ..angles import DEGREE
from ..arrays import Floats
from ..sjtsk import MODIFIED_OFFSET
from . import krovak
from .ellipsoid import BESSEL, GRS80, SECOND, Key
from .grid import grid

_CZECH_KEY = Key((-572.203, -85.328, -461.934), (4.97311727, 1.52900087, 5.24832714), -3.5393, is_linear=True)
_CZECH_KEY_BACK = Key((572.213, 85.334, 461.940), (-4.97316164, -1.52899176, -5.24836073), 3.5378, is_linear=True)
_SLOVAK_KEY = Key((-485.014055, -169.473618, -483.842943), (7.78625453, 4.39770887, 4.10248899))
_SLOVAK_KEY_BACK = Key((485.021, 169.465, 483.839), (-7.786342, -4.397554, -4.102655))
_CZECH_TABLE, _CZECH_GEOID = "cz_cuzk_table_-y-x_3_v1710", "cz_cuzk_CR-2005"
_SLOVAK_SHIFTS, _SLOVAK_GEOID = "sk_gku_JTSK03_to_JTSK", "sk_gku_Slovakia_ETRS89h_to_Baltic1957"
_USUAL_H, _USUAL_Z = 500.0, 455.0
"""For a Czech point with no height. Each 1000 m of error in them moves it by up to 19 mm."""
_BACK_STEPS = 2
Coordinates = tuple[Floats, Floats, Floats]
"""lat, lon and h, or y, x and z. NaN where a grid has no value."""


def czech_forward(lat: Floats, lon: Floats, h: Floats, is_cadastral: bool) -> Coordinates:
    """To the S-JTSK of the cadastre, or else to S-JTSK/05."""
    xyz = _CZECH_KEY.apply(GRS80.geocentric(lat, lon, np.where(np.isnan(h), _USUAL_H, h)))
    y, x = krovak.project(*BESSEL.geodetic(xyz))
    dy, dx = krovak.modification(y, x)
    y, x = y - dy, x - dx
    dy, dx = grid(_CZECH_TABLE).bicubic(-y, -x) if is_cadastral else np.full(2, MODIFIED_OFFSET)
    return y + dy, x + dx, h - grid(_CZECH_GEOID).bicubic(lon / DEGREE, lat / DEGREE)[0]


def czech_back(y: Floats, x: Floats, z: Floats, is_cadastral: bool) -> Coordinates:
    dy, dx = np.full(2, 0.0 if is_cadastral else MODIFIED_OFFSET)
    for _ in range(_BACK_STEPS if is_cadastral else 0):
        dy, dx = grid(_CZECH_TABLE).bicubic(dy - y, dx - x)
    y, x = y - dy, x - dx
    dy, dx = krovak.modification(y, x)
    xyz = BESSEL.geocentric(*krovak.unproject(y + dy, x + dx), np.where(np.isnan(z), _USUAL_Z, z))
    lat, lon = GRS80.geodetic(_CZECH_KEY_BACK.apply(xyz))
    return lat, lon, z + grid(_CZECH_GEOID).bicubic(lon / DEGREE, lat / DEGREE)[0]


def slovak_forward(lat: Floats, lon: Floats, h: Floats, is_cadastral: bool) -> Coordinates:
    """To the JTSK of the cadastre, or else to JTSK03. The position does not depend on the height."""
    on_bessel = np.array(BESSEL.geodetic(_SLOVAK_KEY.apply(GRS80.geocentric(lat, lon, 0.0))))
    if is_cadastral:
        on_bessel += _slovak_shifts(on_bessel)
    y, x = krovak.project(*on_bessel)
    return y, x, h - grid(_SLOVAK_GEOID).bilinear(lon / DEGREE, lat / DEGREE)[0]


def slovak_back(y: Floats, x: Floats, z: Floats, is_cadastral: bool) -> Coordinates:
    on_bessel = given = np.array(krovak.unproject(y, x))
    for _ in range(_BACK_STEPS if is_cadastral else 0):
        on_bessel = given - _slovak_shifts(on_bessel)
    lat, lon = GRS80.geodetic(_SLOVAK_KEY_BACK.apply(BESSEL.geocentric(on_bessel[0], on_bessel[1], 0.0)))
    return lat, lon, z + grid(_SLOVAK_GEOID).bilinear(lon / DEGREE, lat / DEGREE)[0]


def _slovak_shifts(on_bessel: Floats) -> Floats:
    lat, lon = on_bessel / DEGREE
    return grid(_SLOVAK_SHIFTS).bilinear(lon, lat) * SECOND
