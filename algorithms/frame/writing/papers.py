"""An output that is a paper: a PDF, and in QGIS's window also a print layout."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ....core.files import Progress
from ....i18n import _
from ....report.cadastre.fieldwork import Fieldwork
from ....report.paper.model import Paper
from ....report.paper.touch_ups import touched_up
from ..run import Run
from .delivery import Delivery
from .outputs import FileOutput

PaperOf = Callable[[Fieldwork], Paper]


@dataclass(frozen=True, eq=False)
class PaperOutput(FileOutput):
    """Its content is the `Paper` that `Outcome.papers` gives for its `part`."""

    file_filter: str = _("PDF/A files (*.pdf)")
    part: str = ""
    """What it is called among the files that are handed in, such as "nacrt"."""
    opening: str = ""
    """The words on the button that opens it in a job."""

    def write(self, run: Run, content: Any, delivery: Delivery, progress: Progress) -> Any:
        run.papers.append(content)
        shown = touched_up(content, run.touch_ups.get(content.title, {}))
        return super().write(run, paper_file(shown), delivery, progress)


def paper_file(paper: Paper) -> bytes:
    """PDF/A."""
    # Imported here, so that a Qt without its SVG module still computes.
    from ....report.pdf.papers import paper_pdf

    return paper_pdf(paper)
