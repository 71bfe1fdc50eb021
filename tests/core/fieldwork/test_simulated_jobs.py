"""A few of the benchmark's simulated jobs, through the core alone. `make bench ONLY=findings` runs them all."""

import pytest
from inputs.job_shapes import SHAPES, long_traverse
from survey.bench_findings import ALL_SHAPES, CASES, SOUND, TWO, outcome


@pytest.mark.parametrize("computation", ["compute_survey", "polar_survey"])
@pytest.mark.parametrize("case", CASES[1:])
def test_no_wrong_point_is_ok_and_the_cause_is_named(case, computation):
    jobs = [job for shape in SHAPES if (job := outcome(shape, case, 1, computation)) and job.shows]
    assert jobs and [job for job in jobs if job.worst_ok > 0.10] == []
    assert sum(job.tells and not job.is_named for job in jobs) <= 1


@pytest.mark.parametrize(("shape", "seed"), [("two faces", 1017), ("traverse", 638)])
def test_a_dropped_sight_that_was_the_only_check_of_a_second_mistake(shape, seed):
    assert outcome(shape, TWO, seed).worst_ok < 0.10


def test_sound_jobs_are_quiet_and_their_mean_errors_honest():
    # The points of one job share the errors of its known points, so it takes many jobs to count a share.
    jobs = [outcome(shape, SOUND, seed) for shape in SHAPES for seed in range(20)]
    within = [flag for job in jobs for flag in job.within]
    assert sum(job.has_warning for job in jobs) <= 0.05 * len(jobs)
    assert 0.90 <= sum(within) / len(within) <= 0.99


@pytest.mark.parametrize("case", ["known point", "wrong distance", "prism constant", "target height"])
def test_a_figure_too_large_to_be_examined_whole(case, monkeypatch):
    monkeypatch.setitem(ALL_SHAPES, "long traverse", long_traverse)
    job = outcome("long traverse", case, 0)
    assert job.is_named and job.worst_ok < 0.10
