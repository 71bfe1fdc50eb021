"""Refuses, before anything is written, outputs that would destroy an input or each other."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from pathlib import Path

from ...core.problems import SurveyError, problem
from .outputs import Output, ValueOutput, destination_of
from .run import Run

_TABLE_IN_FILE = re.compile(r"ogr:dbname='(.+)' table=\"([^\"]*)\"")
_NOT_A_FILE = re.compile(r"TEMPORARY_OUTPUT$|[a-z][a-z0-9]+:|/vsi|$")


def check_folders(run: Run, outputs: Sequence[Output]) -> None:
    """Cheap enough to run before a long computation."""
    for output, path, _table in _files(run, outputs):
        if path.is_dir():
            reason = problem("is_a_folder")
        elif not path.parent.is_dir():
            reason = problem("no_such_folder")
        elif not os.access(path if path.exists() else path.parent, os.W_OK):
            reason = problem("no_permission")
        else:
            continue
        raise SurveyError("cannot_write", parameter=output.name, path=str(path), reason=reason)


def check_overwriting(run: Run, outputs: Sequence[Output]) -> None:
    files = _files(run, outputs)
    for position, (output, path, table) in enumerate(files):
        for source, source_table in run.inputs:
            # A GeoPackage input with no table named is its only table, usually called as the file is.
            if _overwrites(path, table, Path(source), source_table or Path(source).stem):
                raise SurveyError("output_is_input", parameter=output.name, path=source)
        for earlier, earlier_path, earlier_table in files[:position]:
            if _overwrites(path, table, earlier_path, earlier_table or earlier_path.stem):
                raise SurveyError("outputs_collide", first=earlier.name, second=output.name, path=str(path))


def _overwrites(path: Path, table: str, other: Path, other_table: str) -> bool:
    """Writing with no table named replaces the whole file."""
    return _identity(path) == _identity(other) and table.lower() in ("", other_table.lower())


def _identity(path: Path) -> str:
    # A Shapefile and a table of the same name share their .dbf.
    whole = path.with_suffix(".dbf") if path.suffix.lower() == ".shp" else path
    return os.path.normcase(whole.resolve())


def _files(run: Run, outputs: Sequence[Output]) -> list[tuple[Output, Path, str]]:
    files = []
    for output in outputs:
        destination = "" if isinstance(output, ValueOutput) else destination_of(run, output)
        if in_file := _TABLE_IN_FILE.match(destination):
            files.append((output, Path(in_file[1]), in_file[2]))
        elif not _NOT_A_FILE.match(destination):
            path = Path(destination)
            if not path.suffix and not path.is_dir():
                # Processing adds the default extension to a bare name.
                extension = run.algorithm.parameterDefinition(output.name).defaultFileExtension()
                path = path.with_name(f"{path.name}.{extension}")
            files.append((output, path, ""))
    return files
