"""Problems as codes with values. `smernik.i18n.describe` turns them into sentences."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from .arrays import Groups, Indices, Mask, Texts, texts

OK, WARNING, FAILED = "ok", "warning", "failed"
_REMARK, _WARNING, _FAILURE, _SKIP = range(4)


@dataclass(frozen=True)
class Problem:
    code: str
    values: Mapping[str, Any] = field(default_factory=dict)


def problem(code: str, /, **values: Any) -> Problem:
    return Problem(code, values)


class SurveyError(ValueError):
    """A problem that stops the whole computation."""

    def __init__(self, code: str, /, **values: Any) -> None:
        super().__init__(f"{code}: " + ", ".join(f"{name}={value!r}" for name, value in values.items()))
        self.problem = Problem(code, values)

    @classmethod
    def of(cls, cause: Problem) -> SurveyError:
        return cls(cause.code, **cause.values)


class _Entry(NamedTuple):
    severity: int
    code: str
    rows: Indices
    values: dict[str, Any]


class RowNotes:
    """What is wrong or doubtful in each row of a computation.

    `where` is a mask or an array of row numbers. A value that is an array runs parallel to `where`; any other
    value holds for all those rows. A failed row keeps its first cause alone, since later ones only follow from it.
    A skipped row is left out on purpose. Its status is ok, and it takes no further note.
    """

    def __init__(self, count: int) -> None:
        self.failed: Mask = np.zeros(count, dtype=bool)
        self.skipped: Mask = np.zeros(count, dtype=bool)
        self._warned: Mask = np.zeros(count, dtype=bool)
        self._entries: list[_Entry] = []

    def __len__(self) -> int:
        return len(self.failed)

    @property
    def warned(self) -> Mask:
        return self._warned & ~self.failed

    @property
    def unused(self) -> Mask:
        return self.failed | self.skipped

    @property
    def has_any(self) -> bool:
        return bool(self._entries)

    def warned_among(self, rows: Indices) -> Mask:
        """`warned[rows]`, without a pass over all the others."""
        return self._warned[rows] & ~self.failed[rows]

    def fail(self, where: Any, code: str, /, **values: Any) -> None:
        self._add(_FAILURE, where, code, values)

    def warn(self, where: Any, code: str, /, **values: Any) -> None:
        self._add(_WARNING, where, code, values)

    def remark(self, where: Any, code: str, /, **values: Any) -> None:
        """A note that leaves the status as it is."""
        self._add(_REMARK, where, code, values)

    def skipping(self, where: Any, code: str, /, **values: Any) -> RowNotes:
        """These notes with some rows skipped. What was wrong with those no longer matters."""
        notes = RowNotes(len(self))
        notes._add(_SKIP, where, code, values)
        notes.take_over(self)
        return notes

    def fail_each(self, causes: Iterable[tuple[int, Problem]]) -> None:
        """Takes rows, each with a cause of its own."""
        self._add_each(_FAILURE, causes)

    def warn_each(self, causes: Iterable[tuple[int, Problem]]) -> None:
        self._add_each(_WARNING, causes)

    def remark_each(self, causes: Iterable[tuple[int, Problem]]) -> None:
        self._add_each(_REMARK, causes)

    def absorb(self, other: RowNotes, rows: Indices, *, failures: bool = True) -> None:
        """Takes over the notes of `other`, whose row i is `rows[i]` here, or no row when that is negative."""
        for severity, code, where, values in other._entries:
            kept = rows[where] >= 0
            if not failures:
                kept &= ~other.failed[where]
            self._add(severity, rows[where][kept], code, _select(values, kept))

    def select(self, rows: Indices) -> RowNotes:
        """The notes of `rows`, which must be distinct, numbered anew."""
        renumbered = np.full(len(self), -1, dtype=np.intp)
        renumbered[rows] = np.arange(len(rows))
        selected = RowNotes(len(rows))
        selected.absorb(self, renumbered)
        return selected

    def copy(self) -> RowNotes:
        copied = RowNotes(len(self))
        copied.failed, copied.skipped, copied._warned = self.failed.copy(), self.skipped.copy(), self._warned.copy()
        copied._entries = list(self._entries)
        return copied

    def go_back_to(self, copied: RowNotes) -> None:
        vars(self).update(vars(copied.copy()))

    def take_over(self, other: RowNotes, among: Mask | None = None) -> None:
        """The notes of the same rows in `other`, or only of some of them."""
        if other._entries:
            rows = np.arange(len(self))
            self.absorb(other, rows if among is None else np.where(among, rows, -1))

    def followed_by(self, more: RowNotes) -> RowNotes:
        both = RowNotes(len(self) + len(more))
        both.absorb(self, np.arange(len(self)))
        both.absorb(more, np.arange(len(self), len(both)))
        return both

    def without(self, *codes: str) -> RowNotes:
        return self._of_entries(entry for entry in self._entries if entry.code not in codes)

    def only(self, *codes: str) -> RowNotes:
        return self._of_entries(entry for entry in self._entries if entry.code in codes)

    def _of_entries(self, entries: Iterable[_Entry]) -> RowNotes:
        kept = RowNotes(len(self))
        for entry in entries:
            kept._add(entry.severity, entry.rows, entry.code, entry.values)
        return kept

    def spread(self, sources: Indices) -> RowNotes:
        """Notes in which row i has those of `sources[i]`, or none when that is negative. Sources may repeat."""
        heirs = Groups(np.where(sources >= 0, sources, len(self)), len(self) + 1)
        spread = RowNotes(len(sources))
        for severity, code, where, values in self._entries:
            each = np.repeat(np.arange(len(where)), heirs.sizes[where])
            spread._add(severity, heirs.members(where), code, _select(values, each))
        return spread

    def status(self) -> Texts:
        return texts([OK, WARNING, FAILED])[np.where(self.failed, 2, self._warned)]

    def problems(self) -> dict[int, list[Problem]]:
        """The problems of each row that has any."""
        found: dict[int, list[Problem]] = {}
        for severity, code, rows, values in self._entries:
            columns = {name: value.tolist() for name, value in values.items() if isinstance(value, np.ndarray)}
            common = Problem(code, values)
            for position, (row, failed) in enumerate(zip(rows.tolist(), self.failed[rows].tolist())):
                if not failed or (severity == _FAILURE and row not in found):
                    of_row = columns and {name: column[position] for name, column in columns.items()}
                    found.setdefault(row, []).append(Problem(code, {**values, **of_row}) if of_row else common)
        return found

    def first_problems(self) -> Texts:
        """The first problem of each row, or None."""
        first = np.full(len(self), None, dtype=object)
        for row, problems in self.problems().items():
            first[row] = problems[0]
        return first

    def first_warnings(self) -> dict[int, Problem]:
        """The first warning of each row that has that status. A remark before it does not count."""
        warnings = self._of_entries(entry for entry in self._entries if entry.severity == _WARNING)
        return {row: own[0] for row, own in warnings.problems().items() if not self.failed[row]}

    def _add_each(self, severity: int, causes: Iterable[tuple[int, Problem]]) -> None:
        alike: dict[tuple[str, ...], list[tuple[int, Problem]]] = {}
        for row, cause in causes:
            alike.setdefault((cause.code, *cause.values), []).append((row, cause))
        for (code, *names), members in alike.items():
            values = {name: texts([cause.values[name] for _row, cause in members]) for name in names}
            self._add(severity, [row for row, _cause in members], code, values)

    def _add(self, severity: int, where: Any, code: str, values: dict[str, Any]) -> None:
        where = np.asarray(where)
        if where.dtype == bool:
            if not where.any():
                return
            rows, values = np.flatnonzero(where), _select(values, where)
        else:
            rows = where.astype(np.intp)
        fresh = ~(self.failed[rows] | self.skipped[rows])
        if not fresh.any():
            return
        self._entries.append(_Entry(severity, code, rows[fresh], _select(values, fresh)))
        if severity == _FAILURE:
            self.failed[rows[fresh]] = True
        elif severity == _WARNING:
            self._warned[rows[fresh]] = True
        elif severity == _SKIP:
            self.skipped[rows[fresh]] = True


def _select(values: dict[str, Any], kept: Mask) -> dict[str, Any]:
    return {name: value[kept] if isinstance(value, np.ndarray) else value for name, value in values.items()}
