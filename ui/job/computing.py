"""Runs Compute survey on a job's contents, and then its calculations. It touches no widget and no project."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path, PurePath
from tempfile import TemporaryDirectory

import numpy as np
from qgis.core import QgsProcessingContext, QgsProcessingFeedback

from ...algorithms.fieldwork.parts import polar_outputs
from ...algorithms.fieldwork.parts.findings import FINDINGS
from ...algorithms.fieldwork.reading.books import Books
from ...algorithms.fieldwork.reading.corrections import CORRECTIONS
from ...algorithms.fieldwork.reading.known import KnownInput
from ...algorithms.fieldwork.reading.survey import BOOKS, KNOWN, MORE_BOOKS, MORE_LISTS, MORE_ROVER_FILES
from ...algorithms.frame.algorithm import Outcome
from ...algorithms.frame.run import Run
from ...algorithms.frame.writing.outputs import LINES
from ...algorithms.network import compute_survey as survey
from ...core.arrays import Mask, texts
from ...core.fieldwork.books.corrections import Corrections
from ...core.fieldwork.findings import Finding, StoppedByFinding
from ...core.fieldwork.jobs.all_points import GIVEN, known_points
from ...core.fieldwork.settings import FieldSettings
from ...core.points import PointSet
from ...core.problems import Problem, RowNotes, SurveyError, problem
from ...i18n import describe, describe_all
from ...layers.axes import Axes, usual_sjtsk
from ...layers.geometry import shapes
from ...layers.sink import Features
from ...report import Protocol
from .calculations import with_calculations
from .contents import BOOK, LIST, ROVER, SIGHTINGS_ONLY, Contents
from .storage import Results

POINTS, STATIONS, SIGHTS = "points", "stations", "sights"
TABLES = {
    POINTS: survey.ALL_POINTS,
    STATIONS: survey.STATIONS,
    SIGHTS: LINES,
    "observations": survey.RESULTS,
    "findings": FINDINGS,
}
_PARAMETER_OF = {BOOK: MORE_BOOKS, SIGHTINGS_ONLY: MORE_BOOKS, LIST: MORE_LISTS, ROVER: MORE_ROVER_FILES}
_LINES_NAMED = 20


@dataclass
class Computation:
    """As far as it got. A job that lacks its known points still has its sightings to show."""

    contents: Contents
    axes: Axes = field(default_factory=usual_sjtsk)
    settings: FieldSettings = field(default_factory=FieldSettings)
    books: Books | None = None
    known: KnownInput | None = None
    findings: list[tuple[Finding, str]] = field(default_factory=list)
    """Each with its sentence."""
    stopped_by: Problem | None = None
    failure: str = ""
    warnings: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    row_notes: RowNotes = field(default_factory=lambda: RowNotes(0))
    """Of the books' sightings."""
    explained: Mask | bool = False
    """The sightings whose note only follows from a finding."""
    points: PointSet = field(default_factory=PointSet.none)
    """The given ones, and all that are computed."""
    tables: dict[str, Features] = field(default_factory=dict)
    calculated: list[Protocol] = field(default_factory=list)
    survey: tuple[Run, Outcome] | None = None

    @property
    def results(self) -> Results:
        """Every table. One with nothing in it is written too, or it would go on showing an earlier run."""
        no_points, no_ends = np.zeros((0, 2)), np.zeros((2, 0, 2))
        geometries = dict.fromkeys((POINTS, STATIONS), shapes.points(self.axes, no_points))
        geometries[SIGHTS] = shapes.lines(self.axes, *no_ends)
        return {
            name: (output.fields, self.tables.get(name, Features({"id": texts([])}, geometries.get(name))))
            for name, output in TABLES.items()
        }

    def new_points(self) -> PointSet:
        return self.points.select(np.flatnonzero(self.points.method != GIVEN))


def compute(contents: Contents, feedback: QgsProcessingFeedback | None = None) -> Computation:
    algorithm, computation = survey.ComputeSurvey().relabelled(), Computation(contents)
    with _unpacked(contents) as files, algorithm.naming_settings():
        parameters = contents.parameters() | files
        run = Run(algorithm, parameters, QgsProcessingContext(), feedback or QgsProcessingFeedback())
        run.values[CORRECTIONS] = Corrections(contents.corrections)
        _read(run, computation)
        if not computation.stopped_by:
            _compute(run, computation)
        if computation.known:
            _add_points(run, computation, computation.known)
        computation.failure = describe(computation.stopped_by) if computation.stopped_by else ""
        computation.warnings = [*map(describe, run.warnings), *_unread_lines(computation.books)]
        computation.remarks = list(map(describe, run.remarks))
    return computation


@contextmanager
def _unpacked(contents: Contents) -> Iterator[dict[str, list[str]]]:
    """Gives the paths for each parameter. The algorithm reads files, as it does for a model."""
    with TemporaryDirectory(prefix="smernik-") as folder:
        paths: dict[str, list[str]] = {parameter.name: [] for parameter in _PARAMETER_OF.values()}
        for file in contents.files:
            path = Path(folder, PurePath(file.name.replace("\\", "/")).name)
            path.write_bytes(file.content)
            paths[_PARAMETER_OF[file.kind].name].append(str(path))
        yield paths


def _read(run: Run, computation: Computation) -> None:
    try:
        computation.books = books = run[BOOKS]
        computation.row_notes = books.records.notes.select(books.records.sightings)
    except SurveyError as error:
        computation.stopped_by = error.problem
    try:
        computation.axes, computation.settings, computation.known = run[KNOWN].axes, run[survey.SETTINGS], run[KNOWN]
    except SurveyError as error:
        if computation.stopped_by is None or run[MORE_LISTS] or run[MORE_ROVER_FILES]:
            computation.stopped_by = error.problem


def _compute(run: Run, computation: Computation) -> None:
    try:
        outcome = run.algorithm.compute(run)
    except SurveyError as error:
        computation.stopped_by = error.problem
        found = error.findings if isinstance(error, StoppedByFinding) else []
    except MemoryError:
        computation.stopped_by, found = problem("out_of_memory"), []
    else:
        computed = run[survey.COMPUTED]
        computation.survey, found = (run, outcome), computed.job.findings
        computation.row_notes = computed.records.notes.select(computed.records.sightings)
        computation.explained, computation.points = computed.job.explained, computed.job.all_points
        computation.tables = {name: outcome.outputs[output]() for name, output in TABLES.items() if name != POINTS}
    told = survey.told_findings(run, found)
    computation.findings = [(finding, told.sentence(finding)) for finding in found]


def _add_points(run: Run, computation: Computation, known: KnownInput) -> None:
    """The known points are there to be seen and computed on, even where the survey gives nothing."""
    points = computation.points
    if not computation.survey:
        findings = [finding for finding, _sentence in computation.findings]
        points = known_points(known.points, known.occupations, findings, computation.settings)
    calculations = computation.contents.calculations
    computation.points, computation.calculated = with_calculations(run, points, known.axes, calculations)
    computation.tables[POINTS] = polar_outputs.point_features(known.axes, computation.points)


def _unread_lines(books: Books | None) -> list[str]:
    if books is None:
        return []
    records = books.records
    rows = np.setdiff1d(np.flatnonzero(records.notes.failed), records.sightings)[:_LINES_NAMED]
    return [
        describe(problem("in_file_line", name=records.files[row], line=records.lines[row], cause=describe_all(causes)))
        for row, (_place, causes) in zip(rows, sorted(records.notes.select(rows).problems().items()))
    ]
