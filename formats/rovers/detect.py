"""Tells the format of a rover's file from its content, and reads it."""

from __future__ import annotations

from pathlib import Path

from ...core.files import Progress, unwatched
from ...core.problems import SurveyError
from ..coordinates.reader import read_list_file
from ..markup import read_xml, root_in
from ..records import rw5 as rw5_records
from ..tables.workbook import is_workbook
from ..text import read_text, split_lines
from . import jobxml, rw5, table
from .occupations import RoverFile


def read_rover_file(path: Path, progress: Progress = unwatched) -> RoverFile:
    found = _read_records(path, progress) or table.read(
        read_list_file(path, table.WANTED, progress), path.name, progress
    )
    if found.notes.skipped.all():
        raise SurveyError("rover_no_points", name=path.name)
    found.notes.fail(found.columns["id"] == "", "no_id")
    return found


def is_rover_file(path: Path) -> bool:
    """False for a plain coordinate list. A rover's file that cannot be read is refused with the cause."""
    if found := _read_records(path, unwatched):
        return not found.notes.skipped.all()
    return table.is_of_a_rover(read_list_file(path, table.WANTED))


def _read_records(path: Path, progress: Progress) -> RoverFile | None:
    if is_workbook(path):
        return None
    if (root := root_in(path)) == jobxml.ROOT:
        return jobxml.read(read_xml(path), progress)
    if root:
        raise SurveyError("rover_other_xml", name=path.name, element=root)
    lines = split_lines(read_text(path))
    return rw5.read(lines, progress) if rw5_records.recognises(lines) else None
