"""The first step of a job: runs Compute survey on its files. It touches no widget and no project."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from qgis.core import QgsProcessingContext, QgsProcessingFeedback

from ....core.arrays import Floats, Mask, Texts, first_text, repeated, take, texts
from ....core.drawing.code_list import CodeList
from ....core.fieldwork.books.corrections import OF_LINES, USE, Correction, Corrections
from ....core.fieldwork.books.records import Records
from ....core.fieldwork.control.levelled import points_of_places
from ....core.fieldwork.findings import Finding, RecordKind, StoppedByFinding
from ....core.fieldwork.jobs.all_points import known_points
from ....core.fieldwork.jobs.whole import WholeJob
from ....core.fieldwork.observations import MEASURED_COLUMNS, Observations
from ....core.fieldwork.settings import FieldSettings
from ....core.job.of_survey import checked_points, what_stands_on_what
from ....core.job.pegs.check import MeasuredPegs
from ....core.job.points import JobPoints
from ....core.levelling.mending import reading_rows
from ....core.levelling.network import LevelNetwork
from ....core.points import PointSet
from ....core.points.codes import CodedRecords
from ....core.problems import Problem, RowNotes, SurveyError, problem
from ....core.table import Columns
from ....formats.vfk.blocks import is_vfk
from ....i18n import column_label, describe, describe_all, worded_for_a_job
from ....layers.axes import Axes, usual_sjtsk
from ....layers.geometry import shapes
from ....layers.geopackage import ResultTable
from ....layers.sink import Features
from ....report import Protocol
from ....report.protocols.fieldwork.book import correction_cells
from ...fieldwork.parts.findings import FINDINGS, Findings, origin_of_levelling
from ...fieldwork.reading.books import Books
from ...fieldwork.reading.corrections import CORRECTIONS
from ...fieldwork.reading.known import KnownInput
from ...fieldwork.reading.survey import (
    BOOKS,
    KNOWN,
    LEVELLING,
    LEVELLING_SUFFICES,
    MORE_BOOKS,
    MORE_LISTS,
    MORE_ROVER_FILES,
)
from ...frame.algorithm import Outcome
from ...frame.run import Run
from ...frame.writing.outputs import LINES
from ...levelling import levelling
from ...network import compute_survey as survey
from ..records.coding import code_list_of, coded_records
from ..records.lines import as_retyped, unread_lines
from ..stored.contents import BOOK, LIST, ROVER, SIGHTINGS_ONLY, Contents, unpacked
from ..stored.storage import Results
from .levelling import heights_of, level_alone, notes_beside_sightings, with_levelled_heights
from .pegs import PegSplitter

STATIONS, SIGHTS, HEIGHTS = "stations", "sights", "heights"
TABLES = {
    STATIONS: survey.STATIONS,
    SIGHTS: LINES,
    "observations": survey.RESULTS,
    "findings": FINDINGS,
}
_PARAMETER_OF = {BOOK: MORE_BOOKS, SIGHTINGS_ONLY: MORE_BOOKS, LIST: MORE_LISTS, ROVER: MORE_ROVER_FILES}
_LINES_NAMED = 20


@dataclass
class SurveyStep:
    """As far as it got. A job that lacks its known points still has its sightings to show."""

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
    records: Records | None = None
    """Of the books, with the verdict on each once the survey is computed."""
    points: JobPoints = field(default_factory=lambda: JobPoints(PointSet.none(), np.zeros(0, bool), FieldSettings()))
    """The given ones, and those that the survey gives."""
    whole: WholeJob | None = None
    """All that Compute survey has worked out."""
    pegs: MeasuredPegs = field(default_factory=MeasuredPegs)
    """The measurements of design points. They are not among `points`; `books` and `known` have them as recorded."""
    levelling: LevelNetwork | None = None
    heights: PointSet = field(default_factory=PointSet.none)
    """The levelled points that have no given height. Their positions are not here."""
    unread: Columns = field(default_factory=lambda: unread_lines(Contents(), None, None))
    tables: dict[str, Features] = field(default_factory=dict)
    computed: tuple[Run, Outcome] | None = None
    """Of Compute survey, or of Levelling where the job `is_only_levelled`."""
    contents: Contents = field(default_factory=Contents)
    """Those that it was first computed from. Only its `survey_inputs` are still the job's."""

    @cached_property
    def code_list(self) -> CodeList:
        return code_list_of(self.contents)

    @cached_property
    def coded(self) -> CodedRecords:
        return coded_records(self.contents, self.books, self.known, self.whole, self.points.points)

    @property
    def row_notes(self) -> RowNotes:
        """Of the books' sightings."""
        return self.records.notes.select(self.records.sightings) if self.records else RowNotes(0)

    @property
    def explained(self) -> Mask | bool:
        """The sightings whose note only follows from a finding."""
        return self.whole.explained if self.whole else False

    @property
    def is_only_levelled(self) -> bool:
        books = self.books
        if not (books and books.levelling) or books.orthogonal or (self.known and len(self.known.occupations)):
            return False
        return not np.isfinite([getattr(books.observations, name) for name in MEASURED_COLUMNS]).any()

    @cached_property
    def sighting_rows(self) -> Columns:
        """The sightings before any correction, each with its `file` and `file_line`."""
        if self.books is None:
            nowhere = {"file": texts([]), "file_line": np.zeros(0, dtype=np.intp), USE: np.zeros(0, dtype=bool)}
            return Observations.from_columns({"station": []}).columns() | nowhere
        records = self.books.records
        place = {"file": records.files[records.sightings], "file_line": records.lines[records.sightings]}
        return {**self.books.as_read, **place}

    @cached_property
    def reading_rows(self) -> Columns:
        """The same of the levelling."""
        return reading_rows([read.levelling for read in (self.books.inputs if self.books else ()) if read.levelling])

    @property
    def was_cut_short(self) -> bool:
        """It was never computed, or not to its end, for a reason that does not lie in the job."""
        return self.stopped_by.code in ("cancelled", "out_of_memory") if self.stopped_by else not self.computed

    @cached_property
    def results(self) -> Results:
        """Its tables. One with nothing in it is written too, or it would go on showing an earlier run."""
        geometries = {
            STATIONS: shapes.points(self.axes, np.zeros((0, 2))),
            SIGHTS: shapes.lines(self.axes, *np.zeros((2, 0, 2))),
        }
        heights = Features(self.heights.columns(), notes=self.heights.notes)
        return {
            name: ResultTable(output.fields, [self.tables.get(name, Features({"id": texts([])}, geometries.get(name)))])
            for name, output in TABLES.items()
        } | {HEIGHTS: ResultTable(levelling.OUTPUT.fields, [heights])}

    def stations_of(self, points: PointSet) -> Texts:
        """Returns the station from which each point was first sighted, or an empty text."""
        if self.whole is None:
            return repeated("", len(points))
        ids, sightings = self.whole.survey.ids, self.whole.survey.sightings
        rows = points.index.find(ids)[sightings.target]
        return first_text(rows[rows >= 0], ids[sightings.station[rows >= 0]], len(points))

    def protocol(self) -> Protocol | None:
        """In the language now in force, and with no header."""
        return protocol_of(*self.computed) if self.computed else None


def survey_inputs(contents: Contents) -> object:
    """All that the survey depends on. While it stays equal, the survey need not be computed again."""
    return (
        contents.files,
        contents.corrections,
        contents.set_aside,
        contents.parameters(),
        contents.design,
        contents.after_design,
    )


def compute_survey_step(contents: Contents, feedback: QgsProcessingFeedback, homes: Mapping[str, str]) -> SurveyStep:
    """`homes` names the file that determines a design point, where that is no earlier list and no step."""
    with _survey_run(contents, feedback) as run:
        maps = [path.name for path in map(Path, run.parameters[MORE_LISTS.name]) if is_vfk(path)]
        # A map is the design of the pegs in any other list, whichever came first.
        run.parameters[MORE_LISTS.name].sort(key=lambda path: Path(path).name not in maps)
        splitter = PegSplitter(run, contents, homes, maps)
        step = replace(_read(run), contents=contents)
        known = step.known and splitter.split(step.books, step.known)
        step.unread = unread_lines(contents, step.books, step.known)
        for aside in contents.set_aside:
            run.warn(set_aside_problem(aside.correction))
        _warn_of_repeats(run, step, contents)
        if not step.stopped_by:
            _compute(run, step, splitter)
        if known and not step.computed:
            _add_known_points(step, known)
        step.points, step.pegs = splitter.take_out(step.points, step.heights, is_sjtsk=step.axes.is_sjtsk)
        if step.whole and step.books:
            step.points = step.points.with_bases(*what_stands_on_what(step.whole, step.books.taped))
        step.failure = describe(step.stopped_by) if step.stopped_by else ""
        step.warnings = [*map(describe, run.warnings), *_unread_lines(step.books)]
        step.remarks = list(map(describe, run.remarks))
    return step


def records_as_read(contents: Contents) -> SurveyStep:
    """Returns the step with its files read and nothing computed. Of the corrections, only retyped lines count."""
    of_lines = tuple(each for each in contents.corrections if each.column in OF_LINES)
    with _survey_run(replace(contents, corrections=of_lines), QgsProcessingFeedback()) as run:
        return _read(run)


def set_aside_problem(correction: Correction) -> Problem:
    return problem("correction_set_aside", name=correction.file, line=correction.line, change=change_text(correction))


def change_text(correction: Correction) -> str:
    """Returns a correction in a few words, such as “Point 7, Use yes → no”."""
    _file, _line, point, column, old, new, _time = correction_cells([correction])
    return ", ".join(filter(None, (point and f"{column_label('point')} {point}", f"{column} {old} → {new}")))


def protocol_of(run: Run, outcome: Outcome) -> Protocol:
    with run.algorithm.relabelled().naming_settings(), worded_for_a_job():
        protocol: Protocol = run.algorithm.protocol(run, outcome)
    return protocol


@contextmanager
def _survey_run(contents: Contents, feedback: QgsProcessingFeedback) -> Iterator[Run]:
    """The algorithm reads files, as it does for a model, so they are unpacked for as long as it runs."""
    algorithm = survey.ComputeSurvey().relabelled()
    with TemporaryDirectory(prefix="smernik-") as folder, algorithm.naming_settings(), worded_for_a_job():
        paths: dict[str, list[str]] = {parameter.name: [] for parameter in _PARAMETER_OF.values()}
        for file in (each for each in contents.files if each.kind in _PARAMETER_OF):
            path = unpacked(folder, file.name, as_retyped(file, contents))
            paths[_PARAMETER_OF[file.kind].name].append(str(path))
        run = Run(algorithm, contents.parameters() | paths, QgsProcessingContext(), feedback)
        run.values[CORRECTIONS], run.values[LEVELLING_SUFFICES] = Corrections(contents.corrections), True
        yield run


def _read(run: Run) -> SurveyStep:
    step = SurveyStep()
    try:
        step.books = books = run[BOOKS]
        step.records = books.records
    except SurveyError as error:
        step.stopped_by = error.problem
    try:
        step.axes, step.settings, step.known = run[KNOWN].axes, run[survey.SETTINGS], run[KNOWN]
    except SurveyError as error:
        if run[MORE_LISTS] or run[MORE_ROVER_FILES] or not (step.stopped_by or step.is_only_levelled):
            step.stopped_by = error.problem
    return step


def _compute(run: Run, step: SurveyStep, splitter: PegSplitter) -> None:
    try:
        if book := run[LEVELLING]:
            levelling.name_ends(book, run.given(levelling.END_POINTS.name) or "")
        if step.is_only_levelled:
            _compute_levelling(run, step)
        else:
            splitter.spare_designs()
            _compute_survey(run, step)
    except SurveyError as error:
        step.stopped_by = error.problem
        if isinstance(error, StoppedByFinding):
            findings = list(map(splitter.sparing, error.findings))
            step.findings = _with_sentences(survey.told_findings(run, findings), findings)
    except MemoryError:
        step.stopped_by = problem("out_of_memory")


def _compute_survey(run: Run, step: SurveyStep) -> None:
    outcome, computed = run.algorithm.compute(run), run[survey.COMPUTED]
    job = computed.job
    step.computed, step.findings = (
        (run, outcome),
        _with_sentences(survey.told_findings(run, job.findings), job.findings),
    )
    step.records, step.whole = computed.records, job
    step.points = JobPoints(computed.job.all_points, checked_points(computed.job), step.settings)
    step.tables = {name: outcome.outputs[output]() for name, output in TABLES.items()}
    if job.levelling and job.levelled_heights is not None:
        network, z, points = job.levelling, job.levelled_heights, job.all_points
        m_z = take(points.m_z, points_of_places(network, points.ids))
        _add_heights(step, network, z, m_z, notes_beside_sightings(network, z, points))


def _compute_levelling(survey_run: Run, step: SurveyStep) -> None:
    known = step.known.points if step.known else PointSet.none()
    run, outcome, levelled = level_alone(survey_run, known)
    network = levelled.network
    told = Findings(run, network.findings, {RecordKind.LEVELLING: origin_of_levelling(network.book)}, known)
    step.computed, step.findings = (run, outcome), _with_sentences(told, network.findings)
    step.tables = {"findings": outcome.outputs[FINDINGS]()}
    if step.known:
        _add_known_points(step, step.known)
    _add_heights(step, network, levelled.z, levelled.m_z, levelled.notes)


def _with_sentences(told: Findings, findings: Sequence[Finding]) -> list[tuple[Finding, str]]:
    return [(finding, told.sentence(finding)) for finding in findings]


def _add_heights(step: SurveyStep, network: LevelNetwork, z: Floats, m_z: Floats, notes: RowNotes) -> None:
    step.levelling, step.heights = network, heights_of(network, z, m_z, notes)
    step.points = replace(step.points, points=with_levelled_heights(step.points.points, network, z, m_z, notes))


def _warn_of_repeats(run: Run, step: SurveyStep, contents: Contents) -> None:
    """A longer export that replaces an earlier book may take over sightings that were corrected in a later one."""
    if step.books:
        repeats = set(
            zip(*(step.sighting_rows[name][step.books.is_repeat] for name in ("file", "file_line", "target")))
        )
        corrected = dict.fromkeys((each.file, each.line, each.point) for each in contents.corrections)
        for file, line, point in (place for place in corrected if place in repeats):
            run.warn(problem("correction_of_repeat", name=file, line=line, id=point))


def _add_known_points(step: SurveyStep, known: KnownInput) -> None:
    """They are there to be seen and computed on, even where the survey gives nothing."""
    findings = [finding for finding, _sentence in step.findings]
    points = known_points(known.points, known.occupations, findings, step.settings)
    step.points = JobPoints(points, points.count > 1, step.settings)


def _unread_lines(books: Books | None) -> list[str]:
    if books is None:
        return []
    records = books.records
    rows = np.setdiff1d(np.flatnonzero(records.notes.failed), records.sightings)[:_LINES_NAMED]
    return [
        describe(problem("in_file_line", name=records.files[row], line=records.lines[row], cause=describe_all(causes)))
        for row, (_place, causes) in zip(rows, sorted(records.notes.select(rows).problems().items()))
    ]
