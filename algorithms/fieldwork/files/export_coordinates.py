from __future__ import annotations

from pathlib import Path

import numpy as np

from ....core.arrays import take, texts
from ....core.plane import COINCIDENT, distance
from ....core.problems import RowNotes, SurveyError
from ....formats.coordinates.writer import one_line, write_list
from ....formats.tables.cells import SPACES
from ....i18n import _
from ....report import Section
from ....report.fields import common as fields
from ....report.protocols.fieldwork.lists import exported_list
from ...frame.algorithm import Algorithm, Group, Outcome
from ...frame.parameters import Choice, Number, Switch
from ...frame.reading.points import InputPoints
from ...frame.reading.tables import Column
from ...frame.reading.verdicts import EARLIER_VERDICT, with_earlier_verdict
from ...frame.run import Run
from ...frame.writing.outputs import FileOutput

POINTS = InputPoints(
    "POINTS",
    _("Points"),
    (Column(fields.QUALITY, required=False), Column(fields.CODE, required=False), *EARLIER_VERDICT),
    heights=True,
)
DECIMALS = Number("DECIMALS", _("Decimal places"), 3, 1, 6, decimals=0)
SEPARATOR = Choice(
    "SEPARATOR",
    _("Separator"),
    {_("by the file's extension"): "", _("spaces"): SPACES, _("semicolon"): ";", _("comma"): ",", _("tab"): "\t"},
    advanced=True,
)
DECIMAL_COMMA = Switch("DECIMAL_COMMA", _("Decimal comma"), advanced=True)
ENCODING = Choice("ENCODING", _("Encoding"), {"UTF-8": "utf-8", "Windows-1250": "windows-1250"}, advanced=True)
OUTPUT = FileOutput("OUTPUT", _("Coordinate list"), _("Text files (*.txt);;CSV files (*.csv)"))
_NOT_TEXT = (".xlsx", ".xls", ".ods", ".gpkg", ".shp")


class ExportCoordinates(Algorithm):
    key = "export_coordinates"
    title = _("Export coordinate list")
    family = Group.FIELD_WORK
    keywords = _("export, coordinate list, points, text, CSV, S-JTSK")
    explanation = (
        _("Writes points as a coordinate list: number, y, x, height, quality code and description."),
        _(
            "Coordinates come from the geometry, are positive in S-JTSK, and are rounded half up. A .txt file has "
            "aligned columns, and a .csv file has a header. Import coordinate list reads both back unchanged."
        ),
    )
    takes = (POINTS, DECIMALS, SEPARATOR, DECIMAL_COMMA, ENCODING)
    gives = (OUTPUT,)

    def compute(self, run: Run) -> Outcome:
        separator, decimals, layer = _separator(run), int(run[DECIMALS]), run[POINTS]
        points, notes = layer.points, RowNotes(len(layer.points))
        given = (points.ids, layer.rows.columns["quality"], layer.rows.columns["code"])
        ids, quality, code = written = [texts([one_line(text) for text in column]) for column in given]
        notes.absorb(points.notes, np.arange(len(points)))
        notes.fail(ids == "", "no_id")
        notes.fail(np.isnan(points.yx).any(axis=1), "no_position")
        notes.warn(np.any([old != new for old, new in zip(given, written)], axis=0), "text_on_one_line")
        apart = distance(points.yx, take(points.yx, points.first))
        notes.warn(apart > COINCIDENT, "two_positions", apart=apart)
        # The list has no place for a warning, so the log and the protocol must give it.
        notes = with_earlier_verdict(notes, layer.rows)

        def content() -> bytes:
            good = ~notes.failed
            columns = (column[good] for column in (ids, points.yx, points.z, quality, code))
            mark = "," if run[DECIMAL_COMMA] else "."
            text = write_list(*columns, separator=separator, decimals=decimals, decimal_mark=mark)
            # Excel takes a CSV for UTF-8 only by its byte-order mark.
            marked = run[ENCODING] == "utf-8" and separator != SPACES and not text.isascii()
            return _encoded("\ufeff" + text if marked else text, run[ENCODING])

        def protocol() -> list[Section]:
            columns = dict(zip((field.name for field in fields.LISTED), (ids, *points.yx.T, points.z, quality, code)))
            return exported_list(columns, notes, decimals)

        return Outcome(notes, {OUTPUT: content}, protocol, ids)


def _separator(run: Run) -> str:
    path = Path(str(run.given(OUTPUT.name) or ""))
    if path.suffix.lower() in _NOT_TEXT:
        raise SurveyError("not_a_text_name", name=path.name)
    by_extension = {".csv": ";" if run[DECIMAL_COMMA] else ",", ".tsv": "\t"}
    return run[SEPARATOR] or by_extension.get(path.suffix.lower(), SPACES)


def _encoded(text: str, encoding: str) -> bytes:
    try:
        return text.encode(encoding)
    except UnicodeEncodeError as error:
        line = text.count("\n", 0, error.start) + 1
        raise SurveyError("not_in_encoding", line=line, letter=text[error.start], encoding=encoding) from None
