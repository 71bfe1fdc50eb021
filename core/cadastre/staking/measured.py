"""What was measured for a stake-out, as a job or a list of pegs gives it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ...arrays import Mask
from ...fieldwork.observations import Observations
from ...job.pegs.check import MeasuredPegs
from ...job.pegs.measurements import Measurement
from ...job.points import JobPoints


@dataclass(frozen=True)
class Measured:
    pegs: MeasuredPegs = field(default_factory=MeasuredPegs)
    """With every other measured point too, since a peg may have any number. Such a one has no design."""
    orientations: Mapping[int, Sequence[str]] = field(default_factory=dict)
    """The numbers of the control that each setup has sighted."""
    are_all_pegs: bool = False
    """They were given as such, and are not the points of a whole survey."""


def of_a_survey(pegs: MeasuredPegs, table: JobPoints, sightings: Observations | None, is_on: Mask) -> Measured:
    """`table` has the survey's points. `is_on` is false for the sightings that are switched off."""
    points, is_new = table.points, table.is_new
    others = [row for row, number in enumerate(points.ids.tolist()) if number not in pegs.designs.cadastral]
    spare = {
        row: Measurement("", points.ids[row], points.sources[row], int(points.lines[row]), is_listed=not is_new[row])
        for row in others
    }
    orientations: dict[int, dict[str, None]] = {}
    if sightings is not None and len(sightings):
        of_pegs = {row for each in pegs.designs.measurements for row in each.rows}
        stations = set(points.index.find(sightings.station).tolist())
        rows = zip(sightings.number_setups().tolist(), points.index.find(sightings.target).tolist())
        for row, (setup, target) in enumerate(rows):
            if target < 0 or row in of_pegs or not is_on[row]:
                continue
            if is_new[target] and target in spare:
                spare[target].setup, spare[target].station = setup, sightings.station[row]
            if target in stations or not is_new[target]:
                orientations.setdefault(setup, {})[points.ids[target]] = None
    designs = replace(pegs.designs, measurements=[*pegs.designs.measurements, *spare.values()])
    further = points.select(np.array(others, dtype=np.intp))
    # The survey doubts a point that lies on one with another number, but that is just where a peg belongs.
    every = pegs.points.followed_by(further.changed(notes=further.notes.without("lies_on_point")))
    return Measured(MeasuredPegs(designs, every), {setup: [*own] for setup, own in orientations.items()})
