"""Writes examples/models: `make models`. Run it on the oldest supported QGIS, whose files every later one reads."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Mapping
from typing import Any

import checkout  # noqa: F401
from package import ROOT
from parts.declarations import default_of, inputs_of
from qgis.analysis import QgsNativeAlgorithms
from qgis.core import (
    Qgis,
    QgsApplication,
    QgsProcessing,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
    QgsProcessingModelParameter,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFile,
    QgsProcessingParameterString,
)
from qgis.PyQt.QtCore import QPointF, QSizeF, QVariant
from smernik.algorithms.provider import SmernikProvider

FOLDER = ROOT / "examples" / "models"
Cell = tuple[float, float]
"""A column and a row of the designer's grid."""

given = QgsProcessingModelChildParameterSource.fromModelParameter
fixed = QgsProcessingModelChildParameterSource.fromStaticValue


def output_of(step: str) -> Any:
    return QgsProcessingModelChildParameterSource.fromChildOutput(step, "OUTPUT")


def _placed(component: Any, cell: Cell) -> Any:
    component.setPosition(QPointF(150 + 290 * cell[0], 60 + 120 * cell[1]))
    component.setSize(QSizeF(240, 34))
    return component


class Model:
    def __init__(self, name: str, description: str) -> None:
        self.algorithm = QgsProcessingModelAlgorithm(name, "Smernik")
        self.algorithm.setHelpContent({"ALG_DESC": description})
        self.order: list[str] = []

    def take(self, definition: Any, cell: Cell) -> None:
        self.order.append(definition.name())
        self.algorithm.addModelParameter(definition, _placed(QgsProcessingModelParameter(definition.name()), cell))

    def step(self, name: str, algorithm: str, title: str, cell: Cell, **sources: Any) -> None:
        child = _placed(QgsProcessingModelChildAlgorithm(algorithm), cell)
        child.setChildId(name)
        child.setDescription(title)
        # The designer saves every default, and calls a step without them invalid.
        defaults = {definition.name(): default_of(definition) for definition in inputs_of(child.algorithm())}
        usual = {parameter: fixed(value) for parameter, value in defaults.items() if value is not None}
        for parameter, source in (usual | sources).items():
            child.addParameterSources(parameter, source if isinstance(source, list) else [source])
        self.algorithm.addChildAlgorithm(child)

    def give(self, step: str, outputs: Mapping[str, tuple[str, Cell]]) -> None:
        """Each of the step's outputs with its name in the model. A run knows it as `<step>:<name>`."""
        boxes = {}
        for output, (name, cell) in outputs.items():
            boxes[name] = _placed(QgsProcessingModelOutput(name, name), cell)
            boxes[name].setChildId(step)
            boxes[name].setChildOutputName(output)
        self.algorithm.childAlgorithm(step).setModelOutputs(boxes)

    def save(self, name: str) -> None:
        self.algorithm.setParameterOrder(self.order)
        self.algorithm.updateDestinationParameters()
        valid, issues = self.algorithm.validate()
        if not (valid and self.algorithm.toFile(str(FOLDER / name))):
            raise SystemExit(f"{name} was not written: {issues}")
        print((FOLDER / name).relative_to(ROOT))


def _choice(algorithm: str, name: str) -> Any:
    """The algorithm's own choice, as an input of the model."""
    task = QgsApplication.processingRegistry().algorithmById(algorithm)
    own = task.parameterDefinition(name)
    return QgsProcessingParameterEnum(name, own.description(), own.options(), defaultValue=own.defaultValue())


def field_book_model() -> Model:
    model = Model(
        "Field book to coordinate list",
        "Computes a field book by the polar method in EPSG:5514, gives each new point its accuracy class, and writes "
        "a coordinate list. The list has no place for warnings: read them in the points and the protocol.",
    )
    model.take(QgsProcessingParameterFile("FIELD_BOOK", "Field book"), (1, 0))
    model.take(QgsProcessingParameterFile("COORDINATES", "List of known points"), (2, 0))
    model.take(_choice("smernik:polar_survey", "LIMIT_SET"), (0, 1.5))
    model.take(_choice("smernik:accuracy_class", "STANDARD"), (0, 2.5))
    model.take(QgsProcessingParameterBoolean("STRICT", "Stop at the first failed row", False), (0, 0.5))
    strict = given("STRICT")
    model.step(
        "book", "smernik:import_field_book", "Import field book", (1, 1), INPUT=given("FIELD_BOOK"), STRICT=strict
    )
    model.step(
        "known", "smernik:import_coordinates", "Import known points", (2, 1), INPUT=given("COORDINATES"), STRICT=strict
    )
    survey = {"POINTS": output_of("known"), "OBSERVATIONS": output_of("book"), "LIMIT_SET": given("LIMIT_SET")}
    model.step("polar", "smernik:polar_survey", "Polar survey", (1, 2.2), **survey, STRICT=strict)
    classes = {"POINTS": output_of("polar"), "STANDARD": given("STANDARD")}
    model.step("class", "smernik:accuracy_class", "Accuracy class", (1, 3.2), **classes)
    model.step("export", "smernik:export_coordinates", "Export coordinate list", (1, 4.2), POINTS=output_of("class"))
    model.give("polar", {"REPORT": ("Protocol", (2.2, 2.7))})
    model.give("class", {"OUTPUT": ("Points", (2.2, 3.7))})
    model.give("export", {"OUTPUT": ("List", (2.2, 4.7))})
    return model


def intersection_model() -> Model:
    model = Model(
        "Intersection to bearing lines",
        "Intersects new points by bearings in gon, then draws the bearing and distance from one point to all the "
        "others, known and new. The known points need a column id.",
    )
    sources = QgsProcessing.SourceType
    model.take(QgsProcessingParameterFeatureSource("POINTS", "Known points", [sources.TypeVector]), (0, 0))
    model.take(QgsProcessingParameterFeatureSource("INPUT", "Measured bearings", [sources.TypeVector]), (1, 0))
    model.take(QgsProcessingParameterString("STATION", "Point that the lines start at"), (0, 3.4))
    rays = {"POINTS": given("POINTS"), "INPUT": given("INPUT")}
    model.step("intersect", "smernik:intersection_bearings", "Intersection by bearings", (1, 1.1), **rays)
    # A table of y and x has no geometry to merge until one of Smernik's algorithms has given it one.
    model.step("known", "smernik:check_point_field", "Known points as a layer", (0, 1.1), POINTS=given("POINTS"))
    # Layers merge only if their fields of one name have one type, and the new points' ids are text.
    text_id = {"name": "id", "expression": '"id"', "type": int(QVariant.String), "length": 0, "precision": 0}
    ids = {"INPUT": output_of("known"), "FIELDS_MAPPING": fixed([text_id])}
    model.step("ids", "native:refactorfields", "Keep the id, as text", (0, 2.3), **ids)
    layers = [output_of("intersect"), output_of("ids")]
    model.step("merge", "native:mergevectorlayers", "Known and new points", (1, 2.3), LAYERS=layers)
    lines = {"POINTS": output_of("merge"), "STATION": given("STATION")}
    model.step("bearings", "smernik:bearing_distance", "Bearing and distance", (1, 3.4), **lines)
    model.give("intersect", {"OUTPUT": ("Points", (2.2, 1.4)), "REPORT": ("Protocol", (2.2, 1.9))})
    model.give("bearings", {"OUTPUT": ("Lines", (2.2, 3.9))})
    return model


def main() -> None:
    if not Qgis.version().startswith("3.22."):
        raise SystemExit(f"The models are saved by QGIS 3.22, and this is {Qgis.version()}.")
    with tempfile.TemporaryDirectory() as profile:
        os.environ.update(QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=profile)
        application = QgsApplication([], False)
        application.initQgis()
        providers = QgsNativeAlgorithms(), SmernikProvider()
        for provider in providers:
            application.processingRegistry().addProvider(provider)
        field_book_model().save("field_book_to_list.model3")
        intersection_model().save("intersection_to_lines.model3")
        application.exitQgis()


if __name__ == "__main__":
    main()
