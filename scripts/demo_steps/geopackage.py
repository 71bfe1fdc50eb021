"""The tables of a demo's GeoPackage."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsVectorLayer


def sink(package: Path, table: str, *, geometry: bool) -> str:
    """Processing's way to name one table of a GeoPackage. A plain path would replace the whole file."""
    quoted = str(package).replace("\\", "\\\\").replace("'", "\\'")
    return f"ogr:dbname='{quoted}' table=\"{table}\"{' (geom)' if geometry else ''}"


def layer(package: Path, table: str) -> QgsVectorLayer:
    return QgsVectorLayer(f"{package}|layername={table}", table, "ogr")
