"""Zeros that stand for "none", and S-JTSK numbers with no CRS."""

import pytest
from support.qgis_tools import points, run

Y, X = 483000.91, 1231696.05
KROVAK, RADIUS = 0.99990762, 6380703.6105
LEVEL = {"zenith": 100.0, "h_station": 1.5, "h_target": 1.5}
ROWS = [
    {"station": "1", "target": "2", "direction": 0.0},
    {"station": "1", "target": "9", "direction": 100.0, "distance": 500.0, **LEVEL},
]


def known(first, second, crs="EPSG:5514"):
    return points({"1": (Y, X, first), "2": (Y, X + 900, second)}, crs)


def grid(height):
    return pytest.approx(500 * KROVAK * RADIUS / (RADIUS + height), abs=2e-4)


@pytest.mark.parametrize("other", [0.0, 600.0])
def test_a_height_of_zero_is_not_sea_level(other):
    result = run("polar_survey", POINTS=known(0.0, other), OBSERVATIONS=ROWS, MEAN_HEIGHT=600)
    (point,) = result.rows()
    assert point["y"] - Y == grid(600) and point["z"] is None
    assert "have the height 0" in result.log


@pytest.mark.parametrize("other", [None, 2.5])
def test_a_sites_own_zero_stays(other):
    (point,) = run("polar_survey", POINTS=known(0.0, other), OBSERVATIONS=ROWS).rows()
    assert point["z"] == pytest.approx(0.87 * 500**2 / (2 * RADIUS), abs=1e-4)


def test_the_office_tasks_take_the_same_scale():
    given, targets = known(0.0, 600.0), points({"9": (Y + 500, X)})
    (line,) = run("stake_out", POINTS=given, STATION="1", REF="2", TARGETS=targets, MEAN_HEIGHT=600).rows()
    assert 500**2 / line["distance"] == grid(600)
    assert "have the height 0" in run("check_distances", POINTS=given, INPUT=[ROWS[0] | {"distance": 900.2}]).log


def test_a_coordinate_list_with_zeros_for_heights(tmp_path):
    listed, book = tmp_path / "known.txt", tmp_path / "job.csv"
    listed.write_text(f"1 {Y} {X} 0.00\n2 {Y} {X + 900} 0.00\n")
    book.write_text("station,target,direction,distance\n1,2,0,\n1,9,100,500\n")
    (point,) = run("compute_survey", FIELD_BOOK=str(book), COORDINATES=str(listed), MEAN_HEIGHT=600).rows()
    assert point["y"] - Y == grid(600)


def test_a_distance_of_zero_leaves_the_direction():
    rows = [ROWS[0] | {"distance": 0.0}, ROWS[1] | {"slope_dist": 0.0, "grid_dist": 0.0}]
    result = run("polar_survey", POINTS=known(600.0, 600.0), OBSERVATIONS=rows)
    assert result["FAILED"] == 0 and result.rows()[0]["y"] - Y == grid(600)


def test_sjtsk_numbers_with_no_crs_are_not_called_a_local_system_and_scaled():
    result = run("polar_survey", POINTS=known(600.0, 600.0, ""), OBSERVATIONS=ROWS)
    assert result.rows()[0]["y"] - Y == grid(600)
    assert "the scale of S-JTSK applies" in result.log and "read as a local system" not in result.log
