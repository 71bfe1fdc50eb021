"""Tells a table's ellipsoidal height from its height above the sea. They lie some 45 m apart, and both are called H."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ...core.reading.parsing import plain
from ..coordinates.layouts import CoordinateList
from ..tables.headings import Header, Place, meanings_of, parsed
from ..tables.layouts import Wanted

_BPV = re.compile(r"bpv|balt|nadm|nad mor|\bn\.? ?m\b|m\.? ?n\.? ?m")
"""A height above the sea that is named in Czech or Slovak is in the system of these countries."""
_ABOVE_SEA = re.compile(rf"{_BPV.pattern}|msl|ortho|geoid|sea")
_ELLIPSOIDAL = re.compile(r"ell?ips|etrs|etrf|wgs|grs")


def names_sea_level(heading: str) -> bool:
    return bool(_ABOVE_SEA.search(plain(heading[:80])))


def names_bpv(heading: str) -> bool:
    return bool(_BPV.search(plain(heading[:80])))


def names_ellipsoid(heading: str) -> bool:
    """By more than the letter h."""
    is_synonym = "h" in meanings_of(heading) and parsed(heading)[0] != "h"
    return is_synonym or bool(_ELLIPSOIDAL.search(plain(heading[:80])))


@dataclass(frozen=True)
class WithBothHeights(CoordinateList):
    """Its column `h` is ellipsoidal. `z` is a height above the sea, or one that does not say what it is."""

    def header(self, headings: Sequence[str]) -> Header:
        found = super().header(headings)
        places = {name: place for name, place in found.places.items() if name not in ("h", "z") or name in self.chosen}
        taken = {place.column for place in places.values()}
        free = {column: text for column, text in enumerate(headings) if column not in taken and _is_height(text)}
        sea = [column for column, text in free.items() if names_sea_level(text)]
        ellipsoidal = [column for column, text in free.items() if column not in sea and names_ellipsoid(text)]
        others = sorted(free.keys() - {*sea, *ellipsoidal}, key=lambda column: free[column].strip().lower() != "z")
        letters = sorted(
            (column for column in others if parsed(free[column])[0] == "h"), key=lambda at: "H" in free[at]
        )
        unsaid = [column for column in others if column not in letters]
        if letters and not ellipsoidal and not _goes_with_plane(letters[0], places, bool(sea or unsaid or letters[1:])):
            ellipsoidal.append(letters.pop(0))
        for name, columns in (("h", ellipsoidal), ("z", [*sea, *unsaid, *letters])):
            if columns and name not in self.chosen:
                places[name] = Place(columns[0], parsed(free[columns[0]])[1])
        return Header(headings, places, found.repeats)

    def beside_geometry(self) -> Wanted:
        return _BesideGeometry(self.kinds, self.chosen, self.required)


class _BesideGeometry(Wanted):
    def header(self, headings: Sequence[str]) -> Header:
        return WithBothHeights(self.kinds, self.chosen).header(headings)


def _is_height(heading: str) -> bool:
    return not {"h", "z"}.isdisjoint(meanings_of(heading)) or plain(heading[:80]).strip() == "bpv"


def _goes_with_plane(column: int, places: dict[str, Place], has_other_height: bool) -> bool:
    """In `Y X H B L` the H is Bpv, and in `Y X Z B L H` or `B L H Y X` it is ellipsoidal."""
    if "x" not in places or "lat" not in places:
        return "x" in places and not has_other_height
    before = {
        place.column: name
        for name, place in places.items()
        if name in ("y", "x", "lat", "lon") and place.column < column
    }
    return not has_other_height and bool(before) and before[max(before)] in ("y", "x")
