from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core.fieldwork.settings import FieldSettings
from ...core.fieldwork.traverse.closure import Distribution
from ...core.fieldwork.traverse.survey import TRAVERSE, TraverseResult, traverse_survey
from ...core.problems import SurveyError
from ...i18n import _, tr
from ...layers.sink import Features
from ...report import Heading, LimitsUsed, Marks, Section, Sketch
from ..frame import fields, sections
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.parameters import Choice, Text
from ..frame.reading.points import POINTS_WITH_HEIGHTS, doubt_new_points
from ..frame.run import Run
from ..frame.writing.outputs import AS_TABLE, LINES, NEW_POINTS, LayerOutput, results_table
from . import book_sections, polar_sections, traverse_sections
from .inputs import (
    CODE,
    DH,
    FIELD_PARAMETERS,
    OBSERVATIONS,
    SCALE_FIELD,
    SCALE_HELP,
    USED_AS,
    Book,
    read_book,
    read_settings,
)
from .polar_outputs import point_features, sight_features
from .polar_sections import ORIENTATION_TESTS

ROUTE = Text("ROUTE", _("Route, such as A, 501, 502, B (empty: found)"))
DISTRIBUTION = Choice(
    "DISTRIBUTION",
    _("Spread the position misclosure"),
    {_("by coordinate differences"): Distribution.DIFFERENCES, _("by side lengths"): Distribution.LENGTHS},
    advanced=True,
)
OUTPUT = replace(NEW_POINTS, fields=(*NEW_POINTS.fields, CODE))
TRAVERSES = LayerOutput("TRAVERSES", _("Misclosures"), AS_TABLE, (*traverse_sections.SUMMARY, *fields.VERDICT))
RESULTS = results_table(
    *OBSERVATIONS.fields,
    USED_AS,
    SCALE_FIELD,
    fields.BEARING,
    DH,
    *ORIENTATION_TESTS,
    fields.Y,
    fields.X,
    fields.Z,
)


class Traverse(Algorithm):
    key = "traverse"
    title = _("Traverse")
    family = Group.FIELD_WORK
    keywords = _("traverse, polygon, misclosure, closed, open, control points, Bowditch")
    explanation = (
        _("Computes the stations of a traverse, and tests its angular, position and height misclosures."),
        _(
            "The kind follows from the data: oriented at both ends, at one or at neither, closed, or open. An end is "
            "oriented on the known points that it sees. Each angle runs clockwise from the point behind to the point "
            "ahead. Distances measured both ways are averaged."
        ),
        _(
            "An empty route is found from the stations that see each other; where it branches, you are asked for it. "
            "When a misclosure is over its limit, the points are still given, and the most likely wrong angle or side "
            "is named. Detail points are left to Polar survey."
        ),
        SCALE_HELP,
    )
    takes = (POINTS_WITH_HEIGHTS, OBSERVATIONS, ROUTE, DISTRIBUTION, *FIELD_PARAMETERS)
    gives = (OUTPUT, TRAVERSES, LINES, RESULTS)

    def compute(self, run: Run) -> Outcome:
        known = run[POINTS_WITH_HEIGHTS]
        axes, settings = known.axes, read_settings(run, known.axes, known.points)
        book = read_book(run, known.points, settings)
        survey, sightings = book.survey, book.survey.sightings
        result = _solved(run, book, settings)
        for warning in result.warnings:
            run.warn(warning)
        survey.tell_rows(book.notes)
        doubt_new_points(axes, result.points, result.point_notes, book.recorded.target, book.notes)
        traverse_sections.log_misclosures(run, survey, result)
        used_as = result.sightings["used_as"]
        used = used_as != ""

        def results() -> Features:
            columns = book_sections.row_columns(book, result.sightings)
            columns["grid_dist"] = np.where(survey.of_row < 0, book.recorded.grid_dist, columns["grid_dist"])
            return Features(columns, notes=book.notes)

        def protocol() -> list[Section]:
            given = sections.used_points(known.points, sightings.station[used], sightings.target[used])
            new = Marks(result.points["id"], result.yx[result.new], result.point_notes.warned)
            sights = result.yx[np.column_stack([sightings.station, sightings.target])[used & (used_as != TRAVERSE)]]
            paths = [verdict.traverse.closure.yx for verdict in result.verdicts]
            return [
                Sketch(sections.given_marks(known.points, given), new, sights, axes.is_sjtsk, paths),
                sections.given_points(known.points, given),
                book_sections.measurements(book),
                book_sections.repeats(survey),
                traverse_sections.scales(survey, result),
                *traverse_sections.chapters(run, survey, result, run[DISTRIBUTION]),
                Heading(tr("Result")),
                *traverse_sections.spare_sightings(survey, result),
                polar_sections.new_points(result.points, result.point_notes),
                LimitsUsed(settings.rules.used()),
            ]

        outputs = {
            OUTPUT: lambda: point_features(axes, result.points, result.point_notes),
            TRAVERSES: lambda: Features(result.traverses, notes=result.traverse_notes),
            LINES: lambda: sight_features(axes, survey, result.yx, used),
            RESULTS: results,
        }
        return Outcome(book.notes, outputs, protocol, book.recorded.target)


def _solved(run: Run, book: Book, settings: FieldSettings) -> TraverseResult:
    """A route that cannot be followed is often broken by a bad row, which no output would then show."""
    try:
        return traverse_survey(book.survey, settings, run[ROUTE], run[DISTRIBUTION], run.step(0.2))
    except SurveyError as error:
        bad = np.flatnonzero(book.notes.failed)
        if not len(bad) or run.feedback.isCanceled():
            raise
        example = book.notes.select(bad[:1]).problems()[0][0]
        raise SurveyError(
            "route_and_bad_rows", cause=error.problem, count=len(bad), row=int(bad[0]) + 1, example=example
        ) from None
