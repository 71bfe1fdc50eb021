"""Long sights at the country's border, with the directions and distances of PROJ's geodesics on the ellipsoid."""

import math

import pyproj
import pytest
from support.qgis_tools import points, run
from support.simulated.survey_job import written

_CRS = pyproj.CRS("EPSG:5514")
_TO_DEGREES = pyproj.Transformer.from_crs(_CRS, _CRS.geodetic_crs, always_xy=True).transform
_LOCAL = {"A": (0, 0), "B": (0, 5000), "C": (300, -4000), "P": (4000, 300), "D": (8000, 0), "E": (8200, 4500)}
TRUTH = {name: (720000.0 + y, 945000.0 + x) for name, (y, x) in _LOCAL.items()}
PLAIN = {"LIMIT_SET": 2, "MEAN_HEIGHT": 0}


def geodesic(station, target):
    """Its azimuth in degrees, its back azimuth, and its length."""
    ends = [degrees for name in (station, target) for degrees in _TO_DEGREES(-TRUTH[name][0], -TRUTH[name][1])]
    return _CRS.get_geod().inv(*ends)


def azimuth(station, target):
    return geodesic(station, target)[0] / 0.9 % 400


def directions(station, targets):
    return [{"station": station, "target": target, "direction": azimuth(station, target)} for target in targets]


def known(names):
    return points({name: TRUTH[name] for name in names})


def test_the_figure_needs_the_correction():
    plane = math.atan2(4000, 300) * 200 / math.pi
    assert abs((azimuth("A", "P") - azimuth("A", "B")) % 400 - plane) * math.pi / 200 * 4011 > 0.015


@pytest.mark.parametrize("algorithm", ["compute_survey", "adjust_network"])
def test_an_intersection(tmp_path, algorithm):
    rows = directions("A", "BCP") + directions("B", "AEP") + directions("E", "BDP")
    source = {"FIELD_BOOK": written(tmp_path, rows)} if algorithm == "compute_survey" else {"OBSERVATIONS": rows}
    limits = PLAIN if algorithm == "compute_survey" else {}
    point = run(algorithm, POINTS=known("ABCDE"), **source, **limits).by_id()["P"]
    assert (point["y"], point["x"]) == pytest.approx(TRUTH["P"], abs=0.001)


def test_a_resection_in_a_polar_survey():
    (point,) = run("polar_survey", POINTS=known("ABCDE"), OBSERVATIONS=directions("P", "BCDE"), **PLAIN).rows()
    assert (point["y"], point["x"]) == pytest.approx(TRUTH["P"], abs=0.001)


def staked():
    return run("stake_out", POINTS=known("AB"), TARGETS=known("P"), STATION="A", REF="B", MEAN_HEIGHT=0).rows("RESULTS")


def test_a_stake_out_angle():
    assert staked()[0]["angle"] == pytest.approx((azimuth("A", "P") - azimuth("A", "B")) % 400, abs=0.00005)


def measured(station, targets):
    return [{**row, "distance": geodesic(station, row["target"])[2]} for row in directions(station, targets)]


def across(point, station="A"):
    """How far the point lies to the side of the true sight."""
    (y, x), (to_y, to_x) = TRUTH[station], TRUTH["P"]
    return ((point["y"] - y) * (to_x - x) - (point["x"] - x) * (to_y - y)) / math.dist((y, x), (to_y, to_x))


def test_a_polar_point():
    result = run("polar_survey", POINTS=known("ABC"), OBSERVATIONS=directions("A", "BC") + measured("A", "P"), **PLAIN)
    assert across(result.by_id()["P"]) == pytest.approx(0, abs=0.001)


def test_an_open_traverse():
    rows = directions("A", "B") + measured("A", "P")
    result = run("traverse", POINTS=known("AB"), OBSERVATIONS=rows, ROUTE="A P", **PLAIN)
    assert across(result.by_id()["P"]) == pytest.approx(0, abs=0.001)
