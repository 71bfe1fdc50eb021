"""Where S-JTSK coordinates lie."""

from __future__ import annotations

import numpy as np

from .arrays import Floats, Mask, Points

Y_RANGE = (140_000.0, 915_000.0)
X_RANGE = (920_000.0, 1_360_000.0)
"""Czechia and Slovakia with a margin. The ranges do not overlap, so the two axes can always be told apart."""
MODIFIED_OFFSET = 5_000_000.0
"""What S-JTSK/05 adds to both axes."""
_LOWEST_GROUND = 50.0
"""Metres, with a margin: both countries lie over 90 m above the sea."""


def in_range(yx: Points) -> Mask:
    y, x = yx[..., 0], yx[..., 1]
    return (y > Y_RANGE[0]) & (y < Y_RANGE[1]) & (x > X_RANGE[0]) & (x < X_RANGE[1])


def placeholder_heights(z: Floats) -> Mask:
    """The zeros that stand for "no height". A lone 0, or one among small heights, may be a site's own datum."""
    zero = z == 0
    others = z[np.isfinite(z) & ~zero]
    return zero & (others.min() > _LOWEST_GROUND if len(others) else zero.sum() > 1)


def unmirrored(pairs: Points) -> Points:
    """The positive y, x that S-JTSK numbers of any sign and order stand for."""
    return np.sort(np.abs(pairs), axis=-1)
