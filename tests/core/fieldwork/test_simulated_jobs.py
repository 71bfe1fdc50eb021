"""A few of the benchmark's simulated jobs, through the core alone. `make bench ONLY=findings` runs them all."""

import pytest
from inputs.job_days import DAY_MISTAKES
from inputs.job_mistakes import MISTAKES
from inputs.job_shapes import SHAPES, long_traverse
from survey.bench_findings import ALL_SHAPES, SOUND, TWO, outcome


def assert_right_and_named(jobs):
    jobs = [job for job in jobs if job and job.shows]
    assert jobs and [job for job in jobs if job.worst_ok > 0.10] == []
    assert sum(job.tells and not job.is_named for job in jobs) <= 1


@pytest.mark.parametrize("computation", ["compute_survey", "polar_survey"])
@pytest.mark.parametrize("case", [*MISTAKES, TWO])
def test_no_wrong_point_is_ok_and_the_cause_is_named(case, computation):
    assert_right_and_named(outcome(shape, case, 1, computation) for shape in SHAPES)


@pytest.mark.parametrize("case", DAY_MISTAKES)
def test_nor_on_a_mixed_day_or_after_a_slip_of_a_whole_book(case):
    assert_right_and_named(outcome(shape, case, seed) for shape in ALL_SHAPES for seed in range(3))


@pytest.mark.parametrize(
    ("shape", "seed"),
    [
        pytest.param("two faces", 1017, id="a dropped sight"),
        pytest.param("traverse", 638, id="a dropped sight in a traverse"),
        pytest.param("towers", 67, id="the only distance, of the wrong kind too"),
        pytest.param("towers", 452, id="a known point, and with it the only check of a height"),
        pytest.param("known stations", 275, id="a station that becomes a free one on two points"),
        pytest.param("mixed", 40, id="a constant that hides the kind of distance"),
        pytest.param("free stations", 466, id="a turn that first shows on a short sight"),
        pytest.param("linked free stations", 531, id="a chain that has lost its middle known point"),
        pytest.param("known stations", 580, id="a known point that could pass for a rough one"),
        pytest.param("towers", 2025, id="an instrument height that could pass for rough known heights"),
    ],
)
def test_a_mistake_that_spoils_the_only_check_of_a_second_one(shape, seed):
    assert outcome(shape, TWO, seed).worst_ok < 0.10


@pytest.mark.parametrize("shape", ["traverse", "two faces"])
def test_the_polar_method_is_quiet_on_a_connected_traverse(shape):
    assert not any(outcome(shape, SOUND, seed, "polar_survey").has_warning for seed in range(8))


@pytest.mark.parametrize("shape", ALL_SHAPES)
def test_sound_jobs_are_quiet_and_their_mean_errors_honest(shape):
    # The points of one job share the errors of its known points, so it takes many jobs to count a share.
    jobs = [outcome(shape, SOUND, seed) for seed in range(50)]
    within = [flag for job in jobs for flag in job.within]
    assert sum(job.has_warning for job in jobs) <= 0.05 * len(jobs)
    assert 0.90 <= sum(within) / len(within) <= 0.99


@pytest.mark.parametrize("case", ["known point", "wrong distance", "prism constant", "target height"])
def test_a_figure_too_large_to_be_examined_whole(case, monkeypatch):
    monkeypatch.setitem(ALL_SHAPES, "long traverse", long_traverse)
    job = outcome("long traverse", case, 0)
    assert job.is_named and job.worst_ok < 0.10
