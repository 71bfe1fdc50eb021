"""The list of new points, which is the last chapter of a job's protocol."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...core.arrays import Mask, Texts, texts
from ...core.cadastre.map import MapPoint
from ...core.points import PointSet
from ...core.points.numbers import UNIT_DIGITS
from ...core.table import Field, Kind
from ...i18n import _, tr
from ..fields import common as fields
from ..model import Heading, Section, Table

_TITLE = _("List of coordinates of the new points")
_CADASTRAL = (
    Field("id", _("Full number")),
    Field("map_y", _("Y′ in the map"), Kind.LENGTH, 2),
    Field("map_x", _("X′ in the map"), Kind.LENGTH, 2),
    Field("y", _("Y of the position"), Kind.LENGTH, 2),
    Field("x", _("X of the position"), Kind.LENGTH, 2),
    fields.QUALITY,
    fields.NOTE,
)


def cadastral_list(points: PointSet, is_in_map: Mask, notes: Texts) -> list[Section]:
    """As annex 16.20 of decree 357/2013 has it. A point that has no map pair of its own is drawn at its position."""
    drawn = np.where(np.isnan(points.map_yx), points.yx, points.map_yx)
    map_y, map_x = np.where(is_in_map[:, None], drawn, np.nan).T
    columns = {"map_y": map_y, "map_x": map_x, "quality": np.where(is_in_map, points.quality, ""), "note": notes}
    return [Heading(f"{tr(_TITLE)} (S-JTSK)"), Table("", _CADASTRAL, points.columns() | columns)]


def cancelled_points(points: Sequence[MapPoint]) -> list[Section]:
    """The part of that list which annex 16.21 asks for."""
    if not points:
        return []
    map_y, map_x = np.array([point.yx for point in points]).T
    columns = {"id": texts([point.id[UNIT_DIGITS:] for point in points]), "map_y": map_y, "map_x": map_x}
    return [Table(tr("Cancelled points"), _CADASTRAL[:3], columns)]


def list_of_new_points(points: PointSet, notes: Texts, *, is_czech: bool) -> list[Section]:
    """For a job that is not for the Czech cadastre."""
    grade = replace(fields.ACC_CLASS, label=fields.QUALITY.label) if is_czech else fields.ACC_CLASS
    return [Heading(tr(_TITLE)), Table("", (*fields.POSITION, grade, fields.NOTE), points.columns() | {"note": notes})]
