"""The fields of positions in ETRS89, and of what a rover records with them."""

from __future__ import annotations

from dataclasses import replace

from ...core.table import Field, Kind
from ...i18n import _
from . import common

LAT, LON = (replace(field, digits=8) for field in (common.LAT, common.LON))
H = Field("h", _("Ellipsoidal height"), Kind.LENGTH)
GEOGRAPHIC = (LAT, LON, H)

ANTENNA = Field("antenna", _("Antenna height"), Kind.LENGTH)
SOLUTION = Field("solution", _("Solution"))
SATELLITES = Field("satellites", _("Satellites"), Kind.INTEGER)
PDOP = Field("pdop", _("PDOP"), Kind.NUMBER, 1)
GDOP = Field("gdop", _("GDOP"), Kind.NUMBER, 1)
HRMS = Field("hrms", _("HRMS"), Kind.LENGTH)
VRMS = Field("vrms", _("VRMS"), Kind.LENGTH)
RECORDS = Field("records", _("Records"), Kind.INTEGER)
STARTED = Field("started", _("Start (UTC)"))
ENDED = Field("ended", _("End (UTC)"))
QUALITY_OF_FIX = (ANTENNA, SOLUTION, SATELLITES, PDOP, GDOP, HRMS, VRMS, RECORDS, STARTED, ENDED)

COUNT = Field("count", _("Occupations"), Kind.INTEGER)
HOURS = Field("hours", _("Time apart (h)"), Kind.NUMBER)
