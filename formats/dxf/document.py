"""A DXF file that is being put together: its layers, its blocks and its entities."""

from __future__ import annotations

import colorsys
import re
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import count

import numpy as np

from ...core.arrays import Floats, Points
from ...core.files import Progress

_CODE_PAGE = "cp1250"
_LONGEST_NAME, _LONGEST_TEXT = 31, 250
_PARTS_AT_ONCE = 10_000
_BLACK_OR_WHITE, _GREY = 7, 8
_LINE_TYPES = {"CONTINUOUS": (), "DASHED": (1.0, -0.5)}
_CLOSED, _IN_SPACE, _VERTEX_IN_SPACE = 1, 8, 32
_UNUSUAL = re.compile(r"[^ -\[\]_-~]|%(?=%)|(?<=%)%")


def _tags(*pairs: object) -> str:
    return "".join(f"{code}\n{value}\n" for code, value in zip(pairs[::2], pairs[1::2]))


def _is_in_code_page(letter: str) -> bool:
    return bool(letter.encode(_CODE_PAGE, "ignore"))


def _escaped(found: re.Match[str]) -> str:
    """A CAD program reads %%c, a caret and a backslash as commands, and a line break would end the value."""
    letter = found[0]
    if not letter.isprintable():
        return " "
    if letter in "%^":
        return "%%%" if letter == "%" else "^ "
    if letter != "\\" and _is_in_code_page(letter):
        return letter
    return f"\\U+{ord(letter):04X}" if ord(letter) <= 0xFFFF else "?"


@cache
def _colour_number(colour: str) -> int:
    """The nearest of AutoCAD's 24 hues in their brighter shades, which show on a black screen and on paper."""
    hue, saturation, value = colorsys.rgb_to_hsv(*(part / 255 for part in bytes.fromhex(colour[1:])))
    if saturation < 0.2 or value < 0.15:
        return _GREY if 0.3 < value < 0.9 else _BLACK_OR_WHITE
    return 10 + 10 * (round(24 * hue) % 24) + 2 * min(round((1 - value) / 0.2), 2) + (saturation < 0.6)


class Document:
    """Places are (n, 2) arrays of the file's own x and y."""

    def __init__(self) -> None:
        self._names: dict[object, str] = {}
        self._layers = {"0": ("0", _BLACK_OR_WHITE, "CONTINUOUS")}
        """By the name in upper case, as a CAD program compares them."""
        self._blocks: dict[str, str] = {}
        self._entities: list[str] = []

    def layer(self, key: object, name: str, colour: str, *, is_dashed: bool = False) -> str:
        """Returns a legal name for the layer, which no layer of another `key` has."""
        if key not in self._names:
            legal = "".join(
                each if each == "-" or (each.isalnum() and _is_in_code_page(each)) else "_" for each in name
            )
            ends = (f"_{number}" if number > 1 else "" for number in count(1))
            names = ((legal or "_")[: _LONGEST_NAME - len(end)] + end for end in ends)
            self._names[key] = free = next(each for each in names if each.upper() not in self._layers)
            self._layers[free.upper()] = free, _colour_number(colour), "DASHED" if is_dashed else "CONTINUOUS"
        return self._names[key]

    def block(self, name: str, radii: Iterable[float], strokes: Iterable[Sequence[float]]) -> None:
        """A symbol of circles round its point and of straight lines. It takes the colour of the layer that it is on."""
        parts = [_tags(0, "CIRCLE", 8, 0, 10, 0, 20, 0, 30, 0, 40, radius) for radius in radii]
        parts += [_tags(0, "LINE", 8, 0, 10, x1, 20, y1, 30, 0, 11, x2, 21, y2, 31, 0) for x1, y1, x2, y2 in strokes]
        head = _tags(0, "BLOCK", 8, 0, 2, name, 70, 0, 10, 0, 20, 0, 30, 0, 3, name)
        self._blocks[name] = head + "".join(parts) + _tags(0, "ENDBLK", 8, 0)

    def inserts(self, layer: str, block: str, places: Points) -> None:
        head = _tags(0, "INSERT", 8, layer, 2, block)
        self._entities += [f"{head}10\n{x:.4f}\n20\n{y:.4f}\n30\n0\n" for x, y in places.tolist()]

    def points(self, layer: str, places: Points, z: Floats) -> None:
        head = _tags(0, "POINT", 8, layer)
        self._entities += [f"{head}10\n{x:.4f}\n20\n{y:.4f}\n30\n{z:.4f}\n" for x, y, z in np.c_[places, z].tolist()]

    def texts(self, layer: str, places: Points, words: Iterable[str], size: float, degrees: float = 0.0) -> None:
        head = _tags(0, "TEXT", 8, layer, 40, size, 50, f"{degrees:.1f}")
        self._entities += [
            f"{head}10\n{x:.4f}\n20\n{y:.4f}\n30\n0\n1\n{_UNUSUAL.sub(_escaped, word)[:_LONGEST_TEXT]}\n"
            for (x, y), word in zip(places.tolist(), words)
        ]

    def flat_line(self, layer: str, vertices: Sequence[Sequence[float]], elevation: float = 0.0) -> None:
        """A vertex has x, y and the bulge of the side that follows: the tangent of a quarter of its turn."""
        head = f"0\nVERTEX\n8\n{layer}\n30\n{elevation:.4f}\n"
        lines = [
            f"{head}10\n{x:.4f}\n20\n{y:.4f}\n" + (f"42\n{bulge:.10f}\n" if bulge else "") for x, y, bulge in vertices
        ]
        self._polyline(layer, lines, 0, elevation, is_closed=vertices[0][:2] == vertices[-1][:2])

    def line_in_space(self, layer: str, vertices: Sequence[Sequence[float]]) -> None:
        head = f"0\nVERTEX\n8\n{layer}\n70\n{_VERTEX_IN_SPACE}\n"
        lines = [f"{head}10\n{x:.4f}\n20\n{y:.4f}\n30\n{z:.4f}\n" for x, y, z in vertices]
        self._polyline(layer, lines, _IN_SPACE, 0.0, is_closed=vertices[0] == vertices[-1])

    def _polyline(self, layer: str, vertices: list[str], flags: int, elevation: float, *, is_closed: bool) -> None:
        is_closed &= len(vertices) > 2
        head = f"0\nPOLYLINE\n8\n{layer}\n66\n1\n10\n0\n20\n0\n30\n{elevation:.4f}\n70\n{flags + _CLOSED * is_closed}\n"
        self._entities.append(f"{head}{''.join(vertices[: len(vertices) - is_closed])}0\nSEQEND\n8\n{layer}\n")

    def content(self, low: Floats, high: Floats, progress: Progress) -> bytes:
        """It opens with a view of the box between those corners."""
        header = _tags(9, "$ACADVER", 1, "AC1009", 9, "$DWGCODEPAGE", 3, "ANSI_1250")
        for name, (x, y) in (("$EXTMIN", low), ("$EXTMAX", high)):
            header += _tags(9, name, 10, f"{x:.4f}", 20, f"{y:.4f}", 30, 0)
        (x, y), size = (low + high) / 2, 1.1 * max(*(high - low), 1.0)
        view = _tags(2, "*ACTIVE", 70, 0, 10, 0, 20, 0, 11, 1, 21, 1, 12, f"{x:.4f}", 22, f"{y:.4f}")
        tables = {
            "VPORT": [view + _tags(16, 0, 26, 0, 36, 1, 17, 0, 27, 0, 37, 0, 40, f"{size:.4f}", 41, 1, 42, 50)],
            "LTYPE": [
                _tags(2, name, 70, 0, 3, "", 72, 65, 73, len(dashes), 40, sum(map(abs, dashes)))
                + "".join(_tags(49, dash) for dash in dashes)
                for name, dashes in _LINE_TYPES.items()
            ],
            "LAYER": [_tags(2, name, 70, 0, 62, colour, 6, dashes) for name, colour, dashes in self._layers.values()],
            # The usual font of CAD has no Czech letters.
            "STYLE": [_tags(2, "STANDARD", 70, 0, 40, 0, 41, 1, 50, 0, 71, 0, 42, 1, 3, "arial.ttf", 4, "")],
        }
        listed = [
            _tags(0, "TABLE", 2, name, 70, len(rows)) + "".join(_tags(0, name) + row for row in rows) + "0\nENDTAB\n"
            for name, rows in tables.items()
        ]
        sections = {
            "HEADER": [header],
            "TABLES": listed,
            "BLOCKS": [*self._blocks.values()],
            "ENTITIES": self._entities,
        }
        parts = [part for name, own in sections.items() for part in (_tags(0, "SECTION", 2, name), *own, "0\nENDSEC\n")]
        parts.append("0\nEOF\n")
        blocks = []
        for start in range(0, len(parts), _PARTS_AT_ONCE):
            progress(start / len(parts))
            blocks.append("".join(parts[start : start + _PARTS_AT_ONCE]).encode(_CODE_PAGE).replace(b"\n", b"\r\n"))
        return b"".join(blocks)
