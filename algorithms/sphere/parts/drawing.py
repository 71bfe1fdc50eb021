"""Lines on the sphere, for a layer and for the protocol."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from qgis.core import QgsGeometry, QgsWkbTypes

from ....core.arrays import Floats, Indices, Points
from ....core.files import Progress
from ....core.problems import RowNotes
from ....core.sphere.paths import MOST_TURNS, Along, densified, drawable
from ....layers.geometry import shapes
from ....layers.globe import Globe

_LINES_AT_ONCE = 500
_LINES_IN_SKETCH = 300


@dataclass(frozen=True)
class Routes:
    """A line for each row. `arc` is its length on the unit sphere, NaN in a failed row."""

    along: Along
    start: Points
    azimuth: Floats
    arc: Floats

    def shapes(self, globe: Globe, notes: RowNotes, progress: Progress) -> shapes.Shapes:
        """One for each row that has not failed. A line that cannot be drawn warns its row."""
        rows, endless = self._rows()
        notes.warn(endless, "too_many_turns", turns=MOST_TURNS)
        drawn: dict[int, QgsGeometry] = {}
        for first in range(0, len(rows), _LINES_AT_ONCE):
            chunk = rows[first : first + _LINES_AT_ONCE]
            drawn.update(zip(chunk.tolist(), globe.lines(self._paths(chunk))))
            progress(first / len(rows))
        notes.warn([row for row, line in drawn.items() if line.isNull()], "line_outside_crs", crs=globe.name)
        nothing = QgsGeometry()
        lines = [drawn.get(row, nothing) for row in np.flatnonzero(~notes.failed).tolist()]
        return shapes.listed(globe.crs, QgsWkbTypes.Type.MultiLineString, lines)

    def sample(self) -> tuple[list[list[Points]], int]:
        """As many lines as a sketch can show, and the number of all."""
        rows = self._rows()[0]
        return self._paths(rows[:: 1 + len(rows) // (_LINES_IN_SKETCH + 1)]), len(rows)

    def _rows(self) -> tuple[Indices, Indices]:
        """Those that have a line: the drawable, and the others."""
        rows = np.flatnonzero((self.arc > 0) & np.isfinite(self.azimuth))
        fit = drawable(self.along, self.start[rows], self.azimuth[rows], self.arc[rows])
        return rows[fit], rows[~fit]

    def _paths(self, rows: Indices) -> list[list[Points]]:
        return densified(self.along, self.start[rows], self.azimuth[rows], self.arc[rows])
