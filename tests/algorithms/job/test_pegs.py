"""Design points and their pegs. The books are computed from true places with plane geometry."""

import math
from dataclasses import replace

import numpy as np
import pytest
from smernik.algorithms.job.engine.computation import compute
from smernik.algorithms.job.handing.accounts import all_findings, all_rows
from smernik.algorithms.job.handing.field_book import field_book
from smernik.algorithms.job.handing.new_points import NewPoints
from smernik.algorithms.job.handing.objections import objections
from smernik.algorithms.job.handing.pegs import peg_findings
from smernik.algorithms.job.handing.protocol import job_protocol, peg_protocol
from smernik.algorithms.job.stored.contents import BOOK, LIST, ROVER, Contents, JobFile
from smernik.report import plain_text
from support.jobs import X0, Y0, points_of, step
from support.maps.vfk import ORIGIN, full, two_parcels
from support.simulated.rovers import MARK, emlid, occupation

CONTROL = {"4001": (-20, -10, 400), "4002": (80, -30, 401), "4003": (-30, 90, 399)}
HOUSE = {"101": (0, 0, 400), "102": (12, 0, 400), "103": (12, 8, 400), "104": (0, 8, 400)}


def listing(name, points, origin=(Y0, X0)):
    lines = (f"{id} {origin[0] + y:.4f} {origin[1] + x:.4f} {z:.4f}" for id, (y, x, z) in dict(points).items())
    return JobFile(name, LIST, "\n".join(lines).encode())


def off(name, dy=0.0, dx=0.0, dz=0.0):
    return name, tuple(np.add(HOUSE[name], (dy, dx, dz)))


def setup(*details, station=("4001", CONTROL["4001"]), ties=("4002", "4003"), turn=0.0, roles=True, faces=1):
    """`turn` is in gon: the circle was knocked after the orientation."""
    sighted = [(*((tie, CONTROL[tie]) if isinstance(tie, str) else tie), "orientation", 0) for tie in ties]
    lines = []
    for face in range(faces):
        for name, place, role, knock in [*sighted, *((*each, "detail", turn) for each in details)]:
            dy, dx, dz = np.subtract(place, station[1])
            length, bearing = math.hypot(dy, dx), math.atan2(dy, dx) * 200 / math.pi
            zenith, direction = math.atan2(length, dz) * 200 / math.pi, bearing - 37 + knock
            angles = f"{(direction + (200.004 if face else 0)) % 400:.5f};{400 - zenith if face else zenith:.5f}"
            lines.append(f"{station[0]};{name};{angles};{length:.4f};1.5;1.5;{role if roles else ''}")
    return lines


def book(*setups, name="book.csv"):
    lines = [f"{number};{line}" for number, own in enumerate(setups) for line in own]
    return JobFile(
        name,
        BOOK,
        "\n".join(["setup;station;target;direction;zenith;distance;h_station;h_target;role", *lines]).encode(),
    )


def job(*files, design=HOUSE, given=HOUSE, steps=(), tolerance=0.02, height_tolerance=0.01, **settings):
    """The design is marked before the `files` come."""
    first = (listing("known.txt", CONTROL), *[listing("design.txt", given)] * bool(given))
    contents = Contents(first, steps=steps, settings={"SCALE": 1, **settings}, design=tuple(design))
    for file in files:
        contents = contents.with_file(file)
    return compute(replace(contents, tolerance=tolerance, height_tolerance=height_tolerance))


def deviations(computation):
    pegs = computation.pegs
    rows = np.column_stack([pegs.deviations.delta, pegs.deviations.dz]).round(3) + 0.0
    return dict(zip(pegs.design.ids, map(tuple, rows.tolist())))


def said(computation):
    return " ".join(each.text for each in peg_findings(computation))


BUILT = [off("101", 0.004), off("102", 0.12, -0.05), off("103", dz=0.5), off("104")]
AS_BUILT = {"101": (0.004, 0, 0), "102": (0.12, -0.05, 0), "103": (0, 0, 0.5), "104": (0, 0, 0)}


@pytest.mark.parametrize(
    "file",
    [book(setup(*BUILT)), book(setup(*BUILT, roles=False)), listing("built.txt", BUILT)],
    ids=["roles", "none", "list"],
)
def test_a_measurement_checks_the_peg_and_leaves_the_design_alone(file):
    checked = job(file)
    assert deviations(checked) == AS_BUILT and checked.pegs.is_open.tolist() == [False, True, True, False]
    # S-JTSK: +Y is west and +X south.
    assert "Peg 102: It is 0.130 m off, and the tolerance is 0.020 m. Move it 0.050 m south; 0.120 m east." in said(
        checked
    )
    assert "Move it 0.500 m down." in said(checked)
    points = points_of(checked)
    assert list(points) == [*CONTROL, *HOUSE] and checked.design.tolist() == [False] * 3 + [True] * 4
    assert [(points[id]["y"], points[id]["x"], points[id]["status"]) for id in HOUSE] == [
        (y, x, "ok") for y, x, _ in HOUSE.values()
    ]
    assert not (checked.survey.findings or checked.survey.warnings or len(NewPoints(checked).points))
    assert all_findings(checked).columns["point"].tolist() == ["102", "103"]
    assert all_rows(checked).notes.warned[-4:].tolist() == [False, True, True, False]
    assert "pegs_open" in [each.problem.code for each in objections(checked)]
    assert "Check of the pegs" in plain_text(job_protocol(checked))


def test_sound_pegs_raise_nothing_and_the_field_book_keeps_their_numbers():
    checked = job(book(setup(*(off(id, 0.003, -0.002) for id in HOUSE), faces=2)))
    assert not (checked.pegs.is_open.any() or objections(checked, is_for_cadastre=False))
    assert [len(own) for own in checked.pegs.measured] == [1] * 4
    assert "*" not in plain_text(field_book(checked))


def test_with_no_tolerance_nothing_passes_for_tested():
    text = plain_text(peg_protocol(job(listing("built.txt", BUILT), tolerance=None, height_tolerance=None)))
    assert "no tolerance is given: 4. Heights were not tested." in " ".join(text.split())


def test_a_copy_of_the_design_is_no_measurement():
    assert not len(job(listing("again.txt", HOUSE)).pegs)


@pytest.mark.parametrize(
    "files",
    [
        [book(setup(*BUILT, off("102", 0.003)))],
        [book(setup(*BUILT), setup(off("102", 0.003)))],
        [book(setup(*BUILT)), listing("later.txt", [off("102", 0.003)])],
        [
            JobFile(
                "both.txt",
                LIST,
                listing("", [off("102", 0.06)]).content + b"\n" + listing("", [off("102", 0.003)]).content,
            )
        ],
    ],
)
def test_the_latest_measurement_of_a_moved_peg_counts(files):
    checked = job(*files)
    assert deviations(checked)["102"] == (0.003, 0, 0) and "102" not in said(checked) and not checked.survey.findings
    text = " ".join(plain_text(peg_protocol(checked)).split())
    assert "measured 2 times, and the latest" in text and "Earlier measurements" in text


def test_an_earlier_measurement_does_not_stand_in_for_one_that_failed():
    checked = job(book(setup(off("101"), off("102")), setup(off("102"), station=("77", (5, 50, 400)), ties=())))
    assert checked.pegs.notes.failed.tolist() == [False, True]


@pytest.mark.parametrize("tolerance", [0.02, 1.0, None])
def test_a_knocked_setup_does_not_hide_behind_its_pegs(tolerance):
    checked = job(book(setup(*map(off, HOUSE), ("7", (30, 30, 400)), turn=0.5)), tolerance=tolerance)
    assert "from station 4001 are off together" in said(checked) and "Move it" not in said(checked)
    assert checked.pegs.is_open.all() and points_of(checked)["7"]["status"] == "warning"


def test_pegs_from_a_doubtful_station_are_in_doubt():
    checked = job(book(setup(*map(off, HOUSE), ties=[("4002", (80, -29, 401)), "4003"])))
    assert checked.survey.findings and checked.pegs.is_open.all()
    assert "in doubt" in plain_text(peg_protocol(checked))


def test_a_peg_under_the_number_of_another_is_told():
    assert "lies on the design point 103" in said(job(book(setup(off("101"), ("102", HOUSE["103"]), off("104")))))


def test_a_station_stands_on_its_measured_peg():
    peg = off("102", 0.12)
    checked = job(book(setup(peg, off("101")), setup(off("103", 0.005), ("7", (30, 30, 400)), station=peg)))
    assert deviations(checked) == {"101": (0, 0, 0), "102": (0.12, 0, 0), "103": (0.005, 0, 0)}
    assert (points_of(checked)["7"]["y"], points_of(checked)["7"]["x"]) == pytest.approx((30, 30), abs=1e-3)
    assert not checked.survey.findings and "where their pegs were measured: 102" in " ".join(checked.survey.remarks)


def test_a_design_that_serves_unmeasured_is_said_and_never_blamed():
    checked = job(book(setup(off("101"), ties=["4002", "4003", off("103", 0.5)])))
    assert "not measured before: 103" in checked.survey.warnings[0] and "before: 103" in " ".join(
        plain_text(peg_protocol(checked)).split()
    )
    ((finding, sentence),) = checked.survey.findings
    assert not finding.remedy and "The peg 103 serves as a known point" in sentence
    assert (points_of(checked)["103"]["y"], points_of(checked)["103"]["status"]) == (12, "ok")


@pytest.mark.parametrize("file", [book(setup(*BUILT)), listing("built.txt", BUILT)], ids=["book", "list"])
def test_a_step_may_compute_the_design(file):
    outline = step("tape_construction", "|101", "|104|8", "|103|12", "|102|8")
    checked = job(file, given={id: HOUSE[id] for id in ("101", "102")}, steps=(outline,))
    assert {id: each[:2] for id, each in deviations(checked).items()} == {id: each[:2] for id, each in AS_BUILT.items()}
    assert checked.steps[0].state == "ok" and sorted(checked.new_points().ids) == ["103", "104"]


def test_a_surveyed_point_may_be_set_out_again():
    checked = job(
        book(setup(off("101"))),
        book(setup(off("101", 0.05), ties=("4003", "4002")), name="later.csv"),
        given={},
        design=["101"],
    )
    assert deviations(checked) == {"101": (0.05, 0, 0)} and points_of(checked)["101"]["y"] == pytest.approx(0, abs=1e-3)
    assert compute(replace(checked.contents, tolerance=0.1), earlier=checked).survey is checked.survey


def test_a_second_design_may_come_after_the_first_is_marked():
    garage = {"201": (20, 0, 400)}
    checked = job(listing("garage.txt", garage), listing("built.txt", {"201": (20.03, 0, 400)}), design=[*HOUSE, "201"])
    assert deviations(checked) == {"201": (0.03, 0, 0)}


def test_a_rover_checks_a_peg_and_its_clock_says_which_occupation_is_the_latest(tmp_path):
    emlid(tmp_path / "rover.csv", occupation("1", hours=2, dy=0.05), occupation("1", dy=0.4))
    files = (
        listing("design.txt", {"1": (0, 0, MARK[2])}, MARK),
        JobFile("rover.csv", ROVER, (tmp_path / "rover.csv").read_bytes()),
    )
    checked = compute(Contents(files, design=("1",), tolerance=0.03))
    assert deviations(checked)["1"][:2] == pytest.approx((0.05, 0), abs=0.002) and checked.points.ids.tolist() == ["1"]
    assert not checked.survey.findings


def test_a_map_is_the_design_of_a_list_that_came_before_it():
    vfk = JobFile("map.vfk", LIST, two_parcels().text().encode())
    design = compute(Contents((vfk,))).points
    (y, x), (y3, x3) = design.yx[design.index.find([full(1), full(3)])] - ORIGIN
    checked = compute(
        Contents((listing("pegs.txt", {"791-1": (y + 0.45, x, 300), "791-3": (y3 + 0.45, x3, 300)}, ORIGIN), vfk))
    )
    # u_p = 2·√2·m_xy, of the codes 3 and 6.
    assert checked.pegs.deviations.tolerance == pytest.approx([0.396, 0.594], abs=1e-3)
    assert (
        checked.pegs.is_open.tolist() == [True, False] and "791-1" in said(checked) and "0.450 m east" in said(checked)
    )
    assert np.array_equal(checked.points.yx, design.yx)


def test_an_own_number_finds_its_design_under_the_jobs_prefix():
    prefix, built = "60000100791", listing("built.txt", BUILT[2:3])
    control = listing("control.txt", {prefix + id: place for id, place in CONTROL.items()})
    design = {f"{prefix}0{id}": place for id, place in HOUSE.items()}
    checked = job(control, book(setup(*BUILT[:2])), built, design=design, given=design, PREFIX=prefix)
    assert deviations(checked) == {f"791-{id}": AS_BUILT[id] for id in ("101", "102", "103")}


def test_a_free_station_on_a_steps_design_measures_that_peg():
    outline, peg = step("tape_construction", "|101", "|104|8", "|103|12", "|102|8"), off("103", 0.05)
    measured = book(setup(off("104"), station=peg, ties=CONTROL))
    checked = job(measured, given={id: HOUSE[id] for id in ("101", "102")}, steps=(outline,))
    assert {id: each[:2] for id, each in deviations(checked).items()} == {"103": (0.05, 0), "104": (0, 0)}
    assert "a step computes after the survey: 103" in checked.survey.warnings[0]


def test_the_pegs_of_a_station_that_later_fails_its_checks_are_in_doubt(qgis_app):
    measured, checks = book(setup(off("101"), off("102"))), step("check_distances", "4001|4002|99", "4001|4003|99")
    assert not job(measured).pegs.is_open.any() and job(measured, steps=(checks,)).pegs.is_open.all()


def test_a_copy_of_the_design_hides_no_measurement(qgis_app):
    given_back = listing("controller.txt", {**HOUSE, **dict([off("104", 0.004)])})
    pegs = job(book(setup(off("102", 0.12), off("103", dz=0.5))), given_back).pegs
    assert dict(zip(pegs.design.ids, pegs.is_open)) == {"101": False, "102": True, "103": True, "104": False}
    assert list(pegs.notes.only("peg_equals_design").problems()) == [0]


def test_a_steps_design_that_comes_back_rounded_is_no_peg(qgis_app):
    corner = step("polar_point", "101|7.777|33.3333|||105")
    exact = points_of(job(steps=(corner,), design=("105",)))["105"]
    rounded = JobFile("sent.txt", LIST, f"105 {Y0 + exact['y']:.3f} {X0 + exact['x']:.3f}".encode())
    assert len(job(rounded, steps=(corner,), design=("105",)).pegs) == 0


@pytest.mark.parametrize("sighted", [(), (book(setup(off("101"), off("103"))),)])
def test_a_levelled_peg_is_held_against_the_design_height(qgis_app, sighted):
    sections = b"station;target;level_dh;level_len\n4001;103;0.5;50\n103;8;0.1;50\n8;4002;0.4;50\n"
    computed = job(*sighted, JobFile("level.csv", BOOK, sections))
    assert computed.survey.findings == [] and points_of(computed)["103"]["status"] == "ok"
    assert computed.pegs.deviations.dz[-1] == pytest.approx(0.5, abs=1e-6) and computed.pegs.is_open[-1]
    assert "0.500 m down" in plain_text(peg_protocol(computed)) and "0.500 m down" in plain_text(job_protocol(computed))


def test_a_copy_of_the_map_with_short_numbers_makes_no_further_points(qgis_app):
    vfk = JobFile("map.vfk", LIST, two_parcels().text().encode())
    design = compute(Contents((vfk,))).points
    ((y, x),) = design.yx[design.index.find([full(1)])] - ORIGIN
    sent = listing("sent.txt", {"791-1": (y, x, 300)}, ORIGIN)
    checked = compute(Contents((vfk, sent, listing("pegs.txt", {"791-1": (y + 0.45, x, 300)}, ORIGIN))))
    assert checked.points.ids.tolist() == design.ids.tolist() and checked.pegs.is_open.tolist() == [True]
