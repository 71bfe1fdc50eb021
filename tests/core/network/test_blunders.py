"""The search for blunders against simulated truth. benchmarks/survey/bench_blunders.py runs many more seeds."""

import math
from dataclasses import replace

import numpy as np
import pytest
from inputs.blunders import SHAPES, Reliability
from inputs.networks import FILE, SPOILED_FILE, write_grid
from smernik.core.problems import OK
from smernik.formats.gama.reader import read_gama
from survey.bench_blunders import AIMED_AT, CLEAN, NUMBER, OPTIMISTIC, TWO, adjusted, outcome, plant, silently_wrong


def with_error(planted, row, error):
    measured = planted.network.measurements
    value = measured.value + error * (np.arange(len(measured)) == row)
    return replace(planted.network, measurements=replace(measured, value=value))


@pytest.mark.parametrize("shape", SHAPES)
def test_reliability_agrees_with_dense_algebra(shape):
    planted = plant(shape, CLEAN, 0)
    expected, columns = Reliability(planted.simulated), adjusted(planted.network, math.inf).measurement_columns()
    checked = expected.redundancy > 0.001
    assert columns["redundancy"] == pytest.approx(expected.redundancy, abs=1e-3)
    assert columns["mde"][checked] == pytest.approx(expected.mde[checked], rel=0.01)


@pytest.mark.parametrize("case", AIMED_AT)
@pytest.mark.parametrize("shape", SHAPES)
def test_one_blunder_is_named_and_no_wrong_point_passes(shape, case):
    found = outcome(shape, case, 1)
    assert found.named or not found.allowed
    assert not (found.detectable and (found.wrong_with_search or found.wrong_without))


@pytest.mark.parametrize("seed", [0, 1])
def test_two_blunders_are_both_left_out(seed):
    found = outcome("dense", TWO, seed)
    assert found.named and not found.sound_left_out


@pytest.mark.parametrize(("case", "most"), [(CLEAN, 4), (OPTIMISTIC, 8)])
def test_few_sound_networks_lose_a_measurement(case, most):
    losses = [len(adjusted(plant(shape, case, seed).network, 0.0).left_out) for shape in SHAPES for seed in range(5)]
    assert np.count_nonzero(losses) <= most


@pytest.mark.parametrize("leave_out_from", [0.0, math.inf])
@pytest.mark.parametrize("error", [0.04, 1.0])
@pytest.mark.parametrize("row", [0, 7, 16])
def test_no_point_of_a_line_passes_when_any_section_may_be_wrong(row, error, leave_out_from):
    planted = plant("lone line", CLEAN, 0)
    result = adjusted(with_error(planted, row, error), leave_out_from)
    assert OK not in result.point_notes.status()[result.adjusted]


@pytest.mark.parametrize(
    ("case", "seed"),
    [
        pytest.param(TWO, 3, id="the checks go with a lost point"),
        pytest.param(TWO, 7, id="the alternative lies far away"),
        pytest.param(TWO, 102, id="a sighting hides the second blunder"),
        pytest.param(NUMBER, 121, id="one reading explains a wrong number"),
    ],
)
def test_no_wrong_point_of_a_traverse_passes(case, seed):
    planted = plant("lone traverse", case, seed)
    assert not len(silently_wrong(planted, adjusted(planted.network, 0.0)))


def test_a_blunder_under_the_chosen_size_stays_in_and_is_reported():
    planted = plant("dense", CLEAN, 0)
    network = with_error(planted, 3, 0.05)
    assert adjusted(network, 0.03).left_out.tolist() == [3]
    kept = adjusted(network, 0.1)
    assert not len(kept.left_out)
    assert kept.notes.problems()[3][0].code == "suspect"


def test_ten_blunders_of_a_large_grid_are_taken_out_together(tmp_path):
    write_grid(400, tmp_path, approximations=False, blunders=10)
    sound, spoiled = (read_gama((tmp_path / name).read_bytes()).network for name in (FILE, SPOILED_FILE))
    planted = np.flatnonzero(sound.measurements.value != spoiled.measurements.value)
    result = adjusted(spoiled, 0.1)
    assert sorted(result.left_out) == sorted(planted) and result.misfit[planted] == pytest.approx(-5, abs=0.015)
    assert np.nanmax(np.abs(result.coordinates - adjusted(sound, 0.1).coordinates)) < 0.003
    assert not result.point_notes.warned.any()
