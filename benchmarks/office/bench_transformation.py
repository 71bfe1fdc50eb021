"""`transform_points` against a bare PyQGIS loop that is given the parameters. See docs/benchmarks.md."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from harness import Comparison, main
from qgis.core import QgsFeatureSink, QgsMemoryProviderUtils
from qgis.PyQt.QtGui import QTransform
from qgis_session import Session, write_table

ORIGIN = np.array([-480_000.0, -1_230_000.0])
MATRIX, SHIFT = np.array([[0.9999, 0.0141], [-0.0141, 0.9999]]), np.array([120.0, -80.0])


def write_inputs(polygons: bool, rows: int, folder: Path) -> None:
    generator = np.random.default_rng(1)
    common, places = (ORIGIN + generator.uniform(0, 3000, (count, 2)) for count in (20, rows))
    for name, ordinates in (("source", common), ("target", common @ MATRIX + SHIFT), ("input", places)):
        east, north = ordinates.T.tolist()
        columns: dict[str, list[Any]] = {"id": [str(row) for row in range(len(east))], "z": [300.0] * len(east)}
        if polygons and name == "input":
            rings = (ordinates[:, None] + [[0, 0], [9, 0], [9, 7], [4, 9], [0, 7], [0, 0]]).tolist()
            shapes = {"WKT": ["POLYGON((" + ",".join(f"{e} {n}" for e, n in ring) + "))" for ring in rings]}
            write_table(folder, name, {**columns, **shapes})
        else:
            write_table(folder, name, {**columns, "east": east, "north": north})


def smernik(_rows: int, folder: Path) -> Callable[[], int]:
    session = Session(folder)
    inputs = {name.upper(): session.layer(name) for name in ("input", "source", "target")}
    return lambda: session.run("smernik:transform_points", **inputs).featureCount()


def bare_loop(_rows: int, folder: Path) -> Callable[[], int]:
    layer = Session(folder).layer("input")

    def loop() -> int:
        output = QgsMemoryProviderUtils.createMemoryLayer("moved", layer.fields(), layer.wkbType(), layer.crs())
        sink, transform = output.dataProvider(), QTransform(*MATRIX.ravel().tolist(), *SHIFT.tolist())
        for feature in layer.getFeatures():
            geometry = feature.geometry()
            geometry.transform(transform)
            feature.setGeometry(geometry)
            sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert)
        return int(output.featureCount())

    return loop


CHECKS = [
    Comparison(
        f"transform_points, {name}", 100_000, partial(write_inputs, polygons), smernik, bare_loop, "PyQGIS loop", 1.5
    )
    for name, polygons in (("points", False), ("polygons", True))
]

if __name__ == "__main__":
    main(CHECKS)
