"""The scale of a layer's projection."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from qgis.core import QgsCoordinateTransformContext, QgsDistanceArea, QgsPointXY

from ..core.arrays import Floats, Points
from ..core.fieldwork.scale import krovak_scale
from .axes import Axes

_HALF_STEP = 500.0


def projection_scale(axes: Axes, context: QgsCoordinateTransformContext) -> Callable[[Points], Floats] | None:
    """m at some y, x. None for a local system, which has no scale."""
    if axes.is_sjtsk:
        return lambda yx: krovak_scale(yx - axes.offset)
    ellipsoid = QgsDistanceArea()
    ellipsoid.setSourceCrs(axes.crs, context)
    if not (
        axes.crs.isValid() and ellipsoid.setEllipsoid(axes.crs.ellipsoidAcronym()) and ellipsoid.willUseEllipsoid()
    ):
        return None

    def scale(yx: Points) -> Floats:
        # crs.factors() counts longitude from the CRS's own meridian, so a short cross is measured instead.
        places = axes.to_layer(yx).reshape(-1, 2)
        scales = np.full(len(places), np.nan)
        for row in np.flatnonzero(np.isfinite(places).all(axis=1)):
            arms = [(places[row] - step, places[row] + step) for step in _HALF_STEP * np.eye(2)]
            on_ellipsoid = sum(ellipsoid.measureLine(QgsPointXY(*start), QgsPointXY(*end)) for start, end in arms)
            scales[row] = 4 * _HALF_STEP / on_ellipsoid if on_ellipsoid else np.nan
        return scales.reshape(yx.shape[:-1])

    return scale
