"""The protocol of a terrain model."""

from __future__ import annotations

import numpy as np

from ....core.arrays import Points, texts
from ....core.table import Field, Kind
from ....core.terrain.contours import Contours
from ....core.terrain.model import Terrain
from ....core.terrain.surface import Surface
from ....i18n import _, tr
from ...fields import common as fields
from ...model import Facts, Marks, Paragraph, Section, Sketch

_POINT, _SIZE = Field("point", _("Point")), Field("size", _("Size"), Kind.LENGTH)
FINDING_FIELDS = (Field("cause", _("Cause")), _POINT, fields.Y, fields.X, _SIZE, fields.NOTE)


def as_one_path(sides: Points) -> Points:
    """`sides` is (n, 2, 2). NaN lifts the pen between them."""
    return np.concatenate([sides, np.full((len(sides), 1, 2), np.nan)], axis=1).reshape(-1, 2)


def rim_of(surface: Surface) -> Points:
    return as_one_path(surface.yx[surface.sides[surface.twins < 0]])


def terrain_sections(
    terrain: Terrain, break_lines: int, lines: Contours, interval: float, is_sjtsk: bool
) -> list[Section]:
    surface, findings = terrain.surface, terrain.findings
    heights, places = surface.z[surface.triangles], np.array([each.yx for each in findings]).reshape(-1, 2)
    counts = {_("Points"): terrain.used.sum(), _("Break lines"): break_lines, _("Triangles"): len(surface)}
    lengths = {
        _("Lowest height"): heights.min(),
        _("Greatest height"): heights.max(),
        _("Interval of contours"): interval,
    }
    lengths |= {_("Longest side on the rim"): terrain.longest_side} if np.isfinite(terrain.longest_side) else {}
    facts = [
        *((Field("", label, Kind.INTEGER), int(count)) for label, count in counts.items()),
        (Field("", _("Area"), Kind.AREA), surface.areas.sum()),
        *((Field("", label, Kind.LENGTH, 2), length) for label, length in lengths.items()),
    ]
    names = texts([each.point.partition(",")[0] for each in findings])
    doubted = Marks(names, places, np.ones(len(places), dtype=bool), ("", tr("finding")))
    contours = np.split(lines.yx, np.cumsum(lines.sizes))[:-1]
    return [
        *[Paragraph(tr("No height stands off its neighbours, and no break line is amiss."))] * (not findings),
        Facts(tr("The terrain"), facts),
        Sketch(None, doubted, turned=is_sjtsk, paths=[rim_of(surface)], contours=contours),
    ]
