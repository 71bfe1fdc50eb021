"""The algorithms' declarations, for the scripts that describe them. Reading them needs no running QGIS."""

from __future__ import annotations

import importlib
import importlib.util
import sys
from typing import Any

from package import PLUGIN, ROOT
from qgis.core import QgsProcessing, QgsProcessingParameterDefinition, QgsProcessingParameterNumber

_SOURCE = QgsProcessing.SourceType
_GEOMETRIES = {
    _SOURCE.TypeVectorPoint: "points",
    _SOURCE.TypeVectorLine: "lines",
    _SOURCE.TypeVectorPolygon: "polygons",
    _SOURCE.TypeVectorAnyGeometry: "layer",
    _SOURCE.TypeVector: "table",
}


def plugin_module(name: str) -> Any:
    """`core.plane` is `smernik.core.plane`, whatever the checkout's folder is called."""
    if PLUGIN not in sys.modules:
        spec = importlib.util.spec_from_file_location(PLUGIN, ROOT / "__init__.py")
        if spec is None or spec.loader is None:
            raise ImportError(f"{ROOT} is not the plugin's folder")
        sys.modules[PLUGIN] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules[PLUGIN])
    return importlib.import_module(f"{PLUGIN}.{name}")


def algorithms() -> list[Any]:
    """By id, with their parameters, in English."""
    found = sorted((kind() for kind in plugin_module("algorithms.provider").algorithm_classes()), key=lambda a: a.key)
    with plugin_module("i18n").language("en"):
        for algorithm in found:
            algorithm.initAlgorithm()
    return found


def inputs_of(algorithm: Any) -> list[Any]:
    return [definition for definition in algorithm.parameterDefinitions() if not definition.isDestination()]


def is_optional(definition: Any) -> bool:
    return bool(definition.flags() & QgsProcessingParameterDefinition.Flag.FlagOptional)


def default_of(definition: Any) -> Any:
    """None where there is none. QGIS gives that as None or as NULL, by its version."""
    value = definition.defaultValue()
    return value if isinstance(value, (bool, int, float, str)) else None


def type_of(definition: Any) -> str:
    if definition.type() == "source":
        return " or ".join(_GEOMETRIES[_SOURCE(kind)] for kind in definition.dataTypes())
    if definition.type() == "number" and definition.dataType() == QgsProcessingParameterNumber.Type.Integer:
        return "integer"
    return str(definition.type())


def output_type(output: Any) -> str:
    if hasattr(output, "geometry"):
        return _GEOMETRIES[output.geometry]
    if hasattr(output, "file_filter"):
        return "file"
    return "text" if output.is_text else "number"
