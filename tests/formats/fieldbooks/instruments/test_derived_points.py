"""Which of a file's coordinates were given to the instrument, and which it computed."""

import pytest
from smernik.formats.fieldbooks.detect import read_field_book
from support.instruments import m5_line, sample

RW5 = "MO,AD0,UN1,SF1.0,EC0,EO0.0,AU1\nOC,OP1,N 0.000,E 0.000,EL0.000\n"
NIKON = "CO,Dist Units: Metres\nCO,Angle Units: Gons\nCO,Zero VA: Zenith\nCO,Coord Order: NEZ\n"


def origins(text):
    """The points in the file's order. A derived one has a star."""
    return " ".join(point.id + "*" * point.is_derived for point in read_field_book(text).points)


def sdr(kind, names, *values):
    return kind + "".join(f"{name:>16}" for name in names) + "".join(f"{value:<16.3f}" for value in values) + "\n"


def test_a_station_is_derived_if_a_shot_fixed_it_and_not_if_it_served_as_the_backsight():
    shots = "BK,OP1,BP2,BS0,BC0\nBD,OP1,FP2,AR0,ZE100,SD50\nSS,OP1,FP3,AR100,ZE100,SD20\n"
    stations = "OC,OP3,N 0.000,E 20.000\nBK,OP3,BP2,BS0,BC0\nSS,OP3,FP1,AR5,ZE100,SD20\nOC,OP2,N 50.000,E 0.000\n"
    assert origins(RW5 + shots + stations + "OC,OP1,N 0.000,E 0.000\nOC,OP9,N 9.000,E 9.000\n") == "1 3* 2 1 9"


def test_a_given_point_stays_given_after_a_check_shot():
    text = RW5 + "SP,PN3,N 0.0004,E 20.0000\nBK,OP1,BP2,BS0,BC0\nSS,OP1,FP3,AR100,ZE100,SD20\nOC,OP3,N 0.000,E 20.000\n"
    assert origins(text) == "1 3 3"


def test_rw5_occupations_and_resections():
    rover = "GPS,PN4,LA49.3,LN15.2,EL448.0,--\n--GS,PN4,N 5.000,E 5.000,EL400.000,--\nOC,OP4,N 5.004,E 5.003\n"
    resection = "RS,PN1,CR5,ZE99,SD40\nRS,PN4,CR95,ZE99,SD50\nSP,PN9,N 1.000,E 1.000\nOC,OP9,N 1.000,E 1.000\n"
    assert origins(RW5 + rover + resection) == "1 4* 4* 9* 9*"


def test_gsi_station_is_derived_only_if_it_repeats_the_shot():
    shot = "110002+0000000{} 21.322+00000000 22.322+10000000 31..00+00025000 81..10+00{} 82..10+00225000\n"
    station = "110001+0000000{} 84..10+00{} 85..10+00225000\n"
    text = station.format(1, 125000) + shot.format(2, 100000) + shot.format(3, 150000)
    assert origins(text + station.format(2, 100000) + station.format(3, 150012)) == "1 2* 3* 2* 3"


@pytest.mark.parametrize("program, expected", [("KN STAT", "2 1 7*"), ("UN STAT", "2 1* 7*")])
def test_m5(program, expected):
    measured, placed = ("SD 25.125 m", "Hz 123.4567 gon", "V1 99.1234 gon"), ("Y 1.000 m", "X 2.000 m", "Z 1.000 m")
    stationing = m5_line("PI1", "2", *measured) + m5_line("PI1", "2", *placed)
    stationing += m5_line("PI1", "S               1", *placed)
    polar = m5_line("TI", "POLAR") + m5_line("PI1", "7", *measured) + m5_line("PI1", "7", *placed)
    assert origins(m5_line("TI", program) + stationing + polar) == expected


def test_sdr():
    text = "00NMSDR33 V04-04.02     01-Jan-20 10:00 211111\n" + sdr("02TP", "1", 0, 0, 0, 1.5)
    text += sdr("09F1", "17", 10, 100, 0) + sdr("08TP", "7", 10, 0, 0) + sdr("08KI", "7", 10.01, 0, 0)
    assert origins(text) == "1 7* 7"


def test_nikon():
    shots = "ST,1,,2,,1.550,0.0000,0.0000\nSS,7,1.350,25.125,123.4567,99.1234,10:00:00,\n"
    assert origins(NIKON + shots + "MC,7,,1.000,2.000,3.000,\nUP,7,,1.010,2.000,3.000,\n") == "7* 7"


def test_gts7():
    text = (
        "UNITS   M,G\nSTN     1,1.550,\nXYZ     0.000,0.000,0.000\nBKB     2,0.0000,0.0000\nXYZ     0.000,9.000,0.000\n"
    )
    text += "SS      7,1.350,\nSD      100.0000,100.0000,5.000\nXYZ     5.000,0.000,0.000\n"
    assert origins(text + "STN     7,1.550,\nXYZ     5.000,0.000,0.000\n") == "1 2 7* 7*"


def test_geodimeter():
    assert (
        origins("23=1111\n2=1\n37=0.000\n38=0.000\n5=7\n7=0.0000\n8=100.0000\n9=5.000\n37=5.000\n38=0.000\n") == "1 7*"
    )


def test_landxml_lists_its_points_before_the_observations():
    points = "".join(f'<CgPoint name="{name}">{name} 0 0</CgPoint>' for name in "127")
    shot = '<RawObservation horizAngle="0" slopeDistance="5"><TargetPoint pntRef="{}"/></RawObservation>'
    setup = f'<InstrumentSetup id="a" stationName="1">{shot.format(2)}{shot.format(7)}</InstrumentSetup>'
    assert origins(f"<LandXML><CgPoints>{points}</CgPoints><Survey>{setup}</Survey></LandXML>") == "1 2 7*"


@pytest.mark.parametrize(
    "name, given, derived",
    [("trimble_access.jxl", 1, 198), ("leica.idx", 18, 33), ("trimble_m3_1.m5", 1, 19), ("coords.gsi", 48, 0)],
)
def test_real_files(name, given, derived):
    flags = [point.is_derived for point in read_field_book(sample(name)).points]
    assert (flags.count(False), flags.count(True)) == (given, derived)
