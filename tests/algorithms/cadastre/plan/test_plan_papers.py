"""What the plan, the sketch and the title block say and show."""

import math
import re
import subprocess
from itertools import combinations

import pytest
from qgis.core import QgsGeometry, QgsPointXY
from smernik.algorithms.job.stored.contents import BOOK, JobFile
from smernik.algorithms.job.stored.step import Step
from smernik.report.cadastre.plan_tables import area_cells
from smernik.report.paper.model import BLACK, BLUE, RED, Stroke, Text, rectangle
from smernik.report.paper.shapes import placed
from smernik.report.paper.signs import extent, strokes_of
from support.maps.cadastre import Arc, MadeUp, X, Y, box, plan_inputs, planned
from support.panel.papers import labels, papers, plan_step, two_parcels
from support.pdf import pages_of
from support.qgis_tools import refusal
from support.reference_data import VFK

ACROSS = {"1": (10, 0), "2": (10, 20)}
SAMPLE = VFK.parent / "gp166"


def words(path):
    return [" ".join(page.split()) for page in pages_of(path)]


def rows(page):
    """The words of each line of a table, from the left."""
    lines = {}
    for text in (item for item in page.items if isinstance(item, Text) and item.text):
        lines.setdefault(round(text.at[1], 2), []).append(text)
    return [" ".join(each.text for each in sorted(line, key=lambda each: each.at[0])) for line in lines.values()]


def geometry(path, kind=QgsGeometry.fromPolylineXY):
    return kind([QgsPointXY(*spot) for spot in path])


def covered(label):
    width, height = extent(label)
    outline = placed(rectangle(-width / 2, -height / 2, width, height), label.at, label.angle)
    return geometry(outline, lambda ring: QgsGeometry.fromPolygonXY([ring]))


def strokes(page, colour):
    return [item for item in page.items if isinstance(item, Stroke) and item.colour == colour]


@pytest.mark.skipif(not VFK.exists(), reason="needs ČÚZK's sample exports, which are not part of Smernik")
def test_the_sample_says_what_its_own_plan_says(tmp_path):
    result = planned(
        *(str(SAMPLE / "export.vfk"), "156-1272 1 2"),
        **{
            "POINTS": str(SAMPLE / "new_points.txt"),
            "RECORD": 166,
            "ORDER": "116/2005",
            "PLAN": str(tmp_path / "a.pdf"),
        },
    )
    tables, drawing = words(result["PLAN"])
    for row in (
        *("1496/8 44 28 travní p. 1496/8 22 37 travní p.", "1496/43 21 91 travní p. 0 1496/8 21 91"),
        *("celkem 47 02 celkem 47 02", "1496/8 55600 22 37 1496/43 55600 21 91", "156-1272 777549.64 1157536.72"),
        *("1 777555.81 1157516.54", "2 777558.35 1157508.17", "166-116/2005", "Prachatice", "rozdělení pozemku"),
    ):
        assert row in tables
    assert all(number in drawing for number in ("1496/43", "156-1272", "1496/41", "st. 46", "1495/70"))
    assert b"pdfaid" in (tmp_path / "a.pdf").read_bytes()


def test_a_division_is_drawn_north_up_and_to_scale(tmp_path):
    plan = papers(two_parcels().save(tmp_path), ACROSS, plan_step())["GP"]
    page, found = plan.pages[-1], labels(plan)
    first, second = found["point 1"].anchor, found["point 2"].anchor
    # X grows to the south, and Y to the west.
    assert (second[0] - first[0], second[1] - first[1]) == pytest.approx((0, 20_000 / page.view.scale))
    assert found["parcel 10/1"].at[0] < first[0] < found["parcel 10/2"].at[0]
    assert any({*stroke.path} == {first, second} for stroke in strokes(page, RED))
    assert [(found[key].colour, found[key].is_ringed) for key in ("parcel 10/1", "parcel 10/2", "parcel 11")] == [
        *((BLACK, False), (RED, True), (BLACK, False))
    ]
    assert [found[f"length {ends}"].text for ends in ("1 2", "1 7-1", "1 7-2")] == ["(20.00)", "(10.00)", "(30.00)"]


def test_parts_have_letters_and_a_tiny_one_an_arrow(tmp_path):
    measured = {"1": (5, 20), "2": (6, 19.7), "3": (7, 20), "4": (20, 20), "5": (20, 24), "6": (30, 24), "7": (30, 20)}
    step = plan_step("1-3; 4-7", [("11", (6, 19.9), {}), ("10/1", (25, 22), {})])
    plan = papers(two_parcels().save(tmp_path), measured, step)["GP"]
    assert all(any(row.endswith(part) for row in rows(plan.pages[0])) for part in ("11 40 a", "10/1 0.30 b"))
    letters = {label.text: label for label in labels(plan).values() if label.key.startswith("part")}
    assert not list(strokes_of(letters["a"]))
    y, x = plan.pages[-1].view.ground(next(strokes_of(letters["b"])).path[-1])
    assert 5 < y - Y < 7 and 19.7 < x - X < 20
    assert labels(plan)["field purpose"].text == "změnu hranice pozemku"


def test_a_merger_strikes_out_the_boundary_and_the_number(tmp_path):
    plan = papers(two_parcels().save(tmp_path), {}, plan_step("", [("10/1", (20, 25), {})]))["GP"]
    assert [key for key, label in labels(plan).items() if label.is_struck] == ["parcel 11"]
    page = plan.pages[-1]
    middle = page.view.spot((Y + 20, X + 20))
    ticks = [stroke.path for stroke in strokes(page, RED)]
    assert len(ticks) == 2 and all(a[0] == pytest.approx(b[0]) and math.dist(a, middle) < 1.5 for a, b in ticks)
    assert any(row.endswith("11 4 00 celá") for row in rows(plan.pages[0]))


def test_a_building_is_hatched_in_the_sketch_alone(tmp_path):
    house = [("st. 5", (15, 10), {"build_type": "1", "build_use": "7"})]
    made = papers(two_parcels().save(tmp_path), dict(zip("1234", box(10, 5, 20, 15))), plan_step("1-4 1", house))
    assert labels(made["GP"])["field building st. 5"].text == "č. p.\nrod.dům"
    assert labels(made["GP"])["field purpose"].text == "vyznačení budovy"
    assert not any(stroke.is_hatching for stroke in strokes(made["GP"].pages[-1], RED))
    (page,) = made["nacrt"].pages
    lines = [stroke.path for stroke in strokes(page, RED) if stroke.is_hatching]
    area = sum(math.dist(*line) for line in lines) * 1.6 * (page.view.scale / 1000) ** 2
    assert area == pytest.approx(100, rel=0.02)


def test_an_adapted_point_has_both_pairs_and_the_notice(tmp_path):
    for code, is_adapted in ((8, True), (3, False)):
        measured = {"1": (10, 0.6 if is_adapted else 0), "2": (10, 20)}
        text = " ".join(rows(papers(two_parcels(code).save(tmp_path), measured, plan_step())["GP"].pages[0]))
        assert ("1 745010.00 1045000.00 8 745010.00 1045000.60" in text) == is_adapted
        assert ("nerealizované zpřesnění" in text) == ("určené měřením" in text) == is_adapted


def test_a_length_in_brackets_is_that_between_the_marks_where_their_map_pairs_have_moved(tmp_path):
    export = MadeUp(8).parcel("10/1", box(0, 0, 40, 20), area=800).reserve("10/2").save(tmp_path)
    found = labels(papers(export, {"1": (10, 0.3), "2": (10, 19.5)}, plan_step())["GP"])
    assert (found["length 1 2"].text, found["length 1 7-1"].text) == ("(19.20)", "(10.00)")


def test_a_length_is_measured_only_if_a_check_distance_confirms_it(tmp_path):
    taped = [("2", "1", "20.02"), ("1", "7-1", "11.5"), ("1", "7-3", "36.05")]
    check = Step("check_distances", tuple(dict(zip(("station", "target", "distance"), row)) for row in taped))
    made = papers(two_parcels().save(tmp_path), ACROSS, plan_step(), check)
    plan, sketch = labels(made["GP"]), labels(made["nacrt"])
    assert (plan["length 1 2"].text, plan["length 1 7-1"].text) == ("20.02", "(10.00)")
    assert "length 1 7-3" not in plan and sketch["length 1 7-3"].text == "36.05"


def test_the_sketch_has_the_station_and_a_far_orientation_at_its_frame(tmp_path):
    book = "station;target;direction;distance\n4001;901;0;\n4001;1;200;10\n4001;2;0;10\n"
    files = [JobFile("book.csv", BOOK, book.encode())]
    made = papers(two_parcels().save(tmp_path), {"4001": (10, 10), "901": (10, 2000)}, plan_step(), books=files)
    (page,), found = made["nacrt"].pages, labels(made["nacrt"])
    assert found["point 4001"].colour == found["point 901"].colour == BLUE
    assert page.view.ground(found["point 4001"].anchor) == pytest.approx((Y + 10, X + 10))
    assert found["point 901"].anchor == pytest.approx((found["point 4001"].anchor[0], page.view.frame[3]), abs=0.1)
    assert not strokes(made["GP"].pages[-1], BLUE)


def test_an_arc_is_drawn_as_one(tmp_path):
    made = MadeUp().parcel("1", [(0, 0), (40, 0), Arc((50, 10)), (40, 20), (0, 20)], area=957)
    page = papers(made.save(tmp_path), ACROSS, plan_step())["GP"].pages[-1]
    corners = [page.view.ground(spot) for spot in max((each.path for each in strokes(page, BLACK)), key=len)]
    assert len(corners) > 30 and min(y for y, _x in corners) == pytest.approx(Y + 40)
    assert [math.dist(corner, (Y + 40, X + 10)) for corner in corners] == pytest.approx([10] * len(corners))


def strips(folder, count):
    """A long field, cut into plots 12 m wide."""
    export = MadeUp().parcel("10/1", box(0, 0, 12 * count, 30), area=360 * count, soil={"55600": 360 * count})
    measured = {str(2 * cut + end - 1): (12 * cut, 30 * end) for cut in range(1, count) for end in (0, 1)}
    return export.save(folder), "; ".join(f"{2 * cut - 1} {2 * cut}" for cut in range(1, count)), measured


def test_long_tables_go_on_and_a_long_drawing_gets_a_larger_page(tmp_path):
    path = planned(*strips(tmp_path, 40), PLAN=str(tmp_path / "a.pdf"))["PLAN"]
    *tables, _drawing = words(path)
    assert len(tables) > 2 and ["GEOMETRICKÝ PLÁN" in page for page in tables] == [True] + [False] * (len(tables) - 1)
    assert "VÝKAZ DOSAVADNÍHO" in tables[1] and "celkem 1 44 00 celkem 1 44 00" in tables[1]
    assert len(re.findall(r"745\d{3}\.00 10450[03]0\.00 3", " ".join(tables))) == 78 + 4
    sizes = subprocess.run(["/usr/bin/pdfinfo", "-l", "20", path], capture_output=True, text=True, check=True).stdout
    assert re.findall(r"size: +(\d+)\S* x (\d+)", sizes) == [("595", "842")] * len(tables) + [("1684", "1191")]


def test_labels_are_clear_of_each_other_and_of_the_lines(tmp_path):
    export, typed, measured = strips(tmp_path, 8)
    page = papers(export, measured, plan_step(typed))["GP"].pages[-1]
    areas = list(map(covered, page.labels))
    lines = [geometry(item.path) for item in page.items if isinstance(item, Stroke)]
    assert len(areas) == 8 + 18 + 7 + 16
    assert not any(first.intersects(second) for first, second in combinations(areas, 2))
    assert not any(area.intersects(line) for area in areas for line in lines)


@pytest.mark.parametrize(
    ("area", "cells"), [(7, ",,7"), (100, ",1,00"), (10203, "1,02,03"), (1230000, "123,00,00"), (0.3, ",,0.30")]
)
def test_an_area_is_split_into_hectares_and_square_metres(area, cells):
    assert ",".join(area_cells(area)) == cells


def test_the_title_blocks_have_what_was_typed(tmp_path):
    typed = {"ORDER": "12", "MARKING": "kolíky <b>", "REPORT_HEADER": "surveyor=Jan Žák, Lhota 5; date=3. 4. 2026"}
    files = {name: str(tmp_path / f"{name}.pdf") for name in ("PLAN", "TITLE_BLOCK")}
    planned(two_parcels().save(tmp_path), "1 2", ACROSS, PURPOSE="změnu hranice", **typed, **files)
    plan, record = (words(path)[0] for path in files.values())
    assert all(text in plan and text in record for text in ("50-12/2026", "kolíky <b>", "Jan Žák, Lhota 5"))
    assert "změnu hranice" in plan and "změna hranice" in record


@pytest.mark.parametrize("purpose", ["vymezení rozsahu věcného břemene", "SLUŽEBNOST cesty", "vecne bremeno"])
def test_an_easement_is_refused(tmp_path, purpose):
    inputs = plan_inputs(two_parcels().save(tmp_path), "1 2", ACROSS, PURPOSE=purpose)
    assert "no plans for easements" in refusal("geometric_plan", **inputs)
