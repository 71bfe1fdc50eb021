"""How a layer of results looks on the map and in the attribute table.

Start with `style_layer`. It has `attributes` set up the table, and then picks a look from `maps`, `site_plan` or
`terrain` by the layer's geometry and fields. No stored value changes. A coordinate gets its unit in the heading, and is
shown to the millimetre:

>>> from qgis.core import QgsVectorLayer
>>> from smernik.layers.styles import style_layer
>>> from smernik.report.fields.common import ID, Y
>>> layer = QgsVectorLayer("Point?crs=EPSG:5514&field=id:string&field=y:double", "points", "memory")
>>> style_layer(layer, [ID, Y])
>>> layer.attributeAlias(1), layer.editorWidgetSetup(1).config()["Precision"]
('Y [m]', 3)
"""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import QgsVectorLayer, QgsWkbTypes

from ...core.angles import AngleUnit
from ...core.table import Field
from .attributes import describe_columns, round_columns
from .maps import style_lines, style_points, style_polygons
from .site_plan import style_drawing
from .subject import Subject
from .terrain import terrain_style

__all__ = ["style_layer"]


def style_layer(
    layer: QgsVectorLayer,
    fields: Sequence[Field],
    angle_unit: AngleUnit = AngleUnit.GON,
    *,
    known: bool = False,
    carried: int = 0,
    id_column: str = "id",
    rounded: bool = True,
) -> None:
    """Call it on the main thread. Of `fields`, those that the layer lacks are passed over.

    `known` points are drawn as triangles. The first `carried` columns are the user's, whatever their names.
    `id_column` names the features. Numbers that are not `rounded` show every digit and can be edited.
    """
    subject = Subject(layer, fields, angle_unit, carried, id_column)
    describe_columns(subject)
    if rounded:
        round_columns(subject)
    geometry = layer.geometryType()
    if subject.has("symbol", "colour", "status") and layer.isSpatial():
        style_drawing(subject)
    elif style := terrain_style(subject):
        style(subject)
    elif geometry == QgsWkbTypes.GeometryType.PointGeometry:
        style_points(subject, known)
    elif geometry == QgsWkbTypes.GeometryType.LineGeometry and subject.own:
        style_lines(subject)
    elif geometry == QgsWkbTypes.GeometryType.PolygonGeometry and subject.own:
        style_polygons(subject)
    layer.emitStyleChanged()
    layer.triggerRepaint()
