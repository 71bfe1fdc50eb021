"""Neighbours against SciPy, classes against the tables, and comparisons against simulated truth."""

import numpy as np
import pytest
from scipy.spatial import cKDTree
from smernik.core.arrays import texts
from smernik.core.limits import Limits
from smernik.core.point_field.accuracy import classify
from smernik.core.point_field.comparison import compare, match
from smernik.core.point_field.neighbours import nearest_neighbours
from smernik.core.point_field.standards import CZECH_CODES, SLOVAK_CADASTRE, STN_CLASSES, TRIGONOMETRIC_ORDERS
from smernik.core.points import PointSet
from smernik.core.problems import RowNotes

LAYOUTS = {
    "uniform": lambda yx: yx * 1000,
    "copies on a grid": lambda yx: np.round(yx * 20),
    "line": lambda yx: yx * (0, 1000),
    "clusters and outliers": lambda yx: yx / np.roll(yx, 1, axis=0) ** 2,
    "one place": lambda yx: yx * 0,
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("count", [2, 3, 7, 8, 9, 100, 10_000])
def test_neighbours_agree_with_scipy(layout, count):
    yx = LAYOUTS[layout](np.random.default_rng(count).random((count, 2))) + (480_000, 1_230_000)
    nearest, spacing = nearest_neighbours(yx)
    assert (nearest != np.arange(count)).all()
    np.testing.assert_allclose(spacing, cKDTree(yx).query(yx, 2)[0][:, 1], rtol=1e-12)


def test_a_point_with_no_position_is_no_neighbour():
    assert nearest_neighbours(np.array([[0, 0], [np.nan, 0], [3, 4]]))[0].tolist() == [2, -1, 0]


@pytest.mark.parametrize(
    ("standard", "required", "errors", "names", "limits"),
    [
        (STN_CLASSES, "", [0.02, 0.0201, 0.06, 0.12, 0.2, 0.21], "1,2,3,4,5,", [0.04, 0.08, 0.12, 0.24, 0.4]),
        (TRIGONOMETRIC_ORDERS, "", [0.015, 0.03, 0.04, 0.041], "V,III,I,", [0.0375, 0.075, 0.1]),
        (CZECH_CODES, "", [0.14, 0.2, 0.5, 0.6], "3,4,5,", [0.28, 0.52, 1]),
        (CZECH_CODES, "8", [0.1, 0.5, 1, 1.1], "6,7,8,", [0.42, 1, 2]),
        (SLOVAK_CADASTRE, "auxiliary", [0.04, 0.08], "auxiliary,", [0.04]),
    ],
)
def test_classes(standard, required, errors, names, limits):
    classes = classify(np.array(errors), None, standard, standard.grade(required) if required else None)
    assert ",".join(classes.acc_class) == names
    assert classes.limit[:-1].tolist() == pytest.approx(limits)
    assert classes.notes.status().tolist() == ["ok"] * len(limits) + ["warning"]


@pytest.mark.parametrize(
    ("required", "warned", "passed"), [("", "1110", "0011"), ("1", "1111", "0000"), ("3", "0000", "1111")]
)
def test_resections(required, warned, passed):
    methods = texts(["resection", "Hansen", "resection", "polar"])
    grade = STN_CLASSES.grade(required) if required else None
    classes = classify(np.array([0.01, 0.01, 0.03, 0.03]), methods, required=grade)
    assert classes.notes.warned.tolist() == [digit == "1" for digit in warned]
    assert classes.passed.tolist() == list(map(int, passed))


def compared(delta, standard, grade="3", **options):
    everyone = np.ones(len(delta), dtype=bool)
    return compare(delta, everyone, standard, standard.grade(grade), Limits(), RowNotes(len(delta)), **options)


@pytest.mark.parametrize("equal", [False, True])
def test_a_sound_set_has_rayleighs_shares_and_a_worse_one_does_not_pass(equal):
    first, second = np.random.default_rng(1).normal(0, 0.06, (2, 50_000, 2))
    delta = second - first * equal
    result = compared(delta, STN_CLASSES, equal_precision=equal)
    assert result.share_under == pytest.approx(100 * (1 - np.exp(-1)), abs=0.7)
    assert result.share_past == pytest.approx(100 * np.exp(-4), abs=0.2)
    assert result.set_s_xy == pytest.approx(0.06, rel=0.01) and not result.objections
    assert len(compared(1.3 * delta, STN_CLASSES, equal_precision=equal).objections) == 2


@pytest.mark.parametrize(("count", "under", "passes"), [(20, 0, True), (21, 0, False), (25, 10, True), (25, 9, False)])
def test_the_czech_share_holds_past_twenty_points(count, under, passes):
    delta = np.full((count, 2), 0.28)
    delta[:under] = 0.14
    assert (not compared(delta, CZECH_CODES).objections) == passes


@pytest.mark.parametrize(
    ("count", "s_xy", "passes"),
    [
        (3, 0.01, False),
        (99, 0.01, False),
        (150, 0.0955, False),
        (150, 0.089, True),
        (301, 0.089, False),
        (301, 0.079, True),
    ],
)
def test_a_slovak_check_needs_a_hundred_points_and_a_small_mean_error(count, s_xy, passes):
    comparison = compared(np.full((count, 2), s_xy), SLOVAK_CADASTRE, "detail")
    assert (not comparison.objections) == passes


def test_leading_zeros_never_give_a_point_two_partners():
    first, other = ["7", "007", "08", "09", "009"], ["7", "8", "9", "10"]
    matches = match(PointSet(first, np.zeros((5, 2))), PointSet(other, np.zeros((4, 2))))
    assert np.maximum(matches.partner, -1).tolist() == [0, -1, 1, -1, -1]
    assert (matches.only_first.tolist(), matches.only_other.tolist()) == ([1, 3, 4], [2, 3])
