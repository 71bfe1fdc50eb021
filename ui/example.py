"""The village example: its known points as a layer, and the parameters that compute its survey."""

from __future__ import annotations

from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsProject, QgsVectorLayer

from ..algorithms.fieldwork.files import import_coordinates
from ..algorithms.frame.about import ROOT
from ..algorithms.network.compute_survey import COORDINATES, FIELD_BOOK
from ..i18n import tr
from ..layers.styles import style_layer

_FOLDER = ROOT / "examples" / "village"
_MARK = "smernik/example"
SURVEY = {FIELD_BOOK.name: str(_FOLDER / "village.zap"), COORDINATES.name: str(_FOLDER / "known_points.txt")}


def example_points(project: QgsProject) -> QgsVectorLayer:
    """A temporary layer, so that no edit reaches the plugin's folder. The project gets it only once."""
    for layer in project.mapLayers().values():
        # A temporary layer comes back empty from a saved project.
        if layer.customProperty(_MARK) and layer.featureCount() > 0:
            return layer
    algorithm, context = import_coordinates.ImportCoordinates().create(), QgsProcessingContext()
    output = import_coordinates.OUTPUT.name
    parameters = {import_coordinates.INPUT.name: SURVEY[COORDINATES.name], output: "memory:"}
    results, _succeeded = algorithm.run(parameters, context, QgsProcessingFeedback(), {}, False)
    layer = context.takeResultLayer(results[output])
    layer.setName(tr("Example: known points"))
    layer.setCustomProperty(_MARK, True)
    style_layer(layer, import_coordinates.OUTPUT.fields, known=True, rounded=False)
    if not project.count():
        project.setCrs(layer.crs())
    project.addMapLayer(layer)
    return layer
