from math import nan

import pytest
from smernik.core.problems import SurveyError
from smernik.formats.fieldbooks.readers import gts7
from support.instruments import column, gon, near, read, sample, troubles

HEAD = "UNITS   M,G\nSTN     1,1.500,\n"
SHOT = "SS      7,1.300,WALL\nSD      40.0000,99.0000,10.000\n"


def test_sample():
    book = read(gts7, sample("jkv.gts7"))
    assert column(book, "target") == ["1002", "100", "101", "102"] and not troubles(book)
    assert column(book, "direction") == near(50, gon(74, 39, 1), gon(97, 0, 39), gon(97, 35, 40))
    assert column(book, "slope_dist") == near(nan, 2.165, 3.243, 3.202)
    assert [point[1:4] for point in book.points] == [("1001", 4000, 2000), ("1002", 4500, 2500)]


def test_feet_and_a_negative_direction():
    book = read(gts7, "UNITS F,D\nSTN 1,5.000,\nFS 2,5.000,\nSD -37.30000,90.00000,100.000\n")
    assert [column(book, name)[0] for name in ("direction", "slope_dist", "h_station")] == near(
        gon(322.5), 30.48, 1.524
    )


def test_units_are_never_guessed():
    with pytest.raises(SurveyError, match="raw_no_units"):
        read(gts7, SHOT)


def test_a_backsight_without_a_measurement_orients_by_its_reading():
    book = read(gts7, HEAD + "BKB 2,150.0000,10.0000\n" + SHOT)
    assert column(book, "role") == ["orientation", ""] and column(book, "direction") == near(10, 40)


def test_a_horizontal_distance_is_not_scaled_again():
    level = "SS 8,1.300,\nHD 40.0000,20.000,-20.000\n"
    book = read(gts7, HEAD + level + "SCALE 0.999900,0.999900,0.000\n" + level + SHOT)
    assert column(book, "distance") == near(20, nan, nan) and column(book, "grid_dist") == near(nan, 20, nan)
    assert column(book, "zenith") == near(150, 150, 99) and column(book, "slope_dist")[2] == 10


def test_an_offset_belongs_to_the_sighting_before_it():
    book = read(gts7, HEAD + SHOT + "OFFSET 0.200,-0.400,0.500\n" + SHOT)
    assert column(book, "off_along") + column(book, "off_right") == near(0.2, nan, -0.4, nan)
    assert column(book, "h_target") == near(0.8, 1.3)


def test_a_sighting_fails_with_its_offset():
    book = read(gts7, HEAD + SHOT + "OFFSET 0.2x0,0.000,0.000\n")
    assert not len(book.observations) and [line for line, *_ in troubles(book)] == [4, 5]


def test_a_measurement_never_goes_to_the_previous_point():
    book = read(gts7, HEAD + SHOT + SHOT.replace("SS", "S?") + "SS 9,1.300,\n")
    assert column(book, "target") == ["7"]
    assert [code for *_, code in troubles(book)] == ["raw_unknown_record", "raw_no_point_number", "raw_file_ends"]


def test_decimal_commas_are_not_read_as_more_fields():
    assert troubles(read(gts7, HEAD + "SS 7,1.3\nSD 40,5,99,5,10,5\n")) == [(4, "failed", "gts_extra_fields")]


def test_a_shot_whose_offset_from_a_line_is_not_applied_is_in_doubt():
    book = read(gts7, HEAD + "SS 7,1.3\nSD 40,99,10\nPTL_OFF 0.5,1.0,0\nSS 8,1.3\nSD 40,99,10\nPTL_OFF 0,0.000,0\n")
    assert troubles(book) == [(line, "warning", "raw_offset_not_applied") for line in (4, 5)]


def test_the_shots_of_a_resection_belong_to_the_station_that_follows():
    resection = "RES_OBS 2,1.3,1\nSD 10,99,50\nRES_OBS 3,1.3,1\nSD 90,99,60\nSTN 9,1.6,\nSS 8,1.3\nSD 40,99,10\n"
    book = read(gts7, HEAD + "SS 7,1.3\nSD 40,99,10\n" + resection)
    assert column(book, "station")[1:] == ["9"] * 3 and column(book, "h_station")[1:] == [1.6] * 3
    assert len(set(column(book, "setup")[1:])) == 1 and not troubles(book)


def test_any_of_the_three_numbers_of_the_scale_makes_a_grid_distance():
    for scale in ("0.9999,1,0", "1,0.9999,0", "1.000000,1.000000,400"):
        book = read(gts7, HEAD + f"SCALE {scale}\nSS 7,1.3\nHD 40,20,1\nSS 8,1.3\nHD 40,30,1\n")
        assert column(book, "grid_dist") == [20, 30] and len(troubles(book)) == 2
