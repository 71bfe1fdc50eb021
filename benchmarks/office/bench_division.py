"""divide_parcel against a bare PyQGIS loop. See docs/benchmarks.md."""

from __future__ import annotations

import math
from collections.abc import Callable
from pathlib import Path

from harness import Comparison, main
from qgis.core import QgsFeature, QgsFeatureSink, QgsGeometry, QgsRectangle
from qgis_session import Session

from office.bench_cadastre import memory_layer, write_parcels

PARTS = 3


def smernik(_rows: int, folder: Path) -> Callable[[], int]:
    session = Session(folder)
    parcels = session.layer("parcels")
    return lambda: session.run("smernik:divide_parcel", INPUT=parcels, PARTS=PARTS, BEARING=200).featureCount()


def strip(parcel: QgsGeometry, west: float, east: float) -> QgsGeometry:
    box = parcel.boundingBox()
    return parcel.intersection(QgsGeometry.fromRect(QgsRectangle(west, box.yMinimum(), east, box.yMaximum())))


def next_part(parcel: QgsGeometry, west: float, left: float, wanted: float) -> tuple[QgsGeometry, float]:
    """By false position, to a hundredth of a square metre. `left` is the area east of `west`."""
    low, under, high, over = west, -wanted, parcel.boundingBox().xMaximum(), left - wanted
    while True:
        east = low - under * (high - low) / (over - under)
        part = strip(parcel, west, east)
        miss = part.area() - wanted
        if abs(miss) < 0.01:
            return part, east
        low, under, high, over = (east, miss, high, over) if miss < 0 else (low, under, east, miss)


def loop(_rows: int, folder: Path) -> Callable[[], int]:
    parcels = Session(folder).layer("parcels")

    def divide() -> int:
        output = memory_layer("MultiPolygon", ["id", "status"], ["part", "area", "wanted"])
        sink, feature = output.dataProvider(), QgsFeature()
        for parcel in parcels.getFeatures():
            shape = parcel.geometry()
            box, wanted = shape.boundingBox(), shape.area() / PARTS
            west = box.xMinimum()
            for number in range(1, PARTS + 1):
                if number < PARTS:
                    part, west = next_part(shape, west, wanted * (PARTS - number + 1), wanted)
                else:
                    part = strip(shape, west, box.xMaximum())
                part.convertToMultiType()
                feature.setGeometry(part)
                feature.setAttributes([parcel["id"], "ok", number, math.floor(part.area() + 0.5), wanted])
                sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert)
        return int(output.featureCount())

    return divide


CHECKS = [Comparison("divide_parcel", 5_000, write_parcels, smernik, loop, "PyQGIS loop", 1.5)]

if __name__ == "__main__":
    main(CHECKS)
