"""The observation table, as recorded and as reduced, for outputs and protocols."""

from __future__ import annotations

import numpy as np

from ...core.arrays import Floats, Indices, take, texts
from ...core.fieldwork.observations import DETAIL, ORIENTATION
from ...core.fieldwork.reduction import Survey
from ...core.table import Columns, Field, Kind
from ...i18n import _, tr
from ...report import Table
from ..frame import fields
from .inputs import OBSERVATIONS, SETUP, Book

READINGS = Field("readings", _("Readings"), Kind.INTEGER)
DIFFERENCES = (
    Field("diff_dir", _("Range of directions"), Kind.ANGLE),
    Field("diff_zen", _("Range of zenith angles"), Kind.ANGLE),
    Field("diff_dist", _("Range of distances"), Kind.LENGTH),
)


def sighting_columns(survey: Survey) -> dict[str, Floats]:
    """The reduced sightings under the observation table's own names, with `dh` and the ranges of their readings."""
    sightings = survey.sightings
    return {
        **vars(sightings),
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


def row_columns(book: Book, of_sightings: Columns) -> dict[str, Floats]:
    """For `RESULTS`: each recorded row, with the results of the sighting that it went into."""
    results = taken(of_sightings, book.survey.of_row)
    return {"row": np.arange(1, len(book.recorded) + 1), **book.recorded.columns(), **results}


def measurements(book: Book) -> Table:
    """With the notes of the rows that failed before any computation, which no later table holds."""
    rejected = book.notes.spread(np.where(book.survey.of_row < 0, np.arange(len(book.notes)), -1))
    notes = rejected if rejected.failed.any() else None
    columns = with_role_names(row_columns(book, {}))
    return Table(tr("Measurements as recorded"), (fields.ROW, *OBSERVATIONS.fields), columns, notes)


def with_role_names(columns: Columns) -> Columns:
    """For a protocol. A layer keeps the English words, which algorithms read."""
    names = {ORIENTATION: tr("orientation"), DETAIL: tr("detail")}
    return {**columns, "role": texts([names.get(role, role) for role in columns["role"].tolist()])}


def repeats(survey: Survey) -> Table:
    columns = sighting_columns(survey)
    rows = np.flatnonzero(columns["readings"] > 1)
    shown = (SETUP, fields.STATION, fields.TARGET, READINGS, *DIFFERENCES)
    return Table(tr("Two faces and repeated sets"), shown, {field.name: columns[field.name][rows] for field in shown})
