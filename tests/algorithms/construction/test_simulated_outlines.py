"""A quick run of benchmarks/office/bench_outlines.py: open outlines against simulated truth."""

from dataclasses import replace

import numpy as np
import pytest
from inputs.houses import SOUND, rigid_miss, sound_house
from office.bench_outlines import in_tables, measure
from smernik.core.construction.outline import Outlines, lay_out
from smernik.core.construction.outline_mistakes import Trials


@pytest.fixture(scope="module", params=[0.03, None], ids=["true precision", "default precision"])
def measured(request):
    return request.param, *measure(250, 0.03, request.param, seed=7)


def test_a_wrong_corner_is_warned_or_else_called_unchecked(measured):
    for case, counts in measured[2].items():
        assert counts.shows > 600 and counts.hidden > 100, case
        assert (counts.missed, counts.silent) == (0, 0), case
        assert counts.named >= 0.99 * counts.shows, case


def test_sound_outlines_are_quiet_unless_their_geometry_is_weak(measured):
    _stated, sound, _spoiled = measured
    assert all(each.quiet + each.weak >= 95 for each in sound.values())
    assert sound[SOUND].weak < 5
    # Of some 3,000 corners, the worst is expected near 4 m_xy.
    assert 93 <= sound[SOUND].within <= 97 and sound[SOUND].worst_ratio < 5


def test_a_table_on_precise_corners_has_few_long_levers():
    assert in_tables(500, 0.005, 50, seed=7).weak < 3


@pytest.mark.parametrize("known_count", [2, 4])
def test_each_trial_misses_as_the_changed_house_does_by_kabschs_method(known_count):
    house = sound_house(np.random.default_rng(3), known_count, 0.03)
    length, side = np.nan_to_num(house.lengths), np.arange(len(house.lengths))
    known = np.full(len(side), np.nan, dtype=complex)
    known[house.known] = house.given @ [1, 1j]
    outlines = Outlines(*(column[None] for column in (length, 0 * length, side, known, 0 * length + 0.03**2)))
    trials = Trials(outlines, lay_out(outlines).closed, np.full((1, len(side)), np.nan), np.zeros(1))
    for trial, changed in (
        (trials.signs(), [np.where(side == wrong, -length, length) for wrong in side]),
        (trials.lengths(1.0), [length + (side == wrong) * np.sign(length) for wrong in side]),
        (trials.mirror(), [-length]),
    ):
        misses = np.sqrt(trial.misfit[0] * known_count) * trials.miss_limit[0]
        assert misses == pytest.approx([rigid_miss(replace(house, lengths=each)) for each in changed], abs=1e-6)
