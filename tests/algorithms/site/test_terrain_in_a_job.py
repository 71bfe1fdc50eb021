"""Terrain and volumes as steps: on the job's points, their codes and their files."""

from dataclasses import replace

import numpy as np
import pytest
from smernik.algorithms.job.engine.computation import compute
from smernik.algorithms.job.handing.protocol import job_protocol
from smernik.algorithms.job.stored.contents import BOOK, LIST, JobFile
from smernik.algorithms.job.stored.step import Reference, Step
from smernik.core.fieldwork.books.corrections import Correction
from smernik.report import render
from support.jobs import computed, step, village
from support.maps.terrain import X, Y, grid
from support.qgis_tools import run


def listed(name, places, first=1):
    rows = [f"{number};{Y + y};{X + x};{z};{''.join(code)}" for number, (y, x, z, *code) in enumerate(places, first)]
    return JobFile(name, LIST, "\n".join(["id;y;x;z;code", *rows]).encode())


def terrain(*rows, **parameters):
    return Step("terrain_model", rows, parameters)


def volume(surface, base=None, *rows, **parameters):
    references = {name: Reference(step.id, "OUTPUT") for name, step in (("SURFACE", surface), ("BASE", base)) if step}
    return Step("volume", rows, parameters, references)


def test_the_codes_give_the_break_lines_and_say_what_is_no_ground():
    banks = [(y, x, 300) for y in (0, 25, 50, 75, 100) for x in (-2, 2)]
    ditch = [(0, 0, 299, "PRIKOP"), (100, 0, 299, "PRIKOP"), (40, 1, 306, "STRECHA"), (60, 1, 306, "STRECHA")]
    job = computed(listed("day.csv", banks + ditch), ground := terrain(), volume(ground, LEVEL=300))
    assert [result.state for result in job.steps] == ["ok", "ok"]
    assert (job.steps[1].drawn.columns["above"][0], job.steps[1].drawn.columns["below"][0]) == pytest.approx((0, 200))


def test_two_surveys_in_one_job_and_a_boundary_by_numbers():
    before = listed("before.csv", [(y, x, 300) for y, x in grid(5, 5)])
    after = listed("after.csv", [(y + 1, x + 1, 300 + 0.1 * (y + 1)) for y, x in grid(4, 4)], 101)
    old, new = terrain(ONLY="before.csv"), terrain(ONLY="101-116")
    job = computed((before, after), old, new, volume(new, old), volume(new, old, {"id": "A", "corners": "7 9 19 17"}))
    assert [result.state for result in job.steps] == ["ok"] * 4, [result.messages for result in job.steps]
    assert [result.drawn.columns["above"][0] for result in job.steps[2:]] == pytest.approx([900 * 1.6, 400 * 2])
    assert "1440.00" in render(job_protocol(job))
    raised = listed("after.csv", [(y + 1, x + 1, 301) for y, x in grid(4, 4)], 101)
    again = compute(replace(job.contents, files=(before, raised)), earlier=job)
    assert again.steps[2].drawn.columns["above"][0] == pytest.approx(900)


def test_what_a_step_lacks_is_named():
    files, ground = listed("day.csv", [(y, x, 300) for y, x in grid(3, 3)]), terrain(ONLY="other.csv")
    job = computed(files, ground, volume(ground, LEVEL=1), Step("volume", (), {"LEVEL": 1}))
    assert [result.state for result in job.steps] == ["failed"] * 3
    assert "other.csv" in job.steps[0].messages[0] and "Choose the terrain" in job.steps[2].messages[0]


def book_with_a_forgotten_pole():
    """A level field from station 4001. The pole is 0.5 m longer than the book says at points 30 to 35."""
    known = JobFile("known.txt", LIST, f"4001 {Y - 5} {X - 5} 300.00\n4002 {Y - 5} {X + 500} 350.00 mezník".encode())
    rows = ["station;target;direction;zenith;slope_dist;h_station;h_target", "4001;4002;0;;;1.5;"]
    for number, (y, x) in enumerate(grid(8, 8) + 5, 1):
        level, rise = np.hypot(y, x), 0.5 * (30 <= number <= 35)
        angles = np.arctan2([y, level], [x, rise]) * 200 / np.pi
        rows.append(f"4001;{number};{angles[0]:.5f};{angles[1]:.5f};{np.hypot(level, rise):.4f};1.5;1.5")
    return JobFile("book.csv", BOOK, "\n".join(rows).encode()), known


def test_a_wrong_target_height_is_named_with_its_station_and_reaches_the_volume():
    job = computed(book_with_a_forgotten_pole(), ground := terrain(), volume(ground, LEVEL=300))
    assert job.steps[0].drawn.columns["cause"].tolist() == ["step"] and job.steps[1].state == "warning"
    assert "Points 30 to 35 (6) from station 4001 all stand +0.50 m" in job.steps[0].messages[0]
    # The orientation 4002 is no ground, though it has a code of the list.
    assert "4002" not in job.steps[0].said.used


def test_the_village_has_a_sound_terrain():
    (result,) = compute(replace(computed(village()).contents, steps=(terrain(INTERVAL=0.5),), settings={})).steps
    assert result.state == "ok", result.messages
    assert len(result.layers[1]) > 5


def test_a_later_check_reaches_the_lines_the_triangles_and_the_volume():
    field = listed("day.csv", [(y, x, 300, "PLOT" * int(y == 0)) for y, x in grid(3, 3)])
    ground, checks = terrain(), step("check_distances", "1|2|11", "1|4|11")
    job = computed(field, Step("draw_from_codes"), ground, volume(ground, LEVEL=299), checks)
    shown = (job.steps[0].layers[0], job.steps[1].layers[2], job.steps[2].layers[0])
    assert [bool(layer.notes.warned.any()) for layer in shown] == [True] * 3


BANKS = [(y, x, 300) for y in (0, 25, 50, 75, 100) for x in (-2, 2)]
DITCH = [(0, 0, 299, "PRIKOP"), (100, 0, 299, "PRIKOP")]
"""Between the banks it holds 200 m³."""


def measured(name, places, first=1):
    """A book from the station of `book_with_a_forgotten_pole`."""
    rows = ["station;target;direction;zenith;slope_dist;h_station;h_target;code", "4001;4002;0;;;1.5;;"]
    for number, (y, x, z, *code) in enumerate(places, first):
        level = np.hypot(y + 5, x + 5)
        direction, zenith = np.arctan2([y + 5, level], [x + 5, z - 300]) * 200 / np.pi
        rows.append(
            f"4001;{number};{direction:.5f};{zenith:.5f};{np.hypot(level, z - 300):.4f};1.5;1.5;{''.join(code)}"
        )
    return JobFile(name, BOOK, "\n".join(rows).encode())


def dug(*files, **parameters):
    ground = terrain(**parameters)
    return computed((*files, book_with_a_forgotten_pole()[1]), ground, volume(ground, LEVEL=300))


def test_a_book_is_chosen_by_its_name():
    later = measured("later.csv", [(y + 3, x + 0.5, 305) for y, x, _z in BANKS], 101)
    job = dug(measured("day 1.csv", BANKS + DITCH), later, ONLY="day 1.csv")
    assert job.steps[1].state == "ok" and job.steps[1].drawn.columns["below"][0] == pytest.approx(200, abs=0.2)


def test_a_list_that_the_survey_does_not_rest_on_is_ground_unless_it_is_a_design():
    beside = listed("rover.txt", [(y, x + 8, z) for y, x, z in BANKS], 201)
    job = dug(measured("day.csv", BANKS), beside)
    assert job.steps[1].state == "ok" and job.steps[1].drawn.columns["area"][0] == pytest.approx(1200, abs=0.1)
    designed = compute(replace(job.contents, design=tuple(map(str, range(201, 211)))))
    assert designed.steps[1].drawn.columns["area"][0] == pytest.approx(400, abs=0.1)


def test_a_second_list_with_the_same_numbers_does_not_pass_for_the_first():
    job = dug(listed("a.csv", BANKS), listed("b.csv", [(y, x, 301) for y, x, _z in BANKS]), ONLY="b.csv")
    assert job.steps[0].state == "failed" and "an earlier list has their numbers: 1, 2" in job.steps[0].messages[0]


@pytest.mark.parametrize(("code", "state"), [("PRIKP", "warning"), ("PRIKOP PLOTT", "warning"), ("PRIKOP", "ok")])
def test_a_slip_in_the_code_of_an_edge_reaches_the_volume_and_one_of_a_fence_does_not(code, state):
    job = dug(listed("day.csv", [*BANKS, DITCH[0], (100, 0, 299, code), (10, 2, 300, "PLOT")]))
    assert [result.state for result in job.steps] == [state] * 2


def test_a_sighting_that_is_switched_off_still_ends_its_line():
    edges = [
        DITCH[0],
        (50, 0, 299, "PRIKOP"),
        (100, 0, 299, "PRIKOP E"),
        (0, 1, 299.5, "PRIKOP"),
        (9, 1, 299.5, "PRIKOP"),
    ]
    contents = dug(measured("day.csv", BANKS + edges)).contents.with_step(Step("draw_from_codes"))
    drawing = compute(contents.corrected([Correction("day.csv", 15, "13", "use", "yes", "no")])).steps[-1]
    ends = [*zip(drawing.drawn.columns["from_point"], drawing.drawn.columns["to_point"])]
    assert (drawing.state, ends) == ("ok", [("11", "12"), ("14", "15")])


def test_the_toolbox_takes_the_break_lines_from_the_codes_too(tmp_path):
    path = tmp_path / "day.csv"
    path.write_bytes(listed(path.name, BANKS + DITCH).content)
    ground = run("terrain_model", POINTS=str(path))
    assert run("volume", SURFACE=ground.layer(), LEVEL=300).rows()[0]["below"] == pytest.approx(200)
