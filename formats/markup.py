"""Bytes through the XML parser. Nothing outside them is ever loaded, and no entity is expanded."""

from __future__ import annotations

import gc
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from xml.parsers import expat

from ..core.files import LARGEST_FILE, Progress, check_fits, check_size
from ..core.problems import SurveyError
from .tables.cells import number, shown
from .text import decode

_PIECE = 1 << 16
"""Characters. The records of such a piece stay in the processor's cache until they are used."""
_HEAD = 20_000
_BYTES_AN_ELEMENT = 400
DEEPEST = 200
_PROLOGUE = re.compile(r"<\?[^>]*>?|<!--.*?(?:-->|\Z)|<![^>]*>?|\]>", re.DOTALL)
_ROOT = re.compile(r"\s*<(?:[\w.-]+:)?([A-Za-z_][\w.-]*)")
_DECLARATION = re.compile(rb"<\?xml[^>]{0,200}?encoding\s*=\s*[\"']([\w.:-]{1,40})[\"']")
_SPELLINGS = {"cp-1250": "cp1250", "cp-1251": "cp1251", "iso-8859-2-flat": "iso8859-2"}
_REFERENCE = re.compile(
    r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|&(?!(?:amp|lt|gt|quot|apos);)([^\s#&;<\"']+);", re.DOTALL
)
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufeff\ufffe\uffff]")


def new_parser(*, shares_names: bool = True) -> expat.XMLParserType:
    """One string for all the elements of a name saves memory where they are kept, and costs time where they are not."""
    parser = expat.ParserCreate("utf-8", intern={} if shares_names else None)
    parser.buffer_text = True
    parser.SetParamEntityParsing(expat.XML_PARAM_ENTITY_PARSING_NEVER)
    return parser


def xml_text(data: bytes) -> str:
    return decode(data, _declared_encoding(data))


def read_xml(path: Path) -> str:
    check_size(path)
    data = _start_of(path, LARGEST_FILE)
    check_fits(path.name, data.count(b"</"), _BYTES_AN_ELEMENT)
    return xml_text(data)


def root_in(path: Path) -> str:
    """As `root_of`, from the start of a file."""
    head = _start_of(path, _HEAD)
    # The names of elements are ASCII in any encoding, once the zeros of a wide one are gone.
    return root_of(head.replace(b"\0", b"").decode("ascii", "ignore"))


def _start_of(path: Path, size: int) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(size)
    except OSError as error:
        raise SurveyError("unreadable_file", path=str(path), reason=error.strerror) from None


def root_of(text: str) -> str:
    """The name of the first element, or "" for a text that is not XML."""
    found = _ROOT.match(_PROLOGUE.sub("", text[:_HEAD]))
    return found[1] if found else ""


class Element:
    """A path is names of elements with slashes between them. Prefixes of namespaces are left out."""

    __slots__ = ("name", "attributes", "line", "children", "text")

    def __init__(self, name: str = "", attributes: dict[str, str] | None = None, line: int = 0) -> None:
        self.name, self.attributes, self.line, self.text = name, attributes or {}, line, ""
        self.children: list[Element] = []

    def all(self, path: str) -> list[Element]:
        found = [self]
        for name in path.split("/"):
            found = [child for parent in found for child in parent.children if child.name == name]
        return found

    def has(self, path: str) -> bool:
        return bool(self.all(path))

    def first(self, path: str) -> Element:
        """An empty element where there is none."""
        if "/" in path:
            return next(iter(self.all(path)), NOTHING)
        for child in self.children:
            if child.name == path:
                return child
        return NOTHING

    def word(self, path: str) -> str:
        return self.first(path).text

    def number(self, path: str) -> float:
        return number(self.word(path))


NOTHING = Element()


@contextmanager
def collector_paused() -> Iterator[None]:
    """While many objects are built. The collector would walk them again and again, which takes as long."""
    collects = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collects:
            gc.enable()


def tree_of(text: str, progress: Progress) -> Element:
    parser, opened, pieces = new_parser(), [Element()], list[str]()

    def start(name: str, attributes: dict[str, str]) -> None:
        # Filled in here, since a call of __init__ for each element is a fifth of the time.
        element = Element.__new__(Element)
        element.name, element.attributes = name.rpartition(":")[2] if ":" in name else name, attributes
        element.line, element.children = parser.CurrentLineNumber, []
        opened[-1].children.append(element)
        opened.append(element)
        pieces.clear()
        if len(opened) > DEEPEST:
            raise SurveyError("xml_too_deep", line=element.line)

    def end(_name: str) -> None:
        opened.pop().text = "".join(pieces).strip()
        pieces.clear()

    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, pieces.append
    try:
        parse(parser, text, root_of(text), progress)
        return opened[0].children[0]
    finally:
        # The parser and its handlers hold each other, and would keep the tree until the collector came.
        opened.clear()


def numbered_apart(records: Iterable[Element]) -> Iterator[Element]:
    """Notes go by line, so records that share one are counted on from it."""
    line = 0
    for record in records:
        line = record.line = record.line if record.line > line else line + 1
        yield record


def refuse_shared_ids(records: Iterable[Element], attribute: str) -> None:
    """Two jobs that were pasted into one file use the same ids, and what refers to one would get the other's record."""
    firsts: dict[str, Element] = {}
    for record in records:
        first = firsts.setdefault(record.attributes.get(attribute, ""), record)
        if first.attributes != record.attributes:
            raise SurveyError("xml_shared_id", line=record.line, first=first.line)


def parse(parser: expat.XMLParserType, text: str, root: str, after_piece: Progress) -> None:
    """`after_piece` gets the share that is read."""
    for share in parsed_pieces(parser, text, root):
        after_piece(share)


def parsed_pieces(parser: expat.XMLParserType, text: str, root: str) -> Iterator[float]:
    """Yields the share that is read, after each piece."""

    def refuse_entity(name: str, *_details: Any) -> None:
        raise SurveyError("xml_entity", line=parser.CurrentLineNumber, name=shown(name))

    def refuse_references() -> None:
        # After a DOCTYPE that it has not read, the parser drops an unknown entity from an attribute without a word.
        for match in _REFERENCE.finditer(text):
            if match[1]:
                raise SurveyError("xml_entity", line=text.count("\n", 0, match.start()) + 1, name=shown(match[1]))

    parser.EntityDeclHandler = refuse_entity
    parser.EndDoctypeDeclHandler = refuse_references
    try:
        for start in range(0, len(text), _PIECE):
            parser.Parse(text[start : start + _PIECE].encode("utf-8", "surrogatepass"), False)
            yield min(1.0, (start + _PIECE) / len(text))
    except expat.ExpatError as error:
        reason = expat.ErrorString(error.code)
        raise SurveyError("not_xml", line=error.lineno, column=error.offset + 1, reason=reason) from None
    try:
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        raise SurveyError("xml_cut_off", line=error.lineno, root=root) from None


def _declared_encoding(data: bytes) -> str:
    match = _DECLARATION.match(data)
    name = match[1].decode("ascii").lower() if match else ""
    # A declaration that reads as ASCII is not in a wide encoding, whatever it says.
    return "" if re.match(r"utf-?(16|32)", name) else _SPELLINGS.get(name, name)
