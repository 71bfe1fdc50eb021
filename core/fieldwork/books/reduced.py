"""An observation table as recorded, beside the sightings that it was reduced to."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Indices, Texts, take
from ...problems import RowNotes
from ...table import Columns
from ..observations import Observations
from ..sightings import Survey


@dataclass(frozen=True)
class Origin:
    """Where each recorded row comes from."""

    files: Texts
    """Empty for an imported table that does not keep its book's name."""
    lines: Indices
    """0 where it is not known."""


@dataclass(frozen=True)
class Book:
    recorded: Observations
    notes: RowNotes
    """One for each recorded row."""
    survey: Survey
    origin: Origin

    def row_columns(self, of_sightings: Columns) -> dict[str, Floats]:
        """Each recorded row, with the results of the sighting that it went into."""
        results = taken(of_sightings, self.survey.of_row)
        return {"row": np.arange(1, len(self.recorded) + 1), **self.recorded.columns(), **results}


def sighting_columns(survey: Survey) -> dict[str, Floats]:
    """The reduced sightings under the observation table's own names, with `dh` and the ranges of their readings."""
    sightings = survey.sightings
    return {
        **{name: column for name, column in vars(sightings).items() if name != "precision"},
        "setup": survey.setups.name[sightings.setup],
        "station": survey.ids[sightings.station],
        "target": survey.ids[sightings.target],
        "off_along": np.where(sightings.off_along == 0, np.nan, sightings.off_along),
        "off_right": np.where(sightings.off_right == 0, np.nan, sightings.off_right),
        "readings": np.bincount(survey.of_row[survey.of_row >= 0], minlength=len(sightings)),
    }


def taken(columns: Columns, rows: Indices) -> dict[str, Floats]:
    """Those rows of each column. A negative row is empty."""
    return {
        name: take(values, rows, "") if values.dtype == object else take(values * 1.0, rows)
        for name, values in columns.items()
    }
