"""The fields of a levelling book."""

from __future__ import annotations

from dataclasses import replace

from ...core.table import Field, Kind
from ...i18n import _
from . import common

POINT = replace(common.ID, name="point")
BACK = Field("back", _("Backsight"), Kind.LENGTH, 4)
FORE = Field("fore", _("Foresight"), Kind.LENGTH, 4)
INTERMEDIATE = Field("intermediate", _("Intermediate sight"), Kind.LENGTH, 4)
LENGTH = Field("length", _("Length"), Kind.LENGTH, 1)
HEIGHT = replace(common.Z, digits=4)
SETUPS = Field("setups", _("Setups"), Kind.INTEGER)
RISE = Field("dh", _("Height difference"), Kind.LENGTH, 4)
LEVEL_DH = Field("level_dh", _("Levelled height difference"), Kind.LENGTH, 4)
LEVEL_LEN = Field("level_len", _("Levelled length"), Kind.LENGTH, 1)
SECTION = (replace(common.STATION, label=_("From")), replace(common.TARGET, label=_("To")), RISE, LENGTH, SETUPS)
CLOSURE = (
    Field("route", _("Route")),
    Field("kind", _("Kind")),
    LENGTH,
    Field("misclosure", _("Misclosure"), Kind.LENGTH, 4),
    replace(common.LIMIT, digits=4),
)
