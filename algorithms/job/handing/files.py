"""The files that a job hands in: their names, their contents, and what a folder already holds of them."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ....core.files import Progress, unwatched
from ....core.problems import Problem, SurveyError, problem
from ....report import Protocol
from ...frame.writing.delivery import save_files
from ...frame.writing.protocol import pdf_file
from ..engine.computation import Computation
from .field_book import field_book
from .new_points import NewPoints
from .objections import obstacle
from .of_steps import Content, parts_of_steps
from .protocol import job_protocol

_LIST = "_points.txt"
_FIRST_LINE = "# Smernik: {job} -> {protocol}\r\n"
"""A comment that opens the plain list. It is the only record of which job a folder's files come from."""
_NAMED_IN_FIRST_LINE = re.compile(_FIRST_LINE.format(job="(.+)", protocol="(.+)").strip())
_LONGEST_LINE = 4096


@dataclass(frozen=True, eq=False)
class HandIn:
    computation: Computation
    job: Path
    folder: Path

    @cached_property
    def _new(self) -> NewPoints:
        return NewPoints(self.computation)

    @cached_property
    def _field_book(self) -> Protocol | None:
        return field_book(self.computation) if self._new.record else None

    @property
    def paths(self) -> list[Path]:
        """The protocol, the field book if there is one, the files of the steps, and the plain lists."""
        field_book = [self._part("zap.pdf")] * bool(self._field_book)
        return [self._part("prot.pdf"), *field_book, *map(self._part, self._of_steps), *self._lists]

    @cached_property
    def _of_steps(self) -> dict[str, Content]:
        return parts_of_steps(self.computation)

    @cached_property
    def _lists(self) -> dict[Path, str]:
        """Bare heights would spoil a list of coordinates, so beside one they have a file of their own."""
        points, heights = self._new.plain_list(), self._new.list_of_heights()
        apart = {self.folder / f"{self.job.stem}_heights.txt": heights} if points and heights else {}
        return {**apart, self._list: points or heights}

    def contents(self, progress: Progress = unwatched) -> dict[Path, bytes]:
        """Raises `SurveyError` if the job cannot be handed in."""
        if refusal := obstacle(self.computation):
            raise SurveyError.of(refusal)
        files = [pdf_file(job_protocol(self.computation), lambda done: progress(0.6 * done))]
        if self._field_book:
            files.append(pdf_file(self._field_book, lambda done: progress(0.6 + 0.4 * done)))
        files += [content() for content in self._of_steps.values()]
        first_line = _FIRST_LINE.format(job=self._way_to_job, protocol=self.paths[0].name)
        files += [(first_line + listed).encode(errors="replace") for listed in self._lists.values()]
        return dict(zip(self.paths, files))

    def clash(self) -> Problem | None:
        """Returns a refusal if its files would take the place of those of another job that still exists."""
        for listed, job, protocol in self._earlier_hand_ins():
            taken = [path for path in self.paths if path in (listed, protocol) and path.exists()]
            if taken and job.is_file() and not job.samefile(self.job):
                return problem("handed_in_by_other", name=taken[0].name, job=str(job.resolve()))
        return None

    def remarks(self) -> Iterator[Problem]:
        """Of the files that the folder has already."""
        if replaced := [path.name for path in self.paths if path.exists()]:
            yield problem("files_replaced", names=", ".join(replaced))
        if left_over := [path.name for path in self._left_over()]:
            yield problem("files_left_over", names=", ".join(left_over))
        if (stale := self._part("ss.txt")).exists():
            yield problem("stale_list", name=stale.name)

    def _left_over(self) -> Iterator[Path]:
        """What an earlier hand-in wrote for a step that gives nothing now. A part that the user made lacks our name."""
        written, plan = set(self.paths), self._part("GP").name
        for path in sorted(self.folder.glob("*_*.*")):
            part = path.name.rpartition("_")[2]
            if path in written or not (path == self._part(part) or path.name.startswith(plan)):
                continue
            is_drawing = part.startswith("drawing") and path.suffix == ".dxf"
            with suppress(OSError):
                if is_drawing or (path.suffix in (".pdf", ".vfk") and b"Smernik" in path.read_bytes()):
                    yield path

    def _part(self, part: str) -> Path:
        """A job that is not for the cadastre goes by the name of its file."""
        record = self._new.record
        return self.folder / (record.file_name(part) if record else f"{self.job.stem}_{part}")

    @property
    def _list(self) -> Path:
        """It is no part of a survey record, so it is never named like one."""
        return self.folder / f"{self.job.stem}{_LIST}"

    @property
    def _way_to_job(self) -> str:
        """From the folder, so that the two can be moved together. Windows has no way from one drive to another."""
        with suppress(ValueError):
            return Path(os.path.relpath(self.job.resolve(), self.folder.resolve())).as_posix()
        return self.job.resolve().as_posix()

    def _earlier_hand_ins(self) -> Iterator[tuple[Path, Path, Path]]:
        """Each plain list in the folder, with the job and the protocol that it names."""
        for listed in sorted(self.folder.glob(f"*{_LIST}")):
            with suppress(OSError), listed.open(encoding="utf-8", errors="replace") as file:
                if named := _NAMED_IN_FIRST_LINE.match(file.readline(_LONGEST_LINE)):
                    yield listed, self.folder / named[1], self.folder / named[2]


def hand_in(computation: Computation, job: Path, folder: Path) -> list[Path]:
    """Writes all of the files and returns their paths, or raises `SurveyError` and changes none."""
    contents = HandIn(computation, job, folder).contents()
    save_files(contents)
    return list(contents)
