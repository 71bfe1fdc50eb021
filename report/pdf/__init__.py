"""Protocols and papers as PDF/A. It is the one part of `report` that needs Qt, so nothing else here imports it.

Start with `render_pdf`. It has `typesetting` turn a protocol into `lines`, which `printing` breaks into pages and
paints. `papers.paper_pdf` paints the pages of a form or a drawing. Both need the fonts of a running QGIS, where this
gives one page:

>>> from smernik.report import Paragraph, Protocol
>>> from smernik.report.pdf import render_pdf
>>> pdf = render_pdf(Protocol("Stake-out", [("Station", "501")], [Paragraph("Peg 12 is missing.")]))
>>> pdf[:4], pdf.count(b"/MediaBox")  # each page has one
(b'%PDF', 1)
"""

from .printing import render_pdf

__all__ = ["render_pdf"]
