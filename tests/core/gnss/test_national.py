"""The national transformations against the offices' services, PROJ, and stations measured in both systems."""

import numpy as np
import pytest
from osgeo import gdal
from smernik.core.gnss.grid import grid
from smernik.core.gnss.national import Country, Realisation, etrs_to_sjtsk, sjtsk_to_etrs
from smernik.core.problems import SurveyError
from support.reference_data import GNSS, GRIDS, each_path, needs

CZ, SK = Country.CZECHIA, Country.SLOVAKIA
EARTH = 6_380_000
BORDER_TOWNS = {
    CZ: [(50.2521, 12.0910), (51.0550, 14.3150), (48.5525, 14.3330), (49.5500, 18.8580), (48.6180, 16.9400),
         (50.3200, 17.7200), (50.6600, 16.3400), (48.9400, 13.4900), (49.7500, 18.6250), (50.8700, 14.8200)],
    SK: [(48.3800, 16.8350), (47.7330, 18.3000), (49.6130, 19.4670), (49.0870, 22.5650), (48.3900, 22.1400),
         (48.0060, 17.1900), (49.4300, 21.6900), (49.1800, 20.0880), (48.8450, 17.2260)],
}  # fmt: skip


def forward(places, *more, h=300.0):
    lat, lon = np.radians(np.array(places, dtype=float)).T
    return etrs_to_sjtsk(lat, lon, np.full(len(lat), h), *more)


def codes(result):
    return [own[0].code for _row, own in sorted(result.notes.problems().items())]


def misses(name, country, realisation=Realisation.CADASTRAL, suffix=""):
    """Metres in position and height: there, and back."""
    data = np.genfromtxt(GNSS / f"{name}.csv", delimiter=",", names=True)
    lat, lon, yx = np.radians(data["lat"]), np.radians(data["lon"]), np.c_[data["y" + suffix], data["x" + suffix]]
    there, back = (
        etrs_to_sjtsk(lat, lon, data["h"], country, realisation),
        sjtsk_to_etrs(yx, data["z"], country, realisation),
    )
    on_ground = EARTH * np.hypot(back.lat - lat, (back.lon - lon) * np.cos(lat))
    return np.array([np.hypot(*(there.yx - yx).T), abs(there.z - data["z"]), on_ground, abs(back.h - data["h"])])


def test_the_worked_example():
    there = forward([(50, 15)], h=100)
    assert (*there.yx[0], there.z[0]) == pytest.approx((703011.8979, 1058147.2958, 55.5620), abs=1e-4)
    modified = forward([(50, 15)], CZ, Realisation.CZECH_05, h=100)
    assert modified.yx[0] == pytest.approx((5703011.8669, 6058147.2357), abs=1e-4)


@needs(GNSS)
@pytest.mark.parametrize(
    "given, limit",
    [
        (("cz_service", CZ), 0.001),
        (("cz_service", CZ, Realisation.CZECH_05, "05"), 0.001),
        (("sk_service", SK), 0.001),
        (("sk_service", SK, Realisation.SLOVAK_03, "03"), 0.001),
        (("sk_proj", SK), 0.0001),
        (("cz_proj", CZ), 0.015),
    ],
)
def test_the_published_points_both_ways(given, limit):
    assert misses(*given).max() <= limit


@needs(GNSS)
def test_the_czepos_stations():
    assert np.sqrt((misses("cz_stations", CZ) ** 2).mean(axis=1)).max() <= 0.030


@each_path(sorted(GRIDS.glob("*.tif")), GRIDS)
def test_the_grids_hold_the_official_values(path):
    official, own = gdal.Open(str(path)).ReadAsArray(), grid(path.stem).values
    assert own.dtype == np.float32 and np.array_equal(np.nan_to_num(own, nan=-9999).ravel(), official.ravel())


@pytest.mark.parametrize("country", [CZ, SK])
def test_each_country_is_covered_to_its_edges_and_the_way_back_closes(country):
    there = forward(BORDER_TOWNS[country], country)
    back = sjtsk_to_etrs(there.yx, there.z, country)
    assert codes(there) == codes(back) == []
    lat, lon = np.radians(BORDER_TOWNS[country]).T
    assert (EARTH * np.hypot(back.lat - lat, (back.lon - lon) * np.cos(lat))).max() < 0.001
    assert back.h == pytest.approx(300, abs=1e-4)


def test_there_is_no_step_near_vyssi_brod():
    """A line that crosses 48.58° in steps of 11 m stays straight."""
    line = forward([(lat, 14.33) for lat in np.arange(48.555, 48.61, 0.0001)]).yx
    assert np.abs(np.diff(line, 2, axis=0)).max() < 0.0001


def test_the_position_chooses_the_country_and_asks_near_the_border():
    zlin, trencin, on_the_morava = (49.226, 17.667), (48.894, 18.044), (48.838, 17.13)
    result = forward([zlin, trencin, on_the_morava])
    assert result.countries.tolist() == [CZ, SK, 0] and codes(result) == ["near_common_border"]
    czech, slovak = (forward([on_the_morava], country) for country in (CZ, SK))
    assert 0.01 < np.hypot(*(czech.yx - slovak.yx)[0]) < 0.7
    assert codes(sjtsk_to_etrs(czech.yx, czech.z)) == ["near_common_border"]


def test_what_is_not_in_the_country_fails_with_its_cause():
    vienna, dresden, katowice, swapped = (48.21, 16.37), (51.05, 13.74), (50.26, 19.02), (15, 50)
    result = forward([vienna, dresden, katowice, swapped, (np.nan, 15), (1e9, 1e9)])
    assert codes(result) == [*["outside_countries"] * 3, "swapped_degrees", "no_position", "outside_countries"]
    assert np.isnan(result.yx).all() and np.isnan(result.z).all()
    assert codes(forward([(49.226, 17.667)], SK)) == ["not_in_slovakia"]
    assert codes(forward([(48.894, 18.044)], Country.BY_POSITION, Realisation.CZECH_05)) == ["not_in_czechia"]
    with pytest.raises(SurveyError, match="other_country"):
        forward([(50, 15)], CZ, Realisation.SLOVAK_03)


def test_a_missing_height_costs_two_centimetres_at_most():
    places = BORDER_TOWNS[CZ]
    flat = forward(places, CZ, h=np.nan)
    assert np.isnan(flat.z).all()
    assert max(np.hypot(*(forward(places, CZ, h=h).yx - flat.yx).T).max() for h in (160, 1500)) < 0.02
