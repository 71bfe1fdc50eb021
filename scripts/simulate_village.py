"""Writes the simulated survey in examples/village, or in the folder given. It uses none of the plugin's code."""

from __future__ import annotations

import cmath
import math
import sys
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path

import numpy as np
import pyproj
from parts import village_days
from parts.made_up_maps import village_unit
from parts.village_layout import SPIRE_HEIGHT, Village, beside, ground, lay_out
from parts.village_site import coded, second_day

FOLDER = Path(__file__).resolve().parent.parent / "examples" / "village"
SEED = 1
ORIGIN_Y, ORIGIN_X = 748_600.0, 1_104_300.0
KROVAK = "+proj=krovak +lat_0=49.5 +lon_0=24.8333333333333 +alpha=30.2881397527778 +k=0.9999 +ellps=bessel"
RADIUS, REFRACTION = 6_380_703.6105, 0.13
GON = math.pi / 200
ANGLE_NOISE, DISTANCE_NOISE, DISTANCE_PPM = 0.001, 0.003, 2e-6
FIRST_OF_ROVER = 401

KNOWN = {
    "4001": (beside(-12, 4), "kámen"),
    "4002": (beside(412, -4), "kámen"),
    "4003": (-215 - 240j, "ZhB"),
    "4004": (265 - 130j, "ZhB"),
    "4005": (-270 + 190j, "ZhB"),
    "4006": (330 + 560j, "ZhB"),
    "4007": (beside(143, 3.6), "hřeb"),
}
STATIONS = {
    "5001": beside(50, -4),
    "5002": beside(113, 4),
    "5003": beside(172, -4),
    "5004": beside(234, 4),
    "5005": beside(296, -4),
    "5006": beside(352, 4),
    "5007": beside(232, -52),
}
FREE_STATION, SPIRE, CHECK_POINT, CHECK_STATION = "5007", "6001", "4007", "5002"
SETUPS = {
    "4001": (("4003", "4004"), ("5001",)),
    "5001": (("4001",), ("5002",)),
    "5002": (("5001",), ("5003", SPIRE)),
    "5003": (("5002",), ("5004", SPIRE)),
    "5004": (("5003", "4005"), ("5005", SPIRE)),
    "5005": (("5004",), ("5006",)),
    "5006": (("5005", "4002"), ()),
    "4002": (("5006", "4005", "4006"), ()),
    "5007": (("5004", "4004", "4005", "4006"), (SPIRE,)),
}
"""Each station's orientations and its new control points, all in two faces."""
BLUNDER_STATION, BLUNDER_TARGET, BLUNDER = FREE_STATION, "4005", 0.1
SHORTEST_SIGHT, LONGEST_SIGHT = 3.0, 85.0
REPEATED_CODE, REPEATED_WITHIN = "mezník", 45.0
OFFSETS = {"kříž": (0.35, 0.0), "studna": (0.0, -0.8)}
"""From the prism to the point: along the sight, and to its right."""
SPIRE_TARGET_HEIGHT = 0.001
"""In a field book, 0 would mean that no height is wanted."""


@dataclass(frozen=True)
class Point:
    place: complex
    z: float
    code: str

    @classmethod
    def at(cls, place: complex, code: str, above_ground: float = 0.0, digits: int = 3) -> Point:
        """Rounded before it is measured, so that the written coordinates are the exact truth."""
        rounded = complex(round(place.real, digits), round(place.imag, digits))
        return cls(rounded, round(ground(place) + above_ground, digits), code)

    @property
    def yx(self) -> tuple[float, float]:
        return ORIGIN_Y - self.place.imag, ORIGIN_X - self.place.real


@dataclass
class Instrument:
    """A total station, set up."""

    station: Point
    height: float
    zero: float
    """The bearing of the circle's zero, in gon."""
    chance: np.random.RandomState
    projection: pyproj.Proj = field(default_factory=lambda: pyproj.Proj(KROVAK))

    def read(self, target: Point, h_target: float, face: int = 1) -> tuple[float, float, float]:
        """Slope distance, direction and zenith angle, from the triangle with the centre of the Earth."""
        ray = target.place - self.station.place
        y, x = np.mean([self.station.yx, target.yx], axis=0)
        scale = self.projection.get_factors(*self.projection(-y, -x, inverse=True)).parallel_scale
        central = abs(ray) / scale / RADIUS
        near, far = RADIUS + self.station.z + self.height, RADIUS + target.z + h_target
        out, up = far * math.sin(central), far * math.cos(central) - near
        slope, zenith = math.hypot(out, up), (math.atan2(out, up) - REFRACTION * central / 2) / GON
        direction = cmath.phase(-ray) / GON - self.zero
        if face == 2:
            direction, zenith = direction + 200, 400 - zenith
        return (
            self.chance.normal(slope, DISTANCE_NOISE + DISTANCE_PPM * slope),
            self.chance.normal(direction, ANGLE_NOISE),
            self.chance.normal(zenith, ANGLE_NOISE),
        )


def _row(name: str, h_target: float, slope: float, direction: float, zenith: float, *rest: str) -> str:
    return " ".join([f"{name} {slope:.3f} {h_target:.3f} {round(direction, 4) % 400:.4f} {zenith:.4f}", *rest])


class Job:
    def __init__(self, seed: int = SEED) -> None:
        # RandomState's stream is frozen; that of a Generator may change with numpy.
        self.chance = np.random.RandomState(seed)
        self.village: Village = lay_out(self.chance)
        self.points = {name: Point.at(place, code, digits=2) for name, (place, code) in KNOWN.items()}
        # Nothing sights the free station, so the book has no row to carry its code.
        for name, place in STATIONS.items():
            self.points[name] = Point.at(place, "" if name == FREE_STATION else "stanovisko")
        self.points[SPIRE] = Point.at(self.village.spire, "věž", SPIRE_HEIGHT)
        self.h_stations = {name: round(self.chance.uniform(1.45, 1.68), 3) for name in SETUPS}
        self._names: dict[complex, str] = {}
        self.details: dict[str, list[str]] = {name: [] for name in SETUPS}
        self._share_out_details()
        self.line_codes = coded(self.village, self._names, self.details)

    def typed_code(self, name: str) -> str:
        """A boundary mark stays one, beside the fence that ends on it."""
        code = self.points[name].code
        return " ".join(filter(None, (code * (code == REPEATED_CODE), self.line_codes.get(name)))) or code

    def _share_out_details(self) -> None:
        """A point goes to the nearest station that sees it, and is numbered in the order of the book."""
        seen = [(place, code, self._stations_for(place, code)) for place, code in self.village.details]
        order = list(SETUPS)
        measured = sorted((entry for entry in seen if entry[2]), key=lambda entry: min(map(order.index, entry[2])))
        for number, (place, code, stations) in enumerate(measured, 1):
            self.points[str(number)], self._names[place] = Point.at(place, code), str(number)
            for station in stations:
                self.details[station].append(str(number))
        self.details[CHECK_STATION].append(CHECK_POINT)

    def _stations_for(self, place: complex, code: str) -> list[str]:
        reach = {name: abs(place - self.points[name].place) for name in SETUPS}
        able = [
            name
            for name in sorted(reach, key=reach.__getitem__)
            if SHORTEST_SIGHT < reach[name] < min(LONGEST_SIGHT, self._farthest_orientation(name))
            and self.village.is_clear(self.points[name].place, place)
        ]
        return able[:1] + [name for name in able[1:2] if code == REPEATED_CODE and reach[name] < REPEATED_WITHIN]

    def _farthest_orientation(self, station: str) -> float:
        return max(abs(self.points[name].place - self.points[station].place) for name in SETUPS[station][0])

    def field_book(self) -> list[str]:
        lines = [";Simulated survey of a village", "9999", "999999999", "00001", "1", "3", "0", "2"]
        for name, (orientations, new_points) in SETUPS.items():
            instrument = Instrument(self.points[name], self.h_stations[name], self.chance.uniform(0, 400), self.chance)
            lines.append(f"1 {name} {instrument.height:.3f}")
            lines += self._control_rows(instrument, name, orientations)
            lines += ["-1", *self._control_rows(instrument, name, new_points)]
            # The noise is drawn in the order of the numbers, however the points were walked.
            rows = {target: self._detail_row(instrument, target) for target in sorted(self.details[name], key=int)}
            lines += [*map(rows.__getitem__, self.details[name]), "/"]
        return [*lines, "-2"]

    def _control_rows(self, instrument: Instrument, station: str, targets: tuple[str, ...]) -> list[str]:
        rows = []
        for name in targets:
            point = self.points[name]
            if name != SPIRE and not self.village.is_clear(instrument.station.place, point.place):
                raise ValueError(f"A building hides {name} from {station}.")
            h_target = SPIRE_TARGET_HEIGHT if name == SPIRE else self.h_stations.get(name, 2.0)
            blunder = BLUNDER if (station, name) == (BLUNDER_STATION, BLUNDER_TARGET) else 0.0
            code = () if name in KNOWN else ("*", point.code)
            for face in (1, 2):
                slope, direction, zenith = instrument.read(point, h_target, face)
                rows.append(_row(name, h_target, 0.0 if name == SPIRE else slope, direction + blunder, zenith, *code))
        return rows

    def _detail_row(self, instrument: Instrument, name: str) -> str:
        point = self.points[name]
        h_target, offsets = 2.0 if point.code in ("plot", "strom") else 1.5, []
        if point.code in OFFSETS:
            along, right = OFFSETS[point.code]
            ray = point.place - instrument.station.place
            ahead = math.sqrt(abs(ray) ** 2 - right**2)
            point = replace(point, place=instrument.station.place + ray * (ahead - along) / complex(ahead, right))
            offsets = [f": {along:.2f} {right:.2f}"]
        return _row(name, h_target, *instrument.read(point, h_target), *offsets, "*", self.typed_code(name))

    def known_points(self) -> list[str]:
        known = ((name, self.points[name]) for name in KNOWN)
        rows = [f"{name}  {p.yx[0]:.2f}  {p.yx[1]:.2f}  {p.z:.2f}  {p.code}" for name, p in known]
        return ["; Simulated points in S-JTSK: number, y, x, height, code", *rows]

    def rover_file(self) -> list[str]:
        """The second day. A corner that the first day has keeps its number."""
        chance, numbers, rows = np.random.RandomState(SEED), count(FIRST_OF_ROVER), []
        unfinished = [ring for ring in self.village.buildings if sum(each in self._names for each in ring) < 3]
        for place, lift, code in second_day(self.village, unfinished, chance):
            point, name = Point.at(place, code, lift), self._names.get(place) or next(numbers)
            y, x, z = chance.normal((*point.yx, point.z), village_days.ROVER_NOISE)
            rows.append(f"{name},{y:.3f},{x:.3f},{z:.3f},{code},fixed,0.012")
        return ["id,y,x,z,code,solution,hrms", *rows]

    def truth(self) -> list[str]:
        rows = [
            f"{name},{p.yx[0]:.3f},{p.yx[1]:.3f},{p.z:.3f},{self.typed_code(name)}" for name, p in self.points.items()
        ]
        return ["id,y,x,z,code", *rows]


def on_ground(place: complex) -> village_days.Place:
    point = Point.at(place, "")
    return (*point.yx, point.z)


def write(folder: Path) -> None:
    job = Job()
    true = {name: (*point.yx, point.z) for name, point in job.points.items()}
    files = {
        "known_points.txt": job.known_points(),
        "village.zap": job.field_book(),
        "truth.csv": job.truth(),
        "site_rover.csv": job.rover_file(),
        "control_rover.csv": village_days.control_rover(on_ground, true, SEED),
        "levelling.csv": village_days.levelling_book(true, SEED),
        "house.txt": village_days.house_design(on_ground),
        "house_pegs.csv": village_days.house_pegs(on_ground, SEED),
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, lines in files.items():
        (folder / name).write_bytes("\n".join([*lines, ""]).encode())
    unit = village_unit(job.village, lambda place: complex(ORIGIN_Y - place.imag, ORIGIN_X - place.real))
    unit.write(folder / "map.vfk")


if __name__ == "__main__":
    write(Path(sys.argv[1]) if len(sys.argv) > 1 else FOLDER)
