from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ...core.arrays import Floats, texts
from ...core.fieldwork.jobs.whole import TapedRows, compute_survey
from ...core.fieldwork.orthogonal import Taped
from ...core.network.adjustment import Options
from ...core.point_field.accuracy import classify
from ...core.points import PointSet
from ...core.problems import RowNotes, SurveyError, problem
from ...formats.coordinates.listing import Listing
from ...formats.fieldbooks.book import FieldBook
from ...i18n import _
from ...layers import shapes
from ...layers.axes import Axes
from ...layers.projection import require_conformal
from ...layers.sink import Features
from ..fieldwork import book_sections, polar_outputs
from ..fieldwork.files.book_file import (
    BOOK_FILTER,
    BOOK_PARAMETERS,
    book_points,
    book_records,
    orthogonal_columns,
    read_book_file,
)
from ..fieldwork.findings import FINDINGS, FINDINGS_HELP, BookSource, Findings
from ..fieldwork.inputs import (
    CIRCLE_BEARINGS,
    KNOWN_ERROR,
    LIMIT_SET,
    MEAN_HEIGHT,
    SCALE,
    SCALE_HELP,
    ZERO_HEIGHT,
    Book,
    read_settings,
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
from .parameters import BLUNDER_SEARCH, CONFIDENCE, ELLIPSE_SCALE, M0_USED, SIGMA_CENTRING
from .survey_protocol import ComputedBook, survey_sections
from .view import NetworkView

FIELD_BOOK = InputFile("FIELD_BOOK", _("Field book"), BOOK_FILTER)
COORDINATES = InputFile("COORDINATES", _("Known points: a coordinate list"), LIST_FILES, optional=True)
POINTS = replace(POINTS_WITH_HEIGHTS, label=_("Known points: a layer instead"), optional=True)
CRS = Crs("CRS", _("CRS of the coordinate list"), advanced=True)
SEARCH = replace(BLUNDER_SEARCH, default=True, advanced=True)
LEAST_BLUNDER = Number("LEAST_BLUNDER", _("Smallest error that counts as a blunder (m)"), 0.02, 0, advanced=True)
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
        FINDINGS_HELP,
        _(
            "A blunder is left out and listed. So is whatever could not be computed, with the reason. "
            "A detail point that is measured once has no check."
        ),
        SCALE_HELP,
    )
    takes = (
        *(FIELD_BOOK, COORDINATES, POINTS, LIMIT_SET, CRS, *BOOK_PARAMETERS),
        *(SCALE, MEAN_HEIGHT, ZERO_HEIGHT, CIRCLE_BEARINGS, PRECISION, CENTRING, KNOWN_ERROR),
        *(SEARCH, LEAST_BLUNDER, M0_USED, CONFIDENCE, CLASSES, LIMITS, ELLIPSE_SCALE),
    )
    gives = (OUTPUT, LINES, ELLIPSES, STATIONS, CONTROL, RESULTS, FINDINGS, M0, DOF)

    def compute(self, run: Run) -> Outcome:
        computed = _computed(run)
        job, records, outputs = computed.job, computed.records, _Outputs(run, computed)
        source = BookSource(FIELD_BOOK.path(run).name, records.lines[records.sightings])
        findings = Findings(run, job, source, computed.known)
        findings.log(job.points.id, job.point_notes)
        makers = {
            OUTPUT: lambda: polar_outputs.point_features(computed.axes, computed.point_columns, job.point_notes),
            LINES: outputs.lines,
            ELLIPSES: outputs.ellipses,
            CONTROL: outputs.control,
            STATIONS: lambda: polar_outputs.station_features(computed.axes, job),
            RESULTS: lambda: Features(_record_columns(computed), notes=records.notes),
            FINDINGS: findings.features,
            M0: lambda: m0_of(outputs.plane) if outputs.plane else 0.0,
            DOF: lambda: job.control.plane.solution.dof if job.control.plane else 0,
        }
        explained = np.isin(np.arange(len(records.lines)), records.sightings[job.explained])
        protocol = partial(survey_sections, run, computed)
        return Outcome(records.notes, makers, protocol, records.names, records.lines, findings.sections, explained)


def _computed(run: Run) -> ComputedBook:
    file = read_book_file(run, FIELD_BOOK.path(run))
    known, axes = _known(run, file)
    settings = read_settings(
        run,
        axes,
        known,
        circle_reads_bearings=run[CIRCLE_BEARINGS],
        centring=run[CENTRING] / 1000,
        known_error=run[KNOWN_ERROR],
        least_mistake=run[LEAST_BLUNDER],
    )
    records, taped_rows = book_records(file), orthogonal_columns(file)
    taped = TapedRows(
        Taped(*(taped_rows[name] for name in ("line", "target", "chainage", "offset"))), taped_rows["code"]
    )
    job = compute_survey(
        file.observations,
        known,
        settings,
        records.notes.select(records.sightings),
        run.step(0.5),
        leaves_out=run[SEARCH],
        options=Options(run[M0_USED], run[CONFIDENCE]),
        taped=taped if file.orthogonal else None,
    )
    records.notes.absorb(job.row_notes, records.sightings)
    if job.taped_notes:
        records.notes.absorb(job.taped_notes, records.orthogonal)
    doubt_new_points(axes, job.points.columns(), job.point_notes, records.names, records.notes)
    classes = classify(job.points.m_xy, job.points.method, run[CLASSES], None, run[LIMITS])
    job.point_notes.absorb(classes.notes, np.arange(len(classes.notes)), failures=False)
    limits = [*settings.rules.used(), *(run[LIMITS][key] for key in classes.limit_keys)]
    book = Book(file.observations, job.row_notes, job.survey)
    return ComputedBook(axes, known, book, records, job, classes.acc_class, taped_rows, limits)


class _Outputs:
    def __init__(self, run: Run, computed: ComputedBook) -> None:
        self._unit, self._computed, self._axes, job = run.angle_unit, computed, computed.axes, computed.job
        self.plane = job.control.plane and NetworkView(job.control.plane, self._axes, enlargement=run[ELLIPSE_SCALE])

    def lines(self) -> Features:
        job = self._computed.job
        return sections.bearing_lines(self._axes, job.survey.ids, job.polar.points.yx, *self._computed.sights)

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
    name, lines = FIELD_BOOK.path(run).name, np.array([point.line for point in file.points])
    require_conformal(axes, points.yx, name)
    return admitted(run, Listing(lines, points.ids, points.yx, points.z, RowNotes(len(points))), axes, name), axes


def _record_columns(computed: ComputedBook) -> dict[str, Floats]:
    """A row for each record of the file."""
    records, taped, count = computed.records, computed.job.taped, len(computed.records.lines)
    row = np.full(count, -1)
    row[records.sightings] = np.arange(len(records.sightings))
    columns = book_sections.taken(book_sections.row_columns(computed.book, vars(computed.job.polar.sightings)), row)
    for name, values in taped.rows.items() if taped else ():
        columns[name][records.orthogonal] = values
    return columns | {
        fields.ROW.name: np.arange(1, count + 1),
        fields.FILE_LINE.name: records.lines,
        "target": records.names,
    }
