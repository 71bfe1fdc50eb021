"""Turns sightings into the measurements of a network: directions, grid distances and trigonometric heights."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from ...arrays import Floats, Indices, Mask, Points, Texts, texts
from ...network.approximation import approximate
from ...network.model import CONSTRAINED, FIXED, FREE, HEIGHT, NEEDS, PLANE, UNUSED, Measured, Measurements, Network
from ...plane import distance
from ...problems import Problem, RowNotes
from ..places import SetupScales, setup_scales
from ..rays import height_sigmas, rays_of
from ..scale import curvature_and_refraction
from ..settings import FieldSettings
from ..sightings import Reading, Survey

_READING = {
    Measured.DIRECTION: Reading.DIRECTION,
    Measured.DISTANCE: Reading.DISTANCE,
    Measured.HEIGHT_DIFFERENCE: Reading.HEIGHT,
}


class Datum(Enum):
    FIXED = auto()
    """The known points keep their coordinates."""
    CONSTRAINED = auto()
    """The measurements alone give the shape, which is laid as near to the known points as it goes."""
    FREE = auto()
    """The same, with all points alike."""


@dataclass(frozen=True)
class Sighted:
    """Measurements, with the sighting that each comes from."""

    measurements: Measurements
    sighting: Indices
    left_out: Mask

    @classmethod
    def joined(cls, *parts: Sighted) -> Sighted:
        """In the order of the sightings."""
        sighting = np.concatenate([part.sighting for part in parts])
        order = np.argsort(sighting, kind="stable")
        measurements = Measurements.joined([part.measurements for part in parts]).select(order)
        return cls(measurements, sighting[order], np.concatenate([part.left_out for part in parts])[order])


class NetworkBuilder:
    """Points are numbered as in the survey. After them come the instrument's axes of the setups with no `h_station`."""

    def __init__(self, survey: Survey, settings: FieldSettings, chosen: Mask, datum: Datum) -> None:
        self.survey, self._settings, self._datum = survey, settings, datum
        self._rays = rays_of(survey)
        self._chosen = chosen & ~survey.notes.failed
        floating = np.flatnonzero(np.isnan(survey.setups.h_station))
        self._height_base = survey.setups.station.copy()
        self._height_base[floating] = len(survey.ids) + np.arange(len(floating))
        self.ids: Texts = np.r_[survey.ids, _axis_names(survey, floating)]
        self._known = np.vstack([np.column_stack(survey.known_positions()), np.full((len(floating), 3), np.nan)])

        self.scales: SetupScales = setup_scales(survey.usable(), settings.scale)
        self.yx = self._known[: len(survey.ids), :2]
        # The scale and the centring want the stations' places, and the places want the distances.
        draft = self.plane()
        self.yx = approximate(self.network(draft), ~draft.left_out).coordinates[: len(self.yx), :2]
        self.scales = setup_scales(survey.usable(), settings.scale, self.yx)

    @property
    def warnings(self) -> list[Problem]:
        return self.scales.warnings

    def plane(self) -> Sighted:
        sightings, rays = self.survey.sightings, self._rays
        # A setup that nothing places has no scale. It will not be determined either, and must be told why.
        grid = self.survey.grid_distances(np.nan_to_num(self.scales.scale, nan=1.0)) * rays.stretch
        ends = self.yx[sightings.station], self.yx[sightings.target]
        reach = np.where(np.isnan(grid), distance(*ends), grid)
        direction = rays.direction + self._settings.scale.arc_to_chord(*ends)
        off_centre = np.sqrt(2) * self._settings.centring
        sigma_direction = np.hypot(rays.sigma_direction, np.nan_to_num(off_centre / np.maximum(reach, 0.1)))
        return Sighted.joined(
            self._of(Measured.DIRECTION, sightings.station, direction, sigma_direction, sightings.setup),
            self._of(Measured.DISTANCE, sightings.station, grid, np.hypot(rays.sigma_distance, off_centre)),
        )

    def bare_zeniths(self) -> Mask:
        """Sightings with a zenith angle and no distance, to or from a point that has no other way to a height.

        The zenith angle to a distant orientation is often read anywhere on the tower, so it is not used otherwise.
        """
        sightings, base = self.survey.sightings, self._height_base[self.survey.sightings.setup]
        served, measured = np.isfinite(self._known[:, 2]), self._chosen & np.isfinite(sightings.dh)
        served[base[measured]] = served[sightings.target[measured]] = True
        return (
            self._chosen
            & np.isnan(sightings.dh)
            & np.isfinite(sightings.zenith + sightings.lift)
            & ~(served[base] & served[sightings.target])
        )

    def heights(self, yx: Points) -> Sighted:
        """`yx` are the adjusted points, which give the lengths of the `bare_zeniths`."""
        sightings, bare = self.survey.sightings, self.bare_zeniths()
        by_points = distance(yx[sightings.station], yx[sightings.target]) / self.scales.scale[sightings.setup]
        level = np.where(bare, by_points, self._rays.level)
        dh = np.where(
            bare, level / np.tan(sightings.zenith) + curvature_and_refraction(level) + sightings.lift, sightings.dh
        )
        sigma = height_sigmas(sightings, level)
        return self._of(Measured.HEIGHT_DIFFERENCE, self._height_base[sightings.setup], dh, sigma)

    def has_known_height(self, heights: Sighted) -> bool:
        return bool(np.isfinite(self._known[heights.measurements.ends, 2]).any())

    def network(self, sighted: Sighted) -> Network:
        measured, roles = sighted.measurements, np.full((len(self.ids), 2), UNUSED)
        of_known = FIXED if self._datum is Datum.FIXED else CONSTRAINED
        of_new = CONSTRAINED if self._datum is Datum.FREE else FREE
        for part, axis in ((PLANE, 0), (HEIGHT, 2)):
            points = measured.ends[NEEDS[measured.kind, part]].ravel()
            roles[points, part] = np.where(np.isfinite(self._known[points, axis]), of_known, of_new)
        return Network(self.ids, self._known, roles, measured)

    def _of(
        self, kind: Measured, start: Indices, value: Floats, sigma: Floats, circle: Indices | None = None
    ) -> Sighted:
        rows = np.flatnonzero(self._chosen & np.isfinite(value))
        target, circles = self.survey.sightings.target[rows], -1 if circle is None else circle[rows]
        measurements = Measurements.of(kind, start[rows], target, value[rows], sigma[rows], circle=circles)
        return Sighted(measurements, rows, self.survey.left_out[rows, _READING[kind]])


def _axis_names(survey: Survey, setups: Indices) -> Texts:
    taken, names = set(survey.ids.tolist()), []
    for setup in setups.tolist():
        name = f"{survey.ids[survey.setups.station[setup]]}/{setup + 1}"
        while name in taken:
            name += "'"
        names.append(name)
    return texts(names)


def of_sightings(notes: RowNotes, sighting: Indices, count: int) -> RowNotes:
    """From those of the measurements. A sighting fails only if all its measurements do; else it has a warning."""
    partly, told = np.isin(sighting, sighting[~notes.failed]), RowNotes(count)
    softened = np.flatnonzero(notes.failed & partly & (sighting >= 0))
    told.absorb(notes, np.where(notes.failed & partly, -1, sighting))
    told.warn(sighting[softened], "partly_used", cause=notes.select(softened).first_problems())
    return told
