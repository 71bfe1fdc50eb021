import itertools
import math
import re

import numpy as np
import pytest
from smernik.core.arrays import texts
from smernik.report import Marks, Protocol, Sketch, render
from smernik.report.sketch.drawing import MOST_ELEMENTS

NUMBER = r"(-?[\d.]+)"
PAIR = np.array([[0.0, 0.0], [1000.0, 0.0]])


def marks(yx, doubtful=None):
    return Marks(texts([str(index) for index in range(len(yx))]), np.array(yx, dtype=float), doubtful)


def drawn(new, known=None, **options):
    html = render(Protocol("T", [], [Sketch(known, new, **options)]))
    figure = html[html.index("<figure") :]
    assert not re.search(r"\b(nan|inf)\b", figure)
    return figure.split("<figcaption>")


def found(pattern, svg):
    return np.array(re.findall(pattern.replace("#", NUMBER), svg), dtype=float)


def spots(svg):
    return found('<circle class="new[a-z ]*" cx="#" cy="#"', svg)


@pytest.mark.parametrize(
    ("options", "origin", "north", "east"),
    [
        ({"turned": True}, (483000, 1231000), (483000, 1230900), (482900, 1231000)),
        ({"turned": False}, (500000, 5400000), (500000, 5400100), (500100, 5400000)),
        ({"geographic": True}, (15, 59.5), (15, 60.5), (17, 59.5)),
    ],
)
def test_north_is_up_and_east_is_right_at_one_scale(options, origin, north, east):
    svg, _ = drawn(marks([origin, north, east]), **options)
    at_origin, at_north, at_east = spots(svg)
    assert at_north - at_origin == pytest.approx([0, -400], abs=0.1)
    assert at_east - at_origin == pytest.approx([400, 0], abs=0.1)
    assert 'class="north"' in svg
    assert ('class="graticule"' in svg) == ("geographic" in options) == ('class="scale"' not in svg)


def test_the_scale_bar_is_true():
    svg, _ = drawn(marks(PAIR))
    ((pixels, metres),) = found('d="M0-5v5h#v-5"/><text[^>]*># m<', svg)
    assert pixels / metres == pytest.approx(math.dist(*spots(svg)) / 1000, rel=1e-3)


@pytest.mark.parametrize("turned", [True, False])
def test_ellipses_and_vectors_have_the_stated_size_and_their_bearing(turned):
    bearing = math.atan2(3, 4)
    target = np.array([600.0, 800.0])
    svg, legend = drawn(
        marks([(0, 0), target]),
        turned=turned,
        ellipses=np.array([[0, 0, 0.02, 0.01, bearing]]),
        vectors=np.array([[(0, 0), target * 5e-5]]),
    )
    line = np.diff(spots(svg), axis=0)[0]
    scale = math.hypot(*line) / 1000
    ((b, a, turn),) = found(r'rx="#" ry="#"[^>]*rotate\(#\)', svg)
    (factor,) = found("ellipse, magnified #×", legend)
    assert factor == 2000 and (a, b) == pytest.approx((0.02 * factor * scale, 0.01 * factor * scale), abs=0.1)
    long_axis = np.array([-math.sin(math.radians(turn)), math.cos(math.radians(turn))])
    assert abs(long_axis @ line) == pytest.approx(math.hypot(*line), rel=1e-5)
    ((turn, size),) = found(r'class="vector"[^>]*rotate\(#\)" d="M0 0H#m', svg)
    assert size == pytest.approx(0.05 * found("vector, magnified #×", legend)[0] * scale, abs=0.1)
    assert turn == pytest.approx(math.degrees(math.atan2(line[1], line[0])), abs=0.1)


@pytest.mark.parametrize("geographic", [False, True])
@pytest.mark.parametrize("yx", [[(5, 5)], [(5, 5), (5, 5)], [(np.nan, 1), (5, 5)]])
def test_a_figure_without_extent_is_centred(yx, geographic):
    absent = np.full((1, 2, 2), np.nan)
    svg, _ = drawn(marks(yx), geographic=geographic, sights=absent, vectors=absent, ellipses=np.full((1, 5), np.nan))
    assert (spots(svg) == found('viewBox="0 0 # #"', svg) / 2).all() and len(spots(svg))


def test_circles_leave_the_extent_alone():
    svg, _ = drawn(marks(PAIR), circles=np.array([[500, 9e4, 9e4], [0, 0, np.inf]]))
    assert (spots(svg) == spots(drawn(marks(PAIR))[0])).all()
    assert svg.count('class="circle"') == 1


def test_the_legend_names_what_is_drawn():
    svg, legend = drawn(marks([(1, 1)], np.array([True])), marks(PAIR))
    assert svg.count('<path class="known"') == 2
    assert re.findall("</svg>([^<]+)</span>", legend) == ["doubtful new point", "known point"]


def test_a_path_breaks_at_nan_and_at_the_antimeridian():
    path = np.array([[170, 10], [-170, 20], [np.nan, np.nan], [0, 0], [10, 0]])
    svg, _ = drawn(None, paths=[path], geographic=True)
    (data,) = re.findall('class="path" d="([^"]*)"', svg)
    assert re.sub("[^ML]", "", data) == "MLMLML"


def test_a_huge_run_is_capped_keeps_its_doubtful_point_and_labels_do_not_touch():
    yx = np.random.default_rng(1).normal(0, 1000, (100_000, 2))
    svg, legend = drawn(marks(yx, np.arange(len(yx)) == 77_777), sights=np.stack([yx, yx + 5], axis=1))
    assert len(spots(svg)) == svg.count('class="sight"') == MOST_ELEMENTS
    assert "3000 of 200000" in legend and "would crowd" in legend
    labels = found('class="id" x="#" y="#"[^>]*>#<', svg)
    assert len(labels) > 20 and 77_777 in labels[:, 2]
    for first, second in itertools.combinations(labels, 2):
        digits = len(f"{first[2]:.0f}{second[2]:.0f}")
        assert abs(first[0] - second[0]) >= 6.2 * digits / 2 or abs(first[1] - second[1]) >= 11
