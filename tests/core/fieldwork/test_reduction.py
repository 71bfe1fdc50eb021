import numpy as np
import pyproj
import pytest
from smernik.core.fieldwork.places import setup_scales
from smernik.core.fieldwork.reduction import reduce_observations
from smernik.core.fieldwork.scale import ScaleRule, krovak_scale
from smernik.core.fieldwork.settings import FieldSettings
from smernik.core.problems import RowNotes, SurveyError
from support.simulated.survey import GON, observations, point_set

KNOWN = {"S": (483000.91, 1231696.05, 500.0), "N": (575000.0, 1280000.0, np.nan)}


def reduced(*rows, **settings):
    rows = [{"station": "S", "target": "T", **row} for row in rows]
    notes = RowNotes(len(rows))
    survey = reduce_observations(observations(rows), point_set(KNOWN, KNOWN), notes, FieldSettings(**settings))
    survey.tell_rows(notes)
    return survey, {row: [found.code for found in problems] for row, problems in notes.problems().items()}


def test_krovak_scale_against_proj_and_the_course_texts():
    assert krovak_scale(np.array([KNOWN["S"][:2], KNOWN["N"][:2]])) == pytest.approx([0.99990762, 1.00003245], abs=1e-8)
    yx = np.random.default_rng(1).uniform((160e3, 930e3), (905e3, 1340e3), (300, 2))
    lon, lat = pyproj.Transformer.from_crs(5514, 4156, always_xy=True).transform(-yx[:, 0], -yx[:, 1])
    assert krovak_scale(yx) == pytest.approx(pyproj.Proj("EPSG:5514").get_factors(lon, lat).parallel_scale, abs=1e-8)


def test_two_faces_across_the_wrap():
    survey, notes = reduced(
        {"direction": 399.999, "zenith": 98.001, "slope_dist": 100.0},
        {"direction": 200.003, "zenith": 302.001, "slope_dist": 100.002},
    )
    seen = survey.sightings
    assert (seen.direction[0] / GON, seen.zenith[0] / GON) == pytest.approx((0.001, 98.0))
    assert (seen.diff_dir[0] / GON, seen.diff_zen[0] / GON) == pytest.approx((0.004, 0.002))
    assert seen.distance[0] == pytest.approx(100.001 * np.sin(98 * GON)) and not notes


def test_face_two_without_a_zenith_and_alone():
    assert reduced({"direction": 10.0}, {"direction": 210.002})[0].sightings.direction / GON == pytest.approx([10.001])
    assert reduced({"direction": 210.0, "zenith": 300.0})[0].sightings.direction / GON == pytest.approx([10])


def test_readings_that_differ_are_a_warning_on_each_of_their_rows():
    rows = (
        {"direction": 10.0, "zenith": 99.0, "distance": 100.0},
        {"direction": 10.2, "zenith": 99.3, "distance": 101.0},
    )
    assert reduced(*rows)[1] == dict.fromkeys((0, 1), ["directions_differ", "zeniths_differ", "distances_differ"])


def test_a_circle_turned_between_sets_also_turns_the_points_measured_after_it():
    readings = [("A", 0), ("B", 50), ("A", 100.001), ("B", 150.003), ("C", 170.002), ("A", 0.0), ("B", 50.0)]
    survey, notes = reduced(*({"target": target, "direction": value} for target, value in readings))
    assert survey.sightings.direction / GON == pytest.approx([399.99967, 50.00033, 70], abs=1e-5)
    assert notes == dict.fromkeys((2, 3, 4), ["circle_turned"])


def test_one_target_that_moved_is_no_turned_circle():
    survey, notes = reduced(*({"target": t, "direction": d} for t, d in [("A", 0), ("B", 50), ("B", 60), ("C", 70)]))
    assert survey.sightings.direction[2] / GON == pytest.approx(70) and notes[1] == ["directions_differ"]


def test_setups_by_run_and_by_column():
    rows = [{"station": station, "direction": 1.0} for station in ("S", "S", "", "S", "N", "S")]
    assert reduced(*rows)[0].sightings.setup.tolist() == [0, 1, 2]
    rows = [{"setup": name, "target": f"T{row}", "direction": 1.0} for row, name in enumerate("abab")]
    assert reduced(*rows)[0].sightings.setup.tolist() == [0, 1, 0, 1]


def test_heights_allow_for_curvature_and_refraction():
    level = {"zenith": 100.0, "slope_dist": 1000.0}
    survey, _ = reduced({**level, "h_station": 1.6, "h_target": 1.3}, {**level, "target": "U", "h_target": 2.0})
    assert survey.sightings.dh == pytest.approx([0.3 + 0.06817, -0.4 + 0.06817], abs=1e-5)
    bare, _ = reduced(level)
    assert bare.sightings.dh == pytest.approx([0.06817], abs=1e-5) and bare.warnings[0].code == "no_instrument_heights"


def test_a_target_height_of_zero_wants_no_height():
    row = {"zenith": 100.0, "slope_dist": 10.0, "h_station": 1.6, "h_target": 0.0}
    survey, notes = reduced(row)
    assert np.isnan(survey.sightings.dh[0]) and notes == {0: ["zero_target_height"]}
    assert reduced(row, zero_is_a_height=True)[0].sightings.dh == pytest.approx([1.6], abs=1e-4)


@pytest.mark.parametrize(
    ("row", "code"),
    [
        ({}, "nothing_measured"),
        ({"distance": -1.0}, "distance_not_positive"),
        ({"direction": 1.0, "role": "back"}, "bad_role"),
        ({"direction": 1.0, "target": "S"}, "same_point"),
        ({"slope_dist": 5.0, "zenith": 0.0}, "vertical_sight"),
        ({"slope_dist": 5.0}, "slope_without_zenith"),
    ],
)
def test_bad_rows(row, code):
    assert reduced(row)[1] == {0: [code]}


def test_the_scale_of_each_setup():
    rows = [
        {"distance": 1000.0},
        {"target": "G", "distance": 5.0, "grid_dist": 7.0},
        {"station": "free", "target": "S", "zenith": 100.0, "distance": 10.0, "h_station": 100.0, "h_target": 1.0},
        {"station": "N", "target": "U", "distance": 1000.0},
        {"station": "lost", "target": "V", "distance": 1000.0},
    ]
    survey, _ = reduced(*rows)
    scales, at_height = setup_scales(survey, ScaleRule()), lambda height: 6380703.6105 / (6380703.6105 + height)
    expected = [0.99990762 * at_height(500), 0.99990762 * at_height(401), 1.00003245, np.nan]
    assert scales.scale == pytest.approx(expected, abs=1e-8, nan_ok=True)
    assert survey.grid_distances(scales.scale)[:2] == pytest.approx([1000 * expected[0], 7.0], abs=1e-5)
    assert [(found.code, found.values["count"]) for found in scales.warnings] == [("no_height_for_scale", 1)]
    given = setup_scales(survey, ScaleRule(mean_height=200))
    assert given.scale[2] == pytest.approx(1.00003245 * at_height(200), abs=1e-8) and not given.warnings
    assert setup_scales(survey, ScaleRule(fixed=0.9999)).scale.tolist() == [0.9999] * 4
    with pytest.raises(SurveyError, match="implausible_scale"):
        ScaleRule(fixed=-100)
