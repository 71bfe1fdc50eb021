import numpy as np
import pytest
from scipy.optimize import least_squares
from scipy.spatial import ConvexHull
from smernik.core.arrays import texts
from smernik.core.limits import Limits
from smernik.core.office.transformation import Method, fit
from smernik.core.office.transformation_checks import Reach, solve
from smernik.core.problems import SurveyError

ORIGIN = np.array([483000.0, 1231000.0])


def turned(yx, angle, scale=1.0):
    bearing, reach = np.arctan2(*yx.T) + angle, scale * np.hypot(*yx.T)
    return np.column_stack([reach * np.sin(bearing), reach * np.cos(bearing)])


def simulated(seed, count=8, noise=0.01):
    generator = np.random.default_rng(seed)
    source = generator.uniform(0, 400, (count, 2))
    return source, ORIGIN + turned(source, 2.1) + generator.normal(0, noise, source.shape)


def solved(method, source, target):
    ids = texts([str(row) for row in range(len(source))])
    return solve(method, ids, np.array(source, float), np.array(target, float), np.ones(len(ids), bool), Limits())


def codes(solution):
    return {warning.code for warning in solution.warnings}


@pytest.mark.parametrize("method", Method)
def test_agrees_with_scipy(method):
    source, target = simulated(1)
    model, start = {
        Method.RIGID: (lambda p: turned(source, p[2]), [0, 0, 2]),
        Method.SIMILARITY: (lambda p: turned(source, *p[2:]), [0, 0, 2, 1]),
        Method.AFFINE: (lambda p: source @ p[2:].reshape(2, 2), [0, 0, 1, 0, 0, 1]),
    }[method]
    best = least_squares(lambda p: (target - ORIGIN - p[:2] - model(p)).ravel(), start, "3-point", xtol=1e-14)
    solution = solved(method, source, target)
    assert solution.residuals.ravel() == pytest.approx(best.fun, abs=1e-6)
    assert solution.m0 == pytest.approx(np.sqrt(2 * best.cost / (16 - len(start))))
    assert solution.transformation.shift == pytest.approx(ORIGIN + best.x[:2], abs=1e-6)


@pytest.mark.parametrize("method", Method)
def test_a_small_figure_in_the_millions_keeps_its_digits(method):
    local = simulated(2)[0] / 100
    key = fit(method, local + 5e6, turned(local, 0.3) + ORIGIN)
    assert key.apply(local + 5e6) == pytest.approx(turned(local, 0.3) + ORIGIN, abs=1e-8)
    assert (key.rotation, key.scale) == pytest.approx((0.3, 1), abs=1e-8)


@pytest.mark.parametrize("method", Method)
@pytest.mark.parametrize("error", [0.5, 1000])
def test_names_the_wrong_point(method, error):
    for seed in range(20):
        source, target = simulated(seed)
        target[seed % 8, 0] += error
        try:
            assert seed % 8 == solved(method, source, target).suspects[0], seed
        except SurveyError as refusal:
            assert (error, refusal.problem.code) == (1000, "commons_mirrored")


def test_names_swapped_numbers_and_one_among_many():
    source, target = simulated(3)
    assert set(solved(Method.SIMILARITY, source, target[[1, 0, *range(2, 8)]]).suspects) == {0, 1}
    source, target = simulated(3, 500)
    source[77] += 90000
    assert solved(Method.SIMILARITY, source, target).suspects.tolist() == [77]


def test_sound_points_are_seldom_named():
    assert sum(len(solved(Method.SIMILARITY, *simulated(seed)).suspects) for seed in range(200)) <= 4


def test_three_points_show_an_error_but_not_whose():
    source, target = simulated(4, 3)
    target[0] += 2
    assert "misfit_unnamed" in codes(solved(Method.SIMILARITY, source, target))


@pytest.mark.parametrize("method", Method)
def test_refusals(method):
    source, target = simulated(5)
    for code, start, end in (
        ("too_few", source[:1], target[:1]),
        ("coincide", 0 * source, target),
        ("coincide", source, 0 * target),
        ("mirrored", source[:, ::-1], target),
        ("mirrored", source[:3] * (1, -1), target[:3]),
    ):
        with pytest.raises(SurveyError, match=code):
            solved(method, start, end)


def test_a_line_hides_mirroring_and_cannot_be_affine():
    line = np.array([[0, 0], [100, 100.01], [300, 300]])
    assert codes(solved(Method.SIMILARITY, line, line[:, ::-1] + ORIGIN)) == {"mirroring_unseen"}
    assert codes(solved(Method.SIMILARITY, line[:2], line[:2])) == {"mirroring_unseen", "transform_unchecked"}
    with pytest.raises(SurveyError, match="collinear"):
        solved(Method.AFFINE, line, line)


@pytest.mark.parametrize("method", Method)
def test_feet_are_an_implausible_scale(method):
    source, target = simulated(6)
    assert "transform_scale_off" in codes(solved(method, source / 0.3048, target))


def test_jung_weights_by_inverse_squares():
    source, target = np.array([[0.0, 0], [30, 0]]), np.array([[-0.1, 0], [30.1, 0]])
    key = fit(Method.RIGID, source, target).spreading(source, target)
    assert key.apply(source) == pytest.approx(target, abs=1e-12)
    assert key.apply(np.array([[10.0, 0]]))[0] == pytest.approx([10 + (-0.1 * 4 + 0.1) / 5, 0])


def test_the_hull_is_scipys():
    source, probes = simulated(7, 30)[0], simulated(8, 300)[0] * 2 - 200
    reach, planes = Reach(source, Limits()), ConvexHull(source).equations
    beyond = (probes @ planes[:, :2].T + planes[:, 2]).max(axis=1)
    assert ((reach.outside(probes) == 0) == (beyond < 0)).all() and (reach.outside(probes) >= beyond - 1e-9).all()
