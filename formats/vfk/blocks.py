"""The blocks of a VFK file. Only those that are asked for are kept, so owners are never decoded or stored.

GDAL's driver is not used: it copies the file to a database on disk, and turns arcs into chords.
"""

from __future__ import annotations

import codecs
import csv
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import compress, repeat
from pathlib import Path
from typing import TextIO

import numpy as np

from ...core.arrays import Indices, Mask
from ...core.files import Progress, check_fits, check_size, unwatched
from ...core.problems import Problem, SurveyError, problem
from ..text import decode

_CODE_PAGES = {"WE8ISO8859P2": "iso8859-2", "EE8MSWIN1250": "cp1250"}
_AS_BYTES = "latin-1"
"""The format's own marks are the same in all its code pages, so a line is told without being decoded."""
_CONTINUED = "¤\n"
_UTF8_LEAD = "\xc2"
"""The first of the two bytes of ¤ in UTF-8."""
_PADDING = " \t\x1a\ufeff" + codecs.BOM_UTF8.decode(_AS_BYTES)
_HEAD, _PIECE = 4096, 1 << 20
_HEADER = ("PLATNOST", "CODEPAGE", "ZMENY")
PROPOSED = ("1", "2")
_VALID_NOW = ("", "0")
"""Values of STAV_DAT. A confirmed plan has 1, and a proposal has 2 for its new points."""
_CANCELLED = "1"
"""A value of PRIZNAK_KONTEXTU."""
IN_HEADER, IN_BLOCK = "&H", "&B"


@dataclass(frozen=True)
class Block:
    """The valid records of one block. A block that the file lacks has none."""

    columns: Mapping[str, Sequence[str]]
    lines: Indices
    damaged: Mask
    """The records with more or fewer values than the block declares. Their values may be in the wrong columns."""
    outdated: int = 0
    """How many records were left out as past or proposed."""
    declaration: str = ""
    """The names and the types of its columns, as the file has them."""
    records: Sequence[str] = ()
    """As the file has them, if the block `is_copied`."""

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, column: str) -> Sequence[str]:
        return self.columns.get(column) or [""] * len(self)


@dataclass(frozen=True)
class VfkFile:
    name: str
    header: Mapping[str, str]
    """The first value of some &H lines."""
    blocks: Mapping[str, Block]
    warnings: Sequence[Problem]
    encoding: str

    def text(self, value: str) -> str:
        """A text of a record, such as a name, in its proper letters."""
        if self.encoding != _AS_BYTES:
            return value
        with suppress(SurveyError):
            return decode(value.encode(_AS_BYTES), likely=_CODE_PAGES.get(self.header.get("CODEPAGE", ""), ""))
        return ""


@dataclass(frozen=True)
class Headings:
    """What is read of a block."""

    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    with_proposed: bool = False
    """Also the records that are not valid yet."""
    places: tuple[str, ...] = (IN_BLOCK,)
    """The header lists what was ordered, in records like those of the blocks."""
    is_copied: bool = False


def is_vfk(path: Path) -> bool:
    """The content decides, not the extension."""
    with suppress(OSError), _opened(path) as file:
        start = file.read(_HEAD).lstrip()
        return start.startswith(("&H", "&B")) and start.partition(";")[0][2:].isalpha() and ";" in start
    return False


def read_vfk(path: Path, wanted: Mapping[str, Headings], progress: Progress = unwatched) -> VfkFile:
    """Refuses a file that is cut off: positions and the holes of parcels could be missing from it unnoticed."""
    check_size(path)
    try:
        with _opened(path) as file:
            if not is_vfk(path):
                raise SurveyError("not_vfk", name=path.name)
            found, encoding = _Records(wanted), file.encoding
            found.gather(_logical_lines(file, path.stat().st_size, progress))
    except OSError as error:
        raise SurveyError("unreadable_file", path=str(path), reason=error.strerror) from None
    if not found.is_ended:
        raise SurveyError("vfk_cut_off", name=path.name, line=found.last_line)
    check_fits(path.name, sum(map(len, found.lines.values())))
    blocks = {}
    for name, columns in wanted.items():
        progress(1.0)
        declaration, records = found.declared.get(name, ""), found.records.pop(name)
        declared = column_names(declaration)
        if records and (missing := [column for column in columns.required if column not in declared]):
            raise SurveyError("vfk_lacks_column", name=path.name, block=name, heading=missing[0])
        block = replace(_block(declared, records, found.lines[name], columns), declaration=declaration)
        blocks[name] = _in_states(block, (*_VALID_NOW, *PROPOSED) if columns.with_proposed else _VALID_NOW)
    unread = sorted(found.strays + [line for each in blocks.values() for line in each.lines[each.damaged].tolist()])
    warnings = [problem("vfk_damaged_lines", name=path.name, count=len(unread), line=unread[0])] if unread else []
    if found.header.get("ZMENY") == "1":
        warnings.append(problem("vfk_changes_only", name=path.name))
    return VfkFile(path.name, found.header, blocks, warnings, encoding)


def _opened(path: Path) -> TextIO:
    with path.open("rb") as file:
        mark = file.read(len(codecs.BOM_UTF8))
    is_wide = mark.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = path.open(encoding="utf-16" if is_wide else _AS_BYTES, errors="replace")
    if mark == codecs.BOM_UTF8:
        text.read(len(mark))
    return text


def _logical_lines(file: TextIO, size: int, progress: Progress) -> Iterator[tuple[int, list[str]]]:
    """Pieces of the file, each with the number of its first line. A line that was joined to another is empty."""
    first, done = 1, 0
    while piece := file.read(_PIECE):
        parts = [piece, file.readline()]
        while parts[-1].endswith(_CONTINUED) or parts[-1] == "\n":
            parts.append(file.readline())
        piece = "".join(parts)
        lines = piece.removesuffix("\n").split("\n")
        if _CONTINUED in piece:
            _join_continued(lines)
        yield first, lines
        first, done = first + len(lines), done + len(piece)
        progress(min(done / size, 1.0))


def _join_continued(lines: list[str]) -> None:
    start, parts = 0, list[str]()
    for place, line in enumerate(lines):
        if line.endswith(_CONTINUED[0]):
            start = start if parts else place
            parts.append(line[:-1].removesuffix(_UTF8_LEAD))
            lines[place] = ""
        elif parts and line:
            lines[place], lines[start], parts = "", "".join([*parts, line]), []


class _Records:
    """Sorts the lines of a file by their block."""

    def __init__(self, wanted: Mapping[str, Headings]) -> None:
        self._wanted = wanted
        self.header: dict[str, str] = {}
        self.declared: dict[str, str] = {}
        self.records: dict[str, list[str]] = {name: [] for name in wanted}
        self.lines: dict[str, list[int]] = {name: [] for name in wanted}
        self.strays: list[int] = []
        """The lines that are no record of any kind."""
        self.is_ended, self.last_line = False, 0
        """Of two files that were joined, the second must be ended too."""
        self._kept = {f"&D{name}": (self.records[name], self.lines[name]) for name in wanted}

    def gather(self, pieces: Iterator[tuple[int, list[str]]]) -> None:
        kept = self._kept
        for first, lines in pieces:
            for number, line in enumerate(lines, first):
                tag, _, values = line.partition(";")
                if tag in kept:
                    kept[tag][0].append(values)
                    kept[tag][1].append(number)
                elif not tag.startswith("&D"):
                    self._take_other(tag.strip(_PADDING), values, number)
            self.last_line = first + len(lines) - 1

    def _take_other(self, tag: str, values: str, number: int) -> None:
        kind, name = tag[:2], tag[2:]
        if tag == "&K":
            self.is_ended = True
        elif kind in (IN_HEADER, IN_BLOCK):
            self.is_ended = False
            if name in _HEADER:
                self.header[name] = _values(values)[0]
            elif name in self._wanted:
                self._declare(name, values, number, kind)
        elif tag or values.strip("; "):
            self.strays.append(number)

    def _declare(self, name: str, values: str, number: int, place: str) -> None:
        if place not in self._wanted[name].places:
            self._kept.pop(f"&D{name}", None)
            return
        self._kept[f"&D{name}"] = self.records[name], self.lines[name]
        if column_names(self.declared.setdefault(name, values.rstrip("; "))) != column_names(values):
            raise SurveyError("vfk_declared_twice", block=name, line=number)


def column_names(declaration: str) -> list[str]:
    return [column.strip().partition(" ")[0] for column in declaration.rstrip("; ").split(";") if declaration]


def _values(record: str) -> list[str]:
    with suppress(csv.Error):
        return [value.strip() for value in next(csv.reader([record], delimiter=";"))] or [""]
    return [""]


def _block(declared: list[str], records: list[str], lines: list[int], wanted: Headings) -> Block:
    if len(set(records)) < len(records):
        # Exports that were joined repeat what lies on their border.
        first_line = dict(zip(reversed(records), reversed(lines)))
        records = list(dict.fromkeys(records))
        lines = [first_line[record] for record in records]
    width, damaged = len(declared), np.zeros(len(records), dtype=bool)
    if not records:
        return Block({}, np.zeros(0, dtype=np.intp), damaged)
    verbatim = list(records) if wanted.is_copied else []
    # Nearly every record has no semicolon in a text, and those are split all at once.
    separators = np.fromiter(map(str.count, records, repeat(";")), dtype=np.intp, count=len(records))
    for row in np.flatnonzero(separators != width - 1).tolist():
        values = _values(records[row])
        damaged[row] = len(values) < width or any(values[width:])
        records[row] = ";".join(value.replace(";", ",") for value in (values + [""] * width)[:width])
    text = ";".join(records).replace('"', "")
    cells = text.split(";")
    names = {*wanted.required, *wanted.optional, "STAV_DAT", "DATUM_ZANIKU", "PRIZNAK_KONTEXTU"}
    columns = {name: cells[place::width] for place, name in enumerate(declared) if name in names}
    if any(padded in text for padded in ("; ", " ;", "\t")) or text.endswith(" "):
        columns = {name: list(map(str.strip, column)) for name, column in columns.items()}
    return Block(columns, np.array(lines, dtype=np.intp), damaged, records=verbatim)


def _in_states(block: Block, valid: Collection[str]) -> Block:
    states, ends, contexts = block["STAV_DAT"], block["DATUM_ZANIKU"], block["PRIZNAK_KONTEXTU"]
    if set(states) <= set(valid) and not any(ends) and _CANCELLED not in contexts:
        return block
    kept = block.damaged | [
        state in valid and not end and context != _CANCELLED for state, end, context in zip(states, ends, contexts)
    ]
    columns = {name: list(compress(column, kept.tolist())) for name, column in block.columns.items()}
    records = list(compress(block.records, kept.tolist()))
    return Block(columns, block.lines[kept], block.damaged[kept], int((~kept).sum()), block.declaration, records)
