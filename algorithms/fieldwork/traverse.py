from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core.fieldwork.books.reduced import Book
from ...core.fieldwork.settings import FieldSettings
from ...core.fieldwork.sightings import Survey
from ...core.fieldwork.traverse.closure import Distribution
from ...core.fieldwork.traverse.route import named
from ...core.fieldwork.traverse.survey import TraverseResult, traverse_survey
from ...core.problems import SurveyError
from ...i18n import _
from ...layers.sink import Features
from ...report import Section
from ...report.fields import common as fields
from ...report.fields.fieldwork import DH, ORIENTATION_TESTS, USED_AS
from ...report.fields.fieldwork import SCALE as SCALE_FIELD
from ...report.protocols.fieldwork.traverse import KINDS, SUMMARY, TraverseProtocol, misclosure_tests
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.common import REPORT_ROWS
from ..frame.parameters import Choice, Text
from ..frame.reading.points import POINTS_WITH_HEIGHTS
from ..frame.run import Run
from ..frame.writing.outputs import AS_TABLE, LINES, NEW_POINTS, LayerOutput, results_table
from .parts.polar_outputs import point_features, sight_features
from .reading.observations import OBSERVATIONS, read_book
from .reading.settings import (
    FIELD_PARAMETERS,
    SCALE_HELP,
    read_settings,
)

_TRAVERSES_IN_LOG = 5
ROUTE = Text("ROUTE", _("Route, such as A, 501, 502, B (empty: found)"))
DISTRIBUTION = Choice(
    "DISTRIBUTION",
    _("Spread the position misclosure"),
    {_("by coordinate differences"): Distribution.DIFFERENCES, _("by side lengths"): Distribution.LENGTHS},
    advanced=True,
)
OUTPUT = replace(NEW_POINTS, fields=(*NEW_POINTS.fields, fields.CODE))
TRAVERSES = LayerOutput("TRAVERSES", _("Misclosures"), AS_TABLE, (*SUMMARY, *fields.VERDICT))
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
        survey, result = book.survey, _solved(run, book, settings)
        for warning in result.warnings:
            run.warn(warning)
        survey.tell_rows(book.notes)
        _log_misclosures(run, survey, result)
        used = result.sightings["used_as"] != ""

        def results() -> Features:
            columns = book.row_columns(result.sightings)
            columns["grid_dist"] = np.where(survey.of_row < 0, book.recorded.grid_dist, columns["grid_dist"])
            return Features(columns, notes=book.notes)

        def protocol() -> list[Section]:
            told = TraverseProtocol(book, result, run[DISTRIBUTION], run.angle_unit, int(run[REPORT_ROWS]))
            return told.sections(known.points, axes.is_sjtsk, settings.rules.used())

        outputs = {
            OUTPUT: lambda: point_features(axes, result.points),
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


def _log_misclosures(run: Run, survey: Survey, result: TraverseResult) -> None:
    for verdict in result.verdicts[:_TRAVERSES_IN_LOG]:
        route = named(survey, verdict.traverse.legs.route)
        run.inform(_("Traverse {route}: {kind:tr}."), route=route, kind=KINDS[verdict.traverse.kind])
        for name, value, limit, _passed in misclosure_tests(verdict, run.angle_unit):
            line = _("{name}: {value} (limit {limit})") if limit else "{name}: {value}"
            run.inform(line, name=name, value=value, limit=limit)
