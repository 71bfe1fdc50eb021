"""Writes a coordinate list that `reader` reads back unchanged."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from ...core.arrays import Floats, Points, Texts
from ...core.rounding import round_half_up
from ..tables.cells import SPACES, guarded, quoted
from .layouts import LIKE_HEIGHT, tail_by_shape

_HEADER = ("id", "y", "x", "z", "quality", "code")
_NEEDS_QUOTES = re.compile(r'[\s;,|"]|^(?:#|//|sep=)', re.IGNORECASE)
_BREAKS = re.compile("[\x00-\x1f\ufeff]+")
_WIDEST_PADDING = 20


def one_line(text: str) -> str:
    return _BREAKS.sub(" ", text).strip()


def write_list(
    ids: Texts,
    yx: Points,
    z: Floats,
    quality: Texts,
    code: Texts,
    *,
    separator: str = SPACES,
    decimals: int = 3,
    decimal_mark: str = ".",
) -> str:
    """Texts must be `one_line`. `decimals` is at least 1, because a height is known by its decimal mark."""
    numbers = [_numerals(values, decimals, decimal_mark) for values in (yx[:, 0], yx[:, 1], z)]
    if separator == SPACES:
        lines = _aligned([as_cell(point_id) for point_id in ids], numbers, quality, code)
    else:
        if separator == decimal_mark:
            numbers = [[cell and quoted(cell) for cell in column] for column in numbers]
        names, qualities, codes = ([as_cell(guarded(text)) for text in column] for column in (ids, quality, code))
        lines = [separator.join(row) for row in (_HEADER, *zip(names, *numbers, qualities, codes))]
    return "".join(line + "\r\n" for line in lines)


def _numerals(values: Floats, decimals: int, mark: str) -> list[str]:
    rounded = round_half_up(values, decimals).tolist()
    return ["" if math.isnan(value) else f"{value:.{decimals}f}".replace(".", mark) for value in rounded]


def as_cell(text: str) -> str:
    return quoted(text) if _NEEDS_QUOTES.search(text) else text


def _aligned(ids: list[str], numbers: Sequence[list[str]], quality: Texts, code: Texts) -> list[str]:
    id_width, *widths = (min(max(map(len, column), default=0), _WIDEST_PADDING) for column in (ids, *numbers))
    return [
        "  ".join([point_id.ljust(id_width), *map(str.rjust, cells, widths), _tail(grade, text)]).rstrip()
        for point_id, grade, text, *cells in zip(ids, quality, code, *numbers)
    ]


def _tail(quality: str, code: str) -> str:
    """Plain where its shape tells the reader what it is, and quoted where it would pass for something else."""
    plain = f"{quality}  {code}".strip()
    if not plain or (tail_by_shape(plain) == ("", quality, code) and not LIKE_HEIGHT.fullmatch(plain.split()[0])):
        return plain
    return f"{quoted(quality)}  {quoted(code)}" if quality else quoted(code)
