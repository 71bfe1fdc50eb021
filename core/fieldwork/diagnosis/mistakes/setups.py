"""Something that a setup's sightings share is wrong, or changed on the way: the orientation, or a height."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ....angles import signed
from ....arrays import Floats, Indices, Mask
from ....plane import distance
from ....points import SAME_DETAIL
from ....problems import Problem, problem
from ...findings import Cause, Finding, in_rows
from ..context import Context
from ..figure import Figure
from ..fitting.fit import Fit
from ..mending import Mending
from .mistake import Implicated, Mistake, shot_from


@dataclass(frozen=True)
class CircleMoved(Mistake):
    """At some time between two sightings of one setup, with no other between them that checks it."""

    setup: int
    before: int
    after: int

    def rarity(self, context: Context) -> float:
        """It happens while the detail points are shot, which takes most of a setup's time."""
        return 8.0 if self.has_shots_between(context) else 16.0

    def has_shots_between(self, context: Context) -> bool:
        return bool(len(self._between(context)))

    def identity(self) -> Hashable:
        return "change during a setup", self.setup

    def rows(self, figure: Figure) -> Mask:
        return figure.setup == self.setup

    def undone(self, figure: Figure) -> Figure:
        later = self.rows(figure) & (figure.sighting >= self.after)
        later &= figure.circle == figure.circle[later.argmax()]
        circle = np.where(later, len(figure.context.survey.setups.station) + self.after, figure.circle)
        return replace(figure, circle=circle, is_free=figure.is_free | later)

    def findings(self, fit: Fit) -> list[Finding]:
        context, turn, row = fit.figure.context, self._change(fit), self._row(fit, self.after)
        reach = distance(fit.place_of(fit.figure.station[row]), fit.place_of(fit.figure.target[row]))
        size = float(_chord(turn, reach))
        return [circle_finding(context, self.after, self._between(context), turn, size)]

    def mend(self, fit: Fit, mending: Mending, leaves_out: bool) -> Problem | None:
        context = fit.figure.context
        mending.turn(self.setup, context.first_row(self.after), self._change(fit))
        return problem("turn_taken_off")

    def implicated(self, fit: Fit) -> Implicated:
        return turned_shots(fit.figure.context, self._between(fit.figure.context), self._change(fit))

    def _between(self, context: Context) -> Indices:
        survey = context.survey
        own = survey.by_setup[self.setup]
        return own[(survey.first_row[own] > context.last_row[self.before]) & (own < self.after)]

    def _row(self, fit: Fit, sighting: int) -> int:
        return int(np.argmax(fit.figure.sighting == sighting))

    def _change(self, fit: Fit) -> float:
        """What the later readings have gained."""
        first, second = (fit.shift_of(fit.figure.circle[self._row(fit, own)]) for own in (self.before, self.after))
        return float(signed(np.array(first - second))) if fit.figure.is_plane else second - first


@dataclass(frozen=True)
class PoleChanged(CircleMoved):
    """The prism was moved on its pole, and the book kept the old target height."""

    def least_size(self, figure: Figure) -> float:
        return SAME_DETAIL if figure.to_detail[figure.sighting == self.after].any() else super().least_size(figure)

    def findings(self, fit: Fit) -> list[Finding]:
        context, change = fit.figure.context, self._change(fit)
        station, target = context.station_id(self.after), context.target_id(self.after)
        what = problem("pole_changed", station=station, id=target, size=change)
        advice = problem("check_target_heights")
        return [Finding(Cause.HEIGHT, what, advice, station, target, abs(change), context.first_row(self.after))]

    def mend(self, fit: Fit, mending: Mending, leaves_out: bool) -> Problem | None:
        return None

    def implicated(self, fit: Fit) -> Implicated:
        between = self._between(fit.figure.context)
        return Implicated(between, np.full(len(between), abs(self._change(fit))))


@dataclass(frozen=True)
class WrongInstrumentHeight(Mistake):
    setup: int

    def rarity(self, context: Context) -> float:
        """It is taped and typed by hand, so it is likelier than a wrong reading."""
        return 9.0

    def rows(self, figure: Figure) -> Mask:
        return figure.setup == self.setup

    def undone(self, figure: Figure) -> Figure:
        return replace(figure, is_free=figure.is_free | self.rows(figure))

    def findings(self, fit: Fit) -> list[Finding]:
        context, error = fit.figure.context, fit.shift_of(self.setup)
        first, height = context.survey.by_setup[self.setup][0], context.survey.setups.h_station[self.setup] - error
        station = context.station_id(first)
        what = problem("instrument_height_is_off", station=station, size=error, height=height)
        row, advice = context.first_row(first), problem("check_instrument_height")
        rows = context.survey.rows_of_setups([self.setup])
        remedy = in_rows("h_station", float(height), rows) if np.isfinite(height) else ()
        return [Finding(Cause.HEIGHT, what, advice, station, station, abs(error), row, f"{height:.3f}", remedy=remedy)]

    def mend(self, fit: Fit, mending: Mending, leaves_out: bool) -> Problem | None:
        if not leaves_out or np.isnan(fit.figure.context.recorded.h_target).all():
            return None
        mending.forget_instrument_height(self.setup)
        return problem("computed_without_height")

    def implicated(self, fit: Fit) -> Implicated:
        return shot_from(fit.figure.context, np.array([self.setup]))


def _chord(turn: float, reach: Floats) -> Floats:
    return 2 * abs(np.sin(turn / 2)) * reach


def turned_shots(context: Context, sightings: Indices, turn: float) -> Implicated:
    own = context.survey.sightings
    return Implicated(sightings, _chord(turn, np.fmax(own.distance, own.grid_dist)[sightings]))


def circle_finding(context: Context, closing: int, between: Indices, turn: float, size: float) -> Finding:
    """`closing` is the first sighting that shows the turn."""
    station, target = context.station_id(closing), context.target_id(closing)
    what, advice = problem("circle_moved", station=station, id=target, angle=turn, size=size), problem("check_reading")
    if len(between):
        advice = problem("shoot_again", first=context.target_id(between[0]), last=context.target_id(between[-1]))
    return Finding(Cause.CIRCLE_MOVED, what, advice, station, target, size, context.first_row(closing))


def changes_during_setups(fit: Fit) -> Iterator[Mistake]:
    figure, context = fit.figure, fit.figure.context
    read = np.isfinite(figure.values[:, 0])
    for circle in np.unique(figure.circle).tolist():
        first, *others = figure.sighting[read & (figure.circle == circle)].tolist() or [0]
        setup = int(context.survey.sightings.setup[first])
        for sighting in others:
            # Nothing can have changed between two readings that agree, and so were averaged.
            if context.last_row[first] < context.first_row(sighting):
                if figure.is_plane:
                    yield CircleMoved(setup, first, sighting)
                elif (changed := PoleChanged(setup, first, sighting)).has_shots_between(context):
                    yield changed
            first = max(first, sighting, key=context.last_row.__getitem__)


def wrong_instrument_heights(fit: Fit) -> Iterator[Mistake]:
    return map(WrongInstrumentHeight, np.intersect1d(fit.figure.circle[~fit.figure.is_free], fit.figure.setup).tolist())
