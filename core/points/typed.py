"""Several numbers in one text, with their ranges."""

from __future__ import annotations

import re

from ..arrays import Texts
from .index import UNKNOWN, IdIndex
from .numbers import (
    OWN_DIGITS,
    full_ending,
    without_prefix,
)
from .point_set import PointSet

_LONGEST_RANGE = 10_000
_OWN_RANGE = re.compile(r"(\d{1,4})[-–](\d{1,4})", re.ASCII)
_RANGE, _SPACED_DASH = re.compile(r"(\d{1,20})-(\d{1,20})"), re.compile(r" ?[-–] ?")


def typed_ids(text: str, ids: Texts, prefix: str = "") -> list[str]:
    """The numbers in a text such as `61, 62 70-75`. A range gives those of `ids` that lie in it, `prefix` aside.

    A point that is itself called 14-2, has that short number, or has a space in its name, wins over the other reading.
    """
    present, found, index = set(ids.tolist()), [], IdIndex(ids)
    for entry in filter(None, map(str.strip, re.split(r"[,;\n]", text))):
        for word in [entry] if entry in present else _SPACED_DASH.sub("-", entry).split():
            if full_ending(word) and (row := index.find([word])[0]) != UNKNOWN:
                found.append(ids[row] if row >= 0 else word)
                continue
            ends = _RANGE.fullmatch(word)
            left_out = prefix if ends and len(ends[2]) <= OWN_DIGITS else ""
            numbered = ((int(without_prefix(name, left_out)), name) for name in present if ends and name.isdecimal())
            within = sorted(each for each in numbered if ends and int(ends[1]) <= each[0] <= int(ends[2]))
            found += [name for _number, name in within] or [word]
    return list(dict.fromkeys(found))


def own_range(word: str) -> list[str]:
    """Returns the own numbers from one end to the other of a word such as `7-9` or `9-7`. Any other word has none."""
    if not (ends := _OWN_RANGE.fullmatch(word)):
        return []
    first, last = map(int, ends.groups())
    step = 1 if first < last else -1
    return [str(number) for number in range(first, last + step, step)]


def typed_corners(text: str, points: PointSet) -> list[str]:
    """The numbers along a boundary such as `156-1272 1-4 7`, in their order. A range may run either way.

    The short number of a point wins over a range, and a range that passes over a number gives it too, as unknown.
    """
    found = []
    for word in re.sub("[,;]", " ", text.replace("–", "-")).split():
        ends = _RANGE.fullmatch(word) if points.index.find([word])[0] == UNKNOWN else None
        first, last = map(int, ends.groups()) if ends else (0, 0)
        if ends and abs(last - first) < _LONGEST_RANGE and (points.index.find(ends.groups()) >= 0).all():
            step = 1 if last > first else -1
            found += [
                str(number).zfill(len(ends[1]) * ends[1].startswith("0")) for number in range(first, last + step, step)
            ]
        else:
            found.append(word)
    return found
