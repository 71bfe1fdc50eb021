"""What holds for all four readers: detection, cut-off files, any text, linear work."""

import contextlib
import math
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from smernik.core.fieldwork.observations import NUMBER_COLUMNS
from smernik.core.problems import SurveyError
from smernik.formats.fieldbooks import gsi, gts7, nikon, sdr
from smernik.formats.fieldbooks.units import sexagesimal
from smernik.i18n import describe
from support.instruments import column, near, read, troubles

# One job in each format: from station 1, the points 7 and 8.
JOBS = {
    gsi: "110001+00000001 84..10+00100000 85..10+00200000 86..10+00010000 88..10+00001550\n"
    "110002+00000007 21.322+12345670 22.322+09912340 31..00+00025125 87..10+00001350\n"
    "110003+00000008 21.322+32345670 22.322+30112340 31..00+00125375 87..10+00001350\n",
    sdr: "00NMSDR33 V04-04.02     01-Jan-20 10:00 211111\n"
    "02TP               1200.000         100.000         10.000          1.550\n"
    "03NM1.350\n"
    "09F1               1               725.125          99.1234         123.4567\n"
    "09F2               1               8125.375         301.1234        323.4567\n",
    nikon: "CO,Dist Units: Metres\nCO,Angle Units: Gons\nCO,Zero VA: Zenith\nCO,Coord Order: NEZ\n"
    "MP,1,,200.000,100.000,10.000,\nST,1,,,,1.550,0.0000,0.0000\n"
    "SS,7,1.350,25.125,123.4567,99.1234,10:00:00,\nSS,8,1.350,125.375,323.4567,301.1234,10:01:00,\n",
    gts7: "UNITS   M,G\nSTN     1,1.550,\nXYZ     100.000,200.000,10.000\n"
    "SS      7,1.350,\nSD      123.4567,99.1234,25.125\nSS      8,1.350,\nSD      323.4567,301.1234,125.375\n",
}
every_reader = pytest.mark.parametrize("reader", JOBS, ids=lambda reader: reader.NAME)


@every_reader
def test_one_job_reads_the_same_in_every_format(reader):
    assert [other for other in JOBS if other.recognises(JOBS[reader].splitlines())] == [reader]
    assert not reader.recognises(["1 745000.12 1045000.34 250.00", "2,745001.12,1045001.34"])
    for text in (JOBS[reader], JOBS[reader].rstrip("\n"), JOBS[reader].replace("\n", " \r\n\r\n")):
        book = read(reader, text)
        assert not troubles(book) and book.points[0][1:5] == ("1", 100, 200, 10)
        assert column(book, "station") + column(book, "target") == ["1", "1", "7", "8"]
        assert column(book, "direction") + column(book, "zenith") == near(123.4567, 323.4567, 99.1234, 301.1234)
        assert column(book, "slope_dist") == near(25.125, 125.375)
        assert column(book, "h_station") + column(book, "h_target") == near(1.55, 1.55, 1.35, 1.35)


@every_reader
def test_a_cut_at_any_character_never_gives_another_number(reader):
    text = JOBS[reader]
    whole = read(reader, text)
    for end in range(1, len(text)):
        try:
            book = read(reader, text[:end])
        except SurveyError as error:
            assert error.problem.values["line"] == text[:end].count("\n") + 1
            continue
        for name in NUMBER_COLUMNS:
            for got, true in zip(column(book, name), column(whole, name)):
                assert math.isnan(got) or got == true, (end, name)
        for point in book.points:
            assert point[2:4] == (100, 200) and (math.isnan(point.z) or point.z == 10), end
        if len(text) - 25 < end < len(text) - 1:
            assert any(f"ends at line {text.count(chr(10))}" in describe(note.problem) for note in book.notes), end


@every_reader
@given(data=st.data())
def test_a_damaged_file_gives_a_result_or_a_clear_error(reader, data):
    text = JOBS[reader]
    scraps = st.text(max_size=8) | st.text("0123456789+-.,* \n", max_size=20) | st.sampled_from(text.splitlines(True))
    for _ in range(data.draw(st.integers(1, 6))):
        start = data.draw(st.integers(0, len(text)))
        text = text[:start] + data.draw(scraps) + text[start + data.draw(st.integers(0, 12)) :]
    assert reader.recognises(text.split("\n")) in (True, False)
    try:
        book = read(reader, text)
    except SurveyError as error:
        assert describe(error.problem)
    else:
        assert not any(np.isinf(column(book, name)).any() for name in NUMBER_COLUMNS)


@every_reader
@given(text=st.text())
def test_any_text_is_accounted_for(reader, text):
    with contextlib.suppress(SurveyError):
        book = read(reader, "x" + text)
        assert book.notes[0].line == 1


@every_reader
def test_work_grows_in_step_with_the_file(reader):
    def calls(copies):
        events = []
        sys.setprofile(lambda *_: events.append(None))
        try:
            read(reader, JOBS[reader] * copies)
        finally:
            sys.setprofile(None)
        return len(events)

    assert calls(200) < 10.5 * calls(20)


@given(st.integers(0, 359), st.integers(0, 59), st.integers(0, 599))
def test_sexagesimal_digits(degrees, minutes, tenths):
    text = f"{degrees}.{minutes:02}{tenths:03}".rstrip("0")
    assert math.degrees(sexagesimal(text)) * 36000 == pytest.approx(degrees * 36000 + minutes * 600 + tenths, abs=1e-6)
