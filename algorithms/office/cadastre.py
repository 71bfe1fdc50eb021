"""What the cadastral checks share: whose limits hold, and the Czech quality code."""

from __future__ import annotations

from ...core.fieldwork.settings import LimitSet
from ...core.office.quality import CODES
from ...i18n import _
from ...report.fields import common as fields
from ..frame.parameters import Choice, Number
from ..frame.reading.tables import Column
from ..frame.run import Run

LIMIT_SET = Choice("LIMIT_SET", _("Limits"), {_("Czech"): LimitSet.CZECH, _("Slovak"): LimitSet.SLOVAK})
QUALITY = Number("QUALITY", _("Czech quality code, where no column gives one"), 3, CODES[0], CODES[-1], decimals=0)
QUALITY_COLUMN = Column(fields.QUALITY, _("from 3 to 8; for the Czech limits"), required=False)
"""Read as text, so that a bad code fails only the rows whose limit needs it."""


def is_czech(run: Run) -> bool:
    return run[LIMIT_SET] is LimitSet.CZECH
