"""The limits against values worked out by hand, and against their manual."""

from pathlib import Path

import numpy as np
import pytest
from smernik.core.limits import DEFAULTS, Limits, exceeds
from smernik.core.problems import SurveyError
from smernik.i18n import limit_name


@pytest.mark.parametrize(
    ("key", "variables", "expected"),
    [
        ("sk_length", [20], 0.096),
        ("cz_length", [20, 0.14], 0.158391919),
        ("cz_position", [0.28], 0.395979797),
        ("stn_order_limit", [0.04], 0.1),
        *((f"cz_area_{code}", [900], area) for code, area in zip(range(3, 9), (2, 16, 48, 12, 32, 80))),
        ("orientation_distance", [400], 0.34),
        ("traverse_angular", [7], 0.06),
        ("traverse_position", [900], 0.46),
        ("line_extension", [90], 30),
        ("offset_ratio", [20], 15),
        ("polar_offset_ratio", [20], 10),
    ],
)
def test_formulas_on_arrays(key, variables, expected):
    assert Limits()[key].at(*([value] * 3 for value in variables)).tolist() == pytest.approx([expected] * 3)


def test_an_override_changes_value_formula_and_source():
    limit = Limits({"orientation_distance": (0.01, 0.05)})["orientation_distance"]
    assert (float(limit.at(100)), str(limit), limit.source.name) == (pytest.approx(0.15), "0.01·√d + 0.05 m", "USER")


def test_slovak_area_needs_the_users_numbers():
    with pytest.raises(SurveyError, match="sk_area.*a b"):
        Limits()["sk_area"].at(100)
    assert Limits({"sk_area": (0.5, 2)})["sk_area"].at(100) == 3
    for constant in (0.42, -0.42):
        assert Limits({"sk_area": (0.84, constant)})["sk_area"].at(100) == pytest.approx(7.98)


def test_a_range_must_ascend():
    with pytest.raises(SurveyError, match="limit_order"):
        Limits({"numbering": (5000, 501)})


def test_a_value_on_its_limit_passes():
    assert 1231696.19 - 1231696.05 != 0.14
    assert exceeds(np.array([1231696.19 - 1231696.05, 0.1 + 0.04, 0.140001]), 0.14).tolist() == [False, False, True]


def test_the_manual_lists_every_limit_as_it_is():
    lines = (Path(__file__).resolve().parents[2] / "docs" / "limits.md").read_text("utf-8").splitlines()
    rows = [f"| `{key}` | {limit_name(key)} | {limit} | `{limit.example}` |" for key, limit in DEFAULTS.items()]
    assert sorted(line for line in lines if line.startswith("| `")) == sorted(rows)
