"""The rules by which a number finds its point."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from itertools import compress, count, repeat

import numpy as np

from ..arrays import Indices, Texts, number_distinct
from ..problems import Problem, RowNotes, problem
from ..reading.parsing import plain_id
from .numbers import (
    OWN_DIGITS,
    RECORD_DIGITS,
    UNIT_DIGITS,
    full_ending,
    with_prefix,
)

ABSENT, UNKNOWN, AMBIGUOUS = -1, -2, -3
"""What `IdIndex.find` gives for an empty id, for one that nothing matches, and for one that several match."""


def _bare_number(point_id: str) -> str:
    """Without leading zeros, and without what a spreadsheet's number format adds."""
    if point_id.isdigit():
        return point_id.lstrip("0") or "0"
    plain = plain_id(point_id) if point_id[:1].isdigit() else point_id
    return (plain.lstrip("0") or "0") if plain.isdigit() else point_id


class IdIndex:
    """Finds ids as typed. `007`, `7.0` and `7` match only when nothing else does.

    So does a short number: `791-12` and `123456-791-12` find 123456007910012, and the first also 007910012.
    With the `prefix` 12345600791, so does 12.
    """

    def __init__(self, ids: Sequence[str] | Texts, prefix: str = "") -> None:
        listed, self._prefix = list(ids), prefix
        # Filled backwards, so that the first of equal ids wins.
        self._exact = dict(zip(reversed(listed), range(len(listed) - 1, -1, -1)))
        self._exact[""] = ABSENT
        self._loose: dict[str, int] | None = None
        self._full: dict[str, int] | None = None

    def find(self, ids: Sequence[str] | Texts, *, exactly: bool = False) -> Indices:
        found = np.fromiter(map(self._exact.get, ids, repeat(UNKNOWN)), dtype=np.intp, count=len(ids))
        if not exactly and (is_unknown := found == UNKNOWN).any():
            numbers, distinct = number_distinct(compress(ids, is_unknown.tolist()))
            loosely = map(self._find_loosely, distinct)
            found[is_unknown] = np.fromiter(loosely, dtype=np.intp, count=len(distinct))[numbers]
        return found

    def _find_loosely(self, point_id: str) -> int:
        if not point_id[:1].isdigit():
            return UNKNOWN
        if self._prefix and (full := with_prefix(point_id, self._prefix)) in self._exact:
            return self._exact[full]
        if not point_id.isdigit() and (ending := full_ending(point_id)):
            return self._full_index().get(ending, UNKNOWN)
        return self._loose_index().get(_bare_number(point_id), UNKNOWN)

    def _full_index(self) -> dict[str, int]:
        """The full numbers, with their unit and without it."""
        if self._full is None:
            self._full, in_unit = {}, RECORD_DIGITS + OWN_DIGITS
            for point_id, position in self._exact.items():
                if len(point_id) in (in_unit, UNIT_DIGITS + in_unit) and point_id.isdigit():
                    for key in {point_id, point_id[-in_unit:]}:
                        self._full[key] = AMBIGUOUS if key in self._full else position
        return self._full

    def _loose_index(self) -> dict[str, int]:
        if self._loose is None:
            self._loose = {}
            for point_id, position in self._exact.items():
                if (short := _bare_number(point_id)).isdigit():
                    self._loose[short] = AMBIGUOUS if short in self._loose else position
        return self._loose


def unused_names(point_id: str, taken: Container[str], known: IdIndex | None = None) -> Iterator[str]:
    """14-2, 14-3 and so on, for further places with the number 14. None is the short number of a `known` point."""
    names = (name for number in count(2) if (name := f"{point_id}-{number}") not in taken)
    return (name for name in names if known is None or known.find([name])[0] == UNKNOWN)


def note_unmatched(found: Indices, ids: Texts, notes: RowNotes) -> None:
    notes.fail(found == UNKNOWN, "unknown_point", id=ids)
    note_ambiguous(found, ids, notes)


def note_ambiguous(found: Indices, ids: Texts, notes: RowNotes) -> None:
    notes.fail_each((row, ambiguity(ids[row])) for row in np.flatnonzero(found == AMBIGUOUS).tolist())


def ambiguity(point_id: str) -> Problem:
    """Why an id matches several points."""
    if full_ending(point_id):
        return problem("ambiguous_short", id=point_id)
    return problem("ambiguous_zeros", id=point_id)
