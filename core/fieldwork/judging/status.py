"""Walks the record, and gives every sighting, setup and point its status and its note."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from ...arrays import Groups, Mask, texts
from ...problems import Problem, RowNotes
from ..diagnosis.diagnose import Diagnosis
from ..polar.result import PolarResult
from .consequences import consequences
from .record import Notes, Record


@dataclass(frozen=True)
class Verdicts:
    notes: Notes
    explained: Mask
    """The sightings whose note, if they have one, only follows from a finding."""


def tested(result: PolarResult, tests: Iterable[Callable[[PolarResult, Notes], None]]) -> Notes:
    """Each test has notes of its own, so none can depend on another."""
    notes = Notes.on(result.survey)
    for test in tests:
        test(result, own := Notes.on(result.survey))
        notes.take_over(own)
    return notes


def give_status(record: Record, diagnosis: Diagnosis, evidence: Notes, breaches: Notes) -> Verdicts:
    """A finding says most, so it stands in place of the doubts that only repeat it. A breach is noted in any case."""
    sightings, stations = record.survey.sightings, record.survey.setups.station
    notes = consequences(record, diagnosis)
    is_flagged = notes.sightings.warned | notes.sightings.failed
    has_finding = notes.setups.warned | (np.bincount(sightings.setup, is_flagged, len(stations)) > 0)
    inherited = Notes.on(record.survey) if record.is_adjusted_at_once else _inherited(record, evidence)
    for own, found, passed_on, broken in zip(*(vars(each).values() for each in (notes, evidence, inherited, breaches))):
        own.take_over(found, found.failed | ~own.warned)
        own.take_over(passed_on, ~own.warned)
        own.take_over(broken)

    # A point has the notes of what gives it.
    gives, places = np.where(record.gives_point, sightings.target, -1), np.where(record.places_station, stations, -1)
    for source in (evidence,) if record.is_adjusted_at_once else (evidence, inherited, breaches):
        is_open = np.r_[~notes.points.warned | (source is not inherited), False]
        notes.points.absorb(source.sightings, np.where(is_open[gives], gives, -1), failures=False)
        notes.points.absorb(source.setups, np.where(is_open[places], places, -1), failures=False)

    # A rule that a setup breaks leaves the status of its side shots as it is.
    rows = np.flatnonzero(record.gives_point & ~record.orients & breaches.setups.warned[sightings.setup])
    causes = breaches.setups.first_problems()[sightings.setup[rows]]
    notes.sightings.remark(rows, "of_the_setup", cause=causes)
    notes.points.remark(sightings.target[rows], "of_the_setup", cause=causes)
    return Verdicts(notes, has_finding[sightings.setup] & ~record.survey.notes.failed)


def _inherited(record: Record, evidence: Notes) -> Notes:
    """The doubts that pass on to whatever rests on a doubtful thing, each with the cause at its root."""
    survey, sightings, notes = record.survey, record.survey.sightings, Notes.on(record.survey)
    if not any(own.warned.any() for own in vars(evidence).values()):
        return notes
    stations, (of_sightings, of_setups, of_points) = (
        survey.setups.station,
        map(RowNotes.first_warnings, vars(evidence).values()),
    )
    resting_setups = np.r_[sightings.setup[record.orients], np.arange(len(stations))]
    setups_on = Groups(np.r_[sightings.target[record.orients], stations], len(survey.ids))
    waiting = deque(of_setups)

    def doubt_setup(setup: int, point: int, cause: Problem) -> None:
        if setup not in of_setups:
            of_setups[setup] = cause
            notes.setups.warn([setup], "rests_on_doubtful", id=survey.ids[point], cause=cause)
            waiting.append(setup)

    def doubt_point(point: int, cause: Problem) -> None:
        for setup in resting_setups[setups_on[point]].tolist():
            doubt_setup(setup, point, cause)

    for point, cause in of_points.items():
        doubt_point(point, cause)
    for row, cause in of_sightings.items():
        if record.orients[row]:
            doubt_setup(sightings.setup[row], sightings.target[row], cause)
        if record.gives_point[row]:
            doubt_point(sightings.target[row], cause)
    is_built_on = setups_on.sizes > 0
    while waiting:
        setup = waiting.popleft()
        rows = survey.by_setup[setup]
        given = sightings.target[rows[record.gives_point[rows]]]
        for point in (*given[is_built_on[given]].tolist(), *stations[[setup]][record.places_station[[setup]]].tolist()):
            doubt_point(point, of_setups[setup])

    causes = texts([of_setups.get(setup) for setup in range(len(stations))])
    rows = np.flatnonzero(record.gives_point & np.isin(sightings.setup, list(of_setups)))
    notes.sightings.warn(
        rows, "from_doubtful_setup", id=survey.ids[sightings.station[rows]], cause=causes[sightings.setup[rows]]
    )
    return notes
