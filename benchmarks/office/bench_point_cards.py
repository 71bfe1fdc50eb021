"""Point cards against a bare loop that ties each point to its four nearest corners. See docs/benchmarks.md."""

from __future__ import annotations

import math
from collections.abc import Callable
from pathlib import Path

import numpy as np
from harness import Comparison, main
from qgis.core import (
    QgsFeature,
    QgsGeometry,
    QgsPointXY,
    QgsRectangle,
    QgsSpatialIndex,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis_session import Session, write_table

REACH, TIES = 30.0, 4


def write_inputs(rows: int, folder: Path) -> None:
    """Each point stands at a crossing, with a house on every side."""
    generator, side = np.random.default_rng(1), math.ceil(rows**0.5)
    places = 150.0 * np.column_stack(np.divmod(np.arange(rows), side)) - (480_000, 1_230_000)
    east, north = places.T.tolist()
    ids = [str(501 + row) for row in range(rows)]
    write_table(
        folder, "points", {"id": ids, "acc_class": ["3"] * rows, "mark": ["stone"] * rows, "east": east, "north": north}
    )
    session = Session(folder)
    houses, features = QgsVectorLayer("Polygon?crs=EPSG:5514&field=id:string", "houses", "memory"), []
    for signs in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
        near = places + signs * generator.uniform(4, 9, (rows, 2))
        for box in np.hstack([near, near + signs * generator.uniform(8, 14, (rows, 2))]).tolist():
            features.append(QgsFeature(houses.fields()))
            features[-1].setGeometry(QgsGeometry.fromRect(QgsRectangle(*box)))
            features[-1].setAttributes([str(len(features))])
    houses.dataProvider().addFeatures(features)
    options = QgsVectorFileWriter.SaveVectorOptions()
    QgsVectorFileWriter.writeAsVectorFormatV3(
        houses, str(folder / "houses.gpkg"), session.context.transformContext(), options
    )


def smernik(_rows: int, folder: Path) -> Callable[[], int]:
    session = Session(folder)
    inputs = {"POINTS": session.layer("points"), "NEARBY": [session.layer("houses")]}
    return lambda: session.run("smernik:point_cards", **inputs).featureCount()


def bare_loop(_rows: int, folder: Path) -> Callable[[], int]:
    session = Session(folder)
    points, houses = session.layer("points"), session.layer("houses")
    columns = ("station:string", "target:string", "bearing:double", "distance:double", "layer:string")

    def timed() -> int:
        output = QgsVectorLayer("LineString?crs=EPSG:5514&field=" + "&field=".join(columns), "ties", "memory")
        sink, index, corners = output.dataProvider(), QgsSpatialIndex(), {}
        for house in houses.getFeatures():
            index.addFeature(house)
            corners[house.id()] = house["id"], house.geometry().asPolygon()[0][:-1]
        for point in points.getFeatures():
            at: QgsPointXY = point.geometry().asPoint()
            near = [corners[key] for key in index.intersects(QgsRectangle(at, at).buffered(REACH))]
            ties = [(at.distance(corner), name, corner) for name, ring in near for corner in ring]
            for length, name, corner in sorted(ties, key=lambda tie: tie[0])[:TIES]:
                tie = QgsFeature()
                tie.setGeometry(QgsGeometry.fromPolylineXY([at, corner]))
                tie.setAttributes([point["id"], name, (at.azimuth(corner) + 180) / 0.9, length, "houses"])
                sink.addFeature(tie)
        return int(output.featureCount())

    return timed


CHECKS = [Comparison("point_cards", 20_000, write_inputs, smernik, bare_loop, "bare loop", 1.5)]

if __name__ == "__main__":
    main(CHECKS)
