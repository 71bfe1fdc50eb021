"""What the diagnosis knows of a job: its sightings in the order of the book, and what each point is."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...angles import GON, signed
from ...arrays import Floats, Groups, Indices, Mask, first_of_group, group_mean
from ...gnss.occupations import Occupations
from ...gnss.rounds import rounds_of
from ...points import PointSet
from ...problems import RowNotes
from ..observations import DETAIL, ORIENTATION, Observations
from ..places import setup_scales
from ..reduction import reduce_observations
from ..settings import FieldSettings
from ..sightings import Survey

_POLE = 0.004
"""Metres: the sigma of holding a prism over the same mark again. It is the careful pole of `allowances.POLE`."""
_SIGMAS_APART = 4.0
"""Repeats further apart are not averaged. A difference has √2 sigmas, so about one sound pair in 200 is parted, which
only gives the search more rows. Higher, a mistake is halved in the mean."""
_BETWEEN_FACES = 0.03 * GON
"""What collimation and the index error may add to the difference of the two faces. Lower, the faces of a poorly
adjusted instrument are parted; higher, a misread face is averaged in."""


@dataclass(frozen=True)
class Context:
    recorded: Observations
    survey: Survey
    """Only the readings that agree are averaged in it."""
    settings: FieldSettings
    holds_known: bool = True
    """False in a free network, whose given coordinates are only approximations."""
    occupations: Occupations = field(default_factory=Occupations.none)
    occupied: Indices = field(default_factory=lambda: np.zeros(0, dtype=np.intp))
    """The known point that each occupation may give, or -1."""
    is_wary: bool = False
    """A mistake has been found, so a further one needs less proof. A sound job is spared that."""

    @cached_property
    def is_occupied(self) -> Mask:
        """The known points that a rover has measured."""
        return np.isin(np.arange(len(self.survey.ids)), self.occupied)

    @cached_property
    def rounds(self) -> Indices:
        return rounds_of(self.occupations)

    @cached_property
    def known_errors(self) -> Floats:
        """The m_xy that the known points state. Where occupations disagree, that is the mistake, and no scatter."""
        counted, size = np.flatnonzero(self.occupied >= 0), len(self.survey.known)
        of_one = group_mean(self.occupied[counted], self.occupations.m_xy[counted], size)
        is_disputed = self.survey.known.dp > self.settings.rules.limits["gnss_repeat"].numbers[0]
        return np.where(is_disputed, of_one, self.survey.known.m_xy)

    def occupation_values(self, *, is_plane: bool) -> Floats:
        """Returns the position or else the height of each occupation. NaN for one that gives no known point."""
        values = self.occupations.yx if is_plane else self.occupations.z[:, None]
        return np.where(self.occupied[:, None] >= 0, values, np.nan)

    @cached_property
    def book_of(self) -> Indices:
        """Of each sighting."""
        return self.settings.book_of(self.survey.first_row)

    @cached_property
    def scales(self) -> Floats:
        """Of each setup."""
        return np.nan_to_num(setup_scales(self.survey, self.settings.scale).scale, nan=1.0)

    @cached_property
    def last_row(self) -> Indices:
        """Of each sighting."""
        rows = np.flatnonzero(self.survey.of_row >= 0)[::-1]
        return rows[first_of_group(self.survey.of_row[rows], len(self.survey.sightings))]

    @cached_property
    def is_station(self) -> Mask:
        return np.bincount(self.survey.setups.station, minlength=len(self.survey.ids)) > 0

    @cached_property
    def is_detail(self) -> Mask:
        """The points that nothing stands on or is oriented on: new detail points, and known ones that are checks."""
        sightings, survey = self.survey.sightings, self.survey
        orients = np.where(
            sightings.target < len(survey.known), sightings.role != DETAIL, sightings.role == ORIENTATION
        )
        return ~self.is_station & (np.bincount(sightings.target, orients, len(survey.ids)) == 0)

    def is_known(self, point: int) -> bool:
        return point < len(self.survey.known)

    def station_id(self, sighting: int) -> str:
        return str(self.survey.ids[self.survey.sightings.station[sighting]])

    def target_id(self, sighting: int) -> str:
        return str(self.survey.ids[self.survey.sightings.target[sighting]])

    def first_row(self, sighting: int) -> int:
        return int(self.survey.first_row[sighting])


def context_of(
    recorded: Observations, known: PointSet, notes: RowNotes, reduced: Survey, settings: FieldSettings
) -> Context:
    """`reduced` is the usual reduction, and `notes` are those of the rows before it."""
    apart = _disagreeing_repeats(recorded, reduced)
    if apart.any():
        reduced = reduce_observations(recorded, known, notes.copy(), settings, apart=apart)
    return Context(recorded, reduced, settings)


def _disagreeing_repeats(recorded: Observations, survey: Survey) -> Indices:
    """For each row: 0 if it agrees with the first of its sighting, else a number that it shares with those it fits."""
    sightings, precision, apart = survey.sightings, survey.sightings.precision, np.zeros(len(recorded), dtype=np.intp)
    # A sight with no distance is taken as 100 m. That only sets how much the pole adds to its angle.
    reach = np.nan_to_num(np.fmax(sightings.distance, sightings.grid_dist), nan=100.0)
    across = _SIGMAS_APART * np.hypot(precision.angle * reach, _POLE)
    along = _SIGMAS_APART * np.hypot(precision.of_distance(reach), _POLE)
    differ = (np.fmax(sightings.diff_dir, sightings.diff_zen) * reach > across) | (sightings.diff_dist > along)
    if not differ.any():
        return apart
    second, face_sign = survey.second_face, np.where(survey.second_face, -1.0, 1.0)
    direction, zenith = recorded.direction - np.pi * second - survey.turns, face_sign * signed(recorded.zenith)
    length = np.fmax(np.fmax(recorded.slope_dist, recorded.distance), recorded.grid_dist)
    rows_of = Groups(np.where(survey.of_row < 0, len(sightings), survey.of_row), len(sightings) + 1)
    usual = [_usual_gap_of_faces(angles, survey) for angles in (direction, zenith)]
    angles = np.column_stack([direction, zenith]) - np.outer(second, usual)
    for sighting in np.flatnonzero(differ).tolist():
        leaders: list[int] = []
        for row in rows_of[sighting].tolist():
            faces = _BETWEEN_FACES * reach[sighting] * (second[leaders] != second[row])
            turned = np.nan_to_num(np.abs(signed(angles[leaders] - angles[row]))).max(axis=1) * reach[sighting]
            stretched = np.abs(length[leaders] - length[row]) * (length[leaders] * length[row] > 0)
            fits = (turned <= across[sighting] + faces) & ~(stretched > along[sighting])
            apart[row] = fits.argmax() if fits.any() else len(leaders)
            leaders += [] if fits.any() else [row]
    return apart


def _usual_gap_of_faces(angles: Floats, survey: Survey) -> float:
    """The median of face II less face I, which is the instrument's own error. 0 where too few pairs show it."""
    rows = np.flatnonzero((survey.of_row >= 0) & np.isfinite(angles))
    by_face = (rows[~survey.second_face[rows]], rows[survey.second_face[rows]])
    first, second = (np.r_[own, -1][first_of_group(survey.of_row[own], len(survey.sightings))] for own in by_face)
    paired = (first >= 0) & (second >= 0)
    return float(np.median(signed(angles[second[paired]] - angles[first[paired]]))) if paired.sum() > 2 else 0.0
