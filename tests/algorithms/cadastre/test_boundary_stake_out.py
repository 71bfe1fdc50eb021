"""The stake-out of a boundary, against pegs that are placed by known amounts."""

import math

import pytest
from smernik.algorithms.frame.writing.papers import paper_file
from smernik.algorithms.job.engine.computation import compute
from smernik.algorithms.job.engine.papers import step_paper
from smernik.algorithms.job.handing.protocol import job_protocol
from smernik.algorithms.job.stored.contents import BOOK, LIST, Contents, JobFile
from smernik.report import render
from smernik.report.paper.model import Text
from support import reference_data
from support.jobs import computed, step
from support.maps.vfk import ORIGIN, OWNER, Map, full
from support.pdf import pages_of
from support.qgis_tools import points, refusal, run

Y, X = ORIGIN
CORNERS = {1: (0, 0), 2: (30, 0), 3: (30, 20), 4: (0, 20)}
NOISE = {1: (0.012, -0.005), 2: (-0.007, 0.003), 3: (0.004, 0.011), 4: (-0.013, -0.006)}


def neighbours():
    """12/3 has the corners 1 to 4, and 13 lies beyond its side 2–3. The map draws 1 beside its position."""
    made = Map()
    keys = {1: made.point(1, -0.5, 0.2, shift=(0.5, -0.2)), 2: made.point(2, 30, 0), 3: made.point(3, 30, 20, 4)}
    keys |= {4: made.point(4, 0, 20, 8, shift=None), 5: made.point(5, 60, 0), 6: made.point(6, 60, 20)}
    made.point(9, 10, 10)
    garden, field = made.parcel(12, 600, 3), made.parcel(13, 600)
    made.line([keys[own] for own in (3, 4, 1, 2)], garden)
    made.line([keys[2], keys[3]], garden, field)
    made.line([keys[own] for own in (2, 5, 6, 3)], field)
    return made


def peg(own, dy=0.0, dx=0.0):
    return Y + CORNERS[own][0] + NOISE[own][0] + dy, X + CORNERS[own][1] + NOISE[own][1] + dx


SOUND = {f"791-{own}": peg(own) for own in CORNERS}


@pytest.fixture
def export(tmp_path):
    return str(neighbours().save(tmp_path))


def staked(export, pegs, targets="12/3", **more):
    given = {"SKETCH": None, "STAKED": points(pegs) if pegs else None, **more}
    return run("boundary_stake_out", MAP=export, TARGET_IDS=targets, **given)


def rows_by_own(result):
    return {int(row["id"][-4:]): row for row in result.rows()}


def statuses(result):
    return [row["status"] for _own, row in sorted(rows_by_own(result).items())]


def test_sound_pegs_pass_by_the_limits_of_their_codes(export):
    result = staked(export, SOUND)
    rows = rows_by_own(result)
    assert statuses(result) == ["ok"] * 4 and not result.warnings
    for own, mean_error in {1: 0.14, 2: 0.14, 3: 0.26, 4: 1.0}.items():
        expected = (*NOISE[own], math.hypot(*NOISE[own]), math.sqrt(2) * 2 * mean_error)
        assert [rows[own][name] for name in ("dy", "dx", "dp", "limit")] == pytest.approx(expected, abs=1e-6)
    assert "digitised map" in rows[4]["note"] and not rows[1]["note"]


def test_a_peg_that_is_off_is_told_where_to_go(export):
    rows = rows_by_own(staked(export, SOUND | {"791-2": peg(2, 0.5), "791-4": peg(4, 0, 0.9)}))
    assert [rows[own]["status"] for own in CORNERS] == ["ok", "warning", "ok", "ok"]
    assert "0.493 m east" in rows[2]["note"] and "only the point's coarse code allows" in rows[4]["note"]


def test_two_pegs_within_their_limits_may_fail_their_length(export):
    result = staked(export, SOUND | {"791-1": peg(1, -0.3), "791-2": peg(2, 0.3)})
    assert statuses(result) == ["warning", "warning", "ok", "ok"]
    assert "to point 791-2 differs by 0.581 m" in rows_by_own(result)[1]["note"]


@pytest.mark.parametrize("pegs", [{}, {"791-1": peg(1)}])
def test_a_point_with_no_measured_peg_is_not_ok(export, pegs):
    result = staked(export, pegs)
    row = rows_by_own(result)[2]
    assert (row["status"], row["dp"]) == ("warning", None) and "§ 88(2)" in row["note"]
    assert "The stake-out is not finished" in result.report


def test_the_latest_measurement_counts(export, tmp_path):
    lines = [("791-2", peg(2, 0.6)), *SOUND.items()]
    (tmp_path / "pegs.txt").write_text("".join(f"{name} {y:.3f} {x:.3f}\n" for name, (y, x) in lines))
    result = staked(export, None, STAKED=str(tmp_path / "pegs.txt"))
    assert statuses(result) == ["ok"] * 4 and "measured 2 times" in rows_by_own(result)[2]["note"]
    assert not result.warnings


def test_pegs_with_other_numbers_are_found_by_their_places(export):
    pegs = {"11": peg(1), "12": peg(2), "13": peg(2, 0.1), "14": peg(3, 0.25), "15": peg(4, 0.9)}
    result = staked(export, pegs)
    rows = rows_by_own(result)
    assert statuses(result) == ["ok", "warning", "ok", "warning"]
    assert rows[1]["note"] == "Its peg was measured as point 11." and rows[3]["dy"] == pytest.approx(0.254)
    assert "(12, 13)" in rows[2]["note"] and "(15)" in rows[4]["note"] and rows[2]["dp"] is None


def test_a_peg_between_two_close_points_is_not_guessed(tmp_path):
    made = neighbours()
    made.point(7, 30.3, 0)
    (row,) = staked(str(made.save(tmp_path)), {"11": peg(2, 0.12)}, "791-2").rows()
    assert (row["status"], row["dp"]) == ("warning", None)


def test_swapped_pegs_are_not_to_be_moved(export):
    result = staked(export, SOUND | {"791-1": peg(2), "791-2": peg(1)}, "791-1..3")
    rows = rows_by_own(result)
    assert statuses(result) == ["warning", "warning", "ok"] and rows[1]["dy"] == pytest.approx(NOISE[1][0])
    assert "that of 791-2 have each other's numbers" in rows[1]["note"]
    assert "Move it" not in result.report and "together" not in result.report


def test_a_peg_with_the_number_of_another_point(export):
    rows = rows_by_own(staked(export, {"791-1": peg(2), "791-3": peg(3)}))
    assert "lies on point 791-2" in rows[1]["note"] and "under the number of point 791-1" in rows[2]["note"]


def test_a_copy_of_the_coordinates_is_no_measurement(export):
    exact = {f"791-{own}": (Y + y, X + x) for own, (y, x) in CORNERS.items()}
    assert all("probably a copy" in row["note"] for row in staked(export, exact).rows())
    assert statuses(staked(export, exact)) == ["warning"] * 4
    assert statuses(staked(export, SOUND | {"791-2": exact["791-2"]})) == ["ok", "warning", "ok", "ok"]
    in_centimetres = {name: (round(y, 2), round(x, 2)) for name, (y, x) in SOUND.items()}
    assert statuses(staked(export, in_centimetres | {"791-2": exact["791-2"]})) == ["ok"] * 4


def test_pegs_that_are_off_together_speak_against_the_measurement(export):
    result = staked(export, {f"791-{own}": peg(own, 0.2) for own in CORNERS})
    assert statuses(result) == ["warning"] * 4 and "off together" in result.warnings[0]


@pytest.mark.parametrize(
    ("typed", "own"),
    [
        ("791-3, 791-1; 791-3", [3, 1]),
        ("791-2..4", [2, 3, 4]),
        ("791-4 – 791-2", [4, 3, 2]),
        ("600001-791-5-8", [5, 6]),
        (f"{full(6)} 791-1", [6, 1]),
    ],
)
def test_typed_targets(export, typed, own):
    assert [row["id"] for row in staked(export, SOUND, typed).rows()] == list(map(full, own))


def test_targets_that_cannot_be_staked(export):
    rows = staked(export, {"791-9": (Y + 10.004, X + 10)}, "791-9 791-77 14/2", SKETCH="TEMPORARY_OUTPUT").rows()
    assert [row["status"] for row in rows] == ["warning", "failed", "failed"]
    assert "not a corner of any parcel" in rows[0]["note"] and "no point or parcel 14/2" in rows[2]["note"]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"TARGET_IDS": " ; "}, "names no point"),
        ({"TARGET_IDS": "5-5"}, "no point or parcel 5-5"),
        ({"REF": "791-5"}, "serves a station"),
        ({"STATION": "4001"}, "cannot serve"),
        ({"STAKED": lambda: points({"1": (500_000, 5_500_000)}, "EPSG:32633")}, "EPSG:32633"),
    ],
)
def test_refusals(export, given, words):
    given = {name: value() if callable(value) else value for name, value in given.items()}
    assert words in refusal("boundary_stake_out", **{"MAP": export, "TARGET_IDS": "12/3", **given})


def test_the_papers(export, tmp_path):
    control = points({"4001": (Y + 15, X - 15), "4002": (Y + 515, X - 15)})
    typed = {"RECORD": 812, "CLIENT": "Obec <Lhota>", "MARKING": "mezníky", "REPORT_HEADER": "surveyor=J. Novák"}
    result = staked(export, SOUND, POINTS=control, STATION="4001", REF="4002", SKETCH=str(tmp_path / "s.pdf"), **typed)
    sketch, lists, protocol = (" ".join(page.split()) for page in pages_of(tmp_path / "s.pdf"))
    assert b"pdfaid" in (tmp_path / "s.pdf").read_bytes() and "není dokončeno" not in sketch
    assert all(word in sketch for word in ("791-1", "791-4", "4001", "4002", "(30.00)", "812"))
    assert f"{full(1)} 791-1 745000.00 1045000.00 744999.50 1045000.20 3" in lists
    assert "791-2 50.0000 21.21" in lists and "100.0000 500.00" in lists
    for words in ("J. Novák", "Obec <Lhota>", "12/3, 13", "mezníky", "812", "Žďár"):
        assert words in protocol and words.replace("<", "&lt;").replace(">", "&gt;") in result.report
    assert OWNER not in result.report + protocol and "does not name every neighbour" in result.report


@pytest.mark.skipif(not reference_data.VFK.exists(), reason="needs the public export")
def test_an_export_of_the_map_alone(tmp_path):
    lines = reference_data.VFK.read_bytes().splitlines(keepends=True)
    (tmp_path / "map.vfk").write_bytes(b"".join(line for line in lines if line[2:6] != b"PAR;"))
    result = staked(str(tmp_path / "map.vfk"), {"1": (795358.57, 1157233.09)}, "392", SKETCH="TEMPORARY_OUTPUT")
    rows = result.by_id()
    assert len(rows) == 8 and rows["789160000460447"]["dp"] == pytest.approx(0.01)
    assert "391, 392, 393" in result.report and "391, 392, 393" in pages_of(result["SKETCH"])[-1]


def in_a_job(sighted, *steps):
    """The points are measured from 4001 at (15, −15), with the circle's zero along +X."""
    lines = ["station;target;direction;distance", "4001;4002;100;500"]
    for name, (y, x) in sighted.items():
        dy, dx = y - Y - 15, x - X + 15
        lines.append(f"4001;{name};{math.atan2(dy, dx) * 200 / math.pi % 400:.5f};{math.hypot(dy, dx):.4f}")
    files = (
        JobFile("map.vfk", LIST, neighbours().text().encode()),
        JobFile("control.txt", LIST, f"4001 {Y + 15} {X - 15}\n4002 {Y + 515} {X - 15}\n".encode()),
        JobFile("day.csv", BOOK, "\n".join(lines).encode()),
    )
    return computed(files, step("boundary_stake_out", TARGET_IDS="12/3"), *steps)


def test_a_job_gives_its_pegs_its_stations_and_its_taped_lengths():
    job = in_a_job(SOUND, step("check_distances", "791-1|791-2|30.03"))
    (result, _taped), columns = job.steps, job.steps[0].computed[1].outputs
    assert (result.state, result.messages) == ("ok", [])
    found = next(iter(columns.values()))().columns
    of_the_tab = dict(zip(job.points.ids[job.pegs.rows], job.pegs.deviations.dp))
    assert dict(zip(found["id"], found["dp"])) == pytest.approx(of_the_tab)
    assert of_the_tab[full(1)] == pytest.approx(0.013, abs=2e-4)
    paper = step_paper(job, result, "vytyc")
    assert {"4001", "4002", "-30.03-", "(20.00)"} <= {label.text for label in paper.pages[0].labels}
    assert "4002 (orientace)" in [item.text for item in paper.pages[1].items if isinstance(item, Text)]
    assert paper_file(paper).startswith(b"%PDF") and "Between the pegs" in render(job_protocol(job))


def test_a_job_takes_a_detail_point_for_a_peg_only_if_it_lies_on_the_corner():
    job = in_a_job({"1": peg(1), "2": peg(2, 0.25), "3": peg(3), "4": peg(4)})
    (message,) = job.steps[0].messages
    assert "(791-2)" in message and "not certain which is its peg" in message
    assert "4001" in [label.text for label in step_paper(job, job.steps[0], "vytyc").pages[0].labels]


def test_a_job_with_no_survey_or_no_map():
    task, export = step("boundary_stake_out", TARGET_IDS="13"), JobFile("m.vfk", LIST, neighbours().text().encode())
    assert "§ 88(2)" in computed(export, task).steps[0].messages[0]
    assert "no cadastral map" in compute(Contents(steps=(task,))).steps[0].messages[0]
