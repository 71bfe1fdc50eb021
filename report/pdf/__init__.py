"""The protocol as PDF/A. It is the one part of `report` that needs Qt, so nothing else here imports it."""

from .printing import render_pdf

__all__ = ["render_pdf"]
