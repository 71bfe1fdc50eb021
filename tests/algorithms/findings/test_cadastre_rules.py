"""The rules of annex 10.2 to the Czech decree 31/1995 that a whole survey is held against."""

import numpy as np
import pytest
from support.qgis_tools import points, run
from support.simulated.survey import setup
from support.simulated.survey_job import book, computed, given, row, written

NO_LIMITS = 2


def chain(folder, sides, side, *, closed=False, **parameters):
    """A zigzag from A. A closed one ends on B, and has orientations there too."""
    places = {f"T{number}": (side * number * 0.96, side * 0.28 * (number % 2)) for number in range(sides + 1)}
    end = places[f"T{sides}"]
    places |= {"F1": (-300, 400), "F2": (-200, -500), "F3": (end[0] + 300, 400), "F4": (end[0] + 200, -500)}
    truth = {name: (748000 + y, 1104000 + x, 400) for name, (y, x) in places.items()}
    rows = setup(truth, "T0", ["F1", "F2", "T1"])
    for number in range(1, sides + closed):
        ahead = [f"T{number + 1}"] if number < sides else ["F3", "F4"]
        rows += setup(truth, f"T{number}", [f"T{number - 1}", *ahead])
    rows += [] if closed else setup(truth, f"T{sides}", [f"T{sides - 1}"])
    known = {name: truth[name] for name in ("T0", "F1", "F2", "F3", "F4", *[f"T{sides}"] * closed)}
    return run("compute_survey", FIELD_BOOK=written(folder, rows), POINTS=points(known), SCALE=1, **parameters)


def test_an_open_traverse_of_750_metres_with_four_breaks(tmp_path):
    note = chain(tmp_path, 5, 150).by_id()["T3"]["note"]
    assert "750.000 m" in note and "250.000 m" in note and "4 break" in note
    assert all(point["status"] == "ok" for point in chain(tmp_path, 5, 150, LIMIT_SET=NO_LIMITS).rows()[:-1])


def test_an_open_traverse_within_the_limits(tmp_path):
    assert not any("Traverse" in (point["note"] or "") for point in chain(tmp_path, 3, 80).rows())


@pytest.mark.parametrize(("sides", "status"), [(6, "ok"), (12, "warning")])
def test_the_length_of_a_connected_traverse(tmp_path, sides, status):
    assert {point["status"] for point in chain(tmp_path, sides, 200, closed=True).rows()} == {status}


@pytest.mark.parametrize("algorithm", ["compute_survey", "polar_survey"])
def test_a_free_station_on_two_points_needs_both_distances(tmp_path, algorithm):
    def station(rows):
        if algorithm == "compute_survey":
            return computed(tmp_path, rows).by_id()["FS"]
        return run(algorithm, OBSERVATIONS=written(tmp_path, rows), POINTS=points(given()), SCALE=1).by_id()["FS"]

    rows = book({"FS": "N2 F2"})
    assert station(rows)["status"] == "ok"
    row(rows, "FS", "F2")["slope_dist"] = None
    assert "needs a direction and a distance to both" in station(rows)["note"]


@pytest.mark.parametrize(("offset", "status"), [(9.9, "ok"), (11.5, "warning")])
def test_a_polar_offset_is_held_against_the_distance_to_its_foot(tmp_path, offset, status):
    truth = {"A": (748000, 1104000, 0), "B": (748000, 1104200, 0), "C": (748200, 1104000, 0), "P": (748012, 1104016, 0)}
    rows = setup(truth, "A", "BC") + setup(truth, "A", "P", off_right=offset)
    known = points({name: truth[name] for name in "ABC"})
    (point,) = run("polar_survey", OBSERVATIONS=written(tmp_path, rows), POINTS=known, SCALE=1).rows()
    assert point["status"] == status


@pytest.mark.parametrize(("angle", "is_noted"), [(13, True), (16, False)])
def test_a_resection_needs_an_angle_of_30_gon(angle, is_noted):
    bearings, reaches = np.array([0, angle, 2 * angle]) * np.pi / 200, np.array([300, 100, 300])
    places = np.column_stack([748000 + reaches * np.sin(bearings), 1104000 + reaches * np.cos(bearings)])
    task = {"target": "P", "point_a": "A", "point_b": "B", "point_c": "C", "angle_ab": angle, "angle_bc": angle}
    (point,) = run("resection", POINTS=points(dict(zip("ABC", places))), INPUT=[task]).rows()
    assert (point["y"], point["x"]) == pytest.approx((748000, 1104000), abs=1e-3)
    assert ("No angle at the station" in (point["note"] or "")) == is_noted
