"""Between ETRS89 and S-JTSK with Bpv, each point by the transformation of its own country.

The countries' outline is coarse, so up to 5 km abroad still counts as inside where the grids reach.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum, IntEnum

import numpy as np

from .. import sjtsk
from ..angles import DEGREE
from ..arrays import Floats, Indices, Points
from ..files import Progress, unwatched
from ..problems import RowNotes, SurveyError
from ..reading import gate
from . import chains, krovak
from .grid import grid

_AT_ONCE = 4096
"""Points. Their dozens of intermediate arrays then stay in the processor's cache."""
_ABROAD, _EITHER = 0, 3
_BESSEL_TO_ETRS = (-0.0005 * DEGREE, -0.0014 * DEGREE)
"""Good to some 50 m, which is enough to tell the country."""
_GROUND = gate.sjtsk_system("")
Chain = Callable[[Floats, Floats, Floats, bool], chains.Coordinates]


class Country(IntEnum):
    BY_POSITION = 0
    CZECHIA = 1
    SLOVAKIA = 2


class Realisation(Enum):
    CADASTRAL = "S-JTSK"
    CZECH_05 = "S-JTSK/05"
    SLOVAK_03 = "JTSK03"


_HOME = {Realisation.CZECH_05: Country.CZECHIA, Realisation.SLOVAK_03: Country.SLOVAKIA}
_NOT_IN = {Country.CZECHIA: "not_in_czechia", Country.SLOVAKIA: "not_in_slovakia"}
_FORWARD = {Country.CZECHIA: chains.czech_forward, Country.SLOVAKIA: chains.slovak_forward}
_BACK = {Country.CZECHIA: chains.czech_back, Country.SLOVAKIA: chains.slovak_back}


@dataclass(frozen=True)
class InSjtsk:
    yx: Points
    z: Floats
    """In Bpv. NaN for a point with no height."""
    countries: Indices
    """The `Country` whose transformation each point got, or 0 for one that failed."""
    notes: RowNotes


@dataclass(frozen=True)
class InEtrs:
    lat: Floats
    lon: Floats
    h: Floats
    countries: Indices
    notes: RowNotes


def etrs_to_sjtsk(
    lat: Floats,
    lon: Floats,
    h: Floats,
    country: Country = Country.BY_POSITION,
    realisation: Realisation = Realisation.CADASTRAL,
    progress: Progress = unwatched,
) -> InSjtsk:
    """From ETRF2000, in radians. `h` is the height above GRS80, or NaN."""
    lat, lon, h = (np.asarray(values, dtype=float) for values in (lat, lon, h))
    notes, place = RowNotes(len(lat)), {"lat": lat / DEGREE, "lon": lon / DEGREE}
    notes.fail(np.isnan(lat + lon), "no_position")
    regions = regions_of(lat, lon)
    abroad = np.flatnonzero(regions == _ABROAD)
    swapped = abroad[regions_of(lon[abroad], lat[abroad]) != _ABROAD]
    notes.fail(swapped, "swapped_degrees", lat=place["lat"][swapped], lon=place["lon"][swapped])
    countries = _countries(regions, _country_of(realisation, country), place, notes)
    h = gate.admit_heights(_GROUND, h, notes)
    y, x, z = _through(_FORWARD, (lat, lon, h), countries, realisation, progress)
    notes.fail(np.isnan(y), "outside_grid", **place)
    return InSjtsk(np.column_stack([y, x]), z, np.where(notes.failed, 0, countries), notes)


def sjtsk_to_etrs(
    yx: Points,
    z: Floats,
    country: Country = Country.BY_POSITION,
    realisation: Realisation = Realisation.CADASTRAL,
    progress: Progress = unwatched,
) -> InEtrs:
    """From positive y and x. `z` is the height in Bpv, or NaN."""
    yx, z = np.asarray(yx, dtype=float), np.asarray(z, dtype=float)
    (y, x), notes = yx.T, RowNotes(len(yx))
    plain = yx - (sjtsk.MODIFIED_OFFSET if realisation is Realisation.CZECH_05 else 0.0)
    notes.fail(np.isnan(y + x), "no_position")
    notes.fail(~sjtsk.in_range(plain), "outside_system", y=y, x=x, crs=realisation.value)
    plain[notes.failed] = np.nan
    lat, lon = np.add(krovak.unproject(*plain.T), np.array(_BESSEL_TO_ETRS)[:, None])
    place = {"lat": lat / DEGREE, "lon": lon / DEGREE}
    countries = _countries(regions_of(lat, lon), _country_of(realisation, country), place, notes)
    lat, lon, h = _through(_BACK, (y, x, gate.admit_heights(_GROUND, z, notes)), countries, realisation, progress)
    notes.fail(np.isnan(lat), "outside_grid", **place)
    return InEtrs(lat, lon, h, np.where(notes.failed, 0, countries), notes)


def regions_of(lat: Floats, lon: Floats) -> Indices:
    """A `Country`, or 3 near the common border, or 0 abroad. Both countries' grids reach far into the other."""
    return grid("countries").nearest(lon / DEGREE, lat / DEGREE)[0]


def _country_of(realisation: Realisation, chosen: Country) -> Country:
    home = _HOME.get(realisation, chosen)
    if chosen not in (home, Country.BY_POSITION):
        raise SurveyError("realisation_of_other_country", crs=realisation.value)
    return home


def _countries(regions: Indices, chosen: Country, place: Mapping[str, Floats], notes: RowNotes) -> Indices:
    notes.fail(regions == _ABROAD, "outside_countries", **place)
    if chosen is Country.BY_POSITION:
        notes.fail(regions == _EITHER, "near_common_border")
        return np.where(notes.failed, 0, regions)
    notes.fail((regions != chosen) & (regions != _EITHER), _NOT_IN[chosen], **place)
    return np.where(notes.failed, 0, chosen.value)


def _through(
    by_country: Mapping[Country, Chain],
    given: chains.Coordinates,
    countries: Indices,
    realisation: Realisation,
    progress: Progress,
) -> Floats:
    result, done = np.full((3, len(countries)), np.nan), 0
    for country, chain in by_country.items():
        rows = np.flatnonzero(countries == country)
        for start in range(0, len(rows), _AT_ONCE):
            part = rows[start : start + _AT_ONCE]
            first, second, height = (values[part] for values in given)
            for column, values in zip(result, chain(first, second, height, realisation is Realisation.CADASTRAL)):
                column[part] = values
            done += len(part)
            progress(done / len(countries))
    result[2, np.isnan(result[0])] = np.nan
    return result
