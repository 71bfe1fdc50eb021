"""The records of an RW5 file that later ones delete or overwrite. The file is a diary, so it keeps them all."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...core.problems import Problem, problem
from .remarks import points_named
from .units import SHOWN

_DELETED_BY_SURVCE = re.compile(r"--Deleted Point ID\(s\):(.*?)(?: from the coordinate file.*)?")
_STARTS = ("DP,", "--Deleted", "--GPS,", "SP,")
_NAMES = re.compile(r"(--GS|--GPS|[A-Z]{2,3})(?=,)(?:,OP([^,]*))?(?:,(?:PN|FP|BP)([^,]*))?")
_OF_A_BACKSIGHT = ("BK", "BD", "BR", "RB", "RS")
_OF_A_POINT = ("SS", "TR", "OB", "SK", "FD", "FR", "RF", "SP", "AP", "GS", "--GS", "GPS")


class Changes:
    """Both results are by the line of the file, from 1."""

    def __init__(self, lines: Sequence[str]) -> None:
        self.left_out: dict[int, Problem] = {}
        """What was deleted or overwritten, and the records that delete."""
        self.doubts: dict[int, Problem] = {}
        self._records: dict[str, list[int]] = {}
        """By point: the sightings, occupations and coordinates that fix it."""
        self._uses: dict[str, list[int]] = {}
        """By point: the records in which it is the station or the backsight."""
        self._stored: dict[str, tuple[int, str]] = {}
        """By point: the line and the values of its SP record, unless it was measured since."""
        self._commented_out = ""
        if _has_changes(lines):
            for line, text in enumerate(lines, 1):
                self._take(line, text.strip())

    def _take(self, line: int, text: str) -> None:
        if found := _NAMES.match(text):
            self._record(line, found[1], (found[2] or "").strip(), (found[3] or "").strip(), text)
        elif text.startswith("--Deleted") and (deleted := _DELETED_BY_SURVCE.fullmatch(" ".join(text.split()))):
            self.left_out[line] = problem("raw_deletion", ids=deleted[1].strip()[:SHOWN])
            for name in filter(None, map(str.strip, deleted[1].split(","))):
                if name in self._records or name in self._uses:
                    self._delete(line, name)
                else:
                    self._doubt_range(line, name, text)

    def _record(self, line: int, kind: str, station: str, name: str, text: str) -> None:
        if kind == "--GPS" or (kind == "--GS" and name and name == self._commented_out):
            self.left_out[line], self._commented_out = problem("raw_commented_out"), name if kind == "--GPS" else ""
            return
        self._commented_out = ""
        if station:
            self._uses.setdefault(station, []).append(line)
        if not name:
            return
        if kind == "DP":
            self.left_out[line] = problem("raw_deletion", ids=name[:SHOWN])
            self._delete(line, name)
        elif kind in _OF_A_BACKSIGHT or kind == "OC":
            self._uses.setdefault(name, []).append(line)
        elif kind in _OF_A_POINT:
            self._records.setdefault(name, []).append(line)
            if kind == "SP":
                self._store(line, name, text.partition(",--")[0])
            else:
                self._stored.pop(name, None)

    def _delete(self, line: int, name: str) -> None:
        """A point that a setup rests on cannot go without the setup's other points, so its records stay, in doubt."""
        records, uses = self._records.pop(name, []), self._uses.pop(name, [])
        self._stored.pop(name, None)
        if uses:
            self.doubts |= dict.fromkeys(records + uses, problem("raw_deleted_after_use", id=name, line=line))
        else:
            self.left_out |= dict.fromkeys(records, problem("raw_deleted_later", id=name, line=line))

    def _doubt_range(self, line: int, word: str, text: str) -> None:
        """How SurvCE writes several points is not described, so what looks like a range is not deleted."""
        cause = problem("raw_change_noted", line=line, text=text[:SHOWN])
        for name in list(self._records) if word.lower() == "all" else points_named(word, self._records):
            self.doubts |= dict.fromkeys(self._records[name], cause)

    def _store(self, line: int, name: str, values: str) -> None:
        earlier, earlier_values = self._stored.get(name, (0, values))
        self._stored[name] = line, values
        if values == earlier_values:
            return
        if self._uses.get(name, [0])[-1] > earlier:
            self.doubts[earlier] = problem("raw_overwritten_after_use", id=name, line=line)
        else:
            self.left_out[earlier] = problem("raw_overwritten", id=name, line=line)


def _has_changes(lines: Sequence[str]) -> bool:
    """A quick look, which spares most files the walk over their records."""
    telling = [text for text in lines if text.lstrip().startswith(_STARTS)]
    stored = {text.split(",", 2)[1] for text in telling if text.startswith("SP,")}
    return len(stored) < len(telling)
