"""The protocol of an imported VFK file."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

import numpy as np

from ....core.arrays import Indices, Mask, Texts, texts
from ....core.points.numbers import natural_order
from ....core.problems import RowNotes
from ....core.table import Columns, Field, Kind
from ....i18n import _, tr
from ...fields import common as fields
from ...model import Facts, Section, Table
from ..common import rows_table
from .cadastre import PARCEL, RECORDED

Y_MAP = Field("y_map", _("Y in the map"), Kind.LENGTH, 2)
X_MAP = Field("x_map", _("X in the map"), Kind.LENGTH, 2)
UNIT = Field("unit", _("Cadastral unit"))
MAP_POINT = (fields.ID, replace(fields.Y, digits=2), replace(fields.X, digits=2), Y_MAP, X_MAP, fields.QUALITY)
MAP_PARCEL = (PARCEL, RECORDED, fields.QUALITY, UNIT)


def imported_map(
    points: Columns, has_position: Mask, notes: RowNotes, parcels: Columns, parcel_notes: RowNotes
) -> list[Section]:
    good, built = ~notes.failed, ~parcel_notes.failed
    differ = (np.abs(points["y"] - points["y_map"]) > 0) | (np.abs(points["x"] - points["x_map"]) > 0)
    counts = {
        _("Imported points"): good,
        _("Points with the map pair alone"): good & ~has_position,
        _("Points whose two pairs differ"): good & differ,
        _("Imported parcels"): built,
    }
    totals: list[tuple[Field, object]] = [
        (Field("count", label, Kind.INTEGER), int(rows.sum())) for label, rows in counts.items()
    ]
    if np.isfinite(parcels["recorded"][built]).any():
        totals.append((replace(RECORDED, label=_("Their recorded area")), np.nansum(parcels["recorded"][built])))
    caption = tr("Y and X are the measured position. A point that has none gets the pair that draws the map.")
    shown = (PARCEL, UNIT, RECORDED, fields.QUALITY)
    return [
        Facts(tr("Totals"), totals),
        _by_quality(Counter(points["quality"][good].tolist()), Counter(parcels["quality"][built].tolist())),
        rows_table(tr("Points that are left out"), (fields.ID, fields.FILE_LINE), points, notes, np.flatnonzero(~good)),
        rows_table(tr("Parcels with no outline"), shown[:3], parcels, parcel_notes, np.flatnonzero(~built)),
        replace(
            rows_table(tr("Imported parcels"), shown, parcels, parcel_notes, _by_number(parcels["id"], built)),
            caption=tr("A parcel has the quality code of its least accurate corner."),
        ),
        replace(
            rows_table(tr("Imported points"), MAP_POINT, points, notes, _by_number(points["id"], good)), caption=caption
        ),
    ]


def _by_number(ids: Texts, among: Mask) -> Indices:
    """The file has them in the order in which they came to be."""
    return np.array(sorted(np.flatnonzero(among).tolist(), key=lambda row: natural_order(str(ids[row]))), dtype=np.intp)


def _by_quality(points: Counter[str], parcels: Counter[str]) -> Table:
    codes = sorted({*points, *parcels})
    columns = {
        "quality": texts([code or "–" for code in codes]),
        "points": np.array([points[code] for code in codes]),
        "parcels": np.array([parcels[code] for code in codes]),
    }
    counted = (Field("points", _("Points"), Kind.INTEGER), Field("parcels", _("Parcels"), Kind.INTEGER))
    return Table(tr("Quality codes"), (fields.QUALITY, *counted), columns)
