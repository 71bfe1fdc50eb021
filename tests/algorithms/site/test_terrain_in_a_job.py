"""Terrain and volumes as steps: on the job's points, their codes and their files."""

from dataclasses import replace

import numpy as np
import pytest
from smernik.algorithms.job.engine.computation import compute
from smernik.algorithms.job.handing.protocol import job_protocol
from smernik.algorithms.job.stored.contents import BOOK, LIST, JobFile
from smernik.algorithms.job.stored.step import Reference, Step
from smernik.report import render
from support.jobs import computed, step, village
from support.maps.terrain import X, Y, grid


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
