"""Large lists against a bare loop, and how soon each reader answers Cancel. See docs/benchmarks.md."""

from __future__ import annotations

import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from harness import Check, Comparison, Latency, main
from inputs import networks
from qgis.core import QgsFeature, QgsFeatureSink, QgsGeometry, QgsPoint, QgsVectorLayer
from qgis_session import Session, Watch
from smernik.formats.gama.reader import read_gama

from survey import bench_fieldwork

_FIELDS = "id:string y:double x:double z:double quality:string code:string status:string note:string"
_LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def _points(rows: int) -> list[list[str]]:
    places = np.random.default_rng(1).uniform((610_000, 1_130_000, 300), (650_000, 1_170_000, 600), (rows, 3))
    return [[str(n), f"{y:.2f}", f"{x:.2f}", f"{z:.2f}", "3", "plot"] for n, (y, x, z) in enumerate(places.tolist(), 1)]


def write_list(separator: str, rows: int, folder: Path) -> None:
    header = [] if separator == " " else [["id", "y", "x", "z", "quality", "code"]]
    (folder / "list.csv").write_text("".join(separator.join(row) + "\n" for row in header + _points(rows)))


def write_workbook(rows: int, folder: Path) -> None:
    cells = ("".join(f"<c><v>{cell}</v></c>" for cell in row[:4]) for row in _points(rows))
    with zipfile.ZipFile(folder / "list.xlsx", "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("xl/workbook.xml", f'<workbook xmlns:r="{_LINKS}"><sheet name="a" r:id="a"/></workbook>')
        book.writestr("xl/_rels/workbook.xml.rels", '<Relationship Id="a" Target="a.xml"/>')
        book.writestr("xl/a.xml", f"<sheetData>{''.join(f'<row>{row}</row>' for row in cells)}</sheetData>")


def write_sightings(rows: int, folder: Path) -> None:
    lines = (f"S{n // 100};{n};{n % 400},1234;99,5678;{10 + n % 70},123;1,52;1,50\n" for n in range(rows))
    (folder / "book.csv").write_text("station;target;direction;zenith;slope_dist;h_station;h_target\n" + "".join(lines))


def write_gsi(rows: int, folder: Path) -> None:
    words = "21.322+12345678 22.322+09956780 31..00+00045123 87..10+00001500"
    lines = (f"110001+{n:08} {words}\n" for n in range(1, rows))
    (folder / "book.gsi").write_text(
        "110001+000000S1 84..10+00100000 85..10+00100000 88..10+00001520\n" + "".join(lines)
    )


def write_rays(rows: int, folder: Path) -> None:
    write_list(";", 1000, folder)
    lines = (f"{1 + n % 1000};P{n};{n % 400},1234;{10 + n % 70},123\n" for n in range(rows))
    (folder / "rays.csv").write_text("station;target;bearing;distance\n" + "".join(lines))


def imported(_rows: int, folder: Path) -> Callable[[], int]:
    session = Session(folder)
    return lambda: session.run("smernik:import_coordinates", INPUT=str(folder / "list.csv")).featureCount()


def bare_loop(separator: str, _rows: int, folder: Path) -> Callable[[], int]:
    """Splits each line and writes the same fields. It detects and checks nothing."""
    Session(folder)

    def loop() -> int:
        fields = "".join(f"&field={field}" for field in _FIELDS.split())
        layer = QgsVectorLayer(f"PointZ?crs=EPSG:5514{fields}", "points", "memory")
        sink, feature = layer.dataProvider(), QgsFeature()
        with (folder / "list.csv").open() as file:
            if separator != " ":
                next(file)
            for line in file:
                name, *numbers, quality, code = line.rstrip().split(separator)
                y, x, z = map(float, numbers)
                feature.setGeometry(QgsGeometry(QgsPoint(-y, -x, z)))
                feature.setAttributes([name, y, x, z, quality, code, "ok", ""])
                sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert)
        # Freeing the layer is no part of the work.
        _kept.append(layer)
        return int(sink.featureCount())

    return loop


_kept: list[QgsVectorLayer] = []


def watched(algorithm: str, files: dict[str, str], as_layers: bool, _rows: int, folder: Path) -> Callable[[], float]:
    session = Session(folder)
    session.feedback = watch = Watch()
    paths = {name: str(folder / file) for name, file in files.items()}
    given = {name: QgsVectorLayer(path) if as_layers else path for name, path in paths.items()}
    return partial(watch.longest_wait, lambda: session.results(f"smernik:{algorithm}", **given))


def watched_gama(_rows: int, folder: Path) -> Callable[[], float]:
    watch = Watch()
    data = (folder / networks.FILE).read_bytes()

    def look(_share: float) -> None:
        watch.isCanceled()

    def read() -> None:
        read_gama(data, look)
        look(1.0)

    return partial(watch.longest_wait, read)


_RAYS = {"POINTS": "list.csv", "INPUT": "rays.csv"}
CHECKS: list[Check] = [
    *(
        Comparison(
            name, 1_000_000, partial(write_list, mark), imported, partial(bare_loop, mark), "bare loop", 1.5, 1.5
        )
        for name, mark in (("list with spaces", " "), ("list as CSV", ";"))
    ),
    *(
        Latency(name, 500_000, inputs, partial(watched, algorithm, files, name.endswith("layer")))
        for name, inputs, algorithm, files in (
            ("list with spaces", partial(write_list, " "), "import_coordinates", {"INPUT": "list.csv"}),
            ("list as CSV", partial(write_list, ";"), "import_coordinates", {"INPUT": "list.csv"}),
            ("list as XLSX", write_workbook, "import_coordinates", {"INPUT": "list.xlsx"}),
            ("MAPA2", partial(bench_fieldwork.write_inputs, False), "import_field_book", {"INPUT": "book.zap"}),
            ("GSI", write_gsi, "import_field_book", {"INPUT": "book.gsi"}),
            ("table of sightings", write_sightings, "import_field_book", {"INPUT": "book.csv"}),
            ("polar_point, CSV by its path", write_rays, "polar_point", _RAYS),
            ("polar_point, CSV as a layer", write_rays, "polar_point", _RAYS),
        )
    ),
    Latency("Gama file, reading", 250_000, networks.write_star, watched_gama),
]

if __name__ == "__main__":
    main(CHECKS)
