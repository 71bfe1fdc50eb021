from __future__ import annotations

from ...core.classical.hansen import HANSEN
from ...core.table import Field, Kind
from ...i18n import _
from ..frame.reading.tables import Column, InputTable
from .parts.columns import HANSEN_ANGLES, HANSEN_CHECKS, POINT_A, POINT_B
from .parts.figure_task import FigureTask


class Hansen(FigureTask):
    key = "hansen"
    title = _("Hansen's problem")
    keywords = _("Hansen, two-point problem, double resection")
    explanation = (
        _("Computes two stations P and Q that see each other and two known points A and B, from four angles."),
        _(
            "All angles run clockwise. At P, angle 1 runs from A to B and angle 2 from Q to A. At Q, angle 3 runs "
            "from B to P and angle 4 from A to B. P and Q may lie on one side of AB or on both. "
            "The figure is best when AB and PQ are about equally long."
        ),
    )
    figure = HANSEN
    table = InputTable(
        "INPUT",
        _("Measurements"),
        (
            POINT_A,
            POINT_B,
            Column(Field("target_p", _("Station P")), _("the number of the new station P")),
            Column(Field("target_q", _("Station Q")), _("the number of the new station Q")),
            *HANSEN_ANGLES,
        ),
    )
    checks = (
        Field("dist_ab", _("Distance"), Kind.LENGTH, suffix="AB"),
        Field("dist_pq", _("Distance"), Kind.LENGTH, suffix="PQ"),
        *HANSEN_CHECKS,
    )
    limits = (("hansen_ratio", HANSEN_CHECKS[0]),)
