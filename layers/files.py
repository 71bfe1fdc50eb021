"""The files and tables that a layer or a destination stands for, however it is spelt."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from osgeo import gdal
from qgis.core import QgsDataSourceUri, QgsVectorLayer

from .sources.opening import file_of

_COMPANIONS = {
    ".shp": (".shx", ".dbf", ".prj", ".qpj", ".cpg", ".qix", ".sbn", ".sbx"),
    ".dbf": (".cpg",),
    ".tab": (".dat", ".map", ".id", ".ind"),
    ".mif": (".mid",),
    ".gml": (".xsd", ".gfs"),
}
_JOURNALS = ("-wal", "-shm", "-journal")
DATABASES = (".gpkg", ".sqlite", ".db")


@dataclass(frozen=True)
class Stored:
    path: Path
    table: str = ""
    """Empty for the whole file."""

    def files(self) -> list[Path]:
        """The file, and those beside it that belong to it."""
        suffix, case = self.path.suffix.lower(), str.upper if self.path.suffix.isupper() else str
        journals = [self.path.with_name(self.path.name + end) for end in _JOURNALS if suffix in DATABASES]
        return [self.path, *(self.path.with_suffix(case(end)) for end in _COMPANIONS.get(suffix, ())), *journals]

    def overlaps(self, other: Stored) -> bool:
        """True if writing one of the two would destroy the other."""
        if self.table and other.table and self.table.lower() != other.table.lower():
            return False
        return any(_is_same_file(own, theirs) for own in self.files() for theirs in other.files())


def _is_same_file(first: Path, second: Path) -> bool:
    with suppress(OSError):
        return first.samefile(second)
    return os.path.normcase(first.resolve()) == os.path.normcase(second.resolve())


def stored_in(layer: QgsVectorLayer | None) -> list[Stored]:
    """What a layer reads: its own file or table, those of its joins, and those that a virtual file points to."""
    if layer is None:
        return []
    parts, found = file_of(layer), []
    if layer.providerType() == "spatialite":
        uri = QgsDataSourceUri(layer.source())
        found.append(Stored(Path(uri.database()), uri.table()))
    elif parts.get("path"):
        path = Path(parts["path"])
        found.append(Stored(path, _table_name(path, parts) if path.suffix.lower() in DATABASES else ""))
        if path.suffix.lower() == ".vrt":
            found += [Stored(Path(name)) for name in _opened(path, lambda data: data.GetFileList()) or ()]
    return found + [stored for join in layer.vectorJoins() for stored in stored_in(join.joinLayer())]


def _table_name(path: Path, parts: dict[str, object]) -> str:
    """A source that names no table means the first one, whatever that is called."""
    position = parts.get("layerId") if isinstance(parts.get("layerId"), int) else 0
    return str(parts.get("layerName") or _opened(path, lambda data: data.GetLayer(position).GetName()) or "")


def _opened(path: Path, ask: Callable[[Any], Any]) -> Any:
    with suppress(RuntimeError, AttributeError):
        return ask(gdal.OpenEx(str(path), gdal.OF_VECTOR))
    return None
