"""The order of a run's layers in the project."""

from itertools import permutations

import pytest
from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsProcessingOutputLayerDefinition, QgsProject
from support.examples import VILLAGE
from support.qgis_tools import points, run


@pytest.mark.parametrize("order", list(permutations(["OUTPUT", "LINES", "ELLIPSES"])))
def test_points_lie_above_the_other_outputs_and_the_users_layers_stay(qgis_app, order):
    project, context = QgsProject(), QgsProcessingContext()
    context.setProject(project)
    own = project.addMapLayer(points())
    sinks = {name: QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", project) for name in order}
    files = {"FIELD_BOOK": str(VILLAGE / "village.zap"), "COORDINATES": str(VILLAGE / "known_points.txt")}
    result, ids = run("compute_survey", context=context, REPORT=None, **files, **sinks), {}
    for name in order:
        layer = project.addMapLayer(context.temporaryLayerStore().takeMapLayer(result.layer(name)), False)
        project.layerTreeRoot().insertLayer(0, layer)
        styler = context.layerToLoadOnCompletionDetails(result[name]).postProcessor()
        styler.postProcessLayer(layer, context, QgsProcessingFeedback())
        ids[name] = layer.id()
    qgis_app.processEvents()
    others = [ids[name] for name in reversed(order) if name != "OUTPUT"]
    assert project.layerTreeRoot().findLayerIds() == [ids["OUTPUT"], *others, own.id()]
    assert project.count() == 4
