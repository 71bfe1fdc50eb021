"""What the panel says of a step: its state, and what it has given."""

from __future__ import annotations

from html import escape

from .....algorithms.frame.algorithm import Algorithm
from .....algorithms.frame.as_step import AsStep
from .....algorithms.job.engine.kinds import step_kinds
from .....algorithms.job.engine.steps import OFF, StepResult
from .....core.angles import AngleUnit
from .....core.points.numbers import some_ids
from .....core.problems import FAILED, OK, WARNING
from .....core.table import Field, Kind
from .....i18n import field_label, status_name, tr, value_name
from .....report.cells import format_cells
from .....report.fields import common as fields
from .... import widgets
from ....widgets import note_html, table_html

ICONS = {OK: "/mIconSuccess.svg", WARNING: "/mIconWarning.svg", FAILED: "/mIconCritical.svg"}
_OF_POINTS: tuple[Field, ...] = (fields.ID, fields.Y, fields.X, fields.M_XY, fields.ACC_CLASS)
_MOST_ROWS, _MOST_COLUMNS = 50, 6


def state_name(state: str) -> str:
    return tr("switched off") if state == OFF else status_name(state)


def result_html(result: StepResult, most: int | None = None) -> str:
    """With the first `most` of its messages."""
    style = widgets.FAILURE if result.state == FAILED else widgets.WARNING
    notes = "".join(note_html(message, style) for message in result.messages[:most])
    if result.row_notes is None or result.state == FAILED:
        return notes
    new, solved = result.new_points, int((~result.row_notes.unused).sum())
    summary = [tr("Rows solved: {count}.", count=solved)]
    if len(new):
        summary.append(tr("New points: {ids}.", ids=some_ids(new.ids, 12)))
    return notes + note_html(" ".join(summary), widgets.SUCCESS if result.state == OK else "")


def outcome_html(result: StepResult, unit: AngleUnit) -> str:
    """For the editor, which says that the step is sound if it has nothing else to show."""
    shown = result_html(result) + tables_html(result, unit)
    return shown or note_html(tr("The step is computed, with no warning."), widgets.SUCCESS)


def tables_html(result: StepResult, unit: AngleUnit) -> str:
    """The first of its new points, or else the first of the lines or polygons that it draws."""
    drawn = step_kinds()[result.step.task][1].drawn
    if len(new := result.new_points):
        shown, columns = _OF_POINTS, new.columns()
    elif drawn and result.drawn is not None:
        shown, columns = (drawn[0].shown or drawn[0].output).fields[:_MOST_COLUMNS], dict(result.drawn.columns)
    else:
        return ""
    cells = {each: format_cells(each, columns[each.name][:_MOST_ROWS], unit) for each in shown if each.name in columns}
    cells = {field: [value_name(field.name, text) for text in texts] for field, texts in cells.items() if any(texts)}
    rows = [
        [f"<i>{escape(field_label(field))}</i>" for field in cells],
        *(map(escape, row) for row in zip(*cells.values())),
    ]
    return table_html(rows, ["left" if field.kind is Kind.TEXT else "right" for field in cells]) if cells else ""


def help_html(algorithm: Algorithm, form: AsStep) -> str:
    """For a step in which nothing is typed yet."""
    meanings = (
        f"<b>{escape(field_label(column.field))}</b>: {escape(tr(column.meaning))}<br>"
        for column in form.typed_columns
        if column.meaning
    )
    paragraphs = [f"<p>{escape(tr(paragraph))}</p>" for paragraph in algorithm.explanation]
    return "".join([paragraphs[0], f"<p>{''.join(meanings)}</p>", *paragraphs[1:]])
