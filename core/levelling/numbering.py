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
    """It may be either: a frequent number, a small one that stands alone, or one that fits a series like 101, 102."""


def is_small(name: str) -> bool:
    found = _NUMBERED.fullmatch(name)
    return bool(found and int(found[2]) < _SMALL)


def first_of_series(name: str) -> str:
    """101 for 107. Empty for a small number, or a name with none."""
    found = _NUMBERED.fullmatch(name)
    return f"{name[:-2]}01" if found and int(found[2]) >= _SMALL else ""


def numbering_of(names: Sequence[str]) -> list[Numbering]:
    """For the start, the turning points and the end of one line."""
    keys = [(found[1].lower(), int(found[2])) if (found := _NUMBERED.fullmatch(name)) else (name, -9) for name in names]
    present, counts = set(keys[1:]), Counter(names[1:-1])
    doubled = {name for name, following in zip(names, names[1:]) if name == following}

    def of(at: int) -> Numbering:
        name, (stem, number), is_inside = names[at], keys[at], at < len(names) - 1
        if not name or (is_inside and (name in doubled or name.lower() in _TURNING_STEMS)):
            return Numbering.RUNNING
        alone = Numbering.SERIES if is_inside and counts[name] > 2 else Numbering.MARK
        if number < 0:
            return alone
        in_series = not present.isdisjoint([(stem, number - 1), (stem, number + 1)])
        is_passed_once = all(counts[each] < 2 for each in names[at - 1 : at + 2])
        if number >= _SMALL or (in_series and is_passed_once and _counts_down(keys, at)):
            return Numbering.SERIES if in_series else alone
        if in_series or (stem in _TURNING_STEMS and number == 1 and (is_inside or not stem)):
            return Numbering.RUNNING
        return Numbering.SERIES if is_inside and stem in _TURNING_STEMS else alone

    return [Numbering.MARK, *map(of, range(1, len(names)))]


def _counts_down(keys: Sequence[tuple[str, int]], at: int) -> bool:
    """On the way back over the same points."""
    stem, number = keys[at]
    return keys[at - 1] == (stem, number + 1) or (number > 1 and keys[at + 1 : at + 2] == [(stem, number - 1)])
