"""The protocol of a computation: what it says, and how it looks as an HTML page, as a PDF or as plain text."""

from .model import Facts, Heading, LimitsUsed, Marks, Notes, Paragraph, Protocol, Section, Sketch, Table
from .page import render
from .text import plain_text

__all__ = [
    "Facts",
    "Heading",
    "LimitsUsed",
    "Marks",
    "Notes",
    "Paragraph",
    "Protocol",
    "Section",
    "Sketch",
    "Table",
    "plain_text",
    "render",
]
