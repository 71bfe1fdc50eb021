"""Break lines, boundaries and surfaces from layers, and the outline of a surface."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from qgis.core import QgsAbstractGeometry, QgsFeature, QgsGeometry, QgsWkbTypes

from ..core.arcs import with_chords
from ..core.arrays import Floats, Texts
from ..core.files import Progress
from ..core.office.areas import Rings
from ..core.problems import RowNotes, SurveyError, problem
from ..core.sjtsk import placeholder_heights
from ..core.terrain.break_lines import BreakLines
from ..core.terrain.surface import Surface
from ..formats.tables.table import BLOCK
from .axes import Axes, Warn, axes_of_layer
from .geometry.shapes import multiline
from .geometry.wkb import WkbVertices
from .sources.source import Source

_BOUNDARY_SAGITTA = 1e-4
"""Metres by which the chords of a boundary's arc may miss it: under 0.01 m² for each 100 m of it."""


def _geometries(features: Sequence[QgsFeature], progress: Progress) -> Iterator[QgsGeometry]:
    for row, feature in enumerate(features):
        if row % BLOCK == 0:
            progress(row / len(features))
        yield feature.geometry()


def _axes(source: Source, found: WkbVertices, warn: Warn) -> Axes:
    return axes_of_layer(source.crs, found.ordinates, source.name, RowNotes(len(found.ordinates)), warn)


def _warn_of_empty(source: Source, count: int, warn: Warn) -> None:
    """GDAL gives a feature with no geometry where it cannot read one."""
    if count:
        warn(problem("rows_without_geometry", layer=source.name, count=count))


def read_break_lines(
    source: Source, features: Sequence[QgsFeature], names: Texts, notes: RowNotes, warn: Warn
) -> tuple[Axes, BreakLines]:
    """The rings of a polygon are lines too. A Z of 0 is no height on a line that has no other, or only far greater."""
    _warn_of_empty(source, sum(feature.geometry().isEmpty() for feature in features), warn)
    rows, parts = [], []
    for row, geometry in enumerate(feature.geometry() for feature in features):
        is_polygon = geometry.type() == QgsWkbTypes.GeometryType.PolygonGeometry and not geometry.isEmpty()
        own = (QgsGeometry(geometry.constGet().boundary()) if is_polygon else geometry).asGeometryCollection()
        # A drawing from CAD has its points and texts in the same layer.
        own = [part for part in own if part.type() == QgsWkbTypes.GeometryType.LineGeometry]
        rows += [row] * len(own)
        parts += own
    found = WkbVertices(parts)
    axes, has_heights = (
        _axes(source, found, warn),
        np.bincount(found.owners, np.nan_to_num(found.z) != 0, len(parts)) > 0,
    )
    z, of_line = np.where(has_heights[found.owners], found.z, np.nan), np.array(rows, dtype=np.intp)
    z[placeholder_heights(z)] = np.nan if axes.is_sjtsk else 0.0
    if not np.isfinite(found.ordinates).all():
        raise SurveyError("line_without_place", layer=source.name)
    return axes, BreakLines(
        axes.to_survey(found.ordinates), z, found.owners, found.arc_middles, names[of_line], notes.spread(of_line)
    )


def boundary_sides(rings: Rings, count: int) -> list[Floats]:
    """Returns the sides of each of `count` polygons, as (n, 2, 2)."""
    yx, rows = with_chords(rings.yx, rings.arc_middles, _BOUNDARY_SAGITTA)
    ring = np.repeat(np.arange(len(rings.sizes)), rings.sizes)[rows]
    starts = np.flatnonzero(ring[1:] == ring[:-1])
    ends = np.searchsorted(rings.parcel[ring[starts]], np.arange(1, count))
    return list(np.split(np.stack([yx[starts], yx[starts + 1]], axis=1), ends))


def read_surface(
    source: Source, features: Sequence[QgsFeature], warn: Warn, progress: Progress
) -> tuple[Axes, Surface, Floats]:
    """Returns the surface, and the feature of each of its triangles."""
    found = WkbVertices(_geometries(features, progress))
    progress(1.0)
    sizes, owners, are_holes = found.rings()
    if (
        not len(sizes)
        or (sizes != 4).any()
        or are_holes.any()
        or len(found.arc_middles)
        or 4 * len(sizes) != len(found.z)
    ):
        raise SurveyError("not_triangles", layer=source.name)
    if not np.isfinite(found.z).all() or not np.isfinite(found.ordinates).all():
        raise SurveyError("triangles_without_heights", layer=source.name)
    _warn_of_empty(source, np.count_nonzero(np.bincount(owners, minlength=len(features)) == 0), warn)
    axes = _axes(source, found, warn)
    if axes.is_sjtsk and not found.z.any():
        raise SurveyError("triangles_without_heights", layer=source.name)
    corners = np.c_[axes.to_survey(found.ordinates), found.z].reshape(-1, 4, 3)[:, :3]
    surface = Surface.of_corners(corners)
    # Level floors meet at two heights along their edges. Triangles that have lost their slopes meet at many.
    if not np.ptp(corners[:, :, 2], axis=1).any() and len(surface.z) > 2 * len(np.unique(surface.yx @ (1, 1j))):
        raise SurveyError("triangles_flattened", layer=source.name)
    return axes, surface, owners


def united(features: Sequence[QgsFeature]) -> QgsGeometry:
    """Returns the polygons as one. Left to itself, QGIS would take chords that miss a long arc by centimetres."""
    by_sagitta = QgsAbstractGeometry.SegmentationToleranceType.MaximumDifference
    polygons = [feature.geometry() for feature in features]
    return QgsGeometry.unaryUnion(
        [QgsGeometry(each.constGet().segmentize(_BOUNDARY_SAGITTA, by_sagitta)) for each in polygons]
    )


def outline_of(surface: Surface, axes: Axes) -> QgsGeometry:
    """Returns what the surface covers, as one polygon or several."""
    rim = axes.to_layer(surface.yx[surface.sides[surface.twins < 0]])
    faces = QgsGeometry.polygonize([QgsGeometry.unaryUnion([multiline(list(rim))])]).asGeometryCollection()
    places = np.array([tuple(face.pointOnSurface().asPoint()) for face in faces]).reshape(-1, 2)
    are_covered = surface.locate(axes.to_survey(places)) >= 0
    return QgsGeometry.unaryUnion([face for face, is_covered in zip(faces, are_covered) if is_covered])
