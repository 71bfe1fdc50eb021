"""The protocol of a computation: one printable HTML page, or plain text."""

from .model import Facts, Heading, LimitsUsed, Marks, Paragraph, Protocol, Section, Sketch, Table
from .page import render
from .text import plain_text

__all__ = [
    "Facts",
    "Heading",
    "LimitsUsed",
    "Marks",
    "Paragraph",
    "Protocol",
    "Section",
    "Sketch",
    "Table",
    "plain_text",
    "render",
]
