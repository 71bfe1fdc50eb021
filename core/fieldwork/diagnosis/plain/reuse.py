"""One finding for all the numbers that a book uses again, with the addend that would make them new."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from ....arrays import Indices, texts
from ....points.numbers import some_ids, with_addend
from ....problems import problem
from ...findings import Cause, Change, Finding, RecordKind
from ..context import Context
from .slip import Slip

A_RUN = 3
"""Numbers. So many that are repeated in other places are no chance."""
_ROUND_ADDEND = 100
"""Point 17 becomes 117 or 217, and is still found on the field sketch."""


class Reuse(NamedTuple):
    """A sighting or an occupation of a number that another place has had before."""

    book: int
    number: str
    name: str
    """What the further place is called."""
    apart: float
    is_across_books: bool
    rows: Indices
    record: RecordKind = RecordKind.SIGHTING


def reuse_slips(reuses: Sequence[Reuse], context: Context) -> list[Slip]:
    """Returns a slip for each book. `context` has the places parted."""
    taken = {*context.survey.ids.tolist(), *context.occupations.id.tolist()} if reuses else set()
    books = sorted({each.book for each in reuses})
    return [_slip([each for each in reuses if each.book == book], context, taken) for book in books]


def _slip(reuses: list[Reuse], context: Context, taken: set[str]) -> Slip:
    """The numbers that its addend gives are added to `taken`."""
    survey, first = context.survey, min(reuses, key=lambda each: each.record is not RecordKind.SIGHTING)
    number_of = {each.name: each.number for each in reuses}
    reused, of_book = list(dict.fromkeys(number_of.values())), _own_numbers(context, first.book, number_of)
    is_sighted = all(each.record is RecordKind.SIGHTING for each in reuses)
    is_restarted = all(each.is_across_books for each in reuses) and (2 * len(reused) > len(of_book) or not is_sighted)

    advice, remedy = problem("check_both_places"), tuple[Change, ...]()
    if addend := _free_addend([each for each in (of_book if is_restarted else reused) if each.isdecimal()], taken):
        advice = problem("add_to_the_book" if is_restarted else "add_to_these_numbers", addend=addend)
        if is_restarted:
            remedy = (Change("addend", addend, book=context.settings.books[first.book].name),)
        elif is_sighted:
            new_numbers = ((with_addend(each.number, addend), each.rows.tolist()) for each in reuses)
            remedy = tuple(Change("target", number, row) for number, rows in new_numbers for row in rows)
    row, apart, both = int(first.rows[0]), [each.apart for each in reuses], texts([*reused, *number_of])
    finding = Finding(
        Cause.NUMBER_REUSED,
        problem("numbers_used_again", count=len(reused), ids=some_ids(texts(reused), 5)),
        advice,
        context.recorded.station[row] if first.record is RecordKind.SIGHTING else "",
        first.number,
        float(np.nanmedian(apart)) if np.isfinite(apart).any() else np.nan,
        row,
        str(addend or ""),
        remarks=(problem("further_places_named", name=first.name),),
        remedy=remedy,
        known_points=tuple(both[np.isin(both, context.occupations.id)]),
        record=first.record,
    )
    sightings = np.flatnonzero(np.isin(survey.ids, both)[survey.sightings.target])
    return Slip(finding, survey.rows_of(sightings), touches_stations=False)


def _own_numbers(context: Context, book: int, number_of: dict[str, str]) -> set[str]:
    """Those that an addend of the book would change."""
    survey, occupations = context.survey, context.occupations
    targets = survey.sightings.target[context.book_of == book]
    details = survey.ids[targets[context.is_detail[targets] & (targets >= len(survey.known))]]
    is_own = occupations.file == context.settings.books[book].name
    occupied = set(occupations.id[is_own]) - set(occupations.id[~is_own])
    return {number_of.get(name, name) for name in (*details, *occupied, *number_of)}


def _free_addend(numbers: list[str], taken: set[str]) -> int:
    """Returns the least round number that makes all `numbers` new ones, or 0 if there are none, and takes them."""
    if not numbers:
        return 0
    addends = count(_ROUND_ADDEND, _ROUND_ADDEND)
    addend = next(each for each in addends if not any(with_addend(number, each) in taken for number in numbers))
    taken.update(with_addend(number, addend) for number in numbers)
    return addend
