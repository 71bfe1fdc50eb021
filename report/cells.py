"""Values as the text of cells."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ..core.angles import AngleUnit, wrap
from ..core.rounding import round_half_up
from ..core.table import Field, Kind


def format_cells(field: Field, values: Any, angle_unit: AngleUnit) -> list[str]:
    """An absent value gives an empty cell."""
    if field.kind is Kind.TEXT:
        return ["" if value is None or value != value else str(value) for value in values]
    if field.kind is Kind.INTEGER and np.asarray(values).dtype.kind in "iu":
        return [str(value) for value in values]
    if np.asarray(values).dtype.kind in "OU":
        values = [None if value == "" else value for value in values]
    numbers = np.asarray(values, dtype=float)
    decimals = field.decimals
    if field.is_angle:
        decimals += angle_unit is not AngleUnit.GON
        # DDD.MMSS has no form with fewer than four decimals.
        decimals = max(decimals, 4) if angle_unit is AngleUnit.DMS else decimals
        numbers = angle_unit.from_radians(wrap(numbers) if field.kind is Kind.DIRECTION else numbers, decimals)
    with np.errstate(invalid="ignore", over="ignore"):
        if field.kind is Kind.DIRECTION:
            # The second remainder turns 399.99996, which rounds up to the full circle, into 0.
            rounded = round_half_up(numbers % angle_unit.full_circle, decimals) % angle_unit.full_circle
        else:
            rounded = np.where(np.isinf(numbers), numbers, round_half_up(numbers, decimals))
    return ["" if math.isnan(number) else f"{number:.{decimals}f}".replace("inf", "∞") for number in rounded.tolist()]
