"""The coordinates or the height of a known point are wrong."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ....arrays import Mask
from ....points import SAME_DETAIL
from ....problems import Problem, problem
from ...findings import Cause, Change, Finding
from ..context import Context
from ..figure import Figure
from ..fitting.fit import Fit
from ..mending import Mending
from .mistake import NOTHING, Implicated, Mistake, shot_from

_PLACED_WITHIN = 0.25
"""Metres of mean error, up to which the measurements say where a point is. Higher, a finding offers coordinates that
are too weak to be taken."""
_LEAST_IN_KNOWN_HEIGHT = 0.10
"""Metres. Lower, the list's trigonometric heights are findings."""


@dataclass(frozen=True)
class WrongCoordinates(Mistake):
    point: int
    unknowns = 2

    def rarity(self, context: Context) -> float:
        """It is far less for one that is in doubt already, as when a rover has put it elsewhere."""
        return 2.0 if context.survey.known.notes.warned_among(np.array([self.point]))[0] else 10.0

    def rows(self, figure: Figure) -> Mask:
        return figure.rows_at(self.point)

    def undone(self, figure: Figure) -> Figure:
        return replace(figure, set_aside=figure.set_aside | {self.point})

    in_height = undone

    def least_size(self, figure: Figure) -> float:
        """A known point that is only a check may miss by what the cadastre allows."""
        if figure.context.is_detail[self.point]:
            return float(np.fmax(figure.context.settings.rules.position_difference(), SAME_DETAIL))
        return super().least_size(figure)

    def findings(self, fit: Fit) -> list[Finding]:
        name, (y, x) = fit.figure.context.survey.ids[self.point], fit.place_of(self.point)
        dy, dx = fit.figure.given[self.point] - (y, x)
        size, advice = float(np.hypot(dy, dx)), problem("check_known_point")
        misses = problem("known_point_misses", id=name, size=size)
        found = Finding(Cause.KNOWN_POINT, misses, advice, "", name, size, known_points=(name,))
        if fit.error_of(self.point) > _PLACED_WITHIN:
            return [found]
        what = problem("known_point_is_off", id=name, size=size, dy=dy, dx=dx, y=y, x=x)
        remedy = (Change("y", float(y), known_point=name), Change("x", float(x), known_point=name))
        return [replace(found, what=what, suggest=f"{y:.3f} {x:.3f}", remedy=remedy)]

    def mend(self, fit: Fit, mending: Mending, leaves_out: bool) -> Problem | None:
        context, rows = fit.figure.context, self.rows(fit.figure)
        if not leaves_out or context.is_detail[self.point]:
            return None
        if context.is_station[self.point] or len(np.unique(fit.figure.setup[rows])) > 1:
            mending.set_aside(self.point)
            return problem("computed_without_coordinates")
        mending.leave_out(fit.figure.sighting[rows])
        return problem("sights_left_out")

    def implicated(self, fit: Fit) -> Implicated:
        context = fit.figure.context
        return shot_from(context, np.flatnonzero(context.survey.setups.station == self.point))


@dataclass(frozen=True)
class WrongKnownHeight(WrongCoordinates):
    unknowns = 1

    def least_size(self, figure: Figure) -> float:
        return SAME_DETAIL if figure.context.is_detail[self.point] else _LEAST_IN_KNOWN_HEIGHT

    def findings(self, fit: Fit) -> list[Finding]:
        name, (z,) = fit.figure.context.survey.ids[self.point], fit.place_of(self.point)
        size = float(abs(fit.figure.given[self.point, 0] - z))
        what = problem("known_height_is_off", id=name, size=size, z=z)
        found = Finding(Cause.HEIGHT, what, problem("check_known_point"), "", name, size, suggest=f"{z:.3f}")
        return [replace(found, remedy=(Change("z", float(z), known_point=name),), known_points=(name,))]

    def mend(self, fit: Fit, mending: Mending, leaves_out: bool) -> Problem | None:
        if not leaves_out or fit.figure.context.is_detail[self.point]:
            return None
        mending.set_height_aside(self.point)
        return problem("computed_without_height")

    def implicated(self, fit: Fit) -> Implicated:
        return super().implicated(fit) if fit.figure.context.is_station[self.point] else NOTHING


def wrong_known_points(fit: Fit) -> Iterator[Mistake]:
    figure = fit.figure
    kind = WrongCoordinates if figure.is_plane else WrongKnownHeight
    given = (point for point in figure.points.tolist() if figure.has_given(point))
    return (kind(point) for point in given if not figure.context.is_occupied[point])
