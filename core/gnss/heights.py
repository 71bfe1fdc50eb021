"""Heights that are missing, or only stand for none."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats
from ..problems import RowNotes

_SAME_HEIGHT = 0.10


def note_missing(heights: Floats, notes: RowNotes) -> bool:
    """True if no point has a height. That is no doubt of any one of them, as a gap among the heights is."""
    missing = np.isnan(heights)
    has_none = bool(missing[~notes.failed].all())
    (notes.remark if has_none else notes.warn)(missing, "no_height_to_transform")
    notes.warn(heights == 0, "zero_height_transformed")
    return has_none


def doubt_other_heights(h: Floats, z: Floats, others: Sequence[Floats], notes: RowNotes) -> None:
    """Any other height of a point must be one of its two. Else `h` may be the antenna's, or no height of a point."""
    for other in others:
        fits = (np.abs(other - h) <= _SAME_HEIGHT) | (np.abs(other - z) <= _SAME_HEIGHT)
        notes.warn(np.isfinite(other + z) & (other != 0) & ~fits, "other_height_differs", height=other)
