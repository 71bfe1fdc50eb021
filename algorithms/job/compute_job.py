from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from ...core.files import Progress
from ...core.points import PointSet
from ...core.problems import SurveyError
from ...i18n import _, language
from ...report import Protocol
from ...report.particulars import parse_particulars
from ..fieldwork.parts.findings import FINDINGS
from ..fieldwork.parts.polar_outputs import point_features
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.common import REPORT_HEADER, REPORT_LANGUAGE
from ..frame.parameters import InputFile
from ..frame.run import Derived, Run
from ..frame.writing.outputs import FolderOutput
from ..network.compute_survey import ALL_POINTS
from .engine.computation import Computation, compute
from .engine.progress import PartOf
from .engine.survey import SurveyStep
from .handing.accounts import all_findings, all_rows
from .handing.files import HandIn
from .handing.objections import objections
from .handing.protocol import job_protocol
from .handing.reading import read_untouched

JOB = InputFile("JOB", _("Job"), _("Jobs (*.gpkg)"))
OUTPUT = replace(ALL_POINTS, name="OUTPUT", by_default=True)
HAND_IN = FolderOutput("HAND_IN", _("Folder to hand in to"))
_SHARE_OF_COMPUTING = 0.5
_DETAILS_IN_LOG = 20


class ComputeJob(Algorithm):
    key = "compute_job"
    title = _("Compute job")
    family = Group.FIELD_WORK
    keywords = _("job, batch, hand in, protocol, steps, cadastre")
    explanation = (
        _("Computes a saved job anew, with its survey and all its steps, and can hand it in."),
        _(
            "It gives the same points as the panel, and never changes the job's file. The log names all that an office "
            "would send back. The files that another job has handed in to the same folder are not replaced."
        ),
        _("The protocol always holds every row. A header that is given here fills in only what the job leaves blank."),
    )
    takes = (JOB,)
    gives = (OUTPUT, FINDINGS, HAND_IN)

    def compute(self, run: Run) -> Outcome:
        computation = run[_COMPUTED]
        found = objections(computation, is_for_cadastre=HAND_IN.is_wanted(run))
        for line in (*computation.survey.warnings, *(each.told(_DETAILS_IN_LOG) for each in found)):
            run.feedback.pushWarning(line)
        outputs = {
            OUTPUT: lambda: point_features(computation.axes, _with_heights(computation)),
            FINDINGS: lambda: all_findings(computation),
            HAND_IN: lambda: partial(_handed_in, run, run[_FOR_PROTOCOL], JOB.path(run), run[REPORT_LANGUAGE]),
        }
        rows = all_rows(computation)
        return Outcome(rows.notes, outputs, list, rows.names, rows.lines, explained=rows.is_told, files=rows.places)

    def protocol(self, run: Run, outcome: Outcome) -> Protocol:
        return job_protocol(run[_FOR_PROTOCOL])


def _with_heights(computation: Computation) -> PointSet:
    """A point that is only levelled is a row with no position."""
    points, heights = computation.points, computation.survey.heights
    return points.followed_by(heights.select(np.flatnonzero(points.index.find(heights.ids) < 0)))


def _computed(run: Run) -> Computation:
    contents, progress = read_untouched(JOB.path(run)), run.step(_SHARE_OF_COMPUTING)
    filled = {key: text for key, text in parse_particulars(run[REPORT_HEADER]).items() if text}
    particulars = filled | {key: text for key, text in contents.particulars.items() if text}
    computation = compute(replace(contents, particulars=particulars), PartOf(run.feedback, 0.0, _SHARE_OF_COMPUTING))
    progress(1.0)
    if computation.survey.was_cut_short and (cause := computation.survey.stopped_by):
        raise SurveyError.of(cause)
    return computation


def _for_protocol(run: Run) -> Computation:
    """What has failed has left only its sentences, so it is tried again in the protocol's language."""
    computation = run[_COMPUTED]
    if run[REPORT_LANGUAGE] is None:
        return computation
    survey = computation.survey if computation.survey.computed else SurveyStep()
    sound = replace(
        computation, survey=survey, steps=tuple(each for each in computation.steps if each.computed), trials=()
    )
    with language(run[REPORT_LANGUAGE]):
        return compute(computation.contents, earlier=sound)


_COMPUTED, _FOR_PROTOCOL = Derived(_computed), Derived(_for_protocol)


def _handed_in(
    run: Run, computation: Computation, job: Path, code: str | None, folder: Path, progress: Progress
) -> dict[Path, bytes]:
    """With nobody to ask, it refuses to replace the files of another job."""
    handing = HandIn(computation, job, folder)
    if clash := handing.clash():
        raise SurveyError.of(clash)
    with language(code):
        contents = handing.contents(progress)
    for remark in handing.remarks():
        run.warn(remark)
    return contents
