import math

import pytest
from smernik.core.problems import SurveyError
from smernik.formats.fieldbooks.readers import nikon
from support.instruments import column, gon, near, read, sample, troubles

STATION = "ST,1,,2,,1.500,50.0000,50.0000\n"
SHOT = "SS,7,1.300,10.000,40.3000,80.0000,10:00:00,WALL\n"


def job(records, angles="Gons", lengths="Metres", zero="Zenith", order="NEZ", raw="Azimuth"):
    settings = {"Dist Units": lengths, "Angle Units": angles, "Zero VA": zero, "Coord Order": order, "HA Raw data": raw}
    return "".join(f"CO,{name}: {value}\n" for name, value in settings.items()) + records


def test_a_sighting_lands_on_the_coordinates_in_the_instruments_comment():
    book = read(nikon, sample("nikon_raw_v200.tops"))
    seen, row = book.observations, column(book, "target").index("56")
    level = seen.slope_dist[row] * math.sin(seen.zenith[row])
    # The comment dates from a target height of 1.5 m.
    z = seen.h_station[row] + seen.slope_dist[row] * math.cos(seen.zenith[row]) - 1.5
    place = level * math.cos(seen.direction[row]), level * math.sin(seen.direction[row]), z
    assert place == pytest.approx((-3.787, 5.548, -0.543), abs=0.001) and len(seen) == 82


def test_deleted_records_and_backsights_of_a_traverse():
    book = read(nikon, sample("nikon_dtm.tops"))
    assert column(book, "target") == ["2", "3", "4", "1", "1", "5", "4", "6"]
    assert [note.line for note in book.notes if note.problem.code == "raw_deleted"] == [20, 28]
    assert column(book, "direction")[-2:] == near(gon(322, 50, 24), gon(163, 34, 24))


def test_angles_that_cannot_be_in_the_declared_unit_fail():
    book = read(nikon, sample("nikon_sample.raw"))
    assert [note.line for note in book.notes if note.status == "failed"] == [21, 22, 24]
    assert [note.line for note in book.notes if note.problem.code == "raw_unit_in_doubt"] == [23]


def test_a_deleted_shot_is_left_out_and_one_from_a_deleted_station_has_none():
    shot = "SS,{},1.5,10.000,40.3000,100.0000,10:00:00,\n".format
    station = "ST,{},,,,1.5,0.0000,0.0000\n".format
    book = read(nikon, job(station(1) + "*" + shot(7) + shot(8) + "*" + station(2) + shot(9) + station(3) + shot(10)))
    assert [note.line for note in book.notes if note.problem.code == "raw_deleted"] == [7, 9]
    assert list(zip(column(book, "station"), column(book, "target"))) == [("1", "8"), ("", "9"), ("3", "10")]


def test_decimal_angles_under_a_sexagesimal_heading_fail_and_put_the_possible_one_in_doubt():
    shots = "".join(f"SS,7,1.5,10.000,{angle},90.0000,10:00:00,\n" for angle in ("40.7500", "41.3000", "42.1080"))
    book = read(nikon, job("ST,1,,,,1.5,0.0000,0.0000\n" + shots, angles="DDDMMSS"))
    assert [(line, status) for line, status, _ in troubles(book)] == [(7, "failed"), (8, "warning"), (9, "failed")]


@pytest.mark.parametrize(
    ("unit", "direction"), [("Gons", 40.3), ("DDDMMSS", 45), ("Dec.Degrees", gon(40.3)), ("Mils", 40.3 / 16)]
)
def test_angle_units(unit, direction):
    assert column(read(nikon, job(SHOT, angles=unit)), "direction") == near(direction)


def test_feet_horizon_and_coordinate_order():
    text = SHOT + "F2,7,1.300,10.000,240.3000,80.0000,10:00:00\nMP,5,,1000.000,2000.000,,\n"
    book = read(nikon, job(text, lengths="US-Feet", zero="Compass"))
    assert column(book, "zenith") == near(20, 380) and list(book.points[0][2:4]) == near(609.601219, 304.800610)
    assert read(nikon, job(text, order="ENZ")).points[0][2:4] == (1000, 2000)
    assert troubles(read(nikon, job(STATION + text, order="?"))) == [(9, "failed", "nikon_no_order")]


@pytest.mark.parametrize("text", [STATION + SHOT, job(SHOT, angles="Turns"), job(SHOT, lengths="Links")])
def test_units_are_never_guessed(text):
    with pytest.raises(SurveyError, match=r"raw_unknown_unit|raw_no_units"):
        read(nikon, text)


def test_a_backsight_read_before_the_circle_was_set_is_turned_with_it():
    faces = "F1,2,1.300,20.000,0.0000,99.0000,10:00:00\nF2,2,1.300,20.000,200.0020,301.0000,10:00:00\n"
    assert column(read(nikon, job(STATION + faces + SHOT)), "direction") == near(50, 250.002, 40.3)
    from_zero = read(nikon, job("ST,1,,2,,1.500,50.0000,0.0000\n" + faces + SHOT, raw="HA zero to BS"))
    assert column(from_zero, "direction") == near(0, 200.002, 40.3) and not troubles(from_zero)


def test_control_and_stake_out_records():
    text = "CP,8,,1.300,11.000,1.0000,99.0000,10:00:00,A,B\nSO,,9,1.300,12.000,2.0000,99.0000,10:00:00,\n"
    book = read(nikon, job(text))
    assert column(book, "target") == ["8", "9"] and column(book, "slope_dist") == [11, 12]
    assert column(book, "code") == ["A,B", ""] and column(book, "role") == ["", "detail"]


def test_shots_from_elsewhere_are_not_the_last_stations():
    book = read(nikon, job(STATION + SHOT + "CO,Start of Resection\nF1,3,1.300,20.000,0.0000,99.0000,10:00:00\n"))
    assert column(book, "target") == ["2", "7"] and troubles(book) == [(9, "warning", "nikon_resection")]
    assert column(read(nikon, job(STATION + SHOT + "ST,3,,1,,1.5x0,0.0,0.0\n" + SHOT)), "station") == ["1", "1", ""]
    assert column(read(nikon, job(STATION + SHOT + "CO,TI  HOLD  Hz  0.0000 grd\n" + SHOT)), "setup") == ["1", "1", "2"]
