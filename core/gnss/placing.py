"""Occupations in S-JTSK: from their latitude and longitude, or else from the controller's own coordinates."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .. import gate, sjtsk
from ..arrays import Floats, Indices, Points
from ..files import Progress, unwatched
from ..plane import distance
from ..problems import Problem, RowNotes, problem
from ..table import Columns
from .national import Country, Realisation, etrs_to_sjtsk, sjtsk_to_etrs

_USUAL_UNDULATION = 44.0
"""Metres. Good enough for the position, which moves by 0.02 mm for each metre of height."""
_SAME_RESULT, _ANOTHER_PLACE = 0.10, 20.0
"""Metres between Smernik's position and the controller's: two sound transformations, and none at all."""
_PHASE_CENTRE = 0.25
"""Metres by which the phase centre may lie above the point that the antenna's height is measured to."""


@dataclass(frozen=True)
class Placed:
    columns: dict[str, Floats]
    """`lat, lon, h, y, x, z`."""
    countries: Indices
    transformed: Indices
    """As `countries`, but 0 where the controller's own coordinates are taken."""
    warnings: list[Problem]


def place_in_sjtsk(
    recorded: Columns,
    country: Country,
    realisation: Realisation,
    system: gate.System,
    notes: RowNotes,
    progress: Progress = unwatched,
) -> Placed:
    lat, lon, h, own_z = (recorded[name].copy() for name in ("lat", "lon", "h", "z"))
    own = sjtsk.unmirrored(np.column_stack([recorded["y"], recorded["x"]]))
    has_own = np.isfinite(own).all(axis=1) & ~system.outside(own)
    listed = np.isnan(lat + lon) & np.isfinite(own).all(axis=1)
    notes.fail(listed & ~has_own, "not_sjtsk", y=recorded["y"], x=recorded["x"])
    own[~has_own], own_z[~has_own] = np.nan, np.nan
    own_z[own_z == 0] = np.nan

    takes_own_z = np.isnan(h) | (h == 0)
    result = etrs_to_sjtsk(
        lat, lon, np.where(takes_own_z, own_z + _USUAL_UNDULATION, h), country, realisation, progress
    )
    notes.take_over(result.notes, ~listed)
    z = gate.admit_heights(system, np.where(takes_own_z | listed, own_z, result.z), notes)
    warnings = _compared(result.yx, own, notes)
    _lower_to_the_mark(z, own_z, recorded["antenna"], h, notes)

    back = sjtsk_to_etrs(own[listed], z[listed], country, realisation)
    yx, countries = np.where(listed[:, None], own, result.yx), result.countries.copy()
    lat[listed], lon[listed], h[listed], countries[listed] = back.lat, back.lon, back.h, back.countries
    yx[notes.failed], z[notes.failed] = np.nan, np.nan
    columns = {"lat": lat, "lon": lon, "h": np.where(h == 0, np.nan, h), "y": yx[:, 0], "x": yx[:, 1], "z": z}
    return Placed(columns, countries, result.countries, warnings)


def _compared(yx: Points, own: Points, notes: RowNotes) -> list[Problem]:
    apart = np.where(notes.unused, np.nan, distance(yx, own))
    notes.warn(apart > _ANOTHER_PLACE, "controller_elsewhere", apart=apart)
    differs = (apart > _SAME_RESULT) & (apart <= _ANOTHER_PLACE)
    notes.remark(differs, "controller_elsewhere", apart=apart)
    return [problem("controller_differs", count=int(differs.sum()), most=apart[differs].max())] if differs.any() else []


def _lower_to_the_mark(z: Floats, own_z: Floats, antenna: Floats, h: Floats, notes: RowNotes) -> None:
    """Some controllers export the antenna's ellipsoidal height beside the mark's Bpv. Lowers `z` and `h` then."""
    above = np.where(notes.unused, np.nan, z - own_z)
    of_antenna = (antenna > 2 * _PHASE_CENTRE) & (above > antenna - _SAME_RESULT) & (above < antenna + _PHASE_CENTRE)
    notes.remark(of_antenna, "height_of_antenna")
    z[of_antenna], h[of_antenna] = own_z[of_antenna], (h - above)[of_antenna]
    # With no quasigeoid set, a controller gives the ellipsoidal height twice.
    differs = (np.abs(above) > _SAME_RESULT) & ~of_antenna & ~(np.abs(h - own_z) < _SAME_RESULT)
    notes.warn(differs, "controller_height_differs", height=own_z)
