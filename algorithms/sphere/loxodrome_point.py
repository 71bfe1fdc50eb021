from __future__ import annotations

from ...core.sphere import rhumb
from ...core.sphere.legs import Direct
from ...core.sphere.paths import Along
from ...i18n import _
from .parts.inputs import GLOBE_HELP
from .parts.point_task import CHAIN_HELP, PointTask


class LoxodromePoint(PointTask):
    key = "loxodrome_point"
    title = _("Point along a loxodrome")
    keywords = _("loxodrome, rhumb line, destination, azimuth, distance, sphere, direct")
    explanation = (
        _("Computes the point at a distance along a line of constant azimuth. The line cannot run past a pole."),
        CHAIN_HELP,
        GLOBE_HELP,
    )
    formula = _("Δφ = d cos A / R; Δλ = tan A · Δ ln tan(45° + φ/2), or d sin A / (R cos φ) along a parallel.")

    def line(self) -> tuple[Direct, Along]:
        return rhumb.direct, rhumb.along
