"""Each kind of step, against geometry that is known exactly, and what passes from one step to the next."""

import math
from dataclasses import replace

import pytest
from smernik.algorithms.job.calculator.numbering import numbering_of
from smernik.algorithms.job.engine.computation import compute
from smernik.algorithms.job.engine.kinds import step_kinds
from smernik.algorithms.job.stored.contents import LIST, Contents, JobFile
from smernik.algorithms.job.stored.step import Reference, Step
from smernik.core.fieldwork.books.corrections import Correction
from smernik.report import plain_text
from support.jobs import computed, listed, points_of, step, village

pytestmark = pytest.mark.usefixtures("qgis_app")
SQUARE = listed(p1=(0, 0), p2=(40, 0), p3=(40, 40), p4=(0, 40))


def places(computation, *names):
    points = points_of(computation)
    return [(round(points[name]["y"], 3), round(points[name]["x"], 3)) for name in names]


def states(computation):
    return [result.state for result in computation.steps]


def commission():
    area = step("parcel_area", "125/1 | 1 2 11 12 | 400")
    halves = step(
        "divide_parcel", references={"INPUT": Reference(area.id, "OUTPUT")}, PARTS=2, PARALLEL_TO="2 11", FIRST_ID="31"
    )
    return [
        step("orthogonal_survey", "A | 2 | 0 | 0", " | 11 | 10 | 0 | fence", " | 3 | 40 | 0"),
        step("polar_point", "1 | 10 | 0 | | | 12"),
        step("check_distances", "11 | 12 | 40.01"),
        area,
        halves,
        step("stake_out", references={"TARGETS": Reference(halves.id, "OUTPUT")}, STATION="3", REF="1"),
    ]


def test_a_commission_runs_from_a_taped_line_to_the_stake_out():
    job = computed(SQUARE, *commission())
    assert [result.messages for result in job.steps] == [[]] * 6
    assert places(job, "11", "12") == [(40, 10), (0, 10)] and sorted(places(job, "31", "32")) == [(20, 0), (20, 10)]
    points = points_of(job)
    assert points["11"]["code"] == "fence" and {points[name]["quality"] for name in ("11", "12", "31", "32")} == {"3"}
    assert [points[name]["checked"] for name in ("11", "12", "31")] == [True, True, False]
    assert job.steps[3].drawn.columns["area"].tolist() == [400] and job.steps[4].drawn.columns["area"].tolist() == [
        200,
        200,
    ]
    staked = dict(zip(*(job.steps[5].drawn.columns[name] for name in ("target", "distance"))))
    assert set(staked) == {"1", "2", "11", "12", "31", "32"} and staked["12"] == pytest.approx(50)


def test_an_outline_and_a_transformation():
    job = computed(
        SQUARE,
        step("tape_construction", " | 1", " | 21 | 8", " | 22 | 40", " | 2 | 8"),
        # The local system is turned by a quarter of a circle.
        step("transform_points", "1|100|500", "2|100|460", "3|140|460", "22|108|460", "41|130|490|well"),
    )
    assert states(job) == ["ok", "ok"] and places(job, "21", "22", "41") == [(0, 8), (40, 8), (10, 30)]
    assert points_of(job)["41"]["code"] == "well"


@pytest.mark.parametrize("third", ["3|140.9|460", ""])
def test_a_transformation_that_misfits_or_has_no_check_warns_its_points(third):
    job = computed(SQUARE, step("transform_points", *filter(None, ["1|100|500", "2|100|460", third, "41|130|490"])))
    assert states(job) == ["warning"] and points_of(job)["41"]["status"] == "warning"


def test_an_area_is_that_of_the_rounded_corners_and_its_protocol_lists_the_sides():
    # 100.005 m by 100.005 m is 10,001 m², and with the corners rounded up it is 10,002 m².
    given = listed(p1=(0, 0), p2=(100.005, 0), p3=(100.005, 100.005), p4=(0, 100.005, "8"))
    (result,) = computed(given, step("parcel_area", "7 | 1-4 1 | 9800")).steps
    assert result.state == "ok" and result.drawn.columns["area"].tolist() == [10002]
    assert result.drawn.columns["limit"][0] == pytest.approx(2 * math.sqrt(10002) + 20)
    assert plain_text(result.protocol()).count(" 100.01\n") == 4


@pytest.mark.parametrize(
    ("corners", "words"),
    [("1 2", "three corners"), ("1 3 2 4", "valid"), ("1 2 3 2 4", "twice"), ("1 2 9", "9"), ("1-3 7-9", "7-9")],
)
def test_a_parcel_that_is_mistyped_says_why(corners, words):
    (result,) = computed(SQUARE, step("parcel_area", f"7 | {corners}")).steps
    assert result.state == "failed" and words in result.messages[0]


def test_a_failed_check_puts_the_point_in_doubt_and_all_that_was_made_from_it():
    job = computed(
        SQUARE,
        step("polar_point", "1 | 10.9 | 0 | | | 11", "2 | 10 | 0 | | | 12", "1 | 20 | 100 | | | 13"),
        step("polar_point", "11 | 5 | 100 | | | 14"),
        step("check_distances", "11 | 4 | 30", "11 | 13 | 22.0", "12 | 3 | 30"),
        step("polar_point", "14 | 5 | 100 | | | 15"),
    )
    doubted = {name for name, point in points_of(job).items() if point["status"] != "ok"}
    assert doubted == {"11", "14", "15"} and states(job) == ["warning"] * 4
    assert [points_of(job)[name]["checked"] for name in ("11", "12", "13")] == [False, True, False]


def test_a_second_determination_is_a_check_and_moves_nothing():
    first = step("polar_point", "1 | 10 | 0 | | | 11")
    for length, state in (("30.01", "ok"), ("31", "warning")):
        job = computed(SQUARE, first, step("polar_point", f"4 | {length} | 200 | | | 11"))
        point = points_of(job)["11"]
        assert (states(job)[1], point["status"], point["checked"]) == (state, state, state == "ok")
        assert places(job, "11") == [(0, 10)] and len(job.points) == 5


def test_new_corners_do_not_take_the_numbers_of_other_points():
    job = computed(SQUARE, step("divide_parcel", "7 | 1-4", PARTS=2, PIVOT_ID="", BEARING=0, FIRST_ID="4"))
    assert "has a point 4 already" in job.steps[0].messages[0] and places(job, "4") == [(0, 40)]


def test_steps_that_cannot_run_say_why_and_leave_the_others_alone():
    off = replace(step("parcel_area", "7 | 1-4"), is_on=False)
    job = computed(
        SQUARE,
        Step("terrain_of_a_later_release"),
        off,
        step("divide_parcel", references={"INPUT": Reference(off.id, "OUTPUT")}, PARTS=2, BEARING=0),
        step("check_distances"),
        step("polar_point", "1 | 10 | 0 | | | 11"),
    )
    assert states(job) == ["failed", "off", "failed", "failed", "ok"]
    for result, words in zip(job.steps, ["terrain_of_a_later_release", "", "switched off", "table is empty"]):
        assert words in " ".join(result.messages)


@pytest.mark.parametrize("task", sorted(step_kinds().keys() - {"draw_from_codes"}))  # nothing is typed into that
@pytest.mark.parametrize("text", ["", "0", "<b>'ž", "-1e400"])
def test_nonsense_in_any_step_is_a_message(task, text):
    cells = "|".join([text] * 12)
    (result,) = computed(SQUARE, step(task, cells, cells)).steps
    assert result.state != "ok" and result.messages


def test_a_local_job_has_no_warning_about_its_system():
    given = JobFile("site.txt", LIST, b"1 100.00 500.00\n2 140.00 500.00\n3 140.00 540.00\n")
    assert states(computed(given, step("parcel_area", "7 | 1-3"), step("check_distances", "1 | 2 | 40"))) == [
        "ok",
        "ok",
    ]


def test_the_jobs_prefix_holds_in_its_steps():
    given = listed(p681423007910001=(0, 0), p681423007910002=(40, 0))
    job = computed(
        given,
        step("orthogonal_survey", "|1|0|0", "|3|10|0", "|2|40|0"),
        step("parcel_area", "7|1 2 3"),
        PREFIX="68142300791",
    )
    assert places(job, "681423007910003") == [(10, 0)] and len(job.points) == 3
    assert numbering_of(job).next_number == 4


def test_only_what_an_edit_touches_is_computed_again():
    steps = [step("polar_point", f"{number} | 5 | 100 | | | {400 + number}") for number in (1, 2, 3)]
    contents = Contents(village(), steps=(steps[0], step("parcel_area", "7 | 1 2 401"), *steps[1:]))
    first = compute(contents)

    def kept(changed):
        again = compute(changed, earlier=first)
        assert again.points.yx.tolist() == compute(changed).points.yx.tolist()
        return [again.survey is first.survey, *(result in first.steps for result in again.steps)]

    def edited(number, **cells):
        return contents.with_step(replace(each := contents.steps[number], rows=({**each.rows[0], **cells},)))

    assert kept(edited(3, distance="6")) == [True, True, True, True, False]
    assert kept(edited(0, distance="6")) == [True, False, False, False, False]
    assert kept(edited(1, recorded="12")) == [True, True, False, True, True]
    assert all(kept(replace(contents, particulars={"job": "Lhota"}, off_map="1-9")))
    assert not any(kept(contents.corrected([Correction("known_points.txt", 0, "4007", "use", "yes", "no")])))
