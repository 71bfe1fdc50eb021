"""Layers from plain rows, and algorithm runs that give plain rows back."""

from dataclasses import dataclass

from qgis.core import (
    NULL,
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsField,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingUtils,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QVariant
from smernik.algorithms.provider import SmernikProvider
from support.examples import COURSE_POINTS

_TYPES = {str: QVariant.String, float: QVariant.Double, int: QVariant.LongLong}
_providers = []


def algorithm(name):
    registry = QgsApplication.processingRegistry()
    if registry.providerById("smernik") is None:
        _providers.append(SmernikProvider())
        registry.addProvider(_providers[-1])
    return registry.createAlgorithmById(name if ":" in name else f"smernik:{name}")


def table(rows, geometry="None", crs="", name="table"):
    """A memory layer from dicts. The key `wkt` is the geometry; a column that mixes types is text."""
    layer = QgsVectorLayer(geometry, name, "memory")
    layer.setCrs(QgsCoordinateReferenceSystem(crs))
    names = [key for key in dict.fromkeys(key for row in rows for key in row) if key != "wkt"]
    types = {}
    for key in names:
        seen = {float if isinstance(row[key], float) else type(row[key]) for row in rows if row.get(key) is not None}
        types[key] = str if str in seen else int if seen == {int} else float
    layer.dataProvider().addAttributes([QgsField(key, _TYPES[types[key]]) for key in names])
    layer.updateFields()
    features = []
    for row in rows:
        feature = QgsFeature(layer.fields())
        feature.setAttributes([None if row.get(key) is None else types[key](row[key]) for key in names])
        if row.get("wkt"):
            feature.setGeometry(QgsGeometry.fromWkt(row["wkt"]))
        features.append(feature)
    assert layer.dataProvider().addFeatures(features)[0]
    return layer


def ordinates(y, x, crs="EPSG:5514"):
    """Written out here, so that the tests do not lean on the plugin's own mapping."""
    return {"EPSG:5514": (-y, -x), "EPSG:8353": (-y, -x), "EPSG:5513": (x, y)}.get(crs, (y, x))


def points(coordinates=None, crs="EPSG:5514", name="points", **columns):
    """`coordinates` maps an id to the surveyor's (y, x) or (y, x, z). `columns` are lists in the same order."""
    rows = []
    for row, (point_id, (y, x, *z)) in enumerate((COURSE_POINTS if coordinates is None else coordinates).items()):
        first, second = ordinates(float(y), float(x), crs)
        own = {key: values[row] for key, values in columns.items()}
        rows.append({"id": point_id, "wkt": f"Point({first!r} {second!r})", **({"z": z[0]} if z else {}), **own})
    return table(rows, "Point", crs, name)


def saved(layer, path):
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = QgsVectorFileWriter.driverForExtension(path.suffix)
    options.fileEncoding = "UTF-8"
    error = QgsVectorFileWriter.writeAsVectorFormatV3(layer, str(path), QgsCoordinateTransformContext(), options)
    assert error[0] == QgsVectorFileWriter.WriterError.NoError, error
    return str(path)


def rows_of(layer):
    """Dicts with None for NULL, and the QgsGeometry under `geometry`."""
    names = layer.fields().names()
    return [
        {
            **{key: None if value == NULL else value for key, value in zip(names, f.attributes())},
            "geometry": f.geometry(),
        }
        for f in layer.getFeatures()
    ]


class Log(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.lines, self.warnings = [], []

    def pushInfo(self, text):
        self.lines.append(text)

    def pushWarning(self, text):
        self.lines.append(text)
        self.warnings.append(text)

    def reportError(self, text, fatalError=False):
        self.lines.append(text)


@dataclass
class Result:
    values: dict
    context: QgsProcessingContext
    log: str
    warnings: list

    def layer(self, name="OUTPUT"):
        return QgsProcessingUtils.mapLayerFromString(self.values[name], self.context)

    def rows(self, name="OUTPUT"):
        return rows_of(self.layer(name))

    def by_id(self, name="OUTPUT", key="id"):
        return {row[key]: row for row in self.rows(name)}

    @property
    def report(self):
        with open(self.values["REPORT"], encoding="utf-8") as file:
            return file.read()

    def __getitem__(self, name):
        return self.values[name]


def _are_rows(value):
    return isinstance(value, list) and all(isinstance(row, dict) for row in value)


def run(name, feedback=None, context=None, **parameters):
    """Runs with every output as a temporary one, unless it is given; None skips it. A list of dicts is a table."""
    task = algorithm(name)
    outputs = {definition.name(): "TEMPORARY_OUTPUT" for definition in task.destinationParameterDefinitions()}
    given = {key: table(value) if _are_rows(value) else value for key, value in parameters.items()}
    unknown = [key for key in given if task.parameterDefinition(key) is None]
    assert not unknown, f"{name} has no parameter {unknown}"
    given = {key: value for key, value in {**outputs, **given}.items() if value is not None}
    context, feedback = context or QgsProcessingContext(), feedback or Log()
    valid, message = task.checkParameterValues(given, context)
    if not valid:
        raise QgsProcessingException(message)
    values, succeeded = task.run(given, context, feedback, {}, False)
    assert succeeded
    return Result(values, context, "\n".join(getattr(feedback, "lines", [])), getattr(feedback, "warnings", []))


def refusal(name, **parameters):
    """The message of a run that must not succeed. It is one sentence to the user, never a traceback."""
    try:
        run(name, **parameters)
    except QgsProcessingException as error:
        assert "Traceback" not in str(error), error
        return str(error)
    raise AssertionError(f"{name} did not refuse")
