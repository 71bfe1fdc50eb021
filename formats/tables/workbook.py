"""The cells of an XLSX or ODS workbook, as text.

GDAL's drivers do not serve here. They give a time of over 24 hours as a number of days, and a date such as 1.X as a
plain number; one far cell fails the whole sheet; and they cannot be cancelled.
"""

from __future__ import annotations

import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
from xml.parsers import expat

from ...core.files import LARGEST_FILE, MEGABYTE, Progress, check_fits, check_size, unwatched
from ...core.problems import SurveyError
from .cells import DateCell, NumberCell, Row, shown

Attributes = Mapping[str, str]
_PIECE = 1 << 18
_WIDEST = 1024
"""Columns past it are formatting or litter, and an ODS repeats an empty cell up to the edge of the sheet."""
_MOST_COPIES = 200_000
"""Filled cells that an ODS may give as mere repeats of another. A table of survey data has next to none."""
_USUAL_REPEATS = 16
"""So many equal cells may stand side by side in a row of data."""
_BUILT_IN_FORMATS = {
    **dict.fromkeys((14, 15, 16, 17), "d"),
    **dict.fromkeys((18, 19, 20, 21, 45, 46, 47), "h"),
    22: "d h",
}
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general', re.IGNORECASE)
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_ESCAPED = re.compile(r"_x([0-9A-F]{4})_")
_FULL_CIRCLE_IN_DAYS = 15


def is_workbook(path: Path) -> bool:
    """By the content: a CSV that is named .xlsx is text."""
    try:
        with path.open("rb") as file:
            return file.read(2) == b"PK" and _reader_of(zipfile.ZipFile(file)) is not None
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return False


def read_sheets(path: Path, progress: Progress = unwatched) -> dict[str, list[Row]]:
    """The rows of each sheet that are not empty, by the sheet's name."""
    check_size(path)
    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
            if size > LARGEST_FILE:
                raise SurveyError(
                    "sheet_too_large", name=path.name, size=size / MEGABYTE, limit=LARGEST_FILE // MEGABYTE
                )
            return (_reader_of(archive) or _Xlsx)(archive, progress).sheets()
    except SurveyError:
        raise
    except (OSError, ValueError, LookupError, RuntimeError, EOFError, zipfile.BadZipFile, zlib.error, expat.ExpatError):
        raise SurveyError("unreadable_sheet", name=path.name) from None


def _reader_of(archive: zipfile.ZipFile) -> type[_Workbook] | None:
    names = archive.namelist()
    return _Xlsx if "xl/workbook.xml" in names else _Ods if "content.xml" in names else None


def _number(stored: str) -> NumberCell:
    """To the fifteen digits that a spreadsheet shows: it stores 412.35 as 412.35000000000002."""
    return NumberCell(f"{float(stored):.15g}")


def _hours(seconds: float) -> str:
    """A time as `56:58:20.6`, which is how degrees are typed into one."""
    minutes, rest = divmod(round(abs(seconds) * 1e6), 60_000_000)
    return f"{'-' * (seconds < 0)}{minutes // 60}:{minutes % 60:02}:{rest / 1e6:09.6f}".rstrip("0").rstrip(".")


class _Workbook:
    """Walks the XML parts of the archive. Tags and attributes are given without their namespace prefix."""

    def __init__(self, archive: zipfile.ZipFile, progress: Progress) -> None:
        self.archive, self._progress = archive, progress
        self._done, self._size = 0, sum(member.file_size for member in archive.infolist())
        self.text: list[str] = []
        self.rows: list[Row] = []
        self.cells: list[str] = []
        self.line = self.column = 0

    def sheets(self) -> dict[str, list[Row]]:
        raise NotImplementedError

    def walk(self, part: str, start: Callable[[str, Attributes], None], end: Callable[[str], None]) -> None:
        def refuse_doctype(*_details: object) -> None:
            raise ValueError("A workbook declares no entities")

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = lambda tag, attributes: start(tag.rpartition(":")[2], attributes)
        parser.EndElementHandler = lambda tag: end(tag.rpartition(":")[2])
        parser.CharacterDataHandler = self.text.append
        parser.StartDoctypeDeclHandler = refuse_doctype
        with self.archive.open(part) as file:
            while piece := file.read(_PIECE):
                parser.Parse(piece, False)
                self._done += len(piece)
                self._progress(min(self._done / self._size, 1.0))
        parser.Parse(b"", True)

    def elements(self, part: str) -> list[tuple[str, Attributes]]:
        """Of a small part, in their order. None if the archive lacks it."""
        found: list[tuple[str, Attributes]] = []
        if part in self.archive.namelist():
            self.walk(part, lambda tag, attributes: found.append((tag, attributes)), lambda _tag: None)
        return found

    def put(self, cell: str, repeats: int = 1) -> None:
        if cell and self.column < _WIDEST:
            self.cells += [""] * (self.column - len(self.cells)) + [cell] * min(repeats, _WIDEST - self.column)
        self.column += repeats

    def end_row(self, repeats: int = 1) -> None:
        if self.cells:
            if repeats > 1 or not len(self.rows) % _PIECE:
                check_fits(Path(self.archive.filename or "").name, len(self.rows) + repeats)
            self.rows += [(self.line + copy, self.cells) for copy in range(repeats)]
        self.cells, self.column, self.line = [], 0, self.line + repeats


class _Xlsx(_Workbook):
    def sheets(self) -> dict[str, list[Row]]:
        self._strings: list[str] = []
        self._value: str | None = None
        self._formula, self._is_phonetic = "", False
        self._cell: Attributes = {}
        self._formats = self._read_formats()
        if "xl/sharedStrings.xml" in self.archive.namelist():
            self.walk("xl/sharedStrings.xml", self._start, self._end)
        links = {own.get("Id"): own.get("Target", "") for _tag, own in self.elements("xl/_rels/workbook.xml.rels")}
        sheets = {}
        for own in (own for tag, own in self.elements("xl/workbook.xml") if tag == "sheet"):
            link = next((links[value] for key, value in own.items() if key.endswith(":id")), "")
            self.rows, self.line = [], 1
            self.walk(posixpath.normpath(posixpath.join("/xl", link))[1:], self._start, self._end)
            sheets[own["name"]] = self.rows
        return sheets

    def _read_formats(self) -> list[str]:
        """For each style, the letters of its number format that are not literal text."""
        codes, is_cell_style = dict(_BUILT_IN_FORMATS), False
        formats: list[str] = []
        for tag, own in self.elements("xl/styles.xml"):
            if tag == "numFmt" and not formats:
                codes[int(own["numFmtId"])] = _LITERALS.sub("", own["formatCode"]).lower()
            elif tag in ("cellXfs", "cellStyleXfs"):
                is_cell_style = tag == "cellXfs"
            elif tag == "xf" and is_cell_style:
                formats.append(codes.get(int(own.get("numFmtId", 0)), ""))
        return [
            ("d" if re.search("[dy]|mmm", code) else "") + ("h" if re.search("[hs]", code) else "") for code in formats
        ]

    def _start(self, tag: str, attributes: Attributes) -> None:
        self.text.clear()
        if tag == "c":
            self._cell, self._value, self._formula = attributes, None, ""
            if letters := attributes.get("r", "").rstrip("0123456789"):
                self.column = sum((ord(letter) - 64) * 26**power for power, letter in enumerate(letters[::-1])) - 1
        elif tag == "row":
            self.line = int(attributes.get("r", self.line))
        elif tag == "si":
            self._value = None
        elif tag == "rPh":
            self._is_phonetic = True

    def _end(self, tag: str) -> None:
        if tag in ("v", "t") and not self._is_phonetic:
            self._value = (self._value or "") + "".join(self.text)
        elif tag == "c":
            self.put(self._shown())
        elif tag == "row":
            self.end_row()
        elif tag == "f":
            self._formula = "=" + "".join(self.text)
        elif tag == "si":
            self._strings.append(self._as_text())
        elif tag == "rPh":
            self._is_phonetic = False

    def _as_text(self) -> str:
        return _ESCAPED.sub(lambda found: chr(int(found[1], 16)), self._value or "").strip()

    def _shown(self) -> str:
        kind, stored = self._cell.get("t", "n"), self._value
        if not stored:
            # A formula that was never computed must not pass for an empty cell.
            return "" if kind == "str" and stored is not None else self._formula
        if kind == "s":
            return self._strings[int(stored)]
        if kind != "n":
            return DateCell(stored) if kind == "d" else self._as_text()
        style = int(self._cell.get("s", 0))
        form, days = self._formats[style] if style < len(self._formats) else "", float(stored)
        # Excel shows more than 24 hours as a day of January 1900.
        if form == "h" or (form == "dh" and days <= _FULL_CIRCLE_IN_DAYS):
            return _hours(days * 86_400)
        if form:
            with suppress(OverflowError):
                moment = datetime(1899, 12, 30) + timedelta(seconds=round(days * 86_400))
                return DateCell(moment if days % 1 else moment.date())
        return _number(stored)


class _Ods(_Workbook):
    def sheets(self) -> dict[str, list[Row]]:
        self._sheets: dict[str, list[Row]] = {}
        self._cell: Attributes = {}
        self._repeats, self._copies = 1, 0
        self._paragraphs: list[str] = []
        self.walk("content.xml", self._start, self._end)
        return self._sheets

    def _start(self, tag: str, attributes: Attributes) -> None:
        if tag in ("table-cell", "covered-table-cell"):
            self._cell, self._paragraphs = attributes, []
        elif tag == "p":
            self.text.clear()
        elif tag in ("s", "tab", "line-break"):
            self.text.append(" " * min(int(attributes.get("text:c", 1)), _WIDEST))
        elif tag == "table-row":
            self._repeats = int(attributes.get("table:number-rows-repeated", 1))
        elif tag == "table":
            self.rows, self.line = self._sheets.setdefault(attributes.get("table:name", ""), []), 1

    def _end(self, tag: str) -> None:
        if tag in ("table-cell", "covered-table-cell"):
            cell, repeats = self._shown(), int(self._cell.get("table:number-columns-repeated", 1))
            if cell and repeats > _USUAL_REPEATS:
                self._count_copies(min(repeats, _WIDEST), cell)
            self.put(cell, repeats)
        elif tag == "p":
            self._paragraphs.append("".join(self.text))
        elif tag == "annotation":
            self._paragraphs.clear()
        elif tag == "table-row":
            if self.cells and self._repeats > 1:
                self._count_copies((self._repeats - 1) * len(self.cells), self.cells[-1])
            self.end_row(self._repeats)

    def _count_copies(self, count: int, cell: str) -> None:
        """A few bytes can fill a whole sheet, which would take minutes to search for a table."""
        self._copies += count
        if self._copies > _MOST_COPIES:
            name = Path(self.archive.filename or "").name
            raise SurveyError("sheet_filled", name=name, value=shown(cell), line=self.line)

    def _shown(self) -> str:
        cell = self._cell
        if "office:value" in cell and cell.get("calcext:value-type") != "error":
            return _number(cell["office:value"])
        if "office:date-value" in cell:
            return DateCell(cell["office:date-value"])
        if time := _DURATION.fullmatch(cell.get("office:time-value", "")):
            days, hours, minutes, seconds = (float(part or 0) for part in time.groups()[1:])
            return _hours((-1 if time[1] else 1) * (((days * 24 + hours) * 60 + minutes) * 60 + seconds))
        return " ".join(self._paragraphs).strip()
