"""The cells of an XLSX or ODS workbook as text, read through GDAL."""

from __future__ import annotations

import os
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from osgeo import gdal

from ..core.files import LARGEST_FILE, MEGABYTE, check_size
from ..core.parsing import id_of_number
from ..core.problems import SurveyError

SheetRows = list[tuple[int, list[str]]]
_OPTIONS = {
    "OGR_XLSX_HEADERS": "DISABLE",
    "OGR_XLSX_FIELD_TYPES": "STRING",
    "OGR_ODS_HEADERS": "DISABLE",
    "OGR_ODS_FIELD_TYPES": "STRING",
}
_STORED_DOUBLE = re.compile(r"-?\d\.\d{1,20}E[+-]\d{1,3}|-?(?=[\d.]{17,40}$)\d+\.\d+", re.ASCII)
"""How Excel stores a number that it shows shorter: 412.35000000000002."""


def is_spreadsheet(path: str | os.PathLike[str]) -> bool:
    """By the content: a CSV that is named .xlsx is text."""
    return bool(_survey(Path(path))[0])


def sheets(path: str | os.PathLike[str]) -> dict[str, SheetRows]:
    """Each sheet that is not empty, by name: the number and the cells of each row that is not empty."""
    path = Path(path)
    check_size(path)
    driver, unpacked = _survey(path)
    if unpacked > LARGEST_FILE:
        raise SurveyError("sheet_too_large", name=path.name, size=unpacked / MEGABYTE, limit=LARGEST_FILE // MEGABYTE)
    layers = []
    with _plain_cells() as errors:
        try:
            # The prefix makes the driver take a file whatever its extension.
            book = gdal.OpenEx(f"{driver}:{path}", gdal.OF_VECTOR, allowed_drivers=[driver]) if driver else None
            layers = [book.GetLayer(number) for number in range(book.GetLayerCount())] if book else []
            found = {layer.GetName(): _rows(layer) for layer in layers}
        except RuntimeError as error:
            errors.append(str(error))
    if errors or not layers:
        raise SurveyError("unreadable_sheet", name=path.name)
    return {name: rows for name, rows in found.items() if rows}


def _survey(path: Path) -> tuple[str, int]:
    """GDAL's driver for the file, if it is a workbook, and the bytes it unpacks to."""
    try:
        with path.open("rb") as file:
            if file.read(2) != b"PK":
                return "", 0
            members = zipfile.ZipFile(file).infolist()
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return "", 0
    names = {member.filename for member in members}
    driver = "XLSX" if "xl/workbook.xml" in names else "ODS" if "content.xml" in names else ""
    return driver, sum(member.file_size for member in members)


@contextmanager
def _plain_cells() -> Iterator[list[str]]:
    """Stops GDAL guessing headers and types, in this thread alone. Gives the errors that it reports."""
    errors: list[str] = []
    before = {key: gdal.GetThreadLocalConfigOption(key, None) for key in _OPTIONS}
    for key, value in _OPTIONS.items():
        gdal.SetThreadLocalConfigOption(key, value)
    gdal.PushErrorHandler(lambda level, _number, text: errors.append(text) if level >= gdal.CE_Failure else None)
    try:
        yield errors
    finally:
        gdal.PopErrorHandler()
        for key, value in before.items():
            gdal.SetThreadLocalConfigOption(key, value)


def _rows(layer: Any) -> SheetRows:
    columns = range(layer.GetLayerDefn().GetFieldCount())
    rows = []
    for feature in layer:
        cells = [_as_shown(feature.GetFieldAsString(column).strip()) for column in columns]
        if any(cells):
            rows.append((feature.GetFID(), cells))
    return rows


def _as_shown(cell: str) -> str:
    return id_of_number(float(f"{float(cell):.15g}")) if _STORED_DOUBLE.fullmatch(cell) else cell
