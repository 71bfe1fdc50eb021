"""check_distances and parcel_area against bare PyQGIS loops. See docs/benchmarks.md."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from harness import Comparison, main
from osgeo import gdal
from qgis.core import QgsFeature, QgsFeatureSink, QgsField, QgsGeometry, QgsVectorLayer
from qgis.PyQt.QtCore import QVariant
from qgis_session import Session, write_table


def write_lengths(rows: int, folder: Path) -> None:
    generator = np.random.default_rng(1)
    places = np.round(np.cumsum(generator.uniform(-30, 30, (rows + 1, 2)), axis=0) - (450_000, 1_200_000), 2)
    ids, (east, north) = [str(row + 1) for row in range(rows + 1)], places.T.tolist()
    write_table(folder, "points", {"id": ids, "east": east, "north": north})
    taped = np.hypot(*np.diff(places, axis=0).T) + generator.uniform(0.01, 0.1, rows)
    write_table(folder, "lengths", {"station": ids[:-1], "target": ids[1:], "distance": taped.round(2).tolist()})


def write_parcels(rows: int, folder: Path) -> None:
    """Twelve-sided, in centimetres."""
    generator, angles = np.random.default_rng(1), np.linspace(0, 2 * np.pi, 12, endpoint=False)
    local = np.round(generator.uniform(10, 30, (rows, 12, 1)) * np.column_stack([np.cos(angles), np.sin(angles)]), 2)
    following = np.roll(local, -1, axis=1)
    areas = (local[..., 0] * following[..., 1] - local[..., 1] * following[..., 0]).sum(axis=1) / 2
    rings = local - generator.integers((400_000, 1_150_000), (450_000, 1_200_000), (rows, 1, 2))
    shapes = [f"POLYGON(({','.join(f'{e:.2f} {n:.2f}' for e, n in [*ring, ring[0]])}))" for ring in rings.tolist()]
    ids = [str(row + 1) for row in range(rows)]
    write_table(folder, "text", {"WKT": shapes, "id": ids, "recorded": areas.round().tolist()})
    options = "-a_srs EPSG:5514 -nlt POLYGON -select id,recorded -lco SPATIAL_INDEX=NO"
    gdal.VectorTranslate(str(folder / "parcels.gpkg"), str(folder / "text.gpkg"), options=options)


def smernik(task: str, inputs: dict[str, str], _rows: int, folder: Path) -> Callable[[], int]:
    session = Session(folder)
    layers = {parameter: session.layer(name) for parameter, name in inputs.items()}
    return lambda: session.run(f"smernik:{task}", **layers).featureCount()


def memory_layer(kind: str, words: list[str], numbers: list[str]) -> QgsVectorLayer:
    layer = QgsVectorLayer(f"{kind}?crs=EPSG:5514", "output", "memory")
    fields = [QgsField(name, QVariant.String) for name in words] + [QgsField(name, QVariant.Double) for name in numbers]
    layer.dataProvider().addAttributes(fields)
    layer.updateFields()
    return layer


def length_loop(_rows: int, folder: Path) -> Callable[[], int]:
    session = Session(folder)
    points, lengths = session.layer("points"), session.layer("lengths")

    def loop() -> int:
        known = {feature["id"]: feature.geometry().asPoint() for feature in points.getFeatures()}
        output = memory_layer("LineString", ["station", "target", "status"], ["measured", "computed", "diff", "limit"])
        sink = output.dataProvider()
        for row in lengths.getFeatures():
            _fid, station, target, measured = row.attributes()
            computed = known[station].distance(known[target])
            longer, diff = max(measured, computed), measured - computed
            limit = 2 * math.sqrt(2) * 0.14 * (longer + 12) / (longer + 20)
            status = "ok" if abs(diff) <= limit else "warning"
            feature = QgsFeature()
            feature.setGeometry(QgsGeometry.fromPolylineXY([known[station], known[target]]))
            feature.setAttributes([station, target, status, measured, computed, diff, limit])
            sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert)
        return int(output.featureCount())

    return loop


def area_loop(_rows: int, folder: Path) -> Callable[[], int]:
    parcels = Session(folder).layer("parcels")

    def loop() -> int:
        output = memory_layer("Polygon", ["id", "status"], ["fid", "recorded", "area", "diff", "limit"])
        sink = output.dataProvider()
        for feature in parcels.getFeatures():
            geometry, (fid, name, recorded) = feature.geometry(), feature.attributes()
            area = math.floor(geometry.area() + 0.5)
            status = "ok" if abs(area - recorded) <= 2 else "warning"
            if not geometry.isGeosValid():
                status = "failed"
            feature.setAttributes([name, status, fid, recorded, area, area - recorded, 2.0])
            sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert)
        return int(output.featureCount())

    return loop


_LENGTHS = partial(smernik, "check_distances", {"POINTS": "points", "INPUT": "lengths"})
_AREAS = partial(smernik, "parcel_area", {"INPUT": "parcels"})
CHECKS = [
    Comparison("check_distances", 100_000, write_lengths, _LENGTHS, length_loop, "PyQGIS loop", 1.5),
    Comparison("parcel_area", 100_000, write_parcels, _AREAS, area_loop, "PyQGIS loop", 1.5),
]

if __name__ == "__main__":
    main(CHECKS)
