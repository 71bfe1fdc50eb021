"""What a rover records each time that it stands on a point, and what can be said of one occupation alone."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import datetime, timezone

import numpy as np

from ..arrays import Floats, Indices, Mask, Points, Texts, repeated, texts
from ..limits import Limits, exceeds
from ..problems import RowNotes
from ..table import Columns
from .national import Country

FIXED, FLOAT, DIFFERENTIAL, SINGLE = "fixed", "float", "dgnss", "single"
NOT_STATED = ""
"""The solution of a file that names none. Any other word is the file's own, and is not known."""
TEXTS = ("id", "code", "solution")
NUMBERS = (
    *("lat", "lon", "h", "y", "x", "z"),
    *("antenna", "satellites", "pdop", "gdop", "hrms", "vrms", "records", "start", "end"),
)
"""`h` is the mark's. `y`, `x` and `z` are the controller's own. Times are seconds since 1970 in UTC."""
_USUAL_ERROR = 0.02
_CENTRING = 0.01
"""Metres: the m_xy of a fixed solution that states none, and what a hand-held pole adds to a stated one."""


@dataclass(frozen=True)
class Occupations:
    """A row for each time that a rover stood on a point. Angles are radians, and a number that is absent is NaN.

    As a file gives them, `y`, `x` and `z` are the controller's. `placing.place_in_sjtsk` gives those to compute with.
    """

    id: Texts
    code: Texts
    solution: Texts
    lat: Floats
    lon: Floats
    h: Floats
    y: Floats
    x: Floats
    z: Floats
    antenna: Floats
    satellites: Floats
    pdop: Floats
    gdop: Floats
    hrms: Floats
    vrms: Floats
    records: Floats
    start: Floats
    end: Floats
    file: Texts
    file_line: Indices
    country: Indices
    transformed: Indices
    """The country whose rules hold, and the one whose transformation it got. Or 0."""
    gives_known: Mask
    """Its file was given as known points, so its point is not among a survey's new ones."""
    notes: RowNotes

    @classmethod
    def as_recorded(cls, columns: Columns, lines: Indices, file: str, notes: RowNotes) -> Occupations:
        """`columns` are the `TEXTS` and the `NUMBERS`."""
        read, nowhere = {name: columns[name] for name in (*TEXTS, *NUMBERS)}, np.zeros(len(lines), dtype=np.intp)
        placing = {"country": nowhere, "transformed": nowhere, "gives_known": np.zeros(len(lines), dtype=bool)}
        return cls(**read, file=repeated(file, len(lines)), file_line=lines, **placing, notes=notes)

    @classmethod
    def none(cls) -> Occupations:
        columns = dict.fromkeys(TEXTS, texts([])) | dict.fromkeys(NUMBERS, np.zeros(0))
        return cls.as_recorded(columns, np.zeros(0, dtype=np.intp), "", RowNotes(0))

    def __len__(self) -> int:
        return len(self.id)

    def columns(self) -> dict[str, Floats]:
        return {name: column for name, column in vars(self).items() if name != "notes"}

    def followed_by(self, more: Occupations) -> Occupations:
        columns = {name: np.concatenate([column, getattr(more, name)]) for name, column in self.columns().items()}
        return Occupations(**columns, notes=self.notes.followed_by(more.notes))

    def without_copies(self) -> Occupations:
        """A later export of a job holds the earlier one's rows. A copy must not pass for a second result."""
        telling = (self.lat, self.lon, self.h, self.y, self.x, self.z, self.start)
        first: dict[tuple[object, ...], int] = {}
        places = list(zip(self.file, self.gives_known.tolist()))
        original_of = {
            row: original
            for row, key in enumerate(zip(self.id, *(np.nan_to_num(column).tolist() for column in telling)))
            if (original := first.setdefault(key, row)) != row and (places[original] != places[row] or key[-1])
        }
        is_deleted = self.notes.only("deleted_in_the_field").skipped
        deleted_since = [original for copy, original in original_of.items() if is_deleted[copy]]
        notes = self.notes.skipping(list(original_of), "occupation_copied")
        return replace(self, notes=notes.skipping(deleted_since, "deleted_in_the_field"))

    @property
    def yx(self) -> Points:
        return np.column_stack([self.y, self.x])

    @property
    def greatest_dop(self) -> Floats:
        return np.fmax(self.pdop, self.gdop)

    @property
    def m_xy(self) -> Floats:
        """A receiver's HRMS is that of the position, of both coordinates together."""
        trusted = np.array(list(map(is_trusted, self.solution)), dtype=bool)
        stated = np.hypot(self.hrms / np.sqrt(2), _CENTRING)
        return np.where(self.hrms > 0, stated, np.where(trusted, _USUAL_ERROR, np.nan))

    def tested(self, limits: Limits) -> RowNotes:
        """Returns the notes, with what can be said of each occupation alone."""
        notes, solution, least = self.notes.copy(), self.solution, limits["gnss_records"].value
        is_known = np.isin(solution, (FIXED, NOT_STATED, FLOAT, DIFFERENTIAL, SINGLE))
        notes.warn(np.isin(solution, (FLOAT, DIFFERENTIAL, SINGLE)), "not_fixed", solution=solution)
        notes.warn(~is_known, "unknown_solution", solution=solution)
        is_short = (self.country == Country.CZECHIA) & exceeds(least, self.records)
        notes.warn(is_short, "few_records", count=self.records, limit=least)
        return notes


def as_text(moment: float) -> str:
    """Returns the time in UTC, or nothing for one that is absent."""
    if not 0 < moment < 1e10:
        return ""
    return f"{datetime.fromtimestamp(round(moment), timezone.utc):%Y-%m-%d %H:%M:%S}"


def is_trusted(solution: str) -> bool:
    return solution in (FIXED, NOT_STATED)
