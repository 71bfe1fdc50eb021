"""Survey lines in a whole survey: they get their status from its one verdict."""

import csv
import math
import re

import pytest
from support.examples import VILLAGE
from support.qgis_tools import run

with (VILLAGE / "truth.csv").open(encoding="utf-8") as file:
    TRUTH = {row["id"]: complex(float(row["x"]), float(row["y"])) for row in csv.DictReader(file)}
LINES = [("2", "6", "900"), ("900", "10", "901"), ("1", "12", "902")]
"""Each new point halves its line."""
for first, last, new in LINES:
    TRUTH[new] = (TRUTH[first] + TRUTH[last]) / 2
SIGHT_TO_2 = "2 48.018 1.500 108.7364 99.3223 * mezník plot2\n"


def village(folder, sights_to_2=SIGHT_TO_2, lines=LINES, **parameters):
    text = (VILLAGE / "village.zap").read_text(encoding="utf-8").replace(SIGHT_TO_2, sights_to_2)
    text = text[: text.rindex("-2")]
    for first, last, new in lines:
        length = abs(TRUTH[last] - TRUTH[first])
        text += f"0 {first} 0 0\n{last} {length:.3f} 0\n-1\n{new} {length / 2:.3f} 0 * kolík\n/\n"
    (folder / "book.zap").write_text(text + "-2\n", encoding="utf-8")
    parameters = {"COORDINATES": str(VILLAGE / "known_points.txt"), **parameters}
    return run("compute_survey", FIELD_BOOK=str(folder / "book.zap"), **parameters)


def taped_statuses(result):
    """Of the three new points, and of the nine rows of their lines."""
    points = [result.by_id()[new]["status"] for *_ends, new in LINES]
    return points, [row["status"] for row in result.rows("RESULTS")[-9:]]


def statuses_of_lines(result):
    table = result.report.rpartition("Survey lines")[2].partition("</table>")[0]
    return re.findall(r'class="status">\W*(\w+)', table)


def test_sound_lines_are_quiet_and_their_points_keep_their_codes(tmp_path):
    result = village(tmp_path)
    assert taped_statuses(result) == (["ok"] * 3, ["ok"] * 9)
    for *_ends, new in LINES:
        point = result.by_id()[new]
        assert complex(point["x"], point["y"]) == pytest.approx(TRUTH[new], abs=0.01) and point["code"] == "kolík"


def test_a_line_on_a_point_in_doubt_is_warned_on_its_points_its_rows_and_in_the_table_of_lines(tmp_path):
    # The second sight moves point 2 by 5 cm, which the line's length allows.
    result = village(tmp_path, SIGHT_TO_2 + SIGHT_TO_2.replace("48.018", "48.118"))
    assert result.by_id()["2"]["status"] == "warning"
    assert taped_statuses(result) == (["warning", "warning", "ok"], ["warning"] * 6 + ["ok"] * 3)
    for base, new in (("2", "900"), ("900", "901")):
        assert f"builds on point {base}, which is in doubt. The repeated distances" in result.by_id()[new]["note"]
    assert statuses_of_lines(result) == ["warning", "warning", "ok"]


def test_a_finding_reaches_a_line_on_the_known_point_that_it_suspects(tmp_path):
    path = tmp_path / "known.txt"
    listed = (VILLAGE / "known_points.txt").read_text(encoding="utf-8")
    # Point 4007 moves by 0.5 m square to the line, which the line's length cannot show.
    along = (TRUTH["1"] - TRUTH["4007"]) / abs(TRUTH["1"] - TRUTH["4007"])
    moved = TRUTH["4007"] + 0.5j * along
    path.write_text(listed.replace("748464.15  1104257.18", f"{moved.imag:.2f} {moved.real:.2f}"), encoding="utf-8")
    result = village(tmp_path, lines=[("4007", "1", "900")], COORDINATES=str(path))
    assert "builds on point 4007" in result.by_id()["900"]["note"] and statuses_of_lines(result) == ["warning"]
    assert [row["status"] for row in result.rows("RESULTS")[-3:]] == ["warning"] * 3


def test_a_breach_on_a_base_point_does_not_spread(tmp_path):
    result = village(tmp_path, LIMITS="polar_length=45")
    assert result.by_id()["2"]["status"] == "warning"
    assert taped_statuses(result) == (["ok"] * 3, ["ok"] * 9) and "warning" not in statuses_of_lines(result)


def test_a_line_on_given_points_with_no_mean_error_has_one(tmp_path):
    point = village(tmp_path, lines=[("4001", "4007", "900")]).by_id()["900"]
    # 3 mm + 2 ppm at 77 m for the point, and half of each end's at 0 m and at 155 m.
    assert point["m_xy"] == pytest.approx(math.hypot(3.154, 3 / 2, 3.31 / 2) / 1000, rel=0.01)
