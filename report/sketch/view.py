"""From the surveyor's coordinates to the picture, with the scale bar, north arrow and graticule."""

from __future__ import annotations

import math

import numpy as np

from ...core.arrays import Floats, Points
from ...i18n import tr
from ..markup import escape

WIDTH = 680
MARGIN = 60
"""Room around the figure for labels, magnified errors, the north arrow and the scale bar."""
_TALLEST, _TALLEST_SMALL, _LOWEST = 400, 140, 100
_METRES_IN_DEGREE = 111_195.0
_SPAN_OF_ONE_POINT = 10.0
_SMALLEST_SPAN = 1e-3


def round_down(value: float) -> float:
    """The largest of … 1, 2, 5, 10, 20 … that does not pass `value`."""
    power = 10.0 ** math.floor(math.log10(value))
    return power * max((step for step in (2, 5) if step * power <= value), default=1)


class View:
    """Fits `points` into the picture, whose first axis runs east and whose second runs south."""

    width, longest_bar = WIDTH, 150

    def __init__(self, points: Points, turned: bool, geographic: bool, is_small: bool = False) -> None:
        low, high = points.min(axis=0), points.max(axis=0)
        self.geographic = geographic
        self._centre = (low + high) / 2
        if geographic:
            # Equirectangular, true at the middle latitude.
            metres = _METRES_IN_DEGREE * np.array([max(math.cos(math.radians(self._centre[1])), 0.1), -1.0])
        else:
            metres = _east_and_south(turned)
        span = (high - low) * np.abs(metres)
        if span.max() < _SMALLEST_SPAN:
            span = np.full(2, _METRES_IN_DEGREE if geographic else _SPAN_OF_ONE_POINT)
        tallest = _TALLEST_SMALL if is_small else _TALLEST
        self.pixels_per_metre = 1 / float(max(span[0] / (WIDTH - 2 * MARGIN), span[1] / tallest))
        self.height = round(max(float(span[1]) * self.pixels_per_metre, _LOWEST)) + 2 * MARGIN
        self._factors = metres * self.pixels_per_metre
        self._middle = np.array([WIDTH, self.height]) / 2

    def place(self, points: Floats) -> Floats:
        return (points - self._centre) * self._factors + self._middle

    def north_arrow(self) -> str:
        # The letter for north is "N", but "S" in Czech and Slovak.
        return (
            f'<g class="north" transform="translate({self.width - 22} 22)">'
            '<path class="solid" d="M0 0l6 26l-6-6l-6 6z"/>'
            f'<text y="-5" text-anchor="middle">{escape(tr("N"))}</text></g>'
        )

    def bar_metres(self) -> float:
        return round_down(self.longest_bar / self.pixels_per_metre)

    def scale_bar(self) -> str:
        metres = self.bar_metres()
        pixels = metres * self.pixels_per_metre
        text = f"{metres / 1000:g} km" if metres >= 1000 else f"{metres:g} m"
        return (
            f'<g class="scale" transform="translate(14 {self.height - 10})">'
            f'<path class="rule" d="M0-5v5h{pixels:.1f}v-5"/><text x="{pixels + 6:.1f}">{text}</text></g>'
        )

    def graticule(self) -> str:
        reach = self._middle / np.abs(self._factors)
        low, high = np.maximum(self._centre - reach, (-180, -90)), np.minimum(self._centre + reach, (180, 90))
        (left, bottom), (right, top) = self.place(low), self.place(high)
        parts = []
        for longitude, text in _ticks(low[0], high[0], 80 / abs(self._factors[0])):
            across = self.place(np.array([longitude, 0]))[0]
            parts.append(f'<path class="graticule" d="M{across:.1f} {top:.1f}V{bottom:.1f}"/>')
            if 30 < across < WIDTH - 30:
                parts.append(f'<text x="{across:.1f}" y="{self.height - 5}" text-anchor="middle">{text}</text>')
        for latitude, text in _ticks(low[1], high[1], 80 / abs(self._factors[1])):
            down = self.place(np.array([0, latitude]))[1]
            parts.append(f'<path class="graticule" d="M{left:.1f} {down:.1f}H{right:.1f}"/>')
            if 10 < down < self.height - 20:
                parts.append(f'<text x="4" y="{down + 4:.1f}">{text}</text>')
        return "".join(parts)


class Window(View):
    """A view of a given size and scale, around `centre`."""

    longest_bar = 100

    def __init__(self, centre: Floats, pixels_per_metre: float, turned: bool, width: int, height: int) -> None:
        self.geographic, self.pixels_per_metre, self.width, self.height = False, pixels_per_metre, width, height
        self._centre, self._middle = centre, np.array([width, height]) / 2
        self._factors = _east_and_south(turned) * pixels_per_metre


def _east_and_south(turned: bool) -> Floats:
    return np.array([-1.0, 1.0] if turned else [1.0, -1.0])


def _ticks(low: float, high: float, spacing: float) -> list[tuple[float, str]]:
    """Round degrees, about `spacing` apart."""
    step = 30.0 if spacing > 20 else round_down(1.5 * spacing)
    decimals = max(0, -math.floor(math.log10(step)))
    counts = range(math.ceil(low / step), math.floor(high / step) + 1)
    return [(count * step, f"{count * step:.{decimals}f}°") for count in counts]
