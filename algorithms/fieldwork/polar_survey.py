from __future__ import annotations

import numpy as np

from ...core.fieldwork.polar.survey import polar_survey
from ...core.problems import problem
from ...i18n import _, tr
from ...layers.sink import Features
from ...report import Heading, LimitsUsed, Marks, Section, Sketch
from ..frame import sections
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.common import REPORT_ROWS
from ..frame.reading.points import POINTS_WITH_HEIGHTS, doubt_new_points
from ..frame.run import Run
from ..frame.writing.outputs import LINES
from . import book_sections, polar_sections
from .inputs import (
    CIRCLE_BEARINGS,
    FIELD_PARAMETERS,
    OBSERVATIONS,
    SCALE_HELP,
    read_book,
    read_settings,
)
from .polar_outputs import OUTPUT, RESULTS, STATIONS, point_features, sight_features, station_features


class PolarSurvey(Algorithm):
    key = "polar_survey"
    title = _("Polar survey")
    family = Group.FIELD_WORK
    keywords = _("polar, detail survey, tacheometry, total station, free station, orientation")
    explanation = (
        _("Computes the detail points of any number of setups from directions and distances."),
        _(
            "Each setup is oriented on the points with coordinates that it sees, weighted by distance. A station with "
            "no coordinates is solved as a free station. A setup may use points that other setups determined. "
            "A point measured twice gets the mean; a known point measured as a detail is a check."
        ),
        SCALE_HELP,
    )
    takes = (POINTS_WITH_HEIGHTS, OBSERVATIONS, *FIELD_PARAMETERS, CIRCLE_BEARINGS)
    gives = (OUTPUT, STATIONS, LINES, RESULTS)

    def compute(self, run: Run) -> Outcome:
        known = run[POINTS_WITH_HEIGHTS]
        axes = known.axes
        settings = read_settings(run, axes, known.points, circle_reads_bearings=run[CIRCLE_BEARINGS])
        book = read_book(run, known.points, settings)
        survey, seen = book.survey, book.survey.sightings
        result = polar_survey(survey, settings, run.step(0.2))
        for warning in result.warnings:
            run.warn(warning)
        survey.tell_rows(book.notes)
        doubt_new_points(axes, result.points, result.point_notes, book.recorded.target, book.notes)
        used = result.sightings["used_as"] != ""
        if not (len(result.new) or book.notes.failed.all()):
            run.warn(problem("no_new_points"))

        def results() -> Features:
            columns = book_sections.row_columns(book, result.sightings)
            # A row that failed keeps the grid distance that it was given.
            columns["grid_dist"] = np.where(
                np.isnan(columns["grid_dist"]), book.recorded.grid_dist, columns["grid_dist"]
            )
            return Features(columns, notes=book.notes)

        def protocol() -> list[Section]:
            given = sections.used_points(known.points, seen.station, seen.target)
            new = Marks(result.points["id"], result.yx[result.new], result.point_notes.warned)
            sights = result.yx[np.column_stack([seen.station[used], seen.target[used]])]
            return [
                Sketch(sections.given_marks(known.points, given), new, sights, axes.is_sjtsk),
                sections.given_points(known.points, given),
                book_sections.measurements(book),
                book_sections.repeats(survey),
                *polar_sections.setup_sections(run, survey, result, int(run[REPORT_ROWS])),
                Heading(tr("Result")),
                polar_sections.measured_twice(result),
                polar_sections.new_points(result.points, result.point_notes),
                LimitsUsed(settings.rules.used()),
            ]

        outputs = {
            OUTPUT: lambda: point_features(axes, result),
            STATIONS: lambda: station_features(axes, result),
            LINES: lambda: sight_features(axes, survey, result),
            RESULTS: results,
        }
        return Outcome(book.notes, outputs, protocol, book.recorded.target)
