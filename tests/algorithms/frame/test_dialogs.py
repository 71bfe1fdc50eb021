"""A dialog shows what a first run needs."""

import pytest
from qgis.core import QgsProcessingParameterDefinition
from smernik.algorithms.provider import algorithm_classes
from support.qgis_tools import algorithm, points, refusal


@pytest.mark.parametrize("key", [task.key for task in algorithm_classes()])
def test_a_first_run_has_few_parameters_and_outputs(key):
    task, advanced = algorithm(key), QgsProcessingParameterDefinition.Flag.FlagAdvanced
    inputs = [definition for definition in task.parameterDefinitions() if not definition.isDestination()]
    assert len([definition for definition in inputs if not definition.flags() & advanced]) <= 7
    assert sum(output.createByDefault() for output in task.destinationParameterDefinitions()) <= 4
    choosers = [definition.type() == "field" for definition in inputs]
    assert choosers == sorted(choosers)


def test_an_impossible_mean_height_is_refused():
    sighting = {"station": "12", "target": "38", "distance": 100.0}
    message = refusal("reduce_observations", POINTS=points(), OBSERVATIONS=[sighting], MEAN_HEIGHT=-999999998)
    assert "MEAN_HEIGHT" in message
