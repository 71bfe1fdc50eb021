"""The one protocol of a whole survey: the result first, then how it came about."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...core.arrays import Floats
from ...core.fieldwork.control.whole_survey import WholeSurvey
from ...core.fieldwork.orthogonal import OrthogonalResult
from ...core.limits import Limit
from ...core.points import PointSet
from ...core.problems import RowNotes
from ...core.table import Columns
from ...i18n import tr
from ...layers.axes import Axes
from ...report import Heading, LimitsUsed, Marks, Section, Sketch, Table
from ..fieldwork import book_sections, orthogonal_survey, polar_sections
from ..fieldwork.files.book_file import Records
from ..fieldwork.files.import_field_book import note_table
from ..fieldwork.inputs import Book
from ..frame import fields, sections
from ..frame.common import REPORT_ROWS
from ..frame.run import Run
from ..point_field.common import ACC_CLASS
from . import protocol
from .view import NetworkView


@dataclass(frozen=True)
class SurveyProtocol:
    run: Run
    axes: Axes
    known: PointSet
    book: Book
    records: Records
    whole: WholeSurvey
    points: Columns
    sights: Floats

    def sections(
        self, taped: OrthogonalResult | None, taped_rows: Columns, taped_notes: RowNotes, limits: Sequence[Limit]
    ) -> list[Section]:
        whole, known, seen = self.whole, self.known, self.whole.survey.sightings
        on_lines = known.index.find(taped_rows["target"])
        given = sections.used_points(known, seen.station, seen.target, on_lines)
        new = Marks(self.points["id"], np.column_stack([self.points["y"], self.points["x"]]), whole.point_notes.warned)
        lines: list[Section] = (
            [Heading(tr("Orthogonal survey")), *orthogonal_survey.tables(taped, taped_rows, taped_notes)]
            if taped
            else []
        )
        return [
            Sketch(sections.given_marks(known, given), new, self.sights, self.axes.is_sjtsk),
            sections.given_points(known, given),
            Table(
                tr("Points not computed"), (fields.ID,), {"id": whole.survey.ids[whole.missing]}, whole.missing_notes
            ),
            note_table(tr("Records not used"), self.records, np.flatnonzero(self.records.notes.failed)),
            *self._control(),
            *polar_sections.setup_sections(self.run, whole.survey, whole.polar, int(self.run[REPORT_ROWS])),
            *lines,
            Heading(tr("Result")),
            polar_sections.measured_twice(whole.polar),
            polar_sections.new_points(self.points, whole.point_notes, ACC_CLASS),
            Heading(tr("Field book")),
            book_sections.measurements(self.book),
            book_sections.repeats(whole.survey),
            LimitsUsed(list({limit.key: limit for limit in limits}.values())),
        ]

    def _control(self) -> Iterator[Section]:
        if self.whole.plane:
            view = NetworkView(self.whole.plane, self.axes)
            yield Heading(tr("Adjustment of the control"))
            yield replace(view.sketch(), title=tr("Control"))
            yield protocol.summary(view)
            yield from (*protocol.point_tables(view), *protocol.measurement_tables(view))
        if self.whole.heights:
            view = NetworkView(self.whole.heights, self.axes)
            yield Heading(tr("Adjustment of the heights"))
            yield protocol.summary(view)
            yield from (*protocol.point_tables(view), *protocol.measurement_tables(view))
