import tracemalloc

import numpy as np
import pytest
from smernik.core.arrays import texts
from smernik.core.network.adjustment import adjust
from smernik.core.network.model import FIXED, FREE, UNUSED, Measured, Measurements, Network
from smernik.core.problems import SurveyError


def trilateration(yx, station, target):
    roles = np.column_stack([np.where(np.arange(len(yx)) < 3, FIXED, FREE), np.full(len(yx), UNUSED)])
    measured = Measurements.of(Measured.DISTANCE, station, target, np.hypot(*(yx[target] - yx[station]).T), 0.003)
    return Network(
        texts(list(map(str, range(len(yx))))), np.column_stack([yx, np.full(len(yx), np.nan)]), roles, measured
    )


def test_a_network_with_no_locality_is_refused_before_it_takes_the_memory():
    random, count = np.random.default_rng(1), 20_000
    station = np.repeat(np.arange(count), 4)
    target = (station + random.integers(1, count, len(station))) % count
    network = trilateration(random.uniform(0, 5000, (count, 2)), station, target)
    tracemalloc.start()
    try:
        with pytest.raises(SurveyError, match="network_too_large"):
            adjust(network)
        assert tracemalloc.get_traced_memory()[1] < 300e6
    finally:
        tracemalloc.stop()
