"""The intersection of lines: by hand, against simulated truth, and its mean errors by Monte Carlo."""

import numpy as np
import pytest
from smernik.core.office.lines import intersect_lines
from support.qgis_tools import ordinates, points, run

ORIGIN = np.array([483000.0, 1231700.0])
LOCAL = {"A": (0, 0), "B": (0, 100), "C": (-50, 40), "D": (50, 40), "E": (10, 0), "F": (10, 100), "G": (12, 50)}
LOCAL |= {"H": (30, 90), "I": (50, 40.3), "J": (5, 40)}
KNOWN = {name: tuple(ORIGIN + place) for name, place in LOCAL.items()}
ROLES = ("point_a", "point_b", "point_c", "point_d")


def row(target, ends, **offsets):
    return {"target": target, **dict(zip(ROLES, ends)), **offsets}


def intersect(*rows, known=KNOWN, crs="EPSG:5514", **parameters):
    return run("intersection_lines", POINTS=points(known, crs), INPUT=list(rows), **parameters)


def local(found):
    return pytest.approx((found["y"] - ORIGIN[0], found["x"] - ORIGIN[1]), abs=1e-7)


@pytest.mark.parametrize("crs", ["EPSG:5514", "EPSG:5513", "EPSG:32633"])
def test_offsets_are_to_the_right(crs):
    found = intersect(row("P", "ABCD"), row("Q", "ABCD", offset_ab=2.0, offset_cd=3.0), crs=crs).by_id()
    assert local(found["P"]) == (0, 40) and local(found["Q"]) == (2, 37)
    assert (found["P"]["status"], found["P"]["note"] or "") == ("ok", "")
    point = found["Q"]["geometry"].asPoint()
    assert (point.x(), point.y()) == pytest.approx(ordinates(*(ORIGIN + (2, 37)), crs), abs=1e-7)


def test_random_figures_return_their_true_points():
    generator = np.random.default_rng(2)
    truth, at, offsets = ORIGIN + generator.uniform(-500, 500, (500, 2)), {}, {}
    first = generator.uniform(0, 7, 500)
    for name, turn in (("ab", first), ("cd", first + generator.uniform(0.1, 3, 500) * generator.choice([-1, 1], 500))):
        offsets[f"offset_{name}"] = offset = generator.uniform(-9, 9, 500)
        foot = truth - offset[:, None] * np.column_stack([np.sin(turn + np.pi / 2), np.cos(turn + np.pi / 2)])
        start = generator.uniform(-80, 40, 500)
        for end, reach in zip(name, (start, start + generator.uniform(20, 90, 500))):
            at[f"point_{end}"] = foot + reach[:, None] * np.column_stack([np.sin(turn), np.cos(turn)])
    assert intersect_lines(at, offsets).points[0] == pytest.approx(truth, abs=1e-6)


@pytest.mark.parametrize(("ends", "ab", "cd"), [("ABCD", 0, 0), ("ABGH", 0, 4), ("ABAH", 0, 0), ("ABHB", 3, -2)])
def test_mean_errors_by_monte_carlo(ends, ab, cd):
    generator, count = np.random.default_rng(3), 40_000
    shaken = {name: KNOWN[name] + generator.normal(0, 0.004, (count, 2)) for name in sorted(set(ends))}
    given = {"offset_ab": float(ab), "offset_cd": float(cd)}
    offsets = {name: value + generator.normal(0, 0.003, count) * bool(value) for name, value in given.items()}
    scatter = intersect_lines({role: shaken[name] for role, name in zip(ROLES, ends)}, offsets).points[0].std(axis=0)
    (found,) = intersect(row("P", ends, **given), SIGMA_POINT=4, SIGMA_PPM=0).rows()
    assert (found["m_y"], found["m_x"]) == pytest.approx(scatter, rel=0.02)


def test_each_row_gets_its_own_verdict():
    cases = [
        (row("1", "ABEF"), "failed", "parallel"),
        (row("2", "ABBA", offset_ab="1"), "failed", "parallel"),
        (row("3", "AACD"), "failed", "coincide"),
        (row("4", "ABCZ"), "failed", "no point Z"),
        (row("5", "ABCD", offset_ab="two"), "failed", "not a number"),
        (row("6", "CDCI"), "warning", "intersection angle"),
        (row("7", "ABJD"), "ok", "outside the segment CD, 5.000 m beyond C"),
        (row("8", "AEFH"), "warning", "far outside the segment AB, 200.000 m beyond B"),
    ]
    result = intersect(*(case[0] for case in cases))
    for found, (_given, status, words) in zip(result.rows("RESULTS"), cases):
        assert found["status"] == status and words in found["note"]
    assert "outside the segment" in result.by_id()["7"]["note"] and result["FAILED"] == 5


def test_rows_combine_and_build_on_each_other():
    result = intersect(row("Q", "PDEF"), row("P", "ABCD"), row("P", "ABCJ"), row("W", "ABCD"), row("W", "ABCI"))
    found = result.by_id()
    assert local(found["P"]) == (0, 40) and local(found["Q"]) == (10, 40)
    assert [found[name]["status"] for name in "PQW"] == ["ok", "ok", "warning"]
    assert "from the mean" in found["W"]["note"] and "5 mm" in result.report
