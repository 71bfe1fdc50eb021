"""One reading is wrong: a direction, a distance, or the height of a target."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ....angles import signed, wrap
from ....arrays import Floats, Indices, Mask
from ....plane import bearing, distance
from ....points import SAME_DETAIL
from ....problems import Problem, problem
from ...findings import Cause, Change, Finding, in_rows
from ...observations import LENGTH_COLUMNS
from ...rays import aimed_at_points
from ...sightings import Reading
from ..context import Context
from ..figure import DIRECTION, DISTANCE, Figure
from ..fitting.fit import Fit
from ..mending import Mending
from .mistake import Mistake

_LEAST_TO_DETAIL = 0.10
"""Metres. Lower, a corner that was held differently the second time is a finding."""


@dataclass(frozen=True)
class WrongReading(Mistake):
    sighting: int
    reading: Reading

    def rarity(self, context: Context) -> float:
        """Each reading is a chance of its own to fit by luck, so one is rarer than a mistake of a setup."""
        return 11.0

    def rows(self, figure: Figure) -> Mask:
        return figure.sighting == self.sighting

    def undone(self, figure: Figure) -> Figure:
        values = figure.values.copy()
        values[self.rows(figure), DISTANCE if self.reading is Reading.DISTANCE else 0] = np.nan
        return replace(figure, values=values)

    def in_height(self, figure: Figure) -> Figure:
        """A wrong slope distance or zenith angle spoils the height difference too."""
        return (
            figure if self.reading is Reading.DIRECTION else WrongReading(self.sighting, Reading.HEIGHT).undone(figure)
        )

    def least_size(self, figure: Figure) -> float:
        to_detail = figure.to_detail[self.rows(figure)].any()
        least = _LEAST_TO_DETAIL if figure.is_plane else SAME_DETAIL
        return max(super().least_size(figure), least if to_detail else 0.0)

    def mend(self, fit: Fit, mending: Mending, leaves_out: bool) -> Problem | None:
        if not leaves_out:
            return None
        mending.leave_out([self.sighting], self.reading, *[Reading.HEIGHT] * (self.reading is Reading.DISTANCE))
        return problem("reading_left_out")

    def findings(self, fit: Fit) -> list[Finding]:
        figure, context, row = fit.figure, fit.figure.context, int(self.rows(fit.figure).argmax())
        ends = {"station": context.station_id(self.sighting), "id": context.target_id(self.sighting)}
        sightings, first_row = context.survey.sightings, context.first_row(self.sighting)
        start, end = fit.place_of(figure.station[row]), fit.place_of(figure.target[row])
        shift, recorded = fit.shift_of(figure.circle[row]), context.recorded
        rows, suggest, suggested_direction = context.survey.rows_of(self.sighting), np.nan, np.nan
        if self.reading is Reading.DIRECTION:
            error = float(signed(aimed_at_points(sightings)[0][self.sighting] + shift - bearing(start, end)))
            size = abs(error) * float(distance(start, end))
            what = problem("direction_is_off", **ends, angle=error, size=size)
            suggested_direction = float(wrap(recorded.direction[first_row] - error))
            remedy = _each_read("direction", wrap(recorded.direction[rows] - error), rows)
        elif self.reading is Reading.DISTANCE:
            grid = (context.survey.grid_distances(context.scales) * aimed_at_points(sightings)[2])[self.sighting]
            error = grid - float(distance(start, end)) - fit.best.constant[0]
            what, size = problem("distance_is_off", **ends, size=error), abs(error)
            column = next(name for name in LENGTH_COLUMNS if (getattr(recorded, name)[rows] > 0).any())
            lengths = np.where((booked := getattr(recorded, column)[rows]) > 0, booked * (1 - error / grid), np.nan)
            remedy = _each_read(column, lengths, rows)
            suggest = float(remedy[0].value)
        else:
            error = float(sightings.dh[self.sighting] - shift - (end - start)[0])
            what, size = problem("height_difference_is_off", **ends, size=error), abs(error)
            suggest = sightings.h_target[self.sighting] + error
            remedy = () if np.isnan(suggest) else in_rows("h_target", float(suggest), rows)
        is_height = self.reading is Reading.HEIGHT
        cause = Cause.HEIGHT if is_height else Cause.READING
        advice = problem("check_target_height") if is_height else problem("check_reading")
        value = "" if np.isnan(suggest) else f"{suggest:.3f}"
        found = Finding(cause, what, advice, ends["station"], ends["id"], size, first_row, value, suggested_direction)
        return [replace(found, remedy=remedy, wrong_rows=tuple(rows.tolist()))]


def _each_read(column: str, values: Floats, rows: Indices) -> tuple[Change, ...]:
    return tuple(Change(column, value, row) for value, row in zip(values.tolist(), rows.tolist()) if np.isfinite(value))


def wrong_readings(fit: Fit) -> Iterator[Mistake]:
    """Of a new detail point that was shot twice, nothing tells which shot is wrong: that is a number at two places."""
    figure = fit.figure
    kinds = {DIRECTION: Reading.DIRECTION, DISTANCE: Reading.DISTANCE} if figure.is_plane else {0: Reading.HEIGHT}
    is_read = np.isfinite(figure.values)
    for row, (sighting, target) in enumerate(zip(figure.sighting.tolist(), figure.target.tolist())):
        if figure.is_plane and figure.to_detail[row] and not figure.has_given(target):
            shots = is_read[figure.target == target]
            if len(shots) == 2 and shots.all():
                continue
        yield from (WrongReading(sighting, kind) for column, kind in kinds.items() if is_read[row, column])
