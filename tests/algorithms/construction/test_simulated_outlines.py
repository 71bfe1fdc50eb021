"""A quick run of benchmarks/office/bench_outlines.py: open outlines against simulated truth."""

import pytest
from inputs.houses import SOUND
from office.bench_outlines import measure


@pytest.fixture(scope="module", params=[0.03, None], ids=["true precision", "default precision"])
def measured(request):
    return request.param, *measure(250, 0.03, request.param, seed=7)


def test_a_wrong_corner_is_warned_or_else_called_unchecked(measured):
    for case, counts in measured[2].items():
        assert counts.shows > 600 and counts.hidden > 100, case
        assert (counts.missed, counts.silent) == (0, 0), case
        assert counts.named >= 0.99 * counts.shows, case


def test_sound_outlines_are_quiet_unless_their_geometry_is_weak(measured):
    stated, sound, _spoiled = measured
    assert all(each.quiet + each.weak >= 95 for each in sound.values())
    assert sound[SOUND].weak < 5
    if stated:
        # Of some 3,000 corners, the worst is expected near 4 m_xy.
        assert 93 <= sound[SOUND].within <= 97 and sound[SOUND].worst_ratio < 5
