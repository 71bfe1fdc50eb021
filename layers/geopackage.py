"""Tables of a GeoPackage, read and rewritten inside one transaction."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from osgeo import gdal, ogr, osr
from qgis.core import QgsCoordinateReferenceSystem, QgsWkbTypes

from ..core.angles import AngleUnit
from ..core.table import Field, Kind
from .sink import Features, WriteError, attribute_cells, with_verdicts
from .transfer import checked

TEXT, WHOLE, REAL, BYTES = ogr.OFTString, ogr.OFTInteger, ogr.OFTReal, ogr.OFTBinary
_READ_BY_EVERY_QGIS = "VERSION=1.2"
Schema = Mapping[str, int]
"""The type of each column."""


class Database:
    def __init__(self, data: Any) -> None:
        self.data = data

    def has(self, table: str) -> bool:
        return any(self.data.GetLayer(number).GetName() == table for number in range(self.data.GetLayerCount()))

    def rows(self, table: str, schema: Schema) -> list[dict[str, Any]]:
        def value(feature: Any, name: str) -> Any:
            if schema[name] == BYTES:
                return bytes(feature.GetFieldAsBinary(name) or b"")
            return feature.GetFieldAsString(name) if schema[name] == TEXT else feature.GetField(name)

        layer = checked(self.data.GetLayerByName(table))
        layer.ResetReading()
        return [{name: value(feature, name) for name in schema} for feature in layer]

    def write(self, table: str, schema: Schema, rows: Iterable[Sequence[Any]]) -> None:
        self._fill(self._emptied(table, schema), rows, None)

    def write_features(self, table: str, fields: Sequence[Field], features: Features) -> None:
        """In gon, and with no Z: a table keeps its kind of geometry whether or not every point has a height."""
        schema = {field.name: {Kind.TEXT: TEXT, Kind.INTEGER: WHOLE}.get(field.kind, REAL) for field in fields}
        shapes, count, columns = features.shapes, len(features), with_verdicts(features, AngleUnit.GON)
        kind = int(QgsWkbTypes.flatType(shapes.wkb_type)) if shapes else ogr.wkbNone
        layer = self._emptied(table, schema, kind, shapes.crs if shapes else None)
        cells = (attribute_cells(field, columns.get(field.name), count, AngleUnit.GON) for field in fields)
        self._fill(layer, zip(*cells), (each.asWkb().data() for each in shapes.between(0, count)) if shapes else None)
        if shapes:
            self.data.ExecuteSQL(f"RECOMPUTE EXTENT ON {table}")

    def _emptied(
        self, table: str, schema: Schema, kind: int = ogr.wkbNone, crs: QgsCoordinateReferenceSystem | None = None
    ) -> Any:
        """A table that QGIS is showing is kept, if it has the right columns and CRS."""
        system = _system_of(crs)
        layer = self.data.GetLayerByName(table) if self.has(table) else None
        if layer and [(own.name, own.type) for own in layer.schema] == list(schema.items()):
            stored = layer.GetSpatialRef()
            is_placed = bool(stored and stored.IsProjected())
            if (system and is_placed and stored.IsSame(system)) or not (system or is_placed):
                for key in [feature.GetFID() for feature in layer]:
                    checked(layer.DeleteFeature(key) == ogr.OGRERR_NONE)
                return layer
        if system is None and kind != ogr.wkbNone:
            # With no system at all, GDAL would declare the coordinates geographic.
            system = osr.SpatialReference()
            system.SetLocalCS("Undefined Cartesian SRS")
        layer = checked(self.data.CreateLayer(table, system, kind, ["OVERWRITE=YES", "SPATIAL_INDEX=NO"]))
        for name, column_type in schema.items():
            checked(layer.CreateField(ogr.FieldDefn(name, column_type)) == ogr.OGRERR_NONE)
        return layer

    def _fill(self, layer: Any, rows: Iterable[Sequence[Any]], shapes: Iterator[bytes] | None) -> None:
        definition = layer.GetLayerDefn()
        for number, row in enumerate(rows, 1):
            feature = ogr.Feature(definition)
            feature.SetFID(number)
            for column, value in enumerate(row):
                if isinstance(value, bytes):
                    feature.SetFieldBinaryFromHexString(column, value.hex())
                elif isinstance(value, str):
                    feature.SetFieldString(column, value)
                elif value is not None:
                    feature.SetField(column, value)
            if shapes and (wkb := next(shapes)):
                geometry = ogr.CreateGeometryFromWkb(wkb)
                geometry.FlattenTo2D()
                feature.SetGeometryDirectly(geometry)
            checked(layer.CreateFeature(feature) == ogr.OGRERR_NONE)
        checked(layer.SyncToDisk() == ogr.OGRERR_NONE)


def _system_of(crs: QgsCoordinateReferenceSystem | None) -> Any:
    if crs is None or not crs.isValid():
        return None
    system = osr.SpatialReference()
    system.SetFromUserInput(crs.authid() if crs.authid().startswith("EPSG:") else crs.toWkt())
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


@contextmanager
def opened(path: Path, *, to_write: bool = False, is_new: bool = False) -> Iterator[Database]:
    """Raises `WriteError`. What is written counts only if the block ends well, and SQLite's journal sees to a crash."""
    database = Database(None)
    try:
        if is_new:
            database.data = checked(ogr.GetDriverByName("GPKG").CreateDataSource(str(path), [_READ_BY_EVERY_QGIS]))
        else:
            # Only a writer can roll back the journal that a crash has left.
            has_journal = path.with_name(f"{path.name}-journal").exists()
            mode = gdal.OF_VECTOR | (gdal.OF_UPDATE if to_write or has_journal else 0)
            database.data = checked(gdal.OpenEx(str(path), mode, allowed_drivers=["GPKG"]))
        if not (to_write or is_new):
            yield database
            return
        checked(database.data.StartTransaction() == ogr.OGRERR_NONE)
        try:
            yield database
            checked(database.data.CommitTransaction() == ogr.OGRERR_NONE)
        except BaseException:
            with suppress(RuntimeError):
                database.data.RollbackTransaction()
            raise
        # QGIS may have the file in WAL mode, where a copy of the one file would lack the last changes.
        with suppress(RuntimeError):
            database.data.ReleaseResultSet(database.data.ExecuteSQL("PRAGMA wal_checkpoint(PASSIVE)"))
    except RuntimeError as error:
        raise WriteError(str(error)) from None
    finally:
        # GDAL closes a file when the last reference to it goes.
        database.data = None
