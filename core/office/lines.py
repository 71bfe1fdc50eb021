"""The intersection of two lines, each through two points and perhaps moved aside."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats, Points
from ..classical.figure import (
    DEFAULT_SETTINGS,
    Offset,
    Positions,
    Settings,
    Solution,
    Values,
    fail_coincident,
)
from ..classical.intersection import warn_of_flat_angle
from ..construction.figure import Construction, beyond_ends
from ..plane import COINCIDENT, cross, distance, length, to_the_right
from ..problems import RowNotes

AB, CD = LINES = (
    Offset("offset_ab", "point_a", "point_b", "target"),
    Offset("offset_cd", "point_c", "point_d", "target"),
)
_ROLES = (AB.start, AB.end, CD.start, CD.end)


def moved_aside(start: Points, end: Points, offset: Floats) -> tuple[Points, Points]:
    """The start of the parallel `offset` metres to the right, and its unit vector."""
    along = (end - start) / distance(start, end)[:, None]
    return start + offset[:, None] * to_the_right(along), along


@np.errstate(all="ignore")
def intersect_lines(at: Positions, offsets: Values, settings: Settings = DEFAULT_SETTINGS) -> Solution:
    """`at` holds `point_a` to `point_d`, and `offsets` holds `offset_ab` and `offset_cd`."""
    notes = RowNotes(len(at[AB.start]))
    for line in LINES:
        fail_coincident(notes, at[line.start], at[line.end], (line.start, line.end))
    (a, along_ab), (c, along_cd) = (moved_aside(at[line.start], at[line.end], offsets[line.value]) for line in LINES)
    sizes = [distance(at[line.start], at[line.end]) for line in LINES]
    sine = cross(along_ab, along_cd)
    # Parallel as far as coordinates can tell: over the shorter segment the two do not part by a point's width.
    notes.fail(np.abs(sine) * np.minimum(*sizes) < COINCIDENT, "parallel_lines")
    gamma = np.arctan2(np.abs(sine), (along_ab * along_cd).sum(axis=1))
    warn_of_flat_angle(notes, gamma, settings)

    reaches = cross(c - a, along_cd) / sine, cross(c - a, along_ab) / sine
    results = {"gamma": gamma}
    for name, reach, size in zip(("AB", "CD"), reaches, sizes):
        beyond = beyond_ends(notes, reach, size, name, settings)
        results |= {f"along_{name.lower()}": reach, f"beyond_{name.lower()}": beyond}
    from_a, from_c = a + reaches[0][:, None] * along_ab, c + reaches[1][:, None] * along_cd
    return Solution(((from_a + from_c) / 2,), {**results, "check_ac": length(from_a - from_c)}, notes)


TWO_LINES = Construction(_ROLES, ("target",), LINES, intersect_lines)
