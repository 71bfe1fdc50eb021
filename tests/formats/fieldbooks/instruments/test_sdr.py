import math

import pytest
from smernik.core.problems import SurveyError
from smernik.formats.fieldbooks.readers import sdr
from support.instruments import column, gon, near, read, sample, troubles


def record(kind, names=(), values=(), code=""):
    return (
        kind + "".join(f"{name:>16}" for name in names) + "".join(f"{value:<16}" for value in values) + f"{code:<16}\n"
    )


def job(*records, options="211111"):
    station = record("02TP", ["S"], ["100.000", "200.000", "10.000", "1.500"])
    return f"00NMSDR33 V04-04.02     01-Jan-20 10:00 {options}\n{station}" + "".join(records)


SHOT = record("09F1", ["S", "7"], ["10.000", "80.0000", "40.0000"], "WALL")


def test_coordinate_order_agrees_with_the_instruments_azimuth():
    book = read(sdr, sample("20151125.sdr"))
    points = {point.id: point for point in book.points}
    station, backsight = points["STLEV"], points["KRYSHA"]
    azimuth = math.degrees(math.atan2(backsight.east - station.east, backsight.north - station.north)) % 360
    assert azimuth == pytest.approx(202.31844673, abs=1e-6)
    assert len(book.observations) == 14 and not troubles(book)
    assert column(book, "target")[1] == "0004" and column(book, "slope_dist")[1] == 79.323


def test_sightings_land_on_the_instruments_coordinates():
    book = read(sdr, sample("focus6.sdr"))
    points, seen = {point.id: point for point in book.points}, book.observations
    # 1011 and 1012 are check shots of the points 101 and 102.
    assert column(book, "target")[-2:] == ["1011", "1012"]
    for row, name in ((-2, "101"), (-1, "102")):
        level, station, target = (
            seen.slope_dist[row] * math.sin(seen.zenith[row]),
            points["202"],
            points[name],
        )
        east = station.east + level * math.sin(seen.direction[row])
        north = station.north + level * math.cos(seen.direction[row])
        z = station.z + seen.slope_dist[row] * math.cos(seen.zenith[row])
        assert (east, north, z) == pytest.approx(target[2:5], abs=0.003)


def test_a_file_of_coordinates():
    book = read(sdr, sample("sokkia_sdr33.tops"))
    assert len(book.points) == 13 and book.points[0][1:6] == ("00000031", 937.274, 509.97, 20.053, "11")


@pytest.mark.parametrize(
    ("options", "direction", "metres"), [("111111", gon(40), 10), ("221111", 40, 3.048), ("411111", 2.5, 10)]
)
def test_units(options, direction, metres):
    book = read(sdr, job(SHOT, options=options))
    assert column(book, "direction") + column(book, "slope_dist") == near(direction, metres)


@pytest.mark.parametrize(
    "text", [job(SHOT, options="911111"), job(SHOT, options="211112"), job(SHOT, options="21"), SHOT]
)
def test_units_are_never_guessed(text):
    with pytest.raises(SurveyError, match=r"raw_unknown_unit|raw_no_units"):
        read(sdr, text)


def test_vertical_angles_from_the_horizon_in_both_faces():
    second = record("09F2", ["S", "7"], ["10.000", "120.0000", "240.0000"])
    assert column(read(sdr, job("01NM".ljust(49) + "32\n", SHOT, second)), "zenith") == near(20, 380)


def test_sdr_2x():
    book = read(sdr, "00NMSDR20     V03-05    01-Jan-20 10:00 211111\n09F100010002123.456789100.00000050.0000000TREE\n")
    assert [column(book, name) for name in ("station", "target", "code")] == [["0001"], ["0002"], ["TREE"]]
    assert column(book, "slope_dist") + column(book, "direction") == near(123.456789, 50)


def test_each_setting_of_the_circle_is_a_setup_with_its_backsight():
    first, second = (record("07TP", ["S", "B"], ["50.0000", reading]) for reading in ("0.0000", "100.0000"))
    book = read(sdr, job(first, SHOT, second, SHOT))
    assert column(book, "target") == ["B", "7", "B", "7"] and column(book, "setup") == ["1", "1", "2", "2"]
    assert column(book, "direction") == near(0, 40, 100, 40) and column(book, "h_station") == [1.5] * 4


def test_reduced_records_share_the_circle_and_are_not_scaled_again():
    backsight = record("07TP", ["S", "B"], ["50.0000", "0.0000"])
    again, reduced = (record("11TP", ["S", name], ["90.0000", "30.000", "30.000"]) for name in "78")
    book = read(sdr, job("06NM0.99990000      \n", backsight, SHOT, again, reduced))
    assert column(book, "target") == ["B", "7", "8"] and column(book, "direction") == near(0, 40, 40)
    assert column(book, "slope_dist")[1] == 10 and column(book, "grid_dist")[2] == 30
    assert [column(book, name)[2] for name in ("zenith", "h_target")] == near(50, 1.5)


def test_a_damaged_target_height_does_not_leave_the_old_one():
    book = read(sdr, job("03NM1.300\n", SHOT, "03NM2.x00\n", SHOT))
    assert column(book, "h_target") == near(1.3, math.nan)


def test_a_transfer_without_its_end_mark_is_doubted():
    assert troubles(read(sdr, "\x02\n" + job(SHOT))) == [(4, "warning", "raw_may_end_early")]
    assert not troubles(read(sdr, "\x02\n" + job(SHOT) + "\x0300000\n"))
