"""Mistakes of numbering that make no measurement disagree: suffixes, prefixes, and one place with two numbers."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection

import numpy as np

from ...arrays import Indices, Points, first_of_group
from ...plane import distance, polar_point
from ...point_field.neighbours import nearest_neighbours
from ...points.numbers import some_ids, without_suffix
from ...problems import problem
from ..books.peg_numbers import design_number
from ..findings import Cause, Change, Finding
from ..observations import ORIENTATION
from ..polar.result import PolarResult
from ..polar.walk import FREE_STATION, RESECTION, Walk
from ..sightings import Survey
from .context import Context
from .mending import Mending, renumbering

SAME_POINT = 0.10
"""Metres. Control points are never this close."""
_TRIPOD_MOVED = 0.3
"""Metres between two setups of a free station. Whether a smaller gap is real, the diagnosis decides. Lower, a weak
resection of one place is taken for two."""
_OWN_NUMBER = re.compile(r"(.*?)0*(\d{1,4})")


def misspelt_numbers(survey: Survey) -> list[Finding]:
    """Numbers of the book that would be known points but for a suffix or a prefix."""
    sightings, given = survey.sightings, len(survey.known)
    used = np.unique(np.r_[sightings.station, sightings.target])
    used, new = used[used < given], used[used >= given]
    unused = np.setdiff1d(np.arange(given), used)
    if not (len(unused) and len(new)):
        return []
    suffixed = np.array([point for point, name in zip(new.tolist(), survey.ids[new]) if "." in name], dtype=np.intp)
    bases = survey.known.index.find([without_suffix(name) for name in survey.ids[suffixed]])
    if (is_known := np.isin(bases, unused)).any():
        what = problem("numbers_have_suffixes", ids=some_ids(survey.ids[suffixed[is_known]], 6))
        name, base = survey.ids[suffixed[is_known][0]], survey.ids[bases[is_known][0]]
        row = _first_row(survey, suffixed[is_known][0])
        advice, remedy = problem("drop_suffix"), (Change("drop_suffix", "yes"),)
        return [Finding(Cause.TARGET_NUMBER, what, advice, point=name, row=row, suggest=base, remedy=remedy)]
    # Where three known points match as they are typed, the book and the list number alike.
    return _prefix_findings(survey, new, unused, matched=len(used)) if len(used) < 3 else []


def _prefix_findings(survey: Survey, new: Indices, unused: Indices, matched: int) -> list[Finding]:
    def parts(points: Indices) -> list[tuple[int, str, str]]:
        found = ((point, _OWN_NUMBER.fullmatch(survey.ids[point])) for point in points.tolist())
        return [(point, own[1], own[2]) for point, own in found if own]

    in_book = {number: (point, prefix) for point, prefix, number in parts(new)[::-1]}
    pairs = [
        (in_book[number][0], point, (in_book[number][1], prefix))
        for point, prefix, number in parts(unused)
        if number in in_book and bool(prefix) != bool(in_book[number][1])
    ]
    for prefixes, count in Counter(pair[2] for pair in pairs).most_common(1):
        point, known, _ = next(pair for pair in pairs if pair[2] == prefixes)
        if count > max(matched, 1):
            name, other = survey.ids[[point, known]]
            prefix = other[:-4] if other[-4:].isdigit() else prefixes[1]
            advice = problem("add_prefix", prefix=prefix) if prefixes[1] else problem("prefix_the_list")
            what, row = problem("prefix_differs", id=name, other=other, count=count), _first_row(survey, point)
            remedy = (Change("prefix", prefix),) if prefixes[1] else ()
            return [Finding(Cause.TARGET_NUMBER, what, advice, point=name, row=row, suggest=other, remedy=remedy)]
    return []


def _first_row(survey: Survey, point: int) -> int:
    sightings = survey.sightings
    return int(survey.first_row[np.argmax((sightings.station == point) | (sightings.target == point))])


def part_moved_stations(context: Context, mending: Mending) -> list[Finding]:
    """A free station's number is often used again for another place. Such a later setup gets a point of its own."""
    survey = context.survey
    stations, count = survey.setups.station, len(survey.ids)
    is_unsighted = np.bincount(survey.sightings.target, minlength=count) == 0
    again = ((np.bincount(stations, minlength=count) > 1) & is_unsighted)[stations] & (stations >= len(survey.known))
    if not again.any():
        return []
    walk = Walk(survey.usable(), context.settings)
    walk.run(lambda _share: None)
    free = np.flatnonzero(again & np.isin(walk.method, (FREE_STATION, RESECTION)))
    first = free[first_of_group(stations[free], count)[stations[free]]]
    findings = []
    for setup, size in zip(free.tolist(), distance(walk.station_yx[free], walk.station_yx[first]).tolist()):
        if size > _TRIPOD_MOVED:
            name, row = survey.ids[stations[setup]], context.first_row(survey.by_setup[setup][0])
            mending.rename(other := mending.free_name(stations[setup]), (), [setup])
            what, remarks = (
                problem("number_at_two_places", id=name, size=size),
                (problem("second_place_named", name=other),),
            )
            findings.append(
                Finding(Cause.NUMBER_REUSED, what, problem("check_both_places"), name, name, size, row, remarks=remarks)
            )
    return findings


def on_other_points(yx: Points, survey: Survey, given: int) -> tuple[Indices, Indices]:
    """The new points that lie on a given point or on a station, as one with a mistyped number does; and that point."""
    is_new, is_station = np.arange(len(yx)) >= given, np.isin(np.arange(len(yx)), survey.setups.station)
    control = np.flatnonzero((~is_new | is_station) & np.isfinite(yx[:, 0]))
    # Only the few points in a narrow strip along some control point's y can be near one.
    edges = np.sort(yx[control, 0])
    near = np.flatnonzero(np.searchsorted(edges, yx[:, 0] + SAME_POINT) > np.searchsorted(edges, yx[:, 0] - SAME_POINT))
    edges = np.sort(yx[control, 1])
    near = near[np.searchsorted(edges, yx[near, 1] + SAME_POINT) > np.searchsorted(edges, yx[near, 1] - SAME_POINT)]
    nearest, apart = nearest_neighbours(yx[near])
    nearest = near[nearest]
    # Two free stations may well stand on one spot.
    found = is_new[near] & (apart < SAME_POINT) & (~is_new[nearest] | (is_station[nearest] & ~is_station[near]))
    # A peg is meant to lie on its design.
    found[found] = [design_number(name) == name for name in survey.ids[near[found]].tolist()]
    return near[found], nearest[found]


def mistyped_numbers(
    survey: Survey, yx: Points, given: int, polar: PolarResult | None, own_names: Collection[str]
) -> list[Finding]:
    """Stations and orientations whose number no other point has, and that lie on a point. `own_names` are exempt."""
    sightings, yx = survey.sightings, yx.copy()
    is_oriented_on = np.bincount(sightings.target, sightings.role == ORIENTATION, len(yx)) > 0
    if polar:
        lost = np.flatnonzero(np.isnan(yx[sightings.target, 0]) & is_oriented_on[sightings.target])
        shots = polar.sightings
        yx[sightings.target[lost]] = polar_point(
            yx[sightings.station[lost]], shots.oriented[lost], shots.grid_dist[lost]
        )
    findings, is_station = [], np.isin(np.arange(len(yx)), survey.setups.station)
    for point, other in zip(*(own.tolist() for own in on_other_points(yx, survey, given))):
        if is_station[other] and not is_station[point] and not (sightings.target == other).any() and other >= given:
            # The mark was sighted under one number, and stood on under another.
            point, other = other, point
        name, fits = survey.ids[[point, other]]
        if (is_station[point] or is_oriented_on[point]) and not {name, fits} & set(own_names):
            row, size = _first_row(survey, point), float(distance(yx[point], yx[other]))
            station = survey.ids[sightings.station[survey.of_row[row]]]
            what, advice = problem("lies_on_point", id=name, other=fits, apart=size), problem("renumber", other=fits)
            cause = Cause.STATION_NUMBER if is_station[point] else Cause.TARGET_NUMBER
            to_it, on_it = np.flatnonzero(sightings.target == point), np.flatnonzero(survey.setups.station == point)
            remedy = renumbering(survey, fits, to_it, on_it)
            findings.append(Finding(cause, what, advice, station, name, size, row, fits, remedy=remedy))
    return findings
