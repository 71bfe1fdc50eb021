"""The points that a whole survey has determined, on their way to the verdict: the rover's, the polar and the taped."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ...arrays import Mask
from ...limits import Limit
from ...points import PointSet
from ...points.codes import all_codes
from ...points.index import IdIndex
from ...problems import Problem, RowNotes
from ...verdict import Pairs, Subjects
from ..judging.controller import compare_with_controller
from ..judging.subjects import SurveySubjects
from ..orthogonal import SurveyLines, Taped
from ..polar.result import PolarResult
from .all_points import classed
from .job import Diagnosed
from .polar import new_points


class NewPoints:
    def __init__(self, book: Diagnosed, result: PolarResult, subjects: SurveySubjects, first_side: PointSet) -> None:
        """`first_side` is the point that orients a survey with one known point, if there is one."""
        self._book, self._result, self._subjects = book, result, subjects
        rover, computed = book.known.rover, new_points(book, result)
        # These have served as known points. Levelling or sightings may have given them other heights since.
        as_known = rover.points.select(book.known.measured).followed_by(first_side)
        served = IdIndex(result.survey.ids[: result.given]).find(as_known.ids, exactly=True)
        as_known, served = as_known.select(np.flatnonzero(served >= 0)), served[served >= 0]
        codes = all_codes(
            np.tile(np.arange(len(served)), 2), np.r_[as_known.code, result.points.code[served]], len(served)
        )
        as_known = as_known.changed(z=result.points.z[served], m_z=result.points.m_z[served], code=codes)
        self._points = as_known.followed_by(result.points.select(computed))
        self._in_survey = np.r_[served, computed]
        self._lines: SurveyLines | None = None
        self._of_known_files = np.flatnonzero(rover.occupations.gives_known[rover.first[book.known.measured]])

    @property
    def is_given_as_known(self) -> Mask:
        """The points of the rovers' files that the user has given as known points."""
        return np.isin(np.arange(len(self._points)), self._of_known_files)

    def add_taped(self, taped: Taped) -> SurveyLines:
        """Computes the survey lines, which may stand on any point, and hands them to the survey's verdict."""
        known, subjects = self._book.survey.known, self._subjects
        given = np.setdiff1d(known.usable(), self._in_survey)
        base = known.select(given).followed_by(self._points.changed(notes=RowNotes(len(self._points))))
        lines = self._lines = SurveyLines(taped, base, RowNotes(len(taped.line)), self._result.settings)
        self._points = self._points.followed_by(lines.new_points)

        in_survey = np.r_[given, self._in_survey]
        as_surveyed = Pairs(lines.points, np.arange(len(base)), subjects.points, in_survey, carries_findings=True)
        subjects.everything += lines.everything
        subjects.rests_on += [as_surveyed, *lines.rests_on]
        subjects.given_by += lines.given_by
        return lines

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
        if self._lines:
            notes = notes.followed_by(self._lines.points_with_notes(verdicts).notes)
        return self._points.changed(notes=notes)

    def _add_breaches(self, of_points: RowNotes) -> None:
        surveyed, taped = np.split(np.arange(len(of_points)), [len(self._in_survey)])
        self._subjects.points.breaches.absorb(of_points.select(surveyed), self._in_survey)
        if self._lines:
            self._lines.points.breaches.absorb(of_points.select(taped), self._lines.new)
