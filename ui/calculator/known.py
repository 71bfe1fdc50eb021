"""The known points of a layer, read once and kept until the layer changes."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsProject, QgsVectorLayer

from ...algorithms.classical.bearing_distance import BearingDistance
from ...algorithms.frame.algorithm import Algorithm
from ...algorithms.frame.points import POINTS, PointLayer
from ...algorithms.frame.run import Run
from ...core.points import PointSet
from ...core.problems import Problem

_NUMBER_FIELDS = ("id", "cislo", "číslo", "cislo_bodu", "cb", "bod", "number", "point", "point_id", "name")


@dataclass(frozen=True)
class Known:
    layer: PointLayer
    warnings: list[Problem]
    facts: list[tuple[str, str]]

    def only(self, positions: list[int]) -> PointLayer:
        """A few of the points, so that a computation takes no longer in a large layer."""
        points, kept = self.layer.points, np.unique(np.array(positions, dtype=np.intp))
        return replace(self.layer, points=PointSet(points.ids[kept], points.yx[kept], points.z[kept]))


def new_run(algorithm: Algorithm, parameters: dict[str, Any]) -> Run:
    context = QgsProcessingContext()
    context.setProject(QgsProject.instance())
    return Run(algorithm, parameters, context, QgsProcessingFeedback())


def read_known(layer: QgsVectorLayer, number_field: str) -> Known:
    """By the algorithms' own reader, so the same layers are refused for the same reasons."""
    reader = BearingDistance()
    reader.initAlgorithm()
    run = new_run(reader, {POINTS.name: layer, POINTS.id_parameter: number_field})
    return Known(run[POINTS], run.warnings, run.facts)


def usual_number_field(layer: QgsVectorLayer) -> str:
    """Empty if no field is named like a point number."""
    names = {name.lower(): name for name in layer.fields().names()}
    return next((names[name] for name in _NUMBER_FIELDS if name in names), "")
