"""Tables of a GeoPackage, read and rewritten inside one transaction."""

from __future__ import annotations

import math
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from itertools import repeat, takewhile
from operator import eq
from pathlib import Path
from struct import pack
from typing import Any, NamedTuple

from osgeo import gdal, ogr, osr
from qgis.core import QgsCoordinateReferenceSystem, QgsGeometry, QgsWkbTypes

from ..core.angles import AngleUnit
from ..core.table import Field, Kind
from .sink import Features, WriteError, attribute_cells, with_verdicts
from .transfer import checked

TEXT, WHOLE, REAL, BYTES = ogr.OFTString, ogr.OFTInteger, ogr.OFTReal, ogr.OFTBinary
_READ_BY_EVERY_QGIS = "VERSION=1.2"
_POINT_Z = 1001
_SCHEMA_BYTES = 1 << 20
Schema = Mapping[str, int]
"""The type of each column."""


JOB_TABLE = "smernik_job"
"""The table that makes a GeoPackage a job."""


class ResultTable(NamedTuple):
    fields: Sequence[Field]
    parts: Sequence[Features]
    """Their rows follow one another. There is at least one, which gives the table its kind of geometry."""


class Written(NamedTuple):
    table: ResultTable
    rows: list[int]
    """The hash of each."""


class Database:
    def __init__(self, data: Any) -> None:
        self.data = data

    def tables(self) -> list[str]:
        return [self.data.GetLayer(number).GetName() for number in range(self.data.GetLayerCount())]

    def has(self, table: str) -> bool:
        return table in self.tables()

    def drop(self, table: str) -> None:
        if self.has(table):
            checked(self.data.DeleteLayer(self.tables().index(table)) == ogr.OGRERR_NONE)

    def clear(self, table: str, kept: int = 0) -> None:
        """Deletes all but the first `kept` rows."""
        layer = self.data.GetLayerByName(table)
        layer.SetAttributeFilter(f'"{layer.GetFIDColumn()}" > {kept}')
        keys = [feature.GetFID() for feature in layer]
        layer.SetAttributeFilter(None)
        for key in keys:
            checked(layer.DeleteFeature(key) == ogr.OGRERR_NONE)

    def rows(self, table: str, schema: Schema, added: Container[str] = ()) -> list[dict[str, Any]]:
        """A text column that was `added` in a later format is empty where the table lacks it."""

        def value(feature: Any, name: str) -> Any:
            if feature.GetFieldIndex(name) < 0 and name in added:
                return ""
            if schema[name] == BYTES:
                return bytes(feature.GetFieldAsBinary(name) or b"")
            return feature.GetFieldAsString(name) if schema[name] == TEXT else feature.GetField(name)

        layer = checked(self.data.GetLayerByName(table))
        layer.ResetReading()
        return [{name: value(feature, name) for name in schema} for feature in layer]

    def write(self, table: str, schema: Schema, rows: Iterable[Sequence[Any]]) -> None:
        if not self._fits(table, schema):
            self._create(table, schema)
        self._rewrite(table, rows)

    def write_features(self, name: str, table: ResultTable, before: Written | None = None) -> Written:
        """In gon. The first rows stay, as far as they are those that were written `before`.

        Points always get a Z, which is NaN where there is no height, so that the table keeps its kind of geometry.
        """
        if before and list(map(id, before.table.parts)) == list(map(id, table.parts)):
            return before
        schema = {field.name: {Kind.TEXT: TEXT, Kind.INTEGER: WHOLE}.get(field.kind, REAL) for field in table.fields}
        shapes, rows = table.parts[0].shapes, [row for part in table.parts for row in _rows_of(table.fields, part)]
        kind, crs = (int(QgsWkbTypes.flatType(shapes.wkb_type)), shapes.crs) if shapes else (ogr.wkbNone, None)
        kind = {ogr.wkbPoint: ogr.wkbPoint25D, ogr.wkbPolygon: ogr.wkbMultiPolygon}.get(kind, kind)
        if any(part.shapes and part.shapes.wkb_type == QgsWkbTypes.Type.MultiSurface for part in table.parts):
            kind = ogr.wkbMultiSurface
        if shapes and QgsWkbTypes.hasZ(shapes.wkb_type):
            kind = ogr.GT_SetZ(kind)
        if not self._fits(name, schema, kind, crs):
            self._create(name, schema, kind, crs)
            before = None
        hashes = list(map(hash, rows))
        kept = sum(1 for _same in takewhile(bool, map(eq, hashes, before.rows if before else ())))
        self._rewrite(name, rows[kept:], kept)
        if shapes:
            self.data.ExecuteSQL(f"RECOMPUTE EXTENT ON {name}")
        return Written(table, hashes)

    def _fits(
        self, table: str, schema: Schema, kind: int = ogr.wkbNone, crs: QgsCoordinateReferenceSystem | None = None
    ) -> bool:
        """A table that QGIS is showing is kept, if it has the right columns, geometry and CRS."""
        layer = self.data.GetLayerByName(table) if self.has(table) else None
        if not layer or [(each.name, each.type) for each in layer.schema] != list(schema.items()):
            return False
        system, stored = _system_of(crs), layer.GetSpatialRef()
        is_placed = bool(stored and stored.IsProjected())
        return layer.GetGeomType() == kind and bool(is_placed and stored.IsSame(system) if system else not is_placed)

    def _create(
        self, table: str, schema: Schema, kind: int = ogr.wkbNone, crs: QgsCoordinateReferenceSystem | None = None
    ) -> None:
        system = _system_of(crs)
        if system is None and kind != ogr.wkbNone:
            # With no system at all, GDAL would declare the coordinates geographic.
            system = osr.SpatialReference()
            system.SetLocalCS("Undefined Cartesian SRS")
        layer = checked(self.data.CreateLayer(table, system, kind, ["OVERWRITE=YES", "SPATIAL_INDEX=NO"]))
        for name, column_type in schema.items():
            checked(layer.CreateField(ogr.FieldDefn(name, column_type)) == ogr.OGRERR_NONE)

    def _rewrite(self, table: str, rows: Iterable[Sequence[Any]], kept: int = 0) -> None:
        """Puts `rows` after the first `kept`. A value past the last column is the geometry."""
        self.clear(table, kept)
        layer = self.data.GetLayerByName(table)
        definition, kind = layer.GetLayerDefn(), layer.GetGeomType()
        is_multi = kind in (ogr.wkbMultiPolygon, ogr.wkbMultiSurface)
        width = definition.GetFieldCount()
        for number, row in enumerate(rows, kept + 1):
            feature = ogr.Feature(definition)
            feature.SetFID(number)
            for column, value in enumerate(row[:width]):
                if isinstance(value, bytes):
                    feature.SetFieldBinaryFromHexString(column, value.hex())
                elif isinstance(value, str):
                    feature.SetFieldString(column, value)
                elif value is not None:
                    feature.SetField(column, value)
            if any(row[width:]):
                geometry = ogr.CreateGeometryFromWkb(row[width])
                feature.SetGeometry(ogr.ForceTo(geometry, kind) if is_multi else geometry)
            checked(layer.CreateFeature(feature) == ogr.OGRERR_NONE)
        checked(layer.SyncToDisk() == ogr.OGRERR_NONE)


def _rows_of(fields: Sequence[Field], features: Features) -> Iterator[tuple[Any, ...]]:
    count, columns = len(features), with_verdicts(features, AngleUnit.GON)
    cells = [attribute_cells(field, columns.get(field.name), count, AngleUnit.GON) for field in fields]
    if features.shapes:
        heights = columns["z"].tolist() if "z" in columns else repeat(math.nan)
        cells.append(list(map(_wkb_of, features.shapes.between(0, count), heights)))
    return zip(*cells)


def _wkb_of(geometry: QgsGeometry, height: float) -> bytes:
    wkb: bytes = geometry.asWkb().data()
    is_flat_point = wkb[:5] == pack("<BI", 1, ogr.wkbPoint)
    return pack("<BI", 1, _POINT_Z) + wkb[5:] + pack("<d", height) if is_flat_point else wkb


def is_job(path: Path) -> bool:
    """True also for one that is too damaged to open, if its first bytes still name the job's table."""
    if path.suffix.lower() != ".gpkg" or not path.is_file():
        return False
    with suppress(OSError), opened(path) as database:
        return database.has(JOB_TABLE)
    with suppress(OSError), path.open("rb") as file:
        return JOB_TABLE.encode() in file.read(_SCHEMA_BYTES)
    return False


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
