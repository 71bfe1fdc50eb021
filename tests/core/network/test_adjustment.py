"""The adjustment against a dense solution and simulated truth."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from smernik.core.network.adjustment import Options, adjust
from smernik.core.network.distributions import chi_square_quantile
from smernik.core.network.model import CONSTRAINED, FREE
from smernik.core.network.model import Measured as M
from smernik.core.network.solver import solution
from smernik.core.network.statistics import Scaling
from smernik.core.problems import SurveyError
from support.simulated.dense_adjustment import PLANE_KINDS, correlated, dense_solution, grid, simulated

A_PRIORI = Options(Scaling.A_PRIORI)
MODELS = {
    "levelling": ((M.HEIGHT_DIFFERENCE,), 1),
    "plane": (PLANE_KINDS, 3),
    "directions": ((M.DIRECTION,), 4),
    "distances": ((M.DISTANCE,), 3),
    "angles": ((M.ANGLE, M.DISTANCE), 3),
    "azimuths": ((M.AZIMUTH,), 3),
    "spatial": ((M.DIRECTION, M.SLOPE_DISTANCE, M.ZENITH), 4),
    "spatial angles": ((M.DIRECTION, M.ZENITH), 4),  # the instrument heights give it a scale
    "vectors": ((M.DY, M.DX, M.DZ), 3),
    "everything": (tuple(M), 0),
}


def in_datum(kinds, datum, side):
    corners = [0, side - 1, side**2 - 1]
    network = simulated(*grid(side, kinds), fixed=corners if datum == "fixed" else ())
    roles, held = network.roles.copy(), corners if datum == "constrained" else slice(None)
    if datum != "fixed":
        roles[held] = np.where(roles[held] == FREE, CONSTRAINED, roles[held])
    return replace(network, roles=roles)


def assert_same_as_dense(network):
    ours, dense = adjust(network, options=Options(Scaling.A_POSTERIORI)), dense_solution(network)
    columns, m0, sigma = ours.measurement_columns(), np.sqrt(dense.squares / dense.dof), network.measurements.sigma
    assert (ours.solution.dof, ours.solution.defect, ours.solution.hinges) == (dense.dof, dense.defect, 0)
    assert ours.solution.m0 == pytest.approx(m0, rel=1e-5)
    np.testing.assert_allclose(ours.coordinates, dense.coordinates, rtol=0, atol=2e-6)
    np.testing.assert_allclose(np.nan_to_num(ours.covariance), m0**2 * dense.covariance, rtol=1e-4, atol=1e-10)
    np.testing.assert_allclose(columns["residual"] / sigma, dense.residual / sigma, atol=1e-4)
    np.testing.assert_allclose(columns["redundancy"], dense.redundancy, atol=1e-5)
    assert columns["redundancy"].sum() == pytest.approx(dense.dof)
    np.testing.assert_allclose(
        columns["std_res"], np.abs(dense.residual) / m0 / dense.residual_variance**0.5, atol=1e-3
    )
    np.testing.assert_allclose(columns["w"], np.abs(dense.weighted) / dense.stiffness**0.5, atol=1e-3)
    np.testing.assert_allclose(columns["mde"], 4.1321 / dense.stiffness**0.5, rtol=1e-3)
    return ours


@pytest.mark.parametrize("blocks", [False, True], ids=["independent", "correlated"])
@pytest.mark.parametrize("datum", ["fixed", "constrained", "free"])
@pytest.mark.parametrize("model", MODELS)
def test_every_model_in_every_datum(model, datum, blocks):
    kinds, defect = MODELS[model]
    network = in_datum(kinds, datum, 3)
    ours = assert_same_as_dense(correlated(network) if blocks else network)
    assert ours.solution.defect == (0 if datum == "fixed" else defect)


@pytest.mark.parametrize("datum", ["fixed", "constrained"])
def test_a_network_of_many_fronts(datum):
    assert_same_as_dense(in_datum(PLANE_KINDS, datum, 10))


def test_ellipses_are_the_eigenvectors_of_the_covariances():
    ours = adjust(in_datum(PLANE_KINDS, "free", 3))
    columns, (variances, axes) = ours.point_columns(), np.linalg.eigh(ours.covariance[:, :2, :2])
    np.testing.assert_allclose(np.column_stack([columns["b"], columns["a"]]), np.sqrt(variances))
    np.testing.assert_allclose(columns["theta"], np.arctan2(axes[:, 0, 1], axes[:, 1, 1]) % np.pi)


def test_the_deviations_describe_the_true_errors():
    truth, sights = grid(3, MODELS["spatial"][0])
    runs = [adjust(simulated(truth, sights, [0, 8], seed, approximate=False), options=A_PRIORI) for seed in range(40)]
    errors = [(run.coordinates - truth)[1:8] / np.sqrt(np.einsum("nii->ni", run.covariance[1:8])) for run in runs]
    assert np.std(errors) == pytest.approx(1, abs=0.12)
    assert np.mean([run.solution.m0 for run in runs]) == pytest.approx(1, abs=0.04)


@pytest.mark.parametrize("dof", [1, 2, 3, 10, 100, 300, 1000, 1001, 5000, 10**6])
@pytest.mark.parametrize("probability", [0.00005, 0.025, 0.25, 0.75, 0.975, 0.99995])
def test_chi_square_quantiles(probability, dof):
    assert chi_square_quantile(probability, dof) == pytest.approx(stats.chi2.ppf(probability, dof), rel=1e-4)


def long_traverse(sides, **arguments):
    truth = [(740000 + 30.0 * (point % 2), 1040000 + 100.0 * point) for point in range(sides + 1)]
    sights = [(M.DISTANCE, point, point + 1) for point in range(sides)]
    sights += [(M.ANGLE, point, point + 1, point - 1) for point in range(1, sides)]
    return np.array(truth), simulated(truth, sights, **arguments)


@pytest.mark.parametrize("approximate", [False, True])
def test_an_open_traverse_of_a_thousand_sides_is_weak_but_not_singular(approximate):
    truth, network = long_traverse(1000, fixed=[0, 1], approximate=approximate)
    ours, sigma = adjust(network, options=A_PRIORI), network.measurements.sigma
    assert (len(ours.adjusted), ours.solution.defect, ours.solution.dof) == (999, 0, 1)
    at = ours.coordinates
    legs = np.diff(at[1:, :2], axis=0)
    variance = ((at[-1, 1] - at[1:-1, 1]) * sigma[1000:]) ** 2 + (legs[:, 0] / np.hypot(*legs.T) * sigma[1:1000]) ** 2
    assert ours.point_columns()["m_y"][-1] == pytest.approx(np.sqrt(variance.sum()), rel=1e-3)
    assert abs(at[-1, 0] - truth[-1, 0]) < 4 * np.sqrt(variance.sum())
    assert ours.point_notes.warned[-1] and np.abs(ours.misfit[1:] / sigma[1:]).max() < 1e-3
    assert np.isnan(ours.measurement_columns()["mde"][1:]).all()


def test_a_free_traverse_of_a_thousand_sides_has_a_defect_of_three():
    network = long_traverse(1000)[1]
    ours = adjust(replace(network, roles=np.where(network.roles == FREE, CONSTRAINED, network.roles)))
    assert (len(ours.adjusted), ours.solution.defect, ours.solution.dof, ours.solution.hinges) == (1001, 3, 0, 0)
    assert np.abs((ours.coordinates - network.coordinates)[:, :2].mean(axis=0)).max() < 1e-6
    assert "no_redundancy" in [warning.code for warning in ours.warnings]


def test_a_solution_that_did_not_converge_is_refused(monkeypatch):
    monkeypatch.setattr(solution, "_damped", lambda state, _step, _ceiling: state)
    with pytest.raises(SurveyError, match="not_converged"):
        adjust(in_datum(PLANE_KINDS, "fixed", 3))


@pytest.mark.parametrize("error", [30, 300, 3000])
@pytest.mark.parametrize("seed", range(6))
def test_wild_approximations_give_the_truth_or_no_clean_point(seed, error):
    truth, sights = grid(3)
    network = simulated(truth, sights, [0, 8])
    network.coordinates[1:8] += np.random.default_rng(seed).normal(0, error, (7, 3))
    try:
        ours = adjust(network)
    except SurveyError as refusal:
        assert refusal.problem.code.startswith("not_converged")
    else:
        assert np.abs(ours.coordinates - truth)[ours.point_notes.status() == "ok", :2].max() < 0.02


@pytest.mark.parametrize(
    ("scaling", "noise", "by_m0"),
    [(Scaling.LARGER, 2, True), (Scaling.LARGER, 0.5, False), (Scaling.A_PRIORI, 2, False)],
)
def test_which_m0_scales_the_deviations(scaling, noise, by_m0):
    ours = adjust(simulated(*grid(3), [0, 8], noise=noise), options=Options(scaling))
    assert ours.scale == (ours.solution.m0 if by_m0 else 1)
    assert ("m0_too_large" in [warning.code for warning in ours.warnings]) == (noise > 1)


def test_a_network_of_fixed_points_is_refused():
    with pytest.raises(SurveyError, match="nothing_to_adjust"):
        adjust(simulated(*grid(2), range(4)))
