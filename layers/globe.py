"""Between a layer's CRS and longitude and latitude on WGS 84, with no wrong place in either direction."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsDistanceArea,
    QgsGeometry,
    QgsLineString,
    QgsPointXY,
)

from ..core.arrays import Floats, Points
from ..core.files import Progress
from ..core.problems import RowNotes, SurveyError, problem
from ..core.sphere.great_circle import arc_between
from ..formats.tables.table import BLOCK
from .axes import Warn, axes_of_layer, crs_name, is_krovak, mostly_sjtsk, sjtsk_of_numbers
from .geometry.shapes import multiline
from .geometry.wkb import line_ordinates

_EARTH = 6_371_000.0
_POINT_RETURN = 0.01
"""Metres by which a written point may miss its place when it is read back."""
_DATUM_STEP = 300.0
"""Metres. PROJ changes the datum shift at the edge of its area, so there a sound vertex returns this far off."""


def wgs84() -> QgsCoordinateReferenceSystem:
    return QgsCoordinateReferenceSystem("EPSG:4326")


def checked_crs(
    crs: QgsCoordinateReferenceSystem, ordinates: Points, layer: str, defects: RowNotes, warn: Warn
) -> QgsCoordinateReferenceSystem:
    """The CRS to read a point layer in. Mirrored S-JTSK is refused, as in the plane tasks."""
    if crs.isValid():
        if is_krovak(crs):
            axes_of_layer(crs, ordinates, layer, defects, warn)
        return crs
    placed = ordinates[np.isfinite(ordinates[:, 0])]
    if found := sjtsk_of_numbers(placed):
        if mostly_sjtsk(-placed - found.offset):
            warn(problem("assumed_sjtsk", layer=layer, crs=found.crs.authid()))
            return checked_crs(found.crs, ordinates, layer, defects, warn)
        raise SurveyError("mirrored_without_crs", layer=layer, first=placed[0, 0], second=placed[0, 1])
    if (np.abs(placed) > (180, 90)).any():
        raise SurveyError("not_on_globe", layer=layer)
    warn(problem("assumed_degrees", layer=layer))
    return wgs84()


class Globe:
    """Converts between the ordinates of `crs` and (longitude, latitude) in degrees."""

    def __init__(self, crs: QgsCoordinateReferenceSystem, context: QgsCoordinateTransformContext) -> None:
        self.crs, self.name = crs, crs_name(crs)
        self._is_wgs84 = crs == wgs84()
        self._inwards = QgsCoordinateTransform(crs, wgs84(), context)
        self._outwards = QgsCoordinateTransform(wgs84(), crs, context)
        for transform in (self._inwards, self._outwards):
            if not transform.isValid():
                raise SurveyError("no_way_to_wgs84", crs=self.name)
            # A fallback would swap the user's own operation for a coarser one, without a word.
            transform.setAllowFallbackTransforms(False)

    def read(self, ordinates: Points, defects: RowNotes) -> Points:
        """NaN for a point that is no place on the globe, with the cause in `defects`."""
        degrees = ordinates.copy() if self._is_wgs84 else transformed(self._inwards, ordinates)
        first, second = ordinates.T
        if self.crs.isGeographic():
            lost = ~(np.abs(degrees[:, 1]) <= 90)
            defects.fail(lost & (np.abs(second) > 90), "latitude_range", value=second)
            defects.fail(np.abs(first) > 360, "longitude_range", value=first)
        else:
            # Outside its domain, a projection often answers with some other place.
            lost = ~(np.hypot(*(transformed(self._outwards, degrees) - ordinates).T) <= _DATUM_STEP)
        defects.fail(lost & np.isfinite(first), "not_transformable", first=first, second=second, crs=self.name)
        degrees[defects.failed] = np.nan
        return degrees

    def points(self, degrees: Points) -> Points:
        """Ordinates that read back as `degrees`. NaN where the CRS has none."""
        if self._is_wgs84:
            return degrees
        rough = transformed(self._outwards, degrees)
        # A datum shift that drops the height misses its own inverse by millimetres. One step takes that out.
        refined = 2 * rough - transformed(self._outwards, transformed(self._inwards, rough))
        rough_miss, refined_miss = self._miss(rough, degrees), self._miss(refined, degrees)
        best = np.where((refined_miss < rough_miss)[:, None], refined, rough)
        return np.where((np.fmin(rough_miss, refined_miss) <= _POINT_RETURN)[:, None], best, np.nan)

    def lines(self, paths: Sequence[Sequence[Points]]) -> list[QgsGeometry]:
        """A multiline from the parts of each path. It is null where the CRS loses a vertex or tears the line."""
        if self._is_wgs84 or not paths:
            return [multiline(parts) for parts in paths]
        parts = [part for path in paths for part in path]
        sizes = np.array([len(part) for part in parts])
        degrees, ends = np.concatenate(parts), np.cumsum(sizes)
        starts = ends - sizes
        ordinates = transformed(self._outwards, degrees)
        wrong = ~(self._miss(ordinates, degrees) <= _DATUM_STEP)
        tips = np.concatenate([starts, ends - 1])
        exact = self.points(degrees[tips])
        ordinates[tips] = np.where(np.isfinite(exact), exact, ordinates[tips])

        # Across a seam of the projection, the middle of a long segment lands at one of its ends.
        length = np.append(np.hypot(*np.diff(ordinates, axis=0).T), 0.0)
        length[ends - 1] = 0.0
        long = np.flatnonzero(length > 0.05 * np.repeat(np.add.reduceat(length, starts), sizes))
        middle = transformed(self._outwards, (degrees[long] + degrees[long + 1]) / 2)
        aside = np.hypot(*(middle - (ordinates[long] + ordinates[long + 1]) / 2).T)
        ground = _EARTH * arc_between(np.radians(degrees[long]), np.radians(degrees[long + 1]))
        # A stub at a pole bends sharply too, but stays as short as it is on the ground.
        stub = (np.abs(degrees[long, 1]) > 89) & (length[long] < 2 * ground + 1) & (not self.crs.isGeographic())
        wrong[long] |= ~(aside <= length[long] / 4) & ~stub

        placed = iter(zip(np.split(ordinates, ends[:-1]), np.logical_or.reduceat(wrong, starts).tolist()))
        geometries = []
        for path in paths:
            own, lost = zip(*(next(placed) for _part in path))
            geometries.append(QgsGeometry() if any(lost) else multiline(own))
        return geometries

    def _miss(self, ordinates: Points, degrees: Points) -> Floats:
        return _EARTH * arc_between(np.radians(transformed(self._inwards, ordinates)), np.radians(degrees))


def ellipsoid_distances(start: Points, end: Points, progress: Progress) -> Floats:
    """Metres along the geodesic of WGS 84, between positions in degrees. NaN where one is absent."""
    measure = QgsDistanceArea()
    measure.setSourceCrs(wgs84(), QgsCoordinateTransformContext())
    measure.setEllipsoid("EPSG:7030")
    ends, distances = np.hstack([start, end]), np.full(len(start), np.nan)
    rows = np.flatnonzero(np.isfinite(ends).all(axis=1))
    for first in range(0, len(rows), BLOCK):
        chunk = rows[first : first + BLOCK]
        distances[chunk] = [
            measure.measureLine(QgsPointXY(*row[:2]), QgsPointXY(*row[2:])) for row in ends[chunk].tolist()
        ]
        progress(first / len(rows))
    return distances


def transformed(transform: QgsCoordinateTransform, ordinates: Points) -> Points:
    """NaN for each point that fails. A line string carries the whole array through PROJ in one call."""
    result = np.full(ordinates.shape, np.nan)
    batches = [np.flatnonzero(np.isfinite(ordinates).all(axis=1))]
    while batches:
        if not len(rows := batches.pop()):
            continue
        line = QgsLineString(ordinates[rows, 0].tolist(), ordinates[rows, 1].tolist())
        with suppress(QgsCsException):
            line.transform(transform)
            result[rows] = line_ordinates(line)
            continue
        if len(rows) > 1:
            batches += np.array_split(rows, min(len(rows), 16))
    result[~np.isfinite(result).all(axis=1)] = np.nan
    return result
