"""A field book from its file to points, against a bare PyQGIS loop. See docs/benchmarks.md."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from harness import Comparison, Growth, main
from qgis.core import NULL, QgsFeature, QgsFeatureRequest, QgsFeatureSink, QgsGeometry, QgsPoint, QgsVectorLayer
from qgis_session import Session, write_table

SIGHTINGS_A_SETUP = 100
ORIENTATIONS = 3
_SCALE = 0.99984
"""Near enough to Křovák's at the site, with its height, for no distance to pass a limit."""
_FAST = QgsFeatureSink.Flag.FastInsert


def write_inputs(free: bool, rows: int, folder: Path) -> None:
    """A MAPA2 file. Each setup has three orientations, and stands on a known point unless it is `free`."""
    generator = np.random.default_rng(1)
    lines = ["9999", "999999999", "00042", "1", "3", "0", "2"]
    known: dict[str, Any] = {}
    for setup in range(max(1, rows // SIGHTINGS_A_SETUP)):
        station = generator.uniform((610_000, 1_130_000, 400), (615_000, 1_135_000, 420))
        bearing, reach = generator.uniform((0, 10), (400, 80), (SIGHTINGS_A_SETUP, 2)).T
        bearing[:ORIENTATIONS], reach[:ORIENTATIONS] = (10, 140, 270), (150, 170, 190)
        rise = generator.uniform(-3, 3, SIGHTINGS_A_SETUP)
        radians = bearing * np.pi / 200
        places = station + np.column_stack([_SCALE * reach * np.sin(radians), _SCALE * reach * np.cos(radians), rise])
        ids = [str(setup * 1000 + number) for number in range(1, SIGHTINGS_A_SETUP + 1)]
        known |= dict(zip(ids[:ORIENTATIONS], places)) | ({} if free else {f"S{setup}": station})
        readings = np.hypot(reach, rise), (bearing + setup) % 400, np.arctan2(reach, rise) * 200 / np.pi
        sights = [f"{name} {s:.3f} 1.50 {hz:.4f} {z:.4f} *fence" for name, s, hz, z in zip(ids, *readings)]
        lines += [f"1 S{setup} 1.50", *sights[:ORIENTATIONS], "-1", *sights[ORIENTATIONS:], "/"]
    (folder / "book.zap").write_text("\n".join([*lines, "-2", ""]), encoding="utf-8")
    y, x, z = np.array(list(known.values())).T
    write_table(folder, "points", {"id": list(known), "z": z.tolist(), "east": (-y).tolist(), "north": (-x).tolist()})


def _file_to_points(session: Session, known: QgsVectorLayer) -> tuple[QgsVectorLayer, QgsVectorLayer]:
    table = session.run("smernik:import_field_book", INPUT=str(session.folder / "book.zap"))
    return table, session.run("smernik:polar_survey", POINTS=known, OBSERVATIONS=table)


def smernik(_rows: int, folder: Path) -> Callable[[], list[int]]:
    session = Session(folder)
    known = session.layer("points")
    return lambda: [layer.featureCount() for layer in _file_to_points(session, known)]


def _plain_rows(layer: QgsVectorLayer) -> list[list[Any]]:
    return [[None if value == NULL else value for value in row.attributes()] for row in layer.getFeatures()]


def bare_loop(_rows: int, folder: Path) -> Callable[[], list[int]]:
    """Writes the same table, reads it back and writes the same points. Their values are ready before it starts."""
    session = Session(folder)
    made = _file_to_points(session, session.layer("points"))
    table, points = (layer.materialize(QgsFeatureRequest().setFilterFids([])) for layer in made)
    sightings, results = map(_plain_rows, made)

    def loop() -> list[int]:
        sink, feature = table.dataProvider(), QgsFeature()
        for values in sightings:
            feature.setAttributes(values)
            sink.addFeature(feature, _FAST)
        for row in table.getFeatures():
            row.attributes()
        sink = points.dataProvider()
        for values in results:
            feature.setGeometry(QgsGeometry(QgsPoint(-values[1], -values[2], values[3])))
            feature.setAttributes(values)
            sink.addFeature(feature, _FAST)
        return [layer.dataProvider().featureCount() for layer in (table, points)]

    return loop


CHECKS = [
    check
    for name, inputs in (
        ("field book to points", partial(write_inputs, False)),
        ("field book to points, free stations", partial(write_inputs, True)),
    )
    for check in (
        Comparison(name, 100_000, inputs, smernik, bare_loop, "bare PyQGIS loop", 2),
        Growth(name, 100_000, inputs, smernik),
    )
]

if __name__ == "__main__":
    main(sorted(CHECKS, key=lambda check: isinstance(check, Growth)))
