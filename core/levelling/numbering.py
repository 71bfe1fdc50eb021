"""What a point's number in a levelling line says of it: a mark, or only a turning point."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from enum import Enum, auto

_NUMBERED = re.compile(r"(\D{0,3})(\d{1,9})")
_TURNING_STEMS = ("", "p", "pb", "pp", "t", "tp")
_SMALL = 100


class Numbering(Enum):
    MARK = auto()
    """It means one place wherever it stands."""
    RUNNING = auto()
    """It only counts the turning points, and is used again for other places."""
    SERIES = auto()
    """One of consecutive numbers, which may be either."""


def is_small(name: str) -> bool:
    found = _NUMBERED.fullmatch(name)
    return bool(found and int(found[2]) < _SMALL)


def numbering_of(names: Sequence[str]) -> list[Numbering]:
    """For the start, the turning points and the end of one line."""
    keys = [(found[1].lower(), int(found[2])) if (found := _NUMBERED.fullmatch(name)) else (name, -9) for name in names]
    present, counts = set(keys[1:]), Counter(names[1:-1])

    def of(at: int) -> Numbering:
        name, (stem, number), is_inside = names[at], keys[at], at < len(names) - 1
        is_repeated = is_inside and (counts[name] > 2 or name in (names[at - 1], names[at + 1]))
        if not name or is_repeated or (is_inside and name.lower() in _TURNING_STEMS):
            return Numbering.RUNNING
        if number < 0:
            return Numbering.MARK
        in_series = not present.isdisjoint([(stem, number - 1), (stem, number + 1)])
        if number >= _SMALL or (in_series and counts[name] < 2 and _counts_down(keys, at)):
            return Numbering.SERIES if in_series else Numbering.MARK
        is_usual = stem in _TURNING_STEMS and (is_inside or (number == 1 and not stem))
        return Numbering.RUNNING if in_series or is_usual else Numbering.MARK

    return [Numbering.MARK, *map(of, range(1, len(names)))]


def _counts_down(keys: Sequence[tuple[str, int]], at: int) -> bool:
    """On the way back over the same points."""
    stem, number = keys[at]
    return keys[at - 1] == (stem, number + 1) or (number > 1 and keys[at + 1 : at + 2] == [(stem, number - 1)])
