"""The quantiles that the tests need. SciPy is missing from some QGIS installs."""

from __future__ import annotations

import math
from statistics import NormalDist


def normal_quantile(probability: float) -> float:
    return NormalDist().inv_cdf(probability)


def chi_square_quantile(probability: float, dof: int) -> float:
    if dof > 1000:
        # Wilson and Hilferty's cube, good to 1e-4 here.
        spread = 2 / (9 * dof)
        return dof * (1 - spread + normal_quantile(probability) * math.sqrt(spread)) ** 3
    low, high = 0.0, 2.0 * dof + 100
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if _lower_gamma(dof / 2, middle / 2) < probability else (low, middle)
    return low


def _lower_gamma(shape: float, x: float) -> float:
    """The regularised incomplete gamma function, by its series."""
    term = total = 1.0
    count = 0
    while term > 1e-16 * total:
        count += 1
        term *= x / (shape + count)
        total += term
    return total * math.exp(shape * math.log(x) - x - math.lgamma(shape + 1))
