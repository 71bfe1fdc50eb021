"""The walk through WKB, against vertices that are counted by hand."""

import pytest
from qgis.core import QgsGeometry
from smernik.layers.geometry.wkb import WkbVertices

SHAPES = [
    "Polygon((0 0, 9 0, 9 9, 0 9, 0 0), (1 1, 2 1, 2 2, 1 1))",
    "",
    "LineString(5 5, 6 6)",
    "MultiSurface(CurvePolygon(CompoundCurve(CircularString(0 0, 1 1, 2 0, 3 -1, 4 0), (4 0, 2 -5, 0 0))))",
    "MultiPolygon(((0 0, 1 0, 1 1, 0 0)), ((5 5, 6 5, 6 6, 5 5)))",
]


@pytest.mark.parametrize("more", ["", "Z", "M", "ZM"])
def test_rings_and_arcs_are_found_among_other_geometries(more):
    geometries = [QgsGeometry.fromWkt(wkt) for wkt in SHAPES]
    for geometry in filter(None, geometries):
        if "Z" in more:
            geometry.get().addZValue(7)
        if "M" in more:
            geometry.get().addMValue(8)
    found = WkbVertices(geometries)
    sizes, owners, holes = found.rings()
    assert sizes.tolist() == [5, 4, 8, 4, 4]
    assert owners.tolist() == [0, 0, 3, 4, 4]
    assert holes.tolist() == [False, True, False, False, False]
    assert found.ordinates[found.arc_middles].tolist() == [[1, 1], [3, -1]]


def test_no_geometries_have_no_rings():
    found = WkbVertices([QgsGeometry()])
    assert [len(part) for part in (found.ordinates, found.arc_middles, *found.rings())] == [0] * 5
