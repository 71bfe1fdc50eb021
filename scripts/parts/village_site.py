"""The codes that draw the village, and what a rover adds on a second day for its site plan."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from .village_layout import FENCE_OFFSET, PLOT_BORDERS, Outline, Village, beside, heading

Shot = tuple[complex, float, str]
"""A place, its height above the undisturbed ground, and its code."""
_BANK, _BANK_HEIGHT, _DITCH, _DITCH_DEPTH = (-43.0, -47.5), 2.2, (42.0, 44.0, 46.0), 1.1
"""Offsets from the street, and metres."""


def coded(village: Village, names: Mapping[complex, str], setups: Mapping[str, list[str]]) -> dict[str, str]:
    """Returns the codes of lines by the points' numbers. Within a setup, it sorts the corners of a ring as walked."""
    codes: dict[str, list[str]] = {}
    counts = Counter[str]()

    def draw(code: str, numbers: Sequence[str], last: str = "") -> None:
        counts[code] += 1
        for number in numbers:
            codes.setdefault(number, []).append(f"{code}{counts[code]}{last * (number == numbers[-1])}")

    setup_of = {name: place for place, own in reversed([*enumerate(setups.values())]) for name in own}
    for code, outline in village.rings:
        walks = _walks([names.get(corner, "") for corner in outline])
        walk = next((each for each in walks if each == sorted(each, key=setup_of.__getitem__)), None)
        if walk is None:
            codes |= {names[corner]: ["roh"] for corner in outline if corner in names}
            continue
        for own in setups.values():
            in_turn = iter([name for name in walk if name in own])
            own[:] = [next(in_turn) if name in walk else name for name in own]
        draw("dům" if code == "kostel" else code, walk, " R" * (len(walk) < len(outline)))
    order = list(dict.fromkeys(name for own in setups.values() for name in own))
    for code, places in village.lines:
        for run in _runs([order.index(names[place]) for place in places if place in names]):
            draw(code, [order[rank] for rank in run])
    return {name: " ".join(own) for name, own in codes.items()}


def _walks(corners: list[str]) -> Iterator[list[str]]:
    """Each way round a ring whose hidden corners are empty. One of a rectangle may be hidden."""
    for ring in (corners, corners[::-1]):
        for start in range(len(ring)):
            walk = ring[start:] + ring[:start]
            if all(walk[:-1]) and (walk[-1] or len(walk) == 4):
                yield list(filter(None, walk))


def _runs(ranks: list[int]) -> Iterator[list[int]]:
    """The pieces of a line that were measured in one direction."""
    start = 0
    for at in range(1, len(ranks)):
        if at == len(ranks) - 1 or (ranks[at] > ranks[at - 1]) != (ranks[at + 1] > ranks[at]):
            yield ranks[start : at + 1]
            start = at


def second_day(village: Village, unfinished: Sequence[Outline], chance: np.random.RandomState) -> Iterator[Shot]:
    for outline in unfinished:
        yield from _line("dům", [(corner, 0.0) for corner in outline])
    for side, borders in PLOT_BORDERS:
        # From gate to gate along the street, a little behind the marks.
        offset, starts = side * (FENCE_OFFSET + 0.3), (borders[0], *(end - 4 for end in borders[1:]))
        for start, end in zip(starts, (*(end - 7.5 for end in borders[1:]), borders[-1])):
            chainages = np.linspace(start, end, 4 if end - start > 10 else 2)
            yield from _line("plot", [(beside(each, offset), 0.0) for each in chainages])
        yield from _line("živý plot", [(beside(each, side * 38.5), 0.0) for each in borders])
    chainages = np.linspace(0, 400, 41).tolist()
    for code, offset, share in (("pata", _BANK[0], 0), ("hrana", _BANK[1], 1)):
        yield from _line(code, [(beside(each, offset), share * _bank(each)) for each in chainages[:19]])
    # The top of a slope is walked with the slope on the right hand.
    for code, offset, way in zip(("hrana", "příkop", "hrana"), _DITCH, (1, 1, -1)):
        yield from _line(
            code, [(beside(each, offset), -_DITCH_DEPTH * (code == "příkop")) for each in chainages[::way]]
        )
    bay = ((191, -3.2, ""), (193.1, -6.6, " A"), (197, -8.2, ""), (215, -8.2, ""), (218.9, -6.6, " A"), (221, -3.2, ""))
    yield from ((beside(along, across), 0.02, f"obruba{word}") for along, across, word in bay)
    for offset in (-1.0, 1.0):
        path = ((206, -8.6), (205, -16), (202, -24.9))
        yield from _line("chodník", [(beside(along + offset, across), 0.0) for along, across in path])
    yield from ((beside(each, -5.2), 0.0, "lampa") for each in (60, 100, 145, 186, 228, 272, 318, 365))
    yield from ((beside(along, across), 0.0, "jehličnan") for along, across in ((180, -24), (181, -35), (222, -33)))
    yield from ((beside(along, across), 0.0, "keř") for along, across in ((190, 30), (233, 31), (237, 22), (235, 13)))
    yield beside(224, 6), 0.0, "hydrant"
    yield beside(244, -24), 0.0, "šachta D1.5"
    for chainage in np.linspace(0, 400, 26).tolist():
        for offset in (-70, -57, -37, -23, 23, 34, 54, 67):
            place = beside(chainage, offset) + heading(chainage) * complex(*chance.uniform(-2, 2, 2))
            if all(abs(place - sum(ring) / len(ring)) > 0.75 * _size(ring) for _code, ring in village.rings):
                yield place, _bank(chainage) * (offset < _BANK[1]), "terén"


def _line(code: str, places: Sequence[tuple[complex, float]]) -> Iterator[Shot]:
    for count, (place, lift) in enumerate(places, 1):
        yield place, lift, code + " E" * (count == len(places))


def _bank(chainage: float) -> float:
    """A terrace behind the gardens, which runs out before the church."""
    return _BANK_HEIGHT * math.sin(math.pi / 2 * min(max((185 - chainage) / 60, 0), 1))


def _size(ring: Outline) -> float:
    return max(abs(corner - other) for corner in ring for other in ring)
