"""The parts that most protocols and line layers share."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...core.arrays import Indices, Points, Texts
from ...core.limits import Limits
from ...core.plane import bearing, distance
from ...core.points import PointSet
from ...i18n import tr
from ...layers import shapes
from ...layers.axes import Axes
from ...layers.sink import Features
from ...report import LimitsUsed, Marks, Table
from . import fields


def used_points(points: PointSet, *positions: Indices) -> Indices:
    """The known points among `positions`, each once, in the layer's order."""
    used = np.unique(np.concatenate(positions))
    return used[(used >= 0) & (used < len(points))]


def given_points(points: PointSet, used: Indices) -> Table:
    columns = {"id": points.ids[used], "y": points.yx[used, 0], "x": points.yx[used, 1], "z": points.z[used]}
    return Table(tr("Given points"), (fields.ID, fields.Y, fields.X, fields.Z), columns)


def given_marks(points: PointSet, used: Indices) -> Marks:
    return Marks(points.ids[used], points.yx[used])


def limits_used(limits: Limits, keys: Iterable[str]) -> LimitsUsed:
    return LimitsUsed([limits[key] for key in keys])


def distinct_sights(start: Indices, end: Indices) -> tuple[Indices, Indices]:
    """Each pair once, in order of first appearance, without those that have a negative end."""
    both = (start >= 0) & (end >= 0)
    start, end = start[both], end[both]
    first = np.sort(np.unique(start * (end.max(initial=0) + 1) + end, return_index=True)[1])
    return start[first], end[first]


def bearing_lines(axes: Axes, ids: Texts, yx: Points, start: Indices, end: Indices) -> Features:
    """The content of `LINES`."""
    a, b = yx[start], yx[end]
    columns = {"station": ids[start], "target": ids[end], "bearing": bearing(a, b), "distance": distance(a, b)}
    return Features(columns, shapes.lines(axes, a, b))
