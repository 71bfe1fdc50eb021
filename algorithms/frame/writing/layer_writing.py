"""Writes a layer for its destination, whichever kind that is."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsDataSourceUri,
    QgsFeatureSink,
    QgsFeatureStore,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsWkbTypes,
)

from ....core.problems import problem
from ....layers.files import Stored
from ....layers.sink import FormulaGuard, Layout, WriteError
from ....layers.transfer import append, count_features
from ..run import Run
from .delivery import Delivery
from .destinations import Destination

_WRITE_ONLY = (".sql",)


@dataclass(frozen=True)
class Writing:
    run: Run
    destination: Destination
    layout: Layout
    count: int
    fill: Callable[[Any], None]
    """Adds the features to a sink."""

    def to(self, delivery: Delivery) -> str:
        """Gives the source of the layer, as it will be once the delivery is complete."""
        destination, stored = self.destination, self.destination.stored
        try:
            if destination.is_temporary:
                return self._in_memory()
            if stored is None or destination.appends or destination.text.startswith("spatialite:"):
                return self._handed_over(delivery, stored)
            return self._beside(delivery, stored)
        except (QgsProcessingException, OSError) as error:
            if destination.suffix == ".dxf" and "field" in str(error):
                raise destination.unwritable(problem("dxf_has_no_columns")) from None
            raise destination.unwritable(getattr(error, "strerror", None) or error) from None

    def _in_memory(self) -> str:
        source = self._written(self.destination.text or "memory:", self.fill)
        if not self.layout.crs.isValid() and (layer := self.run.context.getMapLayer(source)):
            # QGIS 3.22 makes a memory layer with no CRS a WGS 84 one.
            layer.setCrs(self.layout.crs)
        return source

    def _beside(self, delivery: Delivery, stored: Stored) -> str:
        waiting, uri = delivery.stand_in(self.destination, stored), QgsDataSourceUri()
        uri.setDatabase(str(waiting))
        uri.setDataSource("", stored.table, "" if self._is_table else "geom")
        source = self._written(f"ogr:{uri.uri()}" if stored.table else str(waiting), self._guarded_fill)
        name, bar, table = source.partition("|")
        file = waiting.with_name(Path(name).name)
        # Of a Shapefile with no geometry only the .dbf is written, so that is what QGIS and the next step must open.
        file = file.with_suffix(".dbf") if self._is_table and file.suffix.lower() == ".shp" else file
        if file.suffix.lower() not in _WRITE_ONLY and count_features(file, stored.table) < self.count:
            raise self.destination.unwritable(problem("format_loses_rows"))
        is_renamed = file.name != waiting.name
        folder = stored.path.resolve() if is_renamed and stored.path.is_symlink() else stored.path
        return f"{folder.with_name(file.name) if is_renamed else stored.path}{bar}{table}"

    def _handed_over(self, delivery: Delivery, stored: Stored | None) -> str:
        """The features wait in memory, so that a cancelled run sends none."""
        run, destination, store = self.run, self.destination, QgsFeatureStore(self.layout.fields, self.layout.crs)
        self._guarded_fill(store)
        if stored and destination.appends:
            source = f"{stored.path}|layername={stored.table}" if stored.table else str(stored.path)
            mapping = destination.definition.remappingDefinition()
            delivery.hand_over_later(destination, lambda: append(source, store, mapping, run.context))
            return source

        def send(sink: QgsFeatureSink) -> None:
            if not sink.addFeatures(store.features(), QgsFeatureSink.Flag.FastInsert):
                raise WriteError(sink.lastError())

        def hand_over() -> None:
            try:
                delivery.sources[destination.text] = self._written(destination.text, send)
            except QgsProcessingException as error:
                raise WriteError(str(error)) from None

        delivery.hand_over_later(destination, hand_over)
        return destination.text

    @property
    def _is_table(self) -> bool:
        return bool(self.layout.wkb_type == QgsWkbTypes.Type.NoGeometry)

    def _guarded_fill(self, sink: Any) -> None:
        self.fill(FormulaGuard(sink, self.layout.fields) if self.destination.suffix == ".csv" else sink)

    def _written(self, text: str, fill: Callable[[Any], None]) -> str:
        # With no project, so that QGIS does not load the layer from the place that it only waits in.
        definition = QgsProcessingOutputLayerDefinition(self.destination.definition)
        definition.sink, definition.destinationProject = QgsProcessingOutputLayerDefinition(text).sink, None
        layout, suffix, name = self.layout, self.destination.suffix, self.destination.parameter
        # FlatGeobuf's index would reorder the rows, and drop those with no geometry.
        options = layout.geopackage_options() if suffix == ".gpkg" else ["SPATIAL_INDEX=NO"] * (suffix == ".fgb")
        # A table in a GeoPackage takes its options from here, a whole file from the last argument.
        definition.createOptions = {**definition.createOptions, **({"layerOptions": options} if options else {})}
        try:
            sink, source = self.run.algorithm.parameterAsSink(
                {name: definition},
                name,
                self.run.context,
                layout.fields_for(suffix),
                layout.wkb_type,
                layout.crs,
                # Not RegeneratePrimaryKey: it would renumber the user's column fid.
                QgsFeatureSink.SinkFlags(),
                definition.createOptions,
                # GDAL does not list a table with no geometry in a database that has spatial metadata.
                ["SPATIALITE=NO", "METADATA=NO"] if suffix == ".sqlite" and self._is_table else [],
                options,
            )
            if sink is None:
                raise WriteError(self.run.algorithm.invalidSinkError(self.run.parameters, name))
            fill(sink)
            if not sink.flushBuffer():
                raise WriteError(sink.lastError())
        finally:
            # A file is complete, and free for the next table in it, only once its sink is gone.
            sink = None
        return str(source)
