"""Compute survey with several books, tables, lists and corrections."""

import shutil

import pytest
from support.examples import VILLAGE
from support.job_panel import two_days
from support.qgis_tools import points, refusal, run, table
from support.simulated import survey_job

BOOK, KNOWN = str(VILLAGE / "village.zap"), str(VILLAGE / "known_points.txt")


def places(result):
    return {row["id"]: pytest.approx((row["y"], row["x"], row["z"], row["m_xy"]), abs=1e-6) for row in result.rows()}


def numbers(result):
    return {row["id"]: (row["y"], row["x"], row["z"], row["m_xy"]) for row in result.rows()}


@pytest.fixture(scope="module")
def village(qgis_app):
    return places(run("compute_survey", FIELD_BOOK=BOOK, COORDINATES=KNOWN, REPORT=None))


@pytest.fixture
def days(tmp_path):
    monday, tuesday, _known = two_days(tmp_path)
    monday.write_bytes(monday.read_bytes().replace(b"4005 300.", b"4004 300."))
    return str(monday), str(tuesday)


def test_two_books_give_what_one_gives_and_a_finding_names_its_own(village, days):
    result = run("compute_survey", FIELD_BOOK=days[0], MORE_BOOKS=days[1], COORDINATES=KNOWN)
    assert numbers(result) == village
    assert [(row["file"], row["file_line"]) for row in result.rows("FINDINGS")] == [("tuesday.zap", 198)]
    assert {row["file"] for row in result.rows("RESULTS")} == {"monday.zap", "tuesday.zap"}


def test_a_book_and_a_table_go_together(village, days):
    imported = run("import_field_book", INPUT=days[1])
    result = run("compute_survey", FIELD_BOOK=days[0], OBSERVATIONS=imported.layer(), COORDINATES=KNOWN)
    assert numbers(result) == village and result.rows("FINDINGS")[0]["file"] == "tuesday.zap"


def test_what_a_later_book_repeats_is_no_check(village, days, tmp_path):
    cut = tmp_path / "cut in a setup.zap"
    cut.write_text("".join((VILLAGE / "village.zap").read_text("utf-8").splitlines(True)[:120]) + "/\n-2\n", "utf-8")
    for first in (days[0], str(cut)):
        result = run("compute_survey", FIELD_BOOK=first, MORE_BOOKS=BOOK, COORDINATES=KNOWN)
        assert numbers(result) == village and "They count once" in result.log and result["SOLVED"] == 366


def test_books_of_one_name_are_told_by_their_folders(days, tmp_path):
    for day, path in zip(("mon", "tue"), days):
        (tmp_path / day).mkdir()
        shutil.copy(path, tmp_path / day / "data.zap")
    files = {"FIELD_BOOK": str(tmp_path / "mon" / "data.zap"), "MORE_BOOKS": str(tmp_path / "tue" / "data.zap")}
    assert run("compute_survey", **files, COORDINATES=KNOWN).rows("FINDINGS")[0]["file"] == "tue/data.zap"


def test_a_station_that_is_set_up_on_both_days_has_two_orientations(tmp_path):
    for day, turn in (("a", 0), ("b", 50)):
        rows = f"1,A,B,{turn},100\n1,A,{day},{turn + 100},10\n"
        (tmp_path / f"{day}.csv").write_text("setup,station,target,direction,grid_dist\n" + rows)
    known = points({"A": (748000, 1104000), "B": (748000, 1104100)})
    result = run("compute_survey", FIELD_BOOK=str(tmp_path / "a.csv"), MORE_BOOKS=str(tmp_path / "b.csv"), POINTS=known)
    assert [(row["y"], row["x"]) for row in result.rows()] == [pytest.approx((748010, 1104000), abs=1e-4)] * 2


def test_a_bad_book_is_named_and_so_is_the_lack_of_any(tmp_path):
    (tmp_path / "empty.zap").write_text("")
    assert "empty.zap: " in refusal(
        "compute_survey", FIELD_BOOK=BOOK, MORE_BOOKS=str(tmp_path / "empty.zap"), COORDINATES=KNOWN
    )
    assert "There are no measurements" in refusal("compute_survey", COORDINATES=KNOWN)


def test_a_list_and_a_layer_go_together(village, tmp_path):
    lines = (VILLAGE / "known_points.txt").read_text("utf-8").splitlines()[1:]
    (tmp_path / "some.txt").write_text("\n".join(lines[:4]), "utf-8")
    rest = {line.split()[0]: tuple(map(float, line.split()[1:4])) for line in lines[3:]}
    given = {"FIELD_BOOK": BOOK, "COORDINATES": str(tmp_path / "some.txt")}
    result = run("compute_survey", **given, POINTS=points(rest))
    assert numbers(result) == village and len(result.rows("ALL_POINTS")) == 316
    rest["4004"] = (748731.0, 1104035.0, 408.9)
    result = run("compute_survey", **given, POINTS=points(rest))
    assert "points, some.txt: Point 4004: It stands twice, in places 1.000 m apart" in result.log
    assert "4004" not in result.by_id("ALL_POINTS")
    assert "8353" in refusal("compute_survey", **given, POINTS=points(rest, "EPSG:8353"))


@pytest.mark.parametrize(
    "task", ["compute_survey", "polar_survey", "adjust_network", "traverse", "reduce_observations"]
)
@pytest.mark.parametrize("no", [0, "false", "no", "NE", "nie", "NEPRAVDA"])
def test_a_row_that_is_not_in_use_is_left_out_and_listed(task, no):
    rows = survey_job.book()
    spoiled = {**rows[0], "direction": "unreadable", "use": no}
    given = {"POINTS": points(survey_job.given()), "SCALE": 1}
    result = run(task, OBSERVATIONS=[spoiled, *rows], STRICT=True, **given)
    without = run(task, OBSERVATIONS=[{**row, "direction": repr(row["direction"])} for row in rows], **given)
    assert [row.get("y", row.get("grid_dist")) for row in result.rows()] == [
        row.get("y", row.get("grid_dist")) for row in without.rows()
    ]
    first = result.rows("RESULTS")[0]
    assert (first["status"], first["note"]) == ("ok", "It is switched off, and left out.")
    assert (result["SOLVED"], result["FAILED"]) == (len(rows), 0) and "It is switched off" in result.report


def test_a_table_as_a_file_keeps_its_use_and_the_height_in_a_row_that_is_off(tmp_path):
    rows = survey_job.book({"A": "F1 F2 N1"})
    for row in rows[1:]:
        del row["h_station"]
    rows[0]["use"], rows[1]["use"] = "ne", "áno"
    result = survey_job.computed(tmp_path, rows)
    assert result.by_id()["Ad0"]["z"] == pytest.approx(survey_job.TRUTH["Ad0"][2], abs=0.01)
    imported = run("import_field_book", INPUT=survey_job.written(tmp_path, rows))
    assert [row["use"] for row in imported.rows()] == [0, 1, 1, 1, 1, 1]


def test_a_use_that_says_neither_fails_its_row_and_all_off_is_refused():
    rows, given = survey_job.book(), {"POINTS": points(survey_job.given()), "SCALE": 1}
    result = run("compute_survey", OBSERVATIONS=[*rows[:-1], {**rows[-1], "use": "x"}], **given)
    assert result["FAILED"] == 1 and "“x” does not say" in result.log
    for task in ("compute_survey", "polar_survey", "reduce_observations"):
        assert "Every row is switched off" in refusal(task, OBSERVATIONS=[{**row, "use": 0} for row in rows], **given)


def corrected(*rows):
    names = ("file_line", "point", "column", "old", "new")
    return {"FIELD_BOOK": BOOK, "COORDINATES": KNOWN, "CORRECTIONS": table([dict(zip(names, row)) for row in rows])}


def test_corrections_are_applied_and_listed():
    result = run(
        "compute_survey",
        **corrected(
            (388, "", "direction", "311,0042", "310,9042"),
            (389, "4005", "direction", "", "110.9044"),
            (0, "4007", "use", "", "ne"),
        ),
    )
    assert not result.rows("FINDINGS") and result.by_id()["4007"]["method"] == "polar"
    assert result.report.index("New points") < result.report.index("Corrections made") < result.report.index("311,0042")


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ((388, "", "direction", "311.5", "310"), "was made for “311.5”, and the file now has “311.0042”"),
        ((388, "4006", "target", "", "4004"), "there is no such record"),
        ((9999, "", "use", "", "no"), "there is no such record"),
        ((388, "", "zenith", "", "high"), "cannot be “high”"),
        ((388, "", "colour", "", "red"), "“colour”, which cannot be corrected"),
    ],
)
def test_a_correction_that_does_not_fit_stops_the_run(row, reason):
    assert reason in refusal("compute_survey", **corrected(row))
