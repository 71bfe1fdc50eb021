"""Small books whose right answer is known, from their files."""

import math
import re

import pytest
from qgis.core import QgsFeatureRequest
from support.files import CASES
from support.qgis_tools import refusal, rows_of, run

BOOKS = CASES / "books"
POINT_1 = (600030, 1100020, 291)
TRUTH = {
    name: (float(y), float(x)) for name, y, x in map(str.split, (BOOKS / "job_truth.txt").read_text().splitlines())
}


def computed(book, known="known.txt", **parameters):
    return run("compute_survey", FIELD_BOOK=str(BOOKS / book), COORDINATES=str(BOOKS / known), SCALE=1, **parameters)


def imported(book, **parameters):
    result = run("import_field_book", INPUT=str(BOOKS / book), **parameters)
    return result.layer().materialize(QgsFeatureRequest())


def job(name, algorithm="compute_survey", **parameters):
    if algorithm == "compute_survey":
        return computed(f"job_{name}.zap", f"job_{name}.txt", **parameters)
    known = str(BOOKS / f"job_{name}.txt")
    return run(algorithm, OBSERVATIONS=imported(f"job_{name}.zap"), POINTS=known, SCALE=1, **parameters)


def place(point):
    return point["y"], point["x"], point["z"]


def miss(point, name=None):
    return math.dist((point["y"], point["x"]), TRUTH[name or point["id"]])


def worst_ok(result):
    return max((miss(row) for row in result.rows() if row["status"] == "ok" and row["id"] in TRUTH), default=0)


EVERY_ROUTE = pytest.mark.parametrize("algorithm", ["compute_survey", "polar_survey", "adjust_network"])


@EVERY_ROUTE
def test_a_sound_job_has_no_warning(algorithm):
    result = job("sound", algorithm)
    assert result.warnings == [] and result.rows("FINDINGS") == []
    assert {row["status"] for row in result.rows()} == {"ok"} and worst_ok(result) < 0.05


@EVERY_ROUTE
def test_a_wrong_known_station_is_the_one_finding(algorithm):
    result = job("station_off", algorithm)
    (finding,) = result.rows("FINDINGS")
    assert (finding["cause"], finding["point"]) == ("known_point", "4001") and "job_station_off" in finding["file"]
    assert finding["size"] == pytest.approx(1.246, abs=0.04) and finding["file_line"] == 1
    assert [float(value) for value in finding["suggest"].split()] == pytest.approx([578358.09, 1044762.99], abs=0.04)
    assert result.warnings == [finding["note"]] and worst_ok(result) < 0.05


@EVERY_ROUTE
def test_a_knocked_instrument_doubts_the_points_between_its_two_sights(algorithm):
    result = job("knocked", algorithm)
    (finding,) = result.rows("FINDINGS")
    assert (finding["cause"], finding["station"]) == ("circle_moved", "5001")
    line = (BOOKS / "job_knocked.zap").read_text().splitlines()[finding["file_line"] - 1]
    assert line.startswith("4002 ") and f"ine {finding['file_line']}" in finding["note"]
    between = {row["target"] for row in rows_of(imported("job_knocked.zap")) if row["station"] == "5001"} & TRUTH.keys()
    between -= {"5002"}
    assert between and all("may be" in result.by_id()[name]["note"] for name in between)
    assert {row["id"] for row in result.rows() if row["status"] != "ok"} == between and worst_ok(result) < 0.05


@EVERY_ROUTE
def test_a_reused_number_gives_both_places(algorithm):
    result = job("number_reused", algorithm)
    assert [(row["cause"], row["point"]) for row in result.rows("FINDINGS")] == [("number_reused", "14")]
    first, second = (result.by_id()[name] for name in ("14", "14-2"))
    assert miss(first) < 0.05 and miss(second, "17") < 0.05
    assert first["status"] == second["status"] == "warning"


def test_the_protocol_opens_with_the_finding():
    result = job("station_off")
    assert re.search(r"<h2.*?>(.*?)</h2>", result.report)[1] == "Findings"
    assert "The known point 4001 is" in result.report and result.report.count("job_station_off.zap ·") == 1


def test_free_stations_that_detail_points_link():
    found = computed("linked_free_stations.gsi").by_id()
    truth = {
        "5001": (600050, 1100030, 301),
        "5002": (600070, 1100070, 300.5),
        "11": (600090, 1100010, 299),
        "12": (600030, 1100080, 301.5),
    }
    for name, expected in truth.items():
        assert place(found[name]) == pytest.approx(expected, abs=0.003)


def test_known_points_that_are_listed_twice_are_averaged():
    result = computed("plain.zap", "known_twice.txt")
    (point,) = result.rows()
    assert place(point) == pytest.approx(POINT_1, abs=0.003) and point["status"] == "ok"
    assert "their means are used: 4001, 4002, 4003" in result.log


def test_horizontal_distances_are_taken_as_such_on_request():
    result = computed("horizontal_distances.zap", DISTANCE_KIND=2)
    assert place(result.by_id()["1"]) == pytest.approx(POINT_1, abs=0.002) and not result.warnings
    assert "horizontal" in result.report and "slope" in computed("plain.zap").report
    table = imported("horizontal_distances.zap", DISTANCE_KIND=2)
    (point,) = run("polar_survey", OBSERVATIONS=table, POINTS=str(BOOKS / "known.txt"), SCALE=1).rows()
    assert place(point) == pytest.approx(POINT_1, abs=0.002)


def test_suffixes_are_named_and_dropped_on_request():
    message = refusal("compute_survey", FIELD_BOOK=str(BOOKS / "suffixed_targets.sdr"), POINTS=str(BOOKS / "known.txt"))
    assert "4002.1" in message and "DROP_SUFFIX" in message
    (point,) = computed("suffixed_targets.sdr", DROP_SUFFIX=True).rows()
    assert point["id"] == "1" and place(point) == pytest.approx(POINT_1, abs=0.002)


def test_a_prefix_that_only_the_list_has_is_named(tmp_path):
    known = tmp_path / "known.txt"
    known.write_text("".join(f"00791{line}\n" for line in (BOOKS / "known.txt").read_text().splitlines()))
    message = refusal("compute_survey", FIELD_BOOK=str(BOOKS / "plain.zap"), POINTS=str(known))
    assert "(PREFIX) to 00791" in message
    assert place(computed("plain.zap", known, PREFIX="00791").rows()[0]) == pytest.approx(POINT_1, abs=0.002)


def test_a_prefix_that_only_the_book_has_is_named():
    known = str(BOOKS / "known.txt")
    message = refusal("compute_survey", FIELD_BOOK=str(BOOKS / "plain.zap"), POINTS=known, PREFIX="00791")
    assert "The book has 007914001 where the known points have 4001" in message


def test_a_book_written_for_kokes_asks_for_the_kind_of_its_distances():
    result = computed("kokes_station_line.zap", DISTANCE_KIND=2)
    assert place(result.by_id()["1"]) == pytest.approx(POINT_1, abs=0.002) and not result.warnings
    unsaid = computed("kokes_station_line.zap").by_id()["1"]
    assert unsaid["status"] == "warning" and "DISTANCE_KIND" in unsaid["note"]


def test_a_keyed_azimuth_is_no_doubt():
    result = computed("keyed_azimuth.sdr")
    assert place(result.by_id()["1"]) == pytest.approx(POINT_1, abs=0.002) and not result.warnings


def test_heights_of_the_instrument_in_a_comment_and_in_a_word_with_an_angle_unit():
    for book, more in (("height_in_comment.raw", {"STATION": "4001"}), ("station_word_unit.gsi", {})):
        rows = run("import_field_book", INPUT=str(BOOKS / book), **more).rows()
        assert [(row["station"], row["h_station"], row["status"]) for row in rows] == [("4001", 1.5, "ok")] * 2


def test_a_level_is_not_taken_for_a_total_station():
    assert "smernik:levelling" in refusal("import_field_book", INPUT=str(BOOKS / "level.gsi"))
