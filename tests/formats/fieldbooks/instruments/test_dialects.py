"""What the makers' descriptions allow, and the sample files do not show."""

from math import nan

import pytest
from smernik.core.angles import AngleUnit
from smernik.core.problems import SurveyError
from smernik.formats.fieldbooks.detect import read_field_book
from support.instruments import column, gon, m5_line, near, troubles

RW5 = "MO,AD0,UN1,SF1.0,EC0,EO0.0,AU1\nOC,OP1,N 0.000,E 0.000,EL0.000\nLS,HI1.5,HR1.3\nBK,OP1,BP2,BS50.0000,BC10.0000\n"


def test_rw5_directions_and_vertical_values_of_every_kind():
    shots = ["AR30,ZE90,SD10", "AL30,VA10,SD10", "DR30,CE10,HD10", "DL30,CE6,SD10", "AZ70,ZE90,SD10"]
    book = read_field_book(RW5 + "".join(f"SS,OP1,FP7,{shot},--\n" for shot in shots))
    assert column(book, "direction") == near(10, 30, 370, 230, 170, 30)
    assert column(book, "zenith") == near(nan, 90, 90, 50, 59.033447, 90) and not troubles(book)


def test_rw5_resection_shots_go_to_the_station_that_follows():
    book = read_field_book(RW5 + "RS,PN3,CR5,ZE99,SD40\nRS,PN4,CR95,ZE99,SD50\nOC,OP9,N 1.000,E 1.000,EL0.000\n")
    assert column(book, "station") == ["1", "9", "9"]


@pytest.mark.parametrize(
    "text", ["2=1\n5=7\n7=45.3000\n9=10.000\n", "OC,OP1,N 0.0,E 0.0\nSS,OP1,FP7,AR45.3000,SD10.000\n"]
)
def test_a_file_that_names_no_unit_takes_the_given_one_and_says_so(text):
    for unit, direction in ((AngleUnit.GON, 45.3), (AngleUnit.DEGREES, gon(45.3)), (AngleUnit.DMS, gon(45, 30))):
        book = read_field_book(text, unit)
        assert column(book, "direction") == near(direction) and book.warnings[0].code.startswith("raw_taken_as")


def test_geodimeter_codes_and_heights_before_the_number():
    book = read_field_book(
        "23=1111\n2=1\n3=1.5\n62=2\n21=0\n4=A\n6=1.3\n5=7\n7=10\n9=5\n4=B\n6=2\n5=8\n7=20\n9=6\n70=0.4\n"
    )
    assert column(book, "target") == ["2", "7", "8"] and column(book, "code") == ["", "A", "B"]
    assert column(book, "h_target") == near(nan, 1.3, 2) and [code for *_, code in troubles(book)] == [
        "raw_offset_not_applied"
    ]


def test_geodimeter_instrument_height_before_the_station():
    book = read_field_book("23=1111\n3=1.5\n2=1\n5=7\n7=10\n9=5\n3=1.6\n2=2\n5=8\n7=20\n9=6\n")
    assert column(book, "station") == ["1", "2"] and column(book, "h_station") == near(1.5, 1.6)


def test_m5_free_station_whose_readings_are_turned_by_its_orientation():
    lines = [
        m5_line("TI", "UN STAT"),
        m5_line("PI1", "A            4001", "SD 50.000 m", "Hz 10.0000 gon", "V1 100.0000 gon"),
        m5_line("PI1", "B            4002", "SD 60.000 m", "Hz 390.0000 gon", "V3 1.0000 gon"),
        m5_line("PI1", "S            5001", "Y 1.000 m", "X 2.000 m"),
        m5_line("TI", "", "m 1.000010", "Om 25.0000 gon"),
        m5_line("TI", "INPUT", "th 1.300 m", "ih 1.500 m"),
        m5_line("PI1", "PLOT            17", "HD 10.000 m", "Hz 70.0000 gon", "h 10.000 m"),
    ]
    book = read_field_book("".join(lines))
    assert column(book, "station") == ["5001"] * 3 and column(book, "direction") == near(35, 15, 70)
    assert column(book, "zenith") == near(100, 99, 50) and column(book, "target")[2] == "17" and not troubles(book)
    del lines[4]
    assert {code for *_, code in troubles(read_field_book("".join(lines)))} == {"m5_not_turned"}


def test_jobxml_applies_the_weather_and_leaves_out_what_is_deleted_or_derived():
    def shot(more):
        circle = "<HorizontalCircle>90</HorizontalCircle><VerticalCircle>90</VerticalCircle>"
        circle += "<EDMDistance>1000</EDMDistance>"
        return f"<PointRecord><Name>7</Name>{more}<Circle>{circle}</Circle><StationID>s</StationID></PointRecord>"

    book = read_field_book(
        '<?xml version="1.0"?><JOBFile><FieldBook><AtmosphereRecord ID="a"><PPM>20</PPM></AtmosphereRecord>'
        '<StationRecord ID="s"><StationName>1</StationName><AtmosphereID>a</AtmosphereID></StationRecord>'
        "<BackBearingRecord><BackSight>2</BackSight>"
        "<Face1HorizontalCircle>9</Face1HorizontalCircle></BackBearingRecord>"
        f"{shot('')}{shot('<Deleted>true</Deleted>')}{shot('<Method>MeanTurnedAngle</Method>')}</FieldBook></JOBFile>"
    )
    assert column(book, "direction") == near(10, 100) and column(book, "slope_dist") == near(nan, 1000.02)
    assert len({note.line for note in book.notes} | set(book.lines)) == 5


def test_hexml():
    book = read_field_book(
        '<LandXML><Units><Metric linearUnit="meter" angularUnit="decimal dd.mm.ss"/></Units>'
        '<CgPoints><CgPoint name="7@3" oID="7">20 10 5</CgPoint></CgPoints><Survey>'
        '<InstrumentSetup id="s" stationName="1" instrumentHeight="1.5"/>'
        '<RawObservation setupID="s" horizAngle="45.3" slopeDistance="100"><TargetPoint pntRef="7@3"/></RawObservation>'
        '<RawObservation setupID="s" status="deleted" horizAngle="1"><TargetPoint name="8"/></RawObservation></Survey>'
        '<HexagonLandXML><Survey><TPSCorrection uniqueID="c" atmosphericPPM="10"/><InstrumentSetup uniqueID="s">'
        '<RawObservation targetPntRef="7@3" tpsCorrectionRef="c"/></InstrumentSetup></Survey>'
        "</HexagonLandXML></LandXML>"
    )
    assert column(book, "target") == ["7"] and column(book, "direction") == near(gon(45, 30))
    assert column(book, "slope_dist") == near(100.001) and book.points[0][1:5] == ("7", 10, 20, 5)


@pytest.mark.parametrize("root", ["LandXML", "JOBFile"])
def test_entities_are_refused(root):
    with pytest.raises(SurveyError, match="xml_entity"):
        read_field_book(f'<!DOCTYPE {root} [<!ENTITY a "b">]><{root}>&a;</{root}>')


@pytest.mark.parametrize("zero, zenith", [("Zenith", 10), ("Horizon", 90)])
def test_ruide_names_its_vertical_zero(zero, zenith):
    head = f"CO,Dist Units: Metres\nCO,Angle Units: Gons\nCO,VA: {zero}\nST,1,,,,1.5,0,0\n"
    book = read_field_book(head + "SS,7,1.3,25.125,12.0000,10.0000,10:00:00,\n")
    assert column(book, "zenith") == near(zenith) and not troubles(book)


def test_a_doubt_of_the_whole_file_marks_every_sighting():
    shots = "SS,7,1.3,25.125,12.0000,99.0000,10:00:00,\n" * 3
    book = read_field_book("CO,Dist Units: Metres\nCO,Angle Units: Gons\nST,1,,,,1.5,0,0\n" + shots)
    assert [line for line, *_ in troubles(book)] == [4, 5, 6] and len(book.warnings) == 1


def test_the_kokes_dialect_of_mapa2():
    book = read_field_book(
        "1 4001 0 1.52\n2/8A 61.20 1.50 0.0000 98.1200 ZhB\n-1\n"
        "1 24.10 1.50 7.6200 96.9500 21\n2 5.00 30.1 plot\n/\n-2\n"
    )
    assert column(book, "target") == ["2/8A", "1", "2"] and column(book, "code") == ["ZhB", "21", "plot"]
    assert column(book, "h_station") == [1.52] * 3 and book.warnings[0].code == "mapa_kokes"


def test_offsets_that_the_readings_do_not_hold_are_in_doubt():
    landxml = '<LandXML><Survey><RawObservation horizAngle="1"><TargetPoint name="7"/><OffsetVals offsetInOut="0.5"/>'
    jobxml = "<JOBFile><FieldBook><PointRecord><Name>7</Name><Circle><EDMDistance>5</EDMDistance></Circle>"
    jobxml += "<DistanceOffset><InOutOffset>0.5</InOutOffset></DistanceOffset></PointRecord></FieldBook></JOBFile>"
    for text in (landxml + "</RawObservation></Survey></LandXML>", jobxml):
        assert "raw_offset_not_applied" in {code for *_, code in troubles(read_field_book(text))}


def test_a_jobxml_target_that_stands_far_after_its_sightings_still_counts():
    point = (
        "<PointRecord><Name>{}</Name><Circle><HorizontalCircle>9</HorizontalCircle><VerticalCircle>90</VerticalCircle>"
        "<EDMDistance>20</EDMDistance></Circle><StationID>s</StationID><TargetID>t</TargetID></PointRecord>\n"
    )
    text = (
        '<JOBFile><FieldBook><StationRecord ID="s"><StationName>A</StationName></StationRecord>\n'
        + "".join(map(point.format, range(1, 6001)))
        + '<TargetRecord ID="t"><PrismConstant>-0.03</PrismConstant></TargetRecord></FieldBook></JOBFile>'
    )
    sightings = read_field_book(text).observations
    assert len(sightings) == 6000 and sightings.slope_dist == pytest.approx(19.97)


@pytest.mark.parametrize("sightings_a_job", [1, 150, 400])
def test_two_jobxml_jobs_in_one_file_keep_their_own_station_prism_and_weather(sightings_a_job):
    point = (
        "<PointRecord><Name>7</Name><Circle><HorizontalCircle>9</HorizontalCircle><VerticalCircle>90</VerticalCircle>"
        "<EDMDistance>1000</EDMDistance></Circle><StationID>s</StationID><TargetID>t</TargetID></PointRecord>\n"
    )
    job = (
        '<AtmosphereRecord ID="a"><PPM>{}</PPM></AtmosphereRecord>'
        '<StationRecord ID="s"><StationName>{}</StationName><AtmosphereID>a</AtmosphereID></StationRecord>'
        '<TargetRecord ID="t"><PrismConstant>{}</PrismConstant></TargetRecord>\n' + point * sightings_a_job
    )
    text = f"<JOBFile><FieldBook>{job.format(10, 'A', -0.03)}{job.format(20, 'B', 0)}</FieldBook></JOBFile>"
    sightings = read_field_book(text).observations
    assert sightings.station.tolist() == ["A"] * sightings_a_job + ["B"] * sightings_a_job
    assert sightings.slope_dist == pytest.approx([999.98] * sightings_a_job + [1000.02] * sightings_a_job, abs=1e-6)


@pytest.mark.parametrize(
    ("left_out", "doubted"), [("", []), ("TargetRecord", ["t"]), ("AtmosphereRecord", ["a"])], ids=str
)
def test_a_jobxml_distance_whose_prism_or_weather_is_not_in_the_file_is_doubted(left_out, doubted):
    records = {
        "AtmosphereRecord": '<AtmosphereRecord ID="a"><PPM>10</PPM></AtmosphereRecord>',
        "TargetRecord": '<TargetRecord ID="t"><PrismConstant>-0.03</PrismConstant></TargetRecord>',
        "StationRecord": '<StationRecord ID="s"><StationName>A</StationName><AtmosphereID>a</AtmosphereID>'
        "</StationRecord>",
        "PointRecord": "<PointRecord><Name>7</Name><Circle><EDMDistance>20</EDMDistance></Circle>"
        "<StationID>s</StationID><TargetID>t</TargetID></PointRecord>",
    }
    kept = "\n".join(text for name, text in records.items() if name != left_out)
    book = read_field_book(f"<JOBFile><FieldBook>{kept}</FieldBook></JOBFile>")
    assert troubles(book) == [(book.lines[0], "warning", "raw_missing_record")] * len(doubted)
    assert [warning.values["id"] for warning in book.warnings] == doubted


def test_landxml_setups_that_share_an_id_are_refused_unless_they_are_the_same():
    def two_setups(*stations):
        setup = '<InstrumentSetup id="s" stationName="{}"/>\n'
        setup += '<RawObservation setupID="s" horizAngle="1"><TargetPoint name="7"/></RawObservation>\n'
        return read_field_book(f"<LandXML><Survey>{''.join(map(setup.format, stations))}</Survey></LandXML>")

    assert two_setups("A", "A").observations.station.tolist() == ["A", "A"]
    with pytest.raises(SurveyError, match="xml_shared_id: line=3, first=1"):
        two_setups("A", "B")
