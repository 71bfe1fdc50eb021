"""Lists whose columns are parted by spaces, so that an empty column leaves no trace."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ...core.problems import problem
from .cells import QUOTED, WORD, is_decimal, is_number, is_quoted, number, unquoted
from .entries import Entries, is_blank, is_quality, shown
from .headers import Roles, is_usual_order, roles_of_line

COMMENT = re.compile(r";|(?:#+|//)(?:\s|$)")
_USUAL = ["id", "y", "x"]
_NUMBER = r"[-+−]?(?:\d{1,3}(?: \d{3}){1,2}|\d{1,3})(?:[.,]\d+)?"
_GROUPED_PAIR = re.compile(rf"[ \t]+({_NUMBER})([ \t]+)({_NUMBER})(?![^ \t])")
_GROUPED_HEIGHT = re.compile(r"^([ \t]+\d) (?=\d{3}[.,]\d)")
_THREE_WORDS = re.compile(rf"({QUOTED}|[^ \t]+)[ \t]+([^ \t]+)[ \t]+([^ \t]+)")
_TWO_QUOTED = re.compile(rf"({QUOTED})[ \t]+({QUOTED})")
LIKE_HEIGHT = re.compile(r"-?\d{2,4}[.,]\w*\d\w*|\d{3,4}")


def read_spaced(lines: Iterable[str]) -> Entries:
    entries, roles, usual = Entries(), _USUAL, True
    for place, raw in enumerate(lines, 1):
        line = _plain_spaces(raw)
        if not line:
            continue
        commented = bool(COMMENT.match(line))
        words = [unquoted(word) for word in WORD.findall(line)]
        if sum(map(is_number, words[1:3])) < 2 and (header := _header(line, words, commented)):
            roles, usual = header, is_usual_order(header)
        elif commented:
            continue
        elif usual:
            _by_shape(entries, place, line, words, roles)
        else:
            _by_position(entries, place, words, roles)
    return entries


def tail_by_shape(text: str, *, whole_height: bool = False) -> tuple[str, str, str]:
    """The height, quality and code that follow the coordinates. Quoted text is a code, or a quality and a code."""
    height = quality = ""
    word, rest = _first_word(text)
    if is_decimal(word) or is_blank(word) or (whole_height and is_number(word)):
        height, text = word, rest
        word, rest = _first_word(text)
    if is_quality(word, starts_text=bool(rest)):
        quality, text = word, rest
    elif both := _TWO_QUOTED.fullmatch(text):
        quality, text = unquoted(both[1]), both[2]
    return height, quality, unquoted(text)


def _plain_spaces(line: str) -> str:
    """A hard space parts thousands, unless the line has no other spaces."""
    line = line.strip()
    return line if " " in line or "\t" in line else line.replace("\u00a0", " ")


def _first_word(text: str) -> tuple[str, str]:
    word, rest = (*text.split(None, 1), "", "")[:2]
    return word, rest


def _header(line: str, words: list[str], commented: bool) -> Roles | None:
    roles = None if sum(map(is_number, words)) > 1 else roles_of_line(line)
    return None if roles and commented and "" in roles else roles


def _by_shape(entries: Entries, place: int, line: str, words: list[str], roles: Roles) -> None:
    point_id, first, second = (*words, "", "")[:3]
    start = _THREE_WORDS.match(line)
    if not (start and is_number(first) and is_number(second)):
        if not entries.take_title(place, words):
            entries.add(place, point_id, first if start else first + second, second if start else "")
        return
    tail = line[start.end() :]
    grouped = _GROUPED_PAIR.match(line, start.end(1))
    if grouped and " " in grouped[1] + grouped[3]:
        sizes = sorted(abs(number(cell)) for cell in (grouped[1], grouped[3]))
        decimal = is_decimal(grouped[1]) and is_decimal(grouped[3])
        if (sizes[0] > 1e5 and sizes[1] > 9e5) or (decimal and grouped[2] != " " and start[0].count("  ") < 2):
            first, second, tail = grouped[1], grouped[3], _GROUPED_HEIGHT.sub(r"\1", line[grouped.end() :])
        elif decimal:
            entries.fail(place, point_id, problem("spaces_in_numbers", value=shown(grouped[0].strip())))
            return
    tail = " ".join(words[3:]) if is_quoted(start[2]) else tail.strip()
    word, rest = _first_word(tail)
    # Under a header with both, a lone digit is the quality of a point that has no height.
    whole = "z" in roles and not ("quality" in roles and is_quality(word) and not is_quality(_first_word(rest)[0]))
    height, quality, code = tail_by_shape(tail, whole_height=whole)
    if quality and "code" in roles and "quality" not in roles:
        quality, code = "", rest if height else tail
    y, x = (first, second) if roles[1] == "y" else (second, first)
    entries.add(place, point_id, y, x, height, quality, code)
    if not height and LIKE_HEIGHT.fullmatch(word) and (roles is _USUAL or "z" in roles):
        entries.doubt(problem("height_or_code", value=shown(word)))


def _by_position(entries: Entries, place: int, words: list[str], roles: Roles) -> None:
    cells = dict(zip(roles, words))
    point_id, y, x = (cells.get(role, "") for role in _USUAL)
    if not (is_number(y) and is_number(x)) and entries.take_title(place, words):
        return
    last = max(column for column, role in enumerate(roles) if role)
    if roles[last] == "code":
        cells["code"] = " ".join(words[last:])
        fits = len(words) >= last
    else:
        fits = len(words) == len(roles) or (len(words) > last and not roles[-1])
    if fits:
        entries.add(place, point_id, y, x, cells.get("z", ""), cells.get("quality", ""), cells.get("code", ""))
    else:
        entries.fail(place, point_id, problem("column_count", count=len(words), expected=len(roles)))
