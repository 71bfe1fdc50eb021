"""The papers of a geometric plan, and what the surveyor types for their title blocks."""

from __future__ import annotations

import re
from functools import partial

from ....core.cadastre.plan import Plan
from ....core.problems import SurveyError
from ....i18n import _
from ....report.cadastre.plan_papers import plan_paper, record_paper, sketch_paper
from ....report.cadastre.title_blocks import Commission
from ...frame.parameters import Text
from ...frame.run import Run
from ...frame.writing.papers import PaperOf, PaperOutput

PURPOSE = Text("PURPOSE", _("Purpose of the plan, in Czech (if empty, it follows from the change)"), advanced=True)
ORDER = Text("ORDER", _("Number of the order, such as 116/2025"))
MARKING = Text("MARKING", _("How the new boundaries are marked, in Czech"), advanced=True)
COMMISSION = (PURPOSE, ORDER, MARKING)

PLAN = PaperOutput("PLAN", _("Geometric plan"), part="GP", opening=_("Open the plan"))
SKETCH = PaperOutput("SKETCH", _("Sketch"), part="nacrt", opening=_("Open the sketch"), by_default=False)
TITLE_BLOCK = PaperOutput(
    "TITLE_BLOCK",
    _("Title block of the survey record"),
    part="popispole",
    opening=_("Open the title block"),
    by_default=False,
)
PAPERS = (PLAN, SKETCH, TITLE_BLOCK)
_EASEMENT = re.compile("b[řr]emen|slu[žz]ebnost|easement", re.IGNORECASE)


def read_commission(run: Run) -> Commission:
    if _EASEMENT.search(run[PURPOSE]):
        raise SurveyError("plan_for_easement", parameter=PURPOSE.name)
    return Commission(*(run[each] for each in COMMISSION))


def plan_papers(plan: Plan, commission: Commission) -> dict[str, PaperOf]:
    return {
        PLAN.part: partial(plan_paper, plan, commission),
        SKETCH.part: partial(sketch_paper, plan),
        TITLE_BLOCK.part: partial(record_paper, plan, commission),
    }
