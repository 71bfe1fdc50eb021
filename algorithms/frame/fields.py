"""The fields that many algorithms share."""

from __future__ import annotations

from ...core.table import Field, Kind
from ...i18n import _

ROW = Field("row", _("Row"), Kind.INTEGER)
ID = Field("id", _("Point"))
Y = Field("y", _("Y"), Kind.LENGTH)
X = Field("x", _("X"), Kind.LENGTH)
Z = Field("z", _("Height"), Kind.LENGTH)
METHOD = Field("method", _("Method"))
M_Y = Field("m_y", _("m_y"), Kind.LENGTH, 4)
M_X = Field("m_x", _("m_x"), Kind.LENGTH, 4)
M_XY = Field("m_xy", _("m_xy"), Kind.LENGTH, 4)
STATUS = Field("status", _("Status"))
NOTE = Field("note", _("Note"))
STATION = Field("station", _("Station"))
TARGET = Field("target", _("Target"))
BEARING = Field("bearing", _("Bearing"), Kind.DIRECTION)
DISTANCE = Field("distance", _("Distance"), Kind.LENGTH)
DY = Field("dy", _("Δy"), Kind.LENGTH)
DX = Field("dx", _("Δx"), Kind.LENGTH)
LIMIT = Field("limit", _("Limit"), Kind.LENGTH)

VERDICT = (STATUS, NOTE)
POINT_FIELDS = (ID, Y, X, Z, METHOD, M_Y, M_X, M_XY)
LINE_FIELDS = (STATION, TARGET, BEARING, DISTANCE)
