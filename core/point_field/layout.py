"""The spacing, the numbering and the density of a point field."""

from __future__ import annotations

import math
from collections.abc import Callable
from enum import Enum

import numpy as np

from ..arrays import Floats, Indices, Mask, Points, Texts, number_distinct, take
from ..limits import Limits, exceeds
from ..plane import to_complex
from ..problems import RowNotes
from .accuracy import RESECTIONS, by_method
from .neighbours import nearest_neighbours
from .standards import ORDERS


class AreaType(Enum):
    """The values are the keys of the limits that set the spacing."""

    LINEAR = ("spacing_linear",)
    BUILT_UP = ("spacing_built_up",)
    OPEN = ("spacing_open", "spacing_tolerance")

    def spacing(self, limits: Limits) -> tuple[float, float]:
        if self is AreaType.OPEN:
            usual, per_cent = (limits[key].value for key in self.value)
            return max(usual - usual * per_cent / 100, 0), usual + usual * per_cent / 100
        low, high = limits[self.value[0]].numbers
        return low, high


def check_spacing(
    ids: Texts,
    yx: Points,
    area_type: AreaType,
    limits: Limits,
    notes: RowNotes,
    progress: Callable[[float], None] = lambda _done: None,
) -> tuple[Indices, Floats, dict[str, Mask]]:
    """Each point's nearest neighbour, its distance, and the points with each finding. Failed rows take no part."""
    nearest, spacing = nearest_neighbours(np.where(notes.failed[:, None], np.nan, yx), progress)
    low, high = area_type.spacing(limits)
    doubled = (nearest >= 0) & ~exceeds(spacing, limits["same_position"].value)
    close, far = exceeds(low, spacing) & ~doubled, exceeds(spacing, high)
    names = take(ids, nearest, "")
    notes.warn(nearest < 0, "no_neighbour")
    notes.warn(doubled, "same_position", id=names, spacing=spacing)
    notes.warn(close, "too_close", id=names, spacing=spacing, bound=low)
    notes.warn(far, "too_far", id=names, spacing=spacing, bound=high)
    return nearest, spacing, {"doubled": doubled, "close": close, "far": far}


def control_points(classes: Texts, methods: Texts) -> Mask:
    """Trigonometric points, and those of class 1, which a resection cannot give."""
    named = np.array([name.upper() in ("1", *ORDERS) for name in classes.tolist()], dtype=bool)
    return named & ~((classes == "1") & by_method(methods, RESECTIONS))


def check_duplicate_numbers(ids: Texts, districts: Texts, notes: RowNotes) -> Mask:
    """Within a cadastral district. 0501 and 501 are one number."""
    plain = [(name.lstrip("0") or "0") if name.isdigit() else name for name in ids.tolist()]
    group, _distinct = number_distinct(zip(districts.tolist(), plain))
    copies = np.bincount(group)[group]
    repeated = (copies > 1) & (ids != "")
    notes.warn(ids == "", "no_id")
    notes.warn(repeated, "duplicate_number", id=ids, count=copies)
    return repeated


def check_numbering(ids: Texts, exempt: Mask, limits: Limits, notes: RowNotes) -> Mask:
    low, high = limits["numbering"].numbers
    numbers = np.array([float(name) if name.isascii() and name.isdigit() else math.nan for name in ids.tolist()])
    outside = ~((numbers >= low) & (numbers <= high)) & ~exempt & (ids != "")
    notes.warn(outside, "number_out_of_range", id=ids, low=low, high=high)
    return outside


def density(count: int, area: float) -> float:
    """Points a km², from an area in m². NaN where the points span no area to speak of."""
    return count / (area / 1e6) if area >= 1 else math.nan


def count_places(yx: Points) -> int:
    """A point that stands twice makes the field no denser."""
    return len(np.unique(to_complex(yx)))
