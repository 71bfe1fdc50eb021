"""The search from many starts is slow, so it is kept for figures that it can place."""

import numpy as np
import pytest
from smernik.core.network.approximation import multistart
from smernik.core.network.approximation.clusters import Clusters
from smernik.core.network.model import Measured, Measurements

TRUTH = np.array([[0.0, 0.0], [300.0, 50.0], [100.0, 400.0], [380.0, 330.0]])


def braced_square(*kinds):
    """Only the first point is placed."""
    pairs = np.argwhere(~np.eye(4, dtype=bool))
    kind, (station, target) = np.repeat(kinds, len(pairs)), np.tile(pairs, (len(kinds), 1)).T
    dy, dx = (TRUTH[target] - TRUTH[station]).T
    value = np.where(kind == Measured.DISTANCE, np.hypot(dy, dx), np.arctan2(dy, dx))
    circle = np.where(kind == Measured.DIRECTION, station, -1)
    coordinates = np.full((4, 3), np.nan)
    coordinates[0, :2] = TRUTH[0]
    return Clusters(Measurements.of(kind, station, target, value, np.full(len(kind), 1e-4), circle=circle), coordinates)


def test_a_figure_that_turns_about_its_only_known_point_is_not_searched(monkeypatch):
    monkeypatch.setattr(multistart, "solve", lambda *_: pytest.fail("searched"))
    clusters = braced_square(Measured.DIRECTION, Measured.DISTANCE)
    clusters.solve()
    assert np.isnan(clusters.coordinates[1:]).all()


def test_azimuths_hold_it():
    clusters = braced_square(Measured.AZIMUTH, Measured.DISTANCE)
    clusters.solve()
    assert clusters.coordinates[:, :2] == pytest.approx(TRUTH, abs=1e-3)
