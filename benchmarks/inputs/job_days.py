"""Simulated mixed days, with a rover or a level beside the total station, and the mistakes that they are prone to."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable

import numpy as np

from inputs.job_mistakes import Planted, pick, planted, size_between
from inputs.job_shapes import Job, Row, free_stations, known_stations, mixed, traverse

_HRMS, _SIGMA_PLANE, _SIGMA_HEIGHT = 0.011, 0.0127, 0.02
"""Metres: what the receiver states, and what an occupation with a hand-held pole really has."""
_SIGMA_LEVEL = 0.005
"""Metres in a kilometre."""
_NOON = 1.78e9


def rover_control(job: Job) -> None:
    """The control and three more points by RTK, mostly twice. Some jobs have two given points besides."""
    (known_stations, free_stations, mixed, traverse)[job.random.integers(4)](job)
    given = job.some(list(job.known), 2, 2) if job.random.random() < 0.4 else []
    names = [name for name in job.known if name not in given]
    names += [job.place(f"80{number}", 0j, (10, 90)) for number in range(3)]
    job.known_error = _SIGMA_PLANE
    for name in given:
        job.give(name)
    for hours in (0, 3)[: 1 + (job.random.random() < 0.7)]:
        for minutes, name in enumerate(names):
            place = job.places[name] + complex(*job.random.normal(0, _SIGMA_PLANE, 2))
            position = {"y": place.imag, "x": place.real, "z": job.height(name) + job.random.normal(0, _SIGMA_HEIGHT)}
            times = {"round": hours, "start": _NOON + 3600 * hours + 120 * minutes}
            job.occupations.append({"id": name, **position, "solution": "fixed", "hrms": _HRMS, **times})
    _take_means(job)


def _take_means(job: Job) -> None:
    """The oracle knows occupations only as the known points that they give."""
    for name in job.known.keys() & {each["id"] for each in job.occupations}:
        job.known[name] = np.mean([[each[axis] for axis in "yxz"] for each in _of(job, name)], axis=0).tolist()


def _of(job: Job, name: str) -> list[Row]:
    return [each for each in job.occupations if each["id"] == name]


def levelled(job: Job) -> None:
    """A levelled line from a benchmark over the stations. It mostly closes on another."""
    (free_stations, mixed, traverse)[job.random.integers(3)](job)
    stations = [name for name in dict.fromkeys(row["on"] for row in job.rows) if name not in job.known]
    route = ["4001", *stations, *["4002"] * (job.random.random() < 0.7)]
    for name in ("4001", "4002"):
        job.known[name][2] = round(job.height(name) + job.random.normal(0, 0.001), 3)
    for start, end in zip(route, route[1:]):
        length = 1.2 * abs(job.places[end] - job.places[start]) + 20
        rise = job.height(end) - job.height(start) + job.random.normal(0, _SIGMA_LEVEL * math.sqrt(length / 1000))
        job.sections.append({"station": start, "target": end, "level_dh": rise, "level_len": length})


def two_days(job: Job) -> None:
    (known_stations, free_stations, traverse)[job.random.integers(3)](job)
    halve(job)


def halve(job: Job) -> None:
    """The later half of the setups becomes a second book."""
    middle = job.rows[len(job.rows) // 2]["setup"]
    job.second_book = next(at for at, row in enumerate(job.rows) if row["setup"] == middle)


DAYS: dict[str, Callable[[Job], None]] = {"rover control": rover_control, "levelled": levelled, "two days": two_days}


def _moved(job: Job, occupation: Row, least: float, most: float) -> None:
    shift = cmath.rect(size_between(job, least, most), job.random.uniform(0, math.pi))
    for axis, by in zip("yxz", (shift.imag, shift.real, abs(shift) * job.random.normal(0, 1))):
        occupation[axis] += by
    _take_means(job)


def false_fix(job: Job) -> Planted | None:
    if occupation := pick(job, job.occupations):
        _moved(job, occupation, 0.2, 2)
        return planted("occupation", 2, occupation["id"], is_plain=len(_of(job, occupation["id"])) > 1)
    return None


def float_fix(job: Job) -> Planted | None:
    """The receiver says that it is not fixed, but often flatters its precision."""
    if occupation := pick(job, job.occupations):
        _moved(job, occupation, 0.15, 0.8)
        occupation |= {"solution": "float", "hrms": abs(size_between(job, 0.03, 0.4))}
        return planted("occupation", 2, occupation["id"], is_plain=True)
    return None


def antenna_height(job: Job) -> Planted | None:
    """Of one occupation, or of its whole round."""
    if not (occupation := pick(job, job.occupations)):
        return None
    error, is_alone = size_between(job, 0.25, 1.0), job.random.random() < 0.4
    wrong = [occupation] if is_alone else [each for each in job.occupations if each["round"] == occupation["round"]]
    for each in wrong:
        each["z"] += error
    _take_means(job)
    names = [occupation["id"]] if is_alone else []
    return planted("occupation", 1, *names, in_height=True, is_plain=len(_of(job, occupation["id"])) > 1)


def levelling_slip(job: Job) -> Planted | None:
    if section := pick(job, job.sections):
        section["level_dh"] += size_between(job, 0.15, 1.0)
        return planted("levelling", 1, in_height=True, is_plain=True)
    return None


def restarted_numbers(job: Job) -> Planted | None:
    """The second book numbers its detail points from 1 again. Those that it repeats keep their numbers."""
    if not job.second_book:
        halve(job)
    taken = {row["target"] for row in job.rows[: job.second_book]}
    later = [row["target"] for row in job.rows[job.second_book :] if row["true"] in job.detail_points]
    repeated = taken.intersection(later)
    free = (name for name in map(str, range(1, len(job.rows) + 1)) if name not in repeated)
    details = (name for name in dict.fromkeys(later) if name not in taken)
    numbers = dict(zip(details, free))
    for row in job.rows[job.second_book :]:
        row["target"] = numbers.get(row["target"], row["target"])
    return planted("number_reused", 0, is_plain=True)


def another_site(job: Job) -> Planted | None:
    """The list has the same numbers, and points that are scattered about as widely."""
    if job.occupations:
        return None
    places = np.array([values[:2] for values in job.known.values()])
    for values in job.known.values():
        values[:2] = (places.mean(axis=0) + 3000 + job.random.normal(0, places.std(axis=0).max(), 2)).tolist()
    return planted("known_point", 2, is_plain=True)


def degrees_as_gon(job: Job) -> Planted:
    for row in job.rows[job.second_book :]:
        row["direction"], row["zenith"] = 0.9 * row["direction"], 0.9 * row["zenith"]
    return planted("angle_unit", 0, is_plain=True)


def second_prism(job: Job) -> Planted | None:
    """The second day's crew has a prism with another constant."""
    if not job.second_book:
        return None
    constant = pick(job, [-0.034, -0.030, 0.030, 0.034, 0.064])
    for row in job.rows[job.second_book :]:
        row["slope_dist"] += constant
    return planted("distances", 1)


DAY_MISTAKES: dict[str, Callable[[Job], Planted | None]] = {
    plant.__name__.replace("_", " "): plant
    for plant in (
        *(false_fix, float_fix, antenna_height, levelling_slip),
        *(restarted_numbers, another_site, degrees_as_gon, second_prism),
    )
}
