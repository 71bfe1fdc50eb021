"""Whether a planted mistake shows in a job's data, and whether they tell it from others: linear theory at the truth."""

from __future__ import annotations

import cmath
import math
from typing import Any, NamedTuple

import numpy as np

from inputs.job_mistakes import Planted
from inputs.job_shapes import SIGMA_ANGLE, SIGMA_DISTANCE, Job, Row

_SHOWS, _EXPLAINED = 36.0, 10.0
"""In vᵀPv: a mistake shows from six sigmas, and another explains it if it leaves under about three."""
Array = Any


class Evidence(NamedTuple):
    shows: bool
    tells: bool


def evidence(sound: Job, spoiled: Job, planted: Planted) -> Evidence:
    """`spoiled` is `sound` with this one mistake."""
    if planted.is_plain:
        return Evidence(True, True)
    model = _Model(sound, planted.in_height)
    effect = model.misfits(spoiled) - model.misfits(sound)
    left = model.left_over(effect)
    if left @ left < _SHOWS:
        return Evidence(False, False)
    for name, columns in model.simple_mistakes(planted):
        if len(columns) <= planted.unknowns and not (name in planted.names and _spans(columns.T, effect)):
            rest = left - model.left_over(columns.T) @ np.linalg.lstsq(model.left_over(columns.T), left, rcond=1e-6)[0]
            if rest @ rest < _EXPLAINED:
                return Evidence(True, False)
    return Evidence(True, True)


def _spans(columns: Array, effect: Array) -> bool:
    rest = effect - columns @ np.linalg.lstsq(columns, effect, rcond=None)[0]
    return bool(rest @ rest < 0.01 * effect @ effect)


class _Model:
    """Each reading, and each known coordinate, is an equation divided by its true sigma."""

    def __init__(self, job: Job, in_height: bool) -> None:
        self.job, self.in_height, self.axes = job, in_height, 1 if in_height else 2
        rows, points = job.rows, {name: self.axes * place for place, name in enumerate(job.places)}
        circles = {
            setup: len(points) * self.axes + place for place, setup in enumerate({row["setup"]: 0 for row in rows})
        }
        design = np.zeros((self.axes * (len(rows) + len(job.known)), self.axes * len(points) + len(circles)))
        self.sigmas = np.full(len(design), job.known_error * (1.5 if in_height else 1))
        for number, row in enumerate(rows):
            sight, own = (
                job.places[row["true"]] - job.places[row["on"]],
                slice(self.axes * number, self.axes * (number + 1)),
            )
            unit = sight / abs(sight)
            gradient = np.eye(1) if in_height else np.array([[unit.real, -unit.imag], [unit.imag, unit.real]])
            for name, sign in ((row["true"], 1), (row["on"], -1)):
                design[own, points[name] : points[name] + self.axes] = sign * gradient
            design[own.start, circles[row["setup"]]] = 0 if in_height else -abs(sight)
            self.sigmas[own] = np.hypot(job.pole, [SIGMA_ANGLE * abs(sight), SIGMA_DISTANCE][: self.axes])
            if row["true"] in job.towers:
                self.sigmas[own.stop - 1] = np.inf
        self.of_known = {name: self.axes * (len(rows) + place) for place, name in enumerate(job.known)}
        for name, first in self.of_known.items():
            design[first : first + self.axes, points[name] : points[name] + self.axes] = np.eye(self.axes)
        basis, strengths, _ = np.linalg.svd(design / self.sigmas[:, None], full_matrices=False)
        self._basis = basis[:, strengths > 1e-6]

    def left_over(self, values: Array) -> Array:
        return values - self._basis @ (self._basis.T @ values)

    def misfits(self, job: Job) -> Array:
        """Of the rows as they are booked, against the true places."""
        of_rows = [self._misfit(job, row, sound) for row, sound in zip(job.rows, self.job.rows)]
        of_known = [own[2:] if self.in_height else own[:2] for own in job.known.values()]
        return np.nan_to_num(np.concatenate([*of_rows, *of_known])) / self.sigmas

    def _misfit(self, job: Job, row: Row, sound: Row) -> list[float]:
        if self.in_height:
            return [row["slope_dist"] * math.cos(row["zenith"]) + row["h_station"] - row["h_target"]]
        booked, true = (job.places[own["target"]] - job.places[own["station"]] for own in (row, sound))
        turned = cmath.phase(cmath.rect(1, row["direction"] - sound["direction"]) * true / booked)
        return [turned * abs(true), row["slope_dist"] * abs(math.sin(row["zenith"])) - abs(booked)]

    def simple_mistakes(self, planted: Planted) -> list[tuple[str, Array]]:
        """Each with the point that a finding would name, and with how it moves the equations."""
        rows, size = self.job.rows, len(self.sigmas)

        def moving(places: list[int], by: Array = 1.0) -> Array:
            column = np.zeros(size)
            column[places] = by
            return column / self.sigmas

        found = [
            (name, np.array([moving([first + axis]) for axis in range(self.axes)]))
            for name, first in self.of_known.items()
        ]
        for number, row in enumerate(rows):
            setup = [place for place, own in enumerate(rows) if own["setup"] == row["setup"]]
            alike = [
                place
                for place in setup
                if rows[place]["true"] == row["true"] and (place == number or rows[place]["zenith"] > math.pi)
            ]
            # A closing sight that misses counts as a circle that moved, whichever of the two sights is wrong.
            is_moot = planted.cause == "circle_moved" and row["on"] in planted.names
            if row["zenith"] < math.pi and len(row["true"]) > 2 and not is_moot:
                found += [
                    (row["true"], moving([self.axes * place + axis for place in alike])[None])
                    for axis in range(self.axes)
                ]
            later = [place for place in setup if place >= number]
            reach = [self.job.reach(rows[place]) for place in later]
            if number == setup[0] if self.in_height else len(row["true"]) < 3 and not is_moot:
                found.append(
                    (row["on"], moving([self.axes * place for place in later], 1.0 if self.in_height else reach)[None])
                )
        return found
