"""What each result was computed from, and the notes that tests make on its parts."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Mask
from ...network.adjustment import Adjustment
from ...problems import RowNotes
from ..observations import DETAIL, ORIENTATION
from ..polar.result import PolarResult
from ..sightings import Survey


@dataclass(frozen=True)
class Record:
    """Which sightings and setups went into each point, and where it came to lie."""

    survey: Survey
    gives_point: Mask
    """The sightings that count in their target's position."""
    orients: Mask
    """Those that their setup rests on."""
    places_station: Mask
    """The setups that count in their station's position."""
    is_computed: Mask
    is_adjusted: Mask
    """Both of the points."""
    coordinates: Floats
    """(points, 3)."""
    m_xy: Floats
    stations: Floats
    """(setups, 2)."""
    is_adjusted_at_once: bool = False

    @classmethod
    def of_polar(cls, result: PolarResult) -> Record:
        survey, points, used_as = result.survey, result.points, result.sightings.used_as
        is_adjusted = result.is_computed & (np.arange(len(points)) < len(survey.known))
        orients = used_as == ORIENTATION
        return cls(
            survey,
            (used_as == DETAIL) | (orients & is_adjusted[survey.sightings.target]),
            orients,
            result.places_station | (is_adjusted[survey.setups.station] & ~result.setup_notes.failed),
            result.is_computed,
            is_adjusted,
            np.column_stack([points.yx, points.z]),
            points.m_xy,
            result.stations.yx,
        )

    @classmethod
    def of_network(cls, survey: Survey, adjustment: Adjustment) -> Record:
        points, stations = slice(len(survey.ids)), survey.setups.station
        is_adjusted, coordinates = adjustment.solution.adjusted[points].any(axis=1), adjustment.coordinates[points]
        return cls(
            survey,
            gives_point=is_adjusted[survey.sightings.target],
            orients=np.zeros(len(survey.sightings), dtype=bool),
            places_station=np.zeros(len(stations), dtype=bool),
            is_computed=is_adjusted,
            is_adjusted=is_adjusted,
            coordinates=coordinates,
            m_xy=adjustment.point_columns()["m_xy"][points],
            stations=coordinates[stations, :2],
            is_adjusted_at_once=True,
        )


@dataclass(frozen=True)
class Notes:
    sightings: RowNotes
    setups: RowNotes
    points: RowNotes

    @classmethod
    def on(cls, survey: Survey) -> Notes:
        return cls(*(RowNotes(len(rows)) for rows in (survey.sightings, survey.setups.station, survey.ids)))

    def take_over(self, other: Notes) -> None:
        self.sightings.take_over(other.sightings)
        self.setups.take_over(other.setups)
        self.points.take_over(other.points)
