"""The intersection of two lines, each through two points and perhaps moved aside."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product

import numpy as np

from ..arrays import Floats, Matrices, Points
from ..classical.figure import (
    DEFAULT_SETTINGS,
    Figure,
    Offset,
    Positions,
    Settings,
    Solution,
    Values,
    fail_coincident,
)
from ..classical.intersection import warn_of_flat_angle
from ..limits import exceeds
from ..plane import COINCIDENT, cross, distance, length
from ..precision import Precision, inverse_2x2
from ..problems import RowNotes

AB, CD = LINES = (
    Offset("offset_ab", "point_a", "point_b", "target"),
    Offset("offset_cd", "point_c", "point_d", "target"),
)
_ROLES = (AB.start, AB.end, CD.start, CD.end)


def moved_aside(start: Points, end: Points, offset: Floats) -> tuple[Points, Points]:
    """The start of the parallel `offset` metres to the right, and its unit vector."""
    along = (end - start) / distance(start, end)[:, None]
    return start + offset[:, None] * along[:, ::-1] * (1.0, -1.0), along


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
        beyond = np.maximum(-reach, reach - size)
        beyond[beyond < COINCIDENT] = 0.0
        limit, end = settings.limits["line_extension"].at(size), np.where(reach < 0, name[0], name[1])
        far = exceeds(beyond, limit)
        notes.remark((beyond > 0) & ~far, "outside_segment", line=name, end=end, beyond=beyond)
        notes.warn(far, "far_outside_segment", line=name, end=end, beyond=beyond, limit=limit)
        results |= {f"along_{name.lower()}": reach, f"beyond_{name.lower()}": beyond}
    from_a, from_c = a + reaches[0][:, None] * along_ab, c + reaches[1][:, None] * along_cd
    return Solution(((from_a + from_c) / 2,), {**results, "check_ac": length(from_a - from_c)}, notes)


@dataclass(frozen=True)
class _TwoLines(Figure):
    """Nothing need be measured here, so the given points cannot count as exact: the result would have no error."""

    point_sigma: float = 0.0

    def sensitivities(
        self, positions: Positions, values: Values, precision: Precision, *, of_given: bool = True
    ) -> tuple[Matrices, Matrices]:
        """A "reading" is where a line runs at the new point: its offset, and the errors of its two points."""
        slopes = [line.gradients(positions) for line in LINES]
        first, second = (
            line.sigma(values, precision) ** 2 + self._shared(positions, own, own) for line, own in zip(LINES, slopes)
        )
        shared = self._shared(positions, *slopes)
        # Cholesky's factor: two lines through one point do not err independently.
        factor = np.zeros((len(first), 2, 2))
        factor[:, 0, 0], factor[:, 1, 0] = np.sqrt(first), shared / np.sqrt(first)
        factor[:, 1, 1] = np.sqrt(np.maximum(second - shared**2 / first, 0.0))
        inverse = inverse_2x2(np.stack([own["target"] for own in slopes], axis=1))
        return inverse @ factor, -inverse @ self._design(positions, self.given if of_given else ())

    def natural_error(self, positions: Positions, values: Values, precision: Precision) -> Floats:
        return np.hypot(self.point_sigma, np.maximum(*(line.sigma(values, precision) for line in LINES)))

    def _shared(self, at: Positions, first: Mapping[str, Points], second: Mapping[str, Points]) -> Floats:
        """The covariance of two lines' positions that comes from the points that both pass through."""
        total = np.zeros(len(at["target"]))
        for one, other in product(*([role for role in _ROLES if role in slopes] for slopes in (first, second))):
            same = at[one] == at[other]
            total += (same[:, 0] & same[:, 1]) * np.einsum("ni,ni->n", first[one], second[other])
        return self.point_sigma**2 * total


def two_lines(point_sigma: float) -> Figure:
    """`point_sigma` is the standard deviation of each given coordinate, in metres."""
    return _TwoLines(_ROLES, ("target",), LINES, intersect_lines, point_sigma=point_sigma)
