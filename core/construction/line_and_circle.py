"""The intersection of a line with a circle."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Matrices, Points
from ..classical.figure import (
    DEFAULT_SETTINGS,
    Positions,
    Settings,
    Solution,
    Values,
    fail_coincident,
)
from ..classical.intersection import ENDS, warn_of_flat_angle
from ..classical.resection import circle_through
from ..plane import COINCIDENT, cross, distance, dot
from ..precision import Precision
from ..problems import RowNotes
from .figure import Construction, beyond_ends
from .loci import ROUNDING, OnCircle, OnLine, along_arc, checked_circle, is_given

THROUGH = ("point_c", "point_d", "point_e")
_ARITHMETIC = 1e-8
"""Metres. Coordinates in the millions carry rounding, whose square root would part the two points of a tangent."""


def circle_of(at: Positions, radius: Floats) -> tuple[Points, Floats]:
    """The centre and radius: from the three points where a row has them, or else as given."""
    centre, through = circle_through(*(at[role] for role in THROUGH))
    has_points = ~np.isnan(through)
    return np.where(has_points[:, None], centre, at["centre"]), np.where(has_points, through, radius)


@np.errstate(all="ignore")
def intersect_circle(at: Positions, values: Values, settings: Settings = DEFAULT_SETTINGS) -> Solution:
    """`values` holds `radius`, and `solution`: 1 for the point that comes first along A→B, and 2 for the other."""
    a, b = (at[role] for role in ENDS)
    notes = RowNotes(len(a))
    _check_circle(notes, at, values["radius"])
    fail_coincident(notes, a, b, ENDS)
    (centre, radius), size = circle_of(at, values["radius"]), distance(a, b)
    along = (b - a) / size[:, None]
    aside = np.abs(cross(along, centre - a))
    depth = radius - aside
    notes.fail(depth < -ROUNDING, "line_misses_circle", gap=-depth, radius=radius)
    half_chord = np.sqrt(np.where(depth > _ARITHMETIC, depth, 0.0) * (radius + aside))
    touches = depth < ROUNDING
    notes.warn(touches & (half_chord == 0), "line_is_tangent")
    notes.warn(touches & (half_chord > 0), "line_nearly_tangent", depth=depth, chord=2 * half_chord)
    gamma = np.arctan2(half_chord, aside)
    warn_of_flat_angle(notes, np.where(touches, np.nan, gamma), settings)

    reach = dot(centre - a, along) + np.where(values["solution"] == 1, -half_chord, half_chord)
    point = a + reach[:, None] * along
    results = {"radius": radius, "gamma": gamma, "chord": 2 * half_chord, "along_ab": reach}
    results["beyond_ab"] = beyond_ends(notes, reach, size, "AB", settings)
    results["check_r"] = distance(centre, point) - radius
    # Three points may stand for a whole circle, so a point off their arc is no fault. It hints at the other solution.
    on_arc, arc, _bend = along_arc(point, [at[role] for role in THROUGH], centre)
    beyond = np.maximum(-on_arc, on_arc - arc)
    notes.remark(beyond > COINCIDENT, "outside_arc", line="CDE", end=np.where(on_arc < 0, "C", "E"), beyond=beyond)
    return Solution((point,), results, notes)


def _check_circle(notes: RowNotes, at: Positions, radius: Floats) -> None:
    points = np.sum([is_given(at[role]) for role in THROUGH], axis=0)
    has_centre, has_radius = is_given(at["centre"]), ~np.isnan(radius)
    notes.fail((points > 0) & (has_centre | has_radius), "two_circles")
    notes.fail((points < len(THROUGH)) & ~(has_centre & has_radius), "no_circle")
    notes.fail(radius < COINCIDENT, "distance_not_positive", column="radius", value=radius)
    checked_circle(notes, at, THROUGH)


@dataclass(frozen=True)
class _LineAndCircle(Construction):
    def sensitivities(
        self, positions: Positions, values: Values, precision: Precision, *, of_given: bool = True
    ) -> tuple[Matrices, Matrices]:
        """A tangent has no linear precision: a shift σ moves its point by √(2·r·σ).

        So the errors are taken no nearer to the point of contact than √(r·σ/2), where the linear rule gives as much.
        """
        a, b = (positions[role] for role in ENDS)
        along, (centre, radius) = (b - a) / distance(a, b)[:, None], circle_of(positions, values["radius"])
        half_chord = dot(positions["target"] - centre, along)
        least = np.sqrt(radius * self.natural_error(positions, values, precision) / 2)
        shift = np.copysign(np.maximum(least - np.abs(half_chord), 0.0), half_chord)
        moved = {**positions, "target": positions["target"] + shift[:, None] * along}
        return super().sensitivities(moved, values, precision, of_given=of_given)


LINE_AND_CIRCLE = _LineAndCircle(
    given=(*ENDS, *THROUGH, "centre"),
    new=("target",),
    measurements=(OnLine((*ENDS, "target"), sights=(ENDS,)), OnCircle((*THROUGH, "centre", "target"), value="radius")),
    solve=intersect_circle,
    optional=(*THROUGH, "centre", "radius"),
)
