"""The map's signs (annex 10 of decree 357/2013), and what is drawn with a label: its ring, its stroke, its arrow."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from .lettering import LEADING, fitted, lines_of, text_width
from .model import CENTRE, HAIR, LEFT, RED, THIN, WHITE, Label, Page, Path, Spot, Stroke, Text, rectangle
from .shapes import are_within, circle, direction, placed, sides_of

MARKED, UNMARKED, CONTROL, STATION, CLASP, STRUCK, BREAK = "105", "109", "101", "107", "218", "struck", "break"
BUILDING, STREAM, CANCELLED = "402", "802", "cancelled"
SIGNS: dict[str, list[Path]] = {
    CONTROL: [circle(1.0), circle(0.15)],
    MARKED: [circle(0.5)],
    STATION: [circle(0.75), circle(0.15)],
    UNMARKED: [circle(0.2)],
    CLASP: [circle(0.5, (0.0, -0.5), 90, 315), circle(0.5, (0.0, 0.5), -90, 135)],
    STRUCK: [[(-0.4, -1.0), (-0.4, 1.0)], [(0.4, -1.0), (0.4, 1.0)]],
    CANCELLED: [[(-1.0, 1.0), (1.0, -1.0)]],
    BREAK: [[(-0.9, 0.0), (-0.45, -1.2), (0.45, 1.2), (0.9, 0.0)]],
    "304": [circle(0.7), [(0.0, 0.7), (1.3, 0.7)]],
    "305": [circle(0.6, (0.0, -0.2)), [(0.0, 0.4), (0.0, 0.9), (0.9, 0.9)]],
    "306": [[(-0.35, -0.7), (-0.35, 0.7)], [(0.35, -0.7), (0.35, 0.7)]],
    "308": [[(-0.6, 0.9), (0.0, -0.9), (0.6, 0.9), (1.3, 0.9)]],
    "316": [circle(0.65), [(-1.1, 0.0), (1.1, 0.0)]],
    BUILDING: [circle(0.25)],
    STREAM: [[(-2.5, 0.0), (2.5, 0.0)], [(1.3, -0.45), (2.5, 0.0), (1.3, 0.45)]],
    "803": [[(step / 5, 0.35 * math.sin(step * math.pi / 4)) for step in range(-8, 9)]],
}
"""By the cadastre's code of the element, where it has one."""
SIGN_HEIGHT = 2.4
_PLAINLY_BESIDE = 2.5
"""A label that is nearer than this to its point needs no arrow."""
_RING, _ARROWHEAD = 0.9, [(-1.3, -0.35), (0.0, 0.0), (-1.3, 0.35), (-1.3, -0.35)]


def sign_strokes(sign: str, at: Spot, colour: str, angle: float = 0.0) -> list[Stroke]:
    fill = colour if sign in (UNMARKED, BUILDING) else WHITE if sign in (MARKED, CONTROL, STATION, BREAK) else ""
    return [Stroke(placed(path, at, angle), colour, THIN, fill=fill) for path in SIGNS[sign]]


def set_lines(label: Label) -> tuple[list[str], float]:
    """Returns its lines, and the size that they are set in."""
    return fitted(label.text, label.size, *label.box) if label.box else (lines_of(label.text), label.size)


def extent(label: Label) -> Spot:
    """Returns its width and height, with its ring but without the sign above it."""
    if label.box:
        return label.box
    if not label.text:
        return (5.0 if label.sign == STREAM else 1.5), 1.5
    lines, around = lines_of(label.text), 2 * _RING * label.is_ringed
    width = max(text_width(line, label.size) for line in lines)
    return width + 1.5 * around, label.size * (0.8 + LEADING * (len(lines) - 1)) + around


def painted(page: Page) -> Iterator[Stroke | Text]:
    """Yields all of a page but the texts of its labels, from the bottom up."""
    if hatching := [item for item in page.items if isinstance(item, Stroke) and item.is_hatching]:
        yield from hatching
        for label in page.labels:
            width, height = extent(label)
            behind = placed(rectangle(-width / 2, -height / 2, width, height), label.at, label.angle)
            yield Stroke(behind, WHITE, 0.6, fill=WHITE)
    for item in page.items:
        if isinstance(item, Label):
            yield from strokes_of(item)
        elif isinstance(item, Text) or not item.is_hatching:
            yield item


def texts_of(label: Label) -> Iterator[Text]:
    lines, size = set_lines(label)
    left, align = (-label.box[0] / 2, LEFT) if label.box else (0.0, CENTRE)
    starts = [(left, (row - (len(lines) - 1) / 2) * size * LEADING) for row in range(len(lines))]
    for line, at in zip(lines, placed(starts, label.at, label.angle)):
        yield Text(line, at, size, align, colour=label.colour, angle=label.angle)


def strokes_of(label: Label) -> Iterator[Stroke]:
    width, height = extent(label)
    if label.is_ringed:
        reach = max(width - height, 0.0) / 2
        ring = [*circle(height / 2, (reach, 0.0), -90, 90), *circle(height / 2, (-reach, 0.0), 90, 270)]
        yield Stroke(placed([*ring, ring[0]], label.at, label.angle), label.colour)
    above = -(height + SIGN_HEIGHT) / 2 - 0.2 if label.text else 0.0
    if label.sign:
        yield from sign_strokes(
            label.sign, placed([(0.0, above)], label.at, label.angle)[0], label.sign_colour, label.angle
        )
    if label.is_struck:
        yield Stroke(placed([(-width / 2 - 0.4, 0.3), (width / 2 + 0.4, -0.3)], label.at, label.angle), RED)
        if label.sign and label.text:
            yield Stroke(placed([(-1.5, above + 0.3), (1.5, above - 0.3)], label.at, label.angle), RED)
    if label.target and not are_within(np.array([label.at]), sides_of(label.outline))[0]:
        yield from _arrow(label, label.target, width, height)


def _arrow(label: Label, target: Spot, width: float, height: float) -> Iterator[Stroke]:
    """It starts at the edge of the label."""
    along, across = placed([(target[0] - label.at[0], target[1] - label.at[1])], (0.0, 0.0), -label.angle)[0]
    beyond = max(abs(along) / (width / 2 + 0.3), abs(across) / (height / 2 + 0.3))
    start = placed([(along / max(beyond, 1), across / max(beyond, 1))], label.at, label.angle)[0]
    if math.dist(start, target) > (_PLAINLY_BESIDE if label.anchor else 0.1):
        if label.anchor:
            # It stops short of a point's sign.
            target = placed([(-0.6, 0.0)], target, direction(start, target))[0]
        yield Stroke([start, target], label.colour, HAIR)
        yield Stroke(placed(_ARROWHEAD, target, direction(start, target)), label.colour, HAIR, fill=label.colour)
