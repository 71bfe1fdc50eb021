"""import_vfk against a bare PyQGIS loop. See docs/benchmarks.md."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

import numpy as np
from harness import Comparison, main
from qgis.core import QgsFeature, QgsFeatureSink, QgsGeometry, QgsPointXY
from qgis_session import Session

from office.bench_cadastre import memory_layer

_COLUMNS = (
    "ID N30;STAV_DAT N2;KATUZE_KOD N6;CISLO_ZPMZ N5;CISLO_TL N4;CISLO_BODU N12;UPLNE_CISLO N12;"
    "SOURADNICE_Y N10.2;SOURADNICE_X N10.2;KODCHB_KOD N2"
)


def write_map(rows: int, folder: Path) -> None:
    """As in a real export, each point has both pairs and stands in two boundary lines."""
    places = np.random.default_rng(1).uniform((745_000, 1_045_000), (750_000, 1_050_000), (rows, 2)).tolist()
    points = [
        f"{10**10 + row};0;600001;{row // 500 + 1};;{row % 500 + 1};{row + 1};{y:.2f};{x:.2f};"
        for row, (y, x) in enumerate(places)
    ]
    lines = ['&HVERZE;"6.0"', '&HCODEPAGE;"UTF-8"', f"&BSOBR;{_COLUMNS}", *(f"&DSOBR;{point}" for point in points)]
    lines.append("&BSBP;ID N30;DATUM_VZNIKU D;BP_ID N30;PORADOVE_CISLO_BODU N38;HP_ID N30")
    lines += [f'&DSBP;{row};"19.06.2017 15:00:06";{10**10 + row % rows};1;{row}' for row in range(2 * rows)]
    lines += [f"&BSPOL;{_COLUMNS}", *(f"&DSPOL;{point}3" for point in points), "&K"]
    (folder / "map.vfk").write_bytes("\r\n".join(lines).encode())


def smernik(_rows: int, folder: Path) -> Callable[[], int]:
    session = Session(folder)
    return lambda: session.run("smernik:import_vfk", INPUT=str(folder / "map.vfk")).featureCount()


def bare_loop(_rows: int, folder: Path) -> Callable[[], int]:
    session = Session(folder)

    def loop(_session: Session = session) -> int:
        drawn, measured = [], {}
        with (folder / "map.vfk").open(encoding="utf-8") as file:
            for line in file:
                if line.startswith("&DSOBR;"):
                    drawn.append(line.rstrip().split(";"))
                elif line.startswith("&DSPOL;"):
                    values = line.rstrip().split(";")
                    measured[values[1]] = values
        output = memory_layer("Point", ["id", "quality", "status", "note"], ["y", "x", "y_map", "x_map"])
        sink = output.dataProvider()
        for values in drawn:
            position = measured.get(values[1], values)
            number, y, x = values[3] + values[4].zfill(5) + values[6].zfill(4), float(position[8]), float(position[9])
            feature = QgsFeature()
            feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(-y, -x)))
            feature.setAttributes([number, position[10], "ok", "", y, x, float(values[8]), float(values[9])])
            sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert)
        return int(output.featureCount())

    return loop


CHECKS = [Comparison("import_vfk", 100_000, write_map, smernik, bare_loop, "PyQGIS loop", 1.5)]

if __name__ == "__main__":
    main(CHECKS)
