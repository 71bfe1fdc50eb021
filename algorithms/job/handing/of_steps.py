"""The files that a job's steps hand in beside the protocol: a plan with its proposal, and other papers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import PurePath
from string import ascii_lowercase

from ....core.cadastre.plan import Plan
from ....core.files import unwatched
from ....formats.vfk.proposal import write_proposal
from ....i18n import tr
from ....report.protocols.office.geometric_plan import record_of_areas
from ...frame.about import plugin_version
from ...frame.writing.papers import paper_file
from ...frame.writing.protocol import pdf_file
from ..engine.computation import Computation
from ..engine.drawing import drawing_file, has_drawing
from ..engine.papers import paper_makers, step_paper
from ..engine.steps import StepResult
from .objections import steps_handed_in
from .protocol import headed

Content = Callable[[], bytes]


def parts_of_steps(computation: Computation) -> dict[str, Content]:
    """Returns each file by the end of its name, such as “vfk.vfk”.

    Where several steps give the same part, each has a letter after it (annex 18.2).
    """
    parts = list(_parts(computation))
    counts, seen, named = Counter(part for part, _content in parts), Counter[str](), {}
    for part, content in parts:
        letter, name = ascii_lowercase[seen[part] % len(ascii_lowercase)] * (counts[part] > 1), PurePath(part)
        seen[part] += 1
        named[f"{name.stem}{letter}{name.suffix}"] = content
    return named


def _parts(computation: Computation) -> Iterator[tuple[str, Content]]:
    for _number, result in steps_handed_in(computation):
        if plan := result.said.plan:
            yield "vymery.pdf", partial(_record_of_areas, computation, plan)
            yield "vfk.vfk", partial(_proposal, computation, plan)
        for part in paper_makers(result):
            yield f"{part}.pdf", partial(_paper, computation, result, part)
        if has_drawing(result):
            yield "drawing.dxf", partial(drawing_file, computation, result)


def _paper(computation: Computation, result: StepResult, part: str) -> bytes:
    return paper_file(step_paper(computation, result, part))


def _record_of_areas(computation: Computation, plan: Plan) -> bytes:
    return pdf_file(
        headed(computation, tr("Record of the areas of parcels and parts"), record_of_areas(plan)), unwatched
    )


def _proposal(computation: Computation, plan: Plan) -> bytes:
    """The step has checked the same rows. Only the author's name may have been typed since."""
    author = computation.contents.particulars.get("surveyor", "")
    return write_proposal(plan, computation.map.for_a_step(), f"Smernik {plugin_version()}", author)
