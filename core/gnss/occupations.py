"""What a rover records each time that it stands on a point, and what can be said of one occupation alone."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats, Indices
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


def is_trusted(solution: str) -> bool:
    return solution in (FIXED, NOT_STATED)


def greatest_dop(occupations: Columns) -> Floats:
    return np.fmax(occupations["pdop"], occupations["gdop"])


def mean_errors(occupations: Columns) -> Floats:
    """The m_xy of each. A receiver's HRMS is that of the position, of both coordinates together."""
    hrms, trusted = occupations["hrms"], np.array(list(map(is_trusted, occupations["solution"])), dtype=bool)
    return np.where(hrms > 0, np.hypot(hrms / np.sqrt(2), _CENTRING), np.where(trusted, _USUAL_ERROR, np.nan))


def judge_occupations(occupations: Columns, countries: Indices, limits: Limits, notes: RowNotes) -> None:
    solution, records, least = occupations["solution"], occupations["records"], limits["gnss_records"].value
    is_known = np.isin(solution, (FIXED, NOT_STATED, FLOAT, DIFFERENTIAL, SINGLE))
    notes.warn(np.isin(solution, (FLOAT, DIFFERENTIAL, SINGLE)), "not_fixed", solution=solution)
    notes.warn(~is_known, "unknown_solution", solution=solution)
    notes.warn((countries == Country.CZECHIA) & exceeds(least, records), "few_records", count=records, limit=least)
