"""The codes of a point that was measured several times, and the order in which they came."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np

from ..arrays import Indices, Mask, Texts, first_text, number_distinct, take, texts
from .point_set import PointSet

JOINT = " + "


def all_codes(group: Indices, codes: Texts, count: int) -> Texts:
    """Returns the distinct codes of each group as one text, in their order."""
    joined = first_text(group, codes, count)
    for row in np.flatnonzero((codes != "") & (codes != joined[group])).tolist():
        joined[group[row]] = JOINT.join(dict.fromkeys([*joined[group[row]].split(JOINT), *codes[row].split(JOINT)]))
    return joined


@dataclass(frozen=True)
class CodedRecords:
    """The number and the code of each record, in the order of measuring."""

    ids: Texts = field(default_factory=lambda: texts([]))
    codes: Texts = field(default_factory=lambda: texts([]))
    files: Texts = field(default_factory=lambda: texts([]))
    is_off: Mask = field(default_factory=lambda: np.zeros(0, dtype=bool))

    def in_order(self, points: PointSet, recoded: Collection[str]) -> PointSet:
        """Returns a point once for each code that it was measured with. A check with the same code draws nothing new.

        The `recoded` ones have their own code in place of the records'. A coded record that gave no point has no
        position. One that is switched off is there as a skipped row, since it may still end its line. Points with no
        coded record follow.
        """
        rows = points.index.find(self.ids)
        is_recoded = np.isin(rows, points.index.find(list(recoded), exactly=True)) & (rows >= 0)
        codes = np.where(is_recoded, take(points.code, rows, ""), self.codes)
        ids = np.where(rows >= 0, take(points.ids, rows, ""), self.ids)
        counts = (codes != "") & (ids != "")
        has_stand_in = np.isin(rows, rows[counts & ~self.is_off]) & (rows >= 0)
        kept, rows = np.flatnonzero(counts & ~(self.is_off & has_stand_in)), np.where(self.is_off, -1, rows)
        distinct = number_distinct(zip(ids[kept].tolist(), codes[kept].tolist()))[0]
        kept = kept[np.unique(distinct, return_index=True)[1]]
        others = np.setdiff1d(np.arange(len(points)), rows[kept])
        rows = np.r_[rows[kept], others]
        notes = points.notes.spread(rows).skipping(np.flatnonzero(self.is_off[kept]), "switched_off")
        ids, codes = np.r_[ids[kept], points.ids[others]], np.r_[codes[kept], points.code[others]]
        return PointSet(ids, take(points.yx, rows), take(points.z, rows), code=codes, notes=notes)
