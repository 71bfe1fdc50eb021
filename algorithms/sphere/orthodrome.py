from __future__ import annotations

import numpy as np

from ...core.arrays import Floats, Points
from ...core.problems import RowNotes
from ...core.sphere import great_circle
from ...core.sphere.paths import Along
from ...core.table import Field, Kind
from ...i18n import _
from ...layers.globe import ellipsoid_distances
from ...report.fields import common as fields
from ..frame.reading.pairs import PAIRS_HELP
from ..frame.run import Run
from .parts.inputs import AZIMUTH, AZIMUTH_END, GLOBE_HELP, RADIUS
from .parts.line_task import LineTask, line_outputs


class Orthodrome(LineTask):
    key = "orthodrome"
    title = _("Orthodrome between points")
    keywords = _("orthodrome, great circle, geodesic, distance, azimuth, sphere, inverse")
    explanation = (
        _("Computes the shortest line on the sphere between known points: its length, and its azimuth at both ends."),
        _("ell_dist is the distance on the WGS 84 ellipsoid, and ell_diff is the sphere's distance less that one."),
        PAIRS_HELP,
        GLOBE_HELP,
    )
    formula = _(
        "cos σ = sin φ₁ sin φ₂ + cos φ₁ cos φ₂ cos Δλ; distance = Rσ; chord = 2R sin(σ/2). "
        "Azimuths run from north, in the direction of travel. The ellipsoid is WGS 84."
    )
    gives = line_outputs(
        _("Orthodromes"),
        fields.DISTANCE,
        Field("arc", _("Arc"), Kind.ANGLE, 5),
        AZIMUTH,
        AZIMUTH_END,
        Field("chord", _("Chord"), Kind.LENGTH),
        Field("ell_dist", _("On the ellipsoid"), Kind.LENGTH),
        Field("ell_diff", _("Sphere − ellipsoid"), Kind.LENGTH),
    )

    def solve(self, run: Run, start: Points, end: Points, notes: RowNotes) -> tuple[dict[str, Floats], Along]:
        results = great_circle.inverse(start, end, run[RADIUS], notes)
        geodesic = ellipsoid_distances(np.degrees(start), np.degrees(end), run.step(0.1))
        return results | {"ell_dist": geodesic, "ell_diff": results["distance"] - geodesic}, great_circle.along
