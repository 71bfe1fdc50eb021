"""Tables from the field, each by every route into an algorithm."""

import pytest
from support.examples import EXAMPLES
from support.files import CASES, ROUTES, all_selected, given
from support.qgis_tools import refusal, run

TABLES, BOOKS = CASES / "tables", CASES / "books"
KNOWN, VILLAGE = EXAMPLES / "classical" / "points.csv", EXAMPLES / "village" / "known_points.txt"
N12 = pytest.approx((483000.910, 1231696.050), abs=1e-3)
by_every_route = pytest.mark.parametrize("route", ROUTES)


def polar(route, table="polar.csv", known=KNOWN):
    return given(route, POINTS=TABLES / known, INPUT=TABLES / table)


def position(row):
    return row["y"], row["x"]


@by_every_route
@pytest.mark.parametrize(
    ("table", "known", "unit"),
    [
        ("dms_as_time.xlsx", KNOWN, 1),
        ("dms_as_time.xlsx", KNOWN, 2),
        ("dddmmss.csv", KNOWN, 2),
        ("czech_headings.csv", KNOWN, 0),
        ("title_row.xlsx", KNOWN, 0),
        ("polar.csv", "list.txt", 0),
    ],
)
def test_it_gives_point_12_and_no_warning(route, table, known, unit):
    result = run("polar_point", **polar(route, table, known), ANGLE_UNIT=unit)
    (point,) = result.rows()
    assert (point["id"], position(point), point["status"], result.warnings) == ("N12", N12, "ok", [])


@by_every_route
def test_czech_excel(route):
    result = run("polar_point", **polar(route, "cp1250_ids.csv"))
    assert list(result.by_id()) == ["Věž", "Kříž"] and position(result.rows()[0]) == N12
    message = refusal("polar_point", **polar(route, "cp1250_missing_ref.csv", "cp1250_missing_ref_points.csv"))
    assert "There is no point ZhB-č" in message


@by_every_route
@pytest.mark.parametrize(
    ("table", "known", "cause"),
    [
        ("polar.csv", "million_dropped_points.csv", "Point 64 cannot be used. Line 3: 482501.120, 233329.150 is not"),
        ("id_as_date.xlsx", KNOWN, "turned the point number into the date 2026-10-01"),
        ("id_rounded.csv", KNOWN, "shortened the point number to 1,23456E+14"),
    ],
)
def test_it_fails_with_its_cause(route, table, known, cause):
    assert cause in refusal("polar_point", **polar(route, table, known))


@by_every_route
def test_an_extra_cell(route):
    assert "7 cells under 6 headings" in refusal("resection", **polar(route, "extra_cell.csv"))


@by_every_route
def test_inch_marks(route):
    parameters = polar(route, "inch_marks.csv")
    if (
        route is all_selected
        and parameters["context"].getMapLayer(parameters["INPUT"].source.staticValue()).featureCount() < 4
    ):
        assert "other rows or columns" in refusal("polar_point", **parameters)
    else:
        assert list(run("polar_point", **parameters).by_id()) == ["N12", "N13", "N14", "N15"]


@by_every_route
def test_empty_rows(route):
    result = run("polar_point", **polar(route, "empty_rows.csv"), STRICT=True)
    assert (result["SOLVED"], result["FAILED"], [row["row"] for row in result.rows("RESULTS")]) == (2, 0, [1, 2])


@by_every_route
def test_millimetres(route):
    result = run("polar_point", **polar(route, "millimetres.csv"))
    (point,), (row,) = result.rows(), result.rows("RESULTS")
    assert point["status"] == row["status"] == "warning"
    assert "outside the area of S-JTSK" in point["note"] and "Check that it is in metres" in point["note"]


@by_every_route
def test_a_czech_offset_column(route):
    result = run("polar_survey", **given(route, POINTS=VILLAGE, OBSERVATIONS=TABLES / "czech_offset_column.csv"))
    assert position(result.by_id()["1"]) == pytest.approx((748589.235, 1104287.403), abs=1e-3)


def test_a_height_in_centimetres():
    book = str(TABLES / "height_in_cm.csv")
    (point,) = run("compute_survey", FIELD_BOOK=book, COORDINATES=str(VILLAGE)).rows()
    assert point["status"] == "warning" and "target height is 150.000 m" in point["note"]
    assert run("polar_survey", POINTS=str(VILLAGE), OBSERVATIONS=book).rows()[0]["status"] == "warning"
    assert [row["status"] for row in run("import_field_book", INPUT=book).rows()] == ["ok", "ok", "warning"]


def test_a_far_cell():
    result = run("import_coordinates", INPUT=str(TABLES / "far_cell.xlsx"))
    assert list(result.by_id()) == ["160", "64"] and result["FAILED"] == 0 and "Line 60000" in result.log


def test_a_list_with_no_extension():
    assert len(run("import_coordinates", INPUT=str(BOOKS / "list_without_extension")).rows()) == 3
    assert len(run("bearing_distance", POINTS=str(BOOKS / "list_without_extension")).rows()) == 2


def test_an_instrument_file_as_a_list():
    result = run("import_coordinates", INPUT=str(BOOKS / "points_only.sdr"))
    (point,) = result.rows()
    assert (point["id"], point["x"], point["y"], point["z"]) == ("21", 510.25, 940.5, 20.1) and "SDR33" in result.log
    for book in ("plain.zap", "linked_free_stations.gsi"):
        assert "is a field book" in refusal("import_coordinates", INPUT=str(BOOKS / book))
        assert "is a field book" in refusal("bearing_distance", POINTS=str(BOOKS / book))
        assert "Import field book" in refusal("polar_survey", POINTS=str(KNOWN), OBSERVATIONS=str(BOOKS / book))


@pytest.mark.parametrize("name", ["COORDINATES", "POINTS"])
def test_two_pairs_of_coordinates(name):
    known = {name: str(BOOKS / "two_pairs.txt")}
    result = run("compute_survey", FIELD_BOOK=str(BOOKS / "directions_only.zap"), **known)
    (point,) = result.rows()
    assert position(point) == pytest.approx((600030, 1100020), abs=0.02) and point["z"] is None
    assert "The first pair is used" in result.log
