"""Notes from the field that ask for a change, such as "delete 7" or "špatná výška cíle".

No format says what such words mean, so they are never applied. The records that they may be about get a warning.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Sequence

from ...core.problems import Problem, problem
from .units import SHOWN

_STEMS = (
    *("delet", "erase", "renam", "renumber", "overwr", "wrong", "incorrect", "should be"),
    *("smaz", "smaž", "zmaz", "zmaž", "vymaz", "vymaž", "zrus", "zruš", "prejmen", "přejmen", "premenov"),
    *("precisl", "přečísl", "prečísl", "preps", "přeps", "prepis", "prepís", "přepis", "opravi", "opraven"),
    *("spatn", "špatn", "chybn", "ma byt", "má být", "má byť"),
)
_OF_A_CHANGE = re.compile(rf"\b(?:{'|'.join(_STEMS)})|^del\b")
_WORD = re.compile(r"\w(?:[\w./-]|(?<=\d):(?=\d))*(?<![./-])")
_RANGE = re.compile(r"(\d{1,15})-(\d{1,15})", re.ASCII)
Numbered = tuple[int, str]
"""A line of the file, with its text or with the number of its point."""


def points_named(text: str, known: Collection[str]) -> list[str]:
    """The known points that a text names. 5-8 is a range, unless a point has that very number."""
    named = []
    for word in _WORD.findall(text):
        if word in known:
            named.append(word)
        elif ends := _RANGE.fullmatch(word):
            first, last = int(ends[1]), int(ends[2])
            named += [name for name in known if name.isdecimal() and len(name) < 16 and first <= int(name) <= last]
    return named


def doubts_from(remarks: Sequence[Numbered], records: Callable[[], Iterable[Numbered]]) -> dict[int, Problem]:
    """By line: the earlier records of the points that such a remark names, or else the record just before it."""
    # One look at all the remarks together spares most files the search in each.
    whole = "\n".join(["", *(text for _line, text in remarks)]).lower()
    if not any(stem in whole for stem in (*_STEMS, "\ndel")):
        return {}
    ahead = sorted(records(), reverse=True)
    doubts: dict[int, Problem] = {}
    earlier: dict[str, list[int]] = {}
    latest: list[int] = []
    for line, text in sorted(remark for remark in remarks if _OF_A_CHANGE.search(remark[1].lower())):
        while ahead and ahead[-1][0] < line:
            record, name = ahead.pop()
            earlier.setdefault(name, []).append(record)
            latest = [record]
        named, cause = points_named(text, earlier), problem("raw_change_noted", line=line, text=text[:SHOWN])
        for lines in [earlier[name] for name in named] or [latest]:
            while lines:
                doubts.setdefault(lines.pop(), cause)
    return doubts
