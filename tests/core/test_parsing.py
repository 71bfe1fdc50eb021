import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from smernik.core.angles import AngleUnit
from smernik.core.reading.parsing import id_of_number, parse_number, parse_sexagesimal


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
    assert parse_sexagesimal(text) == pytest.approx(degrees, abs=1e-12)


@pytest.mark.parametrize("text", ["45-61-00", "45°12'60\"", "45.21", "58:20,6"])
def test_what_is_not_sexagesimal(text):
    assert math.isnan(parse_sexagesimal(text))


@given(st.integers(0, 359), st.integers(0, 59), st.integers(0, 599), st.sampled_from([1, -1]))
def test_ddd_mmss_both_ways(degrees, minutes, tenths, sign):
    typed = sign * float(f"{degrees}.{minutes:02}{tenths:03}")
    radians = sign * math.radians(degrees + minutes / 60 + tenths / 36_000)
    assert AngleUnit.DMS.to_radians(np.array(typed)) == pytest.approx(radians, abs=1e-14)
    assert AngleUnit.DMS.from_radians(np.array(radians)) == pytest.approx(typed, abs=1e-12)


def test_ddd_mmss_carries_and_has_no_sixty():
    assert AngleUnit.DMS.from_radians(np.radians(10 + 59 / 60 + 59.96 / 3600), 5) == 11
    assert np.isnan(AngleUnit.DMS.to_radians(np.array([10.6, 10.006]))).all()


def test_ids_from_numbers():
    assert [id_of_number(number) for number in (12.0, 999999999999999.0, 1.5)] == ["12", "999999999999999", "1.5"]
