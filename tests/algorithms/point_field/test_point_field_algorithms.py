"""The three algorithms as a user runs them, alone and chained."""

from pathlib import Path

import pytest
from support.qgis_tools import points, refusal, run, table

EXAMPLES = Path(__file__).resolve().parents[3] / "examples" / "classical"
Y, X = 480_000, 1_230_000
GRID = {str(501 + 3 * i + j): (Y + 200 * i, X + 200 * j) for i in range(3) for j in range(3)}


def square(side, crs="EPSG:5514"):
    corners = [(0, 0), (side, 0), (side, side), (0, side), (0, 0)]
    ring = ",".join(f"{-Y - y} {-X - x}" if crs != "EPSG:5513" else f"{X + x} {Y + y}" for y, x in corners)
    return table([{"name": "a", "wkt": f"Polygon(({ring}))"}], "Polygon", crs)


def test_a_tasks_output_goes_through_all_three(tmp_path):
    task = run("resection", POINTS=points(), INPUT=str(EXAMPLES / "resection.csv"), OUTPUT=str(tmp_path / "0.gpkg"))
    classed = run("accuracy_class", POINTS=task["OUTPUT"], REQUIRED_CLASS="1", OUTPUT=str(tmp_path / "1.shp"))
    again = run("accuracy_class", POINTS=classed["OUTPUT"])
    assert again.layer().fields().names() == classed.layer().fields().names()
    checked = run("check_point_field", POINTS=classed["OUTPUT"], OUTPUT=str(tmp_path / "2.gpkg"))
    row = run("compare_points", POINTS=checked["OUTPUT"], OTHER=task["OUTPUT"]).rows()[0]
    assert (row["dp"], row["passed"], row["status"], row["y"]) == (0, 1, "warning", task.rows()[0]["y"])
    assert "not determined by resection" in row["note"]


def test_classes_keep_warnings_and_bad_rows_fail_alone():
    rows = [
        {"id": "a", "m_y": "0,03", "m_x": 0.04, "status": "ok"},
        {"id": "b", "m_xy": 0.05, "status": "warning", "note": "Weak <b>."},
        {"id": "c", "m_y": "x", "status": "warning", "note": "Weak."},
        {"id": "d", "m_xy": -0.05},
        {"id": "e", "m_y": "0.01"},
        {"id": "f", "m_y": "0.1", "m_x": 0.1, "m_xy": 0.01},
    ]
    result = run("accuracy_class", POINTS=rows)
    out = result.rows()
    assert [row["status"] for row in out] == ["ok", "warning", "failed", "failed", "failed", "warning"]
    assert [row["acc_class"] for row in out] == ["2", "3", "", "", "", "4"]
    assert out[0]["m_xy"] == pytest.approx(0.05 / 2**0.5) and "Weak." in out[2]["note"]
    assert "Weak &lt;b&gt;." in result.report and result["VERDICT"] == "warning"


def test_classes_need_no_plane_and_keep_the_users_own_columns():
    rows = [{"sigma": 0.2, "m_xy": 9.0, "status": "destroyed", "note": "stone", "wkt": "Point(17 48)"}]
    layer = table(rows, "Point", "EPSG:4326")
    (row,) = run("accuracy_class", POINTS=layer, M_XY_FIELD="sigma", STANDARD=2).rows()
    assert (row["acc_class"], row["m_xy_1"], row["status_1"], row["note_1"]) == ("4", 9, "destroyed", "stone")
    assert row["geometry"].asWkt() == "Point (17 48)"


def test_refusals_name_the_cause():
    assert "M_XY_FIELD" in refusal("accuracy_class", POINTS=points())
    assert "1, 2, 3, 4, 5" in refusal("accuracy_class", POINTS=points(), REQUIRED_CLASS="7")
    assert "no point number in common" in refusal("compare_points", POINTS=points(), OTHER=points(GRID))
    assert "EPSG:8353" in refusal("compare_points", POINTS=points(), OTHER=points(crs="EPSG:8353"))
    assert "EPSG:8353" in refusal("check_point_field", POINTS=points(GRID), BOUNDARY=square(300, "EPSG:8353"))
    assert "lies within" in refusal("check_point_field", POINTS=points(), BOUNDARY=square(300))
    assert "no position" in refusal("check_point_field", POINTS=table([{"id": "1"}], "Point", "EPSG:5514"))


@pytest.mark.parametrize(
    ("area_type", "limits", "status"),
    [(0, "", "warning"), (1, "", "ok"), (2, "", "warning"), (0, "spacing_linear=200 200", "ok")],
)
def test_spacing_by_area_type(area_type, limits, status):
    result = run("check_point_field", POINTS=points(GRID), AREA_TYPE=area_type, LIMITS=limits)
    assert {(row["spacing"], row["status"]) for row in result.rows()} == {(200, status)}
    assert (result["VERDICT"], result["DENSITY"]) == (status, pytest.approx(9 / 0.16))


@pytest.mark.parametrize("crs", ["EPSG:5514", "EPSG:5513"])
def test_density_within_a_boundary(crs):
    field = points(GRID, acc_class=["1"] + ["3"] * 8)
    small, large = (run("check_point_field", POINTS=field, BOUNDARY=square(side, crs)) for side in (200, 2000))
    assert (small["DENSITY"], small["CONTROL_DENSITY"], small["VERDICT"]) == (100, 25, "ok")
    assert (large["CONTROL_DENSITY"], large["VERDICT"]) == (0.25, "warning")


def test_numbers_and_duplicates_in_a_plain_table():
    listed = [("501", "a", 0), ("0501", "a", 200), ("501", "b", 400), ("12", "a", 600), ("5000", "a", 600.01)]
    result = run("check_point_field", POINTS=[{"id": i, "district": d, "y": Y + y, "x": X} for i, d, y in listed])
    notes = [row["note"] for row in result.rows()]
    assert ["used 2 times" in note for note in notes] == [True, True, False, False, False]
    assert ["501 to 5000" in note for note in notes] == [False, False, False, True, False]
    assert "12 is in the same place" in notes[4] and result["DENSITY"] is None
    assert result.rows()[0]["geometry"].asPoint().x() == -Y


def test_comparison_across_axis_orders():
    first = points({"1": (Y, X, 200.0), "2": (Y + 9.05, X), "3": (Y, X + 50), "4": (Y, X + 90)})
    moved = {"1": (Y + 0.03, X - 0.04, 200.1), "2": (Y + 9.19, X), "3": (Y, X + 50.2), "5": (Y, X + 70)}
    result = run("compare_points", POINTS=first, OTHER=points(moved, "EPSG:5513"), STANDARD=3)
    one = result.by_id()["1"]
    values = [one[name] for name in ("dy", "dx", "dz", "dp", "s_xy", "limit")]
    assert values == pytest.approx([0.03, -0.04, 0.1, 0.05, 0.0353553, 0.14], abs=1e-7)
    assert [row["status"] for row in result.rows()] == ["ok", "ok", "warning", "failed"]
    assert [(row["id"], row["only_in"]) for row in result.rows("UNMATCHED")] == [("4", "POINTS"), ("5", "OTHER")]
    assert (result["VERDICT"], result["COMPARED"], result["SHARE_PAST"]) == ("warning", 3, pytest.approx(100 / 3))
    assert run("compare_points", POINTS=first, OTHER=points(moved), STANDARD=4)["VERDICT"] == "ok"
