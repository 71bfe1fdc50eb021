"""Finds the points that a new boundary names, and gives the new ones their full numbers."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import count

import numpy as np

from ...arrays import Points
from ...limits import Limits, exceeds
from ...office.quality import CODES
from ...plane import COINCIDENT, distance
from ...points import PointSet
from ...points.index import AMBIGUOUS, IdIndex, ambiguity
from ...points.numbers import LAST_DETAIL, OWN_DIGITS, RECORD_DIGITS, UNIT_DIGITS, full_ending, is_full
from ...points.typed import own_range
from ...problems import RowNotes, SurveyError
from ..map import CadastralMap, Corner, MapPoint
from ..sides import as_corner, as_place
from .request import Boundary, Stretch, Vertex

_IN_UNIT = RECORD_DIGITS + OWN_DIGITS
_MEASURED_CODES = (3, 4, 5)


def own_number(name: str, record: int) -> int | None:
    """Returns 12 for 12, and for any form of the full number of point 12 of this record. None for other names.

    Old lists have three digits for the unit, and a spreadsheet drops the zeros in front.
    """
    digits = full_ending(name) or name
    if not (digits.isascii() and digits.isdigit() and len(digits) <= UNIT_DIGITS + _IN_UNIT):
        return None
    of_record = digits[-_IN_UNIT:-OWN_DIGITS]
    return int(digits[-OWN_DIGITS:]) if not of_record or int(of_record) == record else None


def short_name(point: MapPoint, record: int) -> str:
    """As a plan writes it: 12 for a point of its own record, and else 46-447."""
    if not is_full(point.id):
        return point.id
    of_record, own = int(point.id[-_IN_UNIT:-OWN_DIGITS]), int(point.id[-OWN_DIGITS:])
    return str(own) if of_record == record and not point.key else f"{of_record}-{own}"


class PointBook:
    """The map's points and the surveyor's. Each number and each place gives one and the same vertex every time."""

    def __init__(self, cadastral_map: CadastralMap, listed: PointSet, record: int, limits: Limits) -> None:
        self.map, self.record, self.limits = cadastral_map, record, limits
        self._old, self._listed = cadastral_map.points, listed
        self._units = Counter(parcel.unit for parcel in cadastral_map.parcels if parcel.is_listed)
        self._vertices: dict[object, Vertex] = {}

    @cached_property
    def _old_index(self) -> IdIndex:
        return IdIndex([point.id for point in self._old])

    @cached_property
    def _listed_by_own(self) -> dict[int, list[int]]:
        """The rows of each own number of this record. A record of that number in another unit is another record."""
        rows = defaultdict(list)
        for row, name in enumerate(self._listed.ids.tolist()):
            if (own := self._own_number(name)) is not None:
                rows[own].append(row)
        return dict(rows)

    def _own_number(self, name: str) -> int | None:
        unit = (full_ending(name) or name)[:-_IN_UNIT]
        return own_number(name, self.record) if len(unit) != UNIT_DIGITS or unit in self._units else None

    def typed(self, text: str) -> list[Boundary]:
        """Reads boundaries such as `156-1272 1 2; 7-10 7`. A number in brackets is the middle of an arc."""
        boundaries: list[Boundary] = []
        for entry in filter(str.strip, re.split(r"[;\n]", text.replace("–", "-"))):
            words = [name for word in re.findall(r"\([^()]*\)|[^\s,(]+|\(", entry) for name in self._expanded(word)]
            are_middles = [word.startswith("(") and word.endswith(")") for word in words]
            vertices = [
                self.named(word[1:-1].strip() if is_middle else word) for word, is_middle in zip(words, are_middles)
            ]
            if not (boundary := stretches(vertices, are_middles)):
                raise SurveyError("boundary_unreadable", text=entry.strip())
            boundaries.append([stretch._replace(is_typed=True) for stretch in boundary])
        return boundaries

    def names_in(self, text: str) -> set[str]:
        """Returns what the list calls the new points in a text such as `1 2 7-9`. There a range wins."""
        words = re.findall(r"[^\s,;]+", text.replace("–", "-"))
        vertices = {name: self.named(name) for word in words for name in self._range(word) or [word]}
        if old := [name for name, vertex in vertices.items() if vertex.old]:
            raise SurveyError("not_a_new_point", id=old[0])
        return {vertex.name for vertex in vertices.values()}

    def _expanded(self, word: str) -> list[str]:
        """A point that has the short number wins over a range."""
        return (not (own_range(word) and self._find(word)) and self._range(word)) or [word]

    def _range(self, word: str) -> list[str]:
        numbers = own_range(word)
        return numbers if numbers and all(map(self._find, word.split("-"))) else []

    def numbered_beside(self, name: str) -> str:
        """Returns a listed point with a number of this record that stands at the point `name`, as its peg would."""
        rows = [row for own, rows in self._listed_by_own.items() if own <= LAST_DETAIL for row in rows]
        place = self._listed.yx[self._listed.index.find([name])[0]]
        is_near = distance(self._listed.yx[rows], place) <= self.limits["cz_code_3"].value
        return next((str(self._listed.ids[row]) for row, near in zip(rows, is_near) if near), "")

    def named(self, name: str) -> Vertex:
        if vertex := self._find(name):
            return vertex
        raise SurveyError("boundary_point_unknown", id=name)

    def _find(self, name: str) -> Vertex | None:
        row, own = int(self._listed.index.find([name])[0]), self._own_number(name)
        if own is not None and (rows := self._listed_by_own.get(own)):
            row, apart = rows[0] if row < 0 else row, distance(self._listed.yx[rows], self._listed.yx[rows[0]])
            if (apart > COINCIDENT).any() and len(set(self._listed.ids[rows])) > 1:
                raise SurveyError("numbers_collide", ids=", ".join(self._listed.ids[rows]))
        old = self._old_point(name)
        if row >= 0 and (own is not None or not old):
            return self._of_listed(row)
        return self._of_old(old) if old else None

    def _old_point(self, name: str) -> MapPoint | None:
        """A short number that several units have means the unit of the export's parcels."""
        if not (full_ending(name) or is_full(name)):
            return None
        in_unit = full_ending(name) or name
        candidates = [unit + in_unit for unit, _count in self._units.most_common(1) if len(in_unit) == _IN_UNIT]
        for row in self._old_index.find([*candidates, in_unit], exactly=True).tolist():
            if row >= 0:
                return self._old[row]
        short = f"{int(in_unit[:-OWN_DIGITS])}-{int(in_unit[-OWN_DIGITS:])}"
        if (row := self._old_index.find([short])[0] if len(in_unit) == _IN_UNIT else -1) == AMBIGUOUS:
            raise SurveyError(ambiguity(short).code, id=short)
        return self._old[row] if row >= 0 else None

    def _of_old(self, point: MapPoint) -> Vertex:
        return self._vertices.setdefault(point.yx, Vertex(point.yx, point))

    def _of_listed(self, row: int) -> Vertex:
        listed, notes = self._listed, RowNotes(1)
        row, name = int(listed.first[row]), listed.ids[row]
        listed.screen(np.array([row]), notes)
        if notes.failed[0]:
            raise SurveyError("plan_not_made", findings=notes.first_problems()[0])
        yx = as_corner(as_place(listed.yx[row].tolist()))
        # A job has the map's points among its own, and so may a list.
        old = self._old_point(name)
        if old and (self._own_number(name) is None or self._is_same(yx, old)):
            return self._of_old(old)
        vertex = Vertex(yx, None, name, self._quality(row), list(notes.first_warnings().values()))
        return self._vertices.setdefault(row, vertex)

    def _is_same(self, yx: Corner, old: MapPoint) -> bool:
        apart = min(abs(as_place(yx) - as_place(pair)) for pair in (old.yx, old.position or old.yx))
        return not exceeds(apart, self.limits["same_position"].value)

    def _quality(self, row: int) -> str:
        """The list's code, or else the best one that the mean error allows. A point with neither counts as code 3."""
        code, error = self._listed.quality[row].removesuffix(".0"), self._listed.m_xy[row]
        if code in map(str, CODES):
            return str(code)
        allowed = (code for code in _MEASURED_CODES if not exceeds(error, self.limits[f"cz_code_{code}"].value))
        return str(next(allowed, CODES[-1]))

    @cached_property
    def _old_pairs(self) -> Points:
        return np.array([(*point.yx, *(point.position or point.yx)) for point in self._old]).reshape(-1, 2)

    def at(self, yx: Corner) -> Vertex:
        """Returns the vertex of a drawn corner: the old or listed point that stands there, or else a nameless one."""
        reach, usable = self.limits["same_position"].value, self._listed.usable()
        to_old, to_listed = (distance(pairs, np.array(yx)) for pairs in (self._old_pairs, self._listed.yx[usable]))
        if to_old.min(initial=np.inf) <= reach:
            return self._of_old(self._old[int(to_old.argmin()) // 2])
        if to_listed.min(initial=np.inf) <= reach:
            return self._of_listed(usable[to_listed.argmin()])
        corner = as_corner(as_place(yx))
        drawn = (each for each in self._vertices.values() if abs(as_place(each.yx) - as_place(corner)) <= reach)
        return next(drawn, None) or self._vertices.setdefault(corner, Vertex(corner))

    def numbering(self, unit: str) -> Numbering:
        prefix = f"{unit}{self.record:0{RECORD_DIGITS}}"
        in_map = {int(point.id[-OWN_DIGITS:]) for point in self._old if point.id[:-OWN_DIGITS] == prefix}
        return Numbering(prefix, self.record, in_map, filter(None, self._listed_by_own))


class Numbering:
    """Gives full numbers. A point that has no number of a detail point of this record gets the next free one."""

    def __init__(self, prefix: str, record: int, in_map: set[int], listed: Iterable[int]) -> None:
        self._prefix, self._record, self._in_map, self._given = prefix, record, in_map, dict[int, str]()
        self._free = count(max((own for own in (*in_map, *listed) if own <= LAST_DETAIL), default=0) + 1)

    def keeps(self, name: str) -> bool:
        is_of_other_unit = is_full(name) and not self._prefix.startswith(name[:-_IN_UNIT])
        return 0 < (own_number(name, self._record) or 0) <= LAST_DETAIL and not is_of_other_unit

    def full_number(self, name: str = "") -> str:
        own = own_number(name, self._record) if self.keeps(name) else next(self._free)
        if own is None or own > LAST_DETAIL:
            raise SurveyError("no_free_point_number")
        if own in self._in_map:
            raise SurveyError("point_number_in_map", id=name, record=self._record)
        if self._given.setdefault(own, name) != name:
            raise SurveyError("numbers_collide", ids=f"{self._given[own]}, {name}")
        return f"{self._prefix}{own:0{OWN_DIGITS}}"


def stretches(vertices: Sequence[Vertex], are_middles: Sequence[bool]) -> Boundary:
    """Returns the sides along some vertices, or none if an arc lacks an end. A vertex twice in a row counts once."""
    ends = [place for place, is_middle in enumerate(are_middles) if not is_middle]
    if not ends or are_middles[0] or are_middles[-1] or np.diff(ends).max(initial=0) > 2:
        return []
    return [
        Stretch(vertices[start], vertices[end], vertices[start + 1] if end - start == 2 else None)
        for start, end in zip(ends, ends[1:])
        if vertices[start] is not vertices[end]
    ]
