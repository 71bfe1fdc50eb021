"""Sightings as equations between points, in the plane or in height. A mistake is tried by changing them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ...arrays import Floats, Indices, Mask, first_of_group, group_mean
from ..rays import aimed_at_points, direction_sigmas, distance_sigmas, height_sigmas
from .context import Context

DIRECTION, DISTANCE = 0, 1
"""The columns of a plane figure's values. One of heights has the height difference alone."""
_TAPED_OFFSET = 0.02
"""Metres: the sigma that an offset from the prism adds. Its right angle is judged by eye. Lower, sound offsets are
findings."""
_BY_ROW = (
    *("sighting", "setup", "station", "target", "circle", "is_free"),
    *("values", "sigmas", "centring", "to_detail", "has_constant"),
)


@dataclass(frozen=True)
class Figure:
    """A row for each sighting. Points are numbered as in the survey; one past its last is a point that it lacks."""

    context: Context
    sighting: Indices
    setup: Indices
    station: Indices
    target: Indices
    circle: Indices
    """Rows with one number share an orientation, or in height an error of the instrument's height."""
    is_free: Mask
    """Whether that shared value is unknown. An orientation always is."""
    values: Floats
    """(rows, 2): direction and grid distance. Or (rows, 1): height difference. NaN for what does not count."""
    sigmas: Floats
    centring: Floats
    """Metres: the sigma of placing instrument and prism, as far as the user has stated it."""
    to_detail: Mask
    has_constant: Mask
    """The distances that may share an error."""
    given: Floats
    """(points, 2 or 1): the known coordinates. NaN for a new point."""
    occupations: Floats
    """(occupations, 2 or 1): those that some of the known coordinates are the means of. NaN for any other."""
    held_loosely: Mapping[int, Floats] = field(default_factory=dict)
    """Where a part of a large figure has the points that it shares with the rest."""
    set_aside: frozenset[int] = frozenset()
    """The known points whose coordinates do not count."""

    def __len__(self) -> int:
        return len(self.sighting)

    @property
    def is_plane(self) -> bool:
        return bool(self.values.shape[1] == 2)

    @cached_property
    def points(self) -> Indices:
        return np.union1d(self.station, self.target)

    @property
    def repeat_limit(self) -> float:
        """Metres by which two sound occupations of a point may differ."""
        return self.context.settings.rules.limits["gnss_repeat"].numbers[0 if self.is_plane else 1]

    @cached_property
    def disputed(self) -> frozenset[int]:
        """Its known points whose occupations differ past that limit. Each is a mistake that wants explaining."""
        rows = np.flatnonzero(np.isfinite(self.occupations[:, 0]))
        if not len(rows):
            return frozenset()
        rows = rows[np.isin(self.context.occupied[rows], self.points)]
        points, values = self.context.occupied[rows], self.occupations[rows]
        order = np.argsort(-np.linalg.norm(values - self.given[points], axis=1))
        outermost = order[first_of_group(points[order], len(self.given))[points]]
        is_far = np.linalg.norm(values - values[outermost], axis=1) > self.repeat_limit
        return frozenset(points[is_far].tolist()) - self.set_aside

    def with_occupations(self, rows: Indices, values: Floats | float) -> Figure:
        """With other values for some occupations, or NaN to leave them out, and with their points' new means."""
        occupations, given, occupied = self.occupations.copy(), self.given.copy(), self.context.occupied
        occupations[rows] = values
        touched = np.flatnonzero(np.isin(occupied, occupied[rows]))
        for axis, column in enumerate(occupations[touched].T):
            given[occupied[rows], axis] = group_mean(occupied[touched], column, len(given))[occupied[rows]]
        return replace(self, occupations=occupations, given=given)

    def select(self, rows: Indices) -> Figure:
        return replace(self, **{name: getattr(self, name)[rows] for name in _BY_ROW})

    def has_given(self, point: int) -> bool:
        return point < len(self.given) and point not in self.set_aside and bool(np.isfinite(self.given[point, 0]))

    def rows_of(self, sightings: tuple[int, ...]) -> Mask:
        return (self.sighting[:, None] == sightings).any(axis=1)

    def rows_at(self, point: int) -> Mask:
        return (self.station == point) | (self.target == point)

    def checking(self) -> Figure:
        """Without the side shots: a point that one sighting alone names can show no mistake."""
        measured = np.isfinite(self.values).any(axis=1)
        size = max(len(self.given), self.points.max(initial=0) + 1)
        mentions = np.bincount(self.target[measured], minlength=size) + np.bincount(self.station, minlength=size)
        mentions[: len(self.given)] += np.isfinite(self.given[:, 0])
        return self.select(np.flatnonzero(measured & (mentions[self.target] > 1)))


def plane_figure(context: Context) -> Figure:
    survey, sightings = context.survey, context.survey.sightings
    direction, _level, stretch = aimed_at_points(sightings)
    values = np.column_stack([direction, survey.grid_distances(context.scales) * stretch])
    sigmas = np.column_stack([direction_sigmas(sightings), distance_sigmas(sightings)])
    has_offset = (sightings.off_along != 0) | (sightings.off_right != 0)
    centring = np.hypot(np.sqrt(2) * context.settings.centring, _TAPED_OFFSET * has_offset)
    return _figure(context, values, sigmas, centring, np.ones(len(values), dtype=bool), survey.known_positions()[0])


def height_figure(context: Context) -> Figure:
    survey, sightings = context.survey, context.survey.sightings
    sigmas = height_sigmas(sightings, aimed_at_points(sightings)[1])
    is_free = np.isnan(survey.setups.h_station)[sightings.setup]
    given = survey.known_positions()[1][:, None]
    return _figure(context, sightings.dh[:, None], sigmas[:, None], np.zeros(len(sightings)), is_free, given)


def _figure(context: Context, values: Floats, sigmas: Floats, centring: Floats, is_free: Mask, given: Floats) -> Figure:
    sightings = context.survey.sightings
    ends = sightings.setup, sightings.station, sightings.target, sightings.setup
    values = np.where(context.survey.notes.failed[:, None], np.nan, values)
    given = given if context.holds_known else np.full(given.shape, np.nan)
    to_detail, has_constant = context.is_detail[sightings.target], np.zeros(len(sightings), dtype=bool)
    by_row = np.arange(len(sightings)), *ends, is_free, values, sigmas, centring, to_detail, has_constant
    return Figure(context, *by_row, given, context.occupation_values(is_plane=given.shape[1] == 2))
