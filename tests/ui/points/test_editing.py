"""Renumbering, coding and deleting in the list. Each is a correction with undo."""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from smernik.algorithms.job.engine.kinds import editable_definitions, step_kinds
from smernik.algorithms.job.stored.step import Step
from smernik.core.points import PointSet
from smernik.core.table import Kind
from smernik.ui.job.points.in_steps import NAMING_PARAMETERS, naming_columns, renumbered_step
from support.jobs import step
from support.panel.points_tab import ListUser

PEGS = Path(__file__).parents[2] / "cases" / "pegs"
POLAR = {"station": "2", "ref": "4001", "angle": "50", "distance": "5", "target": "900"}
STEPS = (
    Step("polar_point", (POLAR,)),
    step("parcel_area", "7|1-4"),
    Step("stake_out", parameters={"STATION": "4001", "REF": "4003", "TARGET_IDS": "2-3, 900"}),
)


@pytest.fixture
def village(surveyor):
    surveyor.load_village()
    return ListUser(surveyor)


def change(listed, **changes):
    listed.surveyor.menu.desk.change(replace(listed.surveyor.job.contents, **changes))
    listed.surveyor.settle()


def reopen(surveyor):
    path = surveyor.job.path
    surveyor.click(surveyor.panel.close_job)
    surveyor.drop(path)


def renamed(places, **new):
    return {new.get(f"n{number}", number): place for number, place in places.items()}


@pytest.mark.parametrize("old", ["2", "4001", "5002", "900"])
def test_a_point_gets_its_number_in_every_record_and_step_and_nothing_moves(village, surveyor, old):
    change(village, steps=STEPS, design=(old,) if old == "900" else ())
    before, states = village.places(), [each.state for each in surveyor.job.computation.steps]
    village.type_into(old, "id", "777")
    assert village.places() == renamed(before, **{f"n{old}": "777"}) and village.selected == ["777"]
    assert [each.state for each in surveyor.job.computation.steps] == states
    assert surveyor.job.contents.steps[1].rows[0] == {"id": "7", "corners": "1, 777, 3, 4" if old == "2" else "1-4"}
    assert surveyor.job.contents.design == ("777",) * (old == "900")
    surveyor.click(surveyor.panel.undo)
    assert village.places() == before


def test_a_range_may_shift_onto_its_own_numbers_and_survives_reopening(village, surveyor):
    before, last = village.places(), max(number for number in map(int, village.numbers) if number < 4000)
    village.tab.search.setText(f"{last - 2}-{last}")
    village.view.selectAll()
    village.choose("Renumber…", lambda dialog: (dialog.addend.setValue(1), dialog.accept()))
    reopen(surveyor)
    assert village.places() == renamed(before, **{f"n{each}": str(each + 1) for each in range(last - 2, last + 1)})


def test_numbers_in_sequence_follow_the_order_of_the_list(village):
    before = village.places()
    village.sort_by("id")
    village.select("3", "9", "5")
    village.choose("Renumber…", lambda dialog: (dialog.first.setText("1001"), dialog.accept()))
    assert village.places() == renamed(before, n9="1001", n5="1002", n3="1003")


def test_a_taken_number_is_refused(village, surveyor):
    village.type_into("2", "id", "03")
    assert "The number 3 is taken by a point" in surveyor.sees and not surveyor.job.contents.corrections


@pytest.mark.parametrize(("typed", "full"), [("777", "123456007910777"), ("792-5", "123456007920005")])
def test_under_a_prefix_a_number_is_typed_short(village, surveyor, typed, full):
    (surveyor.folder / "full.txt").write_text(
        "".join(f"12345600791{name} {y} {x}\n" for name, (y, x) in village.places().items() if name[:3] == "400")
    )
    change(village, files=surveyor.job.contents.files[:1], settings={"PREFIX": "12345600791"}, steps=STEPS[:1])
    surveyor.drop(surveyor.folder / "full.txt")
    before = village.places()
    village.type_into("791-2", "id", typed)
    assert village.places() == renamed(before, n123456007910002=full)


def test_a_books_addend_is_allowed_for(village, surveyor):
    surveyor.menu.desk.change(surveyor.job.contents.with_book_settings("village.zap", {"addend": "1000"}))
    surveyor.settle()
    before = village.places()
    village.type_into("1002", "id", "17")
    assert "cannot be renumbered here: 1002" in surveyor.sees and village.places() == before
    village.type_into("1002", "id", "1777")
    assert village.places() == renamed(before, n1002="1777")


def test_the_second_place_of_a_reused_number_is_renumbered_alone(village, surveyor):
    before = village.places()
    surveyor.type_into("target", "14", target="200")
    village.type_into("14-2", "id", "900")
    assert village.places() == renamed(before, n200="900")


def seen_twice(surveyor):
    rows = surveyor.table()
    stations = {row["target"]: {each["station"] for each in rows if each["target"] == row["target"]} for row in rows}
    return next(number for number, seen in stations.items() if len(seen) == 2 and int(number) < 4000)


def test_a_new_number_in_one_sighting_asks_whether_the_point_is_meant(village, surveyor):
    before, number = village.places(), seen_twice(surveyor)
    surveyor.renumber("The point, everywhere", "target", "777", target=number)
    assert village.places() == renamed(before, **{f"n{number}": "777"})
    surveyor.click(surveyor.panel.undo)
    surveyor.renumber("Only this record", "target", "777", target=number)
    assert any(f"{number} = 777" in text or f"777 = {number}" in text for text in surveyor.findings)
    village.type_into("777", "id", number)
    assert village.places() == before and not surveyor.job.contents.corrections


@pytest.mark.parametrize("number", ["2", "4001", "900"])
def test_a_code_stays_through_recomputing_renumbering_and_reopening(village, surveyor, number):
    change(village, steps=STEPS[:1])
    was = village[number]["code"]
    village.type_into(number, "code", "sloup")
    village.type_into(number, "id", "777")
    reopen(surveyor)
    assert village["777"]["code"] == surveyor.points["777"]["code"] == "sloup"
    village.type_into("777", "code", was)
    assert village["777"]["code"] == was and all(
        "code" not in each.column for each in surveyor.job.contents.corrections
    )


def test_a_given_point_is_moved_in_its_list_and_a_computed_one_is_not(village, surveyor):
    village.type_into("4001", "z", "395,72")
    assert surveyor.points["4001"]["z"] == 395.72
    village.type_into("4001", "y", "west")
    assert "Y cannot be “west”" in surveyor.sees
    with pytest.raises(AssertionError, match="cannot be edited"):
        village.type_into("2", "y", "1")


def test_deleted_points_go_from_the_survey_and_from_their_steps(village, surveyor):
    before = village.places()
    change(village, steps=(Step("polar_point", (POLAR, POLAR | {"angle": "90", "target": "901"})),))
    village.select("7", "900")
    village.choose("Delete")
    assert set(village.places()) == {*before, "901"} - {"7"}
    village.select("901")
    village.choose("Delete")
    assert surveyor.job.contents.steps == ()


@pytest.mark.parametrize(("number", "harmed"), [("2", "900"), ("5002", "")])
def test_a_point_that_others_stand_on_is_not_deleted(village, surveyor, number, harmed):
    change(village, steps=STEPS[:1])
    village.select(number)
    village.choose("Delete")
    assert f"would be lost or moved: {harmed}" in surveyor.sees and not surveyor.job.contents.corrections


def test_a_list_is_marked_as_the_design_after_its_pegs_were_dropped_first(surveyor):
    surveyor.drop(*(shutil.copy(PEGS / name, surveyor.folder) for name in ("house_built.txt", "house_design.txt")))
    surveyor.choose_row(surveyor.panel.files, 1)
    surveyor.click(surveyor.panel.files.as_design)
    listed = ListUser(surveyor)
    assert listed.places()["102"] == (748512, 1104240) and len(surveyor.job.computation.pegs) == 4
    listed.type_into("102", "id", "7")
    assert listed.places()["7"] == (748512, 1104240) and len(surveyor.job.computation.pegs) == 4
    assert listed["7"]["origin"] == "design, house_design.txt"


@pytest.mark.parametrize(
    ("task", "parameter", "typed", "renumbered"),
    [
        ("geometric_plan", "TYPED_BOUNDARIES", "12-14 13; 14 (13) 12", "12-14 40; 14 (40) 12"),
        ("geometric_plan", "TYPED_BOUNDARIES", "14-12; 12 14", "14, 40, 12; 12 14"),
        ("geometric_plan", "MARKED", "12-14", "12, 40, 14"),
        ("terrain_model", "ONLY", "day 13 a.csv; 13-14", "day 13 a.csv; 40, 14"),
        ("boundary_stake_out", "TARGET_IDS", "13", "13"),
    ],
)
def test_a_renumbering_reaches_the_numbers_of_points_and_no_others(qgis_app, task, parameter, typed, renumbered):
    ids = np.array(["12", "13", "14", "600001000120014"], dtype=object)
    points = PointSet(ids, np.zeros((4, 2)), sources=np.array(["day 13 a.csv"] * 4, dtype=object))
    rows = ({"parcel": "13", "land_type": "13"},) * (task == "geometric_plan")
    after = renumbered_step(Step(task, rows, {parameter: typed}), points, {1: "40"})
    assert (after.parameters[parameter], after.rows) == (renumbered, rows)


def test_every_text_of_a_step_is_known_to_name_points_or_not(qgis_app):
    """A new column or parameter that names a point must follow a renumbering."""
    columns, parameters = set(), set()
    for task, (kind, form) in step_kinds().items():
        algorithm = kind().relabelled()
        parameters |= {each.name() for each in editable_definitions(algorithm, form) if each.type() == "string"}
        columns |= {each.name for each in form.typed_columns if each.field.kind is Kind.TEXT} & {
            *naming_columns(Step(task))
        }
    free_texts = {"PURPOSE", "ORDER", "MARKING", "CLIENT", "SOURCES", "METHODS"}
    assert parameters - set(NAMING_PARAMETERS) == {"AREAS", "FIRST_ID", *free_texts}
    assert {name.split("_")[0] for name in columns} == {"station", "target", "ref", "point", "centre", "corners", "id"}
