"""Which export is a job's cadastral map, and when it is read."""

from dataclasses import replace

import pytest
from smernik.algorithms.frame.preferences import SLOVAKIA
from smernik.algorithms.job.engine import job_map
from smernik.algorithms.job.engine.computation import compute
from smernik.algorithms.job.stored.contents import BOOK, LIST, Contents, JobFile
from smernik.formats.vfk.export import read_export
from smernik.formats.vfk.map_only import map_only
from support.examples import VILLAGE
from support.jobs import step, village
from support.maps.vfk import ORIGIN, full, two_parcels
from support.reference_data import VFK

pytestmark = pytest.mark.usefixtures("qgis_app")
EXPORT = JobFile("map.vfk", LIST, (VILLAGE / "map.vfk").read_bytes())
PLAN = step("geometric_plan", TYPED_BOUNDARIES="14 15", RECORD=215)
JOB = Contents((*village(), EXPORT), steps=(PLAN,))
PROPOSAL = JobFile("proposal.vfk", LIST, EXPORT.content.replace(b';0;"19.06.2017', b';1;"19.06.2017'))
RENUMBERED = replace(EXPORT, content=EXPORT.content.replace(b"&DRECI;600001;101;2;", b"&DRECI;600001;101;7;"))


def numbers(computation):
    return sorted(computation.steps[0].drawn.columns["id"])


@pytest.mark.parametrize("path", [VILLAGE / "map.vfk", VFK, VFK.parent / "gp166" / "export.vfk"])
def test_the_copy_without_owners_has_all_that_a_plan_reads(tmp_path, path):
    if not path.exists():
        pytest.skip("the public VFK file is not here")
    (tmp_path / "copy.vfk").write_bytes(map_only(path.read_bytes()))
    whole, copy = (read_export(each).file for each in (path, tmp_path / "copy.vfk"))
    assert copy.header == whole.header
    for name, block in whole.blocks.items():
        kept = copy.blocks[name]
        assert (kept.declaration, kept.records, kept.columns) == (block.declaration, block.records, block.columns)


def test_an_export_is_read_once_and_a_replaced_one_recomputes_the_step(monkeypatch):
    read = []
    monkeypatch.setattr(job_map, "read_export", lambda path: read.append(path.name) or read_export(path))
    first = compute(JOB)
    edited = compute(replace(JOB, settings={"SCALE": 1}), earlier=first)
    assert edited.steps[0] is not first.steps[0] and edited.results["map_lines"] is first.results["map_lines"]
    assert (read, numbers(edited)) == (["map.vfk"], ["101/1", "101/2"])
    assert numbers(compute(replace(JOB, files=(*village(), RENUMBERED)), earlier=first)) == ["101/1", "101/7"]


def test_the_last_export_with_boundaries_serves():
    computation = compute(JOB.with_file(replace(RENUMBERED, name="newer.vfk")).with_file(PROPOSAL))
    assert numbers(computation) == ["101/1", "101/7"]
    facts = dict(computation.steps[0].computed[0].facts)
    assert (facts["Cadastral map (VFK)"], facts["Cadastral unit"]) == ("newer.vfk", "600001 Příkladov")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"files": village()}, "The job has no cadastral map"),
        ({"files": (*village(), PROPOSAL)}, "proposal.vfk is a proposal of change"),
        ({"country": SLOVAKIA}, "on Czech maps only"),
    ],
)
def test_a_step_with_no_czech_map_says_so(changes, words):
    (result,) = compute(replace(JOB, **changes)).steps
    assert result.state == "failed" and words in result.messages[0]


def test_the_village_with_its_map_has_no_point_in_doubt():
    computation = compute(JOB)
    assert not computation.points.notes.warned.any() and computation.steps[0].state == "ok"


@pytest.mark.parametrize(
    ("number", "is_doubted"), [("7", False), (full(7, 900), False), (full(31), True), (full(13, 719), True)]
)
def test_a_corner_may_be_measured_anew_but_not_under_a_slip_of_its_number(number, is_doubted):
    rows = ["station;target;direction;distance", "791-11;791-12;100;10", "791-11;791-14;0;5"]
    book = JobFile("book.csv", BOOK, "\n".join([*rows, f"791-11;{number};70.4833;11.18"]).encode())
    points = compute(Contents((JobFile("map.vfk", LIST, two_parcels().text().encode()), book))).points
    (row,) = points.index.find([number])
    assert points.yx[row] == pytest.approx((ORIGIN[0] + 15, ORIGIN[1] + 10), abs=0.005)
    assert points.notes.only("lies_on_point").warned[row] == is_doubted
