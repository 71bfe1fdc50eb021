"""The readers of rovers' files, on files that are written here."""

import math
from contextlib import suppress
from datetime import datetime, timezone

import pytest
from hypothesis import given
from hypothesis import strategies as st
from smernik.core.gnss.occupations import as_text
from smernik.core.problems import SurveyError
from smernik.formats.rovers import times
from smernik.formats.rovers.detect import read_rover_file
from smernik.formats.rovers.occupations import solution_of

RW5 = """JB,NMjob,DT05-20-2026,TM08:00:00
MO,AD0,UN1,SF1.00000000,EC0,EO0.0,AU0
LS,HR2.1000
GPS,PN1,LA50.300000000,LN15.1530500,EL302.100,--nail, by the gate
--GT,PN1,SW2419,ST288018000,EW2419,ET288028000
--Valid Readings: 10 of 10
--Fixed Readings: 7 of 10
LS,HR1.6000
GPS,PN2,LA50.3,LN15.15305,EL301.600,--
--HRMS:0.012, VRMS:0.020, STATUS:FIXED, SATS:20, PDOP:1.290
GPS,PN3,LA50.7,LN15.15305,EL301.600,--
GPS,PN4,LA50.3,LN15.15305,EL301.6"""
JOBXML = """<?xml version="1.0"?><JOBFile><FieldBook>
<AntennaRecord ID="a"><MeasuredHeight>2</MeasuredHeight><ReducedHeight>2.1</ReducedHeight></AntennaRecord>
<PointRecord ID="1"><Name>1</Name><SurveyMethod>Fix</SurveyMethod><Deleted>true</Deleted><ECEF/></PointRecord>
<PointRecord ID="2"><Name>1</Name><SurveyMethod>Fix</SurveyMethod><AntennaID>a</AntennaID>
<ECEF><X>6378239.1</X><Y>0</Y><Z>0</Z></ECEF></PointRecord>
</FieldBook></JOBFile>"""


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("rover") / "file"

    def reading(text):
        path.write_bytes(text.encode("utf-8", "replace"))
        return read_rover_file(path)

    return reading


def test_rw5(read):
    found = read(RW5)
    columns = found.columns
    assert math.degrees(columns["lat"][0]) == 50.5 and math.degrees(columns["lon"][1]) == pytest.approx(15.258472222)
    assert columns["h"][:2] == pytest.approx([300, 300]) and columns["code"][0] == "nail, by the gate"
    assert columns["solution"].tolist() == ["float", "fixed", "?", "?"]
    assert as_text(columns["start"][0]) == "2026-05-20 08:00:00"
    assert found.notes.failed.tolist() == [False, False, True, False]
    assert read(RW5.replace("UN1", "UN0")).columns["h"][0] == pytest.approx(302.1 - 2.1 * 0.3048)
    assert math.isnan(read(RW5.replace("LS,HR2.1000\n", "")).columns["h"][0])


def test_jobxml(read):
    found = read(JOBXML)
    assert found.notes.skipped.tolist() == [True, False] and found.lines.tolist() == [3, 4]
    assert (found.columns["lat"][1], found.columns["h"][1]) == pytest.approx((0, 100))
    with pytest.raises(SurveyError, match="xml_entity"):
        read(JOBXML.replace("<JOBFile>", '<!DOCTYPE JOBFile [<!ENTITY a "b">]><JOBFile>'))
    with pytest.raises(SurveyError, match="xml_cut_off"):
        read(JOBXML[:-12])


@given(st.sampled_from([RW5, JOBXML]), st.integers(0, 500), st.integers(0, 30), st.text("0159.-e,<>/\n ²", max_size=8))
def test_a_damaged_file_gives_a_result_or_a_clear_error(read, text, start, length, noise):
    with suppress(SurveyError):
        found = read(text[:start] + noise + text[start + length :])
        assert len(found.notes) == len(found.lines) == len(found.columns["lat"])


@pytest.mark.parametrize(
    "text, day, utc",
    [
        ("2026-05-20 10:27:09.4 UTC-05:00", "", (2026, 5, 20, 15, 27, 9, 400_000)),
        ("2026-05-20T10:27:09Z", "", (2026, 5, 20, 10, 27, 9)),
        ("20. 5. 2026 10:27", "", (2026, 5, 20, 8, 27)),
        ("10:27:09 20.01.2026", "", (2026, 1, 20, 9, 27, 9)),
        ("1:27 PM", "25.10.26", (2026, 10, 25, 12, 27)),
    ],
)
def test_times(text, day, utc):
    assert times.from_text(text, day) == pytest.approx(datetime(*utc, tzinfo=timezone.utc).timestamp(), abs=1e-3)


def test_a_time_that_would_need_a_guess_is_none():
    assert all(math.isnan(times.from_text(text)) for text in ("05/06/2026 10:27", "10:27", "31.2.2026 10:00", ""))


def test_only_plain_words_for_a_fix_count_as_one():
    assert {solution_of(word) for word in ("FIX", "RTK Fixed", "NetworkFix", "Fixní", "Pevné", "fixované", "4")} == {
        "fixed"
    }
    assert "fixed" not in {solution_of(word) for word in ("No fix", "3D fix", "DGPS fix", "Float fix", "Nefixováno")}
