from __future__ import annotations

import numpy as np

from ...core.arrays import Floats, Points
from ...core.problems import RowNotes
from ...core.sphere import great_circle, rhumb
from ...core.sphere.paths import Along
from ...core.table import Field, Kind
from ...i18n import _
from ...report.fields import common as fields
from ..frame.reading.pairs import PAIRS_HELP
from ..frame.run import Run
from .parts.inputs import AZIMUTH, GLOBE_HELP, RADIUS
from .parts.line_task import LineTask, line_outputs


class Loxodrome(LineTask):
    key = "loxodrome"
    title = _("Loxodrome between points")
    keywords = _("loxodrome, rhumb line, constant azimuth, course, distance, sphere, inverse")
    explanation = (
        _("Computes the line of constant azimuth between known points on the sphere: its length and its azimuth."),
        _("It takes the shorter way in longitude. extra is how many metres longer it is than the orthodrome."),
        PAIRS_HELP,
        GLOBE_HELP,
    )
    formula = _("tan A = Δλ / Δ ln tan(45° + φ/2); distance = R Δφ / cos A, or R cos φ Δλ along a parallel.")
    gives = line_outputs(
        _("Loxodromes"), fields.DISTANCE, AZIMUTH, Field("extra", _("Over the orthodrome"), Kind.LENGTH)
    )

    def solve(self, run: Run, start: Points, end: Points, notes: RowNotes) -> tuple[dict[str, Floats], Along]:
        # A line that leaves a pole is drawn down the target's meridian, whatever longitude the pole was given.
        start[:, 0] = np.where(great_circle.is_pole(start), end[:, 0], start[:, 0])
        return rhumb.inverse(start, end, run[RADIUS], notes), rhumb.along
