"""A job's code list, the order of its codes, and the drawing that a coded file brings with it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from qgis.core import QgsProcessingContext, QgsProcessingFeedback

from ....core.arrays import Texts, take, texts
from ....core.drawing.code_list import POINT, CodeList, shipped_list
from ....core.drawing.typed import Parser
from ....core.fieldwork.jobs.whole import WholeJob
from ....core.points import PointSet
from ....core.points.codes import CodedRecords
from ...fieldwork.reading.books import Books
from ...fieldwork.reading.known import KnownInput
from ...frame.run import Run
from ...site.draw_from_codes import DrawFromCodes
from ...site.parts.codes import CODE_LIST
from ..stored.contents import CODES, DRAWING_TASK, Contents, JobFile, unpacked
from ..stored.step import Step


def read_code_list(path: Path) -> CodeList:
    """What is wrong with its rows is among its `slips`."""
    parameters = {CODE_LIST.name: str(path)}
    run = Run(DrawFromCodes().relabelled(), parameters, QgsProcessingContext(), QgsProcessingFeedback())
    return replace(run[CODE_LIST], slips=tuple(run.warnings))


def code_list_of(contents: Contents) -> CodeList:
    for file in (each for each in reversed(contents.files) if each.kind == CODES):
        with TemporaryDirectory(prefix="smernik-") as folder:
            return read_code_list(unpacked(folder, file.name, file.content))
    return shipped_list()


def with_code_list(contents: Contents, file: JobFile) -> Contents:
    """It takes the place of the job's earlier one."""
    return replace(contents, files=tuple(each for each in contents.files if each.kind != CODES)).with_file(file)


def with_drawing(contents: Contents, dropped: Sequence[JobFile]) -> Contents:
    """Adds the step of the drawing, once, if a code list is dropped or two points have the code of one line."""
    if contents.has_had_drawing or any(step.task == DRAWING_TASK for step in contents.steps):
        return contents
    if not any(file.kind == CODES for file in dropped):
        codes, joined = code_list_of(contents), Counter[int]()
        parser = Parser(codes)
        for text, count in Counter(text for file in dropped for text in file.typed_codes).items():
            joined.update({each.code: count for each in parser.parse(text).codes})
        if not any(count > 1 and codes.codes[code].kind != POINT for code, count in joined.items()):
            return contents
    return replace(contents, has_had_drawing=True).with_step(Step(DRAWING_TASK))


def coded_records(
    contents: Contents, books: Books | None, known: KnownInput | None, whole: WholeJob | None, points: PointSet
) -> CodedRecords:
    """Files count in the order in which they came to the job."""

    def told_apart(recorded: Texts, computed: Texts) -> Texts:
        """The survey gives another number to a place that shares one: 14, 14-2."""
        return np.where(points.index.find(computed, exactly=True) >= 0, computed, recorded)

    parts = []
    if known:
        given, rover = known.points, known.occupations
        computed = whole.rover.occupations if whole else rover
        number_at = dict(zip(zip(computed.file, computed.file_line), computed.id))
        ids = told_apart(rover.id, texts([number_at.get(place, "") for place in zip(rover.file, rover.file_line)]))
        parts.append((given.ids, given.code, given.sources, given.lines, given.notes.failed))
        parts.append((ids, rover.code, rover.file, rover.file_line, rover.notes.skipped))
    if books:
        records, ids, rows = books.records, books.observations.target, books.records.sightings
        if whole:
            ids = told_apart(ids, take(whole.survey.ids[whole.survey.sightings.target], whole.survey.of_row, ""))
        parts.append(
            (ids, books.observations.code, records.files[rows], records.lines[rows], records.notes.skipped[rows])
        )
    if not parts:
        return CodedRecords()
    ids, codes, files, lines, is_off = map(np.concatenate, zip(*parts))
    place_of = {file.name: place for place, file in enumerate(contents.files)}
    order = np.lexsort((lines, np.array([place_of.get(name, 0) for name in files.tolist()])))
    return CodedRecords(ids[order], codes[order], files[order], is_off[order])
