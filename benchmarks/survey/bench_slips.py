"""A slip that touches a whole book, against the same job without it. See docs/benchmarks.md."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from harness import Comparison, main
from inputs.job_days import another_site, degrees_as_gon, halve, restarted_numbers
from inputs.job_mistakes import Planted
from inputs.job_shapes import Job, simulated, traverse
from smernik.core.fieldwork.findings import StoppedByFinding

from survey.bench_findings import computed

Slip = Callable[[Job], "Planted | None"]
SETUPS = (8, 40, 400)


def free_stations_along_a_road(job: Job, setups: int) -> None:
    """Each sees the four known points nearest to it, and repeats a detail point of the one before."""
    known = [job.give(job.place(str(6001 + at), 50j * at + 70 * (-1) ** at, (0, 15))) for at in range(setups + 3)]
    shared: list[str] = []
    for at in range(setups):
        shared = job.set_up(job.place(str(5001 + at), 50j * at + 75j, (0, 10)), known[at : at + 4], shared)[:1]


def traverse_of(job: Job, setups: int) -> None:
    traverse(job, setups - 2)


def two_days(shape: Callable[[Job, int], None], slip: Slip | None, setups: int, _folder: Path) -> Callable[[], str]:
    """The core alone is timed, since reading and writing would add the same to both sides."""
    job = simulated(lambda job: shape(job, setups), [setups])
    halve(job)
    computed(simulated(traverse, [0]))
    planted = slip(job) if slip else None

    def compute() -> str:
        try:
            findings = computed(job).findings
        except StoppedByFinding as stopped:
            findings = stopped.findings
        causes = [finding.cause.value for finding in findings]
        return "the slip alone is named" if causes == ([planted.cause] if planted else []) else str(causes)

    return compute


def _no_files(_setups: int, _folder: Path) -> None:
    """The job is simulated in memory."""


CHECKS = [
    Comparison(
        f"{slip.__name__.replace('_', ' ')}, {name}",
        setups,
        _no_files,
        partial(two_days, shape, slip),
        partial(two_days, shape, None),
        "the sound job",
        10,
    )
    for slip in (restarted_numbers, another_site, degrees_as_gon)
    for name, shape in (("free stations", free_stations_along_a_road), ("traverse", traverse_of))
    for setups in SETUPS
]

if __name__ == "__main__":
    main(CHECKS)
