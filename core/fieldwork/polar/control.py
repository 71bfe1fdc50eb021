"""The polar method on adjusted control: what the adjustment knows of the setups, and the polar method cannot."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...arrays import Mask, Matrices
from ...limits import exceeds
from ...plane import distance
from ...problems import RowNotes
from .walk import Walk

_SIGMAS = 3.0


@dataclass(frozen=True)
class AdjustedControl:
    covariances: Matrices
    """Of each setup's y, x and shift. NaN for a setup that was not in the adjustment."""
    checked: Mask
    """The setups whose orientation the adjustment confirmed."""
    stripped: Mask
    """The setups that lost a direction or a distance as a blunder."""
    free: Mask
    """The setups on an adjusted point that nothing sights."""
    setup_notes: RowNotes
    point_notes: RowNotes
    """For each point of the survey."""
    known_error: float
    """Metres: the largest sigma that a known point may have."""

    def tell(self, walk: Walk) -> None:
        """After the walk has run."""
        survey, seen = walk.survey, walk.survey.sightings
        stations = survey.setups.station
        notes = RowNotes(len(stations))
        notes.fail(walk.notes.failed & self.stripped, "ties_left_out")
        notes.absorb(walk.notes, np.arange(len(stations)))
        notes.absorb(self.setup_notes, np.arange(len(stations)))
        walk.notes, doubtful, causes = notes, self.point_notes.warned, self.point_notes.first_problems()
        ids = survey.ids
        notes.warn(doubtful[stations], "on_doubtful_control", id=ids[stations], cause=causes[stations])
        shaky = walk.is_tie & doubtful[seen.target] & ~doubtful[seen.station]
        targets = seen.target[shaky]
        notes.warn(seen.setup[shaky], "on_doubtful_control", id=ids[targets], cause=causes[targets])
        self._test_unadjusted(walk)
        walk.covariance = np.where(np.isnan(self.covariances), walk.covariance, self.covariances)

    def warn_chains(self, walk: Walk, missing: Mask) -> None:
        """Where checks miss at one setup of an open traverse, the fault may be at any other."""
        seen, stations = walk.survey.sightings, walk.survey.setups.station
        hanging, reached = ~self.checked & np.isfinite(self.covariances[:, 2, 2]), missing
        while reached.any():
            sighted = seen.target[walk.is_tie & reached[seen.setup]]
            reached = hanging & ~missing & np.isin(stations, sighted)
            walk.notes.warn(reached, "chain_unconfirmed")
            missing = missing | reached

    def _test_unadjusted(self, walk: Walk) -> None:
        """The customary limit of 0.08 gon lets two orientations disagree by metres. The adjustment would not."""
        survey, seen = walk.survey, walk.survey.sightings
        reach = distance(walk.station_yx[seen.setup], walk.found.means()[0][seen.target])
        limit = _SIGMAS * np.hypot(walk.settings.precision.angle, max(self.known_error, 0.005) / reach)
        past = exceeds(np.abs(walk.residual), limit) & np.isnan(self.covariances[seen.setup, 2, 2])
        ids = survey.ids[seen.target[past]]
        walk.notes.warn(seen.setup[past], "orientation_misfit", id=ids, across=np.abs(walk.residual * reach)[past])
