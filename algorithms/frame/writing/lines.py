"""The content of the output `LINES`."""

from __future__ import annotations

from ....core.arrays import Indices, Points, Texts
from ....core.plane import bearing, distance
from ....layers.axes import Axes
from ....layers.geometry import shapes
from ....layers.sink import Features


def bearing_lines(axes: Axes, ids: Texts, yx: Points, start: Indices, end: Indices) -> Features:
    a, b = yx[start], yx[end]
    columns = {"station": ids[start], "target": ids[end], "bearing": bearing(a, b), "distance": distance(a, b)}
    return Features(columns, shapes.lines(axes, a, b))
