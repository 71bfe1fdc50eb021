"""The job's file. docs/survey/job.md describes its tables."""

from __future__ import annotations

import json
import os
import threading
import uuid
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, astuple
from pathlib import Path

from ...algorithms.frame.preferences import instrument_from
from ...core.fieldwork.books.corrections import Correction
from ...core.problems import SurveyError
from ...core.table import Field
from ...layers.geopackage import BYTES, TEXT, WHOLE, Database, opened
from ...layers.sink import Features
from .contents import Calculation, Contents, JobFile

FORMAT = 2
SUFFIX = ".gpkg"
_JOB, _FILES, _CORRECTIONS, _CALCULATIONS = "smernik_job", "files", "corrections", "calculations"
_SCHEMAS = {
    _JOB: {"key": TEXT, "value": TEXT},
    _FILES: {"name": TEXT, "kind": TEXT, "content": BYTES, "origin": TEXT},
    _CORRECTIONS: {"file": TEXT, "file_line": WHOLE, **dict.fromkeys(("point", "column", "old", "new", "time"), TEXT)},
    _CALCULATIONS: dict.fromkeys(("task", "typed", "settings", "unit"), TEXT),
}
Results = Mapping[str, tuple[Sequence[Field], Features]]
"""By table."""


class JobStore:
    """The contents are saved by the window's thread and the results by another, so they take turns."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.revision = ""
        """It changes with every save of the contents."""
        self.results_stamp = ""
        """Says what the stored results were computed from."""
        self._files: tuple[JobFile, ...] | None = None
        self._turn = threading.Lock()

    def create(self, contents: Contents, results: Results) -> None:
        """The file appears whole or not at all."""
        if self.path.exists():
            raise SurveyError("job_exists", name=self.path.name)
        waiting = self.path.with_name(f".smernik-{uuid.uuid4().hex[:12]}{SUFFIX}")
        try:
            with opened(waiting, is_new=True) as database:
                revision = self._write(database, contents)
                for table, (fields, features) in results.items():
                    database.write_features(table, fields, features)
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
                if not database.has(_JOB):
                    raise SurveyError("not_a_job", name=name)
                entries = _entries(database)
                if int(entries["format"]) > FORMAT:
                    raise SurveyError("job_is_newer", name=name)
                contents = _read(database, entries)
        except SurveyError:
            raise
        except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
            raise SurveyError("job_is_damaged", name=name, reason=error) from None
        self.revision, self.results_stamp, self._files = entries["revision"], entries.get("results", ""), contents.files
        return contents

    def save(self, contents: Contents) -> None:
        with self._turn:
            with self._changing() as database:
                revision = self._write(database, contents)
            self.revision, self.results_stamp, self._files = revision, "", contents.files

    def save_results(self, results: Results, revision: str, stamp: str) -> None:
        """Not if the contents have changed since `revision`, nor if the file has these very results."""
        with self._turn:
            if revision == self.revision and stamp != self.results_stamp:
                with self._changing() as database:
                    for table, (fields, features) in results.items():
                        database.write_features(table, fields, features)
                    database.write(_JOB, _SCHEMAS[_JOB], {**_entries(database), "results": stamp}.items())
                self.results_stamp = stamp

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
        }
        calculations = [
            (own.task, _as_json(own.typed), _as_json(own.settings), own.unit) for own in contents.calculations
        ]
        database.write(_JOB, _SCHEMAS[_JOB], entries.items())
        database.write(_CORRECTIONS, _SCHEMAS[_CORRECTIONS], map(astuple, contents.corrections))
        database.write(_CALCULATIONS, _SCHEMAS[_CALCULATIONS], calculations)
        if contents.files != self._files:
            database.write(_FILES, _SCHEMAS[_FILES], map(astuple, contents.files))
        return entries["revision"]


def is_job(path: Path) -> bool:
    with suppress(OSError):
        if path.suffix.lower() == SUFFIX:
            with opened(path) as database:
                return database.has(_JOB)
    return False


def _as_json(values: Mapping[str, object]) -> str:
    return json.dumps(dict(values), ensure_ascii=False)


def _entries(database: Database) -> dict[str, str]:
    return {row["key"]: row["value"] for row in database.rows(_JOB, _SCHEMAS[_JOB])}


def _read(database: Database, entries: dict[str, str]) -> Contents:
    files, corrections, calculations = (
        database.rows(own, _SCHEMAS[own]) for own in (_FILES, _CORRECTIONS, _CALCULATIONS)
    )
    return Contents(
        tuple(JobFile(**row) for row in files),
        tuple(Correction(line=row.pop("file_line") or 0, **row) for row in corrections),
        tuple(
            Calculation(row["task"], json.loads(row["typed"]), json.loads(row["settings"]), row["unit"])
            for row in calculations
        ),
        entries["country"],
        instrument_from(json.loads(entries["instrument"])),
        dict(json.loads(entries["particulars"])),
        dict(json.loads(entries["settings"])),
    )
