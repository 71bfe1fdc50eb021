"""Simulated jobs with mistakes: is any wrong point ok, and is the cause named? See docs/methods/mistakes.md.

The search asks less proof of a second mistake than of a first. If every job had that smaller margin, false findings in
210 sound jobs would rise from 5 to 15 with known points of 0.028 m, and from 14 to 53 with 0.04 m.
"""

from __future__ import annotations

import argparse
import copy
import math
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import harness  # noqa: F401  (it loads the plugin)
import numpy as np
from inputs.job_days import DAY_MISTAKES, DAYS
from inputs.job_mistakes import MISTAKES, Planted
from inputs.job_oracle import evidence
from inputs.job_shapes import SHAPES, Job, Row, simulated
from smernik.core.fieldwork.findings import RecordKind, StoppedByFinding
from smernik.core.fieldwork.jobs.polar import compute_polar
from smernik.core.fieldwork.jobs.whole import compute_survey
from smernik.core.fieldwork.observations import Observations
from smernik.core.fieldwork.scale import ScaleRule
from smernik.core.fieldwork.settings import BookRows, FieldSettings
from smernik.core.gnss.occupations import NUMBERS, Occupations
from smernik.core.points import PointSet
from smernik.core.problems import RowNotes, SurveyError
from smernik.formats.levels.table import KINDS, book_of

SOUND, TWO = "sound", "two mistakes"
CASES = (SOUND, *MISTAKES, TWO, *DAY_MISTAKES)
ALL_SHAPES, _PLANTERS = SHAPES | DAYS, MISTAKES | DAY_MISTAKES
_RUNS = {SOUND: 150, TWO: 200, "false fix": 80, "float fix": 80, "antenna height": 80, "levelling slip": 80}
"""Of each shape. Any other case has 12."""
_WRONG = 0.10
COMPUTATIONS: dict[str, Callable[..., Any]] = {"compute_survey": compute_survey, "polar_survey": compute_polar}


@dataclass(frozen=True)
class Outcome:
    shape: str
    case: str
    seed: int
    shows: bool
    tells: bool
    is_named: bool
    """The first finding is a planted mistake."""
    is_refused: bool
    has_warning: bool
    worst_ok: float
    within: Sequence[bool]
    """For each point that is ok, whether it lies within 2.45 m_xy of the truth."""
    seconds: float


def _sound(shape: str, case: str, seed: int) -> Job:
    return simulated(ALL_SHAPES[shape], [list(ALL_SHAPES).index(shape), CASES.index(case), seed])


def plant(shape: str, case: str, seed: int) -> tuple[Job, list[Planted], bool, bool] | None:
    """The job, its mistakes, whether all show, and whether the data tell one of them."""
    sound, among = _sound(shape, case, seed), _PLANTERS if shape in DAYS else MISTAKES
    kinds = [] if case == SOUND else [case] if case != TWO else sound.random.choice(list(among), 2, False).tolist()
    job, planted, found = sound, [], []
    for kind in kinds:
        alone = copy.deepcopy(sound)
        job, alone.random = copy.deepcopy(job), copy.deepcopy(job.random)
        own = _PLANTERS[kind](job)
        if own is None or own != _PLANTERS[kind](alone):
            return None
        planted.append(own)
        found.append(evidence(sound, alone, own))
    return job, planted, all(each.shows for each in found), any(each.tells for each in found)


def computed(job: Job, computation: str = "compute_survey") -> Any:
    recorded, known, settings, more = records_of(job, centring=0.002 * (computation == "compute_survey"))
    return COMPUTATIONS[computation](recorded, known, settings, **more)


def records_of(job: Job, centring: float = 0.002) -> tuple[Observations, PointSet, FieldSettings, dict[str, Any]]:
    """The last are its occupations and its levelling, as keyword arguments."""
    recorded = Observations.from_columns(_columns(job.rows))
    given = [name for name in job.known if all(each["id"] != name for each in job.occupations)]
    values = np.array([job.known[name] for name in given]).reshape(-1, 3)
    books = (BookRows("first", 0), *[BookRows("second", job.second_book)] * bool(job.second_book))
    settings = FieldSettings(scale=ScaleRule(fixed=1.0), centring=centring, books=books)
    more: dict[str, Any] = {}
    if count := len(job.occupations):
        columns = dict.fromkeys(NUMBERS, np.full(count, np.nan)) | {"code": np.full(count, "", object)}
        columns |= _columns(job.occupations)
        more["occupations"] = Occupations.as_recorded(columns, np.arange(count) + 1, "rover", RowNotes(count))
    if count := len(job.sections):
        columns = dict.fromkeys(KINDS, np.full(count, np.nan)) | {"point": np.full(count, "", object)}
        more["levelling"] = book_of(columns | _columns(job.sections), RowNotes(count), np.arange(count) + 1, "level")
    return recorded, PointSet(np.array(given, object), values[:, :2], values[:, 2]), settings, more


def _columns(rows: Sequence[Row]) -> dict[str, Any]:
    return {
        name: np.array([row[name] for row in rows], object if isinstance(rows[0][name], str) else float)
        for name in rows[0]
    }


def _is_of(finding: Any, mistake: Planted) -> bool:
    if mistake.cause == "levelling":
        return finding.record is RecordKind.LEVELLING or finding.what.code == "levelled_heights_differ"
    return finding.cause.value == mistake.cause and (
        not mistake.names or bool(mistake.names & {finding.point, finding.station})
    )


def _names_one(findings: Sequence[Any], mistakes: Sequence[Planted]) -> bool:
    return any(_is_of(first, mistake) for first in findings[:1] for mistake in mistakes)


def errors(job: Job, points: Any) -> Any:
    """(points, 2): in the plane and in height. A number may stand for several places, and the nearest counts."""
    found = []
    for name, y, x, z in zip(points.id, points.y, points.x, points.z):
        booked = name.partition("-")[0]
        true = {
            row[real] for row in job.rows for end, real in (("target", "true"), ("station", "on")) if row[end] == booked
        }
        is_occupied = any(each["id"] == name for each in job.occupations)
        true = {booked} if not true or is_occupied or (name == booked and booked in true and len(booked) > 2) else true
        found.append(min((abs(complex(x, y) - job.places[own]), abs(z - job.height(own))) for own in true))
    return np.nan_to_num(found).reshape(-1, 2)


def outcome(shape: str, case: str, seed: int, computation: str = "compute_survey") -> Outcome | None:
    if (made := plant(shape, case, seed)) is None:
        return None
    job, planted, shows, tells = made
    start = time.perf_counter()
    try:
        result = computed(job, computation)
    except SurveyError as error:
        is_named = _names_one(error.findings if isinstance(error, StoppedByFinding) else [], planted)
        return Outcome(shape, case, seed, shows, tells, is_named, True, True, 0.0, [], time.perf_counter() - start)
    seconds, off = time.perf_counter() - start, errors(job, result.points)
    is_named = _names_one(result.findings, planted)
    notes = result.row_notes, result.point_notes, result.setup_notes
    has_warning = bool(result.findings or result.warnings or any((own.warned | own.failed).any() for own in notes))
    worst_ok = float(off[~result.point_notes.warned].max(initial=0))
    within = (off[:, 0] <= 2.45 * result.points.m_xy)[~result.point_notes.warned].tolist()
    return Outcome(shape, case, seed, shows, tells, is_named, False, has_warning, worst_ok, within, seconds)


def _share(flags: Iterable[bool]) -> float:
    listed = list(flags)
    return 100 * sum(listed) / len(listed) if listed else math.nan


def _row(name: str, own: Sequence[Outcome]) -> str:
    shown, told = [each for each in own if each.shows], [each for each in own if each.shows and each.tells]
    named = f"{_share(each.is_named for each in told):.1f} % of {len(told)}"
    cells = (
        len(own),
        len(shown),
        sum(each.worst_ok > _WRONG for each in shown),
        named,
        sum(each.is_refused for each in own),
    )
    return f"| {name} | {' | '.join(map(str, cells))} |"


def _slowdown(spoiled: Sequence[Outcome], computation: str) -> float:
    """The job that is slowest against its own sound version. Both take the best of three runs."""

    def seconds(job: Job) -> float:
        return min(timeit(lambda: computed(job, computation)) for _ in range(3))

    def timeit(work: Callable[[], object]) -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    ratios = []
    for each in sorted((each for each in spoiled if not each.is_refused), key=lambda each: -each.seconds)[:12]:
        made = plant(each.shape, each.case, each.seed)
        sound = _sound(each.shape, each.case, each.seed)
        ratios += [seconds(made[0]) / seconds(sound)] if made else []
    return max(ratios)


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies the number of jobs")
    parser.add_argument("--first-seed", type=int, default=3000, help="the diagnosis was tuned on seeds under 3000")
    parser.add_argument("--computation", choices=COMPUTATIONS, default="compute_survey")
    parser.add_argument("--misses", action="store_true", help="also list each job that counts against a target")
    options = parser.parse_known_args()[0]
    runs = (
        outcome(shape, case, options.first_seed + seed, options.computation)
        for case in CASES
        for shape in (ALL_SHAPES if options.computation == "compute_survey" else SHAPES)
        for seed in range(math.ceil(_RUNS.get(case, 12) * options.scale))
    )
    outcomes = [each for each in runs if each]
    sound, spoiled = ([each for each in outcomes if (each.case == SOUND) == wanted] for wanted in (True, False))
    print(
        "\n| Case | Jobs | Shows | A wrong point is ok | Named first, where the data tell | Refused |\n"
        + "|---" * 6
        + "|"
    )
    for name in (*CASES[1:], *ALL_SHAPES):
        if among := [each for each in spoiled if name in (each.case, each.shape)]:
            print(_row(name, among))
    print(_row("**all**", spoiled))

    print("\n| Sound jobs | Jobs | With no warning | Points within 2.45 m_xy |\n|---|---|---|---|")
    by_shape = {shape: among for shape in ALL_SHAPES if (among := [each for each in sound if each.shape == shape])}
    honest = {shape: _share(flag for each in among for flag in each.within) for shape, among in by_shape.items()}
    for shape, among in by_shape.items():
        quiet = _share(not each.has_warning for each in among)
        print(f"| {shape} | {len(among)} | {quiet:.1f} % | {honest[shape]:.1f} % |")

    wrong = [each for each in spoiled if each.shows and each.worst_ok > _WRONG]
    named = _share(each.is_named for each in spoiled if each.shows and each.tells)
    quiet, (low, high) = _share(not each.has_warning for each in sound), (min(honest.values()), max(honest.values()))
    slowdown = _slowdown([each for each in spoiled if each.case in MISTAKES], options.computation)
    checks = [
        ("jobs in which a mistake shows and a point over 10 cm off is ok", str(len(wrong)), "none", not wrong),
        ("the true cause is the first finding", f"{named:.1f} %", "≥ 95 %", named >= 95),
        (f"of {len(sound)} sound jobs, those with no warning", f"{quiet:.1f} %", "≥ 95 %", quiet >= 95),
        ("their points within 2.45 m_xy, by shape", f"{low:.1f}–{high:.1f} %", "92–98 %", low >= 92 and high <= 98),
        ("time with the slowest mistake, against the sound job", f"{slowdown:.1f}×", "≤ 5×", slowdown <= 5),
    ]
    print("\n| Measure | Result | Target | Verdict |\n|---|---|---|---|")
    for name, result, target, met in checks:
        print(f"| {name} | {result} | {target} | {'met' if met else '**missed**'} |")
    for each in outcomes if options.misses else ():
        if each in wrong or (
            each.has_warning if each.case == SOUND else each.shows and each.tells and not each.is_named
        ):
            print(each.shape, each.case, each.seed, f"{each.worst_ok:.2f}", "wrong" * (each in wrong), sep=" | ")
    sys.exit(int(not all(met for *_, met in checks)))


if __name__ == "__main__":
    main()
