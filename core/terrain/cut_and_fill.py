"""The areas for a picture of cut and fill. They come from a grid, which the volumes themselves do not."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats, Points
from .contours import contours
from .surface import Surface

_CELLS = 240
"""Along the longer side. At the size of a protocol's sketch, one is under a millimetre."""


class RiseGrid:
    """By how much some surfaces lie above their base, on a grid. It is zero where they do not both reach."""

    def __init__(self, surfaces: Sequence[Surface], base: Surface | float) -> None:
        low, high = (
            np.min([each.boxes[0].min(axis=0) for each in surfaces], axis=0),
            np.max([each.boxes[1].max(axis=0) for each in surfaces], axis=0),
        )
        cell = (high - low).max() / _CELLS
        # A margin of zeros closes every line.
        axes = [np.arange(start - 1.5 * cell, stop + 2 * cell, cell) for start, stop in zip(low, high)]
        places = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, 2)
        heights = np.full(len(places), np.nan)
        for surface in surfaces:
            is_near = (places >= surface.boxes[0].min(axis=0)) & (places <= surface.boxes[1].max(axis=0))
            rows = np.flatnonzero(is_near.all(axis=1) & np.isnan(heights))
            heights[rows] = surface.heights_at(places[rows])
        self.rises: Floats = np.nan_to_num(heights - (base.heights_at(places) if isinstance(base, Surface) else base))
        nodes = np.arange(len(places)).reshape(len(axes[0]), -1)
        a, b, c, d = (each.ravel() for each in (nodes[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:]))
        self._places, self._triangles = places, np.r_[np.c_[a, b, c], np.c_[a, c, d]]

    def rings_beyond(self, rise: float) -> list[Points]:
        """Returns the rings round where it is greater than a positive `rise`, or less than a negative one."""
        lines = contours(Surface(self._places, np.sign(rise) * self.rises, self._triangles), np.array([abs(rise)]))
        return list(np.split(lines.yx, np.cumsum(lines.sizes))[:-1])
