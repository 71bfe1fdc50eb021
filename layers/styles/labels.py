"""Labels. Point numbers win over the texts along lines."""

from __future__ import annotations

from qgis.core import (
    QgsLabelLineSettings,
    QgsPalLayerSettings,
    QgsProperty,
    QgsRuleBasedLabeling,
    QgsTextBufferSettings,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor

from .symbols import BLACK


def _label(text: str, is_expression: bool, colour: str, size: float, priority: int) -> QgsPalLayerSettings:
    halo = QgsTextBufferSettings()
    halo.setEnabled(True)
    halo.setSize(0.7)
    halo.setColor(QColor("white"))
    look = QgsTextFormat()
    look.setSize(size)
    look.setColor(QColor(colour))
    look.setBuffer(halo)
    label = QgsPalLayerSettings()
    label.fieldName, label.isExpression, label.priority = text, is_expression, priority
    label.setFormat(look)
    return label


def over_point(expression: str, colour: str, size: float, priority: int, least_scale: float) -> QgsPalLayerSettings:
    """It shows only on a map that is larger than 1 : `least_scale`."""
    label = _label(expression, True, colour, size, priority)
    label.placement = QgsPalLayerSettings.Placement.OverPoint
    label.scaleVisibility, label.minimumScale = True, least_scale
    label.obstacleSettings().setIsObstacle(False)
    return label


def beside_point(column: str, priority: int, colour: str = BLACK, size: float = 9) -> QgsPalLayerSettings:
    label = _label(column, False, colour, size, priority)
    label.placement, label.dist = QgsPalLayerSettings.Placement.AroundPoint, 1.5
    return label


def along_line(
    expression: str, colour: str, shortest: float = 0.0, priority: int = 2, curved: bool = False
) -> QgsPalLayerSettings:
    """A line that is under `shortest` millimetres on the map gets its text only when the user zooms in."""
    label = _label(expression, True, colour, 8, priority)
    label.placement = QgsPalLayerSettings.Placement.Curved if curved else QgsPalLayerSettings.Placement.Line
    label.dist = 0.8
    if not curved:
        # Left to try every place along a fan of lines, QGIS takes seconds for a hundred of them.
        label.lineSettings().setAnchorType(QgsLabelLineSettings.AnchorType.Strict)
    label.thinningSettings().setMinimumFeatureSize(shortest)
    label.obstacleSettings().setIsObstacle(False)
    return label


def at_line_end(expression: str) -> QgsPalLayerSettings:
    """For lines that may be shorter than their text."""
    label = beside_point(expression, 6)
    label.isExpression = label.geometryGeneratorEnabled = True
    label.geometryGenerator = "end_point($geometry)"
    label.geometryGeneratorType = QgsWkbTypes.GeometryType.PointGeometry
    return label


def inside_polygon(text: str, is_expression: bool, lower: float, colour: str = BLACK) -> QgsPalLayerSettings:
    label = _label(text, is_expression, colour, 9, 5)
    label.placement, label.centroidInside, label.yOffset = QgsPalLayerSettings.Placement.OverPoint, True, lower
    label.thinningSettings().setMinimumFeatureSize(8)
    label.obstacleSettings().setIsObstacle(False)
    return label


def vary(label: QgsPalLayerSettings, condition: str, **values: tuple[object, object]) -> None:
    """Gives each named property one value where the condition holds, and another elsewhere."""
    for name, (where, elsewhere) in values.items():
        value = QgsProperty.fromExpression(f"if({condition}, {where}, {elsewhere})")
        label.dataDefinedProperties().setProperty(getattr(QgsPalLayerSettings.Property, name), value)


def set_labels(layer: QgsVectorLayer, *labels: QgsPalLayerSettings) -> None:
    if len(labels) == 1:
        layer.setLabeling(QgsVectorLayerSimpleLabeling(labels[0]))
    else:
        root = QgsRuleBasedLabeling.Rule(None)
        for label in labels:
            root.appendChild(QgsRuleBasedLabeling.Rule(label))
        layer.setLabeling(QgsRuleBasedLabeling(root))
    layer.setLabelsEnabled(True)
