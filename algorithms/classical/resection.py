from __future__ import annotations

import numpy as np

from ...core.arrays import Floats
from ...core.classical.chain import SolvedRows
from ...core.classical.resection import RESECTION, circle_through
from ...core.table import Field, Kind
from ...i18n import _
from ..frame.reading.tables import Column, InputTable, Rows
from .parts.columns import CHECK_SUM, POINT_A, POINT_B, POINT_C, TARGET
from .parts.figure_task import FigureTask

_CIRCLES_SHOWN = 3


class Resection(FigureTask):
    key = "resection"
    title = _("Resection")
    keywords = _("resection, Cassini, three-point problem, danger circle")
    explanation = (
        _("Computes a station from two angles measured on it between three known points, after Cassini."),
        _(
            "Both angles run clockwise, from A to B and from B to C, and may be over 200 gon. A station on the danger "
            "circle through A, B and C cannot be computed, and one near it gets a warning."
        ),
    )
    figure = RESECTION
    table = InputTable(
        "INPUT",
        _("Measurements"),
        (
            TARGET,
            POINT_A,
            POINT_B,
            POINT_C,
            Column(Field("angle_ab", _("Angle A→B"), Kind.ANGLE), _("at the target, clockwise from A to B")),
            Column(Field("angle_bc", _("Angle B→C"), Kind.ANGLE), _("at the target, clockwise from B to C")),
        ),
    )
    checks = (
        Field("phi", _("φ at A"), Kind.ANGLE),
        Field("psi", _("ψ at C"), Kind.ANGLE),
        Field("gamma", _("γ at B"), Kind.ANGLE),
        CHECK_SUM,
        Field("check_1", _("Check: recomputed angle"), Kind.ANGLE, suffix="A→B"),
        Field("check_2", _("Check: recomputed angle"), Kind.ANGLE, suffix="B→C"),
        Field("danger", _("From the danger circle"), Kind.LENGTH, 1),
        Field("danger_lim", _("At least"), Kind.LENGTH, 1),
    )
    limits = (("danger_circle", None), ("intersection_angle", None))

    def circles(self, solved: SolvedRows, rows: Rows) -> Floats | None:
        if len(rows) > _CIRCLES_SHOWN:
            return None
        return np.column_stack(circle_through(*map(solved.at, RESECTION.given)))
