"""Rounding half up, as the cadastral decrees ask."""

from __future__ import annotations

import numpy as np

from .arrays import Floats


def round_half_up(values: Floats, decimals: int) -> Floats:
    """Halves go away from zero, so a negative S-JTSK coordinate rounds as its positive twin does."""
    scaled = np.abs(values) * 10.0**decimals
    # 1131890.525 is stored a little under itself; a few units in the last place lift it back to the half.
    rounded = np.floor(scaled + 0.5 + 4 * np.spacing(scaled)) / 10.0**decimals
    return np.copysign(rounded, values) + 0.0
