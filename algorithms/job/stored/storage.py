"""The job's file. docs/survey/job.md describes its tables."""

from __future__ import annotations

import json
import math
import os
import threading
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import asdict, astuple, replace
from itertools import count
from pathlib import Path
from struct import Struct
from typing import Any

from ....core.angles import AngleUnit
from ....core.fieldwork.books.carrying import SetAside
from ....core.fieldwork.books.corrections import Correction
from ....core.problems import SurveyError
from ....layers.geopackage import BYTES, JOB_TABLE, TEXT, WHOLE, Database, ResultTable, Written, opened
from ....report.paper.touch_ups import as_plain, from_plain
from ...fieldwork.reading.books import PREFIX
from ...frame.common import ANGLE_UNIT
from ...frame.preferences import instrument_from
from .contents import Contents, JobFile
from .step import WITHOUT_PREFIX, Reference, Step

FORMAT = 2
SUFFIX = ".gpkg"
_FILES, _CORRECTIONS, _STEPS, _CALCULATIONS = "files", "corrections", "steps", "calculations"
_SET_ASIDE = "corrections_set_aside"
_TOLERANCES = ("tolerance", "height_tolerance")
_OF_A_CORRECTION = {"file": TEXT, "file_line": WHOLE, **dict.fromkeys(("point", "column", "old", "new", "time"), TEXT)}
_SCHEMAS = {
    JOB_TABLE: {"key": TEXT, "value": TEXT},
    _FILES: {"name": TEXT, "kind": TEXT, "content": BYTES, "origin": TEXT},
    _CORRECTIONS: _OF_A_CORRECTION,
    _SET_ASIDE: {**_OF_A_CORRECTION, "record": TEXT},
    _STEPS: {**dict.fromkeys(("id", "task", "title", "rows", "parameters", "refs"), TEXT), "is_on": WHOLE},
    _CALCULATIONS: dict.fromkeys(("task", "typed", "settings", "unit"), TEXT),
}
_SQLITE, _HEADER = b"SQLite format 3\0", Struct(">16xH10xI")
OF_STEPS, OF_MAP = "step_", "map_"
"""How the names of the steps' tables begin, and those of the cadastral map."""
Results = Mapping[str, ResultTable]
"""By the name of the table."""


class JobStore:
    """The contents are saved by the window's thread and the results by another, so they take turns."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.revision = ""
        """It changes with every save of the contents."""
        self.results_stamp = ""
        """Says what the stored results were computed from."""
        self._files: tuple[JobFile, ...] | None = None
        self._written: dict[str, Written] = {}
        """What this store has last put into each table of results."""
        self._turn = threading.Lock()

    def create(self, contents: Contents, results: Results) -> None:
        """The file appears whole or not at all."""
        if self.path.exists():
            raise SurveyError("job_exists", name=self.path.name)
        waiting = self.path.with_name(f".smernik-{uuid.uuid4().hex[:12]}{SUFFIX}")
        try:
            with opened(waiting, is_new=True) as database:
                revision = self._write(database, contents)
                for name, table in results.items():
                    database.write_features(name, table)
            os.replace(waiting, self.path)
        except OSError as error:
            raise SurveyError("file_not_written", name=str(self.path), reason=error.strerror or error) from None
        finally:
            with suppress(OSError):
                waiting.unlink()
        self.revision, self._files = revision, contents.files

    def load(self) -> Contents:
        name = self.path.name
        try:
            with opened(self.path) as database:
                if not database.has(JOB_TABLE):
                    raise SurveyError("not_a_job", name=name)
                entries = _entries(database)
                if int(entries["format"]) > FORMAT:
                    raise SurveyError("job_is_newer", name=name)
                contents = _read(database, entries)
        except SurveyError:
            raise
        except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
            if is_cut_short(self.path):
                raise SurveyError("job_is_cut_short", name=name) from None
            raise SurveyError("job_is_damaged", name=name, reason=error) from None
        self.revision, self.results_stamp, self._files = entries["revision"], entries.get("results", ""), contents.files
        return contents

    def save(self, contents: Contents) -> None:
        with self._turn:
            with self._changing() as database:
                revision = self._write(database, contents)
            self.revision, self.results_stamp, self._files = revision, "", contents.files

    def save_results(self, results: Results, revision: str, stamp: str) -> set[str]:
        """Rewrites the rows that differ, and returns the names of their tables.

        It does nothing if the contents have changed since `revision`, or if the file has these very results.
        """
        with self._turn:
            if revision != self.revision or stamp == self.results_stamp:
                return set()
            before, self._written = self._written, {}
            with self._changing() as database:
                written = {name: database.write_features(name, results[name], before.get(name)) for name in results}
                for name in database.tables():
                    if name.startswith((OF_STEPS, OF_MAP)) and name not in results:
                        database.clear(name)
                database.write(JOB_TABLE, _SCHEMAS[JOB_TABLE], {**_entries(database), "results": stamp}.items())
            self.results_stamp, self._written = stamp, written
            return {name for name in written if name not in before or written[name].rows != before[name].rows}

    @contextmanager
    def _changing(self) -> Iterator[Database]:
        try:
            with opened(self.path, to_write=True) as database:
                if _entries(database).get("revision") != self.revision:
                    raise SurveyError("job_changed_elsewhere", name=self.path.name)
                yield database
        except OSError as error:
            raise SurveyError("job_not_saved", name=self.path.name, reason=error) from None

    def _write(self, database: Database, contents: Contents) -> str:
        """Gives the new revision."""
        entries = {
            "format": str(FORMAT),
            "revision": uuid.uuid4().hex,
            "country": contents.country,
            "instrument": _as_json(asdict(contents.instrument)),
            "particulars": _as_json(contents.particulars),
            "settings": _as_json(contents.settings),
            "off_map": contents.off_map,
            "design": json.dumps(contents.design, ensure_ascii=False),
            "after_design": json.dumps(contents.after_design, ensure_ascii=False),
            "has_had_drawing": json.dumps(contents.has_had_drawing),
            "touch_ups": _as_json({key: as_plain(each) for key, each in contents.touch_ups.items()}),
            **{name: json.dumps(getattr(contents, name)) for name in _TOLERANCES},
        }
        database.write(JOB_TABLE, _SCHEMAS[JOB_TABLE], entries.items())
        database.write(_CORRECTIONS, _SCHEMAS[_CORRECTIONS], map(astuple, contents.corrections))
        set_aside = ((*astuple(each.correction), each.trace) for each in contents.set_aside)
        database.write(_SET_ASIDE, _SCHEMAS[_SET_ASIDE], set_aside)
        database.write(_STEPS, _SCHEMAS[_STEPS], map(_step_row, contents.steps))
        database.drop(_CALCULATIONS)
        if contents.files != self._files:
            database.write(
                _FILES, _SCHEMAS[_FILES], ((each.name, each.kind, each.content, each.origin) for each in contents.files)
            )
        return entries["revision"]


def is_cut_short(path: Path) -> bool:
    """Whether a GeoPackage lacks its end. SQLite's header says how many pages it should have, and how large."""
    with suppress(OSError), path.open("rb") as file:
        header = file.read(_HEADER.size)
        if path.suffix.lower() == SUFFIX and _SQLITE.startswith(header[: len(_SQLITE)]):
            return len(header) < _HEADER.size or path.stat().st_size < math.prod(_HEADER.unpack(header))
    return False


def _as_json(values: Mapping[str, object]) -> str:
    return json.dumps(dict(values), ensure_ascii=False)


def _entries(database: Database) -> dict[str, str]:
    return {row["key"]: row["value"] for row in database.rows(JOB_TABLE, _SCHEMAS[JOB_TABLE])}


def _rows(database: Database, table: str) -> list[dict[str, Any]]:
    return database.rows(table, _SCHEMAS[table])


def _read(database: Database, entries: dict[str, str]) -> Contents:
    if database.has(_STEPS):
        steps = tuple(map(_step_from, _rows(database, _STEPS)))
    else:
        steps = tuple(map(_step_of_calculation, count(1), _rows(database, _CALCULATIONS)))
        if json.loads(entries["settings"]).get(PREFIX.name):
            steps = tuple(replace(step, parameters={**step.parameters, WITHOUT_PREFIX: True}) for step in steps)
    set_aside = _rows(database, _SET_ASIDE) if database.has(_SET_ASIDE) else []
    return Contents(
        tuple(JobFile(**row) for row in _rows(database, _FILES)),
        tuple(map(_correction_from, _rows(database, _CORRECTIONS))),
        steps,
        entries["country"],
        instrument_from(json.loads(entries["instrument"])),
        dict(json.loads(entries["particulars"])),
        dict(json.loads(entries["settings"])),
        entries.get("off_map", ""),
        set_aside=tuple(SetAside(_correction_from(row), row["record"]) for row in set_aside),
        design=tuple(map(str, json.loads(entries.get("design", "[]")))),
        after_design=tuple(map(str, json.loads(entries.get("after_design", "[]")))),
        has_had_drawing=entries.get("has_had_drawing") == "true",
        touch_ups={key: from_plain(each) for key, each in json.loads(entries.get("touch_ups", "{}")).items()},
        **{name: json.loads(entries.get(name, "null")) for name in _TOLERANCES},
    )


def _correction_from(row: dict[str, Any]) -> Correction:
    return Correction(row["file"], row["file_line"] or 0, *(row[name] for name in list(_OF_A_CORRECTION)[2:]))


def _step_row(step: Step) -> tuple[object, ...]:
    rows = json.dumps(list(map(dict, step.rows)), ensure_ascii=False)
    return step.id, step.task, step.title, rows, _as_json(step.parameters), _as_json(step.references), int(step.is_on)


def _step_from(row: dict[str, Any]) -> Step:
    rows = tuple({name: str(text) for name, text in typed.items()} for typed in json.loads(row["rows"]))
    references = {name: Reference(*pair) for name, pair in json.loads(row["refs"]).items()}
    parameters = dict(json.loads(row["parameters"]))
    return Step(row["task"], rows, parameters, references, row["title"], bool(row["is_on"]), row["id"])


def _step_of_calculation(number: int, row: dict[str, Any]) -> Step:
    """Format 1 kept the calculator's tasks alone, each with one row."""
    parameters = {name: value for name, value in json.loads(row["settings"]).items() if value != ""}
    parameters[ANGLE_UNIT.name] = ANGLE_UNIT.position_of(AngleUnit[row["unit"]])
    return Step(row["task"], (dict(json.loads(row["typed"])),), parameters, id=f"task{number}")
