"""The heights of a whole survey, once its levelling is taken in."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ....core.arrays import take
from ....core.fieldwork.control.levelled import JointHeights, joint_heights
from ....core.fieldwork.jobs.whole import WholeJob
from ....core.fieldwork.settings import FieldSettings
from ....core.levelling.network import LevelNetwork
from ....core.points import IdIndex
from ....core.problems import problem
from ...fieldwork.reading.survey import KNOWN, LEVEL_BOOKS, OBSERVATIONS
from ...frame.run import Run, Step
from ...levelling.parts.beside import levelling_beside

_LINES_NAMED = 10


def _rover_ids(run: Run) -> list[str]:
    known = run[KNOWN]
    return known.rover.points.columns["id"][known.from_rover].tolist() if known.rover else []


def _levelling(run: Run) -> LevelNetwork | None:
    """A rover's heights are too rough to close a line on."""
    known, table = run[KNOWN].points, run[OBSERVATIONS] if run.is_set(OBSERVATIONS.name) else None
    given = known.without([], known.index.find(_rover_ids(run), exactly=True).tolist())
    levelling = levelling_beside(run, table, run[LEVEL_BOOKS], given)
    if levelling:
        book = levelling.book
        rows = np.flatnonzero(book.notes.failed)[:_LINES_NAMED]
        for row, cause in zip(rows, book.notes.select(rows).first_problems()):
            run.warn(problem("in_file_line", name=book.files[row], line=book.file_lines[row], cause=cause))
    return levelling


LEVELLING = Step(_levelling)


def with_levelling(
    run: Run, job: WholeJob, levelling: LevelNetwork, settings: FieldSettings
) -> tuple[WholeJob, JointHeights]:
    survey = job.survey
    is_given, is_loose = np.arange(len(survey.ids)) < job.polar.given, np.isin(survey.ids, _rover_ids(run))
    heights = joint_heights(
        survey, job.polar.points.z, is_given & ~is_loose, is_given & is_loose, levelling, settings, run.step(0.3)
    )
    own = IdIndex(survey.ids).find(job.points.id, exactly=True)
    z, m_z = take(heights.z, own), take(heights.m_z, own)
    points = replace(
        job.points, z=np.where(own >= 0, z, job.points.z), m_z=np.where(np.isnan(m_z), job.points.m_z, m_z)
    )
    job.point_notes.take_over(heights.notes.spread(own))
    stations = job.polar.stations
    stations = replace(
        stations, z=np.where(np.isnan(survey.setups.h_station), stations.z, heights.z[survey.setups.station])
    )
    return replace(job, points=points, polar=replace(job.polar, stations=stations)), heights
