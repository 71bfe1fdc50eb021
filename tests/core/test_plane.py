"""Angles, bearings and rounding."""

import math
from decimal import ROUND_HALF_UP, Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from smernik.core.angles import FULL, GON, signed, wrap
from smernik.core.plane import bearing, distance, fifty_gon_check, polar_point
from smernik.core.rounding import round_half_up

millimetres = st.integers(-5_000_000, 5_000_000).filter(bool).map(lambda value: value / 1000)


@given(millimetres, millimetres)
def test_bearing_follows_the_quadrant_table_and_the_branch_free_form(dy, dx):
    acute = math.atan(abs(dy / dx)) / GON
    table = {(1, 1): acute, (1, -1): 200 - acute, (-1, -1): 200 + acute, (-1, 1): 400 - acute}
    start, end = np.zeros((1, 2)), np.array([[dy, dx]])
    found = bearing(start, end)
    assert found[0] / GON == pytest.approx(table[np.sign(dy), np.sign(dx)], abs=1e-10)
    branch_free = math.atan(dy / dx) / GON + 200 * (1 - np.sign(dy) / 2 - np.sign(dy) * np.sign(dx) / 2)
    assert found[0] / GON == pytest.approx(branch_free, abs=1e-10)
    assert abs(fifty_gon_check(start, end)[0]) < 1e-12
    assert polar_point(start, found, distance(start, end)) == pytest.approx(end, abs=1e-9)


@pytest.mark.parametrize(
    ("end", "gon"), [((0, 1), 0), ((-0.0, 1), 0), ((1, 0), 100), ((0, -1), 200), ((-0.0, -1), 200), ((-1, 0), 300)]
)
def test_bearing_on_the_axes(end, gon):
    assert bearing(np.zeros(2), np.array(end)) / GON == pytest.approx(gon)


@given(st.floats(-100, 100))
def test_wrapping_keeps_the_direction(angle):
    assert 0 <= wrap(angle) < FULL and abs(signed(angle)) <= math.pi + 1e-13
    for same in (wrap(angle), signed(angle)):
        assert (math.sin(same), math.cos(same)) == pytest.approx((math.sin(angle), math.cos(angle)), abs=1e-12)


def test_a_tiny_negative_angle():
    assert wrap(-1e-20) == 0 and signed(-1e-20) == -1e-20


def test_rounding_agrees_with_decimal_arithmetic():
    exact = [Decimal(value) / 1000 for value in np.random.default_rng(1).integers(-1.4e9, 1.4e9, 5000).tolist()]
    expected = [float(value.quantize(Decimal("0.01"), ROUND_HALF_UP)) for value in exact]
    assert round_half_up(np.array(exact, dtype=float), 2).tolist() == expected


def test_rounding_gives_no_negative_zero():
    assert str(round_half_up(np.array([-0.001]), 2)[0]) == "0.0"
