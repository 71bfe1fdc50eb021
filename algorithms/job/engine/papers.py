"""The papers of a job's steps. They show the whole job's fieldwork, so they are made once all steps are computed."""

from __future__ import annotations

import numpy as np

from ....core.fieldwork.jobs.all_points import GIVEN
from ....core.fieldwork.observations import ORIENTATION
from ....report.cadastre.fieldwork import Fieldwork
from ....report.paper.model import Paper
from ....report.paper.touch_ups import touched_up
from ...frame.writing.papers import PaperOf, PaperOutput
from ..stored.contents import paper_key
from .computation import Computation
from .kinds import step_kinds
from .steps import StepResult


def step_paper(computation: Computation, result: StepResult, part: str) -> Paper:
    """Returns one of a step's papers with the job's touch-ups. `part` is its name among the files handed in."""
    paper = paper_makers(result)[part](fieldwork_of(computation))
    return touched_up(paper, computation.contents.touch_ups.get(paper_key(result.step, part), {}))


def paper_makers(result: StepResult) -> dict[str, PaperOf]:
    return dict(result.computed[1].papers) if result.computed else {}


def paper_outputs(task: str) -> list[PaperOutput]:
    gives = step_kinds()[task][0].gives if task in step_kinds() else ()
    return [output for output in gives if isinstance(output, PaperOutput)]


def fieldwork_of(computation: Computation) -> Fieldwork:
    points, taped = (
        computation.points,
        {ends: value for each in computation.steps for ends, value in each.said.taped.items()},
    )
    pairs, is_orientation = np.zeros((0, 2), dtype=np.intp), np.zeros(0, dtype=bool)
    if whole := computation.survey.whole:
        survey = whole.survey
        pairs = points.index.find(survey.ids)[np.column_stack([survey.sightings.station, survey.sightings.target])]
        is_used = (pairs >= 0).all(axis=1) & ~survey.notes.unused
        is_used[is_used] = np.isfinite(points.yx[pairs[is_used]]).all(axis=(1, 2))
        pairs = pairs[is_used]
        is_orientation = (whole.polar.sightings.used_as[is_used] == ORIENTATION) | np.isin(pairs[:, 1], pairs[:, 0])
    rows = np.unique(np.r_[pairs.ravel(), points.index.find([name for ends in taped for name in ends])])
    return Fieldwork(
        computation.contents.header,
        {name: (y, x) for name, (y, x) in zip(points.ids[rows].tolist(), points.yx[rows].tolist())},
        list(dict.fromkeys(map(tuple, points.ids[pairs[is_orientation]].tolist()))),
        list(dict.fromkeys(map(tuple, points.ids[pairs[~is_orientation]].tolist()))),
        frozenset(points.ids[rows[points.method[rows] == GIVEN]].tolist()),
        taped,
    )
