"""The division of parcels with arcs, and of those that a job takes from its cadastral map."""

import math

import numpy as np
import pytest
from qgis.core import QgsGeometry, QgsVectorLayer, QgsWkbTypes
from scipy.optimize import brentq
from smernik.algorithms.job.engine.computation import compute
from smernik.algorithms.job.stored.contents import LIST, Contents, JobFile
from smernik.algorithms.job.stored.step import Reference
from smernik.layers.geopackage import opened
from support import reference_data
from support.jobs import computed, listed, step
from support.maps.cadastre import RECORD
from support.maps.vfk import ORIGIN, Map, full, two_parcels
from support.qgis_tools import rows_of, run, table

Y, X = ORIGIN


def wkt(*corners):
    return ",".join(f"{-Y - y!r} {-X - x!r}" for y, x in corners)


def curved(*rings):
    return table([{"id": "5", "wkt": f"CurvePolygon({','.join(rings)})"}], "CurvePolygon", "EPSG:5514")


def circle(radius, y=0.0, x=0.0):
    return f"CircularString({wkt((y + radius, x), (y - radius, x), (y + radius, x))})"


def fine(geometry):
    return QgsGeometry(geometry.constGet().segmentize(1e-3))


def corners_of(result):
    return sorted((round(row["y"] - Y, 6), round(row["x"] - X, 6)) for row in result.rows("CORNERS"))


def assert_measures_the_same(result):
    rows, measured = result.rows(), run("parcel_area", INPUT=result.layer(), REPORT=None).rows()
    assert [row["area"] for row in rows] == [row["area"] for row in measured]
    assert [row["area_exact"] for row in rows] == pytest.approx([row["area_exact"] for row in measured], abs=1e-6)


@pytest.mark.parametrize("area", [1.0, 100.0, 628.3, 1200.0])
def test_a_segment_is_cut_off_a_circle(area):
    angle = brentq(lambda angle: 200 * (angle - math.sin(angle)) - area, 0, math.tau)
    y, x = round(-20 * math.cos(angle / 2), 2), round(20 * math.sin(angle / 2), 2)
    result = run("divide_parcel", INPUT=curved(circle(20)), AREAS=f"{area};", BEARING=0)
    assert corners_of(result) == [(y, -x), (y, x)]
    for part in result.rows():
        assert part["status"] == "ok" and part["geometry"].constGet().nCoordinates() <= 10
        chords = fine(part["geometry"])
        reach = [math.hypot(each.x() + Y, each.y() + X) for each in chords.vertices()]
        assert reach == pytest.approx([20] * len(reach), abs=0.015)
        assert part["area_exact"] == pytest.approx(chords.area(), abs=1e-3)
    assert_measures_the_same(result)


def test_a_ring_is_cut_into_sectors_from_its_centre():
    result = run("divide_parcel", INPUT=curved(circle(20), circle(10)), PARTS=3, PIVOT=f"{Y},{X}", BEARING=0)
    turns = [(math.sin(third * math.tau / 3), math.cos(third * math.tau / 3)) for third in range(3)]
    assert corners_of(result) == sorted((round(r * y, 2), round(r * x, 2)) for r in (10, 20) for y, x in turns)
    assert [row["area"] for row in result.rows()] == [314] * 3


def test_an_arc_that_no_cut_meets_stays_as_it_is(tmp_path):
    arc = wkt((40, 0), (44.123, 9.456), (40, 25))
    layer = curved(f"CompoundCurve(CircularString({arc}),({wkt((40, 25), (0, 25), (0, 0), (40, 0))}))")
    result = run("divide_parcel", INPUT=layer, AREAS="250", BEARING=0)
    assert "-745044.123 -1045009.456" in result.rows()[1]["geometry"].asWkt(3)
    assert corners_of(result) == [(10, 0), (10, 25)] and "a point within an arc" in result.report
    assert not result.warnings


@pytest.mark.parametrize("suffix", ["shp", "json", "geojsonl", "mif", "gpkg"])
def test_a_format_without_arcs_says_that_it_lost_them_and_is_silent_on_straight_sides(tmp_path, suffix):
    def warnings(name, side):
        layer = curved(f"CompoundCurve({side},({wkt((40, 25), (0, 25), (0, 0), (40, 0))}))")
        output = str(tmp_path / f"{name}.{suffix}")
        return run("divide_parcel", INPUT=layer, AREAS="250", BEARING=0, OUTPUT=output).warnings

    of_arc = warnings("arc", f"CircularString({wkt((40, 0), (44, 9), (40, 25))})")
    assert ["turns into chords" in each for each in of_arc] == [True] * (suffix != "gpkg")
    assert not warnings("straight", f"({wkt((40, 0), (40, 25))})")


def test_a_pivot_on_an_arc():
    result = run("divide_parcel", INPUT=curved(circle(25)), PARTS=2, PIVOT=f"{Y + 7},{X + 24}")
    assert corners_of(result) == [(-7, -24), (7, 24)] and not result.warnings


@pytest.mark.parametrize("seed", range(4))
def test_random_parcels_with_arcs(seed):
    generator = np.random.default_rng(seed)
    angles = (np.arange(7) + generator.uniform(0, 0.4, 7)) * math.tau / 7
    corners = (generator.uniform(30, 45, 7) * np.exp(1j * angles)).round(2)
    sides = []
    for start, end in zip(corners.tolist(), np.roll(corners, -1).tolist()):
        middle = (start + end) / 2 + 1j * (end - start) * float(generator.uniform(-0.2, 0.15))
        kind, through = ("CircularString", (start, middle, end)) if generator.random() < 0.7 else ("", (start, end))
        sides.append(f"{kind}({wkt(*((each.real, each.imag) for each in through))})")
    layer = curved(f"CompoundCurve({','.join(sides)})", circle(6.0, 2.0, 3.0))
    whole = fine(next(layer.getFeatures()).geometry())
    for cuts in ({"BEARING": float(generator.uniform(0, 400))}, {"PIVOT": f"{Y - 9},{X}"}, {"PIVOT": f"{Y + 90},{X}"}):
        result = run("divide_parcel", INPUT=layer, PARTS=4, REPORT=None, **cuts)
        parts = [fine(row["geometry"]) for row in result.rows()]
        for row, part in zip(result.rows(), parts):
            assert row["geometry"].isGeosValid() and row["area_exact"] == pytest.approx(part.area(), abs=0.01)
            assert part.area() == pytest.approx(whole.area() / 4, abs=0.004 * part.length())
            assert part.difference(whole).area() < 0.004 * part.length()
        assert_measures_the_same(result)


def with_a_round_end():
    """Parcel 7 is 30 × 20 m with half a circle on its short side."""
    made = Map()
    keys = [made.point(own, *at) for own, at in enumerate([(30, 0), (40, 10), (30, 20), (0, 20), (0, 0)], 1)]
    parcel = made.parcel(7, 757)
    made.line(keys[:3], parcel, joint="16")
    made.line([*keys[2:], keys[0]], parcel)
    return made


def export(made):
    return JobFile("map.vfk", LIST, made.text().encode())


def test_a_job_divides_a_parcel_of_its_map_by_its_number(tmp_path):
    straight = step("divide_parcel", "a|791-1 791-3 791-4 791-5", PARTS=2, BEARING=0)
    division = step("divide_parcel", "7", PARTS=2, PARALLEL_TO="791-5 791-1", FIRST_ID="11")
    again = step("divide_parcel", references={"INPUT": Reference(division.id, "OUTPUT")}, PARTS=2, BEARING=0)
    staking = step("stake_out", references={"TARGETS": Reference(division.id, "OUTPUT")}, STATION="791-4", REF="791-5")
    job = computed(export(with_a_round_end()), straight, division, again, staking)
    assert [(result.state, result.messages) for result in job.steps] == [("ok", [])] * 4
    assert job.steps[1].drawn.columns["area_exact"] == pytest.approx([300 + 25 * math.pi] * 2, abs=1e-4)
    assert set(job.steps[1].parcels.boundaries.numbers) == {"", "11", *map(full, range(1, 6))}
    assert {"11", full(2)} < set(job.steps[3].drawn.columns["target"])
    assert job.steps[2].new_points.ids.tolist() == ["N3", "N4", "N5"]
    with opened(tmp_path / "job.gpkg", is_new=True) as database:
        database.write_features("parts", next(table for name, table in job.results.items() if "parts" in name))
    layer = QgsVectorLayer(str(tmp_path / "job.gpkg"))
    assert layer.wkbType() == QgsWkbTypes.Type.MultiSurface
    assert [row["geometry"].constGet().area() for row in rows_of(layer)] == pytest.approx(
        [row["area_exact"] for row in rows_of(layer)], abs=1e-3
    )


def test_areas_of_the_map_and_of_typed_corners_in_one_step():
    rows = ("12/3", "x|791-11 791-12 791-13", "st. 5", "99")
    (result,) = computed(export(two_parcels()), step("parcel_area", *rows)).steps
    columns = result.drawn.columns
    assert columns["area"][:3].tolist() == [550, 25, 50] and columns["diff"][[0, 2]].tolist() == [0, 0]
    assert columns["quality"][0] == 4 and "The map has no parcel 99" in result.messages[0]
    assert result.protocol().sections


def test_a_cut_starts_at_the_map_pair_and_says_that_the_position_differs():
    job = computed(export(two_parcels()), step("divide_parcel", "12/3", AREAS="20", PIVOT_ID="791-1"))
    new = job.steps[0].new_points
    assert (new.yx - ORIGIN).round(2).tolist() == [[2, 20]] and job.steps[0].state == "ok"
    job = computed(export(two_parcels()), step("divide_parcel", "12/3", AREAS="40", BEARING=0))
    assert job.steps[0].new_points.notes.status().tolist() == ["warning", "ok"]
    assert "runs up to 0.112 m from that" in job.steps[0].messages[0]


@pytest.mark.skipif(not reference_data.VFK.exists(), reason="needs the public export")
def test_a_plan_takes_the_parts_of_a_parcel_of_the_map():
    division = step("divide_parcel", "392", AREAS="4000", BEARING=100, FIRST_ID="1")
    plan = step("geometric_plan", references={"BOUNDARIES": Reference(division.id, "OUTPUT")}, RECORD=RECORD)
    divided, planned = computed(JobFile("map.vfk", LIST, reference_data.VFK.read_bytes()), division, plan).steps
    areas = set(planned.drawn.columns["area_exact"].round(2).tolist())
    assert divided.state == "ok" and set(divided.drawn.columns["area_exact"].round(2).tolist()) <= areas


def test_with_no_map_only_the_row_without_corners_fails():
    square = listed(p1=(0, 0), p2=(40, 0), p3=(40, 40), p4=(0, 40), p8=(90, 0))
    (result,) = computed(square, step("divide_parcel", "7|1-4", "8", PARTS=3, BEARING=0, FIRST_ID="7")).steps
    assert len(result.messages) == 1 and "has no cadastral map" in result.messages[0]
    assert result.new_points.ids.tolist() == ["7", "9", "10", "11"]


@pytest.mark.skipif(not reference_data.VFK.exists(), reason="needs the public export")
def test_every_parcel_of_a_real_export():
    imported = run("import_vfk", INPUT=str(reference_data.VFK), REPORT=None)
    areas = {row["id"]: row["geometry"].area() for row in imported.rows("PARCELS")}
    result = run("divide_parcel", INPUT=imported.layer("PARCELS"), PARTS=3, BEARING=33, REPORT=None)
    assert len(result.rows()) == 3 * len(areas) and all(row["geometry"].isGeosValid() for row in result.rows())
    assert_measures_the_same(result)
    files = (JobFile("map.vfk", LIST, reference_data.VFK.read_bytes()),)
    (in_job,) = compute(Contents(files, steps=(step("divide_parcel", *areas, PARTS=3, BEARING=33),))).steps
    assert in_job.drawn.columns["area_exact"] == pytest.approx([row["area_exact"] for row in result.rows()], abs=1e-3)
