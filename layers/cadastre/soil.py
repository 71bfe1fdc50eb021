"""Lays the map's soil units (BPEJ) over a piece of land."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence

from qgis.core import QgsGeometry, QgsPointXY

from ...core.cadastre.map import CadastralMap, Corner, SoilLine
from ...core.cadastre.plan import Face
from ...core.cadastre.sides import Course, as_place, cross

_LABELS_TRIED = 8


def soil_areas(cadastral_map: CadastralMap, face: Face) -> dict[str, float]:
    """Returns the square metres of each soil unit within the face. Those with no unit have the code ""."""
    rings = [[place for side in ring for place in Course.of(side).chords()] for ring in face.rings]
    outline = QgsGeometry.fromPolygonXY([[QgsPointXY(place.real, place.imag) for place in ring] for ring in rings])
    lines = [
        QgsGeometry.fromPolylineXY([QgsPointXY(*each) for each in line.corners]) for line in cadastral_map.soil_lines
    ]
    edges = [
        QgsGeometry(outline.constGet().boundary()),
        *(line for line in lines if line.boundingBoxIntersects(outline)),
    ]
    areas = Counter[str]()
    for piece in QgsGeometry.polygonize([QgsGeometry.unaryUnion(edges)]).asGeometryCollection():
        if outline.contains(inside := piece.pointOnSurface()):
            areas[_unit_at(cadastral_map, (inside.asPoint().x(), inside.asPoint().y()))] += piece.area()
    return dict(areas)


def _unit_at(cadastral_map: CadastralMap, place: Corner) -> str:
    """An export cuts the soil lines off, so its units need not close. We walk from a label, over the lines between."""
    for label, code in sorted(cadastral_map.soil_labels, key=lambda each: math.dist(each[0], place))[:_LABELS_TRIED]:
        for first, second in _lines_between(cadastral_map.soil_lines, as_place(label), as_place(place)):
            if code not in (first, second):
                break
            code = second if code == first else first  # noqa: PLW2901
        else:
            return code
    return ""


def _lines_between(lines: Sequence[SoilLine], start: complex, end: complex) -> list[tuple[str, str]]:
    """The codes of each line that is crossed on the way, in their order."""
    crossed, way = [], end - start
    for line in lines:
        places = list(map(as_place, line.corners))
        hands = [cross(way, place - start) > 0 for place in places]
        for one, other, is_left, is_other_left in zip(places, places[1:], hands, hands[1:]):
            if (
                is_left != is_other_left
                and 0 <= (share := cross(one - start, other - one) / cross(way, other - one)) < 1
            ):
                crossed.append((share, line.codes))
    return [codes for _share, codes in sorted(crossed)]
