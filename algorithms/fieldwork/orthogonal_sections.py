"""The input table, the fields and the protocol of the orthogonal method."""

from __future__ import annotations

from dataclasses import replace

from ...core.fieldwork.orthogonal import OrthogonalResult
from ...core.problems import RowNotes
from ...core.table import Columns, Field, Kind
from ...i18n import _, tr
from ...report import Table
from ..frame import fields
from ..frame.reading.tables import Column, InputTable
from .inputs import CODE, SCALE_FIELD
from .polar_sections import DP_LIMIT, LENGTH_TEST

LINE = Field("line", _("Survey line"))
INPUT = InputTable(
    "INPUT",
    _("Chainages and offsets"),
    (
        Column(LINE, _("names the survey line; without the column, all rows are one line"), False),
        Column(fields.TARGET, _("a point with coordinates, which fixes the line, or a new one")),
        Column(fields.CHAINAGE, _("along the line, from any origin")),
        Column(fields.OFFSET, _("to the right; negative to the left; 0 on the line")),
        Column(CODE, _("a description, which the new point keeps"), False),
    ),
)
LINE_TESTS = (
    Field("measured", _("Taped length"), Kind.LENGTH),
    fields.DISTANCE,
    *LENGTH_TEST,
    SCALE_FIELD,
)
ROW_RESULTS = (fields.Y, fields.X, fields.DP, DP_LIMIT)


def tables(result: OrthogonalResult, taped: Columns, notes: RowNotes) -> tuple[Table, Table]:
    ends = (replace(fields.STATION, label=_("From")), replace(fields.TARGET, label=_("To")))
    return (
        Table(tr("Survey lines"), (LINE, *ends, *LINE_TESTS), result.lines, result.line_notes),
        Table(tr("Chainages and offsets"), (*INPUT.fields[:4], *ROW_RESULTS), {**taped, **result.rows}, notes),
    )
