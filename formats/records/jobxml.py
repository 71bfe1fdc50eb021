"""The records of a JobXML file as dictionaries. A sighting is ten elements, and a tree of them takes twice as long.

ElementTree builds one faster, but it keeps no line numbers, and Bandit refuses it in a plugin.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from ...core.files import Progress
from ...core.problems import SurveyError
from ..markup import DEEPEST, Element, new_parser, parsed_pieces, root_of

Values = dict[str, Any]
"""The text of each child by its name. A child that has children has their `Values` too, under its name and a slash."""
_RECORD_DEPTH = 3
"""Under the root and a section such as FieldBook."""


class Record(Element):
    """It has `values` in place of children and text."""

    __slots__ = ("values",)

    def __init__(self, name: str, attributes: dict[str, str], line: int, values: Values) -> None:
        self.name, self.attributes, self.line, self.values = name, attributes, line, values


def records_of(text: str, progress: Progress) -> Iterator[dict[str, list[Record]]]:
    """Yields the records by their sections, a piece of the file at a time. Prefixes of namespaces are left out.

    Holding all of them at once is slower, and takes over a kilobyte a sighting.
    """
    parser, pieces = new_parser(shares_names=False), list[str]()
    sections = defaultdict[str, list[Record]](list)
    section = ""
    # For each depth, what has ended in the element that is open there. Most have no children, and pass theirs on.
    opened: list[Values] = [{} for _ in range(DEEPEST)]
    depth = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        pieces.clear()
        if depth <= _RECORD_DEPTH or depth >= DEEPEST:
            start_other(name, attributes)

    def start_other(name: str, attributes: dict[str, str]) -> None:
        """Of an element that is no value. It stands apart, since each name that a handler uses slows all its calls."""
        nonlocal section
        if ":" in name:
            name = name.rpartition(":")[2]
        if depth == _RECORD_DEPTH:
            values = opened[depth] = {}
            sections[section].append(Record(name, attributes, parser.CurrentLineNumber, values))
        elif depth < _RECORD_DEPTH:
            section = name
        else:
            raise SurveyError("xml_too_deep", line=parser.CurrentLineNumber)

    def end(name: str) -> None:
        nonlocal depth
        children = opened[depth]
        depth -= 1
        if depth < _RECORD_DEPTH:
            return
        parent = opened[depth]
        if ":" in name:
            name = name.rpartition(":")[2]
        if children:
            parent[name], parent[name + "/"], opened[depth + 1] = "", children, {}
        elif name == "Note" and name in parent:
            parent[name] += " " + "".join(pieces).strip()
        else:
            parent[name] = "".join(pieces).strip()

    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, pieces.append
    try:
        for share in parsed_pieces(parser, text, root_of(text)):
            progress(share)
            # A record that the piece ends in waits for the next.
            unfinished = {section: [sections[section].pop()]} if depth >= _RECORD_DEPTH else {}
            yield sections
            sections.clear()
            sections.update(unfinished)
        yield sections
    finally:
        # The parser and its handlers hold each other, and would keep the records until the collector came.
        parser.StartElementHandler = parser.EndElementHandler = None
