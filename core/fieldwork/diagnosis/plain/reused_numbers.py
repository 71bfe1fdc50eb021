"""Numbers of detail points that are used again for other places, as when a second day begins again from 1."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....arrays import Floats, Groups, Indices, Mask, first_of_group, number_rows, texts
from ....files import unwatched
from ....plane import distance, to_complex
from ...observations import DETAIL
from ...polar.walk import Walk
from ...rays import aimed_at_points
from ..context import Context
from ..mending import Mending
from .reuse import A_RUN, Reuse

_OTHER_PLACE = 1.0
"""Metres. No corner is so hard to find again."""
_SAME_LENGTH = 0.2
"""Metres by which two setups may differ about the distance between two detail points. Lower, the shots of a wrong setup
lose their shape and are parted; higher, other points keep one by chance."""
_FEWEST_PARTED = 2
"""Numbers. One is left to the search. Two would use up the mistakes that it can combine, and hide a third."""
_MOST_PLACES = 50
"""Of one number. Each takes a pass over all the repeated shots."""


@dataclass(frozen=True)
class _Shots:
    """The polar sightings of the detail numbers that have several. Places are complex numbers."""

    sighting: Indices
    setup: Indices
    point: Indices
    local: Floats
    """In the system of its setup's circle."""
    placed: Floats
    station: Floats
    """Both as the control alone gives them. NaN where it does not."""
    misfit: float
    """Metres: the worst miss within the control, by which any of them may be off."""


def part_reused_numbers(context: Context, mending: Mending) -> list[Reuse]:
    """Gives each further place of a number a name of its own, and returns the shots of those places."""
    if (shots := _repeated_shots(context)) is None:
        return []
    place = np.zeros(len(shots.point), dtype=np.intp)
    for _pass in range(_MOST_PLACES):
        same = number_rows(shots.point, place)
        first = first_of_group(same, len(same))[same]
        later = np.flatnonzero(first != np.arange(len(first)))
        elsewhere = later[_lie_elsewhere(shots, first[later], later)]
        if len(elsewhere) < (1 if place.any() else _FEWEST_PARTED):
            break
        place[elsewhere] += 1
    parted = np.flatnonzero(place)
    if not len(parted):
        return []
    places = list(zip(shots.point[parted].tolist(), place[parted].tolist()))
    names = {(point, number): mending.free_name(point) for point, number in sorted(set(places))}
    mending.rename_targets(shots.sighting[parted], texts([names[each] for each in places]))
    earlier = first_of_group(shots.point, len(context.survey.ids))[shots.point[parted]]
    books, earlier_books = (context.book_of[shots.sighting[each]].tolist() for each in (parted, earlier))
    return [
        Reuse(book, context.survey.ids[key[0]], names[key], apart, book != other, context.survey.rows_of(sighting))
        for key, sighting, apart, book, other in zip(
            places, shots.sighting[parted].tolist(), _apart(shots, earlier, parted).tolist(), books, earlier_books
        )
    ]


def _repeated_shots(context: Context) -> _Shots | None:
    """None where too few numbers are repeated."""
    survey, sightings = context.survey, context.survey.sightings
    direction, level, stretch = aimed_at_points(sightings)
    is_shot = context.is_detail[sightings.target] & (sightings.target >= len(survey.known))
    is_shot &= np.isfinite(direction + level) & ~survey.notes.failed
    is_repeated = np.bincount(sightings.target[is_shot], minlength=len(survey.ids)) > 1
    if is_repeated.sum() < _FEWEST_PARTED:
        return None
    rows = np.flatnonzero(is_shot & is_repeated[sightings.target])
    # The control is settled first: no setup may be oriented on a number that is in question.
    walk = Walk(survey.usable().with_role(DETAIL, rows), context.settings)
    walk.run(unwatched)
    control = np.flatnonzero(walk.is_reference)
    reach = distance(walk.station_yx[sightings.setup[control]], walk.found.means()[0][sightings.target[control]])
    misses = np.r_[np.abs(walk.residual[control]) * reach, np.abs(walk.grid_distances(control) - reach)]
    return _Shots(
        rows,
        sightings.setup[rows],
        sightings.target[rows],
        (level * stretch * np.exp(1j * direction))[rows],
        to_complex(walk.found.yx[rows]),
        to_complex(walk.station_yx[sightings.setup[rows]]),
        float(np.fmax.reduce(misses, axis=None, initial=0)),
    )


def _lie_elsewhere(shots: _Shots, earlier: Indices, later: Indices) -> Mask:
    """Which `later` shots are plainly not of the same place as the `earlier` ones with their numbers.

    A wrong setup also puts its shots far from their repeats. But it keeps their shape, and their distances from it.
    """
    if not len(later):
        return np.zeros(0, dtype=bool)
    shared, keeps_shape, is_sure = _shapes(shots, earlier, later)
    apart = _apart(shots, earlier, later)
    may_be_turned = np.zeros(len(later), dtype=bool)
    for one, other in ((earlier, later), (later, earlier)):
        reach = np.abs(shots.placed[other] - shots.station[one])
        may_be_turned |= np.abs(reach - np.abs(shots.local[one])) < _SAME_LENGTH
    # A setup that fits its control badly puts its shots off too, by more where they lie beyond it.
    is_far = (apart > _OTHER_PLACE + 3 * shots.misfit) & ~may_be_turned
    is_plain = ~keeps_shape & (is_far | (shared >= A_RUN) & ~(apart < _OTHER_PLACE))
    # Within a run of numbers that is mostly plain, the rest only looks otherwise by chance.
    rank = np.unique(shots.point, return_inverse=True)[1][later]
    run = np.cumsum(np.r_[False, np.diff(rank) != 1])
    return (2 * np.bincount(run, is_plain) > np.bincount(run))[run] & ~is_sure & ~(apart < _OTHER_PLACE) | is_plain


def _apart(shots: _Shots, earlier: Indices, later: Indices) -> Floats:
    of_one_setup = shots.setup[earlier] == shots.setup[later]
    return np.abs(
        np.where(of_one_setup, shots.local[later] - shots.local[earlier], shots.placed[later] - shots.placed[earlier])
    )


def _shapes(shots: _Shots, earlier: Indices, later: Indices) -> tuple[Indices, Mask, Mask]:
    """For each repeat: how many numbers its two setups share, and whether both see it as far from a neighbour.

    The last mask is of the repeats that are one of three in the same shape, which is no chance.
    """
    pair = number_rows(shots.setup[earlier], shots.setup[later])
    by_pair = Groups(pair, int(pair.max()) + 1)
    shared, start = by_pair.sizes[pair], by_pair.starts[pair]
    following = by_pair.order[start + (np.argsort(by_pair.order) - start + 1) % shared]
    sides = [np.abs(shots.local[rows] - shots.local[rows[following]]) for rows in (earlier, later)]
    agrees = (np.abs(sides[0] - sides[1]) < _SAME_LENGTH) & (shared > 1)
    preceding = np.argsort(following)
    is_middle = agrees & agrees[preceding] & (shared > 2)
    is_sure = is_middle | is_middle[following] | is_middle[preceding]
    # One wrong shot among three leaves one side of the three as it was.
    is_likely = (agrees | agrees[preceding]) & (np.bincount(pair, agrees)[pair] >= shared / 4)
    return shared, is_sure | is_likely, is_sure
