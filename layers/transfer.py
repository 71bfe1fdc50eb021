"""Moves written features to where they belong: into a database's table, or to the end of a layer."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from osgeo import gdal, ogr
from qgis.core import (
    QgsExpressionContext,
    QgsFeatureStore,
    QgsProcessingContext,
    QgsRemappingProxyFeatureSink,
    QgsRemappingSinkDefinition,
    QgsVectorLayer,
)

from ..core.files import Progress
from ..formats.tables.table import BLOCK
from .sink import WriteError


def count_features(path: Path, table: str = "") -> int:
    """As many as can be read back. Some formats take rows that they cannot hold without a word."""
    with suppress(RuntimeError):
        if data := gdal.OpenEx(str(path), gdal.OF_VECTOR):
            named = data.GetLayerByName(table) if table else None
            layers = [named] if named else [data.GetLayer(number) for number in range(data.GetLayerCount())]
            return sum(layer.GetFeatureCount() for layer in layers)
    return 0


@contextmanager
def copying_tables(source: Path, target: Path, tables: Sequence[str], progress: Progress) -> Iterator[None]:
    """Replaces tables of a database in one transaction, which ends with the block. Its other tables stay in use."""
    # QGIS 3.22 notices the new tables of a file that it has open only once it has looked for a table there by name.
    QgsVectorLayer(f"{target}|layername={tables[0]}", "", "ogr")
    try:
        written = checked(gdal.OpenEx(str(source), gdal.OF_VECTOR))
        database = checked(gdal.OpenEx(str(target), gdal.OF_VECTOR | gdal.OF_UPDATE))
        checked(database.StartTransaction() == ogr.OGRERR_NONE)
        try:
            for table in tables:
                _copy(checked(written.GetLayerByName(table) or written.GetLayer(0)), database, progress)
            yield
        except BaseException:
            database.RollbackTransaction()
            raise
        checked(database.CommitTransaction() == ogr.OGRERR_NONE)
    except RuntimeError as error:
        raise WriteError(str(error)) from None
    finally:
        # GDAL closes a file when the last reference to it goes.
        written = database = None


def _copy(layer: Any, database: Any, progress: Progress) -> None:
    options = ["OVERWRITE=YES", f"FID={layer.GetFIDColumn()}"]
    options += [f"GEOMETRY_NAME={layer.GetGeometryColumn()}"] if layer.GetGeometryColumn() else []
    copy = checked(database.CreateLayer(layer.GetName(), layer.GetSpatialRef(), layer.GetGeomType(), options))
    for field in layer.schema:
        checked(copy.CreateField(field) == ogr.OGRERR_NONE)
    feature, total = ogr.Feature(copy.GetLayerDefn()), max(layer.GetFeatureCount(), 1)
    for done, original in enumerate(layer):
        feature.SetFrom(original)
        feature.SetFID(original.GetFID())
        checked(copy.CreateFeature(feature) == ogr.OGRERR_NONE)
        if done % BLOCK == 0:
            progress(done / total)
    checked(copy.SyncToDisk() == ogr.OGRERR_NONE)


def checked(result: Any) -> Any:
    """GDAL raises, or only gives None or an error code, as some other plugin has set it."""
    if result is None or result is False:
        raise WriteError(gdal.GetLastErrorMsg())
    return result


def append(
    source: str,
    written: QgsFeatureStore,
    mapping: QgsRemappingSinkDefinition,
    context: QgsProcessingContext,
) -> Callable[[], object]:
    """Adds all of `written` to a file's layer, or none. Gives the way to take them back."""
    layer = QgsVectorLayer(source, "", "ogr")
    if not layer.isValid():
        raise WriteError(layer.error().summary() or source)
    mapping.setSourceCrs(written.crs())
    mapping.setDestinationCrs(layer.crs())
    mapping.setDestinationFields(layer.fields())
    mapping.setDestinationWkbType(layer.wkbType())
    store = QgsFeatureStore()
    proxy = QgsRemappingProxyFeatureSink(mapping, store)
    scope = QgsExpressionContext(context.expressionContext())
    scope.setFields(written.fields())
    proxy.setExpressionContext(scope)
    proxy.setTransformContext(context.transformContext())
    if not proxy.addFeatures(written.features()):
        raise WriteError(proxy.lastError())
    before = set(layer.allFeatureIds())

    def take_back() -> object:
        return layer.dataProvider().deleteFeatures(list(set(layer.allFeatureIds()) - before))

    if not layer.dataProvider().addFeatures(store.features())[0]:
        reason = layer.dataProvider().lastError()
        take_back()
        raise WriteError(reason)
    return take_back
