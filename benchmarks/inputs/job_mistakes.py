"""Plants a surveyor's mistakes in a simulated job. Each gives what a right finding would say, or None if it cannot."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from inputs.job_shapes import GON, Job, Row


@dataclass(frozen=True)
class Planted:
    cause: str
    names: frozenset[str]
    """A right finding has one of them as its point or its station. Empty where it names none."""
    unknowns: int
    """How many values it takes to undo."""
    in_height: bool = False
    is_plain: bool = False
    """It shows, and the data tell it, whatever the figure is."""


def planted(cause: str, unknowns: int, *names: str, in_height: bool = False, is_plain: bool = False) -> Planted:
    return Planted(cause, frozenset(names), unknowns, in_height, is_plain)


def pick(job: Job, options: list[Any]) -> Any:
    return options[job.random.integers(len(options))] if options else None


def size_between(job: Job, least: float, most: float) -> float:
    return float(job.random.choice((-1, 1))) * math.exp(job.random.uniform(math.log(least), math.log(most)))


def _control(job: Job) -> list[Row]:
    """The first sight of each setup to each known point or station."""
    stations = {row["on"] for row in job.rows}
    rows = {
        (row["setup"], row["target"]): row for row in job.rows[::-1] if row["target"] in job.known.keys() | stations
    }
    return list(rows.values())[::-1]


def _on_prisms(job: Job) -> list[Row]:
    """Where the control has none, a detail point serves, whose mistake cannot show."""
    return [row for row in _control(job) if row["true"] not in job.towers] or job.rows[-2:-1]


def _alike(job: Job, row: Row) -> list[Row]:
    """That sight in both faces, without the closing one."""
    setup = [own for own in job.rows if own["setup"] == row["setup"]]
    return [own for own in setup if own["target"] == row["target"] and (own is row or own["zenith"] > math.pi)]


def _used_known(job: Job) -> list[str]:
    return sorted({row[end] for row in job.rows for end in ("station", "target")} & job.known.keys())


def known_point(job: Job) -> Planted | None:
    if job.occupations:
        return None
    name, shift = pick(job, _used_known(job)), cmath.rect(size_between(job, 0.2, 10), job.random.uniform(0, math.pi))
    # Half are a slip in one coordinate.
    shift = shift if job.random.random() < 0.5 else abs(shift) * pick(job, [1, 1j])
    job.known[name][:2] = job.known[name][0] + shift.imag, job.known[name][1] + shift.real
    return planted("known_point", 2, name)


def target_number(job: Job) -> Planted | None:
    row = pick(job, [row for row in _control(job) if row["target"] in job.known])
    own = [each for each in job.rows if each["setup"] == row["setup"]]
    other, true = (
        pick(job, sorted(job.known.keys() - {each[end] for each in own for end in ("station", "target")})),
        row["target"],
    )
    for each in (each for each in own if other and each["target"] == true):
        each["target"] = other
    return planted("target_number", 0, other) if other else None


def swapped_numbers(job: Job) -> Planted | None:
    first = pick(job, _control(job))
    second = pick(job, [row for row in _control(job) if row["setup"] == first["setup"] and row is not first])
    if second is None:
        return None
    swap = {first["target"]: second["target"], second["target"]: first["target"]}
    for row in (row for row in job.rows if row["setup"] == first["setup"]):
        row["target"] = swap.get(row["target"], row["target"])
    return planted("target_number", 0, *swap)


def station_number(job: Job) -> Planted | None:
    setup = pick(job, sorted({row["setup"] for row in job.rows if row["station"] in job.known}))
    own = [row for row in job.rows if row["setup"] == setup]
    other = pick(job, sorted(job.known.keys() - {row[end] for row in own for end in ("station", "target")}))
    for row in own if other else ():
        row["station"] = other
    return planted("station_number", 0, other) if own and other else None


def wrong_direction(job: Job) -> Planted:
    row = pick(job, _control(job))
    error = size_between(job, 0.2, 30) / job.reach(row)
    for own in _alike(job, row):
        own["direction"] = (own["direction"] + error) % (2 * math.pi)
    return planted("reading", 1, row["target"])


def wrong_distance(job: Job) -> Planted:
    row, error = pick(job, _on_prisms(job)), size_between(job, 0.15, 10)
    for own in _alike(job, row):
        own["slope_dist"] += error
    return planted("reading", 1, row["target"])


def knocked_instrument(job: Job) -> Planted:
    shot = pick(job, [place for place, row in enumerate(job.rows) if len(row["true"]) < 3])
    turn, setup = size_between(job, 0.1, 10) * GON, job.rows[shot]["setup"]
    for row in (row for row in job.rows[shot:] if row["setup"] == setup):
        row["direction"] = (row["direction"] + turn) % (2 * math.pi)
    return planted("circle_moved", 1, job.rows[shot]["station"])


def reused_number(job: Job) -> Planted | None:
    shots = [row for row in job.rows if len(row["true"]) < 3]
    first, second = pick(job, shots), pick(job, shots)
    if first["target"] == second["target"]:
        return None
    second["target"] = first["target"]
    return planted("number_reused", 0, first["target"], is_plain=True)


def prism_constant(job: Job) -> Planted:
    constant = pick(job, [-0.034, -0.030, 0.030, 0.034, 0.064])
    for row in job.rows:
        row["slope_dist"] += constant
    return planted("distances", 1)


def horizontal_as_slope(job: Job) -> Planted:
    for row in job.rows:
        row["slope_dist"] *= abs(math.sin(row["zenith"]))
    return planted("distances", 0)


def instrument_height(job: Job) -> Planted:
    row, error = pick(job, job.rows), size_between(job, 0.15, 0.6)
    for own in (own for own in job.rows if own["setup"] == row["setup"]):
        own["h_station"] += error
    return planted("height", 1, row["station"], in_height=True)


def target_height(job: Job) -> Planted:
    row, error = pick(job, _on_prisms(job)), size_between(job, 0.2, 1.0)
    for own in _alike(job, row):
        own["h_target"] += error
    return planted("height", 1, row["target"], in_height=True)


def known_height(job: Job) -> Planted | None:
    if job.occupations:
        return None
    name = pick(job, _used_known(job))
    job.known[name][2] += size_between(job, 0.3, 10)
    return planted("height", 1, name, in_height=True)


MISTAKES: dict[str, Callable[[Job], Planted | None]] = {
    plant.__name__.replace("_", " "): plant
    for plant in (
        *(known_point, target_number, swapped_numbers, station_number, wrong_direction, wrong_distance),
        *(knocked_instrument, reused_number, prism_constant, horizontal_as_slope),
        *(instrument_height, target_height, known_height),
    )
}
