"""A job's findings in the log, in the protocol and in `FINDINGS`."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Indices, Texts, texts
from ...core.fieldwork.findings import Cause, Finding
from ...core.fieldwork.jobs.job import Job
from ...core.network.naming import joined
from ...core.points import PointSet, some_ids
from ...core.problems import Problem, RowNotes, problem
from ...core.table import Field, Kind
from ...i18n import _, describe, tr
from ...layers.sink import Features
from ...report import Heading, Paragraph, Section
from ..frame import fields
from ..frame.run import Run
from ..frame.writing.outputs import AS_TABLE, LayerOutput

_FIELDS = (
    Field("cause", _("Cause")),
    fields.STATION,
    Field("point", _("Point")),
    Field("file", _("File")),
    fields.FILE_LINE,
    Field("size", _("Size"), Kind.LENGTH),
    Field("suggest", _("Suggestion")),
    fields.NOTE,
)
FINDINGS = LayerOutput("FINDINGS", _("Findings"), AS_TABLE, _FIELDS, by_default=False)
FINDINGS_HELP = _(
    "Where measurements contradict each other, the mistake is sought: a wrong known point, number, reading or height, "
    "or a circle that moved. The log and the protocol open with what was found, and each point that it may move gets "
    "a warning."
)
_MOST_IN_LOG = 20


@dataclass(frozen=True)
class BookSource:
    name: str
    """Empty for an imported table, which does not keep its book's name."""
    lines: Indices
    """Of each recorded row in its file. Empty, or 0, where that is not known."""


class Findings:
    def __init__(self, run: Run, job: Job, book: BookSource, known: PointSet) -> None:
        self._run, self._job, self._book, self._known = run, job, book, known

    def log(self, point_ids: Texts, point_notes: RowNotes) -> None:
        """The findings, and after them what else the job has to say."""
        run, job = self._run, self._job
        for finding in job.findings[:_MOST_IN_LOG]:
            run.feedback.pushWarning(self._sentence(finding))
        if len(job.findings) > _MOST_IN_LOG:
            run.inform(
                _("Further findings, which the protocol lists: {count}."), count=len(job.findings) - _MOST_IN_LOG
            )
        for warning in job.warnings:
            run.warn(warning)
        for remark in job.information:
            run.remark(remark)
        if len(doubtful := np.flatnonzero(point_notes.warned)):
            tell = run.remark if job.findings else run.warn
            tell(problem("points_with_warning", count=len(doubtful), ids=some_ids(point_ids[doubtful])))

    def sections(self) -> list[Section]:
        paragraphs = [Paragraph(self._sentence(finding), warning=True) for finding in self._job.findings]
        return [Heading(tr("Findings")), *paragraphs] if paragraphs else []

    def features(self) -> Features:
        findings = self._job.findings
        places = [self._place(finding) for finding in findings]
        return Features(
            {
                "cause": texts([finding.cause.value for finding in findings]),
                "station": texts([finding.station for finding in findings]),
                "point": texts([finding.point for finding in findings]),
                "file": texts([name for name, _line in places]),
                "file_line": np.array([line or math.nan for _name, line in places]),
                "size": np.array([finding.size for finding in findings]),
                "suggest": texts([self._suggestion(finding) for finding in findings]),
                "note": texts([self._sentence(finding) for finding in findings]),
            }
        )

    def _place(self, finding: Finding) -> tuple[str, int]:
        """The file that has the mistake, and its line or 0."""
        if finding.row >= 0:
            return self._book.name, int(self._book.lines[finding.row]) if len(self._book.lines) else 0
        (point,) = self._known.index.find([finding.point], exactly=True)
        if point < 0 or finding.cause not in (Cause.KNOWN_POINT, Cause.HEIGHT):
            return self._book.name, 0
        return self._known.source, int(self._known.lines[point]) if len(self._known.lines) else 0

    def _sentence(self, finding: Finding) -> str:
        (name, line), told = (
            self._place(finding),
            joined([finding.what, finding.advice, *finding.remarks], sentences=True),
        )
        placed: Problem = told
        if line:
            placed = problem("in_file_line" if name else "in_book_line", name=name, line=line, cause=told)
        elif finding.row >= 0:
            placed = problem("in_table_row", name=name, row=finding.row + 1, cause=told)
        return describe(placed, self._run.angle_unit)

    def _suggestion(self, finding: Finding) -> str:
        if math.isnan(finding.suggested_direction):
            return finding.suggest
        return f"{float(self._run.angle_unit.from_radians(np.array(finding.suggested_direction), 4)):.4f}"
