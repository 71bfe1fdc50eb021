"""A point number is wrong: another point was sighted or stood on, two were swapped, or one stands for two places."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np

from ....arrays import Mask
from ....plane import distance
from ....points import SAME_DETAIL
from ....problems import Problem, problem
from ...findings import Cause, Finding
from ...observations import DETAIL, ORIENTATION
from ..context import Context
from ..figure import Figure
from ..fitting.fit import Fit
from ..mending import Mending, renumbering
from .mistake import NOTHING, Implicated, Mistake, shot_from

_SAME_MARK = 0.03
"""Metres. Lower, a control point that was centred poorly is called two points."""


@dataclass(frozen=True)
class Elsewhere(Mistake):
    """Some sightings to `point`, and some setups on it, belong to a place that has no number."""

    point: int
    sightings: tuple[int, ...] = ()
    setups: tuple[int, ...] = ()
    unknowns = 2

    def cause(self, context: Context) -> Cause:
        roles = set(context.survey.sightings.role[list(self.sightings)])
        if context.is_known(self.point):
            return (
                Cause.STATION_NUMBER
                if self.setups
                else Cause.NUMBER_REUSED
                if roles == {DETAIL}
                else Cause.TARGET_NUMBER
            )
        return Cause.TARGET_NUMBER if roles == {ORIENTATION} and not self.setups else Cause.NUMBER_REUSED

    def place(self, context: Context) -> int:
        """Its number in the figure."""
        own = len(context.survey.sightings) + self.setups[0] if self.setups else self.sightings[0]
        return len(context.survey.ids) + own

    def rarity(self, context: Context) -> float:
        """The running numbers of detail points slip more easily than those of control."""
        return 10.0 if not context.is_known(self.point) and context.is_detail[self.point] else 14.0

    def rows(self, figure: Figure) -> Mask:
        return figure.rows_of(self.sightings) | (figure.setup[:, None] == self.setups).any(axis=1)

    def undone(self, figure: Figure) -> Figure:
        place = self.place(figure.context)
        station = np.where((figure.setup[:, None] == self.setups).any(axis=1), place, figure.station)
        return replace(figure, station=station, target=np.where(figure.rows_of(self.sightings), place, figure.target))

    def in_height(self, figure: Figure) -> Figure:
        return self.undone(figure)

    def least_size(self, figure: Figure) -> float:
        context = figure.context
        if not context.is_detail[self.point]:
            return max(super().least_size(figure), _SAME_MARK)
        allowed = context.settings.rules.position_difference() if context.is_known(self.point) else np.nan
        return float(np.fmax(allowed, SAME_DETAIL))

    def findings(self, fit: Fit) -> list[Finding]:
        context = fit.figure.context
        cause, name, first = self.cause(context), context.survey.ids[self.point], self.first_sighting(context)
        size, station = self.size(fit), context.station_id(first)
        what, advice = {
            Cause.STATION_NUMBER: (problem("stood_elsewhere", id=name, size=size), problem("check_number")),
            Cause.TARGET_NUMBER: (
                problem("sighted_elsewhere", station=station, id=name, size=size),
                problem("check_number"),
            ),
            Cause.NUMBER_REUSED: (problem("number_at_two_places", id=name, size=size), problem("check_both_places")),
        }[cause]
        rows = self.recorded_rows(context)
        return [Finding(cause, what, advice, station, name, size, context.first_row(first), wrong_rows=rows)]

    def mend(self, fit: Fit, mending: Mending, leaves_out: bool) -> Problem | None:
        cause = self.cause(fit.figure.context)
        if cause is not Cause.NUMBER_REUSED and not leaves_out:
            return None
        if cause is Cause.TARGET_NUMBER:
            mending.leave_out(self.sightings)
            return problem("sights_left_out")
        mending.rename(name := mending.free_name(self.point), self.sightings, self.setups)
        return problem("second_place_named", name=name)

    def implicated(self, fit: Fit) -> Implicated:
        context = fit.figure.context
        if self.cause(context) is Cause.STATION_NUMBER:
            return shot_from(context, np.array(self.setups))
        if self.cause(context) is Cause.TARGET_NUMBER:
            return NOTHING
        both = np.flatnonzero(context.survey.sightings.target == self.point)
        both = both if context.is_detail[self.point] else np.array(self.sightings, dtype=np.intp)
        return Implicated(both, np.full(len(both), np.nan))

    def recorded_rows(self, context: Context) -> tuple[int, ...]:
        survey = context.survey
        return tuple(np.union1d(survey.rows_of(self.sightings), survey.rows_of_setups(self.setups)).tolist())

    def first_sighting(self, context: Context) -> int:
        return min([*self.sightings, *(int(context.survey.by_setup[setup][0]) for setup in self.setups)])

    def size(self, fit: Fit) -> float:
        here = fit.figure.given[self.point] if fit.figure.has_given(self.point) else fit.place_of(self.point)
        return float(distance(here, fit.place_of(self.place(fit.figure.context))))


@dataclass(frozen=True)
class OtherPoint(Elsewhere):
    """They belong to the point `other`."""

    other: int = -1
    unknowns = 0

    def cause(self, context: Context) -> Cause:
        return Cause.TARGET_NUMBER if self.sightings else Cause.STATION_NUMBER

    def place(self, context: Context) -> int:
        return self.other

    def rarity(self, context: Context) -> float:
        """Among many points, one fits by chance."""
        return 12.0 + float(np.log(max(len(context.survey.known), 8) / 8))

    def cautious(self) -> Mistake:
        return self if self.setups else Misnumbered(self.point, self.sightings)

    def findings(self, fit: Fit) -> list[Finding]:
        context, size = fit.figure.context, self.size(fit)
        first, (name, other) = self.first_sighting(context), context.survey.ids[[self.point, self.other]]
        station = context.station_id(self.sightings[0] if self.sightings else first)
        what = problem("stood_on_other", id=name, other=other, size=size)
        if self.sightings:
            what = problem("sighted_other", station=station, id=name, other=other, size=size)
        advice = problem("renumber", other=other)
        found = Finding(self.cause(context), what, advice, station, name, size, context.first_row(first), other)
        remedy = renumbering(context.survey, other, self.sightings, self.setups)
        return [replace(found, remedy=remedy, wrong_rows=self.recorded_rows(context))]

    def mend(self, fit: Fit, mending: Mending, leaves_out: bool) -> Problem | None:
        if not leaves_out:
            return None
        mending.rename(other := fit.figure.context.survey.ids[self.other], self.sightings, self.setups)
        return problem("computed_as_other", other=other)

    def implicated(self, fit: Fit) -> Implicated:
        context = fit.figure.context
        return shot_from(context, np.union1d(context.survey.sightings.setup[list(self.sightings)], self.setups))


@dataclass(frozen=True)
class Misnumbered(Elsewhere):
    """The sightings are left out, whatever they were of."""

    def cause(self, context: Context) -> Cause:
        return Cause.TARGET_NUMBER

    def undone(self, figure: Figure) -> Figure:
        return replace(figure, values=np.where(figure.rows_of(self.sightings)[:, None], np.nan, figure.values))


@dataclass(frozen=True)
class Swapped(Mistake):
    parts: tuple[Elsewhere, Elsewhere]
    unknowns = 0

    def rarity(self, context: Context) -> float:
        """It is a little rarer than one wrong number, and far likelier than two."""
        return 13.0

    def identity(self) -> Hashable:
        return frozenset(part.point for part in self.parts)

    def cautious(self) -> Mistake:
        first, second = self.parts
        return self if first.setups or second.setups else Misnumbered(first.point, first.sightings + second.sightings)

    def rows(self, figure: Figure) -> Mask:
        return self.parts[0].rows(figure) | self.parts[1].rows(figure)

    def undone(self, figure: Figure) -> Figure:
        return self.parts[0].undone(self.parts[1].undone(figure))

    in_height = undone

    def findings(self, fit: Fit) -> list[Finding]:
        """Half a swap would only make things worse, so each has the remedy of both."""
        findings = [finding for part in self.parts for finding in part.findings(fit)]
        remedy = tuple(change for finding in findings for change in finding.remedy)
        return [replace(finding, remedy=remedy if finding.remedy else ()) for finding in findings]

    def mend(self, fit: Fit, mending: Mending, leaves_out: bool) -> Problem | None:
        done = [part.mend(fit, mending, leaves_out) for part in self.parts]
        return problem("computed_as_swapped") if all(done) else None

    def implicated(self, fit: Fit) -> Implicated:
        return Implicated(*map(np.concatenate, zip(*(part.implicated(fit) for part in self.parts))))
