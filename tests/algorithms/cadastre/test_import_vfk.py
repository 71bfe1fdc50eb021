"""import_vfk on constructed maps, and on a real one against GDAL's driver."""

import math
import shutil
import tempfile
from concurrent.futures import ThreadPoolExecutor

import pytest
from osgeo import ogr
from parts.made_up_maps import grid_unit
from parts.made_up_unit import BUILT_UP, GARDEN, MadeUpUnit
from qgis.core import QgsExpression, QgsExpressionContext, QgsGeometry, QgsPointXY, QgsProcessingContext
from smernik.algorithms.cadastre.import_vfk import OUTPUT, PARCELS
from smernik.core.cadastre.map import LineKind
from smernik.formats.vfk import blocks
from smernik.formats.vfk.export import read_export
from smernik.formats.vfk.parcels import PARCEL_BLOCKS
from smernik.formats.vfk.points import POINT_BLOCKS
from smernik.layers.styles import style_layer
from support.examples import VILLAGE
from support.maps.vfk import CODE_PAGES, ORIGIN, OWNER, UNIT, Map, full, two_parcels
from support.qgis_tools import algorithm, refusal, run
from support.reference_data import VFK

Y, X = ORIGIN
needs_sample = pytest.mark.skipif(not VFK.exists(), reason="the public VFK file is not here")


def imported(path, **parameters):
    return run("import_vfk", INPUT=str(path), **parameters)


def content(result):
    rows = [*result.rows(), *result.rows("PARCELS")]
    return [row | {"geometry": row["geometry"].asWkt()} for row in rows], result.warnings


def areas(result):
    return run("parcel_area", INPUT=result.layer("PARCELS")).by_id("RESULTS")


def ring(made, corners, *parcels, first=1):
    keys = [made.point(own, y, x) for own, (y, x) in enumerate(corners, first)]
    for start, end in zip(keys, [*keys[1:], keys[0]]):
        made.line([start, end], *parcels)


def test_points_have_both_pairs_full_numbers_and_codes(tmp_path):
    result = imported(two_parcels().save(tmp_path))
    points, names = result.by_id(), ("y", "x", "y_map", "x_map", "quality", "status")
    assert list(points) == [full(own) for own in (1, 2, 3, 4, 11, 12, 13, 14)]
    assert [points["600001007910001"][name] for name in names] == [745000.05, 1044999.9, Y, X, "3", "ok"]
    assert [points[full(3)][name] for name in names] == [Y + 30, X + 20, Y + 30, X + 20, "6", "ok"]
    assert next(result.layer().getFeatures()).geometry().asWkt(2) == "Point (-745000.05 -1044999.9)"
    assert result.layer().crs().authid() == "EPSG:5514"
    assert not result.warnings


def test_control_points_and_proposed_points(tmp_path):
    made = Map()
    made.point(501, 0, 0, record="")
    made.point(230, 1, 0, record="", sheet=1425)
    made.point(7, 2, 0, state=1)
    made.point(8, 3, 0, state=-1)
    result = imported(made.save(tmp_path))
    assert list(result.by_id()) == [f"{UNIT}000000501", f"{UNIT}914250230", full(7)]
    assert "proposed" in result.by_id()[full(7)]["note"]
    assert "left out: 2" in result.log


def test_a_proposed_position_does_not_replace_the_valid_one(tmp_path):
    made = two_parcels()
    made.records["SPOL"].append(made.records["SPOL"][0].replace(";0;", ";1;", 1).replace("745000.05", "745000.55"))
    rows = [row for row in imported(made.save(tmp_path)).rows() if row["id"] == full(1)]
    assert [(row["y"], row["status"]) for row in rows] == [(745000.05, "warning"), (745000.55, "warning")]


@pytest.mark.parametrize("suffix", [None, ".gpkg", ".shp"])
def test_parcels_go_straight_to_parcel_area(tmp_path, suffix):
    destination = str(tmp_path / f"parcels{suffix}") if suffix else "TEMPORARY_OUTPUT"
    found = areas(imported(two_parcels().save(tmp_path), PARCELS=destination))
    summary = {name: (row["recorded"], row["area_exact"], row["quality"], row["status"]) for name, row in found.items()}
    # Of the corners' codes 3, 4 and 6, the least accurate is 4.
    assert summary == {"12/3": (550, 550, 4, "ok"), "st. 5": (50, 50, 3, "ok")}


def test_arcs_and_circles_keep_their_exact_area(tmp_path):
    made = Map()
    a, b, c, d, top = (made.point(own, *at) for own, at in enumerate([(0, 0), (40, 0), (40, 40), (0, 40), (20, 60)], 1))
    field, well, mast = made.parcel(1, 2122), made.parcel(2, 79), made.parcel(3, 28)
    made.line([d, a, b, c], field)
    made.line([d, top, c], field, joint="16")
    made.line([made.point(6, 15, 10), made.point(7, 13, 14), made.point(8, 6, 7)], well, field, "15")
    made.line([made.point(9, 30, 30)], field, mast, "15 3.00")
    found = {name: row["area_exact"] for name, row in areas(imported(made.save(tmp_path))).items()}
    assert found == pytest.approx({"1": 1600 + (200 - 25 - 9) * math.pi, "2": 25 * math.pi, "3": 9 * math.pi}, abs=1e-6)
    assert "turns into chords" in imported(made.save(tmp_path), PARCELS=str(tmp_path / "parcels.shp")).warnings[0]


def test_a_hole_may_touch_the_outline(tmp_path):
    made = Map()
    around, within = made.parcel(1, 88), made.parcel(2, 12)
    ring(made, [(0, 0), (6, 2), (3, 5)], within, around)
    ring(made, [(10, 10), (0, 10), (0, 0), (10, 0)], around, first=10)
    assert [row["area_exact"] for row in areas(imported(made.save(tmp_path))).values()] == [88, 12]


@pytest.mark.parametrize(
    ("block", "record", "cause"),
    [("HP", 3, "not closed at Y 745030.00, X 1045020.00"), ("SBP", 6, "is missing"), ("SOBR", 1, "is missing")],
)
def test_a_parcel_with_a_broken_boundary_fails_alone(tmp_path, block, record, cause):
    made = two_parcels()
    del made.records[block][record]
    result = imported(path := made.save(tmp_path))
    garden, house = result.rows("PARCELS")
    assert (garden["status"], garden["recorded"], house["status"]) == ("failed", 550, "ok")
    assert cause in garden["note"]
    assert "12/3" in result.warnings[0]
    assert [row["status"] for row in areas(result).values()] == ["failed", "ok"]
    assert cause in refusal("import_vfk", INPUT=str(path), STRICT=True)


def test_parcels_that_the_map_does_not_draw(tmp_path):
    made = two_parcels()
    made.parcel(20, 100, kind="PZE")
    made.parcel(21, 100, ended="01.02.2020 10:00:00")
    made.parcel(22, 100)
    ring(made, [(50, 0), (60, 10), (60, 0), (50, 10)], made.parcel(23, 50), first=30)
    result = imported(made.save(tmp_path))
    parcels = result.by_id("PARCELS")
    assert list(parcels) == ["12/3", "st. 5", "22", "23"]
    assert "no boundary" in parcels["22"]["note"]
    assert "crosses itself" in parcels["23"]["note"]
    assert "simplified register" in result.log


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [("745000.O5", "not a number"), ("", "not a number"), ("74500.05", "S-JTSK"), ("745000;05", "more or fewer")],
)
def test_a_damaged_position_fails_its_point_and_the_map_pair_does_not_stand_in(tmp_path, wrong, cause):
    path = two_parcels().save(tmp_path, edit=lambda text: text.replace("745000.05", wrong))
    result = imported(path)
    row = result.by_id("RESULTS")[full(1)]
    assert (result["SOLVED"], result["FAILED"], row["y"]) == (7, 1, None)
    assert cause in row["note"]
    assert path.read_text("utf-8").splitlines()[row["file_line"] - 1].startswith("&DSPOL;100000000000;")
    assert full(1) not in result.by_id()


def test_pairs_far_apart_are_doubted(tmp_path):
    result = imported(two_parcels().save(tmp_path, edit=lambda text: text.replace("745000.05", "745100.05")))
    assert [row["id"] for row in result.rows() if row["status"] == "warning"] == [full(1)]


def continued(text):
    lines = [line if len(line) < 20 else "¤\r\n".join([line[:9], line[9:20], line[20:]]) for line in text.split("\r\n")]
    return "\r\n".join(line.removesuffix("¤\r\n") for line in lines)


@pytest.mark.parametrize("code_page", CODE_PAGES)
@pytest.mark.parametrize("edit", [str, continued, lambda text: text.replace("\r", ""), lambda text: text + text])
def test_code_pages_continued_lines_and_joined_files_give_the_same(tmp_path, monkeypatch, code_page, edit):
    expected = content(imported(two_parcels().save(tmp_path)))
    monkeypatch.setattr(blocks, "_PIECE", 37)
    result = imported(two_parcels().save(tmp_path, code_page, edit=edit))
    assert content(result) == expected
    assert "Žďár" in result.report
    assert "Šťastný" in result.report


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1250"])
def test_a_file_that_an_editor_saved_again(tmp_path, encoding):
    expected = content(imported(path := two_parcels().save(tmp_path)))
    path.write_bytes(continued(two_parcels().text()).encode(encoding))
    result = imported(path)
    assert content(result) == expected
    assert "Žďár" in result.report


def test_a_map_with_no_numbers_gives_points_and_says_why_no_parcels(tmp_path):
    result = imported(two_parcels().save(tmp_path, without=["PAR"]))
    assert (result["SOLVED"], result.rows("PARCELS"), result.warnings) == (8, [], [])
    assert "has no parcels" in result.log


def without_records(path, folder, *starts):
    lines = [line for line in path.read_bytes().splitlines() if not line.startswith((b"&DPAR;", *starts))]
    (folder / "free.vfk").write_bytes(b"\n".join(lines))
    return folder / "free.vfk"


@pytest.mark.parametrize("path", [VILLAGE / "map.vfk", pytest.param(VFK, marks=needs_sample)])
def test_a_map_alone_gives_the_same_parcels_with_no_recorded_areas(tmp_path, path):
    whole, alone = imported(path).by_id("PARCELS"), imported(without_records(path, tmp_path))
    assert alone.by_id("PARCELS").keys() == whole.keys() and not alone.warnings and "has the map alone" in alone.log
    for row in alone.rows("PARCELS"):
        listed = whole[row["id"]]
        assert row["geometry"].isGeosEqual(listed["geometry"])
        assert (row["recorded"], row["quality"], row["unit"]) == (None, listed["quality"], listed["unit"])


def test_a_parcel_of_which_a_map_alone_has_just_the_hole_is_left_out(tmp_path):
    unit = MadeUpUnit()
    outer, inner = ([unit.corner(complex(Y, X) + size * 1j**turn, 1) for turn in range(4)] for size in (30, 5))
    garden = unit.parcel("12", [outer, inner], GARDEN, 1, label=complex(Y + 20, X))
    unit.parcel("st. 5", [inner], BUILT_UP, 1)
    path = unit.write(tmp_path / "map.vfk")
    far = [line for line in path.read_bytes().splitlines() if line.endswith(b";21900;%d;" % garden.key)]
    result = imported(without_records(path, tmp_path, *far), STRICT=True)
    assert [(row["id"], row["geometry"].area()) for row in result.rows("PARCELS")] == [("st. 5", 50)]
    assert "left out: 1 (12)" in result.log and not result.warnings


@needs_sample
def test_the_neighbours_in_an_export_for_a_plan_cause_no_warning(tmp_path):
    path = VFK.parent / "gp166" / "export.vfk"
    result, alone = imported(path), imported(without_records(path, tmp_path))
    assert (list(result.by_id("PARCELS")), result.warnings, alone.warnings) == (["1496/8", "2236/31"], [], [])
    lines = [line.points for line in read_export(path).map.lines if line.kind is LineKind.BOUNDARY]
    drawn = [QgsGeometry.fromPolylineXY([QgsPointXY(-each.yx[0], -each.yx[1]) for each in line]) for line in lines]
    # Many lines of this old export do not name both their parcels, so not every face closes.
    faces, found = QgsGeometry.polygonize(drawn).asGeometryCollection(), alone.rows("PARCELS")
    assert len(found) == 31 and all(any(map(row["geometry"].isGeosEqual, faces)) for row in found)


@needs_sample
def test_a_proposal_gives_its_old_and_new_points():
    result = imported(VFK.parent / "gp166" / "proposal.vfk")
    new = [row["id"] for row in result.rows() if "proposed" in row["note"]]
    assert (result["SOLVED"], new, result.warnings) == (7, [full(own, 166, "680877") for own in (1, 2)], [])
    assert "is a proposal of change" in result.log


def test_a_made_up_unit_has_the_areas_that_it_records(tmp_path):
    unit = grid_unit(30)
    found = areas(imported(unit.write(tmp_path / "grid.vfk")))
    assert {name: row["area"] for name, row in found.items()} == {each.number: each.area for each in unit.parcels}


def test_a_file_that_is_cut_off_anywhere_is_refused(tmp_path):
    whole = (path := two_parcels().save(tmp_path)).read_bytes()
    for data in (*(whole[:size] for size in range(20, len(whole) - 3, 97)), whole[:-3], whole + whole[:900]):
        path.write_bytes(data)
        assert "is cut off" in refusal("import_vfk", INPUT=str(path))


@pytest.mark.parametrize("data", [b"", b"1 745000.00 1045000.00\n", b"PK\x03\x04\x00\x00", b"\xff\xfe\x00", b"&Hello"])
def test_what_is_not_vfk_is_refused(tmp_path, data):
    (tmp_path / "map.vfk").write_bytes(data)
    assert "is not a VFK file" in refusal("import_vfk", INPUT=str(tmp_path / "map.vfk"))


def test_other_faults_of_a_file_are_named(tmp_path):
    def edited(old, new):
        return str(two_parcels().save(tmp_path, edit=lambda text: text.replace(old, new)))

    assert "no points" in refusal("import_vfk", INPUT=str(two_parcels().save(tmp_path, without=["SOBR", "SPOL"])))
    assert "SOURADNICE_X" in refusal("import_vfk", INPUT=edited("SOURADNICE_X", "X"))
    assert "export of changes" in imported(edited("ZMENY;0", "ZMENY;1")).warnings[0]
    assert "The first is line 9." in imported(edited("&DOPSUB", "DOPSUB")).warnings[0]


def test_owners_are_not_kept_and_nothing_is_written(tmp_path, monkeypatch):
    folder, temporary = tmp_path / "given", tmp_path / "temporary"
    folder.mkdir()
    temporary.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    # The owner's text goes on in a line that looks like a point.
    disguised = f"¤\r\n&DSOBR;9;0;{UNIT};1;;1;;745000;1045000;{OWNER}"
    path = two_parcels().save(folder, edit=lambda text: text.replace(OWNER, OWNER + disguised))
    folder.chmod(0o555)
    changed = folder.stat().st_mtime_ns
    algorithm("import_vfk")
    with ThreadPoolExecutor(2) as pool:
        counts = list(pool.map(lambda _: imported(path, REPORT=None)["SOLVED"], range(2)))
    result = imported(path)
    folder.chmod(0o755)
    assert counts == [8, 8]
    assert (list(folder.iterdir()), folder.stat().st_mtime_ns, list(temporary.iterdir())) == ([path], changed, [])
    assert OWNER[:5] not in result.report + result.log + repr(blocks.read_vfk(path, POINT_BLOCKS | PARCEL_BLOCKS))


@pytest.mark.parametrize("as_layer", [True, False])
def test_short_numbers_find_the_points_and_an_ambiguous_one_fails_its_row(tmp_path, as_layer):
    made = two_parcels()
    made.point(4, 0, 100, unit="600002")
    path = made.save(tmp_path)
    known = imported(path) if as_layer else None
    pairs = [{"station": "791-3", "target": target} for target in ("791-2", "791-4", "600001-791-4", "791-99")]
    rows = run("bearing_distance", POINTS=known.layer() if known else str(path), INPUT=pairs).rows("RESULTS")
    assert [row["distance"] for row in rows] == [20, None, 30, None]
    assert "791-4 matches points of several cadastral units" in rows[1]["note"]
    assert list(tmp_path.iterdir()) == [path]


def test_a_vfk_serves_as_a_list_and_points_elsewhere_to_its_import(tmp_path):
    path = two_parcels().save(tmp_path)
    listed = run("import_coordinates", INPUT=str(path)).by_id()
    assert (len(listed), listed[full(1)]["y"], listed[full(2)]["quality"]) == (8, 745000.05, "4")
    assert "Import cadastral map (VFK)" in refusal("parcel_area", INPUT=str(path))
    assert "Import cadastral map (VFK)" in refusal("import_field_book", INPUT=str(path))
    assert list(tmp_path.iterdir()) == [path]


def test_the_map_shows_short_numbers_and_parcel_numbers(tmp_path):
    result = imported(two_parcels().save(tmp_path))
    for output, first in ((OUTPUT, "791-1"), (PARCELS, "12/3")):
        layer, context = result.layer(output.name), QgsExpressionContext()
        style_layer(layer, output.fields)
        context.setFeature(next(layer.getFeatures()))
        assert QgsExpression(layer.labeling().settings().fieldName).evaluate(context) == first


@needs_sample
def test_a_real_map_agrees_with_gdal_and_with_its_recorded_areas(tmp_path):
    result = imported(VFK)
    assert (result["SOLVED"], result["FAILED"], result.warnings) == (1694, 0, [])
    assert sorted(abs(row["diff"]) for row in areas(result).values()) == [0] * 137 + [1] * 7

    # The driver writes its database beside the file.
    oracle = ogr.Open(shutil.copy(VFK, str(tmp_path)))
    for block, pair in (("SPOL", ("y", "x")), ("SOBR", ("y_map", "x_map"))):
        theirs = {
            full(int(point["CISLO_BODU"]), point["CISLO_ZPMZ"], point["KATUZE_KOD"]): (
                point["SOURADNICE_Y"],
                point["SOURADNICE_X"],
            )
            for point in oracle.GetLayerByName(block)
        }
        assert {row["id"]: tuple(row[axis] for axis in pair) for row in result.rows()} == theirs
    for ours, theirs in zip(result.layer("PARCELS").getFeatures(), oracle.GetLayerByName("PAR")):
        assert ours["recorded"] == theirs["VYMERA_PARCELY"]
        assert ours.geometry().symDifference(QgsGeometry.fromWkt(theirs.geometry().ExportToWkt())).area() < 1e-6


@needs_sample
def test_a_vfk_gives_known_points_after_qgis_has_checked_it_as_a_layer(tmp_path):
    path, context = shutil.copy(VFK, str(tmp_path)), QgsProcessingContext()
    # qgis_process does this before the run.
    task = algorithm("bearing_distance")
    assert task.parameterDefinition("POINTS").checkValueIsAcceptable(path, context)
    result = run("bearing_distance", context=context, POINTS=path, INPUT=[{"station": "42-61", "target": "42-60"}])
    assert result.rows("RESULTS")[0]["distance"] == pytest.approx(math.hypot(11.69, 11.29), abs=1e-6)
