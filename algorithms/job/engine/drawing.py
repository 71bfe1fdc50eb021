"""The DXF of a job's drawing. It has the contours of all the job's terrains, so it is made once they are computed."""

from __future__ import annotations

from ....formats.dxf.site_plan import Contour
from ...site.draw_from_codes import THE_DRAWING
from ...site.parts.dxf import contours_of, dxf_file
from ...site.terrain_model import CONTOURS
from ..stored.contents import DRAWING_TASK
from .computation import Computation
from .kinds import step_kinds
from .steps import StepResult


def has_drawing(result: StepResult) -> bool:
    return result.step.task == DRAWING_TASK and any(map(len, result.layers))


def drawing_file(computation: Computation, result: StepResult) -> bytes:
    """`result` is one that `has_drawing`."""
    contours: list[Contour] = []
    for each in (each for each in computation.steps if each.layers):
        for drawn, lines in zip(step_kinds()[each.step.task][1].drawn, each.layers):
            if drawn.output is CONTOURS and lines.shapes:
                geometries = lines.shapes.between(0, len(lines))
                contours += contours_of(geometries, lines.columns["z"], lines.columns["major"], computation.axes)
    return dxf_file(result.computed[0][THE_DRAWING], contours, computation.axes) if result.computed else b""
