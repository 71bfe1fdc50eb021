"""The triangulation against SciPy's, and on seeded degenerate inputs."""

import numpy as np
import pytest
from scipy.spatial import ConvexHull, Delaunay
from smernik.core.arcs import with_chords
from smernik.core.terrain.boxes import BoxTree, all_pairs
from smernik.core.terrain.triangulation.constrained import triangulate
from smernik.core.terrain.triangulation.noding import Noding

ORIGIN, NO_SIDES = np.array([745_000, 1_045_000]), np.zeros((0, 2), dtype=int)


def turn(a, b, c):
    return (b - a)[..., 0] * (c - a)[..., 1] - (b - a)[..., 1] * (c - a)[..., 0]


@pytest.mark.parametrize("count", [3, 4, 17, 3000])
def test_points_in_general_position_give_scipys_triangles(count):
    points = np.random.default_rng(count).uniform(0, 500, (count, 2)).round(3)
    made = triangulate(points + ORIGIN, NO_SIDES)
    assert set(map(frozenset, made.triangles.tolist())) == set(map(frozenset, Delaunay(points).simplices.tolist()))


def degenerate(generator):
    square, angles = np.mgrid[:9, :9].reshape(2, -1).T * 2.5, np.arange(60) * np.pi / 30
    rotation = np.exp(1j * generator.uniform(0, 6)) * (square @ (1, 1j))
    along = np.arange(80) * 5.0
    return [
        square,
        np.c_[rotation.real, rotation.imag],
        np.r_[square, square[::3]],
        np.r_[np.c_[np.cos(angles), np.sin(angles)] * 30, [(0, 0)]],
        np.r_[np.c_[along, along / 2], [(7, 40)]],
        np.c_[along, generator.normal(0, 0.5, 80) + 6 * (np.arange(80) % 2)].round(2),
        generator.integers(0, 6, (70, 2)) * 0.01,
    ]


@pytest.mark.parametrize("seed", range(28))
def test_degenerate_points_with_crossing_sides(seed):
    generator = np.random.default_rng(seed)
    points = degenerate(generator)[seed % 7]
    sides = generator.integers(0, len(points), (seed // 7 * 8, 2))
    made = triangulate(points + ORIGIN, sides, 0.001)
    yx = made.yx - ORIGIN
    areas = turn(*yx[made.triangles.T]) / 2
    assert areas.min() > -1e-6 and areas.sum() == pytest.approx(ConvexHull(points).volume, rel=1e-6)
    assert set(made.triangles.ravel()) == {*made.same, *range(len(points), len(yx))} and not len(made.dropped)
    apex = {(a, b): c for triangle in made.triangles.tolist() for a, b, c in (np.roll(triangle, k) for k in range(3))}
    assert len(apex) == 3 * len(made.triangles)
    kept = {tuple(side) for side in np.r_[made.sides, made.sides[:, ::-1]].tolist()}
    assert all(side in apex or side[::-1] in apex for side in kept)
    # Every given side is covered by kept ones.
    starts, ways = yx[made.sides[:, 0]], yx[made.sides[:, 1]] - yx[made.sides[:, 0]]
    for a, b in (points[side] for side in sides if (points[side[0]] != points[side[1]]).any()):
        for place in np.linspace(a, b, 7):
            shares = np.clip(((place - starts) * ways).sum(axis=1) / (ways**2).sum(axis=1), 0, 1)
            assert np.hypot(*(starts + shares[:, None] * ways - place).T).min() < 0.003
    # Every other side is Delaunay: the two angles opposite it make at most a half turn.
    places = yx @ (1, 1j)
    for (a, b), c in apex.items():
        if (a, b) not in kept and (d := apex.get((b, a))) is not None:
            assert (
                sum(abs(np.angle((places[a] - places[far]) / (places[b] - places[far]))) for far in (c, d))
                < np.pi + 1e-3
            )


def test_points_in_a_row_give_no_triangle():
    assert not len(triangulate(np.c_[np.arange(9.0), np.arange(9.0)] + ORIGIN, np.array([[0, 8]])).triangles)


@pytest.mark.parametrize("count", [0, 1, 2, 5, 300])
def test_the_tree_finds_the_boxes_that_a_plain_search_does(count):
    generator = np.random.default_rng(count)
    low, asked = generator.uniform(0, 100, (count, 2)), generator.uniform(0, 100, (50, 2))
    high = low + generator.exponential(5, (count, 2))
    meets = ((low <= asked[:, None] + 20) & (high >= asked[:, None])).all(axis=2)
    assert sorted(zip(*all_pairs(BoxTree(low, high).meeting(asked, asked + 20)))) == sorted(zip(*np.nonzero(meets)))


@pytest.mark.parametrize("degrees", [(0, 30, 90), (10, -100, -300), (0, 180, 360)])
def test_chords_lie_on_their_arc_and_rise_evenly(degrees):
    angles = np.radians(degrees)
    given = np.c_[(20 * np.c_[np.cos(angles), np.sin(angles)]).round(12), angles]
    filled, rows = with_chords(given, np.array([1]), 0.005)
    assert filled[:, :2] == pytest.approx(20 * np.c_[np.cos(filled[:, 2]), np.sin(filled[:, 2])])
    assert 20 - np.hypot(*((filled[1:] + filled[:-1])[:, :2] / 2).T).min() <= 0.005 and set(rows) == {0, 1, 2}


@pytest.mark.parametrize("seed", range(12))
def test_crossings_that_round_to_one_point_are_one_corner(seed):
    """A boundary along a break line cuts slivers so. Two corners in one place used to hang the forcing."""
    generator = np.random.default_rng(seed)
    ways = generator.uniform(-20, 20, (12, 2))
    points = (np.r_[ways, -ways] + generator.uniform(0, 3e-7, (24, 2))) + 25
    noding = Noding(np.rint(points * 1e7).astype(np.int64), np.arange(24).reshape(2, -1).T, np.arange(12), 2.0)
    noding.settle(lambda _done: None)
    assert len(np.unique(noding.points, axis=0)) == len(noding.points) > 24
