"""What an algorithm writes: layers, files and values."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsFeatureSink,
    QgsProcessing,
    QgsProcessingException,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFileDestination,
    QgsWkbTypes,
)

from ...core.problems import SurveyError
from ...core.table import Field
from ...i18n import _, tr
from ...layers.sink import Layout, WriteError, layout_of, write_features
from ...layers.source import Progress
from . import fields
from .loading import style_on_loading
from .run import Run

AS_POINTS = QgsProcessing.SourceType.TypeVectorPoint
AS_LINES = QgsProcessing.SourceType.TypeVectorLine
AS_POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon
AS_INPUT = QgsProcessing.SourceType.TypeVectorAnyGeometry
AS_TABLE = QgsProcessing.SourceType.TypeVector
_IN_MEMORY = ("memory:", "TEMPORARY_OUTPUT")


@dataclass(frozen=True, eq=False)
class Output:
    name: str
    label: str

    def add_to(self, algorithm: Any) -> None:
        raise NotImplementedError

    def is_wanted(self, run: Run) -> bool:
        return self.name == "OUTPUT" or run.is_set(self.name)

    def write(self, run: Run, content: Any, progress: Progress) -> Any:
        """Gives the value that the algorithm returns for this output."""
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class LayerOutput(Output):
    """Its content is `Features`. Every layer but `OUTPUT` can be skipped."""

    geometry: Any
    fields: tuple[Field, ...]
    by_default: bool = True

    def add_to(self, algorithm: Any) -> None:
        optional = self.name != "OUTPUT"
        algorithm.addParameter(
            QgsProcessingParameterFeatureSink(self.name, tr(self.label), self.geometry, None, optional, self.by_default)
        )

    def layout(self, content: Any) -> Layout:
        return layout_of(self.fields, content)

    def fill(self, sink: QgsFeatureSink, run: Run, content: Any, progress: Progress) -> None:
        write_features(sink, self.fields, content, run.angle_unit, progress)

    def write(self, run: Run, content: Any, progress: Progress) -> Any:
        layout, path = self.layout(content), destination_of(run, self)
        in_geopackage = ".gpkg" in path.lower() or not (Path(path).suffix or path.startswith(_IN_MEMORY))
        options = layout.geopackage_options() if in_geopackage else []
        try:
            sink, destination = run.algorithm.parameterAsSink(
                run.parameters,
                self.name,
                run.context,
                layout.fields,
                layout.wkb_type,
                layout.crs,
                # Not RegeneratePrimaryKey: it would renumber the user's column fid.
                QgsFeatureSink.SinkFlags(),
                # A table in a GeoPackage takes its options from here, a whole file from the last argument.
                {"layerOptions": options} if options else {},
                [],
                options,
            )
            if sink is None:
                raise WriteError(run.algorithm.invalidSinkError(run.parameters, self.name))
            self.fill(sink, run, content, progress)
            if not sink.flushBuffer():
                raise WriteError(sink.lastError())
        except (QgsProcessingException, WriteError) as error:
            raise SurveyError("cannot_write", parameter=self.name, path=path, reason=error) from None
        finally:
            # A file is complete, and free for the next table in it, only once its sink is gone.
            sink = None
        if layout.wkb_type == QgsWkbTypes.Type.NoGeometry and destination.lower().endswith(".shp"):
            destination = _as_dbf(run, destination)
        if not layout.crs.isValid() and (in_memory := run.context.getMapLayer(destination)):
            # QGIS 3.22 makes a memory layer with no CRS a WGS 84 one.
            in_memory.setCrs(layout.crs)
        carried = layout.fields.count() - len(self.fields)
        style_on_loading(run, destination, self.name, self.label, self.fields, carried)
        return destination


@dataclass(frozen=True, eq=False)
class FileOutput(Output):
    """Its content is bytes."""

    file_filter: str

    def add_to(self, algorithm: Any) -> None:
        optional = self.name != "OUTPUT"
        algorithm.addParameter(
            QgsProcessingParameterFileDestination(self.name, tr(self.label), tr(self.file_filter), None, optional, True)
        )

    def write(self, run: Run, content: bytes, progress: Progress) -> Any:
        path = Path(run.algorithm.parameterAsFileOutput(run.parameters, self.name, run.context))
        partial = path.with_name(f".{path.name}.part")
        try:
            # A full disk must not cost the file that was there before.
            partial.write_bytes(content)
            os.replace(partial, path)
        except OSError as error:
            if partial.is_file():
                partial.unlink()
            raise SurveyError("cannot_write", parameter=self.name, path=str(path), reason=error.strerror) from None
        progress(1.0)
        return str(path)


@dataclass(frozen=True, eq=False)
class ValueOutput(Output):
    """A number or a text, for conditions in models."""

    is_text: bool = False

    def add_to(self, algorithm: Any) -> None:
        kind = QgsProcessingOutputString if self.is_text else QgsProcessingOutputNumber
        algorithm.addOutput(kind(self.name, tr(self.label)))

    def is_wanted(self, run: Run) -> bool:
        return True

    def write(self, run: Run, content: Any, progress: Progress) -> Any:
        progress(1.0)
        return content


def _as_dbf(run: Run, shapefile: str) -> str:
    """Of a Shapefile with no geometry only the .dbf is written, so that is what QGIS and the next step must open."""
    table, to_load = str(Path(shapefile).with_suffix(".dbf")), run.context.layersToLoadOnCompletion()
    if shapefile in to_load:
        to_load[table] = to_load.pop(shapefile)
        run.context.setLayersToLoadOnCompletion(to_load)
    return table


def destination_of(run: Run, output: Output) -> str:
    """The path or URI as the user gave it."""
    given: Any = run.parameters.get(output.name, "")
    given = getattr(given, "sink", given)
    if hasattr(given, "valueAsString"):
        given = given.valueAsString(run.context.expressionContext())[0]
    return str(given or "")


def results_table(*columns: Field) -> LayerOutput:
    """`RESULTS`: a row for every input row. A first run finds them in the protocol."""
    table = (fields.ROW, *dict.fromkeys(columns), *fields.VERDICT)
    return LayerOutput("RESULTS", _("Result table"), AS_TABLE, table, by_default=False)


NEW_POINTS = LayerOutput("OUTPUT", _("Computed points"), AS_POINTS, (*fields.POINT_FIELDS, *fields.VERDICT))
LINES = LayerOutput("LINES", _("Bearing lines"), AS_LINES, fields.LINE_FIELDS)
REPORT = FileOutput("REPORT", _("Protocol"), _("HTML files (*.html)"))
SOLVED = ValueOutput("SOLVED", _("Rows solved"))
FAILED = ValueOutput("FAILED", _("Rows failed"))
