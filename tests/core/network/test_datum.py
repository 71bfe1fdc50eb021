"""Datum defects, and points that the measurements do not determine."""

from dataclasses import replace

import numpy as np
import pytest
from smernik.core.network.adjustment import adjust
from smernik.core.network.model import CONSTRAINED, FREE
from smernik.core.network.model import Measured as M
from smernik.core.problems import SurveyError
from smernik.i18n import describe
from support.simulated.dense_adjustment import PLANE_KINDS, grid, simulated

BOTH_STARTS = pytest.mark.parametrize("approximate", [True, False], ids=["approximations", "none"])
DEFECTS = {
    "shift": ((M.AZIMUTH, M.DISTANCE), [], ["shift"], [0]),
    "shift and turn": (PLANE_KINDS, [], ["shift", "turn"], [0, 8]),
    "turn": (PLANE_KINDS, [0], ["turn"], [0, 8]),
    "scale": ((M.AZIMUTH,), [0], ["scale"], [0, 8]),
    "turn and scale": ((M.DIRECTION,), [0], ["turn", "scale"], [0, 8]),
    "height": ((M.HEIGHT_DIFFERENCE,), [], ["rise"], [0]),
}


def as_free(network):
    return replace(network, roles=np.where(network.roles > 0, CONSTRAINED, 0))


def both_ways(*pairs):
    return [(kind, *ends) for pair in pairs for ends in (pair, pair[::-1]) for kind in PLANE_KINDS]


@BOTH_STARTS
@pytest.mark.parametrize("name", DEFECTS)
def test_a_defect_is_put_in_words_and_its_advice_works(name, approximate):
    kinds, fixed, motions, enough = DEFECTS[name]
    truth, sights = grid(3, kinds)
    network = simulated(truth, sights, fixed, approximate=approximate)
    with pytest.raises(SurveyError) as refusal:
        adjust(network)
    words = describe(refusal.value.problem)
    phrases = {"shift": "can shift", "turn": "can turn", "scale": "no scale", "rise": "can rise", "tilt": "can tilt"}
    assert "datum defect" in words and "free network" in words
    if approximate:
        assert [key for key, phrase in phrases.items() if phrase in words] == motions
    else:
        assert ("floats" if motions[0] == "shift" else "height" if name == "height" else phrases[motions[0]]) in words
    mended = adjust(simulated(truth, sights, enough, approximate=approximate))
    assert len(mended.adjusted) == 9 - len(enough) and np.nanmax(np.abs(mended.coordinates - truth)) < 0.03
    free = adjust(as_free(network))
    assert len(free.adjusted) == 9 and 0.6 < free.solution.m0 < 1.4


def test_slope_distances_alone_can_tilt():
    truth = [(0, 0, 0), (100, 0, 10), (0, 100, 30), (90, 110, -40), (50, 40, 80)]
    sights = [(M.SLOPE_DISTANCE, first, second) for first in range(5) for second in range(first)]
    network = simulated(truth, sights)
    network = replace(network, measurements=replace(network.measurements, lift=np.zeros(10)))
    with pytest.raises(SurveyError) as refusal:
        adjust(network)
    assert "can tilt" in describe(refusal.value.problem) and "no scale" not in describe(refusal.value.problem)
    assert adjust(as_free(network)).solution.defect == 6


CORE = [(0, 0), (200, 0), (100, 150)], both_ways((0, 1), (1, 2), (0, 2))
APPENDAGES = {
    "one ray": ([(300, 300)], [(M.DIRECTION, 2, 3)]),
    "one distance": ([(300, 300)], [(M.DISTANCE, 2, 3)]),
    "not measured": ([(300, 300)], []),
    "collinear rays": ([(500, 0)], [(M.DIRECTION, 0, 3), (M.DIRECTION, 1, 3)]),
    "danger circle": ([(100, -200 / 3)], [(M.DIRECTION, 3, target) for target in range(3)]),
    "floating part": ([(900, 0), (990, 20), (950, 90)], both_ways((3, 4), (4, 5), (3, 5))),
    "hinge": (
        [(100, 300), (220, 260)],
        [*both_ways((3, 4)), *((kind, station, 2) for station in (3, 4) for kind in PLANE_KINDS)],
    ),
}


@BOTH_STARTS
@pytest.mark.parametrize(("noise", "seed"), [(0, 0), *((1, seed) for seed in range(5))])
@pytest.mark.parametrize("name", APPENDAGES)
def test_undetermined_points_are_named_and_the_rest_is_adjusted(name, noise, seed, approximate):
    places, sights = APPENDAGES[name]
    ours = adjust(simulated(CORE[0] + places, CORE[1] + sights, [0, 1], seed, noise, approximate))
    assert ours.coordinates[2, :2] == pytest.approx(CORE[0][2], abs=0.01) and ours.point_notes.status()[2] == "ok"
    for point in range(3, 3 + len(places)):
        words = " ".join(map(describe, ours.point_notes.problems()[point]))
        if ours.point_notes.failed[point]:
            assert f"P{point} is not determined" in words and np.isnan(ours.coordinates[point]).all()
        else:
            # Noise takes such a figure just off its singularity.
            assert name in ("collinear rays", "danger circle") and ours.point_notes.warned[point]
            assert ours.point_columns()["m_xy"][point] > 1


@BOTH_STARTS
def test_a_hinge_in_a_free_network_never_passes_as_sound(approximate):
    places, sights = APPENDAGES["hinge"]
    ours = adjust(as_free(simulated(CORE[0] + places, CORE[1] + sights, [0, 1], approximate=approximate)))
    assert ours.solution.hinges == int(approximate) and (ours.point_notes.status()[3:] != "ok").all()


def test_a_defect_of_the_heights_leaves_the_positions():
    truth, sights = grid(3, (*PLANE_KINDS, M.HEIGHT_DIFFERENCE))
    network = simulated(truth, sights, [0, 8])
    network.roles[:, 1] = FREE
    ours = adjust(network)
    assert np.isnan(ours.coordinates[:, 2]).all() and np.abs(ours.coordinates - truth)[:, :2].max() < 0.01
    assert any("can rise" in describe(warning) for warning in ours.warnings)


def test_a_sight_between_coincident_points_fails_alone_and_names_them():
    network = simulated([*CORE[0], (0, 0)], [*CORE[1], (M.DIRECTION, 0, 3)], [0, 1, 3])
    ours = adjust(network)
    assert np.flatnonzero(ours.notes.failed).tolist() == [12]
    assert all(name in describe(ours.notes.problems()[12][0]) for name in ("P0", "P3"))
