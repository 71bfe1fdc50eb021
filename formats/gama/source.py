"""Bytes through the XML parser. Nothing outside them is ever loaded, and no entity is expanded."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any
from xml.parsers import expat

from ...core.problems import SurveyError
from ..text import decode
from .values import shown

_PIECE = 1 << 19
_DECLARATION = re.compile(rb"<\?xml[^>]{0,200}?encoding\s*=\s*[\"']([\w.:-]{1,40})[\"']")
_SPELLINGS = {"cp-1250": "cp1250", "cp-1251": "cp1251", "iso-8859-2-flat": "iso8859-2"}
_REFERENCE = re.compile(
    r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|&(?!(?:amp|lt|gt|quot|apos);)([^\s#&;<\"']+);", re.DOTALL
)


def new_parser() -> expat.XMLParserType:
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.SetParamEntityParsing(expat.XML_PARAM_ENTITY_PARSING_NEVER)
    return parser


def parse(parser: expat.XMLParserType, data: bytes, after_piece: Callable[[float], None]) -> None:
    """`after_piece` gets the share that is read."""
    text = decode(data, _declared_encoding(data))
    if not text or text.isspace():
        raise SurveyError("gama_empty")

    def refuse_entity(name: str, *_details: Any) -> None:
        raise SurveyError("gama_entity", line=parser.CurrentLineNumber, name=shown(name))

    def refuse_references() -> None:
        # After a DOCTYPE that it has not read, the parser drops an unknown entity from an attribute without a word.
        for match in _REFERENCE.finditer(text):
            if match[1]:
                raise SurveyError("gama_entity", line=text.count("\n", 0, match.start()) + 1, name=shown(match[1]))

    parser.EntityDeclHandler = refuse_entity
    parser.EndDoctypeDeclHandler = refuse_references
    try:
        for start in range(0, len(text), _PIECE):
            parser.Parse(text[start : start + _PIECE].encode("utf-8", "surrogatepass"), False)
            after_piece(min(1.0, (start + _PIECE) / len(text)))
    except expat.ExpatError as error:
        reason = expat.ErrorString(error.code)
        raise SurveyError("gama_not_xml", line=error.lineno, column=error.offset + 1, reason=reason) from None
    try:
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        raise SurveyError("gama_cut_off", line=error.lineno) from None


def _declared_encoding(data: bytes) -> str:
    match = _DECLARATION.match(data)
    name = match[1].decode("ascii").lower() if match else ""
    # A declaration that reads as ASCII is not in a wide encoding, whatever it says.
    return "" if re.match(r"utf-?(16|32)", name) else _SPELLINGS.get(name, name)
