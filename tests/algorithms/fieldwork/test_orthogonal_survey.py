import math

import numpy as np
import pytest
from smernik.core.fieldwork.orthogonal import Taped, orthogonal_survey
from smernik.core.fieldwork.settings import FieldSettings
from smernik.core.points import PointSet
from smernik.core.problems import RowNotes
from support.qgis_tools import points, refusal, run

TRUTH = {
    "A": (700000.0, 1050000.0),
    "B": (700060.0, 1050080.0),
    "C": (700090.0, 1050010.0),
    "1": (700038.0, 1050034.0),
    "2": (700010.0, 1050030.0),
    "3": (700066.0, 1050025.0),
}


def taped(line, start, end, targets, stretch=1.0, origin=0.0):
    """Rows by the scalar and vector products, written out."""
    (y0, x0), (y1, x1) = TRUTH[start], TRUTH[end]
    bearing = math.atan2(y1 - y0, x1 - x0)
    rows = []
    for target in targets:
        dy, dx = TRUTH[target][0] - y0, TRUTH[target][1] - x0
        chainage, offset = (
            dy * math.sin(bearing) + dx * math.cos(bearing),
            dy * math.cos(bearing) - dx * math.sin(bearing),
        )
        rows.append(
            {"line": line, "target": target, "chainage": origin + chainage * stretch, "offset": offset * stretch}
        )
    return rows


def known(*ids, crs="EPSG:5514"):
    return points({point: TRUTH[point] for point in ids}, crs)


def assert_true(result, *ids):
    found = result.by_id()
    assert set(found) == set(ids)
    for point in ids:
        assert (found[point]["y"], found[point]["x"]) == pytest.approx(TRUTH[point], abs=1e-6)


@pytest.mark.parametrize("crs", ["EPSG:5514", "EPSG:5513"])
def test_a_positive_offset_lies_to_the_right_on_the_ground(crs):
    # The line runs south, so its right is west, where y grows.
    ends = points({"A": (700000, 1050000), "B": (700000, 1050100)}, crs)
    rows = [{"target": name, "chainage": c, "offset": o} for name, c, o in (("A", 0, 0), ("B", 100, 0), ("1", 40, 5))]
    (point,) = run("orthogonal_survey", POINTS=ends, INPUT=rows).rows()
    assert (point["y"], point["x"], point["status"]) == (pytest.approx(700005), pytest.approx(1050040), "ok")


def test_a_stretched_tape_is_fitted_and_tested():
    result = run("orthogonal_survey", POINTS=known("A", "B"), INPUT=taped("L", "A", "B", "AB12", 1.001, 7), SCALE=1)
    assert_true(result, "1", "2")
    (line,) = result.rows("LINES")
    assert (line["dd"], line["dd_lim"], line["status"]) == (pytest.approx(-0.1), pytest.approx(0.22), "ok")

    result = run("orthogonal_survey", POINTS=known("A", "B"), INPUT=taped("L", "A", "B", "AB12", 1.003), SCALE=1)
    assert_true(result, "1", "2")
    assert "-0.300 m (limit 0.220 m)" in result.by_id()["1"]["note"]


def test_a_free_line_stands_on_points_beside_it():
    assert_true(run("orthogonal_survey", POINTS=known("1", "2"), INPUT=taped("L", "A", "B", "12B")), "B")


def test_a_line_waits_for_the_points_of_a_later_one_and_inherits_its_doubts():
    rows = taped("second", "1", "C", "1C3") + taped("first", "A", "B", "AB1", 1.004)
    result = run("orthogonal_survey", POINTS=known("A", "B", "C"), INPUT=rows)
    assert_true(result, "1", "3")
    assert result.by_id()["3"]["status"] == "warning"
    assert result.by_id()["3"]["m_xy"] > result.by_id()["1"]["m_xy"]


def test_mirrored_offsets_show_on_a_third_known_point():
    rows = [{**row, "offset": -row["offset"]} for row in taped("L", "A", "B", "AB12")]
    note = run("orthogonal_survey", POINTS=known("A", "B", "1"), INPUT=rows).by_id()["2"]["note"]
    assert "to the left is negative" in note


def test_a_point_taped_twice_gets_the_mean():
    rows = taped("L", "A", "B", "AB1") + taped("M", "A", "C", "AC1")
    rows[-1]["chainage"] += 0.6
    point = run("orthogonal_survey", POINTS=known("A", "B", "C"), INPUT=rows).by_id()["1"]
    assert math.dist((point["y"], point["x"]), TRUTH["1"]) == pytest.approx(0.3)
    assert (point["dp"], point["count"], point["status"]) == (pytest.approx(0.6), 2, "warning")


def test_long_offsets_and_extensions_warn_by_the_czech_limits_alone():
    rows = taped("L", "A", "B", "AB") + [
        {"line": "L", "target": "far", "chainage": 134.0, "offset": 0.0},
        {"line": "L", "target": "wide", "chainage": 50.0, "offset": -31.0},
    ]
    found = run("orthogonal_survey", POINTS=known("A", "B"), INPUT=rows).by_id()
    assert "34.000 m beyond" in found["far"]["note"]
    assert "31.000 m" in found["wide"]["note"]
    found = run("orthogonal_survey", POINTS=known("A", "B"), INPUT=rows, LIMIT_SET=2).rows()
    assert [point["status"] for point in found] == ["ok", "ok"]


def test_bad_rows_and_unfixed_lines_fail_alone():
    rows = taped("L", "A", "B", "AB12") + taped("M", "A", "C", "AA3")
    rows[3]["chainage"] = None
    result = run("orthogonal_survey", POINTS=known("A", "B"), INPUT=rows)
    assert_true(result, "1")
    assert [row["status"] for row in result.rows("RESULTS")] == ["ok"] * 3 + ["failed"] * 4
    assert {(row["y"], row["x"]) for row in result.rows("RESULTS")[3:]} == {(None, None)}
    assert "needs two different points" in refusal("orthogonal_survey", POINTS=known("A"), INPUT=rows)


def test_the_mean_error_agrees_with_monte_carlo():
    rows, trials, settings = taped("L", "A", "B", "AB2C"), 4000, FieldSettings()
    exact = np.tile([[row["chainage"], row["offset"]] for row in rows], (trials, 1))
    sigma = settings.precision.of_distance(np.hypot(*exact.T))[:, None]
    noisy = exact + sigma * np.random.default_rng(1).normal(size=exact.shape)
    targets = np.array([name for trial in range(trials) for name in ("A", "B", "2", f"C{trial}")], dtype=object)
    lines = np.repeat(np.arange(trials).astype(str), 4).astype(object)
    given = PointSet(["A", "B", "2"], np.array([TRUTH[name] for name in "AB2"]))
    found = orthogonal_survey(Taped(lines, targets, *noisy.T), given, RowNotes(len(lines)), settings).points
    assert [found.y.std(), found.x.std()] == pytest.approx([found.m_xy.mean()] * 2, rel=0.04)


def warned(result, output="OUTPUT", column="id"):
    return [row[column] for row in result.rows(output) if row["status"] == "warning"]


@pytest.mark.parametrize(
    ("doubted", "new", "lines"), [("A", "123", ["second", "first", "third"]), ("C", "32", ["second", "third"])]
)
def test_a_doubtful_known_point_warns_all_that_rests_on_it_and_no_more(doubted, new, lines):
    # Point "lost" gets no coordinates, so the later points move up by a row. Point 2 is taped from two lines.
    rows = [{"line": "unfixed", "target": "lost", "chainage": 1.0, "offset": 0.0}]
    rows += taped("second", "1", "C", "1C3") + taped("first", "A", "B", "AB12") + taped("third", "A", "C", "AC2")
    status = ["warning" if name == doubted else "ok" for name in "CBA"]
    given = points({name: TRUTH[name] for name in "CBA"}, status=status, method=["polar"] * 3, note=["Loose."] * 3)
    result = run("orthogonal_survey", POINTS=given, INPUT=rows, LIMIT_SET=2)
    assert sorted(warned(result)) == sorted(new) and warned(result, "LINES", "line") == lines
    assert warned(result, "RESULTS", "line") == [row["line"] for row in rows if row["line"] in lines]
    assert "Loose." in result.by_id()["3"]["note"]


def test_a_limit_of_geometry_does_not_spread_but_a_point_taped_twice_does():
    rows = taped("first", "A", "B", "AB1") + taped("second", "1", "C", "1C3")
    result = run("orthogonal_survey", POINTS=known("A", "B", "C"), INPUT=rows, LIMITS="offset_length=9")
    assert warned(result) == ["1"] and not warned(result, "LINES", "line")
    rows += taped("again", "A", "B", "AB1")
    rows[-1]["chainage"] += 0.5
    result = run("orthogonal_survey", POINTS=known("A", "B", "C"), INPUT=rows)
    assert warned(result) == ["1", "3"] and "0.500 m apart" in result.by_id()["3"]["note"]


def test_a_point_outside_the_country_is_a_doubt_for_the_line_that_stands_on_it():
    ends = points({"A": (914_900, 1_100_000), "B": (914_900, 1_100_200)})
    rows = [("L", "A", 0, 0), ("L", "B", 200, 0), ("L", "P", 0, 150), ("M", "A", 0, 0), ("M", "P", 150, 0)]
    rows = [dict(zip(("line", "target", "chainage", "offset"), row)) for row in [*rows, ("M", "Q", 20, 0)]]
    result = run("orthogonal_survey", POINTS=ends, INPUT=rows, LIMIT_SET=2)
    assert warned(result) == ["P", "Q"] and warned(result, "LINES", "line") == ["M"]
    assert "builds on point P" in result.by_id()["Q"]["note"] and "outside the area" in result.by_id()["Q"]["note"]
