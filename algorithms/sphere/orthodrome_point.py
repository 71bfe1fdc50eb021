from __future__ import annotations

from ...core.sphere import great_circle
from ...core.sphere.legs import Direct
from ...core.sphere.paths import Along
from ...i18n import _
from .parts.inputs import GLOBE_HELP
from .parts.point_task import CHAIN_HELP, PointTask


class OrthodromePoint(PointTask):
    key = "orthodrome_point"
    title = _("Point along an orthodrome")
    keywords = _("orthodrome, great circle, destination, azimuth, distance, sphere, direct")
    explanation = (
        _("Computes the point at a distance along a great circle, from a station and the azimuth there."),
        CHAIN_HELP,
        GLOBE_HELP,
    )
    formula = _("σ = distance / R; sin φ₂ = sin φ₁ cos σ + cos φ₁ sin σ cos A; sin Δλ = sin σ sin A / cos φ₂.")

    def line(self) -> tuple[Direct, Along]:
        return great_circle.direct, great_circle.along
