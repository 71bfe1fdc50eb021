from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...core.arrays import Floats, take, texts
from ...core.fieldwork.books.reduced import Book, Origin, taken
from ...core.fieldwork.findings import Finding
from ...core.fieldwork.jobs.all_points import all_points, with_measured
from ...core.fieldwork.jobs.whole import TapedRows, compute_survey
from ...core.fieldwork.orthogonal import Taped
from ...core.fieldwork.settings import LimitSet
from ...core.network.adjustment import Options
from ...core.network.view import NetworkView
from ...core.point_field.accuracy import classify
from ...core.point_field.standards import CZECH_CODES, STN_CLASSES, Standard
from ...core.points import IdIndex
from ...core.problems import RowNotes, SurveyError
from ...core.table import Columns
from ...i18n import _
from ...layers.geometry import shapes
from ...layers.sink import Features
from ...report.fields import common as fields
from ...report.fields.network import M_Z
from ...report.protocols.fieldwork.survey import ComputedBook, survey_sections
from ...report.protocols.gnss import rover_chapter
from ...report.protocols.levelling import levelling_chapter
from ..fieldwork.parts import polar_outputs
from ..fieldwork.parts.findings import FINDINGS, FINDINGS_HELP, Findings
from ..fieldwork.reading.books import BOOK_PARAMETERS, Books
from ..fieldwork.reading.corrections import CORRECTIONS
from ..fieldwork.reading.settings import (
    CIRCLE_BEARINGS,
    KNOWN_ERROR,
    LIMIT_SET,
    MEAN_HEIGHT,
    SCALE,
    SCALE_HELP,
    ZERO_HEIGHT,
    read_settings,
)
from ..fieldwork.reading.survey import (
    BOOKS,
    COORDINATES,
    COUNTRY,
    CRS,
    FIELD_BOOK,
    KNOWN,
    MORE_BOOKS,
    MORE_LISTS,
    MORE_ROVER_FILES,
    OBSERVATIONS,
    POINTS,
    ROVER_FILE,
)
from ..frame.algorithm import Algorithm, Group, Outcome, stop_if_all_failed
from ..frame.common import LIMITS, PRECISION, REPORT_ROWS
from ..frame.parameters import Choice, Number
from ..frame.reading.points import doubt_new_points
from ..frame.run import Run, Step
from ..frame.writing.lines import bearing_lines
from ..frame.writing.outputs import AS_POINTS, LINES, LayerOutput, results_table
from ..levelling.parts.beside import both_findings, findings_of, levelled_rows, with_levelled_notes
from ..levelling.parts.reading import ADDED_CLASS, ADDED_SIGMA
from ..point_field.parts.common import STANDARD
from .parts.outputs import DOF, ELLIPSES, M0, RESIDUALS, NetworkLayers
from .parts.parameters import BLUNDER_SEARCH, CONFIDENCE, ELLIPSE_SCALE, M0_USED, SIGMA_CENTRING
from .parts.with_levelling import LEVELLING, with_levelling

SEARCH = replace(BLUNDER_SEARCH, default=True, advanced=True)
LEAST_BLUNDER = Number("LEAST_BLUNDER", _("Smallest error that counts as a blunder (m)"), 0.02, 0, advanced=True)
CENTRING = replace(SIGMA_CENTRING, default=2)
CONSTANT = Number(
    "DISTANCE_CONSTANT", _("Constant added to every distance (m)"), 0, -1, 1, advanced=True, is_added=True
)
CLASSES: Choice[Standard | None] = Choice(
    STANDARD.name,
    _("Standard of the accuracy classes"),
    {**STANDARD.options, _("of the country whose limits hold"): None},
    advanced=True,
)
BY_COUNTRY = len(STANDARD.options)
OUTPUT = replace(polar_outputs.OUTPUT, fields=(*polar_outputs.OUTPUT.fields, M_Z, fields.ACC_CLASS))
_OF_ANY_POINT = (*fields.POSITION, fields.METHOD, fields.M_XY, fields.ACC_CLASS, fields.CODE, *fields.VERDICT)
ALL_POINTS = LayerOutput("ALL_POINTS", _("Known and computed points"), AS_POINTS, _OF_ANY_POINT, by_default=False)
STATIONS = replace(polar_outputs.STATIONS, by_default=False)
CONTROL = replace(RESIDUALS, by_default=False)
RESULTS = results_table(fields.FILE_LINE, *polar_outputs.RESULTS.fields[1:-2], fields.FILE)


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
            "Several books, an observation table, lists and a layer may be given together. What a later book repeats "
            "counts once. A row of a table is left out if its column “use” says no."
        ),
        _("A rover's file gives known points as Import GNSS points does. One that is given too only checks it."),
        _("A levelling book among the books, or levelled rows in the table, outweigh the trigonometric heights."),
        FINDINGS_HELP,
        _(
            "A blunder is left out and listed. So is whatever could not be computed, with the reason. "
            "A detail point that is measured once has no check."
        ),
        SCALE_HELP,
    )
    takes = (
        *(FIELD_BOOK, MORE_BOOKS, OBSERVATIONS, COORDINATES, POINTS, LIMIT_SET, MORE_LISTS, ROVER_FILE),
        *(MORE_ROVER_FILES, COUNTRY, CORRECTIONS, CRS),
        *(*BOOK_PARAMETERS, CONSTANT, SCALE, MEAN_HEIGHT, ZERO_HEIGHT, CIRCLE_BEARINGS, PRECISION, CENTRING),
        *(KNOWN_ERROR, SEARCH, LEAST_BLUNDER, M0_USED, CONFIDENCE, CLASSES, LIMITS, ELLIPSE_SCALE),
        *(ADDED_CLASS, ADDED_SIGMA),
    )
    gives = (OUTPUT, LINES, ELLIPSES, STATIONS, CONTROL, RESULTS, FINDINGS, ALL_POINTS, M0, DOF)
    dialog_defaults = ((CLASSES.name, BY_COUNTRY),)

    def compute(self, run: Run) -> Outcome:
        computed, axes = run[COMPUTED], run[KNOWN].axes
        job, records = computed.job, computed.records
        findings = Findings(run, job.findings, computed.book.origin, computed.known)
        of_levelling = findings_of(run, run[LEVELLING], computed.known)
        for finding in of_levelling.placed():
            run.warn(finding)
        findings.log(job, job.points.id, job.point_notes)
        plane = job.control.plane and NetworkLayers(run, NetworkView(job.control.plane, axes.system), axes)
        no_ellipses = Features({"id": texts([])}, shapes.polygons(axes, np.zeros((0, 2, 2))))
        no_control = Features({"kind": texts([])}, shapes.lines(axes, *np.zeros((2, 0, 2))))
        makers = {
            OUTPUT: lambda: polar_outputs.point_features(axes, computed.point_columns, job.point_notes),
            ALL_POINTS: lambda: every_point(run, job.findings, computed.point_columns, job.point_notes),
            LINES: lambda: bearing_lines(axes, job.survey.ids, job.polar.points.yx, *computed.sights),
            ELLIPSES: lambda: plane.ellipses() if plane else no_ellipses,
            CONTROL: lambda: plane.measurements() if plane else no_control,
            STATIONS: lambda: polar_outputs.station_features(axes, job),
            RESULTS: lambda: Features(_record_columns(computed), notes=records.notes),
            FINDINGS: lambda: both_findings(findings, of_levelling),
            M0: lambda: plane.m0() if plane else 0.0,
            DOF: lambda: plane.dof() if plane else 0,
        }
        return Outcome(
            records.notes,
            makers,
            lambda: [
                *survey_sections(computed, int(run[REPORT_ROWS])),
                *rover_chapter(run[KNOWN].rover),
                *levelling_chapter(run[LEVELLING], computed.joint.of_places if computed.joint else None),
            ],
            records.names,
            records.lines,
            findings.placed(),
            explained=np.isin(np.arange(len(records)), records.sightings[job.explained]),
            files=records.files if (records.files != records.files[0]).any() else None,
        )


def origin_of(books: Books) -> Origin:
    return Origin(books.records.files[books.records.sightings], books.records.lines[books.records.sightings])


def standard_of(run: Run) -> Standard:
    return run[CLASSES] or (CZECH_CODES if run[LIMIT_SET] is LimitSet.CZECH else STN_CLASSES)


def every_point(
    run: Run, findings: Sequence[Finding], new: Columns | None = None, new_notes: RowNotes | None = None
) -> Features:
    known = run[KNOWN]
    columns, notes = all_points(known.points, findings, new, new_notes)
    if known.rover:
        measured = {name: column[known.from_rover] for name, column in known.rover.points.columns.items()}
        measured["acc_class"] = classify(measured["m_xy"], None, standard_of(run), None, run[LIMITS]).acc_class
        if (computed := run.values.get(COMPUTED)) and computed.joint:
            points = IdIndex(computed.job.survey.ids).find(columns["id"], exactly=True)
            columns["z"] = np.where(
                np.isin(columns["id"], measured["id"]) & (points >= 0), take(computed.joint.z, points), columns["z"]
            )
        with_measured(columns, notes, measured, known.rover.points.notes.select(known.from_rover))
    return polar_outputs.point_features(known.axes, columns, notes)


def _computed(run: Run) -> ComputedBook:
    books, known, axes = run[BOOKS], run[KNOWN].points, run[KNOWN].axes
    run[CORRECTIONS].require_all_applied()
    settings = read_settings(
        run,
        axes,
        known,
        circle_reads_bearings=run[CIRCLE_BEARINGS],
        centring=run[CENTRING] / 1000,
        known_error=run[KNOWN_ERROR],
        least_mistake=run[LEAST_BLUNDER],
    )
    recorded, taped_rows = books.observations, books.taped_columns
    records = replace(books.records, notes=books.records.notes.copy())
    if run[LEVELLING] and not (
        books.orthogonal
        or np.isfinite([recorded.direction, recorded.slope_dist, recorded.distance, recorded.grid_dist]).any()
    ):
        raise SurveyError("only_levelled")
    if records.notes.skipped[records.sightings].any() and not books.orthogonal:
        stop_if_all_failed(run, records.notes.select(records.sightings), recorded.target, origin_of(books).lines)
    if run[CONSTANT]:
        run.state(CONSTANT.label, f"{run[CONSTANT]:+.4f}")
    taped = Taped(*(taped_rows[name] for name in ("line", "target", "chainage", "offset")))
    job = compute_survey(
        recorded.with_constant(run[CONSTANT]),
        known,
        settings,
        records.notes.select(records.sightings),
        run.step(0.5),
        leaves_out=run[SEARCH],
        options=Options(run[M0_USED], run[CONFIDENCE]),
        taped=TapedRows(taped, taped_rows["code"]) if books.orthogonal else None,
    )
    records.notes.absorb(job.row_notes, records.sightings)
    joint = None
    if levelling := run[LEVELLING]:
        job, joint = with_levelling(run, job, levelling, settings)
        # The table is the last of the books.
        table = run[OBSERVATIONS] if run.is_set(OBSERVATIONS.name) else None
        rows = len(records) - len(table) + levelled_rows(table) if table else np.zeros(0, dtype=np.intp)
        records = replace(records, notes=with_levelled_notes(records.notes, rows, levelling))
    if job.taped_notes:
        records.notes.absorb(job.taped_notes, records.orthogonal)
    doubt_new_points(axes, job.points.columns(), job.point_notes, records.names, records.notes)
    standard = standard_of(run)
    classes = classify(job.points.m_xy, job.points.method, standard, None, run[LIMITS])
    job.point_notes.absorb(classes.notes, np.arange(len(classes.notes)), failures=False)
    return ComputedBook(
        system=axes.system,
        is_sjtsk=axes.is_sjtsk,
        known=known,
        book=Book(recorded, job.row_notes, job.survey, origin_of(books)),
        records=records,
        is_repeat=books.is_repeat,
        corrections=run[CORRECTIONS].all,
        job=job,
        classes=classes.acc_class,
        class_field=replace(fields.ACC_CLASS, label=fields.QUALITY.label)
        if standard is CZECH_CODES
        else fields.ACC_CLASS,
        taped_rows=taped_rows,
        limits=[*settings.rules.used(), *(run[LIMITS][key] for key in classes.limit_keys if key != standard.limit_key)],
        joint=joint,
    )


COMPUTED = Step(_computed)


def _record_columns(computed: ComputedBook) -> dict[str, Floats]:
    """A row for each record of the files."""
    records, taped = computed.records, computed.job.taped
    row = np.full(len(records), -1)
    row[records.sightings] = np.arange(len(records.sightings))
    columns = taken(computed.book.row_columns(vars(computed.job.polar.sightings)), row)
    for name, values in taped.rows.items() if taped else ():
        columns[name][records.orthogonal] = values
    place = {"row": np.arange(1, len(records) + 1), "file": records.files, "file_line": records.lines}
    return columns | place | {"target": records.names}
