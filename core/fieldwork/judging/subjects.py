"""A survey's sightings, setups and points on their way to the verdict: what tests have said, and what rests on what."""

from __future__ import annotations

from collections.abc import Callable, Iterable

import numpy as np

from ...arrays import Indices, take
from ...network.adjustment import Adjustment
from ...network.influence import moved_points
from ...problems import RowNotes
from ...verdict import Pairs, Subjects, give_status
from ..polar.result import PolarResult
from ..sightings import Survey
from .record import Notes, Record


def tested(result: PolarResult, tests: Iterable[Callable[[PolarResult, Notes], None]]) -> Notes:
    """Returns the notes of all `tests`. Each begins with none, so that no test can depend on another."""
    notes = Notes.on(result.survey)
    for test in tests:
        test(result, of_test := Notes.on(result.survey))
        notes.take_over(of_test)
    return notes


class SurveySubjects:
    def __init__(self, survey: Survey) -> None:
        self.survey = survey
        self.sightings = Subjects(survey.ids[survey.sightings.target])
        self.setups, self.points = Subjects(survey.ids[survey.setups.station]), Subjects(survey.ids, "of_point")
        self.everything = [self.points, self.setups, self.sightings]
        self.findings = Notes(self.sightings.findings, self.setups.findings, self.points.findings)
        self.evidence = Notes(self.sightings.evidence, self.setups.evidence, self.points.evidence)
        self.breaches = Notes(self.sightings.breaches, self.setups.breaches, self.points.breaches)
        self.rests_on: list[Pairs] = []
        self.given_by: list[Pairs] = []

    def add_polar(self, record: Record) -> None:
        """A side shot rests on its setup, and a setup on its station and its orientations.

        An adjusted point shows the notes of its sightings and setups too, but `add_adjustment` says what it rests on.
        """
        sightings, stations, every_setup = (
            self.survey.sightings,
            self.survey.setups.station,
            np.arange(len(self.setups)),
        )
        gives, places = np.flatnonzero(record.gives_point), np.flatnonzero(record.places_station)
        self.given_by += [
            Pairs(self.points, sightings.target[gives], self.sightings, gives),
            Pairs(self.points, stations[places], self.setups, places),
        ]
        shots, free = gives[~record.is_adjusted[sightings.target[gives]]], places[~record.is_adjusted[stations[places]]]
        orientations = np.flatnonzero(record.orients)
        oriented = sightings.setup[orientations]
        self.rests_on += [
            Pairs(self.setups, every_setup, self.points, stations, "rests_on_doubtful"),
            Pairs(self.setups, oriented, self.points, sightings.target[orientations], "rests_on_doubtful"),
            Pairs(self.setups, oriented, self.sightings, orientations, "rests_on_doubtful"),
            Pairs(self.sightings, shots, self.setups, sightings.setup[shots], "from_doubtful_setup"),
            Pairs(self.points, sightings.target[shots], self.sightings, shots),
            Pairs(self.points, stations[free], self.setups, free),
        ]
        # A rule that a setup breaks leaves the status of its side shots as it is.
        shots = shots[self.setups.breaches.warned[sightings.setup[shots]]]
        if len(shots):
            causes = self.setups.breaches.first_problems()[sightings.setup[shots]]
            self.sightings.breaches.remark(shots, "of_the_setup", cause=causes)

    def add_adjustment(
        self, adjustment: Adjustment, sighting_of: Indices, point_of: Indices, check_cancel: Callable[[], None]
    ) -> None:
        """An adjusted point rests on the measurements whose errors would move it. Call it once all evidence is in.

        `sighting_of` gives each measurement's sighting, and `point_of` the survey's number of the network's points.
        """
        sightings = self.survey.sightings
        for bases, base_of_sighting, sentence in (
            (self.points, sightings.station, "rests_on_doubtful"),
            (self.points, sightings.target, "rests_on_doubtful"),
            (self.setups, sightings.setup, "adjusted_with_doubtful_setup"),
            (self.sightings, np.arange(len(sightings)), "adjusted_with_doubtful_sight"),
        ):
            base_of = take(base_of_sighting, sighting_of, -1)
            points, rows = moved_points(
                adjustment, np.flatnonzero(take(bases.evidence.warned, base_of, False)), check_cancel
            )
            # After the survey's points, a network has the instruments of unknown height.
            points, rows = points[points < len(point_of)], rows[points < len(point_of)]
            self.rests_on.append(Pairs(self.points, point_of[points], bases, base_of[rows], sentence))

    def verdicts(self) -> dict[Subjects, RowNotes]:
        return give_status(self.everything, self.rests_on, self.given_by)
