"""The other edits of listed points: their codes and coordinates, marking them as a design, and deleting them."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ....algorithms.job.engine.computation import Computation
from ....algorithms.job.engine.steps import title_of
from ....algorithms.job.stored.contents import Contents, JobFile
from ....core.arrays import Indices, take
from ....core.fieldwork.books.corrections import NO, POINT_CODE, Correction
from ....core.points.codes import JOINT
from ....core.problems import FAILED
from ....core.table import Field
from ....i18n import field_label, tr
from ..editing import KnownSheet, ReadingSheet
from .in_steps import without_rows_of
from .naming import namings
from .trying import Refused, are_kept, new_warnings, numbers_of, tried


def with_code(computation: Computation, rows: Indices, code: str) -> Contents:
    """The code of a sighted or taped point is corrected in its records. Any other point has it laid over."""
    points, contents, found = computation.points, computation.contents, namings(computation)
    coded = [naming for naming in found if naming.column == "target"]
    listed = [naming.points for naming in found if isinstance(naming.sheet, KnownSheet)]
    measured = np.intersect1d(rows, np.concatenate([rows[:0], *(naming.points for naming in coded)]))
    measured = np.setdiff1d(measured, np.concatenate([rows[:0], *listed]))
    measured = measured[(measured < len(computation.survey.points.points))]
    corrections = [
        each.sheet.correction(
            row, "code", _for_its_record(code, points.code[each.points[row]], each.sheet.text(row, "code"))
        )
        for each in coded
        for row in each.rows_of(measured)
    ]
    as_it_was = {each.point: each.old for each in contents.corrections if each.column == POINT_CODE}
    for row, is_in_records in zip(rows.tolist(), np.isin(rows, measured).tolist()):
        number = points.ids[row]
        if not is_in_records or number in as_it_was:
            corrections.append(Correction("", 0, number, POINT_CODE, as_it_was.get(number, points.code[row]), code))
    return contents.corrected(corrections)


def _for_its_record(typed: str, of_point: str, of_record: str) -> str:
    """A point that was measured with several codes keeps each in its own record, and so in its place in the line."""
    new, old = typed.split(JOINT), of_point.split(JOINT)
    return new[old.index(of_record)] if len(new) == len(old) > 1 and of_record in old else typed


def with_coordinate(computation: Computation, row: int, field: Field, text: str) -> Computation:
    """Of a given point, in each list that has it. The measurements of its peg stay as they are."""
    sheet, corrections = KnownSheet(computation, computation.contents.corrections), []
    refusal = tr("{setting} cannot be “{value}”.", setting=field_label(field), value=text)
    of_pegs = {(each.file, each.line) for each in computation.survey.pegs.designs.measurements}
    for record in np.flatnonzero(computation.points.index.find(sheet.texts("id")) == row).tolist():
        place = sheet.as_read["file"][record], sheet.as_read["file_line"][record]
        if not (sheet.is_occupation[record] or place in of_pegs):
            if (typed := sheet.typed(record, field.name, text)) is None:
                raise Refused(refusal)
            corrections += typed
    after = tried(computation.contents.corrected(corrections), computation)
    if after.points.index.find(computation.points.ids[[row]], exactly=True)[0] < 0:
        raise Refused(f"{refusal} {new_warnings(computation, after)}")
    return after


def with_design(computation: Computation, rows: Indices, *, is_design: bool) -> Contents:
    numbers, contents = dict.fromkeys(computation.points.ids[rows].tolist()), computation.contents
    others = tuple(number for number in contents.design if number not in numbers)
    return replace(contents, design=(*others, *numbers) if is_design else others)


def with_design_list(computation: Computation, file: JobFile) -> Contents:
    """Marks all the points of a list. It goes before the other files, so that their points are its pegs."""
    contents, sheet = computation.contents, KnownSheet(computation, computation.contents.corrections)
    numbers = sheet.texts("id")[(sheet.as_read["file"] == file.name) & ~sheet.locked].tolist() if len(sheet) else []
    return replace(
        contents,
        files=(file, *(each for each in contents.files if each is not file)),
        design=tuple(dict.fromkeys((*contents.design, *numbers))),
        after_design=tuple(name for name in contents.after_design if name != file.name),
    )


def without_marks(contents: Contents, numbers: Collection[str]) -> Contents:
    """Returns the contents less the codes and the marks of a design that they keep for some numbers."""
    corrections = (each for each in contents.corrections if each.column != POINT_CODE or each.point not in numbers)
    design = (number for number in contents.design if number not in numbers)
    return replace(contents, corrections=tuple(corrections), design=tuple(design))


def without_points(computation: Computation, rows: Indices) -> Computation:
    """Returns the job with the records of some points switched off, and their rows taken out of its steps.

    It is refused if another point would be lost or moved. Levelling stays, since its line runs through the point.
    """
    points, gone = computation.points, set(rows.tolist())
    contents = without_marks(computation.contents, set(points.ids[rows].tolist())).corrected(
        naming.sheet.correction(row, naming.sheet.switch, NO)
        for naming in namings(computation)
        if not isinstance(naming.sheet, ReadingSheet)
        for row in naming.rows_of(rows)
    )
    for result in computation.steps:
        if own := gone.intersection(range(len(result.given.points.points), len(result.points.points))):
            step = without_rows_of(result.step, points, own)
            contents = contents.with_step(step) if step.rows or step.references else contents.without_step(step)
    after = tried(contents, computation)
    within = computation.survey.settings.rules.limits["same_position"].value
    rows_after = after.points.index.find(points.ids, exactly=True)
    keeps_height = np.isnan(points.z) | (np.abs(take(after.points.z, rows_after) - points.z) <= within)
    is_kept = are_kept(computation, after, points.ids, within) & keeps_height
    if len(staying := rows[rows_after[rows] >= 0]):
        named = numbers_of(computation, staying)
        raise Refused(tr("These points have no row of their own: {numbers}. Edit their step.", numbers=named))
    if len(harmed := np.setdiff1d(np.flatnonzero(~is_kept), rows)):
        cause = tr(
            "These points would be lost or moved: {numbers}. Delete them too, or switch the records off in their tabs.",
            numbers=numbers_of(computation, harmed),
        )
        raise Refused(cause)
    failing = {result.step.id for result in computation.steps if result.state == FAILED}
    for result in (each for each in after.steps if each.state == FAILED and each.step.id not in failing):
        raise Refused(tr("The step “{step}” needs these points. Edit it first.", step=title_of(result.step)))
    return after
