"""The fields that many algorithms share."""

from __future__ import annotations

from ...core.table import Field, Kind
from ...i18n import _

ROW = Field("row", _("Row"), Kind.INTEGER)
FILE_LINE = Field("file_line", _("Line"), Kind.INTEGER)
ID = Field("id", _("Point"))
Y = Field("y", _("Y"), Kind.LENGTH)
X = Field("x", _("X"), Kind.LENGTH)
Z = Field("z", _("Height"), Kind.LENGTH)
METHOD = Field("method", _("Method"))
M_Y = Field("m_y", _("m_y"), Kind.LENGTH, 4)
M_X = Field("m_x", _("m_x"), Kind.LENGTH, 4)
M_XY = Field("m_xy", _("m_xy"), Kind.LENGTH, 4)
S_XY = Field("s_xy", _("s_xy"), Kind.LENGTH)
QUALITY = Field("quality", _("Quality code"))
STATUS = Field("status", _("Status"))
NOTE = Field("note", _("Note"))
STATION = Field("station", _("Station"))
TARGET = Field("target", _("Target"))
BEARING = Field("bearing", _("Bearing"), Kind.DIRECTION)
ANGLE = Field("angle", _("Angle"), Kind.DIRECTION)
DISTANCE = Field("distance", _("Distance"), Kind.LENGTH)
CHAINAGE = Field("chainage", _("Chainage"), Kind.LENGTH)
OFFSET = Field("offset", _("Offset"), Kind.LENGTH)
DY = Field("dy", _("Δy"), Kind.LENGTH)
DX = Field("dx", _("Δx"), Kind.LENGTH)
DZ = Field("dz", _("Δz"), Kind.LENGTH)
DP = Field("dp", _("Δp"), Kind.LENGTH)
LIMIT = Field("limit", _("Limit"), Kind.LENGTH)
ONLY_IN = Field("only_in", _("Only in"))

VERDICT = (STATUS, NOTE)
POINT_FIELDS = (ID, Y, X, Z, METHOD, M_Y, M_X, M_XY)
LINE_FIELDS = (STATION, TARGET, BEARING, DISTANCE)
