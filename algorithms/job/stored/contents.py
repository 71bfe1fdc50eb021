"""All that a job is computed from. It never changes: an edit gives new contents, which is what makes undo simple."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from itertools import count
from pathlib import Path, PurePath
from typing import Any

from ....core.fieldwork.books.carrying import SetAside
from ....core.fieldwork.books.corrections import POINT_CODE, TEXT, Correction
from ....report.paper.touch_ups import TouchUps
from ...fieldwork.reading.book_settings import BOOK_SETTINGS, Typed, parse_book_settings, write_book_settings
from ...frame.preferences import CZECHIA, Instrument, Preferences
from ...network.compute_survey import BY_COUNTRY
from .step import Step

_EVERY_ROW = 2**31 - 1
BOOK, LIST, ROVER, CODES = "records", "list", "rover", "codes"
DRAWING_TASK = "draw_from_codes"
_OF_THE_SITE_PLAN = (DRAWING_TASK, "terrain_model", "volume")
SIGHTINGS_ONLY = "book"
"""The books of a job of format 1. Their occupations were not read, and must not change its points now."""


@dataclass(frozen=True)
class JobFile:
    """A copy of the user's file. Of a cadastral export it has only the map, without the owners."""

    name: str
    kind: str
    content: bytes
    origin: str = ""
    """The path that it was taken from."""
    typed_codes: Sequence[str] = field(default=(), compare=False, repr=False)
    """Of its points. Only a file that has just been dropped has them."""


@dataclass(frozen=True)
class Contents:
    files: tuple[JobFile, ...] = ()
    corrections: tuple[Correction, ...] = ()
    steps: tuple[Step, ...] = ()
    """Those that follow the survey."""
    country: str = CZECHIA
    instrument: Instrument = field(default_factory=Instrument)
    particulars: Mapping[str, str] = field(default_factory=dict)
    settings: Mapping[str, Any] = field(default_factory=dict)
    """Further parameters of Compute survey."""
    off_map: str = ""
    """The numbers, as typed, of the new detail points that will not be in the cadastral map."""
    set_aside: tuple[SetAside, ...] = ()
    """The corrections that have lost their records. Those in `corrections` are of the files' present lines."""
    design: tuple[str, ...] = ()
    """The numbers of the points that are to be set out. A measurement of one is a check of its peg."""
    after_design: tuple[str, ...] = ()
    """The files that came to a job with design points. They may hold the pegs of a design that a step computes."""
    tolerance: float | None = None
    height_tolerance: float | None = None
    """Metres by which a peg may be off its design."""
    touch_ups: Mapping[str, TouchUps] = field(default_factory=dict)
    """Of the steps' papers, by `paper_key`. They are no part of a step, since they change nothing that is computed."""
    has_had_drawing: bool = False
    """So that a drawing that the user has removed does not come back with the next book."""

    @classmethod
    def new(cls, name: str, preferences: Preferences) -> Contents:
        particulars = {"job": name, "surveyor": preferences.surveyor, "heights": "Bpv"}
        return cls(country=preferences.country, instrument=preferences.instrument, particulars=particulars)

    @property
    def header(self) -> dict[str, str]:
        return {**self.particulars, "instrument": self.instrument.name}

    @property
    def tasks(self) -> list[Step]:
        """The steps but for the drawing, which the user has not typed."""
        return [step for step in self.steps if step.task != DRAWING_TASK]

    @property
    def retyped(self) -> list[Correction]:
        """The corrections that give a line another text."""
        return [each for each in self.corrections if each.column == TEXT]

    @property
    def codes(self) -> dict[str, str]:
        """By number, the codes that the user has given to points whose records have none."""
        return {each.point: each.new for each in self.corrections if each.column == POINT_CODE}

    def parameters(self) -> dict[str, Any]:
        """Of Compute survey, but for the files and the header."""
        is_czech = self.country == CZECHIA
        by_country = {"LIMIT_SET": 0 if is_czech else 1, "COUNTRY": 1 if is_czech else 2, "STANDARD": BY_COUNTRY}
        books = self.book_settings
        for file in (file for file in self.files if file.kind == SIGHTINGS_ONLY and _may_hold_occupations(file)):
            books[file.name] = books.get(file.name, {}) | {"occupations": "no"}
        return {
            **self.settings,
            BOOK_SETTINGS.name: write_book_settings(books),
            **self.instrument.parameters(),
            **by_country,
            "INHERIT_QUALITY": True,
            "REPORT_ROWS": _EVERY_ROW,
        }

    @property
    def book_settings(self) -> Typed:
        return parse_book_settings(self.settings.get(BOOK_SETTINGS.name, ""))

    def with_book_settings(self, name: str, typed: Mapping[str, str]) -> Contents:
        """They take the place of all that the book had."""
        settings = {**self.settings, BOOK_SETTINGS.name: write_book_settings(self.book_settings | {name: dict(typed)})}
        return replace(
            self, settings={key: value for key, value in settings.items() if value or key != BOOK_SETTINGS.name}
        )

    def with_file(self, file: JobFile) -> Contents:
        """Under a name of its own, since corrections go by it."""
        taken, path = {each.name.lower() for each in self.files}, PurePath(file.name)
        names = (f"{path.stem} ({number}){path.suffix}" if number > 1 else file.name for number in count(1))
        name = next(name for name in names if name.lower() not in taken)
        after_design = (*(each for each in self.after_design if each != name), *[name] * bool(self.design))
        return replace(self, files=(*self.files, replace(file, name=name)), after_design=after_design)

    def without_file(self, name: str) -> Contents:
        files = tuple(each for each in self.files if each.name != name)
        corrections = tuple(each for each in self.corrections if each.file != name)
        set_aside = tuple(each for each in self.set_aside if each.correction.file != name)
        return replace(self.with_book_settings(name, {}), files=files, corrections=corrections, set_aside=set_aside)

    def with_step(self, step: Step) -> Contents:
        """In place of the one with its id, or else as the last. Only the site plan's steps come after the drawing."""
        steps = [step if each.id == step.id else each for each in self.steps]
        if step not in steps:
            ends_with_drawing = bool(steps) and steps[-1].task == DRAWING_TASK
            steps.insert(len(steps) - (ends_with_drawing and step.task not in _OF_THE_SITE_PLAN), step)
        return replace(self, steps=tuple(steps))

    def without_step(self, step: Step) -> Contents:
        touch_ups = {key: each for key, each in self.touch_ups.items() if not key.startswith(paper_key(step, ""))}
        return replace(self, steps=tuple(each for each in self.steps if each.id != step.id), touch_ups=touch_ups)

    def with_touch_ups(self, key: str, touch_ups: TouchUps) -> Contents:
        return replace(
            self, touch_ups={name: each for name, each in {**self.touch_ups, key: touch_ups}.items() if each}
        )

    def with_step_moved(self, step: Step, by: int) -> Contents:
        others, place = self.without_step(step).steps, max(self.steps.index(step) + by, 0)
        return replace(self, steps=(*others[:place], step, *others[place:]))

    def corrected(self, corrections: Iterable[Correction]) -> Contents:
        """A cell keeps one correction, from its recorded value to its last. It has none once they are the same."""
        by_cell, now = {cell_of(each): each for each in self.corrections}, f"{datetime.now():%Y-%m-%d %H:%M}"
        for each in corrections:
            earlier = by_cell.get(cell_of(each))
            by_cell[cell_of(each)] = earlier if earlier and earlier.new == each.new else replace(each, time=now)
        return replace(self, corrections=tuple(each for each in by_cell.values() if each.new != each.old))


def unpacked(folder: str, name: str, content: bytes) -> Path:
    """Writes a job's file for a reader that needs a path. It stays in `folder`, whatever its name holds."""
    path = Path(folder, PurePath(name.replace("\\", "/")).name)
    path.write_bytes(content)
    return path


def paper_key(step: Step, part: str) -> str:
    return f"{step.id}/{part}"


def _may_hold_occupations(file: JobFile) -> bool:
    """So that the protocol of any other book says nothing of them."""
    return any(sign in file.content.replace(b"\0", b"") for sign in (b"GPS,", b"<JOBFile"))


def cell_of(correction: Correction) -> tuple[str, int, str, str]:
    return correction.file, correction.line, correction.point, correction.column
