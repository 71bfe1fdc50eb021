"""The scale of a layer's projection, and whether it is the same in every direction."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

import numpy as np
from qgis.core import QgsCoordinateTransformContext, QgsCsException, QgsDistanceArea, QgsPointXY

from ..core.arrays import Floats, Points
from ..core.fieldwork.scale import krovak_scale
from ..core.plane import unit_vector
from ..core.problems import SurveyError
from .axes import Axes

_HALF_STEP = 500.0
_STAR = unit_vector(np.arange(4) * np.pi / 4)
_LARGEST_DISTORTION = 1e-5
"""A centimetre on a kilometre. Near its centre, a projection that is not conformal stays within it."""


def projection_scale(axes: Axes, context: QgsCoordinateTransformContext) -> Callable[[Points], Floats] | None:
    """m at some y, x. None for a local system, which has no scale."""
    if axes.is_sjtsk:
        return lambda yx: krovak_scale(yx - axes.offset)
    ellipsoid = _ellipsoid(axes, context)
    if ellipsoid is None:
        return None
    return lambda yx: _scales(ellipsoid, axes.to_layer(yx), np.eye(2)).mean(axis=-1).reshape(yx.shape[:-1])


def require_conformal(axes: Axes, yx: Points, layer: str) -> None:
    """Refuses a CRS that bends angles where the points lie: no one scale would bring a measurement into it."""
    ellipsoid = None if axes.is_sjtsk else _ellipsoid(axes, QgsCoordinateTransformContext())
    placed = yx[np.isfinite(yx).all(axis=1) & ~axes.system.outside(yx)] if ellipsoid else yx[:0]
    if len(placed):
        outermost = placed[np.unique([placed.argmin(axis=0), placed.argmax(axis=0)])]
        distortion = np.nan_to_num(np.ptp(_scales(ellipsoid, axes.to_layer(outermost), _STAR), axis=1)).max()
        if distortion > _LARGEST_DISTORTION:
            raise SurveyError("not_conformal", layer=layer, crs=axes.name, error=100 * distortion)


def _ellipsoid(axes: Axes, context: QgsCoordinateTransformContext) -> QgsDistanceArea | None:
    ellipsoid = QgsDistanceArea()
    ellipsoid.setSourceCrs(axes.crs, context)
    is_set = axes.crs.isValid() and ellipsoid.setEllipsoid(axes.crs.ellipsoidAcronym())
    return ellipsoid if is_set and ellipsoid.willUseEllipsoid() else None


def _scales(ellipsoid: QgsDistanceArea, ordinates: Points, directions: Points) -> Floats:
    """(places, directions). crs.factors() counts longitude from the CRS's own meridian, so short lines are measured."""
    places = ordinates.reshape(-1, 2)
    scales = np.full((len(places), len(directions)), np.nan)
    for row in np.flatnonzero(np.isfinite(places).all(axis=1)):
        for column, step in enumerate(_HALF_STEP * directions):
            with suppress(QgsCsException, ZeroDivisionError):
                on_ellipsoid = ellipsoid.measureLine(QgsPointXY(*places[row] - step), QgsPointXY(*places[row] + step))
                scales[row, column] = 2 * _HALF_STEP / on_ellipsoid
    return scales
