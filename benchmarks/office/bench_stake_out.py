"""stake_out and intersection_lines against bare PyQGIS loops. See docs/benchmarks.md."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from harness import Comparison, main
from qgis.core import QgsFeature, QgsFeatureSink, QgsGeometry, QgsPoint, QgsVectorLayer
from qgis_session import Session, write_table

ORIGIN = np.array([483_000.0, 1_231_000.0])
SCALE = 0.99985
Loop = Callable[[Session], Iterator[tuple[list[Any], QgsGeometry]]]
STAKED = (
    "LineString?field=station:string&field=target:string&field=angle:double&field=distance:double"
    "&field=chainage:double&field=offset:double&field=ref:string&field=status:string&field=note:string"
)
CROSSED = (
    "Point?field=id:string&field=y:double&field=x:double&field=z:double&field=method:string"
    "&field=m_y:double&field=m_x:double&field=m_xy:double&field=status:string&field=note:string"
)


def write_points(folder: Path, name: str, ids: list[str], yx: Any) -> None:
    east, north = (-ORIGIN - yx).T.tolist()
    write_table(folder, name, {"id": ids, "east": east, "north": north})


def write_targets(parcels: bool, rows: int, folder: Path) -> None:
    write_points(folder, "points", ["S", "R"], np.array([[-5.0, -7.0], [900.0, 400.0]]))
    side = math.ceil(rows**0.5)
    corners = 20.0 * np.column_stack(np.divmod(np.arange(rows), side))
    write_points(folder, "corners" if parcels else "targets", [str(row) for row in range(rows)], corners)
    if parcels:
        session = Session(folder)
        squares = {"SHAPE": 0, "WIDTH": 20, "HEIGHT": 20, "OUTPUT": str(folder / "targets.gpkg")}
        session.results("native:rectanglesovalsdiamonds", INPUT=session.layer("corners"), **squares)


def write_lines(reach: float, rows: int, folder: Path) -> None:
    """The segments are 80 m long, and start `reach` metres before the crossing."""
    generator = np.random.default_rng(1)
    crossing, turn = generator.uniform(0, 9000, (rows, 2)), generator.uniform(0, 7, rows)
    ends = [
        crossing + step * np.column_stack([np.sin(turn + angle), np.cos(turn + angle)])
        for angle in (0.0, 1.2)
        for step in (-reach, 80 - reach)
    ]
    ids = {f"point_{end}": [f"{end}{row}" for row in range(rows)] for end in "abcd"}
    write_points(folder, "points", [name for names in ids.values() for name in names], np.vstack(ends))
    offsets = {name: generator.uniform(-3, 3, rows).tolist() for name in ("offset_ab", "offset_cd")}
    write_table(folder, "input", {"target": [str(row) for row in range(rows)], **ids, **offsets})


def known_points(session: Session) -> dict[str, complex]:
    """x + iy."""
    known = {}
    for feature in session.layer("points").getFeatures():
        point = feature.geometry().asPoint()
        known[feature["id"]] = complex(-point.y(), -point.x())
    return known


def stake(session: Session) -> Iterator[tuple[list[Any], QgsGeometry]]:
    known, seen = known_points(session), set()
    station, base = known["S"], known["R"] - known["S"]
    start, turn = QgsPoint(-station.imag, -station.real), abs(base) / base / SCALE
    for feature in session.layer("targets").getFeatures():
        name = feature["id"]
        for number, vertex in enumerate(feature.geometry().vertices(), 1):
            place = complex(-vertex.y(), -vertex.x())
            if place not in seen:
                seen.add(place)
                local = (place - station) * turn
                angle = math.atan2(local.imag, local.real) * 200 / math.pi % 400
                values = ["S", f"{name}:{number}", angle, abs(local), local.real, local.imag, "R", "ok", ""]
                yield values, QgsGeometry.fromPolyline([start, vertex])


def intersect(session: Session) -> Iterator[tuple[list[Any], QgsGeometry]]:
    known = known_points(session)
    for feature in session.layer("input").getFeatures():
        _fid, target, *ends, offset_ab, offset_cd = feature.attributes()
        a, b, c, d = (known[end] for end in ends)
        first, second = (b - a) / abs(b - a), (d - c) / abs(d - c)
        a, c = a + 1j * offset_ab * first, c + 1j * offset_cd * second
        point = a + first * ((c - a) / second).imag / (first / second).imag
        values = [target, point.imag, point.real, None, "intersection_lines", 0.005, 0.005, 0.005, "ok", ""]
        yield values, QgsGeometry(QgsPoint(-point.imag, -point.real))


def account(layer: QgsVectorLayer) -> str:
    return f"{layer.featureCount()} features, the first {layer.getFeature(1).geometry().asWkt(4)}"


def bare(loop: Loop, definition: str, _rows: int, folder: Path) -> Callable[[], str]:
    session = Session(folder)

    def timed() -> str:
        layer = QgsVectorLayer(f"{definition}&crs=EPSG:5514", "output", "memory")
        sink, feature = layer.dataProvider(), QgsFeature(layer.fields())
        for values, geometry in loop(session):
            feature.setAttributes(values)
            feature.setGeometry(geometry)
            sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert)
        return account(layer)

    return timed


def smernik(task: str, _rows: int, folder: Path) -> Callable[[], str]:
    session = Session(folder)

    def timed() -> str:
        if task == "stake_out":
            own = {"TARGETS": session.layer("targets"), "STATION": "S", "REF": "R", "SCALE": SCALE}
        else:
            own = {"INPUT": session.layer("input")}
        return account(session.run(f"smernik:{task}", POINTS=session.layer("points"), **own))

    return timed


_STAKE = partial(smernik, "stake_out"), partial(bare, stake, STAKED), "bare loop", 1.5
_CROSS = partial(smernik, "intersection_lines"), partial(bare, intersect, CROSSED), "bare loop", 1.5
CHECKS = [
    Comparison("stake_out, points", 100_000, partial(write_targets, False), *_STAKE),
    Comparison("stake_out, parcels", 100_000, partial(write_targets, True), *_STAKE),
    Comparison("intersection_lines", 100_000, partial(write_lines, 40.0), *_CROSS),
    Comparison("intersection_lines, all outside", 100_000, partial(write_lines, 90.0), *_CROSS),
]

if __name__ == "__main__":
    main(CHECKS)
