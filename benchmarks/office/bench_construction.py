"""foot_point, intersection_circle and tape_construction against bare PyQGIS loops. See docs/benchmarks.md."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np
from harness import Comparison, main
from qgis.core import QgsGeometry, QgsPoint
from qgis_session import Session, write_table

from office.bench_stake_out import CROSSED, bare, known_points, smernik, write_points

Made = Iterator[tuple[list[Any], QgsGeometry]]
FOOT = {"point": 12 + 30j, "point_a": -40, "point_b": 40}
FOOT_ON_ARC = {**FOOT, "point_c": 50 + 30j}
CUT = {"point_a": 10, "point_b": 12 + 90j, "point_c": 50, "point_d": 50j, "point_e": -50}
HOUSE = (0.0, 12.01, 7.0, 4.0, -8.99)
HOUSE_END = 8 + 16j


def write_shapes(shape: dict[str, complex], count: int, folder: Path) -> dict[str, list[str]]:
    """Copies of a shape, each moved and turned. Gives the numbers of their points, by role."""
    uniform = np.random.default_rng(1).uniform
    origin, turn = uniform(0, 9000, count) + 1j * uniform(0, 9000, count), np.exp(1j * uniform(0, 7, count))
    spots = np.concatenate([origin + turn * spot for spot in shape.values()])
    ids = {role: [f"{role[-1]}{row}" for row in range(count)] for role in shape}
    write_points(folder, "points", [name for own in ids.values() for name in own], np.c_[spots.imag, spots.real])
    return ids


def write_figures(shape: dict[str, complex], rows: int, folder: Path) -> None:
    solution = {"solution": ["2"] * rows} if shape is CUT else {}
    write_table(
        folder, "input", {"target": list(map(str, range(rows))), **write_shapes(shape, rows, folder), **solution}
    )


def write_houses(rows: int, folder: Path) -> None:
    count = rows // len(HOUSE)
    write_shapes({"a": 0, "b": HOUSE_END}, count, folder)
    figures = [str(house) for house in range(count) for _side in HOUSE]
    targets = [f"{corner}{house}" for house in range(count) for corner in "apqrb"]
    write_table(folder, "input", {"figure": figures, "target": targets, "length": list(HOUSE) * count})


def made(name: str, point: complex, method: str) -> tuple[list[Any], QgsGeometry]:
    values = [name, point.imag, point.real, None, method, 0.005, 0.005, 0.005, "ok", ""]
    return values, QgsGeometry(QgsPoint(-point.imag, -point.real))


def centre_of(a: complex, b: complex, c: complex) -> complex:
    ratio = (c - a) / (b - a)
    return a + (b - a) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)


def feet(session: Session) -> Made:
    known = known_points(session)
    for feature in session.layer("input").getFeatures():
        _fid, target, *names = feature.attributes()
        point, a, b, *third = (known[name] for name in names)
        if third:
            centre = centre_of(a, b, *third)
            yield made(target, centre + (point - centre) * abs(a - centre) / abs(point - centre), "foot_point")
        else:
            yield made(target, a + (b - a) * ((point - a) / (b - a)).real, "foot_point")


def cuts(session: Session) -> Made:
    known = known_points(session)
    for feature in session.layer("input").getFeatures():
        _fid, target, *names, solution = feature.attributes()
        a, b, c, d, e = (known[name] for name in names)
        centre, along = centre_of(c, d, e), (b - a) / abs(b - a)
        local = (centre - a) / along
        half_chord = math.sqrt(abs(c - centre) ** 2 - local.imag**2) * (-1 if solution == "1" else 1)
        yield made(target, a + along * (local.real + half_chord), "intersection_circle")


def corners(session: Session) -> Made:
    known, rows = known_points(session), (feature.attributes() for feature in session.layer("input").getFeatures())
    for _figure, (first, *sides) in groupby(rows, lambda row: row[1]):
        heading, local = 1 + 0j, [0j]
        for *_names, length in sides:
            heading *= 1j if length > 0 else -1j
            local.append(local[-1] + heading * abs(length))
        start = known[first[2]]
        factor = (known[sides[-1][2]] - start) / local[-1]
        for side, corner in zip(sides[:-1], local[1:]):
            yield made(side[2], start + factor * corner, "tape_construction")


CHECKS = [
    Comparison(
        name, 100_000, inputs, partial(smernik, name.split(",")[0]), partial(bare, loop, CROSSED), "bare loop", 1.5
    )
    for name, inputs, loop in (
        ("foot_point, lines", partial(write_figures, FOOT), feet),
        ("foot_point, arcs", partial(write_figures, FOOT_ON_ARC), feet),
        ("intersection_circle", partial(write_figures, CUT), cuts),
        ("tape_construction", write_houses, corners),
    )
]

if __name__ == "__main__":
    main(CHECKS)
