"""What holds for every reader: detection, cut-off files, any text, linear work."""

import contextlib
import math
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from smernik.core.fieldwork.observations import NUMBER_COLUMNS
from smernik.core.problems import SurveyError
from smernik.formats.fieldbooks.readers import geodimeter, gsi, gts7, idex, jobxml, landxml, m5, nikon, rw5, sdr
from smernik.formats.records.units import sexagesimal
from smernik.i18n import describe
from support.instruments import column, m5_line, near, read, troubles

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
    m5: m5_line("TI", "KN STAT")
    + m5_line("PI1", "S               1", "Y 100.000 m", "X 200.000 m", "Z 10.000 m")
    + m5_line("TI", "POLAR")
    + m5_line("TI", "INPUT", "th 1.350 m", "ih 1.550 m")
    + m5_line("PI1", "7", "SD 25.125 m", "Hz 123.4567 gon", "V1 99.1234 gon")
    + m5_line("PI1", "8", "SD 125.375 m", "Hz 323.4567 gon", "V1 301.1234 gon"),
    rw5: "MO,AD0,UN1,SF1.0,EC0,EO0.0,AU1\nOC,OP1,N 200.000,E 100.000,EL10.000\nLS,HI1.550,HR1.350\n"
    "SS,OP1,FP7,AR123.4567,ZE99.1234,SD25.125\nSS,OP1,FP8,AR323.4567,ZE301.1234,SD125.375\n",
}
# These close their records, or spread them over many lines, so that a cut shows in another way.
_SHOT = (
    "<PointRecord><Name>{}</Name><Circle><HorizontalCircle>{}</HorizontalCircle><VerticalCircle>{}</VerticalCircle>"
    "<EDMDistance>{}</EDMDistance></Circle><StationID>s</StationID><TargetID>t</TargetID></PointRecord>\n"
)
_RAW = '<RawObservation horizAngle="{1}" zenithAngle="{2}" slopeDistance="{3}" targetHeight="1.35">'
_RAW += '<TargetPoint name="{0}"/>'
JOBS |= {
    idex: "HEADER\nVERSION 1.20\nUNITS\nANGULAR GRADS\nLINEAR METRE\nEND UNITS\nEND HEADER\nDATABASE\n"
    'POINTS(PointNo, PointID, East, North, Elevation)\n1, "1", 100.000, 200.000, 10.000;\nEND POINTS\nEND DATABASE\n'
    'THEODOLITE\nSETUP\nSTN_ID "1"\nINST_HT 1.550;\nEND SETUP\nSLOPE(TgtID, Hz, Vz, SDist, RefHt)\n'
    '"7", 123.4567, 99.1234, 25.125, 1.350;\n"8", 323.4567, 301.1234, 125.375, 1.350;\nEND SLOPE\nEND THEODOLITE\n',
    geodimeter: "23=1111\n2=1\n3=1.550\n37=200.000\n38=100.000\n39=10.000\n5=7\n6=1.350\n7=123.4567\n8=99.1234\n"
    "9=25.125\n5=8\n6=1.350\n7=323.4567\n8=301.1234\n9=125.375\n",
    jobxml: "<JOBFile><FieldBook><PointRecord><Name>1</Name><Grid><North>200</North><East>100</East>"
    '<Elevation>10</Elevation></Grid></PointRecord>\n<StationRecord ID="s"><StationName>1</StationName>'
    '<TheodoliteHeight>1.55</TheodoliteHeight></StationRecord>\n<TargetRecord ID="t"><PrismConstant>-0.03'
    "</PrismConstant><TargetHeight>1.35</TargetHeight></TargetRecord>\n"
    + _SHOT.format(7, 111.11103, 89.21106, 25.155)
    + _SHOT.format(8, 291.11103, 271.01106, 125.405)
    + "</FieldBook></JOBFile>\n",
    landxml: '<LandXML><Units><Metric linearUnit="meter" angularUnit="grads"/></Units>\n'
    '<CgPoints><CgPoint name="1">200 100 10</CgPoint></CgPoints>\n'
    '<Survey><InstrumentSetup id="s" stationName="1" instrumentHeight="1.55">\n'
    + "</RawObservation>\n".join(
        [_RAW.format(7, 123.4567, 99.1234, 25.125), _RAW.format(8, 323.4567, 301.1234, 125.375)]
    )
    + "</RawObservation></InstrumentSetup></Survey></LandXML>\n",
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


@pytest.mark.parametrize(("zero", "zenith"), [("ZENITH", 99.1234), ("HORIZON", 0.8766)])
def test_idex_takes_the_zero_of_vertical_angles_from_its_instrument(zero, zenith):
    instrument = f'INSTRUMENTS(Name, TheoNo, EDMNo, V_TYPE)\n"TS", 1, 0, {zero};\nEND INSTRUMENTS\n'
    book = read(idex, JOBS[idex].replace("THEODOLITE\nSETUP", f"THEODOLITE\n{instrument}SETUP"))
    assert column(book, "zenith")[0] == pytest.approx(zenith)


def test_landxml_takes_the_coordinates_inside_a_setup_and_a_shot():
    text = JOBS[landxml].replace('"1.55">', '"1.55"><InstrumentPoint>210 110 11</InstrumentPoint>')
    text = text.replace('<CgPoint name="1">200 100 10</CgPoint>', "").replace('"7"/>', '"7">190 120 12</TargetPoint>')
    points = [(*point[1:5], point.is_derived) for point in read(landxml, text).points]
    assert points == [("1", 110, 210, 11, False), ("7", 120, 190, 12, True)]


@every_reader
def test_a_cut_at_any_character_never_gives_another_number(reader):
    text = JOBS[reader]
    whole = read(reader, text)
    for end in range(1, len(text)):
        try:
            book = read(reader, text[:end])
        except SurveyError as error:
            assert error.problem.values["line"] in (text[:end].count("\n") + 1, text[: end - 1].count("\n") + 1)
            continue
        for name in NUMBER_COLUMNS:
            for got, true in zip(column(book, name), column(whole, name)):
                assert math.isnan(got) or got == true, (end, name)
        for point in book.points:
            assert point[2:4] == (100, 200) and (math.isnan(point.z) or point.z == 10), end
        if len(text) - 25 < end < len(text) - 2 and reader is not geodimeter:
            assert any(
                f"ends at line {text[: end - 1].count(chr(10)) + 1}" in describe(note.problem) for note in book.notes
            ), end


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


def longer(text, copies):
    """An XML file has one root, so its inner lines are repeated."""
    if not text.startswith("<"):
        return text * copies
    *head, record, last, tail = [*text.splitlines(True), ""][: None if "LandXML" in text else -1]
    return "".join([*head, record * copies, last, tail])


@every_reader
def test_work_grows_in_step_with_the_file(reader):
    def calls(copies):
        events = []
        sys.setprofile(lambda *_: events.append(None))
        try:
            read(reader, longer(JOBS[reader], copies))
        finally:
            sys.setprofile(None)
        return len(events)

    assert calls(200) < 10.5 * calls(20)


@given(st.integers(0, 359), st.integers(0, 59), st.integers(0, 599))
def test_sexagesimal_digits(degrees, minutes, tenths):
    text = f"{degrees}.{minutes:02}{tenths:03}".rstrip("0")
    assert math.degrees(sexagesimal(text)) * 36000 == pytest.approx(degrees * 36000 + minutes * 600 + tenths, abs=1e-6)
