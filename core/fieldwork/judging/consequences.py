"""What the findings mean for the points, setups and sightings that were computed."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...arrays import Floats, Indices, first_of_group, texts
from ...problems import RowNotes
from ..diagnosis.diagnose import Diagnosis
from ..diagnosis.doubts import Doubts
from ..diagnosis.plain.slip import Slip
from ..findings import RecordKind
from ..sightings import Reading
from .record import Notes, Record

_TOLERANCE_IN_SIGMAS, _LEAST_TOLERANCE, _MOST_TOLERANCE = 2.5, 0.04, 0.07
"""Metres by which a point may differ from where the diagnosis has it, as any two sound computations do."""


def consequences(record: Record, diagnosis: Diagnosis, slips: Sequence[Slip]) -> Notes:
    """Returns a note for each point, setup and sighting that a finding touches. It names the one that matters most."""
    notes = Notes.on(record.survey)
    for doubts in diagnosis.doubts:
        _note_doubts(record, diagnosis, doubts, notes)
    _note_blame(record, diagnosis, notes)
    for slip in slips:
        _note_slip(record, slip, notes)
    if notes.points.warned.any():
        given = np.where(record.gives_point & ~notes.sightings.warned, record.survey.sightings.target, -1)
        notes.sightings.take_over(notes.points.spread(given))
    return notes


def _note_doubts(record: Record, diagnosis: Diagnosis, doubts: Doubts, notes: Notes) -> None:
    sightings, is_plane = record.survey.sightings, doubts.figure.is_plane
    # The diagnosis may have parted readings that the computation averages.
    own = record.survey.of_row[diagnosis.context.survey.first_row]
    point, setup = np.r_[sightings.target[own], sightings.station[own]], sightings.setup[own]
    finding, off = doubts.finding.copy(), doubts.off.copy()
    unmended = doubts.unmended
    if unmended or (not is_plane and diagnosis.unmended):
        computed = record.coordinates[point, 2:]
        if is_plane:
            computed = np.vstack([record.coordinates[sightings.target[own], :2], record.stations[setup]])
        apart = np.linalg.norm(computed - doubts.expected, axis=1)
        moved = apart > _tolerances(record, is_plane)[point]
        blamed = _nearest(
            diagnosis, unmended or diagnosis.unmended, record.survey.ids[sightings.station[np.tile(own, 2)]]
        )
        finding, off = np.where(moved & (finding < 0), blamed, finding), np.where(moved, np.fmax(apart, off), off)
    if not is_plane and (finding >= 0).any():
        # A height from zenith angles alone is beyond the diagnosis, and may hang on any that is in doubt.
        is_beyond = (finding < 0) & np.isnan(doubts.expected[:, 0])
        finding, off = np.where(is_beyond, finding.max(), finding), np.where(is_beyond, np.inf, off)

    is_unchecked = (finding < 0) & (doubts.check_lost_by >= 0)
    finding = np.where(is_unchecked, doubts.check_lost_by, finding)
    is_doubted = (finding >= 0) & (np.tile(own, 2) >= 0)
    is_doubted &= is_plane | np.isfinite(record.coordinates[point, 2])
    causes = texts([each.what for each in diagnosis.findings])
    of_stations = np.arange(len(point)) >= len(own)
    for subjects, own_notes, among in (
        (point, notes.points, is_doubted & record.is_computed[point]),
        (np.tile(setup, 2), notes.setups, is_doubted & of_stations),
    ):
        rows = np.flatnonzero(among & ~own_notes.warned[subjects])
        rows = rows[np.argsort(-np.nan_to_num(off[rows]), kind="stable")]
        worst = first_of_group(subjects[rows], len(own_notes))
        rows = rows[worst[worst >= 0]]
        lost, rows = rows[is_unchecked[rows]], rows[~is_unchecked[rows]]
        own_notes.warn(subjects[lost], "check_lost" if is_plane else "height_check_lost", cause=causes[finding[lost]])
        _warn(own_notes, subjects[rows], off[rows], causes[finding[rows]], is_plane)


def _tolerances(record: Record, is_plane: bool) -> Floats:
    """For each point. In an adjustment, a mistake that stays in has swollen the mean errors, so they are no guide."""
    if record.is_adjusted_at_once or not is_plane:
        return np.full(len(record.m_xy), _LEAST_TOLERANCE if record.is_adjusted_at_once else _MOST_TOLERANCE)
    return np.clip(np.nan_to_num(_TOLERANCE_IN_SIGMAS * record.m_xy), _LEAST_TOLERANCE, _MOST_TOLERANCE)


def _nearest(diagnosis: Diagnosis, findings: list[int], stations: Floats) -> Indices:
    """For each station, a finding that names it, or else the first."""
    blamed = np.full(len(stations), findings[0])
    for number in findings[::-1]:
        blamed[np.isin(stations, [diagnosis.findings[number].station, diagnosis.findings[number].point])] = number
    return blamed


def _warn(notes: RowNotes, rows: Indices, off: Floats, causes: Floats, is_plane: bool) -> None:
    known, unbounded = np.isfinite(off), np.isinf(off)
    notes.warn(rows[known], "may_be_off" if is_plane else "height_may_be_off", off=off[known], cause=causes[known])
    notes.warn(rows[unbounded], "may_be_anywhere" if is_plane else "height_may_be_any", cause=causes[unbounded])
    notes.warn(rows[np.isnan(off)], "touched_by_finding", cause=causes[np.isnan(off)])


def _note_slip(record: Record, slip: Slip, notes: Notes) -> None:
    sightings, rows = record.survey.sightings, record.survey.of_row[slip.rows]
    rows = np.unique(rows[rows >= 0])
    setups = np.unique(sightings.setup[rows] if slip.touches_stations else rows[:0])
    points = np.union1d(sightings.target[rows], record.survey.setups.station[setups])
    for subjects, among in (
        (notes.sightings, rows),
        (notes.setups, setups),
        (notes.points, points[record.is_computed[points]]),
    ):
        subjects.warn(among[~subjects.warned[among]], slip.sentence, cause=slip.finding.what)


def _note_blame(record: Record, diagnosis: Diagnosis, notes: Notes) -> None:
    """On the sightings that a finding is about."""
    survey = record.survey
    for number, finding in enumerate(diagnosis.findings):
        left_out = np.unique(survey.of_row[diagnosis.left_out_for == number])
        is_whole = survey.left_out[left_out][:, [Reading.DIRECTION, Reading.DISTANCE]].any(axis=1)
        notes.sightings.fail(left_out[is_whole], "left_out_for", cause=finding.what)
        notes.sightings.warn(left_out[~is_whole], "left_out_for", cause=finding.what)
        rows = (
            survey.of_row[[finding.row]]
            if finding.row >= 0 and finding.record is RecordKind.SIGHTING
            else np.flatnonzero(survey.ids[survey.sightings.target] == finding.point)
        )
        # Sightings that have shown an occupation to be wrong are none the worse for it.
        rows = rows[(rows >= 0) & (finding.record is RecordKind.SIGHTING or number in diagnosis.unmended)]
        notes.sightings.warn(rows[~notes.sightings.warned[rows]], "touched_by_finding", cause=finding.what)
        if number in diagnosis.unmended:
            points = np.unique(survey.sightings.target[rows[record.gives_point[rows]]])
            notes.points.warn(points[~notes.points.warned[points]], "touched_by_finding", cause=finding.what)
