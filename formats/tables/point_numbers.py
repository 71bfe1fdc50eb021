"""Point numbers that have been through a spreadsheet: those that it spoiled, and those that it only formatted."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...core.arrays import Texts, texts
from ...core.problems import Problem, problem
from ...core.reading.parsing import plain_id
from .cells import DateCell, shown

_MONTH = (
    "jan|feb|mar|apr|ma[yj]|máj|j[uú]n|j[uú]l|aug|sep|o[ck]t|nov|dec|led|úno|bře|dub|kvě|čvn|čvc|srp|zář|říj|lis|pro"
)
_DAY, _YEAR = r"(?:0?[1-9]|[12]\d|3[01])", r"(?:19|20)\d\d"
_DATE = (
    rf"{_DAY}\. ?(?:I?X|XII?|I?V|V?I{{1,3}})|(?i:{_DAY}[-.] ?(?:{_MONTH})\.?(?:-\d\d)?|(?:{_MONTH})[-.]\d\d)"
    rf"|(?:\d\d?\. ?\d\d?\. ?{_YEAR}|\d\d?/\d\d?/{_YEAR}|{_YEAR}-\d\d-\d\d)(?:[ T]\d\d?:\d\d(?::\d\d)?)?"
)
_SPOILED = re.compile(rf"(?P<date>{_DATE})|(?P<first>\d)(?:[.,](?P<rest>\d+))?[Ee]\+(?P<power>\d\d)")
_WORTH_A_LOOK = re.compile("[.+\ufffd]|[a-zA-Z]{3}|/\\d{4}|-\\d\\d-")
_SUFFIXED = re.compile(r"^\d+[.,]\d*[1-9]", re.MULTILINE)
_FORMATTED = re.compile(r"\d[.,]0+$|\d[^\S\n]\d{3}", re.MULTILINE)
_EXACT_DIGITS = 15


def spoiled(cells: Sequence[object], ids: list[str]) -> dict[int, Problem]:
    """Why some of `ids` cannot be trusted, by position. 1.23456789E+08 has all its digits, and is mended."""
    if DateCell not in set(map(type, cells)) and not _WORTH_A_LOOK.search("\n".join(ids)):
        return {}
    causes = {}
    for place, (cell, point_id) in enumerate(zip(cells, ids)):
        found = _SPOILED.fullmatch(point_id)
        if isinstance(cell, DateCell) or (found and found["date"]):
            causes[place] = problem("id_as_date", id=shown(point_id))
        elif (
            found and len(digits := found["first"] + (found["rest"] or "")) == int(found["power"]) + 1 <= _EXACT_DIGITS
        ):
            ids[place] = digits
        elif found:
            causes[place] = problem("shortened_id", id=point_id)
        elif "\ufffd" in point_id:
            causes[place] = problem("garbled_id", id=shown(point_id))
    return causes


def has_formats(ids: Texts) -> bool:
    return bool(_FORMATTED.search("\n".join(ids.tolist())))


def without_formats(columns: Sequence[Texts]) -> list[Texts]:
    """`4001.0` and `4 001` as `4001`. A table that also has numbers such as `4001.1` means its `4001.0` as typed."""
    if not any(map(has_formats, columns)) or any(_SUFFIXED.search("\n".join(own.tolist())) for own in columns):
        return list(columns)
    return [texts(list(map(plain_id, column.tolist()))) for column in columns]
