"""Which datum a CRS stands on, and QGIS's own way from a rover's degrees to a CRS that is not S-JTSK."""

from __future__ import annotations

import math
import re
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from osgeo import osr
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsDatumTransform,
    QgsPointXY,
)

from ..core.arrays import Points
from ..core.problems import SurveyError, problem
from .axes import Warn, crs_name, is_krovak
from .globe import transformed, wgs84

_ETRF2000 = re.compile(r"ETRS.?(19)?89|ETRF.?2000|European Terrestrial Reference (System|Frame 2000)|Slovak Terr")
_NEAR_ETRF2000 = re.compile(r"World Geodetic System 1984|WGS.?(19)?84|GRS.?(19)?80|European Terrestrial|ETRF")
_SAME_GRID = 0.005


def etrs89() -> QgsCoordinateReferenceSystem:
    return QgsCoordinateReferenceSystem("EPSG:4258")


def height_system(crs: QgsCoordinateReferenceSystem, stored_wkt: str, layer: str) -> str:
    """The name of the system of heights above the sea that a CRS has, or "" if it has none.

    QGIS before 3.38 drops that part of a CRS, so GDAL is asked for it: by the code, and in the file's own `stored_wkt`.
    Depths, and heights that are not in metres, are refused.
    """
    code = crs.authid() if crs.authid().startswith("EPSG:") else ""
    for definition in filter(None, (crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT2_2019), code, stored_wkt)):
        reference = osr.SpatialReference()
        with suppress(RuntimeError):
            if reference.SetFromUserInput(definition) == 0 and reference.IsCompound():
                if (
                    reference.GetTargetLinearUnits("VERT_CS") != 1
                    or reference.GetAttrValue("VERT_CS|AXIS", 1) == "DOWN"
                ):
                    raise SurveyError("vertical_crs", layer=layer, crs=reference.GetName())
                return str(reference.GetAttrValue("VERT_CS") or "")
    return ""


def _horizontal_part(wkt: str) -> QgsCoordinateReferenceSystem:
    reference = osr.SpatialReference(wkt)
    reference.StripVertical()
    return QgsCoordinateReferenceSystem.fromWkt(reference.ExportToWkt(["FORMAT=WKT2_2019"]))


def etrs_degrees(crs: QgsCoordinateReferenceSystem, ordinates: Points, layer: str, warn: Warn) -> Points:
    """Longitude and latitude of a layer in ETRS89 or WGS 84. A projection is undone, and no datum is changed."""
    if not crs.isValid():
        if (np.abs(ordinates) > 360).any():
            raise SurveyError("not_degrees", layer=layer)
        warn(problem("assumed_etrs", layer=layer))
        return ordinates
    wkt, named = crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT2_2019), {"layer": layer, "crs": crs_name(crs)}
    datum = next(iter(re.findall(r'\b(?:DATUM|ENSEMBLE)\["([^"]*)"', wkt)), "").replace("_", " ")
    if is_krovak(crs):
        raise SurveyError("already_sjtsk", **named)
    if "VERTCRS" in wkt:
        crs = _horizontal_part(wkt)
    base = crs if crs.isGeographic() else QgsCoordinateReferenceSystem(crs.geographicCrsAuthId())
    is_etrf2000 = bool(_ETRF2000.search(datum))
    if "geocentricX" in wkt or not base.isValid() or not (is_etrf2000 or _NEAR_ETRF2000.search(datum)):
        raise SurveyError("not_etrs", **named)
    if not is_etrf2000:
        warn(problem("taken_as_etrf2000", **named))
    if crs.isGeographic():
        return ordinates
    return transformed(QgsCoordinateTransform(crs, base, QgsCoordinateTransformContext()), ordinates)


@dataclass(frozen=True)
class Reprojected:
    ordinates: Points
    operation: str
    accuracy: float
    """Metres, as the EPSG registry states them. NaN where it states none."""


def reprojected(
    degrees: Points, crs: QgsCoordinateReferenceSystem, context: QgsCoordinateTransformContext, controllers: Points
) -> Reprojected:
    """Where only projecting gives the `controllers` own ordinates, the degrees are in the datum of `crs` already."""
    placed = degrees[np.isfinite(degrees).all(axis=1)]
    middle, base = (
        QgsPointXY(*np.median(placed, axis=0).tolist()),
        QgsCoordinateReferenceSystem(crs.geographicCrsAuthId()),
    )
    if base.isValid() and np.isfinite(controllers).any():
        projected = _by_one_operation(degrees, base, crs, context, middle)
        if (np.hypot(*(projected.ordinates - controllers).T) < _SAME_GRID).any():
            return projected
    return _by_one_operation(degrees, etrs89() if etrs89().bounds().contains(middle) else wgs84(), crs, context, middle)


def _by_one_operation(
    degrees: Points,
    source: QgsCoordinateReferenceSystem,
    crs: QgsCoordinateReferenceSystem,
    context: QgsCoordinateTransformContext,
    middle: QgsPointXY,
) -> Reprojected:
    """One for all points, so that it can be named: the project's own, or else the best for the place."""
    usable = [each for each in QgsDatumTransform.operations(source, crs) if each.isAvailable]
    own = context.calculateCoordinateOperation(source, crs)
    if not (own or usable):
        raise SurveyError("no_way_to_wgs84", crs=crs_name(crs))
    fitting = [each for each in usable if (each.proj == own if own else each.bounds.contains(middle))]
    chosen = fitting[0] if fitting else None if own else usable[0]
    transform = QgsCoordinateTransform(source, crs, context)
    transform.setAllowFallbackTransforms(False)
    if chosen and not own:
        transform.setCoordinateOperation(chosen.proj)
    stated = fitting[0].accuracy if fitting and fitting[0].accuracy >= 0 else math.nan
    accuracy = 0.0 if crs.geographicCrsAuthId() == source.authid() else stated
    return Reprojected(
        transformed(transform, degrees), f"{crs_name(source)}: {chosen.name if chosen else own}", accuracy
    )
