"""A circle that was set to bearings, so that no sighting orients the setup."""

import pytest
from support.qgis_tools import points, refusal, run

KNOWN = {"1": (1000, 5000), "2": (1000, 5200), "3": (1200, 5200)}
NIKON = """CO,Nikon RAW data format V2.00
CO,Dist Units: Metres
CO,Angle Units: Gons
CO,Zero VA: Zenith
CO,Coord Order: NEZ
CO,HA Raw data: Azimuth
MP,1,,5000.000,1000.000,100.000,ST
ST,1,,,,1.500,0.0000,0.0000
F1,,1.500,,0.0000,100.0000,13:47:08
SS,10,1.500,30.000,100.0000,100.0000,14:00:04,P
SS,11,1.500,20.000,200.0000,100.0000,14:00:51,P
ST,10,,1,,1.500,300.0000,300.0000
SS,1,1.500,30.000,300.0000,100.0000,14:10:04,P
SS,12,1.500,10.000,0.0000,100.0000,14:10:51,P
"""


def sight(station, target, direction, distance=None):
    return {"station": station, "target": target, "direction": direction, "distance": distance}


def polar(rows):
    return run("polar_survey", POINTS=points(KNOWN, ""), OBSERVATIONS=rows, CIRCLE_BEARINGS=True, LIMIT_SET=2)


def places(result):
    return {row["id"]: (round(row["y"], 4), round(row["x"], 4), row["status"]) for row in result.rows()}


def test_it_is_off_by_default_and_the_refusal_names_it():
    rows = [sight("1", "10", 100.0, 30.0)]
    assert "CIRCLE_BEARINGS" in refusal("polar_survey", POINTS=points(KNOWN, ""), OBSERVATIONS=rows)


def test_only_the_unoriented_setup_and_what_rests_on_it_are_warned():
    rows = [sight("1", "10", 100.0, 30.0), sight("10", "1", 0.0), sight("10", "12", 100.0, 10.0)]
    result = polar([*rows, sight("2", "3", 0.0), sight("2", "20", 100.0, 50.0)])
    assert places(result) == {"10": (1030, 5000, "warning"), "12": (1030, 5010, "warning"), "20": (1000, 5150, "ok")}
    assert "1 setup(s) are taken as bearings" in result.log
    assert "taken as bearings, unchecked" in result.report


def test_a_setup_waits_for_the_orientation_that_a_later_one_gives():
    rows = [sight("1", "20", 70.0), sight("1", "10", 170.0, 30.0), sight("2", "3", 0.0), sight("2", "20", 100.0, 50.0)]
    result = polar(rows)
    assert places(result)["10"] == (1030, 5000, "ok")
    assert "taken as bearings" not in result.log


def test_a_known_point_measured_as_a_detail_shows_a_turned_circle():
    rows = [sight("1", "10", 100.0, 30.0), sight("1", "2", 200.0, 200.0) | {"role": "detail"}]
    assert "misses its coordinates by 400" in polar(rows).rows("RESULTS")[1]["note"]


def test_compute_survey_takes_a_backsight_that_is_only_an_azimuth(tmp_path):
    book = tmp_path / "job.raw"
    book.write_text(NIKON)
    assert refusal("compute_survey", FIELD_BOOK=str(book))
    result = run("compute_survey", FIELD_BOOK=str(book), CIRCLE_BEARINGS=True)
    assert places(result) == {
        "10": (1030, 5000, "warning"),
        "11": (1000, 4980, "warning"),
        "12": (1030, 5010, "warning"),
    }
    assert result.by_id()["12"]["z"] == pytest.approx(100, abs=1e-3)
