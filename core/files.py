"""The size of file that any reader takes."""

from __future__ import annotations

from pathlib import Path

from .problems import SurveyError

MEGABYTE = 1_000_000
LARGEST_FILE = 200 * MEGABYTE


def check_size(path: Path) -> None:
    try:
        size = path.stat().st_size
    except OSError as error:
        raise SurveyError("unreadable_file", path=str(path), reason=error.strerror) from None
    if size > LARGEST_FILE:
        raise SurveyError("file_too_large", name=path.name, size=size / MEGABYTE, limit=LARGEST_FILE // MEGABYTE)
