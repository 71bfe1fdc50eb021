"""The orthodrome against GeographicLib, and the loxodrome against its textbook formula in 60 digits."""

import numpy as np
import pytest
from smernik.core.angles import signed
from smernik.core.problems import RowNotes
from smernik.core.sphere import great_circle, rhumb
from smernik.core.sphere.paths import densified

mp = pytest.importorskip("mpmath")
RADIUS = 6_371_000
SPHERE = pytest.importorskip("geographiclib.geodesic").Geodesic(RADIUS, 0)


def random_pairs(count=900):
    """(lon, lat) in degrees: a third of the pairs short, and a third next to a parallel."""
    random = np.random.default_rng(3)
    start, end = random.uniform((-180, -89.8), (180, 89.8), (2, count, 2))
    small = random.normal(size=(count // 3, 2)) * 10 ** random.uniform(-6, -2, (count // 3, 1))
    end[::3] = start[::3] + small
    end[1::3, 1] = start[1::3, 1] + small[:, 0] * 1e-5
    return start, end


def metres_apart(first, second):
    return np.array([SPHERE.Inverse(*a[::-1], *b[::-1])["s12"] for a, b in zip(first.tolist(), second.tolist())])


def test_orthodromes_agree_with_geographiclib():
    start, end = random_pairs()
    start[:4], end[:4] = [(30, 90), (30, -90), (10, 20), (10, 20)], [(70, 10), (70, 10), (50, 90), (50, -90)]
    lines = [SPHERE.Inverse(*a[::-1], *b[::-1]) for a, b in zip(start.tolist(), end.tolist())]
    distance, first, second = (np.array([line[key] for line in lines]) for key in ("s12", "azi1", "azi2"))
    found = great_circle.inverse(np.radians(start), np.radians(end), RADIUS, RowNotes(len(start)))
    assert np.abs(found["distance"] - distance).max() < 1e-7
    for name, expected in (("azimuth", first), ("azim_end", second)):
        assert np.abs(signed(found[name] - np.radians(expected)) * distance).max() < 1e-6

    distance[4::2] *= 5
    lines = [SPHERE.Direct(*a[::-1], *rest) for a, *rest in zip(start.tolist(), first.tolist(), distance.tolist())]
    reached, heading = great_circle.direct(np.radians(start), np.radians(first), distance, RADIUS, RowNotes(len(start)))
    assert metres_apart(np.degrees(reached), np.array([(line["lon2"], line["lat2"]) for line in lines])).max() < 1e-6
    assert np.abs(signed(heading - np.radians([line["azi2"] for line in lines])))[4:].max() < 1e-11


def textbook_loxodrome(start, end):
    with mp.workdps(60):
        first, second = mp.radians(start[1]), mp.radians(end[1])
        turn = mp.radians((mp.mpf(end[0]) - start[0] + 180) % 360 - 180)
        azimuth = mp.atan2(turn, mp.log(mp.tan(mp.pi / 4 + second / 2) / mp.tan(mp.pi / 4 + first / 2)))
        arc = abs(turn) * mp.cos(first) if first == second else (second - first) / mp.cos(azimuth)
        return float(RADIUS * arc), float(azimuth)


def test_loxodromes_agree_with_the_textbook_formula():
    start, end = random_pairs()
    distance, azimuth = np.array([textbook_loxodrome(*pair) for pair in zip(start.tolist(), end.tolist())]).T
    notes = RowNotes(len(start))
    found = rhumb.inverse(np.radians(start), np.radians(end), RADIUS, notes)
    assert np.abs(found["distance"] - distance).max() < 1e-6
    assert np.abs(signed(found["azimuth"] - azimuth) * distance).max() < 1e-6
    reached, _ = rhumb.direct(np.radians(start), azimuth, distance, RADIUS, notes)
    assert metres_apart(np.degrees(reached), end).max() < 1e-6 and not notes.failed.any()


@pytest.mark.parametrize("kind", [great_circle, rhumb])
def test_paths_join_their_ends_have_their_length_and_never_cross_the_map(kind):
    start, end = random_pairs(90)
    special = [(180, 10, -180, 50), (180, 10, -170, 20), (170, 0, -180, 5), (0, 80, 180, 80), (10, 89, -170.01, 89)]
    start[:5], end[:5] = np.array(special)[:, :2], np.array(special)[:, 2:]
    found = kind.inverse(np.radians(start), np.radians(end), RADIUS, RowNotes(90))
    paths = densified(kind.along, np.radians(start), found["azimuth"], found["distance"] / RADIUS)
    assert metres_apart(np.array([path[0][0] for path in paths]), start).max() < 1e-6
    assert metres_apart(np.array([path[-1][-1] for path in paths]), end).max() < 1e-6
    assert [len(path) for path in paths[:3]] == [1, 1, 1] and any(len(path) == 2 for path in paths)
    for path, distance in zip(paths, found["distance"]):
        arcs = [great_circle.arc_between(np.radians(part[:-1]), np.radians(part[1:])).sum() for part in path]
        assert RADIUS * sum(arcs) == pytest.approx(distance, rel=1e-4)
        for part in path:
            assert np.abs(part[:, 0]).max() <= 180
            assert (np.abs(part[1:, 1][np.abs(np.diff(part[:, 0])) > 2.001]) > 89.99).all()
