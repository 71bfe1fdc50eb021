import pytest
from support.qgis_tools import points, refusal, run, saved, table
from support.reference_data import INSTRUMENTS, needs

HEADER = "9999\n999999999\n00042\n1\n3\n0\n2\n"
POLAR = "1 4001 1.52\n4002 61.20 1.50 0.0000 98.1200\n-1\n17 24.10 1.50 7.6200 96.9500 * <b>kůlna\n/\n"
TAPED = "0 A 0.00 0.00\nB 100.00 0.00\n-1\n7 30.00 4.00\n/\n"


@pytest.fixture
def file(tmp_path):
    def write(text, encoding="cp1250"):
        (tmp_path / "book.dat").write_bytes(text.encode(encoding))
        return str(tmp_path / "book.dat")

    return write


@pytest.mark.parametrize("encoding", ["cp1250", "utf-8-sig", "utf-16"])
def test_the_table_is_in_gon_as_recorded(file, encoding):
    result = run("import_field_book", INPUT=file(HEADER + POLAR + "-2\n", encoding), ANGLE_UNIT=1)
    row = result.rows()[1]
    assert [row[key] for key in ("station", "target", "code", "role")] == ["4001", "17", "<b>kůlna", "detail"]
    assert [row[key] for key in ("direction", "zenith", "slope_dist", "file_line")] == [7.62, 96.95, 24.1, 11]
    assert (result["FORMAT"], result["SOLVED"], result["FAILED"]) == ("MAPA2", 2, 0)
    assert "&lt;b&gt;kůlna" in result.report and "prefix 00042" in result.log


def test_prefixes(file):
    path = file(HEADER + POLAR + "-2\n")
    assert run("import_field_book", INPUT=path, PREFIX="12345600042").rows()[1]["target"] == "123456000420017"
    assert run("import_field_book", INPUT=path, HEADER_PREFIX=True).rows()[1]["target"] == "000420017"
    others = run("import_field_book", INPUT=file("station,target,direction\nKV-1,123450001,0\n"), PREFIX="42").rows()[0]
    assert (others["station"], others["target"]) == ("KV-1", "123450001")


def test_bad_lines_and_the_cut_are_named(file):
    path = file(HEADER + POLAR.replace("-1\n", "-1\n5 x\n") + "1 4002\n4001 61.2 1.5")
    result = run("import_field_book", INPUT=path)
    statuses = [(row["file_line"], row["status"]) for row in result.rows("RESULTS")]
    assert statuses == [(9, "ok"), (11, "failed"), (12, "ok"), (14, "warning"), (15, "failed")]
    assert "Line 11: “5 x”" in result.log and "“5 x”" in result.report and result["FAILED"] == 2
    assert "ends at line 15" in result.log and "ends at line 15" in result.report
    assert "Line 11" in refusal("import_field_book", INPUT=path, STRICT=True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("\0\1\2\3" * 50, "not text"),
        ("1 612410.25 1131872.40\n", "Import coordinate list"),
        (HEADER + "-2\n", "no sightings"),
        ("station,target,distance\nA,B,far\n", "Line 2: distance is “far”"),
    ],
)
def test_no_sightings_is_an_error(file, text, cause):
    assert cause in refusal("import_field_book", INPUT=file(text))


def test_orthogonal_rows_go_straight_into_their_algorithm(file):
    book = run("import_field_book", INPUT=file(HEADER + TAPED + "-2\n"))
    known = points({"A": (600000, 1100000), "B": (600000, 1100100)})
    point = run("orthogonal_survey", POINTS=known, INPUT=book.layer("OUTPUT_ORTHOGONAL")).by_id()["7"]
    assert (point["y"], point["x"]) == pytest.approx((600004, 1100030), abs=1e-3)
    assert "OUTPUT_ORTHOGONAL" in book.log


def test_a_file_with_no_station(file):
    path = file("target;direction\nB;1\n")
    nameless = run("import_field_book", INPUT=path)
    assert "STATION" in nameless.log and nameless.rows()[0]["station"] == "?1"
    named = run("import_field_book", INPUT=path, STATION="A").rows()[0]
    assert (named["station"], named["status"]) == ("A", "ok")
    assert "1 unnamed" in refusal("import_field_book", INPUT=path, STATION="A, B")


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "ods"])
def test_saved_tables(tmp_path, suffix):
    rows = [{"station": "007", "target": 123456000420017, "direction": 90.0, "slope_dist": 412.35}]
    result = run("import_field_book", INPUT=saved(table(rows), tmp_path / f"book.{suffix}"), ANGLE_UNIT=1)
    assert [result.rows()[0][key] for key in rows[0]] == ["007", "123456000420017", 100, 412.35]


def test_its_own_output_reads_back(file, tmp_path):
    first = run("import_field_book", INPUT=file(HEADER + POLAR + "-2\n"), OUTPUT=str(tmp_path / "a.csv"))
    run("import_field_book", INPUT=first["OUTPUT"], OUTPUT=str(tmp_path / "b.csv"))
    a, b = ([row.split(",")[:14] for row in (tmp_path / name).read_text().splitlines()] for name in ("a.csv", "b.csv"))
    assert a == b and len(a) == 3


def gsi_point(number, east, north):
    return f"*110001+{number:016} 81..10{round(east * 1000):+017} 82..10{round(north * 1000):+017} \n"


@pytest.mark.parametrize("pair", [(612410.25, 1131872.4), (-612410.25, -1131872.4), (1131872.4, 612410.25)])
def test_sjtsk_coordinates_in_any_sign_and_order(file, pair):
    path = file(gsi_point(7, *pair))
    assert "POINTS_ONLY" in refusal("import_field_book", INPUT=path)
    point = run("import_field_book", INPUT=path, POINTS_ONLY=True).by_id("OUTPUT_POINTS")["7"]
    place = point["geometry"].asPoint()
    assert (point["y"], point["x"], -place.x(), -place.y()) == pytest.approx((612410.25, 1131872.4) * 2, abs=1e-6)


def test_local_coordinates_get_no_crs(file):
    result = run("import_field_book", INPUT=file(gsi_point(7, 5000, 1000)), POINTS_ONLY=True)
    point = result.rows("OUTPUT_POINTS")[0]
    assert (point["y"], point["x"]) == (5000, 1000) and not result.layer("OUTPUT_POINTS").crs().isValid()


@needs(INSTRUMENTS)
@pytest.mark.parametrize(
    ("name", "maker", "count"),
    [
        ("20151125.sdr", "Sokkia", 14),
        ("jkv.gts7", "Topcon", 4),
        ("RILIEVO.gsi", "Leica", 23),
        ("leica_gsi16_gurob.gsi", "Leica", 343),
        ("nikon_raw_v200.tops", "Nikon", 82),
    ],
)
def test_real_files_are_told_by_their_content(tmp_path, name, maker, count):
    (tmp_path / "book.txt").write_bytes((INSTRUMENTS / name).read_bytes())
    result = run("import_field_book", INPUT=str(tmp_path / "book.txt"), STATION="S1")
    stations = [row["station"] for row in result.rows()]
    assert result["FORMAT"].startswith(maker) and (len(stations), result["FAILED"]) == (count, 0)
    assert (set(stations) == {"S1"}) == (maker == "Leica")


@pytest.mark.parametrize(("usual", "last"), [("", "fence"), ("fence", ""), ("1", "1.0"), ("fence", "fence")])
def test_a_large_table_keeps_a_text_that_fills_its_column_and_one_that_differs_late(file, usual, last):
    rows = "".join(f"A,{number},1,10,{usual}\n" for number in range(2500))
    book = run("import_field_book", INPUT=file(f"station,target,direction,distance,code\n{rows}A,B,1,10,{last}\n"))
    reduced = run("reduce_observations", OBSERVATIONS=book.layer(), SCALE=1, REPORT=None, RESULTS=None).rows()
    assert [(row["station"], row["code"]) for row in reduced] == [("A", usual)] * 2500 + [("A", last)]


def test_a_column_with_one_late_value_in_a_large_table_is_read(file):
    rows = "".join(f"A,{number},1,10,\n" for number in range(2500))
    book = run("import_field_book", INPUT=file(f"station,target,direction,distance,off_along\n{rows}A,B,1,10,0.3\n"))
    reduced = run("reduce_observations", OBSERVATIONS=book.layer(), SCALE=1, REPORT=None, RESULTS=None).rows()
    assert [(row["off_along"], row["zenith"], row["grid_dist"]) for row in reduced[-2:]] == [
        (None, None, 10),
        (0.3, None, 10),
    ]
