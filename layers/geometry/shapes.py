"""Geometries for an output layer. Points and lines are built as WKB for whole arrays at once."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from struct import pack
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsGeometry, QgsWkbTypes

from ...core.arrays import Floats, Indices, Mask, Points
from ...core.drawing.paths import Paths
from ...core.office.areas import Rings
from ..axes import Axes

_POINT, _LINE, _POLYGON, _MULTILINE, _MULTIPOLYGON, _POINT_Z = 1, 2, 3, 5, 6, 1001
_ARC, _COMPOUND_CURVE, _CURVE_POLYGON, _MULTISURFACE = 8, 9, 10, 12
_WITH_Z = 1000


@dataclass(frozen=True)
class Shapes:
    crs: QgsCoordinateReferenceSystem
    wkb_type: Any
    between: Callable[[int, int], Iterator[QgsGeometry]]
    """The geometries of some rows. Each is valid only until the next is taken."""
    lacks_heights: bool = False

    def has_arcs(self, count: int) -> bool:
        """Whether one of the first `count` geometries has an arc. A curved type may hold straight sides alone."""
        geometries = self.between(0, count) if QgsWkbTypes.isCurvedType(self.wkb_type) else ()
        return any(not each.isNull() and each.constGet().hasCurvedSegments() for each in geometries)


def listed(crs: QgsCoordinateReferenceSystem, wkb_type: Any, geometries: Sequence[QgsGeometry]) -> Shapes:
    return Shapes(crs, wkb_type, lambda start, stop: iter(geometries[start:stop]))


def from_wkb(crs: QgsCoordinateReferenceSystem, wkb_type: Any, blobs: Sequence[bytes], kept: Mask) -> Shapes:
    """A row that is not `kept` gets no geometry."""

    def between(start: int, stop: int) -> Iterator[QgsGeometry]:
        geometry, nothing = QgsGeometry(), QgsGeometry()
        for wkb, is_kept in zip(blobs[start:stop], kept[start:stop].tolist()):
            if is_kept:
                geometry.fromWkb(wkb)
            yield geometry if is_kept else nothing

    return Shapes(crs, wkb_type, between)


def for_plain_formats(shapes: Shapes) -> Shapes:
    """With chords for arcs, and with no Z at all if a vertex lacks it."""

    def plain(geometry: QgsGeometry) -> QgsGeometry:
        chords = geometry.constGet().segmentize()
        if shapes.lacks_heights:
            chords.dropZValue()
        return QgsGeometry(chords)

    def between(start: int, stop: int) -> Iterator[QgsGeometry]:
        return (each if each.isNull() else plain(each) for each in shapes.between(start, stop))

    if not QgsWkbTypes.isCurvedType(shapes.wkb_type):
        return shapes
    wkb_type = QgsWkbTypes.linearType(shapes.wkb_type)
    return Shapes(shapes.crs, QgsWkbTypes.dropZ(wkb_type) if shapes.lacks_heights else wkb_type, between)


def points(axes: Axes, yx: Points, z: Floats | None = None) -> Shapes:
    """With Z only if every point has a height: a made-up zero would pass for one."""
    ordinates = axes.to_layer(yx)
    if z is not None and len(z) and np.isfinite(z).all():
        return _packed(axes, QgsWkbTypes.Type.PointZ, (_POINT_Z,), np.column_stack([ordinates, z]))
    return _packed(axes, QgsWkbTypes.Type.Point, (_POINT,), ordinates)


def lines(axes: Axes, start: Points, end: Points) -> Shapes:
    return _packed(axes, QgsWkbTypes.Type.LineString, (_LINE, 2), np.hstack([axes.to_layer(start), axes.to_layer(end)]))


def polygons(axes: Axes, rings: Points) -> Shapes:
    """`rings` is (n, vertices, 2), each one closed."""
    count, vertices, _ = rings.shape
    ordinates = axes.to_layer(rings).reshape(count, 2 * vertices)
    return _packed(axes, QgsWkbTypes.Type.Polygon, (_POLYGON, 1, vertices), ordinates)


def triangles(axes: Axes, yx: Points, z: Floats, corners: Indices) -> Shapes:
    """Polygons with Z. They are built a block at a time, since a terrain may have millions."""
    vertices = np.column_stack([axes.to_layer(yx), z])

    def between(start: int, stop: int) -> Iterator[QgsGeometry]:
        rings = vertices[corners[start:stop, (0, 1, 2, 0)]].reshape(-1, 12)
        return _packed(axes, QgsWkbTypes.Type.PolygonZ, (_POLYGON + _WITH_Z, 1, 4), rings).between(0, len(rings))

    return Shapes(axes.crs, QgsWkbTypes.Type.PolygonZ, between)


def polylines(axes: Axes, yx: Points, z: Floats, sizes: Indices) -> Shapes:
    """Lines with Z. `sizes` says how many of the vertices each has."""
    vertices = np.split(np.column_stack([axes.to_layer(yx), z]), np.cumsum(sizes))[:-1]
    blobs = [pack("<BI", 1, _LINE + _WITH_Z) + _vertices(line) for line in vertices]
    return from_wkb(axes.crs, QgsWkbTypes.Type.LineStringZ, blobs, np.ones(len(blobs), dtype=bool))


def multipolygons(axes: Axes, rings: Rings, count: int) -> Shapes:
    """One for each of `count` parcels. The rings are closed, and a hole follows its outer ring.

    With an arc in any of them, all are multisurfaces.
    """
    is_curved, starts = bool(len(rings.arc_middles)), np.cumsum(rings.sizes)[:-1]
    outlines = np.split(axes.to_layer(rings.yx), starts)
    if is_curved:
        are_middles = np.split(np.isin(np.arange(len(rings.yx)), rings.arc_middles), starts)
        curves = list(map(_compound_curve, outlines, are_middles))
    else:
        curves = list(map(_vertices, outlines))
    parcels: list[list[list[bytes]]] = [[] for _ in range(count)]
    for parcel, is_hole, curve in zip(rings.parcel.tolist(), rings.is_hole.tolist(), curves):
        if not is_hole:
            parcels[parcel].append([])
        parcels[parcel][-1].append(curve)
    whole, each = (_MULTISURFACE, _CURVE_POLYGON) if is_curved else (_MULTIPOLYGON, _POLYGON)
    blobs = [_joined(whole, [_joined(each, piece) for piece in pieces]) for pieces in parcels]
    wkb_type = QgsWkbTypes.Type.MultiSurface if is_curved else QgsWkbTypes.Type.MultiPolygon
    return from_wkb(axes.crs, wkb_type, blobs, np.ones(count, dtype=bool))


def curves(axes: Axes, paths: Paths, *, are_areas: bool) -> Shapes:
    """Lines with Z and true arcs, or the areas inside them. Z is NaN where a vertex has no height."""
    data, size = np.column_stack([axes.to_layer(paths.yx), paths.z]).astype("<f8").tobytes(), 3 * 8
    is_arc = paths.is_middle | np.roll(paths.is_middle, -1)
    starts = np.flatnonzero((paths.is_first | (is_arc != np.roll(is_arc, 1))) & ~paths.is_last)
    ends = np.minimum(np.r_[starts[1:], len(is_arc)], (paths.starts + paths.sizes - 1)[paths.line[starts]]) + 1
    pieces: list[list[bytes]] = [[] for _ in range(paths.count)]
    for line, start, end, arc in zip(*(each.tolist() for each in (paths.line[starts], starts, ends, is_arc[starts]))):
        head = pack("<BII", 1, (_ARC if arc else _LINE) + _WITH_Z, end - start)
        pieces[line].append(head + data[size * start : size * end])
    around = pack("<BII", 1, _CURVE_POLYGON + _WITH_Z, 1) if are_areas else b""
    blobs = [around + _joined(_COMPOUND_CURVE + _WITH_Z, each) for each in pieces]
    wkb_type = QgsWkbTypes.Type.CurvePolygonZ if are_areas else QgsWkbTypes.Type.CompoundCurveZ
    made = from_wkb(axes.crs, wkb_type, blobs, np.ones(paths.count, dtype=bool))
    return replace(made, lacks_heights=bool(np.isnan(paths.z).any()))


def _compound_curve(ordinates: Points, is_middle: Mask) -> bytes:
    is_arc = is_middle[:-1] | is_middle[1:]
    ends = [0, *(np.flatnonzero(np.diff(is_arc)) + 1).tolist(), len(is_arc)]
    return _joined(_COMPOUND_CURVE, [_line(ordinates[at : end + 1], is_arc[at]) for at, end in zip(ends, ends[1:])])


def _packed(axes: Axes, wkb_type: Any, header: tuple[int, ...], ordinates: Floats) -> Shapes:
    """A row with a NaN gets no geometry."""
    record = np.dtype([("order", "u1"), ("header", "<u4", (len(header),)), ("numbers", "<f8", (ordinates.shape[1],))])

    def between(start: int, stop: int) -> Iterator[QgsGeometry]:
        part = ordinates[start:stop]
        records = np.empty(len(part), dtype=record)
        records["order"], records["header"], records["numbers"] = 1, header, part
        geometry, nothing = QgsGeometry(), QgsGeometry()
        for wkb, placed in zip(records.view(f"V{record.itemsize}").tolist(), np.isfinite(part).all(axis=1).tolist()):
            geometry.fromWkb(wkb)
            yield geometry if placed else nothing

    return Shapes(axes.crs, wkb_type, between)


def multiline(parts: Sequence[Points]) -> QgsGeometry:
    """One geometry, of ordinates that are already the layer's."""
    return _geometry(_joined(_MULTILINE, [_line(part) for part in parts]))


def polygon(rings: Sequence[Points]) -> QgsGeometry:
    """Of the layer's ordinates. The first ring is the outer one."""
    return _geometry(_joined(_POLYGON, [_vertices(ring) for ring in rings]))


def curve_polygon(rings: Sequence[Sequence[tuple[Points, bool]]]) -> QgsGeometry:
    """As `polygon`. A ring is made of lines, each with whether it is an arc."""
    curves = [_joined(_COMPOUND_CURVE, [_line(*line) for line in ring]) for ring in rings]
    return _geometry(_joined(_CURVE_POLYGON, curves))


def _vertices(ordinates: Points) -> bytes:
    return pack("<I", len(ordinates)) + ordinates.astype("<f8").tobytes()


def _line(ordinates: Points, is_arc: bool = False) -> bytes:
    return pack("<BI", 1, _ARC if is_arc else _LINE) + _vertices(ordinates)


def _joined(kind: int, members: Sequence[bytes]) -> bytes:
    return pack("<BII", 1, kind, len(members)) + b"".join(members)


def _geometry(wkb: bytes) -> QgsGeometry:
    geometry = QgsGeometry()
    geometry.fromWkb(wkb)
    return geometry
