"""What a surveyor has typed with a point: its codes, each with its control words."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from ..arrays import Mask, Texts, number_distinct
from .code_list import DIAMETER, NO_GROUND, CodeList, folded, shipped_list

_WORD = re.compile(r"(?:[^\s+,;]|(?<=\d),(?=\d))+")
_PART = re.compile(r"(?:[^./-]|(?<=\d)\.(?=\d+(?:$|[./-])))+")
_NUMBERED = re.compile(r"(.*\D)(\d+)")
_MEASURE = re.compile(r"(\D+?)=?(\d{1,4}(?:[.,]\d+)?)")
_MOST_WORDS = 3
"""Of one code, such as "opěrná zeď"."""
_LONGEST_CODE, _SHORTEST_MISTYPED = 40, 4


class Coded(NamedTuple):
    code: int
    """Its place in the list."""
    line: str = ""
    """The 2 of `PLOT2`."""
    controls: frozenset[str] = frozenset()
    diameter: float = np.nan


class Typed(NamedTuple):
    codes: tuple[Coded, ...]
    unknown: tuple[tuple[str, str], ...]
    """Each word that stands for a code and is none, with the known code that is one keystroke away, or ""."""


class Parser:
    def __init__(self, codes: CodeList) -> None:
        self._list = codes
        self._words_read: dict[str, tuple[str, Coded | None]] = {}
        self._first_words = {word.split()[0] for word in codes.spellings if " " in word}
        self._shortened = {short: word for word in reversed([*codes.spellings]) for short in _less_a_letter(word)}

    def parse(self, text: str) -> Typed:
        """Words after a code that are neither codes nor control words are the surveyor's remarks."""
        codes: list[Coded] = []
        unknown: list[tuple[str, str]] = []
        is_steered = False
        for place, word in enumerate(self._words(text)):
            key, found = self._read(word)
            if is_steered and key not in self._list.spellings and (steered := self._steered(codes[-1], key)):
                codes[-1] = steered
            elif found:
                codes.append(found)
                is_steered = True
            elif key not in self._list.controls or not place:
                nearest = self._nearest(key) if not place or (codes and word.isupper()) else ""
                if nearest or not place:
                    unknown.append((word, nearest))
                    is_steered = False
        return Typed(_each_once(codes) if len(codes) > 1 else tuple(codes), tuple(unknown))

    def _read(self, word: str) -> tuple[str, Coded | None]:
        """Texts differ far more often than their words do."""
        if word not in self._words_read:
            key = folded(word)
            self._words_read[word] = key, self._code(key)
        return self._words_read[word]

    def _words(self, text: str) -> list[str]:
        words, known, found, at = _WORD.findall(text), self._list.spellings, list[str](), 0
        while at < len(words):
            word, key, count = words[at], self._read(words[at])[0], 1
            if key in self._first_words:
                counts = range(_MOST_WORDS, 1, -1)
                count = next((each for each in counts if self._read(" ".join(words[at : at + each]))[1]), 1)
                word = " ".join(words[at : at + count])
            found += [word] if count > 1 or key in known or word.isalnum() else self._parts(word)
            at += count
        return found

    def _parts(self, word: str) -> list[str]:
        """Splits `PLOT.B`, for instruments that take no space. A code may have such a mark in it."""
        marks = [mark.start() for mark in re.finditer(r"[./-]", word[:_LONGEST_CODE])]
        head = next((at for at in reversed(marks) if folded(word[:at]) in self._list.spellings), 0)
        parts = _PART.findall(word[head:])
        if head and parts and parts[0].isdecimal():
            return [f"{word[:head]}-{parts[0]}", *parts[1:]]
        return [word[:head], *parts] if head else parts

    def _code(self, key: str) -> Coded | None:
        known = self._list.spellings
        if key in known:
            return Coded(known[key])
        numbered = _NUMBERED.fullmatch(key) if len(key) <= _LONGEST_CODE and not key.isdecimal() else None
        if numbered and (stem := numbered[1].removesuffix("-")) in known:
            return Coded(known[stem], numbered[2].lstrip("0") or "0")
        return None

    def _steered(self, coded: Coded, key: str) -> Coded | None:
        controls = self._list.controls
        if controls.get(key, DIAMETER) != DIAMETER:
            return coded._replace(controls=coded.controls | {controls[key]})
        measure = _MEASURE.fullmatch(key[:_LONGEST_CODE])
        if measure and controls.get(measure[1]) == DIAMETER and key not in self._list.spellings:
            return coded._replace(diameter=float(measure[2].replace(",", ".")))
        return None

    def _nearest(self, key: str) -> str:
        stem = key.rstrip("0123456789")
        if not _SHORTEST_MISTYPED - 1 <= len(stem) <= _LONGEST_CODE:
            return ""
        known, shorter = self._list.spellings, _less_a_letter(stem)
        near = (each if each in known else self._shortened.get(each, "") for each in (stem, *shorter))
        word = next((each for each in near if len(each) >= _SHORTEST_MISTYPED), "")
        return self._list.codes[known[word]].code if word else ""


def _each_once(codes: list[Coded]) -> tuple[Coded, ...]:
    merged: dict[tuple[int, str, bool], Coded] = {}
    for each in codes:
        key = (each.code, each.line, each.diameter > 0)
        merged[key] = each._replace(controls=each.controls | merged.get(key, each).controls)
    return tuple(merged.values())


def _less_a_letter(word: str) -> list[str]:
    return [word[:at] + word[at + 1 :] for at in range(len(word))]


def only_in_shipped_list(typed: Texts, codes: CodeList) -> list[str]:
    """Returns the typed codes that the shipped list would draw, and that the list `codes` in its place lacks."""
    if codes.codes == shipped_list().codes:
        return []
    words = {word for each in map(Parser(codes).parse, set(typed.tolist())) for word, _nearest in each.unknown}
    shipped = Parser(shipped_list())
    return sorted({shipped_list().codes[coded.code].code for word in words for coded in shipped.parse(word).codes})


def off_the_ground(typed: Texts, codes: CodeList) -> Mask:
    """Which points have only codes of things that are not on the ground. An uncoded or unknown one is on it."""
    which, distinct = number_distinct(typed.tolist())
    parsed = map(Parser(codes).parse, distinct)
    is_off = [{codes.codes[coded.code].terrain for coded in each.codes} == {NO_GROUND} for each in parsed]
    return np.array(is_off, dtype=bool)[which]
