"""A plain table of sightings, under a header that names the observation table's columns."""

from __future__ import annotations

import csv
import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

from ...core.angles import AngleUnit
from ...core.fieldwork.observations import DETAIL, MEASURED_COLUMNS, NUMBER_COLUMNS, ORIENTATION, TEXT_COLUMNS
from ...core.parsing import parse_angle, parse_number
from ...core.problems import Problem, SurveyError, problem
from .book import NAN, UNNAMED, Recorder, excerpt

NAME = "table"
Row = tuple[int, list[str]]
"""A line's number and cells."""
_BLANKS = ""
_SEPARATORS = ("\t", ";", ",", "|", _BLANKS)
_ROWS_TO_HEADER = 50
_LONGEST_HEADING = 80
_PROGRESS_ROWS = 4096
_ANGLES = ("direction", "zenith")
_OTHER_NAMES = {
    "station": "stanovisko, stanoviste",
    "target": "cil, ciel, bod, cislo bodu, point",
    "code": "kod, popis",
    "direction": "hz, smer, vodorovny smer",
    "zenith": "zenit, zenith angle, zenitovy uhel, zenitovy uhol",
    "slope_dist": "slope distance, sikma delka, sikma dlzka",
    "distance": "horizontal distance, vodorovna delka, vodorovna dlzka",
    "grid_dist": "grid distance",
    "h_station": "instrument height, vyska stroje, vyska pristroje, vyska pristroja",
    "h_target": "target height, vyska cile, vyska ciela",
    "off_along": "offset along, domerek, domerok",
    "off_right": "offset right, kolmice, kolmica",
}
_NAMES = {
    **{name.replace("_", " "): name for name in (*TEXT_COLUMNS, *NUMBER_COLUMNS)},
    **{other: name for name, others in _OTHER_NAMES.items() for other in others.split(", ")},
}
_OWN_EXTRAS = ("", "fid", "row", "file_line", "status", "note")
"""What Smernik and QGIS add to a table that they write."""
_ANGLE_UNITS = {
    **dict.fromkeys(("gon", "g", "grad"), AngleUnit.GON),
    **dict.fromkeys(("°", "deg", "degrees", "stupne"), AngleUnit.DEGREES),
}
_ROLES = {"": "", ORIENTATION: ORIENTATION, DETAIL: DETAIL, "orientace": ORIENTATION, "orientacia": ORIENTATION}
_UNIT = re.compile(r"[\[(]([^\[\]()]*)[\])]$")
_SEXAGESIMAL = re.compile(r"[°º]|\d[-:]\d\d?[-:]\d")


def recognises(lines: Sequence[str]) -> bool:
    return _separator(lines) is not None


def read(lines: Sequence[str], recorder: Recorder, angle_unit: AngleUnit = AngleUnit.GON) -> None:
    separator = _separator(lines) or _BLANKS
    rows = [(line, cells) for line, text in enumerate(lines, 1) if any(cells := _cells(text, separator))]
    if recorder.last_line_is_open and len(rows) > 2 and rows[-1][0] == len(lines):
        line, cells = rows[-1]
        if len(cells) < len(rows[-2][1]) or lines[-1].count('"') % 2 > lines[-2].count('"') % 2:
            recorder.warnings.append(problem("book_cut_off", line=line))
            recorder.fail(rows.pop()[0], problem("book_open_line", text=excerpt(lines[-1])))
    read_rows(rows, recorder, angle_unit, keeps_empty_cells=separator != _BLANKS)


def has_header(rows: Sequence[Row]) -> bool:
    return any(_is_header(cells) for _line, cells in rows[:_ROWS_TO_HEADER])


def read_rows(rows: Sequence[Row], recorder: Recorder, angle_unit: AngleUnit, keeps_empty_cells: bool = True) -> None:
    """`angle_unit` holds for a column whose heading and cells name none."""
    start = next(place for place, (_line, cells) in enumerate(rows) if _is_header(cells))
    for line, cells in rows[:start]:
        recorder.pass_over(line, problem("book_title", text=excerpt(" ".join(cells))))
    header, body = rows[start][1], rows[start + 1 :]
    layout = _layout(rows[start], body, recorder, angle_unit, keeps_empty_cells)
    for done, (line, cells) in enumerate(body):
        if not done % _PROGRESS_ROWS:
            recorder.progress(done / len(body))
        if cells == header or (cells[0].startswith("#") and not any(cells[1:] if keeps_empty_cells else ())):
            recorder.pass_over(line, problem("book_title", text=excerpt(" ".join(cells))))
        elif cause := layout.record(line, cells, recorder):
            recorder.fail(line, cause)


def _separator(lines: Sequence[str]) -> str | None:
    for text in islice((text for text in lines if text.strip(" \t;,")), _ROWS_TO_HEADER):
        for separator in _SEPARATORS:
            if _is_header(_cells(text, separator)):
                return separator
    return None


def _cells(text: str, separator: str) -> list[str]:
    """Each line by itself, so that a stray quote cannot swallow the rows after it."""
    if separator == _BLANKS:
        return text.split()
    try:
        cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True)) if '"' in text else None
    except csv.Error:
        cells = None
    return [cell.strip() for cell in cells or text.split(separator)]


def _plain(text: str) -> str:
    letters = (letter for letter in unicodedata.normalize("NFKD", text.lower()) if not unicodedata.combining(letter))
    return " ".join("".join(letters).replace("_", " ").replace("-", " ").split())


def _heading(cell: str) -> tuple[str, str]:
    """The column that a cell names, if any, and the unit in its brackets."""
    plain = _plain(cell[:_LONGEST_HEADING]).lstrip("# ")
    unit = _UNIT.search(plain)
    return _NAMES.get(plain[: unit.start()].rstrip() if unit else plain, ""), unit[1].strip() if unit else ""


def _is_header(cells: Sequence[str]) -> bool:
    names = {_heading(cell)[0] for cell in cells}
    return "target" in names and not names.isdisjoint(MEASURED_COLUMNS)


def _layout(
    header: Row, body: Sequence[Row], recorder: Recorder, angle_unit: AngleUnit, keeps_empty_cells: bool
) -> _Layout:
    line, cells = header
    places: dict[str, int] = {}
    units: dict[str, AngleUnit] = {}
    for place, cell in enumerate(cells):
        name, unit = _heading(cell)
        if name in places:
            raise SurveyError("book_column_twice", line=line, first=cells[places[name]], second=cell)
        if unit and name in NUMBER_COLUMNS and unit not in (_ANGLE_UNITS if name in _ANGLES else ("m",)):
            raise SurveyError("book_unknown_unit", line=line, column=excerpt(cell))
        if name:
            places[name] = place
        if name in _ANGLES:
            typed = [row[place] for _line, row in body if place < len(row) and row[place].strip("0.,")]
            # Zero is the same in both units, and a repeated header is no angle.
            marked = [bool(_SEXAGESIMAL.search(text)) for text in typed if not text[0].isalpha()]
            units[name] = _ANGLE_UNITS.get(unit, AngleUnit.DEGREES if marked and all(marked) else angle_unit)
    unread = [cell for cell in cells if not _heading(cell)[0] and cell.lower() not in _OWN_EXTRAS]
    if unread:
        recorder.warnings.append(problem("book_unread_columns", columns=excerpt(", ".join(unread))))
    width = max(place for place, cell in enumerate(cells) if cell) + 1
    return _Layout(places, units, width, keeps_empty_cells)


@dataclass
class _Layout:
    places: dict[str, int]
    units: dict[str, AngleUnit]
    width: int
    keeps_empty_cells: bool
    """Not so where blanks separate them: there a missing value moves the others to the wrong columns."""
    unnamed: dict[str, str] = field(default_factory=dict)
    """For each setup of a table that has no column of stations, what stands in for its station."""

    def record(self, line: int, cells: list[str], recorder: Recorder) -> Problem | None:
        """Gives the reason if the row is no sighting."""
        last = self.width - 1
        if not self.keeps_empty_cells and self.places.get("code") == last and len(cells) >= last:
            cells = [*cells[:last], " ".join(cells[last:])]
        if any(cells[self.width :]) or (len(cells) < self.width and not self.keeps_empty_cells):
            recorder.station = ""
            return problem("book_cell_count", count=len(cells), expected=self.width)
        typed = {name: cells[place] for name, place in self.places.items() if place < len(cells) and cells[place]}
        if "station" in typed:
            recorder.station, recorder.setup = typed["station"], typed.get("setup", "")
        elif "station" in self.places and not recorder.station:
            return problem("empty_value", column="station")
        else:
            recorder.setup = typed.get("setup", recorder.setup)
        if "station" not in self.places:
            recorder.station = self.unnamed.setdefault(recorder.setup, f"{UNNAMED}{len(self.unnamed) + 1}")

        numbers = {name: self._number(name, typed[name]) for name in NUMBER_COLUMNS if name in typed}
        for name, number in numbers.items():
            if math.isnan(number):
                if name in _ANGLES:
                    return problem("not_an_angle", column=name, value=excerpt(typed[name]))
                return problem("not_a_number", column=name, value=excerpt(typed[name]))
        role = _ROLES.get(_plain(typed["role"])) if "role" in typed else ""
        if role is None:
            return problem("bad_role", value=excerpt(typed["role"]))
        if "target" not in typed:
            return problem("empty_value", column="target")
        if numbers.keys().isdisjoint(MEASURED_COLUMNS):
            return problem("nothing_measured")
        if "station" in self.places and "station" not in typed:
            recorder.doubt(line, problem("book_station_from_above", id=recorder.station))
        recorder.h_station = numbers.pop("h_station", NAN)
        recorder.sight(line, typed["target"], code=typed.get("code", ""), role=role, **numbers)
        return None

    def _number(self, name: str, text: str) -> float:
        unit = self.units.get(name)
        return parse_number(text) if unit is None else parse_angle(text, unit) * unit.value
