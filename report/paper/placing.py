"""Finds each label of a drawing a place that is clear of the lines and of the labels before it."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ...core.arrays import Floats, Points
from ...core.cadastre.map import Box
from .model import Label, Path, Spot
from .shapes import are_within, between, direction, placed, sides_of, upright
from .signs import SIGN_HEIGHT, extent, strokes_of

_CELL = 0.4
"""Of the grid that records what is drawn, in millimetres."""
FAINT, LINE, TAKEN, _OFF_FRAME = 2.0, 12.0, 30.0, 90.0
"""What it costs to cover a cell, against a millimetre of distance from the best place."""
_TURNED, _WITH_ARROW = 12.0, 30.0
_MOST_TRIED, _MOST_PLACES = 10_000, 250
_AROUND = np.array([(math.cos(turn), math.sin(turn)) for turn in np.radians(np.arange(-45, 315, 22.5))])


class Room:
    def __init__(self, frame: Box) -> None:
        self._origin, self._frame = np.array(frame[:2]) - _CELL, frame
        shape = np.ceil((np.array(frame[2:]) - self._origin) / _CELL).astype(int) + 1
        self._costs = np.full(shape, _OFF_FRAME, dtype=np.float32)
        self._costs[1:-1, 1:-1] = 0.0

    def draw(self, path: Path, cost: float = LINE) -> None:
        corners = np.array(path)
        along = np.r_[0.0, np.cumsum(np.hypot(*np.diff(corners, axis=0).T))]
        steps = np.arange(0.0, along[-1] + _CELL / 2, _CELL / 2)
        self._take(np.column_stack([np.interp(steps, along, axis) for axis in corners.T]), cost)

    def keep(self, label: Label) -> Label:
        self._take(label.at + _turned(_covered(label, 0.4), label.angle), TAKEN)
        for stroke in strokes_of(label):
            self.draw(stroke.path)
        return label

    def if_free(self, label: Label) -> Label | None:
        under = self._costs[self._cells(label.at + _turned(_covered(label, 0.0), label.angle))]
        return None if under.max() >= TAKEN else self.keep(label)

    def by_point(self, label: Label) -> Label:
        """`label.at` is the point."""
        reach = np.array(extent(label)) / 2
        to_edge = _AROUND * (reach / np.maximum(np.abs(_AROUND), 1e-9)).min(axis=1, keepdims=True)
        gaps = np.repeat([1.2, 2.2, 3.5, 5.5, 8.0], len(_AROUND))
        spots = label.at + np.tile(to_edge, (5, 1)) + gaps[:, None] * np.tile(_AROUND, (5, 1))
        return self.keep(self._best(label._replace(anchor=label.at, target=label.at), spots, 0.0, 8 * gaps)[1])

    def by_side(self, label: Label, start: Spot, end: Spot) -> Label:
        """Along the side. The length of a side that is too short for it stands off, with an arrow."""
        (width, height), middle, angle = extent(label), between(start, end), upright(direction(start, end))
        slack = max(math.dist(start, end) - width, 0.0) / 2
        shifts = [
            (share * slack, side * (height / 2 + gap))
            for gap in (0.7, 1.5)
            for share in (0.0, -0.25, 0.25, -0.5, 0.5, -0.8, 0.8)
            for side in (-1, 1)
        ]
        label = label._replace(anchor=middle)
        penalties = np.array([0.3 * abs(along) + 4 * abs(across) for along, across in shifts])
        beside = self._best(label, np.array(placed(shifts, middle, angle)), angle, penalties)
        return self.keep(min(beside, self._with_arrow(label, middle, angle), key=_cost)[1])

    def in_area(self, label: Label, outline: Sequence[Path], *, is_needed: bool) -> Label | None:
        """Near `label.at` if that is within the outline. One that is not needed is left out where it has no room."""
        sides = sides_of(outline)
        inner = self._spots_within(sides, label.at)
        if not len(inner):
            return None
        away = np.hypot(*(inner - label.at).T)
        is_at_home = away[0] < _CELL
        target = label.at if is_at_home else _spot(inner[np.argmin(np.hypot(*(inner - inner.mean(axis=0)).T))])
        label, penalties = label._replace(outline=outline, target=target), np.hypot(*(inner - target).T) / 3
        choices = [self._best(label, inner, 0.0, penalties)]
        if choices[0][0] > _TURNED:
            choices += [self._best(label, inner, angle, penalties + _TURNED) for angle in _directions(sides, target)]
        if (is_needed or is_at_home) and min(map(_cost, choices)) > _WITH_ARROW:
            # The arrow ends where no line or label hides its head.
            hidden = self._costs[self._cells(inner[:, None] + _AROUND * 0.7)].sum(axis=1) + 3 * penalties
            choices.append(self._with_arrow(label, _spot(inner[np.argmin(hidden)]), 0.0, sides))
        cost, best = min(choices, key=_cost)
        if is_needed:
            return self.keep(best)
        return self.if_free(best) if cost < (4 if is_at_home else 1.5) * _WITH_ARROW else None

    def _spots_within(self, sides: Floats, wanted: Spot) -> Points:
        """Some that the frame shows, the nearest first."""
        low = np.maximum(sides.min(axis=(0, 1)), self._frame[:2])
        high = np.minimum(sides.max(axis=(0, 1)), self._frame[2:])
        if (high < low).any():
            return np.zeros((0, 2))
        step = max(0.5, math.sqrt(np.prod(high - low) / _MOST_TRIED))
        grid = np.stack(np.meshgrid(*(np.arange(*ends, step) for ends in zip(low, high))), axis=-1).reshape(-1, 2)
        spots = np.vstack([wanted, grid])
        spots = spots[are_within(spots, sides) & (spots >= low).all(axis=1) & (spots <= high).all(axis=1)]
        spots = spots[np.argsort(np.hypot(*(spots - wanted).T), kind="stable")]
        # Close together near the wanted place, and ever sparser away from it.
        return spots[np.unique((np.linspace(0, 1, _MOST_PLACES) ** 2 * (len(spots) - 1)).astype(int))[: len(spots)]]

    def _with_arrow(self, label: Label, target: Spot, angle: float, sides: Floats | None = None) -> tuple[float, Label]:
        gaps = np.repeat([3.0, 5.0, 8.0, 12.0, 17.0], len(_AROUND))
        shifts = np.tile(_AROUND, (5, 1)) * (np.array(extent(label)) / 2 + gaps[:, None])
        spots = target + _turned(shifts, angle)
        shafts = target + (spots - target)[:, None] * np.linspace(0.05, 0.85, 50)[:, None]
        penalties = _WITH_ARROW + 2 * gaps + self._costs[self._cells(shafts)].sum(axis=1) / 6
        if sides is not None:
            penalties += are_within(spots, sides) * _OFF_FRAME
        return self._best(label._replace(target=target), spots, angle, penalties)

    def _best(self, label: Label, spots: Points, angle: float, penalties: Floats) -> tuple[float, Label]:
        covered = _turned(_covered(label, 0.15), angle)
        costs = self._costs[self._cells(spots[:, None] + covered)].sum(axis=1) + penalties
        best = int(np.argmin(costs))
        return float(costs[best]), label._replace(at=_spot(spots[best]), angle=angle)

    def _cells(self, spots: Floats) -> tuple[Floats, Floats]:
        cells = np.clip(((spots - self._origin) / _CELL).astype(np.intp), 0, np.array(self._costs.shape) - 1)
        return cells[..., 0], cells[..., 1]

    def _take(self, spots: Points, cost: float) -> None:
        cells = self._cells(spots)
        self._costs[cells] = np.maximum(self._costs[cells], cost)


def _cost(choice: tuple[float, Label]) -> float:
    return choice[0]


def _spot(row: Floats) -> Spot:
    return float(row[0]), float(row[1])


def _turned(spots: Points, angle: float) -> Points:
    return spots @ np.array(placed([(1.0, 0.0), (0.0, 1.0)], (0.0, 0.0), angle))


def _covered(label: Label, margin: float) -> Points:
    """Spots all over a label that lies level at the origin."""

    def filled(left: float, top: float, right: float, bottom: float) -> Points:
        ends = (left - margin, right + margin), (top - margin, bottom + margin)
        axes = (np.linspace(low, high, math.ceil((high - low) / _CELL) + 1) for low, high in ends)
        return np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)

    width, height = extent(label)
    text = filled(-width / 2, -height / 2, width / 2, height / 2)
    has_sign = label.sign and label.text
    return np.vstack([text, filled(-1.0, -height / 2 - SIGN_HEIGHT, 1.0, -height / 2)]) if has_sign else text


def _directions(sides: Floats, near: Spot) -> list[float]:
    """Of the sides that are long and near."""
    weights = np.hypot(*(sides[:, 1] - sides[:, 0]).T) / (5 + np.hypot(*(sides.mean(axis=1) - near).T))
    return [upright(direction(*sides[row].tolist())) for row in np.argsort(-weights, kind="stable")[:3].tolist()]
