"""The points that a whole survey has determined, on their way to the verdict: the rover's, the polar and the taped."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...arrays import Mask, Texts, take
from ...limits import Limit
from ...points import IdIndex, PointSet
from ...problems import Problem, RowNotes
from ...reading.gate import doubts_of_new
from ...verdict import Pairs, Subjects
from ..judging.controller import compare_with_controller
from ..judging.subjects import SurveySubjects
from ..orthogonal import OrthogonalResult, Taped, orthogonal_survey
from ..polar.result import PolarResult
from .all_points import classed
from .job import Diagnosed
from .polar import new_points


@dataclass(frozen=True)
class TapedRows:
    """A book's orthogonal tasks."""

    rows: Taped
    codes: Texts


class NewPoints:
    def __init__(self, book: Diagnosed, result: PolarResult, subjects: SurveySubjects, first_side: PointSet) -> None:
        """`first_side` is the point that orients a survey with one known point, if there is one."""
        self._book, self._result, self._subjects = book, result, subjects
        rover, computed = book.known.rover, new_points(book, result)
        # These have served as known points. Levelling or sightings may have given them other heights since.
        as_known = rover.points.select(book.known.measured).followed_by(first_side)
        served = IdIndex(result.survey.ids[: result.given]).find(as_known.ids, exactly=True)
        as_known, served = as_known.select(np.flatnonzero(served >= 0)), served[served >= 0]
        as_known = as_known.changed(z=result.points.z[served], m_z=result.points.m_z[served])
        self._points = as_known.followed_by(result.points.select(computed))
        self._in_survey = np.r_[served, computed]
        self._taped = Subjects(self._points.ids[:0])
        self._of_known_files = np.flatnonzero(rover.occupations.gives_known[rover.first[book.known.measured]])

    @property
    def is_given_as_known(self) -> Mask:
        """The points of the rovers' files that the user has given as known points."""
        return np.isin(np.arange(len(self._points)), self._of_known_files)

    def add_taped(self, taped: TapedRows) -> tuple[OrthogonalResult, RowNotes]:
        """Computes the survey lines, which may stand on any point. Returns them, and the notes of their rows."""
        known, settings = self._book.survey.known, self._result.settings
        given = np.setdiff1d(known.usable(), self._in_survey)
        base = known.select(given).followed_by(self._points.changed(notes=RowNotes(len(self._points))))
        notes = RowNotes(len(taped.codes))
        lines = orthogonal_survey(taped.rows, base, notes, settings, known_errors=base.m_xy)
        columns: dict[str, Any] = {name: lines.points[name] for name in ("m_xy", "m_y", "m_x", "method", "count", "dp")}
        yx, code = np.column_stack([lines.points["y"], lines.points["x"]]), take(taped.codes, lines.points["row"], "")
        self._points = self._points.followed_by(PointSet(lines.points["id"], yx, code=code, **columns))

        self._taped = Subjects(lines.points["id"])
        self._taped.breaches.take_over(lines.point_notes)
        self._taped.evidence.take_over(doubts_of_new(settings.bounds, yx))
        rows, bases = lines.rests_on
        in_survey, is_taped = np.r_[given, self._in_survey], bases >= len(base)
        self._subjects.everything.append(self._taped)
        self._subjects.rests_on += [
            Pairs(
                self._taped,
                rows[~is_taped],
                self._subjects.points,
                in_survey[bases[~is_taped]],
                "rests_on_doubtful",
                True,
            ),
            Pairs(self._taped, rows[is_taped], self._taped, bases[is_taped] - len(base), "rests_on_doubtful", True),
        ]
        return lines, notes

    def give_classes(self) -> list[Limit]:
        """Returns the limits of the classes that the points have reached."""
        settings, breaches = self._result.settings, RowNotes(len(self._points))
        self._points, classes = classed(self._points, settings, breaches)
        self._add_breaches(breaches)
        return [settings.rules.limits[key] for key in classes.limit_keys if key != settings.classes.limit_key]

    def compare_with(self, controller: PointSet, *, is_sound: bool) -> list[Problem]:
        breaches = RowNotes(len(self._points))
        summary = compare_with_controller(self._points, controller, breaches, is_sound=is_sound)
        self._add_breaches(breaches)
        return summary

    def with_notes(self, verdicts: Mapping[Subjects, RowNotes]) -> PointSet:
        notes = verdicts[self._subjects.points].select(self._in_survey)
        return self._points.changed(notes=notes.followed_by(verdicts[self._taped]) if len(self._taped) else notes)

    def _add_breaches(self, of_points: RowNotes) -> None:
        surveyed, taped = len(self._in_survey), len(self._taped)
        self._subjects.points.breaches.absorb(of_points, np.r_[self._in_survey, np.full(taped, -1)])
        self._taped.breaches.absorb(of_points, np.r_[np.full(surveyed, -1), np.arange(taped)])
