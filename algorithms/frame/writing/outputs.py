"""What an algorithm writes: layers, files and values."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsFeatureSink,
    QgsProcessing,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterFolderDestination,
)

from ....core.files import Progress
from ....core.problems import problem
from ....core.table import Field
from ....i18n import _, tr
from ....layers.geometry.shapes import for_plain_formats
from ....layers.sink import Features, Layout, layout_of, write_features
from ....report.fields import common as fields
from ..run import Run
from .delivery import Delivery
from .destinations import destination_of
from .layer_writing import Writing
from .loading import load_on_completion

AS_POINTS = QgsProcessing.SourceType.TypeVectorPoint
AS_LINES = QgsProcessing.SourceType.TypeVectorLine
AS_POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon
AS_INPUT = QgsProcessing.SourceType.TypeVectorAnyGeometry
AS_TABLE = QgsProcessing.SourceType.TypeVector
_PLAIN_FORMATS = (".shp", ".geojson", ".json", ".geojsonl", ".kml", ".tab", ".mif", ".dxf")
"""GDAL refuses a curve or a missing Z in these, or drops it unsaid."""
FilesFor = Callable[[Path, Progress], Mapping[Path, bytes]]
"""Takes a folder, and gives the files to write in it."""


@dataclass(frozen=True, eq=False)
class Output:
    name: str
    label: str

    def add_to(self, algorithm: Any) -> None:
        raise NotImplementedError

    def is_wanted(self, run: Run) -> bool:
        return self.name == "OUTPUT" or run.is_set(self.name)

    def write(self, run: Run, content: Any, delivery: Delivery, progress: Progress) -> Any:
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
        sink = QgsProcessingParameterFeatureSink(
            self.name, tr(self.label), self.geometry, None, optional, self.by_default
        )
        sink.setSupportsAppend(self.can_be_appended)
        algorithm.addParameter(sink)

    @property
    def can_be_appended(self) -> bool:
        """New points may go to the end of a layer, such as that of the known ones."""
        return self.name == "OUTPUT" and self.geometry == AS_POINTS and fields.ID in self.fields

    def layout(self, content: Any) -> Layout:
        return layout_of(self.fields, content)

    def fill(self, sink: QgsFeatureSink, run: Run, content: Any, progress: Progress) -> None:
        write_features(sink, self.fields, content, run.angle_unit, progress)

    def write(self, run: Run, content: Any, delivery: Delivery, progress: Progress) -> Any:
        destination = destination_of(run, self.name)
        if isinstance(content, Features) and content.shapes and destination.suffix in _PLAIN_FORMATS:
            if content.shapes.has_arcs(len(content)):
                run.warn(problem("arcs_lost", output=tr(self.label)))
            content = replace(content, shapes=for_plain_formats(content.shapes))
        layout, count = self.layout(content), len(content)
        fill = partial(self.fill, run=run, content=content, progress=progress)
        source = Writing(run, destination, layout, count, fill).to(delivery)
        carried = layout.fields.count() - len(self.fields)
        if count:
            delivery.loads.append(
                lambda: load_on_completion(
                    run, destination, delivery.sources.get(source, source), self.label, self.fields, carried
                )
            )
        elif destination.definition.destinationProject is not None:
            run.inform(_("“{output}” has no features, so it is not loaded."), output=tr(self.label))
        return source


@dataclass(frozen=True, eq=False)
class FileOutput(Output):
    """Its content is bytes."""

    file_filter: str
    by_default: bool = True

    def add_to(self, algorithm: Any) -> None:
        label, file_filter, optional = tr(self.label), tr(self.file_filter), self.name != "OUTPUT"
        algorithm.addParameter(
            QgsProcessingParameterFileDestination(self.name, label, file_filter, None, optional, self.by_default)
        )

    def write(self, run: Run, content: bytes, delivery: Delivery, progress: Progress) -> Any:
        path = Path(run.algorithm.parameterAsFileOutput(run.parameters, self.name, run.context))
        delivery.add_file(destination_of(run, self.name), path, content)
        progress(1.0)
        return str(path)


@dataclass(frozen=True, eq=False)
class FolderOutput(Output):
    """It is skipped unless it is given. Its content is a `FilesFor`."""

    def add_to(self, algorithm: Any) -> None:
        algorithm.addParameter(QgsProcessingParameterFolderDestination(self.name, tr(self.label), None, True, False))

    def write(self, run: Run, content: FilesFor, delivery: Delivery, progress: Progress) -> Any:
        destination, declared = destination_of(run, self.name), run.algorithm.parameterDefinition(self.name)
        folder = Path(declared.generateTemporaryDestination() if destination.is_temporary else destination.text)
        files = content(folder, progress)
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise destination.unwritable(error.strerror) from None
        delivery.add_files(files, self.name)
        progress(1.0)
        return str(folder)


@dataclass(frozen=True, eq=False)
class ValueOutput(Output):
    """A number or a text, for conditions in models."""

    is_text: bool = False

    def add_to(self, algorithm: Any) -> None:
        kind = QgsProcessingOutputString if self.is_text else QgsProcessingOutputNumber
        algorithm.addOutput(kind(self.name, tr(self.label)))

    def is_wanted(self, run: Run) -> bool:
        return True

    def write(self, run: Run, content: Any, delivery: Delivery, progress: Progress) -> Any:
        progress(1.0)
        return content


def results_table(*columns: Field) -> LayerOutput:
    """`RESULTS`: a row for every input row. A first run finds them in the protocol."""
    table = (fields.ROW, *dict.fromkeys(columns), *fields.VERDICT)
    return LayerOutput("RESULTS", _("Result table"), AS_TABLE, table, by_default=False)


NEW_POINTS = LayerOutput("OUTPUT", _("Computed points"), AS_POINTS, (*fields.POINT_FIELDS, *fields.VERDICT))
LINES = LayerOutput("LINES", _("Bearing lines"), AS_LINES, fields.LINE_FIELDS)
REPORT = FileOutput("REPORT", _("Protocol"), _("HTML files (*.html);;PDF/A files (*.pdf)"))
SOLVED = ValueOutput("SOLVED", _("Rows solved"))
FAILED = ValueOutput("FAILED", _("Rows failed"))
