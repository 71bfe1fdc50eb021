"""Decides who reads an input: Smernik reads texts and workbooks, and QGIS everything else."""

from __future__ import annotations

import codecs
from contextlib import suppress
from pathlib import Path
from typing import Any

from osgeo import gdal
from qgis.core import QgsProcessingFeatureSource, QgsProviderRegistry, QgsVectorLayer

from ...core.files import Progress
from ...core.problems import SurveyError
from ...formats.coordinates.layouts import CoordinateList
from ...formats.coordinates.reader import read_list_file
from ...formats.tables.layouts import Wanted
from ...formats.tables.reader import read_file
from ...formats.tables.table import Table
from ...formats.tables.workbook import is_workbook
from ...formats.text import is_text
from ...formats.vfk.blocks import is_vfk
from .file import FileSource
from .layer import LayerSource
from .reread import RereadSource, added_columns
from .source import Source

_TABLE_DRIVERS = ("CSV", "XLSX", "ODS", "XLS")
_FIRST_LINE = 10_000


def is_table_file(path: Path) -> bool:
    """True for a workbook, and for a text that is no GIS format. The content decides, not the extension.

    A VFK file counts too: GDAL would leave a database with its owners beside it.
    """
    if is_workbook(path) or is_vfk(path):
        return True
    if not is_text(path):
        return False
    with suppress(RuntimeError):
        if driver := gdal.IdentifyDriverEx(str(path), gdal.OF_VECTOR):
            name = driver.GetDescription()
            return name in _TABLE_DRIVERS and not (name == "CSV" and _is_gis_csv(path))
    return True


def _is_gis_csv(path: Path) -> bool:
    """Its geometry or its types are declared in GDAL's way, so QGIS must open it."""
    with path.open("rb") as file:
        return b"WKT" in file.readline(_FIRST_LINE).upper() or path.with_suffix(".csvt").exists()


def open_file(path: Path, wanted: Wanted, progress: Progress, name: str, encoding: str = "") -> FileSource:
    return FileSource(_table_of(path, wanted, progress, encoding=encoding), name)


def open_layer(
    features: QgsProcessingFeatureSource,
    layer: QgsVectorLayer | None,
    wanted: Wanted,
    progress: Progress,
    *,
    is_selection: bool = False,
    is_narrowed: bool = False,
) -> Source:
    """`is_narrowed` says that the run takes only some of the layer's features, by a limit or an expression."""
    shown = LayerSource(features, layer, wanted, is_selection=is_selection)
    parts = file_of(layer)
    if layer is None or not _shows_table_file(layer, parts):
        return shown
    is_whole = shown.is_table and not (is_selection or is_narrowed or layer.subsetString() or layer.isModified())
    is_whole &= not added_columns(shown.fields)
    sheet = parts.get("layerName") or (parts.get("layerId") if isinstance(parts.get("layerId"), int) else None)
    try:
        table = _table_of(
            Path(parts["path"]),
            shown.wanted,
            progress,
            sheet=sheet if sheet is not None or is_whole else 0,
            likely_encoding=_chosen_encoding(layer),
        )
    except SurveyError as error:
        # The outline of a district may well be longer than any row of a table.
        if error.problem.code == "line_too_long" and not shown.is_table:
            return shown
        raise
    if not _has_as_much(table, shown):
        return shown
    return FileSource(table, shown.name, shown.fields) if is_whole else RereadSource(shown, table)


def file_of(layer: QgsVectorLayer | None) -> dict[str, Any]:
    """The parts of a layer's source, such as `path` and `layerName`."""
    return QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()) if layer else {}


def _table_of(path: Path, wanted: Wanted, progress: Progress, **options: Any) -> Table:
    read = read_list_file if isinstance(wanted, CoordinateList) else read_file
    return read(path, wanted, progress, **options)


def _shows_table_file(layer: QgsVectorLayer, parts: dict[str, Any]) -> bool:
    is_table = layer.providerType() == "delimitedtext" or layer.dataProvider().storageType() in _TABLE_DRIVERS
    path = Path(parts.get("path") or "")
    return is_table and path.is_file() and (is_workbook(path) or is_text(path))


def _has_as_much(table: Table, shown: LayerSource) -> bool:
    """False where QGIS, with the settings that the user gave it, finds a column that the file alone does not show."""
    added = added_columns(shown.fields)
    in_file = {name for name, place in shown.header.places.items() if place.column not in added}
    if table.has_header:
        return in_file <= table.header.places.keys()
    # QGIS takes a comment such as "; number, y, x" for a header, and then finds nothing under it.
    filled = shown.filled_columns()
    return shown.is_table and not (filled & in_file & shown.wanted.chosen.keys() or shown.wanted.is_whole(filled))


def _chosen_encoding(layer: QgsVectorLayer) -> str:
    """Empty where it is only QGIS's default."""
    _, _, query = layer.source().partition("encoding=")
    with suppress(LookupError, ValueError):
        name = codecs.lookup(query.partition("&")[0] or layer.dataProvider().encoding()).name
        return "" if name.startswith(("utf", "ascii")) else name
    return ""
