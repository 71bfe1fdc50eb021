"""Control by RTK and details by total station, in one controller's file."""

import math

import pytest
from smernik.core.fieldwork.jobs.whole import compute_survey
from smernik.core.gnss.placing import place_in_sjtsk
from smernik.core.points import PointSet
from smernik.formats.survey_file import read_survey_file
from support.days import DAYS, not_ok, truth_of_the_day, worst_miss
from support.examples import VILLAGE
from support.qgis_tools import run
from support.reference_data import INSTRUMENTS, needs
from support.simulated.rovers import emlid, occupation, village_rover

TRUTH = truth_of_the_day()


def day(name, **more):
    return run("compute_survey", FIELD_BOOK=str(DAYS / f"day_{name}.rw5"), **more)


def findings(result):
    return [(row["cause"], row["point"]) for row in result.rows("FINDINGS")]


def test_a_sound_day_is_quiet():
    result = day("sound")
    assert len(result.rows()) == 17 and (not_ok(result.rows()), findings(result), result.warnings) == (set(), [], [])
    assert worst_miss(result.rows(), TRUTH) < 0.025 and not any(point["note"] for point in result.rows())
    assert max(abs(point["z"] - TRUTH[point["id"]][2]) for point in result.rows()) < 0.04


def test_the_sightings_show_which_of_two_occupations_is_wrong():
    result = day("false_fix")
    assert findings(result) == [("occupation", "4002")] and not not_ok(result.rows())
    assert len(result.rows()) == 17 and worst_miss(result.rows(), TRUTH) < 0.025
    (left_out,) = (row for row in result.rows("RESULTS") if row["status"] == "failed")
    assert (left_out["target"], left_out["file_line"]) == ("4002", result.rows("FINDINGS")[0]["file_line"])


def test_with_the_search_off_it_stays_in_and_no_point_that_it_moves_is_ok():
    result = day("false_fix", BLUNDER_SEARCH=False)
    assert findings(result) == [("occupation", "4002")] and "4002" in not_ok(result.rows())
    assert worst_miss((point for point in result.rows() if point["status"] == "ok"), TRUTH) < 0.04


def test_a_float_orientation_leaves_no_point_ok_that_rests_on_it():
    result = day("float")
    assert findings(result) == [("occupation", "4003")]
    assert not_ok(result.rows()) >= {"4003", "6", "7", "8", "9", "10"}
    assert worst_miss((point for point in result.rows() if point["status"] == "ok"), TRUTH) < 0.04


def test_a_point_that_was_deleted_in_the_field_is_gone():
    result = day("deleted")
    assert set(TRUTH) - set(result.by_id()) == {"7"} and worst_miss(result.rows(), TRUTH) < 0.025


def test_the_same_file_as_book_and_as_rovers_file_counts_once():
    alone, twice = day("sound"), day("sound", ROVER_FILE=str(DAYS / "day_sound.rw5"))
    for name, point in twice.by_id("ALL_POINTS").items():
        assert (point["y"], point["m_xy"]) == tuple(alone.by_id()[name][field] for field in ("y", "m_xy"))


def test_an_export_at_noon_and_one_in_the_evening_count_once(tmp_path):
    lines = (DAYS / "day_sound.rw5").read_text(encoding="utf-8").splitlines()
    (tmp_path / "noon.rw5").write_text("\n".join(lines[:48]) + "\n", encoding="utf-8")
    both = run("compute_survey", FIELD_BOOK=str(tmp_path / "noon.rw5"), MORE_BOOKS=[str(DAYS / "day_sound.rw5")])
    for name, point in day("sound").by_id().items():
        assert [both.by_id()[name][field] for field in ("y", "m_xy", "count", "status")] == pytest.approx(
            [point[field] for field in ("y", "m_xy", "count", "status")]
        )


def test_a_point_that_the_later_export_has_deleted_is_not_ok_from_the_earlier(tmp_path):
    text = (DAYS / "day_sound.rw5").read_text(encoding="utf-8")
    (tmp_path / "evening.rw5").write_text(text.rstrip() + "\nDP,PN101\nDP,PN3\n", encoding="utf-8")
    result = day("sound", MORE_BOOKS=[str(tmp_path / "evening.rw5")])
    assert {"101", "3"} == not_ok(result.rows()) | (set(TRUTH) - set(result.by_id()))


def test_a_script_gets_what_the_algorithm_gets():
    file = read_survey_file(DAYS / "day_false_fix.rw5")
    occupations = place_in_sjtsk(file.occupations).occupations
    job, written = compute_survey(file.book.observations, PointSet.none(), occupations=occupations), day("false_fix")
    assert [(finding.cause.value, finding.point) for finding in job.findings] == findings(written)
    assert list(job.points.id) == list(written.by_id()) and not job.point_notes.warned.any()
    for name, yx, m_xy in zip(job.points.id, job.points.yx, job.points.m_xy):
        point = written.by_id()[name]
        assert (*yx, m_xy) == pytest.approx((point["y"], point["x"], point["m_xy"]), abs=0.0006)


def test_a_short_occupation_in_the_rovers_file_warns_its_point_alone(tmp_path):
    village_rover(tmp_path / "rtk.csv")
    header, first, *others = (tmp_path / "rtk.csv").read_text(encoding="utf-8").splitlines()
    (tmp_path / "rtk.csv").write_text("\n".join([header, first.replace(",10,1.5,", ",2,1.5,"), *others]))
    result = run("compute_survey", FIELD_BOOK=str(VILLAGE / "village.zap"), ROVER_FILE=str(tmp_path / "rtk.csv"))
    assert not_ok(result.rows("ALL_POINTS")) == {first.split(",")[0]}


def test_the_rule_of_time_holds_for_a_rovers_file_as_it_does_in_its_import(tmp_path):
    path = emlid(
        tmp_path / "rtk.csv", occupation("1"), occupation("1", 0.1), *(occupation("2", at, 9) for at in (0, 3))
    )
    imported, surveyed = run("import_gnss", INPUT=path), run("compute_survey", ROVER_FILE=path)
    assert not_ok(surveyed.rows("ALL_POINTS")) == not_ok(imported.rows()) == {"1"}
    assert surveyed.by_id("ALL_POINTS")["1"]["note"] == imported.by_id()["1"]["note"]


@needs(INSTRUMENTS)
def test_a_controllers_job_is_computed_from_its_keyed_points_and_compared_with_its_own():
    path = INSTRUMENTS / "trimble_access.jxl"
    result = run("compute_survey", FIELD_BOOK=str(path))
    stored = run("import_field_book", INPUT=str(path)).by_id("OUTPUT_POINTS")
    assert len(result.rows()) == 12 and "controller" in result.log
    for point in result.rows():
        assert math.dist((point["y"], point["x"]), [stored[point["id"]][axis] for axis in "yx"]) < 0.03


@pytest.mark.parametrize("header", ["bod;vzad;vpřed;délka", "point;back;fore;length", "číslo bodu;BS;FS;vzdálenost"])
def test_the_lengths_of_a_levelling_table_are_no_sightings(header, tmp_path):
    path = tmp_path / "levelling.csv"
    path.write_text(f"{header}\n501;1,421;;\n7;1,302;1,118;48\n502;;0,987;52\n", encoding="utf-8")
    file = read_survey_file(path)
    assert file.levelling and not file.has_sightings
