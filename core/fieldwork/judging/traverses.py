"""Finds the traverses among the computed stations, and holds them against their limits."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...arrays import Mask
from ...limits import exceeds
from ...plane import distance
from ...problems import Problem, SurveyError, problem
from ..observations import DETAIL, ORIENTATION
from ..polar.result import PolarResult
from ..traverse.closure import Distribution
from ..traverse.measurements import Readings
from ..traverse.route import Route, named
from ..traverse.solution import misclosures, solve
from .record import Notes

Links = dict[int, set[int]]


def _links(result: PolarResult, *, both_ways: bool) -> Links:
    """For each adjusted point and each computed station, the points that the control's sights join it with."""
    sightings, used_as = result.survey.sightings, result.sightings.used_as
    new_control = {
        *range(result.given, len(result.survey.known)),
        *sightings.station[_is_at_new_station(result)].tolist(),
    }
    is_control = (used_as == ORIENTATION) | (np.isin(sightings.target, list(new_control)) & (used_as != ""))
    rows = np.flatnonzero(is_control & bool(new_control))
    sights = set(zip(sightings.station[rows].tolist(), sightings.target[rows].tolist()))
    links: Links = defaultdict(set)
    for station, target in sights:
        if not both_ways or (target, station) in sights:
            for point, other in ((station, target), (target, station)):
                if point in new_control:
                    links[point].add(other)
    return dict(links)


def _is_at_new_station(result: PolarResult) -> Mask:
    return (result.survey.sightings.station >= result.given) & (result.sightings.used_as != "")


def _hanging(result: PolarResult) -> dict[int, int]:
    """The stations of open traverses, each with the point that it hangs on. The far ends come first."""
    links, hanging = _links(result, both_ways=False), {}
    ends = [point for point, others in links.items() if len(others) == 1]
    for point in ends:
        if links[point]:
            hanging[point] = behind = links[point].pop()
            links.get(behind, set()).discard(point)
            ends += [behind] if len(links.get(behind, ())) == 1 else []
    return hanging


def forward_legs(result: PolarResult) -> Mask:
    behind, sightings = np.full(len(result.points), -1), result.survey.sightings
    for point, other in _hanging(result).items():
        behind[point] = other
    return behind[sightings.target] == sightings.station


def tied_legs(result: PolarResult) -> Mask:
    """The polar sights to the stations of a connected traverse. Its far end checks them, as it does orientations."""
    sightings = result.survey.sightings
    is_shot = (result.sightings.used_as == DETAIL) & np.isin(sightings.target, result.survey.setups.station)
    if is_shot.any():
        is_shot &= np.isin(sightings.target, list(_links(result, both_ways=True).keys() - _hanging(result).keys()))
    return is_shot


def _open_routes(hanging: dict[int, int]) -> Iterator[Route]:
    for end in hanging.keys() - hanging.values():
        route = [end]
        while route[-1] in hanging:
            route.append(hanging[route[-1]])
        yield route[::-1]


def _connected_routes(result: PolarResult, hanging: dict[int, int]) -> Iterator[Route]:
    """Chains of stations that see each other. One ends at a known point, or where three chains meet."""
    links = {
        point: others - hanging.keys()
        for point, others in _links(result, both_ways=True).items()
        if point not in hanging
    }
    for point, others in _links(result, both_ways=False).items():
        # The end of a traverse need not be stood on.
        known = {other for other in others if other < result.given} - links.get(point, set())
        if len(links.get(point, ())) == 1 and len(known) == 1:
            links[point] |= known
    on_the_way = {point for point, others in links.items() if len(others) == 2}
    while on_the_way:
        route = [on_the_way.pop()]
        for ahead in sorted(links[route[0]]):
            route = [*route[::-1], ahead]
            while route[-1] in on_the_way:
                on_the_way.remove(route[-1])
                route.append((links[route[-1]] - {route[-2]}).pop())
        yield route


class FoundTraverse(NamedTuple):
    route: Route
    summary: dict[str, float]
    """Its length, and its misclosures if it has any, each with its limit."""
    breaches: list[Problem]


def traverse_limits(result: PolarResult, notes: Notes) -> None:
    for route, _summary, breaches in found_traverses(result):
        new = [point for point in route[1:] if point >= result.given]
        for breach in breaches:
            notes.points.warn(new, "of_traverse", route=named(result.survey, route), cause=breach)


def found_traverses(result: PolarResult) -> Iterator[FoundTraverse]:
    hanging, rules = _hanging(result), result.settings.rules
    readings = None
    for route in (*_open_routes(hanging), *_connected_routes(result, hanging)):
        is_open, breaches = route[-1] in hanging, list[Problem]()
        if is_open and len(route) < 3:
            # One leg is a polar shot, which has limits of its own.
            continue
        length = float(distance(result.points.yx[route[:-1]], result.points.yx[route[1:]]).sum())
        if exceeds(length, limit := float(rules.at("open_traverse_length" if is_open else "traverse_length"))):
            breaches.append(problem("traverse_too_long", length=length, limit=limit))
        summary = {"length": length, "length_lim": limit}
        if is_open and exceeds(len(route) - 2, limit := float(rules.at("open_traverse_breaks"))):
            breaches.append(problem("too_many_breaks", count=len(route) - 2, limit=limit))
        if max(route[0], route[-1]) < result.given:
            readings = readings or _as_measured(result)
            # A chain that lacks an angle or a side has no misclosure.
            with suppress(SurveyError):
                # Its heights are adjusted and diagnosed with all the others.
                traverse = replace(solve(readings, route, Distribution.DIFFERENCES), height_gap=np.nan)
                closed, over = misclosures(traverse, rules)
                summary, breaches = summary | closed, breaches + over
        yield FoundTraverse(route, summary, breaches)


def _as_measured(result: PolarResult) -> Readings:
    """With the given points alone as known, so that no adjusted one orients a traverse."""
    survey, ends = (
        result.survey,
        (result.points.yx[end] for end in (result.survey.sightings.station, result.survey.sightings.target)),
    )
    given = survey.known.without(range(result.given, len(survey.known)))
    return Readings(replace(survey, known=given), result.stations.scale, result.settings.scale.arc_to_chord(*ends))
