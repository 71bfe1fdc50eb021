"""A book's own prefix or addend, which tells its point numbers from those of the other books."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from ...points import with_addend, with_prefix


class Numbering(NamedTuple):
    numbers: Collection[str]
    control: Collection[str]
    """Those that the book stands on, names as an orientation, or sights with no distance."""
    prefix: str = ""
    addend: int = 0


def new_numbers(books: Sequence[Numbering], is_known: Callable[[str], bool]) -> list[dict[str, str]]:
    """Returns what each book's numbers become.

    The books must stay tied together. So a known point is found with the prefix or without it, the addend is for
    detail points alone, and a control point that several books share is called as the first of them calls it.
    """
    control = {number for book in books for number in book.control}
    shared: dict[str, str] = {}
    renumbered = []
    for book in books:
        names = {}
        for number in book.numbers:
            if book.prefix and is_known(prefixed := with_prefix(number, book.prefix)):
                names[number] = prefixed
            elif is_known(number):
                names[number] = number
            else:
                name = number if number in control else with_addend(number, book.addend)
                name = with_prefix(name, book.prefix) if book.prefix else name
                names[number] = shared.setdefault(number, name) if number in control else name
        renumbered.append(names)
    return renumbered
