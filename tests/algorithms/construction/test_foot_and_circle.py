"""Feet of perpendiculars and intersections with a circle: against constructed truth, and by Monte Carlo."""

import numpy as np
import pytest
from smernik.core.construction.foot import foot_points
from smernik.core.construction.line_and_circle import intersect_circle
from support.qgis_tools import points, run

ORIGIN = np.array([483000.0, 1231700.0])
LOCAL = {"A": (0, 0), "B": (0, 100), "M": (0, 50), "P": (12, 40), "Q": (-5, 110), "O": (30, 50), "N": (30.004, 50)}
# On the circle of radius 50 about O, clockwise.
LOCAL |= {"C": (-20, 50), "D": (30, 100), "E": (80, 50), "F": (60, 90), "G": (-10, 80)}
LOCAL |= {"S": (-20, 0), "T": (-20, 100), "U": (-20.05, 0), "V": (-20.05, 100), "W": (0.01, 50)}
KNOWN = {name: tuple(ORIGIN + place) for name, place in LOCAL.items()}
FOOT_ROLES = ("point", "point_a", "point_b", "point_c")
CIRCLE_ROLES = ("point_a", "point_b", "point_c", "point_d", "point_e", "centre")


def foot(target, names):
    return {"target": target, **dict.fromkeys(FOOT_ROLES, ""), **dict(zip(FOOT_ROLES, names))}


def cut(target, names, solution="1", radius=None):
    roles = CIRCLE_ROLES if radius is None else ("point_a", "point_b", "centre", "point_c")
    given = {**dict.fromkeys(CIRCLE_ROLES, ""), **dict(zip(roles, names))}
    return {"target": target, **given, "radius": "" if radius is None else str(radius), "solution": solution}


def compute(key, *rows, crs="EPSG:5514", **parameters):
    return run(key, POINTS=points(KNOWN, crs), INPUT=list(rows), **parameters)


def local(found):
    return pytest.approx((found["y"] - ORIGIN[0], found["x"] - ORIGIN[1]), abs=1e-6)


def around(centre, radius, bearing):
    return centre + (radius * np.array([np.sin(bearing), np.cos(bearing)])).T


def assert_verdicts(result, cases):
    for found, (_given, status, words) in zip(result.rows("RESULTS"), cases):
        assert found["status"] == status and words in (found["note"] or ""), found


@pytest.mark.parametrize("crs", ["EPSG:5514", "EPSG:32633"])
def test_feet_by_hand(crs):
    result = compute("foot_point", foot("1", "PAB"), foot("2", "PBA"), foot("3", "MCDE"), foot("4", "MEDC"), crs=crs)
    truth = [((0, 40), 40, 12), ((0, 40), 60, -12), ((-20, 50), 0, 20), ((-20, 50), 50 * np.pi, -20)]
    for found, (place, chainage, offset) in zip(result.rows("RESULTS"), truth):
        assert local(found) == place and (found["status"], found["note"] or "") == ("ok", "")
        assert (found["chainage"], found["offset"]) == pytest.approx((chainage, offset), abs=1e-6)


def test_random_feet_on_arcs_of_both_senses():
    uniform = np.random.default_rng(1).uniform
    centre, radius, start = ORIGIN + uniform(-500, 500, (500, 2)), uniform(10, 300, 500), uniform(0, 7, 500)
    bend, sweep, share, inwards = (
        np.sign(uniform(-1, 1, 500)),
        uniform(0.5, 5, 500),
        uniform(-0.1, 1.1, 500),
        uniform(-9, 9, 500),
    )
    at = {role: around(centre, radius, start + bend * sweep * part) for role, part in zip(FOOT_ROLES[1:], (0, 0.4, 1))}
    found = foot_points({**at, "point": around(centre, radius - inwards, start + bend * sweep * share)}, {})
    assert found.points[0] == pytest.approx(around(centre, radius, start + bend * sweep * share), abs=1e-6)
    assert found.results["chainage"] == pytest.approx(radius * sweep * share, abs=1e-6)
    assert found.results["offset"] == pytest.approx(bend * inwards, abs=1e-6)


def test_each_foot_gets_its_own_verdict():
    cases = [
        (foot("1", "MAB"), "ok", ""),
        (foot("2", "QAB"), "ok", "outside the segment AB, 10.000 m beyond B"),
        (foot("3", "QAM"), "warning", "far outside the segment"),
        (foot("4", "PAA"), "failed", "coincide"),
        (foot("5", "PAMB"), "failed", "collinear"),
        (foot("6", "PAWB"), "warning", "from one straight line"),
        (foot("7", "OCDE"), "failed", "centre of the circle"),
        (foot("8", "NCDE"), "warning", "weak"),
        (foot("9", "PCDE"), "ok", "outside the arc ABC"),
        (foot("10", "PCDC"), "failed", "coincide"),
        (foot("11", "PCDZ"), "failed", "no point Z"),
    ]
    assert_verdicts(compute("foot_point", *(case[0] for case in cases)), cases)


def test_solutions_count_along_the_line():
    rows = cut("1", "ABCDE"), cut("2", "ABEDC", "2"), cut("3", "BAO", "1", 50), cut("4", "BAO", "2", "50,0")
    found = compute("intersection_circle", *rows).rows()
    assert [local(each) for each in found] == [(0, 10), (0, 90), (0, 90), (0, 10)]
    assert {each["status"] for each in found} == {"ok"}


def test_the_parameter_chooses_where_the_table_does_not():
    row = {"Cíl": "1", "Bod A": "A", "Bod B": "B", "Střed": "O", "Poloměr": 50.0}
    result = compute("intersection_circle", row, SOLUTION=1)
    assert local(result.rows()[0]) == (0, 90) and "every row gets solution 2" in result.report


def test_random_lines_through_two_points_of_a_circle():
    uniform = np.random.default_rng(2).uniform
    centre, radius, start = ORIGIN + uniform(-500, 500, (500, 2)), uniform(10, 300, 500), uniform(0, 7, 500)
    first, second = around(centre, radius, start), around(centre, radius, start + uniform(0.3, 6, 500))
    a = first + uniform(-2, 2, (500, 1)) * (second - first)
    at = {"point_a": a, "point_b": a + second - first, "centre": centre * np.nan}
    at |= {role: around(centre, radius, turn + uniform(0, 1, 500)) for role, turn in zip(CIRCLE_ROLES[2:], (0, 2, 4))}
    for solution, truth in ((1, first), (2, second)):
        values = {"radius": radius * np.nan, "solution": np.full(500, solution)}
        assert intersect_circle(at, values).points[0] == pytest.approx(truth, abs=1e-6)


def test_each_intersection_gets_its_own_verdict():
    cases = [
        (cut("1", "STCDE"), "warning", "is a tangent"),
        (cut("2", "STO", "2", 49.999), "warning", "is a tangent"),
        (cut("3", "STO", "2", 50.001), "warning", "almost a tangent"),
        (cut("4", "STO", "2", 51), "warning", "intersection angle"),
        (cut("5", "UVCDE"), "failed", "misses the circle of radius 50.000 m by 0.050 m"),
        (cut("6", "CEAMB"), "failed", "collinear"),
        (cut("7", "ABCD"), "failed", "Give the circle"),
        (cut("8", "ABO", radius=""), "failed", "Give the circle"),
        (cut("9", "ABOC", radius=50), "failed", "one or the other"),
        (cut("10", "ABO", radius=-50), "failed", "greater than zero"),
        (cut("11", "ABCDE", "3"), "failed", "Write 1 or 2"),
        (cut("12", "ABCDE", ""), "failed", "solution is empty"),
        (cut("13", "AACDE"), "failed", "coincide"),
        (cut("14", "ABCDE"), "ok", "outside the arc CDE"),
        (cut("15", "OEO", "2", 20), "ok", ""),
    ]
    result = compute("intersection_circle", *(case[0] for case in cases))
    assert_verdicts(result, cases)
    found = result.by_id()
    assert local(found["1"]) == (-20, 50) == local(found["2"]) and 0.3 < found["1"]["m_xy"] < 1


@pytest.mark.parametrize(
    ("key", "row"),
    [
        *(("foot_point", foot("1", names)) for names in ("PAB", "QAM", "MCDE", "QGDF", "GGDF")),
        *(("intersection_circle", cut("1", names, "2")) for names in ("ABCDE", "PFGDE", "CFCDE")),
        ("intersection_circle", cut("1", "ABO", radius=50)),
        ("intersection_circle", cut("1", "OFO", "2", radius=40)),
    ],
)
def test_mean_errors_by_monte_carlo(key, row):
    generator, count = np.random.default_rng(3), 40_000
    shaken = {
        name: place + generator.normal(0, 0.004, (count, 2)) for name, place in KNOWN.items() if name in row.values()
    }
    at = {role: shaken.get(name, np.full((count, 2), np.nan)) for role, name in row.items()}
    radius = float(row.get("radius") or "nan") + generator.normal(0, 0.003, count)
    values = {"radius": radius, "solution": np.full(count, float(row.get("solution", 1)))}
    scatter = (foot_points if key == "foot_point" else intersect_circle)(at, values).points[0].std(axis=0)
    (found,) = compute(key, row, SIGMA_POINT=4, SIGMA_PPM=0).rows()
    assert (found["m_y"], found["m_x"]) == pytest.approx(scatter, rel=0.02)


def test_rows_combine_and_build_on_each_other():
    found = compute("foot_point", foot("2", "1ST"), foot("1", "PAB"), foot("1", "PAB"), foot("3", "PAB")).by_id()
    assert local(found["2"]) == (-20, 40) and found["2"]["m_xy"] > found["1"]["m_xy"]
    assert found["1"]["m_xy"] == pytest.approx(found["3"]["m_xy"])
    both = compute("intersection_circle", cut("1", "ABCDE"), cut("1", "ABCDE", "2")).rows()
    assert {each["status"] for each in both} == {"warning"}
