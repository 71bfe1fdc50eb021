"""Finds the columns that a task wants among the headings of a table, and the units that these name."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from ...core.reading.parsing import plain
from . import vocabulary

_LONGEST_HEADING = 80
_MOST_WORDS = 4
_BRACKETS = re.compile(r"\(([^()]*)\)|\[([^\[\]]*)\]")
_SYSTEM = re.compile(r"(?<![a-z])(?:s[-_ ]?jtsk|jtsk(?:03)?|bpv)(?![a-z])")
_UNIT_WORD = re.compile(r"(?:,? v | in |[ _/,]+)(m|cm|mm|km|gon|deg|°|m2)$")
_HEADING_WORD = re.compile(r'"[^"]*"|[^\s"(\[]+(?:\s*(?:\([^()]*\)|\[[^\[\]]*\]))*')
_BY_POSITION = re.compile(r"field_?(\d{1,4})", re.IGNORECASE)
"""What QGIS calls a column that it has found no heading for."""
_AS_WRITTEN, _IN_ANY_CASE, _OWN_NAME = -2, -1, 0


class Place(NamedTuple):
    column: int
    unit: str = ""
    """What stands in the heading's brackets."""


@dataclass(frozen=True)
class Header:
    headings: Sequence[str]
    places: Mapping[str, Place]
    """Of the wanted columns that the table has."""
    repeats: Mapping[str, int]
    """For a measurement that two columns fit, the one that is not read."""


def _key(text: str) -> str:
    return "".join(filter(str.isalnum, text))


def _ranked(*tables: Mapping[str, str]) -> dict[str, dict[str, int]]:
    """For each heading, the names that it may stand for, and its rank among the headings of each."""
    meanings: dict[str, dict[str, int]] = {}
    for name in dict.fromkeys(name for table in tables for name in table):
        headings = [name, *(heading for table in tables for heading in table.get(name, "").split(","))]
        for rank, heading in enumerate(filter(None, map(_key, headings)), _OWN_NAME):
            meanings.setdefault(heading, {}).setdefault(name, rank)
    return meanings


_TABLES = (
    vocabulary.POINT_NUMBERS,
    vocabulary.MEASUREMENTS,
    vocabulary.OTHERS,
    vocabulary.OF_A_ROVER,
    vocabulary.OF_A_LEVEL,
)
_MEANINGS, _MEANINGS_IN_LIST = _ranked(*_TABLES), _ranked(*_TABLES, vocabulary.LETTERS_OF_A_LIST)
_UNQUALIFIED = frozenset(map(_key, vocabulary.UNQUALIFIED_LENGTH.split(",")))


@lru_cache(maxsize=4096)
def parsed(heading: str) -> tuple[str, str]:
    """The heading as the vocabulary spells it, and its unit."""
    text = _SYSTEM.sub("", plain(heading[:_LONGEST_HEADING].replace("º", "°")))
    unit = next(filter(None, ("".join(found).strip(" ,;") for found in reversed(_BRACKETS.findall(text)))), "")
    text = _BRACKETS.sub(" ", text).strip(" _")
    if _key(text) not in _MEANINGS and (word := _UNIT_WORD.search(text)):
        return _key(text[: word.start()]), word[1]
    # "Délka (šikmá)" has part of its name in the brackets.
    for whole in (_key(unit + text), _key(text + unit)):
        if len(unit) > 3 and _key(text) and whole in _MEANINGS:
            return whole, ""
    return _key(text), unit


def match(
    headings: Sequence[str], names: Collection[str], chosen: Mapping[str, str] | None = None, *, is_list: bool = False
) -> Header:
    """`chosen` has the headings that the user named. Any other column serves one name at most."""
    chosen = chosen or {}
    places = {}
    for name, heading in chosen.items():
        if (column := find(headings, heading)) is not None:
            places[name] = Place(column, parsed(headings[column])[1])
    fits = sorted(
        (rank, column, name)
        for column, heading in enumerate(headings)
        for name, rank in _ranks(heading, names, is_list).items()
        if name not in chosen
    )
    repeats: dict[str, int] = {}
    for rank, column, name in fits:
        is_free = all(place.column != column for place in places.values())
        if name not in places and (is_free or rank < _OWN_NAME):
            places[name] = Place(column, parsed(headings[column])[1])
        elif name in places and is_free and name in vocabulary.MEASUREMENTS:
            repeats.setdefault(name, column)
    taken = {place.column for place in places.values()}
    return Header(headings, places, {name: column for name, column in repeats.items() if column not in taken})


def _ranks(heading: str, names: Collection[str], is_list: bool) -> dict[str, int]:
    own = heading.strip(" \ufeff").lower()
    meanings = (_MEANINGS_IN_LIST if is_list else _MEANINGS).get(parsed(heading)[0], {})
    ranks = {name: rank for name, rank in meanings.items() if name in names}
    if own in names:
        ranks[own] = _AS_WRITTEN if heading == own else _IN_ANY_CASE
    return ranks


def find(headings: Sequence[str], heading: str) -> int | None:
    """The column that QGIS shows under `heading`: in any letter case, with letters that it garbled, or by number."""
    if heading in headings:
        return headings.index(heading)
    alike = re.compile(re.escape(heading.strip(" \ufeff")).replace("\ufffd", ".{1,2}"), re.IGNORECASE)
    for column, own in enumerate(headings):
        if alike.fullmatch(own.strip(" \ufeff")):
            return column
    position = _BY_POSITION.fullmatch(heading)
    return int(position[1]) - 1 if position and 0 < int(position[1]) <= len(headings) else None


def is_position(heading: str) -> bool:
    return bool(_BY_POSITION.fullmatch(heading))


def spaced_headings(line: str) -> list[str]:
    """The headings of a line that is parted by spaces, where one may have several words and a unit."""
    parts = [word.strip('"') for word in _HEADING_WORD.findall(line[: 50 * _LONGEST_HEADING].lstrip(";#/ "))]
    headings: list[str] = []
    while parts:
        sizes = range(min(_MOST_WORDS, len(parts)), 1, -1)
        size = next((size for size in sizes if _is_one_heading(parts[:size])), 1)
        headings.append(" ".join(parts[:size]))
        del parts[:size]
    return headings


def _is_one_heading(parts: list[str]) -> bool:
    # "a b" or "m y" would be two columns, though their letters spell one name.
    return max(map(len, parts)) > 1 and parsed(" ".join(parts))[0] in _MEANINGS


def meanings_of(heading: str) -> Collection[str]:
    """The names of the columns that a heading may stand for, in any task."""
    return _MEANINGS.get(parsed(heading)[0], {}).keys()


def is_unqualified_length(heading: str) -> bool:
    return parsed(heading)[0] in _UNQUALIFIED
