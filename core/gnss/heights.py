"""Heights that are missing, or only stand for none."""

from __future__ import annotations

import re

import numpy as np

from ..arrays import Floats
from ..problems import RowNotes

_ABOVE_SEA = re.compile(r"bpv|balt|nadm|m\.? ?n\.? ?m|msl|ortho|geoid|sea", re.IGNORECASE)


def names_sea_level(heading: str) -> bool:
    """Such a height is some 45 m less than the ellipsoidal one."""
    return bool(_ABOVE_SEA.search(heading))


def note_missing(heights: Floats, notes: RowNotes) -> bool:
    """True if no point has a height. That is no doubt of any one of them, as a gap among the heights is."""
    missing = np.isnan(heights)
    has_none = bool(missing[~notes.failed].all())
    (notes.remark if has_none else notes.warn)(missing, "no_height_to_transform")
    notes.warn(heights == 0, "zero_height_transformed")
    return has_none
