"""The layers that points are tied to."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsProcessing, QgsProcessingParameterMultipleLayers, QgsVectorLayer

from ....core.arrays import Points, Texts, texts
from ....core.point_field.cards.surroundings import Surroundings
from ....core.problems import SurveyError, problem
from ....i18n import _, tr
from ....layers.axes import Axes
from ....layers.files import stored_in
from ....layers.sources.nearby import read_nearby
from ...frame.run import Parameter, Run


@dataclass(frozen=True, eq=False)
class _Layers(Parameter[list[QgsVectorLayer]]):
    name: str
    label: str

    def definitions(self) -> list[Any]:
        kind = QgsProcessing.SourceType.TypeVectorAnyGeometry
        return [QgsProcessingParameterMultipleLayers(self.name, tr(self.label), kind, None, True)]

    def read(self, run: Run) -> list[QgsVectorLayer]:
        given, layers = run.given(self.name), []
        # One at a time, since QGIS passes over a layer that it cannot open.
        for each in given if isinstance(given, list) else [given]:
            if each is None or each == "":
                continue
            found = run.algorithm.parameterAsLayerList({self.name: each}, self.name, run.context)
            if not found or not all(isinstance(layer, QgsVectorLayer) and layer.isValid() for layer in found):
                raise SurveyError("unreadable_layer", parameter=self.name)
            layers += found
        for layer in layers:
            run.inputs += stored_in(layer)
            run.state(self.label, layer.name())
        return layers


NEARBY = _Layers("NEARBY", _("Nearby buildings, fences and other things"))


@dataclass(frozen=True)
class Nearby:
    """The things in all the layers. The texts are by corner."""

    around: Surroundings
    names: Texts
    layers: Texts
    other_datums: Texts


def things_around(run: Run, axes: Axes, yx: Points, margin: float) -> Nearby:
    box = np.array([yx.min(axis=0) - margin, yx.max(axis=0) + margin])
    layers = [read_nearby(layer, axes, box, run.context, run.warn, run.step(0.2)) for layer in run[NEARBY]]
    for layer in layers:
        if not len(layer.vertices):
            run.remark(problem("nothing_nearby", layer=layer.name))
        elif layer.other_datum:
            run.warn(problem("nearby_in_other_datum", layer=layer.name, crs=layer.other_datum))
    around = Surroundings.of(
        np.concatenate([np.empty((0, 2)), *(layer.vertices for layer in layers)]),
        np.concatenate([np.empty(0, dtype=np.intp), *(layer.sizes for layer in layers)]),
    )
    names = np.concatenate([texts([]), *(layer.feature_names for layer in layers)])[around.corner_vertices]
    source = np.searchsorted(np.cumsum([len(layer.vertices) for layer in layers]), around.corner_vertices, "right")
    layer_names, datums = texts([layer.name for layer in layers]), texts([layer.other_datum for layer in layers])
    return Nearby(around, names, layer_names[source], datums[source])
