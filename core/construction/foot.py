"""The foot of the perpendicular from a point to a line or a circle."""

from __future__ import annotations

import numpy as np

from ..classical.figure import DEFAULT_SETTINGS, Positions, Settings, Solution, Values, fail_coincident
from ..plane import cross, distance, dot
from ..problems import RowNotes
from .figure import Construction, beyond_ends
from .loci import ROUNDING, OnLineOrCircle, OnPerpendicular, along_arc, checked_circle, is_given

THROUGH = ("point_a", "point_b", "point_c")


@np.errstate(all="ignore")
def foot_points(at: Positions, _values: Values, settings: Settings = DEFAULT_SETTINGS) -> Solution:
    """`at` holds `point`, and `point_a` to `point_c`. A row with no C has the line AB, and one with it the circle.

    The chainage runs from A towards B, and the offset of `point` is positive to the right.
    """
    point, (a, b, c) = at["point"], (at[role] for role in THROUGH)
    notes, is_circle = RowNotes(len(a)), is_given(c)
    fail_coincident(notes, a, b, THROUGH[:2])
    size = distance(a, b)
    along = (b - a) / size[:, None]
    chainage, offset = dot(point - a, along), cross(along, point - a)
    foot, radius = a + chainage[:, None] * along, np.full(len(a), np.nan)
    beyond = beyond_ends(notes, np.where(is_circle, np.nan, chainage), size, "AB", settings)
    if is_circle.any():
        centre, radius = checked_circle(notes, at, THROUGH)
        reach = distance(centre, point)
        notes.fail(reach < ROUNDING, "point_at_centre", radius=radius)
        on_arc, arc, bend = along_arc(point, (a, b, c), centre)
        foot[is_circle] = (centre + (point - centre) * (radius / reach)[:, None])[is_circle]
        chainage[is_circle], offset[is_circle] = on_arc[is_circle], (bend * (radius - reach))[is_circle]
        beyond[is_circle] = beyond_ends(notes, on_arc, arc, "ABC", settings, "arc")[is_circle]
    return Solution((foot,), {"chainage": chainage, "offset": offset, "radius": radius, "beyond": beyond}, notes)


FOOT = Construction(
    given=("point", *THROUGH),
    new=("target",),
    measurements=(
        OnLineOrCircle((*THROUGH, "target")),
        OnPerpendicular((*THROUGH, "point", "target"), sights=(("point", "target"),)),
    ),
    solve=foot_points,
    optional=("point_c",),
)
