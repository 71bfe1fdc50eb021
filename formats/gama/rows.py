"""Observations as written, turned into columns batch by batch so that their attributes need not be kept."""

from __future__ import annotations

from collections import defaultdict
from itertools import count
from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats, Indices, Mask, texts
from ...core.network.model import IS_ANGULAR, Measured
from ...core.problems import SurveyError
from .grammar import ATTRIBUTES, KINDS
from .values import Attributes, numbers, sexagesimal, shown

_ELEMENTS = {int(kind): element for element, kind in KINDS.items()}
_OLD_ANGLE = {"to": "bs", "rs": "fs"}
_OPTIONAL = ("stdev", "from_dh", "to_dh", "dist")


class Written(NamedTuple):
    """In the file's units, NaN where absent. Points are positions in `Rows.names`, where 0 is no point."""

    kind: Indices
    line: Indices
    station: Indices
    target: Indices
    back: Indices
    value: Floats
    in_degrees: Mask
    stdev: Floats
    from_dh: Floats
    to_dh: Floats
    dist: Floats


class Rows:
    def __init__(self) -> None:
        self.kinds: list[int] = []
        self.lines: list[int] = []
        self.attributes: list[Attributes] = []
        """These three hold the rows that are not converted yet."""
        self.names: dict[str, int] = defaultdict(count(1).__next__, {"": 0})
        self.unreadable: list[tuple[str, Indices, list[str]]] = []
        """An attribute, some rows, and what they have in it."""
        self._converted = 0
        self._batches: list[Written] = []

    def __len__(self) -> int:
        return self._converted + len(self.kinds)

    def add(self, kind: int, line: int, attributes: Attributes) -> None:
        self.kinds.append(kind)
        self.lines.append(line)
        self.attributes.append(attributes)

    def columns(self) -> Written:
        self.convert()
        batches, self._batches = self._batches, []
        return Written(*map(np.concatenate, zip(*batches)))

    def convert(self) -> None:
        # Older files have an angle run from `to` to `rs`.
        for place in (place for place, own in enumerate(self.attributes) if "rs" in own):
            if self.kinds[place] == Measured.ANGLE:
                self.attributes[place] = {
                    _OLD_ANGLE.get(name, name): text for name, text in self.attributes[place].items()
                }
        used = self._used_attributes()
        kind = np.array(self.kinds, dtype=np.intp)
        station, target, back, fore = (self._points(name, used) for name in ("from", "to", "bs", "fs"))
        optional = [self._optional(name) if name in used else np.full(len(kind), np.nan) for name in _OPTIONAL]
        target = np.where(kind == Measured.ANGLE, fore, target)
        lines = np.array(self.lines, dtype=np.intp)
        self._batches.append(Written(kind, lines, station, target, back, *self._values(kind), *optional))
        self._converted += len(kind)
        for pending in (self.kinds, self.lines, self.attributes):
            pending.clear()

    def _used_attributes(self) -> set[str]:
        shapes = dict.fromkeys(zip(self.kinds, map(tuple, self.attributes)))
        for kind, names in shapes:
            if kind in _ELEMENTS and not ATTRIBUTES[_ELEMENTS[kind]].issuperset(names):
                for own, line, attributes in zip(self.kinds, self.lines, self.attributes):
                    if own == kind:
                        check_attributes(_ELEMENTS[kind], attributes, line)
        return {name for _, names in shapes for name in names}

    def _points(self, name: str, used: set[str]) -> Indices:
        if name not in used:
            return np.zeros(len(self.kinds), dtype=np.intp)
        names = self.names
        return np.array([names[row.get(name, "")] for row in self.attributes], dtype=np.intp)

    def _values(self, kind: Indices) -> tuple[Floats, Mask]:
        written = [row.get("val", "") for row in self.attributes]
        dashed = IS_ANGULAR[kind] & np.array([text.count("-") > 1 for text in written], dtype=bool)
        values = np.empty(len(kind))
        values[dashed] = [sexagesimal(text) for text in texts(written)[dashed]]
        values[~dashed] = numbers(texts(written)[~dashed].tolist())
        in_degrees = dashed & ~np.isnan(values)
        # A negative number with a negative exponent has two dashes too.
        values[dashed & ~in_degrees] = numbers(texts(written)[dashed & ~in_degrees].tolist())
        self._note_unreadable("val", np.flatnonzero(np.isnan(values)))
        return values, in_degrees

    def _optional(self, name: str) -> Floats:
        written = texts([row.get(name, "") for row in self.attributes])
        given = written != ""
        values = np.full(len(written), np.nan)
        values[given] = numbers(written[given].tolist())
        self._note_unreadable(name, np.flatnonzero(given & np.isnan(values)))
        return values

    def _note_unreadable(self, name: str, rows: Indices) -> None:
        if len(rows):
            written = [shown(self.attributes[row].get(name, "")) for row in rows]
            self.unreadable.append((name, rows + self._converted, written))


def check_attributes(element: str, attributes: Attributes, line: int) -> None:
    for name in attributes:
        if name not in ATTRIBUTES[element] and not name.startswith(("xmlns", "xsi:")):
            raise SurveyError("gama_unknown_attribute", line=line, element=element, name=shown(name))
