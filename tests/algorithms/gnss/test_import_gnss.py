"""From a rover's file to checked points."""

import csv

import pytest
from smernik.formats.rovers.detect import is_rover_file
from support.examples import VILLAGE
from support.qgis_tools import refusal, run
from support.simulated.rovers import MARK, emlid, in_etrs, occupation, village_rover

SLOVAK = (535523.0, 1258746.0, 140.3)


@pytest.fixture
def imported(tmp_path):
    return lambda *rows, **more: run("import_gnss", INPUT=emlid(tmp_path / "rover.csv", *rows), **more)


def yxz(row):
    return pytest.approx((row["y"], row["x"], row["z"]), abs=0.0005)


def test_two_sound_occupations_give_their_mean_with_no_warning(imported):
    result = imported(occupation("4001", dy=-0.01, dz=0.02), occupation("7"), occupation("4001", 4, dy=0.01, dz=-0.02))
    twice, once = result.rows()
    assert yxz(twice) == MARK and yxz(once) == MARK and result.warnings == []
    assert (twice["count"], twice["dp"], twice["dz"], twice["hours"]) == pytest.approx((2, 0.02, 0.04, 4), abs=0.0005)
    assert (twice["status"], twice["note"], twice["code"], twice["method"]) == ("ok", "", "nail", "gnss")
    assert (once["status"], once["count"], once["dp"]) == ("ok", 1, None) and "occupied once" in once["note"]
    assert (once["m_xy"], twice["m_xy"]) == pytest.approx((0.0131, 0.0093), abs=0.0001)
    row = result.rows("RESULTS")[1]
    assert (row["lat"], row["lon"], row["h"]) == pytest.approx(in_etrs(*MARK), abs=1e-9, rel=1e-6)
    assert (row["id"], row["satellites"], row["started"], row["file_line"]) == ("7", 16, "2026-05-20 06:00:00", 3)
    for text in ("2.134", "fixed", "2026-05-20 10:00:10", "Reach RS2", "not among the programs", "annex 9", "PDOP"):
        assert text in result.report


@pytest.mark.parametrize(
    "hours, dop, is_independent",
    [(0.1, 2, False), (0.99, 2, False), (1, 2, True), (2, 8, False), (3.1, 8, True), (22.9, 2, True), (23, 2, False),
     (24.9, 2, False), (25, 2, True), (26.5, 8, False), (71, 2, False), (73, 2, True)],
)  # fmt: skip
def test_the_czech_rule_of_time(imported, hours, dop, is_independent):
    (point,) = imported(occupation("1", dop=dop), occupation("1", hours, dy=0.01, dop=dop)).rows()
    assert (point["status"] == "ok", "not independent" in point["note"]) == (is_independent, not is_independent)


def test_what_else_the_time_rule_comes_to(imported):
    assert imported(occupation("1", dop=8), occupation("1", 2, dy=0.01)).rows()[0]["status"] == "ok"
    assert imported(*(occupation("1", hours, dy=hours / 100) for hours in (0, 0.1, 3))).rows()[0]["status"] == "ok"
    assert "Galileo" in imported(occupation("1"), occupation("1", 28, dy=0.01)).rows()[0]["note"]
    in_slovakia = (occupation("1", hours, at=SLOVAK, samples=3) for hours in (0, 0.1))
    assert imported(*in_slovakia).rows()[0]["status"] == "ok"


@pytest.mark.parametrize(
    "rows, dy, count, words",
    [
        ([{"status": "FLOAT"}], 0, 1, "float, not fixed"),
        ([{"status": "FLOAT"}, {"status": "FLOAT", "hours": 4}], 0, 2, "float, not fixed"),
        ([{"status": "SINGLE"}], 0, 1, "autonomous"),
        ([{"status": "RTK?"}], 0, 1, "not known to be a fixed"),
        ([{"status": "FLOAT", "dy": 0.4}, {"hours": 4}], 0, 1, "worse solution, up to 0.400 m"),
        ([{}, {"hours": 4, "dy": 0.2}], 0.1, 2, "differ by 0.200 m"),
        ([{}, {"hours": 4, "dy": 30}], 30, 1, "two places"),
        ([{}, {"hours": 2, "dy": 0.5}, {"hours": 4}], 0, 2, "those that agree"),
        ([{"dz": 0.2}, {"hours": 4, "dz": -0.2}], 0, 2, "antenna heights"),
        ([{"dop": 9}], 0, 1, "DOP of 9.0"),
        ([{"samples": 3}], 0, 1, "3 record(s)"),
        ([{"rms": 0.2}], 0, 1, "mean error is 0.142 m"),
    ],
)
def test_no_doubtful_point_is_ok(imported, rows, dy, count, words):
    result = imported(*(occupation("1", **row) for row in rows))
    (point,) = result.rows()
    assert (point["status"], point["count"]) == ("warning", count) and words in point["note"] and words in result.log
    assert yxz(point) == (MARK[0] + dy, *MARK[1:])
    assert {row["status"] for row in result.rows("RESULTS")} == {"warning"}


def test_a_float_beside_two_fixes_is_only_left_out(imported):
    result = imported(occupation("1", status="FLOAT", dy=0.3), occupation("1", 0.1), occupation("1", 4))
    assert yxz(result.rows()[0]) == MARK and result.rows()[0]["status"] == "ok"
    assert [row["status"] for row in result.rows("RESULTS")] == ["warning", "ok", "ok"]


def test_suffixes_are_pointed_out_and_dropped_on_request(imported):
    rows = occupation("12.1"), occupation("12.2", 4, dy=0.02)
    assert list(imported(*rows).by_id()) == ["12.1", "12.2"] and "DROP_SUFFIX" in imported(*rows).log
    assert imported(*rows, DROP_SUFFIX=True).by_id()["12"]["count"] == 2


def test_a_later_export_does_not_confirm_the_earlier_one(imported, tmp_path):
    later = emlid(tmp_path / "later.csv", occupation("1"), occupation("2"), occupation("2", 5, dy=0.01))
    points = imported(occupation("1"), occupation("2"), MORE_FILES=later).by_id()
    assert (points["1"]["count"], points["2"]["count"]) == (1, 2)


def test_a_bad_line_fails_alone_and_a_keyed_point_is_left_out(imported):
    result = imported(
        occupation("1"),
        occupation("2").replace("50.0", "5O.0", 1).replace("49.9", "4g.9", 1),
        "3,,,,,,15.1,50.1,300" + "," * 14,
    )
    assert list(result.by_id()) == ["1"] and (result["SOLVED"], result["FAILED"]) == (1, 1)
    assert "Line 3 (2)" in result.log and "keyed in" in result.rows("RESULTS")[2]["note"]


def czech_controller(path, h_above=0.0, dy=0.0):
    def dms(degrees):
        minutes, seconds = divmod(round(degrees * 3600, 5), 60)
        return f"{minutes // 60:.0f} {minutes % 60:02.0f} {seconds:08.5f}"

    lat, lon, h = in_etrs(*MARK)
    position = (
        f"{MARK[0] + dy:.3f};{MARK[1]};{MARK[2]:.3f};{dms(lat)};{dms(lon)};{h + h_above:.3f};2.000;1.4;0.011;0.02"
    )
    lines = ["Název;Y;X;Z;Zem. šířka;Zem. délka;H;Ant H;PDOP;HRMS;VRMS;Status;Začátek;Konec"]
    lines += [
        f"4001;{position.replace('.', ',')};Fixní;20.5.2026 {hour}:10:00;20.5.2026 {hour}:10:20" for hour in (8, 12)
    ]
    path.write_bytes("\r\n".join(lines).encode("cp1250"))
    return run("import_gnss", INPUT=str(path))


def test_a_czech_controller(tmp_path):
    result = czech_controller(tmp_path / "body.csv")
    (point,) = result.rows()
    assert yxz(point) == MARK and (point["status"], point["hours"], result.warnings) == ("ok", 4, [])
    assert result.rows("RESULTS")[0]["started"] == "2026-05-20 06:10:00"
    assert yxz(czech_controller(tmp_path / "body.csv", h_above=2.07).rows()[0]) == MARK
    assert "own height" in czech_controller(tmp_path / "body.csv", h_above=0.5).rows()[0]["note"]
    off = czech_controller(tmp_path / "body.csv", dy=7)
    assert yxz(off.rows()[0]) == MARK and "7.000 m from here" in off.rows()[0]["note"]


@pytest.mark.parametrize(
    "text",
    [
        "4001 703011.888 1058147.296 255.552 hřeb\n4001 703011.908 1058147.296 255.572 hřeb\n",
        "4001;-1058147,296;-703011,888;255,552\n4001;-1058147,296;-703011,908;255,572\n",
        "Bod,Y,X,H\n4001,703011.888,1058147.296,255.552\n4001,703011.908,1058147.296,255.572\n",
    ],
)
def test_a_plain_list_in_which_points_stand_twice(tmp_path, text):
    (tmp_path / "list.txt").write_text(text, encoding="utf-8")
    result = run("import_gnss", INPUT=str(tmp_path / "list.txt"))
    (point,) = result.rows()
    assert yxz(point) == MARK and (point["count"], point["status"], result.warnings) == (2, "ok", [])
    assert "times are missing" in point["note"] and result.rows("RESULTS")[0]["lat"] == pytest.approx(50, abs=1e-6)


def test_degrees_that_a_spreadsheet_has_rounded(tmp_path):
    rows = [f"{row};50,{row}1234;15,{row}4321;300" for row in range(1, 6)]
    (tmp_path / "rounded.csv").write_text("\n".join(["id;lat;lon;h", *rows]))
    assert all("rounded" in row["note"] for row in run("import_gnss", INPUT=str(tmp_path / "rounded.csv")).rows())


def test_what_is_no_rovers_file_is_refused_with_the_cause(tmp_path):
    for text, words in (
        ("<gpx/>", "<gpx>"),
        ("lat,lon\n50,15\n", "point numbers"),
        ("", "no point"),
        ("id,lat,lon\n1,40,3\n", "CRS"),
    ):
        (tmp_path / "file.txt").write_text(text)
        assert words in refusal("import_gnss", INPUT=str(tmp_path / "file.txt"))


def test_the_points_are_known_points_of_a_survey(tmp_path):
    rover, book = village_rover(tmp_path / "rover.csv"), str(VILLAGE / "village.zap")
    with (VILLAGE / "truth.csv").open(encoding="utf-8") as file:
        truth = {row["id"]: (float(row["y"]), float(row["x"])) for row in csv.DictReader(file)}
    direct = run("compute_survey", FIELD_BOOK=book, ROVER_FILE=rover)
    chained = run(
        "compute_survey",
        FIELD_BOOK=book,
        POINTS=run("import_gnss", INPUT=rover, OUTPUT=str(tmp_path / "rtk.gpkg"))["OUTPUT"],
    )
    assert len(direct.rows()) > 300
    for own, other in zip(direct.rows(), chained.rows()):
        assert (own["y"], own["x"]) == pytest.approx(truth[own["id"]], abs=0.06)
        assert (own["y"], own["m_xy"], own["status"]) == pytest.approx((other["y"], other["m_xy"], other["status"]))
    measured = direct.by_id("ALL_POINTS")["4001"]
    assert (measured["method"], measured["code"], measured["status"]) == ("gnss", "nail", "ok")
    assert "Points by GNSS" in direct.report


def test_a_float_point_passes_its_warning_on(tmp_path):
    rover = village_rover(tmp_path / "rover.csv", status="FLOAT")
    result = run("compute_survey", FIELD_BOOK=str(VILLAGE / "village.zap"), ROVER_FILE=rover)
    assert "not fixed" in result.by_id("ALL_POINTS")["4002"]["note"] and any(
        "not fixed" in each for each in result.warnings
    )
    assert sum(row["status"] == "warning" for row in result.rows()) > 10


def test_a_given_point_holds_and_checks_the_rover(tmp_path):
    files = {"FIELD_BOOK": str(VILLAGE / "village.zap"), "COORDINATES": str(VILLAGE / "known_points.txt")}
    result = run("compute_survey", **files, ROVER_FILE=village_rover(tmp_path / "rover.csv", off=0.5))
    given = result.by_id("ALL_POINTS")["4002"]
    assert (given["y"], given["method"], given["status"]) == (748210.53, "given", "ok")
    assert sum("lies 0.500 m away" in each for each in result.warnings) == 1 and "It checks the known" in result.report


P = {"Y": 742000, "X": 1045000, "B": 50.070757155, "L": 14.436242116}


def typed(tmp_path, *rows, task="import_gnss", **more):
    lines = [";".join(rows[0]), *(";".join(map(str, row.values())) for row in rows)]
    (tmp_path / "typed.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
    return run(task, INPUT=str(tmp_path / "typed.csv"), **more)


@pytest.mark.parametrize(
    "headings",
    ["Y X H=250 B L", "Y X H=250 B L Hel=294.915", "B L H=294.915 Y X", "Y X H(Bpv)=250 B L h(ETRS89)=294.915",
     "Y X Hel=294.915", "B L H(Bpv)=250 Hel=294.915", "Y X Z=250 B L H=294.915", "Y X Z=294.915 B L Hel=294.915"],
)  # fmt: skip
def test_the_two_heights_are_told_apart(tmp_path, headings):
    row = {"Bod": 1} | {name: value or P[name] for name, _, value in (each.partition("=") for each in headings.split())}
    (point,) = typed(tmp_path, row).rows()
    assert yxz(point) == (742000, 1045000, 250) and point["status"] == "ok"
    if "B" in row:
        assert typed(tmp_path, row, task="etrs_to_sjtsk").rows()[0]["z"] in (None, pytest.approx(250, abs=0.001))


def test_heights_that_contradict_each_other(tmp_path):
    assert typed(tmp_path, {"Bod": 1, **P, "Z": 250, "H": 250}).rows()[0]["status"] == "warning"
    assert "250.000" in typed(tmp_path, {**P, "Z": 250, "H": 296.985}, task="etrs_to_sjtsk").rows()[0]["note"]


@pytest.mark.parametrize("heading", ["Kvalita", "Typ fixu", "Status"])
def test_a_float_is_found_under_any_heading(tmp_path, heading):
    result = typed(tmp_path, {"Název": 1, "Y": P["Y"], "X": P["X"], "Z": 250, heading: "Float"})
    assert "not fixed" in result.rows()[0]["note"] and is_rover_file(tmp_path / "typed.csv")


def test_the_controllers_coordinates_outdo_rounded_degrees(tmp_path):
    (point,) = typed(tmp_path, {"Bod": 1, **P, "B": 50.07076, "L": 14.43624, "Z": 250, "Hel": 294.915}).rows()
    assert yxz(point) == (742000, 1045000, 250)


def test_a_shift_of_all_points_is_the_controllers_and_one_of_a_single_point_is_in_doubt(tmp_path):
    rows = [{"Bod": row, **P, "Y": P["Y"] + dy, "Hel": 294.915} for row, dy in enumerate((0.5, 0.5, 0.5, 2))]
    result = typed(tmp_path, *rows)
    assert [row["status"] for row in result.rows()] == ["ok"] * 3 + ["warning"] and "At 3 occ" in result.warnings[0]


def test_a_list_near_the_border_gets_the_czech_rules(tmp_path):
    rows = [{"Bod": 1, "Y": 565000, "X": 1203000, "Začátek": f"20/05/2026 10:0{minute}"} for minute in (0, 5)]
    assert "not independent" in typed(tmp_path, *rows).rows()[0]["note"]
    assert typed(tmp_path, *rows, COUNTRY=2).rows()[0]["status"] == "ok"


def test_a_failed_check_casts_doubt_on_the_rovers_other_points_and_a_sound_one_lends_its_height(tmp_path):
    files = {"FIELD_BOOK": str(VILLAGE / "village.zap"), "COORDINATES": str(VILLAGE / "known_points.txt")}
    rows = (
        occupation(name, dy=dy, dz=2, at=(748609.46, 1104309.87, 395.71)) for name, dy in (("4001", 0), ("9001", 9))
    )
    result = run("compute_survey", **files, ROVER_FILE=emlid(tmp_path / "high.csv", *rows))
    assert "checks on known points have failed (4001)" in result.by_id("ALL_POINTS")["9001"]["note"]

    flat = [" ".join(line.split()[:3]) for line in (VILLAGE / "known_points.txt").read_text("utf-8").splitlines()[1:]]
    (tmp_path / "flat.txt").write_text("\n".join(flat))
    files["COORDINATES"] = str(tmp_path / "flat.txt")
    result = run("compute_survey", **files, ROVER_FILE=village_rover(tmp_path / "rover.csv"))
    assert result.by_id("ALL_POINTS")["4001"]["z"] == pytest.approx(395.71, abs=0.001)
