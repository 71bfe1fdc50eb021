"""What every algorithm owes to Processing."""

import pytest
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
    QgsProcessingModelParameter,
    QgsProcessingParameterFeatureSource,
    QgsProcessingUtils,
)
from smernik.algorithms.frame.writing.outputs import LayerOutput
from smernik.algorithms.provider import algorithm_classes
from support.qgis_tools import Log, algorithm, points, rows_of, table


@pytest.mark.parametrize("key", [task.key for task in algorithm_classes()])
def test_declarations(key):
    task = algorithm(key)
    assert len(task.shortHelpString()) > 150 and len(task.tags()) > 2 and task.group()
    declared = [definition.name() for parameter in task.takes for definition in parameter.definitions()]
    assert len(declared) == len(set(declared)) and all(map(task.parameterDefinition, declared))
    for output in task.gives:
        names = [field.name for field in output.fields] if isinstance(output, LayerOutput) else []
        assert len(names) == len(set(names)) and all(len(name) <= 10 for name in names), names


def test_a_saved_model_feeds_an_intersection_to_bearing_distance(tmp_path):
    algorithm("hansen")
    source = QgsProcessingModelChildParameterSource
    model = QgsProcessingModelAlgorithm("chain", "tests")
    for name in ("POINTS", "INPUT"):
        model.addModelParameter(QgsProcessingParameterFeatureSource(name, name, [5]), QgsProcessingModelParameter(name))
    first, second = (
        QgsProcessingModelChildAlgorithm(f"smernik:{key}") for key in ("intersection_distances", "bearing_distance")
    )
    first.setChildId("first")
    for name in ("POINTS", "INPUT"):
        first.addParameterSources(name, [source.fromModelParameter(name)])
    second.setChildId("second")
    second.addParameterSources("POINTS", [source.fromChildOutput("first", "OUTPUT")])
    lines = QgsProcessingModelOutput("lines")
    lines.setChildOutputName("OUTPUT")
    second.setModelOutputs({"lines": lines})
    model.addChildAlgorithm(first)
    model.addChildAlgorithm(second)
    assert model.toFile(str(tmp_path / "chain.model3"))

    loaded, context = QgsProcessingModelAlgorithm(), QgsProcessingContext()
    assert loaded.fromFile(str(tmp_path / "chain.model3"))
    known = points({"A": (600000, 1100000), "B": (600000, 1100080)})
    rows = [{"target": s, "point_a": "A", "point_b": "B", "dist_a": 50, "dist_b": 50, "side": s} for s in "LR"]
    (output,) = (definition.name() for definition in loaded.destinationParameterDefinitions())
    values, succeeded = loaded.run({"POINTS": known, "INPUT": table(rows), output: "memory:"}, context, Log())
    (line,) = rows_of(QgsProcessingUtils.mapLayerFromString(values[output], context))
    assert succeeded and (line["bearing"], line["distance"]) == pytest.approx((100, 60))


def test_one_instance_runs_a_batch_and_keeps_nothing_between_rows():
    task, context, found = algorithm("bearing_distance"), QgsProcessingContext(), []
    for crs, dy in (("EPSG:5514", 30), ("EPSG:5513", 40), ("EPSG:32633", 50)):
        layer = points({"A": (600000, 1100000), "B": (600000 + dy, 1100000)}, crs)
        values, _ = task.run({"POINTS": layer, "OUTPUT": "memory:"}, context, Log())
        output = QgsProcessingUtils.mapLayerFromString(values["OUTPUT"], context)
        found += [(output.crs().authid(), row["bearing"], row["distance"]) for row in rows_of(output)]
    assert found == [("EPSG:5514", 100, 30), ("EPSG:5513", 100, 40), ("EPSG:32633", 100, 50)]
