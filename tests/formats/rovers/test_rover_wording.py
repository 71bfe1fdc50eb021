"""The words that rovers use for times, solutions and heights."""

import math
from datetime import datetime, timezone

import pytest
from smernik.formats.rovers import times
from smernik.formats.rovers.detect import read_rover_file


@pytest.fixture
def read(tmp_path):
    def reading(text):
        (tmp_path / "rover").write_text(text, encoding="utf-8")
        return read_rover_file(tmp_path / "rover")

    return reading


def in_utc(hour, minute):
    return datetime(2026, 5, 20, hour, minute, tzinfo=timezone.utc).timestamp()


@pytest.mark.parametrize(
    "time, hour, minute",
    [
        ("11:50:00 dop.", 9, 50),
        ("1:20:00 odp.", 11, 20),
        ("12:20:00\u00a0odp.", 10, 20),
        ("1:20 popoludní", 11, 20),
        ("1:20:00\u202fPM", 11, 20),
        ("1:20:00 p.m. UTC", 13, 20),
        ("13:20:00\u00a0UTC", 13, 20),
        ("13:20:00  (UTC\u00a0+02:00)", 11, 20),
        ("13:20:00 SEČ", 12, 20),
        ("13:20:00 začátek", 11, 20),
    ],
)
def test_times(time, hour, minute):
    assert times.from_text(f"20.\u00a05.\u00a02026 {time}") == in_utc(hour, minute)


def test_a_zone_in_the_heading(read):
    found = read("id;lat;lon;h;Time (UTC);End\n1;50.1;15.1;300;2026-05-20 13:20;13:21\n")
    assert (found.columns["start"][0], found.columns["end"][0]) == (in_utc(13, 20), in_utc(13, 21))


@pytest.mark.parametrize("word", ["RTK", "NetworkRTK"])
def test_a_solution_that_is_only_called_rtk_is_judged_by_its_precision(read, word):
    record = (
        f"<PointRecord><Name>1</Name><SurveyMethod>{word}</SurveyMethod><ECEF/>"
        "<Precision><Horizontal>{}</Horizontal></Precision></PointRecord>\n"
    )
    precisions = (0.012, 0.35, "")
    job = "<JOBFile><FieldBook>" + "".join(map(record.format, precisions)) + "</FieldBook></JOBFile>"
    table = "id;lat;lon;solution;hrms\n" + "".join(f"1;50.1;15.1;{word};{each}\n" for each in precisions)
    for found in map(read, (job, table)):
        assert found.columns["solution"].tolist() == ["fixed", word, word]
        assert [own[0].code for _row, own in sorted(found.notes.problems().items())] == ["rtk_precise", "rtk_imprecise"]


@pytest.mark.parametrize("heading", ["nadmořská výška", "Nadmorská výška [m]", "výška n. m.", "Výška nad mořem"])
def test_a_height_above_the_sea_is_not_taken_as_ellipsoidal(read, heading):
    found = read(f"bod;lat;lon;{heading}\n1;50.1;15.1;300,5\n")
    assert found.columns["z"][0] == 300.5 and math.isnan(found.columns["h"][0]) and not found.warnings


def test_a_height_above_an_unknown_geoid_is_in_doubt(read):
    assert [each.code for each in read("id;lat;lon;Height (MSL)\n1;50.1;15.1;300.5\n").warnings] == ["column_as_bpv"]
