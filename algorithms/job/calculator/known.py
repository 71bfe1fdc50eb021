"""The known points of a layer, read once and kept until the layer changes."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsVectorLayer

from ....core.arrays import Mask, Texts
from ....core.classical.measured import median_height
from ....core.fieldwork.jobs.all_points import GIVEN
from ....core.points.numbers import free_number, is_full, short_numbers
from ....core.problems import Problem
from ....formats.tables.headings import match
from ...classical.bearing_distance import BearingDistance
from ...classical.parts.lengths import POINTS_WITH_ANY_HEIGHTS
from ...frame.algorithm import Algorithm
from ...frame.reading.points import DESCRIBED, PointLayer
from ...frame.run import SYSTEM_FACT, Run
from ...office.check_distances import CLASS, quality_codes
from ..engine.computation import Computation

_POINTS = replace(POINTS_WITH_ANY_HEIGHTS, further=(*POINTS_WITH_ANY_HEIGHTS.further, *DESCRIBED, CLASS))
"""With all that some task needs of them."""


@dataclass(frozen=True)
class Known:
    layer: PointLayer
    warnings: list[Problem]
    facts: list[tuple[str, str]]

    @classmethod
    def of_job(cls, computation: Computation, name: str) -> Known:
        """With the errors that a step adds, so that the calculator shows what the job will keep."""
        layer = PointLayer.held(computation.table.to_stand_on, computation.axes, name)
        return cls(layer, [], [(SYSTEM_FACT, computation.axes.name)])

    @cached_property
    def short_numbers(self) -> Texts:
        return short_numbers(self.layer.points.ids)

    @cached_property
    def is_of_cadastre(self) -> Mask:
        points = self.layer.points
        return np.asarray((points.method == GIVEN) & np.array(list(map(is_full, points.ids.tolist())), dtype=bool))

    @cached_property
    def next_number(self) -> int:
        return free_number(self.layer.points.ids.tolist())

    @cached_property
    def usual_height(self) -> float | None:
        """Of all the points, which a computation on `only` a few cannot tell."""
        return median_height(self.layer.points)

    def only(self, positions: list[int]) -> PointLayer:
        """A few of the points, so that a computation takes no longer in a large layer."""
        return replace(self.layer, points=self.layer.points.select(np.unique(np.array(positions, dtype=np.intp))))


def new_run(algorithm: Algorithm, parameters: dict[str, Any]) -> Run:
    """With no project, so that it works in any thread."""
    return Run(algorithm, parameters, QgsProcessingContext(), QgsProcessingFeedback())


def read_known(layer: QgsVectorLayer, number_field: str) -> Known:
    """By the algorithms' own reader, so the same layers are refused for the same reasons."""
    reader = BearingDistance()
    reader.initAlgorithm()
    run = new_run(reader, {_POINTS.name: layer, _POINTS.id_parameter: number_field})
    known = run[_POINTS]
    points = known.points.changed(quality=quality_codes(known))
    # Such a point has no height, which is no doubt of the many results that need none.
    warnings = [warning for warning in run.warnings if warning.code != "two_heights"]
    return Known(PointLayer.held(points, known.axes, known.name), warnings, run.facts)


def usual_number_field(layer: QgsVectorLayer) -> str:
    """Empty if no field is named like a point number."""
    names = layer.fields().names()
    place = match(names, ("id",)).places.get("id")
    return names[place.column] if place else ""
