"""Occupations in S-JTSK: from their latitude and longitude, or else from the controller's own coordinates."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .. import sjtsk
from ..arrays import Floats, Mask, Points
from ..files import Progress, unwatched
from ..plane import distance, length
from ..problems import Problem, RowNotes, problem
from ..reading import gate
from .national import Country, Realisation, etrs_to_sjtsk, sjtsk_to_etrs
from .occupations import Occupations

_SJTSK = gate.sjtsk_system("S-JTSK")
_USUAL_UNDULATION = 44.0
"""Metres. Good enough for the position, which moves by 0.02 mm for each metre of height."""
_SAME_RESULT, _ANOTHER_PLACE = 0.10, 20.0
"""Metres between Smernik's position and the controller's: two sound transformations, and none at all."""
_COARSE_DEGREES, _METRES_A_DEGREE = (1e-6, 1e-5, 1e-4), 111_000
_ENOUGH_TO_TELL = 5
"""So many positions cannot all be round by design."""
_PHASE_CENTRE = 0.25
"""Metres by which the phase centre may lie above the point that the antenna's height is measured to."""


class Placed(NamedTuple):
    occupations: Occupations
    warnings: list[Problem]
    """About their file as a whole."""


def place_in_sjtsk(
    recorded: Occupations,
    country: Country = Country.BY_POSITION,
    realisation: Realisation = Realisation.CADASTRAL,
    system: gate.System = _SJTSK,
    progress: Progress = unwatched,
) -> Placed:
    r"""Returns the `occupations` with `y`, `x` and `z` in S-JTSK and Bpv, and the `warnings` about their file.

    `recorded` has ETRS89 latitudes and longitudes in radians, and ellipsoidal heights in metres. A row with none keeps
    the controller's own Y and X, if they lie within the bounds of `system`. `country` says whose transformation is
    used, and `realisation` which S-JTSK it gives. `progress` is called with the share that is done, from 0 to 1. A row
    that cannot be placed fails in the occupations' `notes`, and its coordinates are NaN.

    The quasigeoid lies about 44 m above the ellipsoid at 50° N, 15° E:

    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> from smernik.core.gnss.placing import place_in_sjtsk
    >>> from smernik.formats.survey_file import read_survey_file
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "rover.csv")
    ...     _ = path.write_text("id,lat,lon,h,solution\n4001,50,15,300,fixed\n")
    ...     recorded = read_survey_file(path).occupations
    >>> placed = place_in_sjtsk(recorded).occupations
    >>> placed.yx.round().tolist(), placed.z.round().tolist(), placed.notes.status().tolist()
    ([[703012.0, 1058147.0]], [256.0], ['ok'])
    """
    lat, lon, h, own_z = (column.copy() for column in (recorded.lat, recorded.lon, recorded.h, recorded.z))
    own, notes = sjtsk.unmirrored(recorded.yx), recorded.notes.copy()
    has_own = np.isfinite(own).all(axis=1) & ~system.outside(own)
    is_listed = np.isnan(lat + lon) & np.isfinite(own).all(axis=1)
    notes.fail(is_listed & ~has_own, "outside_system", y=recorded.y, x=recorded.x, crs=system.name)
    # A height goes with the controller's Y and X. With none, and no ellipsoidal height, it is the one above the sea.
    has_own_z = has_own | (np.isnan(own).all(axis=1) & np.isnan(h))
    own[~has_own], own_z[~has_own_z | (own_z == 0)], h[h == 0] = np.nan, np.nan, np.nan

    rough_h = np.where(np.isnan(h), own_z + _USUAL_UNDULATION, h)
    result = etrs_to_sjtsk(lat, lon, rough_h, country, realisation, progress)
    notes.take_over(result.notes, ~is_listed)
    is_listed |= _outdone_by_own(lat, lon, distance(result.yx, own), notes)
    warnings = _compared(np.where((is_listed | notes.unused)[:, None], np.nan, result.yx - own), notes)
    yx, z = np.where(is_listed[:, None], own, result.yx), np.where(np.isnan(h), np.nan, result.z)

    rows, countries = np.flatnonzero(is_listed), result.countries.copy()
    rough_z = np.where(np.isnan(own_z), h - _USUAL_UNDULATION, own_z)[rows]
    back = sjtsk_to_etrs(own[rows], rough_z, country, realisation)
    z[rows] = h[rows] - (back.h - rough_z)
    _lower_to_the_mark(z, own_z, recorded.antenna, h, notes)
    z = gate.admit_heights(system, np.where(np.isnan(z), own_z, z), notes)
    lat[rows], lon[rows], h[rows] = back.lat, back.lon, np.where(np.isnan(h[rows]), back.h, h[rows])
    # The coordinates hold wherever they lie. Near the common border they get the Czech rules, which are the stricter.
    countries[rows] = np.where(back.notes.failed, country or Country.CZECHIA, back.countries)
    astray = back.notes.without("near_common_border")
    notes.warn_each((rows[place], causes[0]) for place, causes in astray.problems().items() if astray.failed[place])

    yx[notes.failed], z[notes.failed] = np.nan, np.nan
    placed = replace(recorded, lat=lat, lon=lon, h=h, y=yx[:, 0], x=yx[:, 1], z=z, country=countries, notes=notes)
    return Placed(replace(placed, transformed=np.where(is_listed, 0, result.countries)), warnings)


def _outdone_by_own(lat: Floats, lon: Floats, apart: Floats, notes: RowNotes) -> Mask:
    """A spreadsheet saves what it shows. Gives the rows whose degrees are only the controller's Y and X, rounded."""
    degrees, step = np.degrees(np.column_stack([lat, lon])), np.zeros(len(lat))
    for coarse in _COARSE_DEGREES:
        step[(np.abs(degrees / coarse - np.round(degrees / coarse)) < 1e-5).all(axis=1)] = coarse
    is_outdone = apart < np.minimum(step * _METRES_A_DEGREE, _ANOTHER_PLACE)
    notes.remark(is_outdone, "own_coordinates_used")
    is_placed = np.isfinite(lat + lon)
    if len(np.unique(degrees[is_placed], axis=0)) >= _ENOUGH_TO_TELL and step[is_placed].all():
        notes.warn(is_placed & ~is_outdone, "degrees_rounded")
    return is_outdone


def _compared(shifts: Points, notes: RowNotes) -> list[Problem]:
    """A shift that all share is the controller's system. One of a single point may be an offset or a tilted pole."""
    apart, known = length(shifts), shifts[np.isfinite(shifts).all(axis=1)]
    common = np.median(known, axis=0) if len(known) > 2 else np.zeros(2)
    is_own = (apart > _SAME_RESULT) & (length(shifts - common) > _SAME_RESULT) | (apart > _ANOTHER_PLACE)
    notes.warn(is_own, "controller_elsewhere", apart=apart)
    shared = (apart > _SAME_RESULT) & ~is_own
    return [problem("controller_differs", count=int(shared.sum()), most=apart[shared].max())] if shared.any() else []


def _lower_to_the_mark(z: Floats, own_z: Floats, antenna: Floats, h: Floats, notes: RowNotes) -> None:
    """Some controllers export the antenna's ellipsoidal height beside the mark's Bpv. Lowers `z` and `h` then."""
    above = np.where(notes.unused, np.nan, z - own_z)
    of_antenna = (antenna > 2 * _PHASE_CENTRE) & (above > antenna - _SAME_RESULT) & (above < antenna + _PHASE_CENTRE)
    notes.remark(of_antenna, "height_of_antenna")
    z[of_antenna], h[of_antenna] = own_z[of_antenna], (h - above)[of_antenna]
    notes.warn((np.abs(above) > _SAME_RESULT) & ~of_antenna, "controller_height_differs", height=own_z)
