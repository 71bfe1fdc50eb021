from __future__ import annotations

from dataclasses import replace

from ...core.angles import GON
from ...core.classical.figure import Figure
from ...core.classical.iterative import iterative_figure
from ...core.table import Field, Kind
from ...i18n import _
from ..frame.parameters import Number
from ..frame.run import Run
from .intersection_bearings import RAYS_HELP, IntersectionBearings
from .parts.columns import CHECK_AB

STEP = Number("STEP", _("First step (m)"), 10, 0, advanced=True)
TOLERANCE = Number("TOLERANCE", _("Angular tolerance (gon)"), 1e-6, 0, advanced=True, decimals=10)


class IntersectionIterative(IntersectionBearings):
    key = "intersection_iterative"
    title = _("Iterative intersection")
    keywords = _("intersection, iteration, Bitterer, railway, flat angle")
    explanation = (
        _("Finds the meeting point of two rays by Bitterer's iteration, for the flat angles of railway track design."),
        RAYS_HELP,
        _(
            "A trial point walks along the ray from A. Each time it passes the ray from B, it steps back and the step "
            "is divided by ten. Iteration does not improve weak geometry: look at m_xy."
        ),
    )
    options = (STEP, TOLERANCE)
    checks = (
        *IntersectionBearings.checks[:-1],
        Field("iterations", _("Iterations"), Kind.INTEGER),
        replace(CHECK_AB, label=_("Check: against the direct solution")),
    )

    def figure_for(self, run: Run) -> Figure:
        return iterative_figure(run[STEP], run[TOLERANCE] * GON)
