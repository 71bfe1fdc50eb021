"""Parcels that are given by the numbers of their corners."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Indices, Mask, Points, Texts, spans, texts
from ..office.areas import Rings
from ..office.quality import least_accurate
from ..points import PointSet
from ..points.typed import typed_corners
from ..problems import RowNotes
from ..rounding import round_half_up


@dataclass(frozen=True)
class Boundaries:
    """Parcels as one step of a job hands them to another."""

    rings: Rings
    """Closed, in the order of their parcels, and with their corners rounded to centimetres."""
    numbers: Texts
    """Of the point at each vertex. It is empty for one that is no point of the job."""

    @property
    def parcel(self) -> Indices:
        """Of each vertex."""
        return np.repeat(self.rings.parcel, self.rings.sizes)

    def numbers_at(self, parcel: Indices, yx: Points) -> Texts:
        """Returns the number that each place has as a vertex of its `parcel`, whatever other point lies there."""

        def places(parcel: Indices, yx: Points) -> Iterator[tuple[float, ...]]:
            return map(tuple, np.c_[parcel, yx.round(4)].tolist())

        number_at = dict(zip(places(self.parcel, self.rings.yx), self.numbers.tolist()))
        return texts([number_at.get(place, "") for place in places(parcel, yx)])

    def without(self, is_left_out: Mask) -> Boundaries:
        """The other parcels keep their rows."""
        return self._of_rings(np.flatnonzero(~is_left_out[self.rings.parcel]))

    def together_with(self, other: Boundaries) -> Boundaries:
        """The two hold different rows of one table."""
        own, more = self.rings, other.rings
        rings = Rings(
            np.r_[own.yx, more.yx],
            np.r_[own.sizes, more.sizes],
            np.r_[own.parcel, more.parcel],
            np.r_[own.is_hole, more.is_hole],
            np.r_[own.arc_middles, more.arc_middles + len(own.yx)],
        )
        return Boundaries(rings, np.r_[self.numbers, other.numbers])._of_rings(np.argsort(rings.parcel, kind="stable"))

    def _of_rings(self, chosen: Indices) -> Boundaries:
        old = self.rings
        vertices = spans((np.cumsum(old.sizes) - old.sizes)[chosen], old.sizes[chosen])
        middles = np.flatnonzero(np.isin(vertices, old.arc_middles))
        rings = Rings(old.yx[vertices], old.sizes[chosen], old.parcel[chosen], old.is_hole[chosen], middles)
        return Boundaries(rings, self.numbers[vertices])


@dataclass(frozen=True)
class NumberedParcels:
    rings: Rings
    """One closed ring for each parcel that has not failed. Its corners are rounded to centimetres, as § 82 asks."""
    corners: Indices
    """The point at each vertex of `rings`."""
    quality: Texts
    """Of each parcel: the least accurate code among its corners, or "" if none has one."""


def numbered_parcels(typed: Texts, points: PointSet, notes: RowNotes, are_drawn: Mask) -> NumberedParcels:
    """`typed` has the numbers round each parcel. The last may repeat the first. `notes` gets what is wrong.

    The parcels that `are_drawn` in another way get no ring.
    """
    listed = [typed_corners(text, points) for text in typed.tolist()]
    owner = np.repeat(np.arange(len(listed)), list(map(len, listed))).astype(np.intp)
    of_corners = RowNotes(len(owner))
    found = points.locate(texts([name for names in listed for name in names]), of_corners)
    notes.absorb(of_corners, owner)
    rings, quality = {}, []
    for row, corners in enumerate(np.split(found, np.cumsum(list(map(len, listed)))[:-1])):
        ring = corners[:-1] if len(corners) > 1 and corners[0] == corners[-1] else corners
        distinct, visits = np.unique(ring, return_counts=True)
        if not notes.failed[row] and (visits > 1).any():
            notes.fail([row], "corner_twice", id=points.ids[distinct[visits.argmax()]])
        if len(ring) < 3 and not are_drawn[row]:
            notes.fail([row], "too_few_corners", count=len(ring))
        if not (notes.failed[row] or are_drawn[row]):
            rings[row] = np.r_[ring, ring[0]]
        quality.append(least_accurate(points.quality[ring].tolist()) if row in rings else "")
    nothing = np.zeros(0, dtype=np.intp)
    corners, sizes = np.concatenate([nothing, *rings.values()]), np.array(list(map(len, rings.values())), dtype=np.intp)
    parcel, yx = np.array(list(rings), dtype=np.intp), round_half_up(points.yx[corners], 2)
    return NumberedParcels(Rings(yx, sizes, parcel, np.zeros(len(sizes), dtype=bool), nothing), corners, texts(quality))
