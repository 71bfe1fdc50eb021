"""A point card as one line, so that the end of a page cannot part it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate, zip_longest

from ..layout import Fact, FilledCard
from ..style import HEADER_TINT, WARNING_TINT
from .lines import MM, WIDTH, Line, Picture, Type, Words
from .tables import INK

SKETCH_WIDTH = 96 * MM
_TEXT_WIDTH, _INSET, _LABELS = WIDTH - SKETCH_WIDTH, 2 * MM, 31 * MM


def card_line(card: FilledCard, svg: str, text: Type, bold: Type, title: Type) -> Line:
    """The title on top; under it the facts on the left and the sketch on the right; then the note."""
    head = _band(card.title, title, HEADER_TINT)
    facts = [Line(1.2 * MM), *_facts(card.facts, text)]
    if card.ties.facts:
        facts += [
            Line(1.5 * MM),
            Line(bold.height, [Words(_INSET, card.ties.title, bold)]),
            *_ties(card.ties.facts, text),
        ]
    sketch_height = SKETCH_WIDTH * card.sketch.height / card.sketch.width
    facts.append(Line(max(sketch_height - sum(line.height for line in facts), 1.2 * MM)))
    for line in facts:
        line.uprights = (_TEXT_WIDTH,)
    note = _band(card.note.text, text, WARNING_TINT if card.note.warning else "") if card.note.text else []
    lines = [*head, *facts, *note]
    tops = [0.0, *accumulate(line.height for line in lines)]
    sketch = Line(sketch_height, pictures=[Picture(_TEXT_WIDTH, SKETCH_WIDTH, svg)])
    parts = [(tops[len(head)], sketch), *zip(tops, lines)]
    return Line(tops[-1], rule_above=INK, rule_below=INK, uprights=(0.0, WIDTH), space_above=4 * MM, parts=parts)


def _band(text: str, style: Type, tint: str) -> list[Line]:
    body = [Line(style.height, [Words(_INSET, line, style)]) for line in style.wrapped(text, WIDTH - 2 * _INSET)]
    padding = Line(0.8 * MM, rule_above=INK), Line(0.8 * MM, rule_below=INK)
    lines = [padding[0], *body, padding[1]]
    for line in lines:
        line.tint = tint
    return lines


def _facts(facts: Sequence[Fact], style: Type) -> Iterator[Line]:
    left = _INSET + _LABELS
    numbers = max((style.width(fact.value) for fact in facts if fact.numeric), default=0.0)
    for fact in facts:
        start = left + (numbers - style.width(fact.value) if fact.numeric else 0.0)
        values = style.wrapped(f"{fact.value} {fact.unit}", _TEXT_WIDTH - _INSET - start)
        for label, value in zip_longest(style.wrapped(fact.label, _LABELS - MM), values, fillvalue=""):
            yield Line(style.height, [Words(_INSET, label, style), Words(start, value, style)])
        yield Line(0.5 * MM)


def _ties(ties: Sequence[Fact], style: Type) -> Iterator[Line]:
    for tie in ties:
        value = f"{tie.value} {tie.unit}"
        length = Words(_TEXT_WIDTH - _INSET - style.width(value), value, style)
        for number, label in enumerate(style.wrapped(tie.label, length.left - 2 * _INSET)):
            yield Line(style.height, [Words(_INSET, label, style), *[length] * (number == 0)])
