import math

import pytest
from smernik.core.angles import AngleUnit
from smernik.core.parsing import id_of_number, parse_angle, parse_number


@pytest.mark.parametrize(
    ("text", "number"), [("1 232 896,28", 1232896.28), ("−5.", -5), (",5", 0.5), ("1e3", 1000), ("+7\u00a0000", 7000)]
)
def test_numbers(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize("text", ["", "nan", "inf", "1_0", "1.232,28", "12 34", "1e999", "٣", "12 m", "--1"])
def test_what_is_no_number(text):
    assert math.isnan(parse_number(text))


@pytest.mark.parametrize(
    ("text", "degrees"),
    [("45°12'36\"", 45.21), ("45-12-36", 45.21), ("-0°30′", -0.5), ("45° 12,6'", 45.21), ("45.21°", 45.21), ("7°", 7)],
)
def test_degrees(text, degrees):
    assert parse_angle(text, AngleUnit.DEGREES) == pytest.approx(degrees, abs=1e-12)


@pytest.mark.parametrize(("text", "unit"), [("45-61-00", "DEGREES"), ("45°12'60\"", "DEGREES"), ("45-12-36", "GON")])
def test_what_is_no_angle(text, unit):
    assert math.isnan(parse_angle(text, AngleUnit[unit]))


def test_ids_from_numbers():
    assert [id_of_number(number) for number in (12.0, 999999999999999.0, 1.5)] == ["12", "999999999999999", "1.5"]
