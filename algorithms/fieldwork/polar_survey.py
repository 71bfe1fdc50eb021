from __future__ import annotations

import numpy as np

from ...core.fieldwork.books.reduced import Book
from ...core.fieldwork.findings import RecordKind
from ...core.fieldwork.jobs.polar import compute_polar
from ...core.problems import problem
from ...i18n import _
from ...layers.sink import Features
from ...report import Section
from ...report.protocols.fieldwork.polar import polar_sections
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.common import REPORT_ROWS
from ..frame.reading.points import POINTS_WITH_HEIGHTS
from ..frame.run import Run
from ..frame.writing.outputs import LINES
from .parts.findings import FINDINGS, FINDINGS_HELP, Findings
from .parts.polar_outputs import OUTPUT, RESULTS, STATIONS, point_features, sight_features, station_features
from .reading.observations import OBSERVATIONS, read_observations
from .reading.settings import (
    ADDED_KNOWN_ERROR,
    CIRCLE_BEARINGS,
    FIELD_PARAMETERS,
    SCALE_HELP,
    read_settings,
)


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
        FINDINGS_HELP,
        SCALE_HELP,
    )
    takes = (POINTS_WITH_HEIGHTS, OBSERVATIONS, *FIELD_PARAMETERS, CIRCLE_BEARINGS, ADDED_KNOWN_ERROR)
    gives = (OUTPUT, STATIONS, LINES, RESULTS, FINDINGS)

    def compute(self, run: Run) -> Outcome:
        known = run[POINTS_WITH_HEIGHTS]
        axes, own = known.axes, {"circle_reads_bearings": run[CIRCLE_BEARINGS], "known_error": run[ADDED_KNOWN_ERROR]}
        settings = read_settings(run, axes, known.points, **own)
        recorded, notes, origin = read_observations(run)
        job = compute_polar(recorded, known.points, settings, notes, run.step(0.2))
        book = Book(recorded, job.row_notes, job.survey, origin)
        findings = Findings(run, job.findings, {RecordKind.SIGHTING: origin}, known.points)
        findings.log(job, job.points.id, job.point_notes)
        if not (len(job.points) or book.notes.unused.all()):
            run.warn(problem("no_new_points"))
        yx, used = job.polar.points.yx, job.polar.sightings.used_as != ""

        def results() -> Features:
            columns = book.row_columns(vars(job.polar.sightings))
            # A row that failed keeps the grid distance that it was given.
            columns["grid_dist"] = np.where(np.isnan(columns["grid_dist"]), recorded.grid_dist, columns["grid_dist"])
            return Features(columns, notes=book.notes)

        def protocol() -> list[Section]:
            limits = settings.rules.used()
            return polar_sections(job, book, known.points, axes.is_sjtsk, limits, int(run[REPORT_ROWS]))

        outputs = {
            OUTPUT: lambda: point_features(axes, job.points),
            STATIONS: lambda: station_features(axes, job),
            LINES: lambda: sight_features(axes, job.survey, yx, used),
            RESULTS: results,
            FINDINGS: findings.features,
        }
        return Outcome(
            book.notes, outputs, protocol, recorded.target, findings=findings.placed(), explained=job.explained
        )
