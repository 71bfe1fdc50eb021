"""The diagnosis alone, on simulated jobs whose mistakes are planted by hand."""

import numpy as np
import pytest
from inputs.job_days import another_site, degrees_as_gon, halve, restarted_numbers
from inputs.job_shapes import free_stations, known_stations, linked_free_stations, simulated
from smernik.core.fieldwork.diagnosis import examination, search
from smernik.core.fieldwork.jobs.job import diagnosed
from smernik.core.files import unwatched
from survey.bench_findings import records_of
from survey.bench_slips import free_stations_along_a_road


def diagnose(job):
    recorded, known, settings, more = records_of(job)
    return diagnosed(recorded, known, None, settings, unwatched, leaves_out=True, **more)


def causes(book):
    return [(finding.cause.value, finding.point) for finding in book.findings]


@pytest.fixture
def fits_tried(monkeypatch):
    tried, spend = [], search.Budget.spend
    monkeypatch.setattr(search.Budget, "spend", lambda budget, fits: (spend(budget, fits), tried.append(fits)))
    return tried


def occupied_twice(job, name, second_off=(0, 0, 0)):
    for hours, off in ((0, (0, 0, 0)), (3, second_off)):
        place = dict(zip("yxz", np.add(job.known[name], off)))
        job.occupations.append({"id": name, **place, "solution": "fixed", "round": hours, "start": 3600.0 * hours})


def test_a_sound_job_has_no_finding_and_shows_how_exact_its_known_points_are():
    job = simulated(free_stations, [1])
    book = diagnose(job)
    assert causes(book) == [] and not book.diagnosis.mending.has_changed
    assert book.diagnosis.in_plane.known_points == pytest.approx(job.known_error, rel=0.6)


def test_a_mistyped_known_point_is_placed_by_the_measurements():
    job = simulated(free_stations, [1])
    name = job.rows[0]["target"]
    job.known[name][0] += 1
    (finding,) = diagnose(job).findings
    assert (finding.cause.value, finding.point) == ("known_point", name)
    assert float(finding.suggest.split()[0]) == pytest.approx(job.places[name].imag, abs=0.04)


@pytest.mark.parametrize(("off", "left_out"), [((0.3, 0, 0), [True, True]), ((0, 0, 0.4), [False, True])])
def test_of_two_occupations_the_wrong_one_is_left_out_or_its_height_alone(off, left_out):
    job = simulated(free_stations, [1])
    name = job.rows[0]["target"]
    occupied_twice(job, name, off)
    book = diagnose(job)
    assert causes(book) == [("occupation", name)]
    assert book.diagnosis.mending.occupations_left_out.tolist() == [[False, False], left_out]


@pytest.mark.parametrize("shape", [known_stations, linked_free_stations])
@pytest.mark.parametrize("slip", [restarted_numbers, another_site, degrees_as_gon])
def test_a_slip_of_a_whole_book_is_named_without_the_search(slip, shape, fits_tried):
    job = simulated(shape, [3])
    halve(job)
    planted = slip(job)
    assert [cause for cause, _point in causes(diagnose(job))] == [planted.cause]
    assert sum(fits_tried) < 100


@pytest.mark.parametrize("setups", [4, 70])
def test_the_search_of_a_book_of_random_readings_ends_with_its_budget(setups, fits_tried, monkeypatch):
    monkeypatch.setattr(examination, "_LEAST_FITS", 300)
    job = simulated(lambda job: free_stations_along_a_road(job, setups), [0])
    for row in job.rows:
        row["direction"] += job.random.normal(0, 0.002)
        row["slope_dist"] += job.random.normal(0, 0.2)
    book = diagnose(job)
    assert "unresolved" in dict(causes(book)) and sum(fits_tried) <= 2 * (300 + 3 * len(job.rows))
