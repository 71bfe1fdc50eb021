from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core.arrays import Floats, texts
from ...core.fieldwork.control.taped_points import with_taped_points
from ...core.fieldwork.control.whole_survey import WholeSurvey, whole_survey
from ...core.fieldwork.orthogonal import Taped
from ...core.point_field.accuracy import classify
from ...core.points import PointSet, some_ids
from ...core.problems import RowNotes, SurveyError, problem
from ...formats.coordinates.listing import Listing
from ...formats.fieldbooks.book import FieldBook
from ...i18n import _, tr
from ...layers import shapes
from ...layers.axes import Axes
from ...layers.projection import require_conformal
from ...layers.sink import Features
from ..fieldwork import book_sections, polar_outputs
from ..fieldwork.files.book_file import (
    BOOK_FILTER,
    BOOK_PARAMETERS,
    Records,
    book_points,
    book_records,
    orthogonal_columns,
    read_book_file,
)
from ..fieldwork.inputs import (
    CIRCLE_BEARINGS,
    LIMIT_SET,
    MEAN_HEIGHT,
    SCALE,
    SCALE_HELP,
    ZERO_HEIGHT,
    read_settings,
    reduced_book,
)
from ..frame import fields, sections
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.common import LIMITS, PRECISION
from ..frame.parameters import Crs, InputFile, Number
from ..frame.reading.lists import LIST_FILES
from ..frame.reading.points import POINTS_WITH_HEIGHTS, admitted, doubt_new_points, listed_points
from ..frame.run import Run
from ..frame.writing.outputs import LINES, results_table
from ..point_field.common import ACC_CLASS, STANDARD
from .outputs import DOF, ELLIPSES, M0, M_Z, RESIDUALS, m0_of
from .parameters import BLUNDER_SEARCH, CONFIDENCE, ELLIPSE_SCALE, M0_USED, SIGMA_CENTRING, read_options
from .survey_protocol import Job, survey_sections
from .view import NetworkView

FIELD_BOOK = InputFile("FIELD_BOOK", _("Field book"), BOOK_FILTER)
COORDINATES = InputFile("COORDINATES", _("Known points: a coordinate list"), LIST_FILES, optional=True)
POINTS = replace(POINTS_WITH_HEIGHTS, label=_("Known points: a layer instead"), optional=True)
CRS = Crs("CRS", _("CRS of the coordinate list"), advanced=True)
SEARCH = replace(BLUNDER_SEARCH, default=True, advanced=True)
LEAST_BLUNDER = Number("LEAST_BLUNDER", _("Smallest error that counts as a blunder (m)"), 0.02, 0, advanced=True)
KNOWN_ERROR = Number("KNOWN_ERROR", _("Largest mean error of a known point (m)"), 0.05, 0, advanced=True)
CENTRING = replace(SIGMA_CENTRING, default=2)
CLASSES = replace(STANDARD, label=_("Standard of the accuracy classes"), advanced=True)
OUTPUT = replace(polar_outputs.OUTPUT, fields=(*polar_outputs.OUTPUT.fields, M_Z, ACC_CLASS))
STATIONS = replace(polar_outputs.STATIONS, by_default=False)
CONTROL = replace(RESIDUALS, by_default=False)
RESULTS = results_table(fields.FILE_LINE, *polar_outputs.RESULTS.fields[1:-2])


class ComputeSurvey(Algorithm):
    key = "compute_survey"
    title = _("Compute survey")
    family = Group.FIELD_WORK
    keywords = _("whole survey, field book, total station, adjustment, polar, traverse, free station, protocol")
    explanation = (
        _("Computes every point that a field book determines from the known points, with one protocol."),
        _(
            "It imports and reduces the book, adjusts the stations and the other control by least squares, computes "
            "the detail points as Polar survey does, and classes their accuracy. Traverses, free stations and "
            "intersections need no telling apart."
        ),
        _(
            "A blunder in the control is left out and listed. So is whatever could not be computed, with the reason. "
            "A detail point that is measured once has no check."
        ),
        SCALE_HELP,
    )
    takes = (
        *(FIELD_BOOK, COORDINATES, POINTS, LIMIT_SET, CRS, *BOOK_PARAMETERS),
        *(SCALE, MEAN_HEIGHT, ZERO_HEIGHT, CIRCLE_BEARINGS, PRECISION, CENTRING, KNOWN_ERROR),
        *(SEARCH, LEAST_BLUNDER, M0_USED, CONFIDENCE, CLASSES, LIMITS, ELLIPSE_SCALE),
    )
    gives = (OUTPUT, LINES, ELLIPSES, STATIONS, CONTROL, RESULTS, M0, DOF)

    def compute(self, run: Run) -> Outcome:
        job = _computed(run)
        _warn(run, job.whole, job.records)
        outputs = _Outputs(run, job)
        makers = {
            OUTPUT: outputs.points,
            LINES: outputs.lines,
            ELLIPSES: outputs.ellipses,
            CONTROL: outputs.control,
            STATIONS: lambda: polar_outputs.station_features(job.axes, job.whole.polar),
            RESULTS: lambda: Features(_record_columns(job), notes=job.records.notes),
            M0: lambda: m0_of(outputs.plane) if outputs.plane else 0.0,
            DOF: lambda: job.whole.plane.solution.dof if job.whole.plane else 0,
        }
        records = job.records
        return Outcome(records.notes, makers, lambda: survey_sections(run, job), records.names, records.lines)


def _computed(run: Run) -> Job:
    file = read_book_file(run, FIELD_BOOK.path(run))
    known, axes = _known(run, file)
    settings = read_settings(run, axes, known, circle_reads_bearings=run[CIRCLE_BEARINGS])
    records, least = book_records(file), run[LEAST_BLUNDER]
    book = reduced_book(run, file.observations, records.notes.select(records.sightings), known, settings)
    limit = float(np.fmin(settings.rules.mean_error(control=True), settings.rules.at("gross_difference")))
    options = read_options(run, least if run[SEARCH] else np.inf, limit, least)
    whole = whole_survey(book.survey, settings, options, run[CENTRING] / 1000, run[KNOWN_ERROR], run.step(0.5))
    book = replace(book, survey=whole.survey)
    book.survey.tell_rows(book.notes)
    records.notes.absorb(book.notes, records.sightings)

    taped_rows, taped_notes, taped = orthogonal_columns(file), RowNotes(len(file.orthogonal)), None
    if file.orthogonal:
        rows = Taped(*(taped_rows[name] for name in ("line", "target", "chainage", "offset")))
        whole, taped = with_taped_points(whole, known, rows, taped_rows["code"], taped_notes, settings)
        records.notes.absorb(taped_notes, records.orthogonal)

    doubt_new_points(axes, whole.points, whole.point_notes, records.names, records.notes)
    classes = classify(whole.points["m_xy"], whole.points["method"], run[CLASSES], None, run[LIMITS])
    whole.point_notes.absorb(classes.notes, np.arange(len(classes.notes)), failures=False)
    whole = replace(whole, points=whole.points | {"acc_class": classes.acc_class})
    limits = [*settings.rules.used(), *(run[LIMITS][key] for key in classes.limit_keys)]
    return Job(axes, known, book, records, whole, taped, taped_rows, taped_notes, limits)


class _Outputs:
    def __init__(self, run: Run, job: Job) -> None:
        self._unit, self._job, self._axes, self._whole = run.angle_unit, job, job.axes, job.whole
        self.plane = job.whole.plane and NetworkView(job.whole.plane, job.axes, enlargement=run[ELLIPSE_SCALE])

    def points(self) -> Features:
        points = self._whole.points
        return Features(points, shapes.points(self._axes, self._job.yx, points["z"]), self._whole.point_notes)

    def lines(self) -> Features:
        return sections.bearing_lines(self._axes, self._whole.survey.ids, self._whole.polar.yx, *self._job.sights)

    def ellipses(self) -> Features:
        if self.plane:
            return self.plane.ellipses()
        return Features({"id": texts([])}, shapes.polygons(self._axes, np.zeros((0, 2, 2))))

    def control(self) -> Features:
        if self.plane:
            return self.plane.measurements(self._unit)
        return Features({"kind": texts([])}, shapes.lines(self._axes, *np.zeros((2, 0, 2))))


def _known(run: Run, file: FieldBook) -> tuple[PointSet, Axes]:
    path = run[COORDINATES]
    if path and run.is_set(POINTS.name):
        raise SurveyError("two_sources_of_points")
    if path:
        return listed_points(run, path, run[CRS])
    if run.is_set(POINTS.name):
        return run[POINTS].points, run[POINTS].axes
    if not file.points:
        raise SurveyError("no_known_points")
    run.warn(problem("known_from_book", count=len(file.points)))
    points, axes = book_points(run, file, run[CRS])
    name, lines = tr(FIELD_BOOK.label), np.array([point.line for point in file.points])
    require_conformal(axes, points.yx, name)
    return admitted(run, Listing(lines, points.ids, points.yx, points.z, RowNotes(len(points))), axes, name), axes


def _warn(run: Run, whole: WholeSurvey, records: Records) -> None:
    for warning in whole.warnings:
        run.warn(warning)
    if len(whole.missing):
        run.warn(
            problem("points_not_computed", count=len(whole.missing), ids=some_ids(whole.survey.ids[whole.missing]))
        )
    if (doubtful := np.flatnonzero(whole.point_notes.warned)).size:
        run.warn(problem("points_with_warning", count=len(doubtful), ids=some_ids(whole.points["id"][doubtful])))
    if not len(whole.point_notes):
        failures = records.notes.select(np.flatnonzero(records.notes.failed)[:1]).problems()
        if failures:
            raise SurveyError("nothing_determined", causes=whole.warnings[0] if whole.warnings else failures[0][0])
        run.warn(problem("no_new_points"))


def _record_columns(job: Job) -> dict[str, Floats]:
    """A row for each record of the file."""
    records, taped, count = job.records, job.taped, len(job.records.lines)
    row = np.full(count, -1)
    row[records.sightings] = np.arange(len(records.sightings))
    columns = book_sections.taken(book_sections.row_columns(job.book, job.whole.polar.sightings), row)
    for name, values in taped.rows.items() if taped else ():
        columns[name][records.orthogonal] = values
    return columns | {
        fields.ROW.name: np.arange(1, count + 1),
        fields.FILE_LINE.name: records.lines,
        "target": records.names,
    }
