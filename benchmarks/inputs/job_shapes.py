"""Simulated total-station jobs as they come from the field, made without the plugin's own geometry."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

GON = math.pi / 200
SIGMA_ANGLE, SIGMA_DISTANCE = 0.001 * GON, 0.003
_ORIGIN = complex(1_104_000, 748_000)
"""Places are x + iy, so that the argument of a difference is its bearing."""
Row = dict[str, Any]


@dataclass
class Job:
    random: np.random.Generator
    known_error: float
    pole: float
    """Metres: the sigma of a known coordinate, and of holding the prism."""
    two_faces: bool = False
    has_roles: bool = True
    places: dict[str, complex] = field(default_factory=dict)
    known: dict[str, list[float]] = field(default_factory=dict)
    """y, x and z, as the list has them."""
    rows: list[Row] = field(default_factory=list)
    """In radians. `true` is the point that was really sighted, and `on` the one that was stood on."""
    towers: set[str] = field(default_factory=set)
    """Points with no prism."""
    occupations: list[Row] = field(default_factory=list)
    """A known point that has some is not in the list."""
    sections: list[Row] = field(default_factory=list)
    """Levelled."""
    second_book: int = 0
    """Its first row, if there is one."""
    detail_points: set[str] = field(default_factory=set)

    def height(self, name: str) -> float:
        local = self.places[name] - _ORIGIN
        return 400 + 0.06 * local.real + 4 * math.sin(local.imag / 40)

    def reach(self, row: Row) -> float:
        return abs(self.places[row["true"]] - self.places[row["on"]])

    def place(self, name: str, around: complex | str, reach: tuple[float, float], bearing: float | None = None) -> str:
        centre = self.places[around] if isinstance(around, str) else _ORIGIN + around
        turn = self.random.uniform(0, 400) if bearing is None else bearing + self.random.uniform(-15, 15)
        self.places[name] = centre + cmath.rect(self.random.uniform(*reach), turn * GON)
        return name

    def give(self, name: str) -> str:
        true = self.places[name].imag, self.places[name].real, self.height(name)
        self.known[name] = (true + self.random.normal(0, self.known_error, 3) * (1, 1, 1.5)).round(3).tolist()
        return name

    def details(self, around: str, count: int) -> list[str]:
        last = len(self.detail_points) + count
        names = [self.place(str(last - each), around, (4, 45)) for each in range(count)][::-1]
        self.detail_points.update(names)
        return names

    def set_up(self, station: str, control: Sequence[str], shared: Sequence[str] = ()) -> list[str]:
        """Shoots the control, some detail points, and mostly a closing sight. Gives those detail points."""
        zero, setup = self.random.uniform(0, 2 * math.pi), str(len({row["setup"] for row in self.rows}) + 1)
        own = self.details(station, int(self.random.integers(5, 12)))
        plan = [(name, "orientation" if name in self.known else "", False) for name in control]
        plan += [(name, role, True) for name, role, _ in plan[::-1]] if self.two_faces else []
        plan += [(name, "detail", False) for name in (*shared, *own)]
        plan += [(control[0], "detail", False)] if self.random.random() < 0.75 else []
        h_station = round(self.random.uniform(1.4, 1.7), 2)
        for target, role, second in plan:
            ends = {"setup": setup, "station": station, "target": target, "on": station, "true": target}
            readings = self._readings(station, target, zero, h_station, second)
            self.rows.append(
                {**ends, "role": role * self.has_roles, "h_station": h_station, "h_target": 1.5, **readings}
            )
        return own

    def _readings(self, station: str, target: str, zero: float, h_station: float, second: bool) -> Row:
        noise = self.random.normal
        sight = self.places[target] + complex(*noise(0, self.pole, 2)) - self.places[station]
        rise = self.height(target) + 1.5 - self.height(station) - h_station - 0.87 * abs(sight) ** 2 / 12_761_407
        collimation = (-1 if second else 1) * 0.003 * GON * self.two_faces
        direction = cmath.phase(sight) - zero + collimation + noise(0, SIGMA_ANGLE) + math.pi * second
        zenith = math.atan2(abs(sight), rise) + noise(0, SIGMA_ANGLE)
        return {
            "direction": direction % (2 * math.pi),
            "zenith": 2 * math.pi - zenith if second else zenith,
            "slope_dist": math.nan
            if target in self.towers
            else math.hypot(abs(sight), rise) + noise(0, SIGMA_DISTANCE),
        }

    def ring(self) -> list[str]:
        """Five known points around the site."""
        return [self.give(self.place(f"400{number + 1}", 0j, (70, 150), 80 * number)) for number in range(5)]

    def some(self, names: Sequence[str], least: int, most: int) -> list[str]:
        return self.random.permutation(names)[: self.random.integers(least, most + 1)].tolist()


def known_stations(job: Job) -> None:
    ring = job.ring()
    for station in job.some(ring, 3, 4):
        job.set_up(station, job.some([name for name in ring if name != station], 2, 3))


def free_stations(job: Job) -> None:
    ring, shared = job.ring(), list[str]()
    for number in range(int(job.random.integers(3, 5))):
        shared = job.set_up(job.place(f"500{number + 1}", 0j, (5, 40)), job.some(ring, 3, 4), shared)[:1]


def mixed(job: Job) -> None:
    """A known station, a free one, and one that the first has shot."""
    ring = job.ring()
    job.place("5002", "4001", (40, 55), 200)
    job.set_up("4001", [*job.some(ring[1:], 2, 3), "5002"])
    job.set_up(job.place("5001", 0j, (5, 40)), job.some(ring, 3, 4))
    job.set_up("5002", ["4001", *job.some(ring[2:4], 1, 2)])


def towers(job: Job) -> None:
    """Far orientations with no distance, a resection on them, and a spire that is intersected."""
    far = [job.give(job.place(f"401{number}", 0j, (400, 900), 100 * number)) for number in range(4)]
    near = [job.give(job.place(f"400{number + 1}", 0j, (50, 80), 200 * number)) for number in range(2)]
    job.towers = {*far, job.place("6001", 0j, (120, 160), 100)}
    job.place("5001", 0j, (10, 30), 300)
    job.set_up("4001", [*job.some(far, 2, 3), *near[1 : job.random.integers(1, 3)], "6001"])
    job.set_up("5001", [*far, *job.some(near, 0, 1), "6001"])
    job.set_up("4002", [*job.some(far, 2, 3), "6001"])


def two_faces(job: Job) -> None:
    job.two_faces = True
    (mixed, traverse)[job.random.integers(2)](job)


def traverse(job: Job, stations: int = 0) -> None:
    """Oriented at both ends. A long one also sights a known point from every fourth station."""
    route = [job.give(job.place("4001", 0j, (0, 1)))]
    for number in range(stations or int(job.random.integers(2, 5))):
        route.append(job.place(str(5001 + number), route[-1], (60, 110), 100 + 30 * (-1) ** number))
    route.append(job.give(job.place("4002", route[-1], (60, 110), 100)))
    for place, station in enumerate(route):
        control = [*route[max(place - 1, 0) : place], *route[place + 1 : place + 2]]
        sides = (0, 230) if station in job.known else (0,) * bool(stations and place % 4 == 0)
        far = [job.give(job.place(str(4001 + len(job.known)), station, (120, 250), side)) for side in sides]
        job.set_up(station, [*far, *control])


def linked_free_stations(job: Job) -> None:
    """Each sees too few known points, or just enough, and shares three detail points with the next."""
    shared: list[str] = []
    for number, count in enumerate((int(job.random.integers(1, 3)), 1, int(job.random.integers(1, 3)))):
        station = job.place(f"500{number + 1}", 70j * number, (0, 8))
        known = [
            job.give(job.place(str(4001 + len(job.known)), station, (70, 130), 200 * (number + side) + 60 * side))
            for side in range(count)
        ]
        links = [
            job.place(f"9{number}{side}", 70j * number + 35j + 25 * (side - 1), (0, 6))
            for side in range(3 * (number < 2))
        ]
        job.set_up(station, known, [*shared, *links])
        shared = links


def long_traverse(job: Job) -> None:
    """Too large to be examined whole."""
    traverse(job, 60)


SHAPES: dict[str, Callable[[Job], None]] = {
    shape.__name__.replace("_", " "): shape
    for shape in (known_stations, free_stations, mixed, traverse, linked_free_stations, two_faces, towers)
}


def simulated(shape: Callable[[Job], None], seed: Sequence[int]) -> Job:
    """The known points are 1 to 3 cm off, and the pole 2 to 6 mm."""
    random = np.random.default_rng(seed)
    job = Job(
        random, random.uniform(0.01, 0.03) / math.sqrt(2), random.uniform(0.002, 0.006), has_roles=random.random() < 0.6
    )
    shape(job)
    return job
