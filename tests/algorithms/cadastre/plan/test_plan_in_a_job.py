"""The geometric plan as a step: on the job's points and map, and among the files that are handed in."""

from dataclasses import replace
from pathlib import Path

import pytest
from smernik.algorithms.job.engine.computation import compute
from smernik.algorithms.job.handing.files import HandIn, hand_in
from smernik.algorithms.job.handing.new_points import NewPoints
from smernik.algorithms.job.handing.objections import objections
from smernik.algorithms.job.stored.contents import LIST, JobFile
from smernik.algorithms.job.stored.step import Reference, Step
from smernik.formats.vfk.map_only import map_only
from smernik.i18n import describe
from support.jobs import computed, step
from support.maps.cadastre import RECORD, MadeUp, X, Y, applied, box, read_blocks, state_of
from support.pdf import assert_pdf_a, needs_verapdf


def export_of(folder, code=3):
    made = MadeUp(code).parcel("10/1", box(0, 0, 40, 20), area=800).parcel("11", box(0, 20, 40, 30), area=400)
    return made.reserve("10/2", "11/1", "11/2").save(folder)


def files(export, **points):
    rows = [f"{name[1:]};{Y + y};{X + x}" for name, (y, x) in points.items()]
    listed = [JobFile("measured.csv", LIST, "\n".join(["id;y;x", *rows]).encode())] * bool(points)
    return (JobFile("export.vfk", LIST, map_only(Path(export).read_bytes())), *listed)


def plan(typed="", *rows, **more):
    return Step("geometric_plan", rows, {"TYPED_BOUNDARIES": typed, "RECORD": RECORD}, **more)


def listed(computation):
    """The rows of the list of new points, with coordinates from (Y, X)."""
    columns = NewPoints(computation).chapter()[1].columns
    pairs = [columns[name] - origin for name, origin in zip(("map_y", "map_x", "y", "x"), (Y, X) * 2)]
    return {
        name: (*(round(each[row], 2) for each in pairs), columns["quality"][row])
        for row, name in enumerate(columns["id"])
    }


def test_the_plan_is_handed_in_under_the_decrees_names(tmp_path):
    export = export_of(tmp_path)
    job = computed(files(export, p1=(10, 0.1), p2=(10, 20)), plan("1 2"))
    assert job.steps[0].state == "ok", job.steps[0].messages
    job = replace(job, contents=replace(job.contents, particulars={"surveyor": "Geodet"}))
    (tmp_path / "out").mkdir()
    written = {path.name: path for path in hand_in(job, tmp_path / "job.gpkg", tmp_path / "out")}
    parts = ("prot.pdf", "vymery.pdf", "vfk.vfk", "nacrt.pdf", "popispole.pdf")
    assert set(written) == {"600001_GP_00050.pdf", "job_points.txt", *(f"600001_ZPMZ_00050_{part}" for part in parts)}
    proposal = written["600001_ZPMZ_00050_vfk.vfk"]
    assert b'&HJMENO;"Geodet"' in proposal.read_bytes()
    state = state_of(applied(export, proposal))
    assert {number: face.area() for number, (_, face) in state.items()} == {"10/1": 600, "10/2": 200, "11": 400}


def test_papers_that_the_job_no_longer_gives_are_named_and_the_users_own_are_not(tmp_path):
    given, job = files(export_of(tmp_path), p1=(10, 0), p2=(10, 20), p3=(10, 10)), tmp_path / "job.gpkg"
    (out := tmp_path / "out").mkdir()
    (out / "600001_ZPMZ_00050_sezvlast.pdf").write_bytes(b"%PDF-1.4")
    (out / "600001_ZPMZ_00050_drawing.dwg").write_bytes(b"AC1032")
    check = Step("polar_point", ({"station": "1", "target": "4", "bearing": "0", "distance": "5"},))

    def left_over(computation):
        return [
            each.values["names"] for each in HandIn(computation, job, out).remarks() if each.code != "files_replaced"
        ]

    sound, failed = (
        replace(each, contents=replace(each.contents, particulars={"unit": "600001", "record": "50"}))
        for each in (computed(given, plan(typed), check) for typed in ("1 2", "1 3"))
    )
    hand_in(sound, job, out)
    parts = (f"600001_ZPMZ_00050_{part}" for part in ("nacrt.pdf", "popispole.pdf", "vfk.vfk", "vymery.pdf"))
    assert left_over(sound) == [] and left_over(failed) == [", ".join(["600001_GP_00050.pdf", *parts])]


@pytest.mark.parametrize("build_type", ["", "1"])
def test_an_office_would_object_to_a_house_with_no_type(tmp_path, build_type):
    house = {f"p{number}": corner for number, corner in enumerate(box(5, 5, 15, 13), 1)}
    row = {"y": f"{Y + 10}", "x": f"{X + 9}", "land_type": "13", "build_type": build_type}
    job = computed(files(export_of(tmp_path), **house), plan("1-4 1", row))
    job = replace(job, contents=replace(job.contents, particulars={"unit": "600001", "record": "50"}))
    assert job.steps[0].state == "ok", job.steps[0].messages
    assert ("building_not_recorded" in [each.problem.code for each in objections(job)]) == (not build_type)


@needs_verapdf
def test_verapdf_passes_the_papers_of_a_plan_and_of_a_stake_out(tmp_path):
    staked = Step("boundary_stake_out", parameters={"TARGET_IDS": "11"})
    job = computed(files(export_of(tmp_path), p1=(10, 0.1), p2=(10, 20)), plan("1 2"), staked)
    papers = [path for path in hand_in(job, tmp_path / "job.gpkg", tmp_path) if path.suffix == ".pdf"]
    assert len(papers) == 6
    assert_pdf_a(papers)


def test_the_list_of_new_points_has_the_plans_pairs_and_only_its_points_in_the_map(tmp_path):
    beside = Step(
        "intersection_lines", ({"target": "9", "point_a": "7-1", "point_b": "7-3", "point_c": "7-2", "point_d": "7-4"},)
    )
    job = computed(files(export_of(tmp_path, 8), p1=(10, 0.6), p2=(10, 29.5)), beside, plan("1 2"))
    rows = listed(job)
    assert rows["000500001"] == (10, 0, 10, 0.6, "8") and rows["000500002"] == (10, 30, 10, 29.5, "8")
    assert rows["000500010"] == pytest.approx((10, 20, float("nan"), float("nan"), "8"), nan_ok=True)
    assert rows["000500009"] == pytest.approx((float("nan"), float("nan"), 20, 10, ""), nan_ok=True)
    assert not [each for each in objections(job) if each.problem.code in ("worse_than_code_3", "full_number_given")]


def test_a_computed_crossing_is_a_point_for_later_steps(tmp_path):
    job = computed(files(export_of(tmp_path), p1=(10, 0), p2=(25, 30)), plan("1 2"))
    row = job.points.index.find(["3"])[0]
    assert job.points.yx[row].tolist() == [Y + 20, X + 20] and job.points.quality[row] == "3"
    assert [result.state for result in job.steps] == ["ok"]


def test_a_merger_lists_the_cancelled_points(tmp_path):
    made = MadeUp().parcel("1", [(0, 0), (10, 0), (12, 5), (10, 10), (0, 10)], area=110)
    export = made.parcel("2", [(10, 0), (20, 0), (20, 10), (10, 10), (12, 5)], area=90).save(tmp_path)
    job = computed(files(export), plan("", {"parcel": "1", "y": f"{Y + 15}", "x": f"{X + 5}"}))
    assert NewPoints(job).chapter()[-1].columns["id"].tolist() == ["000070003"]


def test_a_division_is_the_boundary_and_the_plan_follows_it(tmp_path):
    export = export_of(tmp_path)
    division = step("divide_parcel", "10/1 | 7-1 7-2 7-3 7-4", AREAS="250", BEARING=0, FIRST_ID="1")
    job = computed(files(export), division, plan(references={"BOUNDARIES": Reference(division.id, "OUTPUT")}))
    assert job.steps[1].drawn.columns["area"].tolist() == [550, 250], job.steps[1].messages
    assert set(listed(job)) == {"000500001", "000500002"}
    edited = job.contents.with_step(replace(division, parameters={**division.parameters, "AREAS": "300"}))
    assert compute(edited, earlier=job).steps[1].drawn.columns["area"].tolist() == [500, 300]


def test_a_later_check_that_fails_puts_the_plan_in_doubt(tmp_path):
    built = [
        Step("offset_point", ({"target": name, "point_a": a, "point_b": b, "chainage": "10", "offset": "0"},))
        for name, a, b in (("1", "7-1", "7-2"), ("2", "7-4", "7-3"))
    ]
    check = Step("check_distances", ({"station": "1", "target": "2", "distance": "21.5"},))
    job = computed(files(export_of(tmp_path)), *built, plan("1 2"), check)
    assert job.steps[2].state == "warning" and set(job.steps[2].drawn.notes.status()) == {"warning"}


def test_two_plans_get_letters_and_must_not_overlap(tmp_path):
    job = computed(
        files(export_of(tmp_path), p1=(10, 0), p2=(10, 20), p3=(30, 0), p4=(30, 20)), plan("1 2"), plan("3 4")
    )
    (tmp_path / "out").mkdir()
    proposals = [path for path in hand_in(job, tmp_path / "job.gpkg", tmp_path / "out") if path.suffix == ".vfk"]
    assert [path.name[-8:] for path in proposals] == ["vfka.vfk", "vfkb.vfk"]
    assert [len(read_blocks(path)[1]["PAR"]) for path in proposals] == [3, 3]
    assert any("Several plans change or make the parcels" in describe(each.problem) for each in objections(job))


def test_the_jobs_record_must_be_the_plans(tmp_path):
    job = computed(files(export_of(tmp_path), p1=(10, 0), p2=(10, 20)), plan("1 2"))
    other = replace(job, contents=replace(job.contents, particulars={"unit": "600001", "record": "51"}))
    assert "plan_of_other_record" in [each.problem.code for each in objections(other)]
