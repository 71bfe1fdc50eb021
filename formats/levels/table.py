"""A levelling book as a plain table, or a table of the height differences of whole sections."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats, Indices
from ...core.levelling.book import LevelBook, Line
from ...core.problems import RowNotes, problem
from ...core.table import Columns, Kind
from ..tables.headings import Header, match, meanings_of, parsed
from ..tables.layouts import Wanted
from .recorder import LevelRecorder

NAME = "table"
READINGS = ("back", "fore", "intermediate")
_LEAST_MILLIMETRES = 100
_RISES = ("dh", "prevyseni", "prevysenie")


@dataclass(frozen=True)
class LevelColumns(Wanted):
    def header(self, headings: Sequence[str]) -> Header:
        """A table of sections may call its rise dh, as `SECTIONS` does, unless it has a total station's readings."""
        found = super().header(headings)
        names = {"back", "fore"} & found.places.keys() or {name for each in headings for name in meanings_of(each)}
        if "back" in names:
            return match(headings, self.kinds.keys() - {"station", "target"}, self.chosen)
        rise = next((each for each in headings if parsed(each)[0] in _RISES), None)
        is_levelled = rise and "level_dh" not in found.places and names.isdisjoint(("direction", "zenith"))
        return match(
            headings,
            self.kinds.keys() - {"point"},
            {**self.chosen, **({"level_dh": rise} if rise and is_levelled else {})},
        )

    def is_header(self, names: Collection[str]) -> bool:
        return {"back", "fore"} <= set(names) or {"station", "target", "level_dh"} <= set(names)


KINDS = {
    **dict.fromkeys(("point", "station", "target", "use"), Kind.TEXT),
    **dict.fromkeys((*READINGS, "length", "z", "level_dh", "level_len"), Kind.LENGTH),
    "setups": Kind.NUMBER,
}


def book_of(columns: Columns, notes: RowNotes, lines: Indices, name: str) -> LevelBook:
    """`notes` are what has been said of the rows. A row that is skipped there is left out."""
    recorder, readings = LevelRecorder(name), np.array([columns[side] for side in READINGS])
    if (
        np.isfinite(readings).any()
        and not np.nan_to_num(readings % 1).any()
        and np.nanmedian(readings) > _LEAST_MILLIMETRES
    ):
        readings /= 1000
        recorder.warnings.append(problem("level_in_millimetres", name=name))
    problems, doubts, lengths = notes.problems(), notes.first_warnings(), _Lengths()
    for row, (back, fore, aside) in enumerate(readings.T.tolist()):
        recorder.at, point = int(lines[row]), columns["point"][row]
        if notes.skipped[row]:
            recorder.pass_over("switched_off", point)
            if not (math.isnan(back) and math.isnan(fore)):
                recorder.break_line()
        elif notes.failed[row]:
            recorder.fail(problems[row][0], point)
        elif not math.isnan(columns["level_dh"][row]):
            _section(recorder, columns, row)
        elif math.isnan(back) and math.isnan(fore) and math.isnan(aside):
            if point and math.isnan(columns["z"][row]):
                recorder.fail_aside(problem("level_row_unread"), point)
            else:
                recorder.pass_over("level_no_reading", point)
        else:
            _readings(recorder, point, (back, fore, aside), columns["z"][row])
            lengths.add(recorder, columns["length"][row], has_back=back == back, has_fore=fore == fore)
        if row in doubts:
            recorder.doubt(doubts[row])
    book = recorder.finish(NAME)
    lengths.share_out(book.lines)
    return book


def _section(recorder: LevelRecorder, columns: Columns, row: int) -> None:
    station, target = columns["station"][row], columns["target"][row]
    if not (station and target):
        recorder.fail(problem("empty_value", column="target" if station else "station"))
        return
    length = columns["level_len"][row]
    length = columns["length"][row] if math.isnan(length) else length
    recorder.section(station, target, columns["level_dh"][row], length, columns["setups"][row])


def _readings(recorder: LevelRecorder, point: str, readings: tuple[float, float, float], height: float) -> None:
    """On a turning point's row, the foresight ends one setup and the backsight begins the next."""
    back, fore, aside = readings
    if not math.isnan(aside) and recorder.last_setup and (math.isnan(back) or not math.isnan(fore)):
        recorder.intermediate(point, aside)
        aside = math.nan
    if not math.isnan(fore):
        recorder.fore(point, fore)
        recorder.end_setup()
    if not math.isnan(back):
        last = recorder.last_setup
        if not (last and last.fore and (point == last.fore[0].point or not point or not last.fore[0].point)):
            recorder.start_line(height)
        recorder.back(point, back)
    if not math.isnan(aside):
        recorder.intermediate(point, aside)


class _Lengths:
    """A length may stand on the row of a setup's backsight, of its foresight, or on both."""

    def __init__(self) -> None:
        self._before: dict[int, float] = {}
        self._after: dict[int, float] = {}
        """By setup: on the row of its backsight, and on that of its foresight."""
        self._shared: set[int] = set()

    def add(self, recorder: LevelRecorder, length: float, *, has_back: bool, has_fore: bool) -> None:
        ended = recorder.lines[-1].setups[-1:] if recorder.lines else []
        if length > 0 and has_back and recorder.setup:
            self._before[id(recorder.setup)] = length
        if length > 0 and has_fore and ended:
            self._after[id(ended[0])] = length
            self._shared |= {id(ended[0]), id(recorder.setup)} if has_back else set()

    def share_out(self, lines: list[Line]) -> None:
        for legs in (line.legs for line in lines if line.legs and line.legs[0].is_read):
            before, after = (
                np.array([side.get(id(leg), np.nan) for leg in legs]) for side in (self._before, self._after)
            )
            if np.isfinite(before[0]) and np.isfinite(after[-1]):
                is_shared = after[:-1] == before[1:]
                is_shared &= np.array([id(leg) in self._shared for leg in legs[:-1]], dtype=bool)
                lengths = before / np.r_[1, 1 + is_shared] + after / np.r_[1 + is_shared, 1]
            else:
                lengths = _spread(before[::-1])[::-1] if np.isfinite(before[0]) else _spread(after)
            for leg, length in zip(legs, lengths.tolist()):
                leg.given_length = length


def _spread(lengths: Floats) -> Floats:
    """A length after some setups with none is that of them all."""
    ends = np.flatnonzero(np.isfinite(lengths))
    counts = np.diff(ends, prepend=-1)
    return np.r_[np.repeat(lengths[ends] / counts, counts), np.full(len(lengths) - counts.sum(), np.nan)]
