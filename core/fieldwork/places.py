"""The scale of each setup, before its station has coordinates."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Groups, Indices, Points, group_mean
from ..problems import Problem, problem
from .scale import ScaleRule
from .sightings import Survey

_ONE_LOCALITY = 3000.0
"""Known points within so many metres of their centre stand for any station: the scale moves by 1e-5 at most."""


@dataclass(frozen=True)
class SetupScales:
    scale: Floats
    """NaN for a setup that nothing ties to a known point."""
    height: Floats
    """The height that the scale was reduced from. NaN where none is known."""
    warnings: list[Problem]


def setup_scales(survey: Survey, rule: ScaleRule, yx: Points | None = None, z: Floats | None = None) -> SetupScales:
    """`yx` and `z` are the points as far as they are placed; by default the known ones.

    A station with no position takes that of the nearest placed points along the sightings. One with no height takes
    a trigonometric one, else the rule's mean height, else that of the nearest points.
    """
    known_yx, known_z = survey.known_positions()
    yx, z = known_yx if yx is None else yx, known_z if z is None else z
    sightings, stations = survey.sightings, survey.setups.station
    if not rule.varies:
        unknown = np.full(len(stations), np.nan)
        return SetupScales(rule.at(yx[stations], unknown), unknown, [])

    is_station = np.zeros(len(survey.ids), dtype=bool)
    is_station[stations] = True
    # A point that is seen once and has no coordinates leads nowhere.
    leads = is_station | np.isfinite(yx[:, 0]) | (np.bincount(sightings.target, minlength=len(yx)) > 1)
    links = np.flatnonzero(leads[sightings.target])
    start, end, dh = sightings.station[links], sightings.target[links], sightings.dh[links]
    level = np.zeros(len(links))
    place = np.column_stack([_carried(yx[:, axis], start, end, level) for axis in (0, 1)])[stations]
    placed = yx[np.isfinite(yx[:, 0])]
    if len(placed) and np.abs(placed - placed.mean(axis=0)).max() < _ONE_LOCALITY:
        place[np.isnan(place[:, 0])] = placed.mean(axis=0)

    measured = np.isfinite(dh)
    height = _carried(z, start[measured], end[measured], dh[measured])
    if rule.mean_height is None:
        height = _carried(height, start, end, level)
    height = np.where(
        np.isnan(height[stations]), np.nan if rule.mean_height is None else rule.mean_height, height[stations]
    )
    scale = rule.at(place, height)
    scaled = (
        np.bincount(sightings.setup, np.isfinite(sightings.distance) & np.isnan(sightings.grid_dist), len(stations)) > 0
    )
    lacking = int((np.isnan(height) & np.isfinite(scale) & scaled).sum())
    return SetupScales(scale, height, [problem("no_height_for_scale", count=lacking)] if lacking else [])


def _carried(values: Floats, start: Indices, end: Indices, gain: Floats) -> Floats:
    """Fills NaN with the mean from the nearest points that have a value. It rises by `gain` from start to end."""
    source, sink, gain = np.r_[start, end], np.r_[end, start], np.r_[gain, -gain]
    values = np.where(np.isnan(values), group_mean(sink, values[source] + gain, len(values)), values)
    open_links = np.flatnonzero(np.isnan(values[sink]))
    leaving = Groups(source[open_links], len(values))
    queue = deque(np.unique(source[open_links][np.isfinite(values[source[open_links]])]).tolist())
    while queue:
        point = queue.popleft()
        for link in open_links[leaving[point]].tolist():
            if np.isnan(values[sink[link]]):
                values[sink[link]] = values[point] + gain[link]
                queue.append(sink[link])
    return values
