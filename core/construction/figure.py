"""A point that is constructed where two lines or circles meet, with errors that come from the given points.

Different rows count as independent, even where they share a given point.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..arrays import Floats, Mask, Matrices, Points
from ..classical.figure import Figure, Positions, Settings, Values
from ..limits import exceeds
from ..plane import COINCIDENT, distance, dot
from ..precision import Precision, inverse_2x2
from ..problems import RowNotes

_OUTSIDE = {"segment": ("outside_segment", "far_outside_segment"), "arc": ("outside_arc", "far_outside_arc")}


@dataclass(frozen=True)
class Construction(Figure):
    """Nothing need be measured here, so the given points cannot count as exact: the result would have no error."""

    point_sigma: float = 0.0
    """The standard deviation of each given coordinate, in metres."""

    def sensitivities(
        self, positions: Positions, values: Values, precision: Precision, *, of_given: bool = True
    ) -> tuple[Matrices, Matrices]:
        """A "reading" is where a line or circle runs at the new point: its own value, and the errors of its points."""
        slopes = [locus.gradients(positions) for locus in self.measurements]
        repeats = self._repeated_points(positions)
        first, second = (
            locus.sigma(values, precision) ** 2 + self._shared(own, own, repeats)
            for locus, own in zip(self.measurements, slopes)
        )
        shared = self._shared(slopes[0], slopes[1], repeats)
        # Cholesky's factor: two lines through one point do not err independently.
        factor = np.zeros((len(first), 2, 2))
        factor[:, 0, 0], factor[:, 1, 0] = np.sqrt(first), shared / np.sqrt(first)
        factor[:, 1, 1] = np.sqrt(np.maximum(second - shared**2 / first, 0.0))
        inverse = inverse_2x2(np.stack([own["target"] for own in slopes], axis=1))
        by_given = -inverse @ self._design(positions, self.given) if of_given else np.zeros((len(first), 2, 0))
        return inverse @ factor, by_given

    def natural_error(self, positions: Positions, values: Values, precision: Precision) -> Floats:
        first, second = (locus.sigma(values, precision) for locus in self.measurements)
        return np.hypot(np.full(len(positions["target"]), self.point_sigma), np.maximum(first, second))

    def _repeated_points(self, at: Positions) -> dict[tuple[str, str], Mask]:
        """The pairs of roles that one point fills in some rows, with those rows."""
        repeats = {}
        for one, other in combinations(self.given, 2):
            equal = at[one] == at[other]
            if (same := equal[:, 0] & equal[:, 1]).any():
                repeats[one, other] = repeats[other, one] = same
        return repeats

    def _shared(
        self, first: Mapping[str, Points], second: Mapping[str, Points], repeats: Mapping[tuple[str, str], Mask]
    ) -> Floats:
        """The covariance of two readings that comes from the given points that both depend on."""
        total = np.zeros(len(first["target"]))
        for (one, other), same in {**{(role, role): True for role in self.given}, **repeats}.items():
            if one in first and other in second:
                total += same * dot(first[one], second[other])
        return self.point_sigma**2 * total


def beyond_ends(
    notes: RowNotes, reach: Floats, size: Floats, name: str, settings: Settings, shape: str = "segment"
) -> Floats:
    """How far a point at the chainage `reach` lies outside a segment or an arc, such as AB. Its row gets a note."""
    beyond = np.maximum(-reach, reach - size)
    beyond[beyond < COINCIDENT] = 0.0
    limit, end = settings.limits["line_extension"].at(size), np.where(reach < 0, name[0], name[-1])
    far = exceeds(beyond, limit)
    near_code, far_code = _OUTSIDE[shape]
    notes.remark((beyond > 0) & ~far, near_code, line=name, end=end, beyond=beyond)
    notes.warn(far, far_code, line=name, end=end, beyond=beyond, limit=limit)
    return beyond


@np.errstate(all="ignore")
def extended(start: Points, end: Points, reach: Floats) -> Floats:
    """(n, 2, 2): the ends of each segment, once it is drawn out to the chainage `reach`."""
    share = reach / distance(start, end)
    span = np.column_stack([np.minimum(share, 0.0), np.maximum(share, 1.0)])
    return start[:, None] + span[:, :, None] * (end - start)[:, None]
