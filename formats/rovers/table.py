"""A rover's export as a table, by its headings, and a plain list in which points stand twice."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ...core.angles import DEGREE, AngleUnit
from ...core.arrays import Floats, texts
from ...core.files import Progress
from ...core.gnss.occupations import NUMBERS, TEXTS
from ...core.problems import Problem, RowNotes, SurveyError, problem
from ...core.table import Kind
from ..tables.cells import is_number, shown
from ..tables.columns import Request, read_columns
from ..tables.table import Table
from . import times
from .heights import WithBothHeights, names_bpv, names_ellipsoid, names_sea_level
from .occupations import RoverFile, judge_by_precision, solution_of, without_height_twice

NAME = "table"
_BY_SYSTEM = tuple(f"satellites_{system}" for system in ("gps", "glonass", "galileo", "beidou", "qzss"))
_OF_THE_FIX = {
    **dict.fromkeys(("antenna", "hrms", "vrms"), Kind.LENGTH),
    **dict.fromkeys(("satellites", *_BY_SYSTEM, "pdop", "gdop", "records"), Kind.NUMBER),
}
WANTED = WithBothHeights(
    {
        **dict.fromkeys(
            ("id", "code", "description", "quality", "solution", "start", "end", "date", "receiver"), Kind.TEXT
        ),
        **dict.fromkeys(("lat", "lon"), Kind.ANGLE),
        **dict.fromkeys(("h", "y", "x", "z"), Kind.LENGTH),
        **_OF_THE_FIX,
    }
)
_SOLUTION = re.compile(r"(rtk.?|network.?)?(fix(ed|n.|ovan.)?|float|plovouc.|pl.vaj.ce|single)(.?rtk)?", re.IGNORECASE)
_CELLS_TRIED = 50


def is_of_a_rover(table: Table) -> bool:
    """False for what serves as well as a plain coordinate list."""
    names = table.header.places.keys()
    is_telling = "x" not in names or not names.isdisjoint(("pdop", "gdop", "hrms", "antenna"))
    return (table.has_header and is_telling) or _column_of_solutions(table) is not None


def _column_of_solutions(table: Table) -> int | None:
    """By its words, since its heading may be anything."""
    block = next(table.blocks(), None)
    for column, cells in block.columns.items() if block else ():
        words = [cell for cell in cells[:_CELLS_TRIED] if cell and not is_number(cell)]
        if words and 2 * sum(bool(_SOLUTION.fullmatch(word)) for word in words) > len(words):
            return column
    return None


def read(table: Table, name: str, progress: Progress) -> RoverFile:
    column = None if "solution" in table.header.places else _column_of_solutions(table)
    if column is not None and table.has_header:
        table = Table(table.sheet, replace(WANTED, chosen={"solution": f"field_{column + 1}"}))
    places = table.header.places
    if table.has_header and "id" not in places:
        raise SurveyError("rover_no_numbers", name=name, columns=shown(", ".join(table.headings)))
    dispensable = [*_OF_THE_FIX, *(("y", "x") if "lat" in places else ())]
    request = Request(WANTED.kinds, AngleUnit.DEGREES, dispensable=dispensable, plain_ids=True)
    typed = read_columns(table.blocks(progress), request, name)
    own, notes, warnings = typed.columns, typed.notes, [*table.warnings, *typed.warnings]
    if among := [title for title in table.titles if title.among_rows and not title.is_comment]:
        warnings.append(problem("text_among_rows", name=name, count=len(among), line=among[0].line, text=among[0].text))
    headings = {column: table.header.headings[place.column] for column, place in places.items()}
    _find_degrees(own, headings)
    warnings += _find_heights(own, headings, name)
    own["code"] = np.where(own["code"] == "", own["description"], own["code"])
    by_system = np.array([own[column] for column in _BY_SYSTEM])
    summed = np.where(np.isnan(by_system).all(axis=0), np.nan, np.nansum(by_system, axis=0))
    own["satellites"] = np.where(np.isnan(own["satellites"]), summed, own["satellites"])
    if column is not None and not table.has_header:
        own["solution"] = own["code"]
    notes = _with_solutions(own, notes)
    judge_by_precision(own, notes)
    start_zone, end_zone = (places[column].unit if column in places else "" for column in ("start", "end"))
    own["start"], own["end"] = (
        times.from_texts(own["start"], own["date"], start_zone),
        times.from_texts(own["end"], own["date"] + " " + own["start"], end_zone or start_zone),
    )
    receivers = list(filter(None, dict.fromkeys(own["receiver"])))
    return RoverFile(
        NAME, {column: own[column] for column in (*TEXTS, *NUMBERS)}, typed.lines, notes, receivers, warnings
    )


def _find_degrees(own: dict[str, Floats], headings: dict[str, str]) -> None:
    """A list with no header has the latitude first, and a GIS calls it y."""
    placed = np.isfinite(own["y"] + own["x"])
    if "lat" not in headings and placed.any() and (np.fmax(abs(own["y"]), abs(own["x"]))[placed] <= 180).all():
        own["lat"], own["lon"], own["y"], own["x"] = own["y"] * DEGREE, own["x"] * DEGREE, own["lat"], own["lon"]


def _find_heights(own: dict[str, Floats], headings: dict[str, str], name: str) -> list[Problem]:
    """A height that is not called ellipsoidal goes with the plane coordinates, if there are any."""
    if "h" in headings and names_ellipsoid(headings["h"]):
        without_height_twice(own)
    is_alone = np.isnan(own["y"]).all() and np.isnan(own["h"]).all()
    if is_alone and "z" in headings and not names_sea_level(headings["z"]):
        own["h"] = own["z"]
        # So ReachView 2 calls its ellipsoidal height.
        if headings.get("start", "").lower() != "collection start" and np.isfinite(own["z"]).any():
            return [problem("column_as_ellipsoidal", layer=name, column=headings["z"])]
    elif is_alone and "z" in headings and not names_bpv(headings["z"]):
        return [problem("column_as_bpv", layer=name, column=headings["z"])]
    return []


def _with_solutions(own: dict[str, Floats], notes: RowNotes) -> RowNotes:
    """Among rows that state their solution, one with no trace of a measurement was keyed in."""
    is_silent = (own["solution"] == "") & bool((own["solution"] != "").any())
    own["solution"] = texts(list(map(lru_cache(maxsize=None)(solution_of), own["solution"])))
    is_keyed = is_silent & (own["start"] == "") & np.isnan(np.fmax(own["hrms"], own["pdop"])) & ~notes.failed
    own["solution"][is_silent & ~is_keyed] = "?"
    return notes.skipping(is_keyed, "keyed_in")
