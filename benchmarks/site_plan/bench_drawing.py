"""draw_from_codes against a bare PyQGIS loop. See docs/benchmarks.md."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from harness import Check, Comparison, Latency, main
from office.bench_cadastre import memory_layer
from qgis.core import QgsFeature, QgsFeatureSink, QgsGeometry, QgsLineString, QgsPoint, QgsPolygon
from qgis_session import Session, Watch, write_table
from smernik.core.arrays import Floats

_TWENTY = (
    *("PLOT B", *["PLOT"] * 5, "OBRUBA B", "OBRUBA A", "OBRUBA", "OBRUBA", "OBRUBA"),
    *("BUDOVA B", "BUDOVA", "BUDOVA", "BUDOVA", "STROM", "SACHTA", "TEREN", "TEREN", "TEREN"),
)
_SINKS = dict.fromkeys(("AREAS", "SYMBOLS"), "TEMPORARY_OUTPUT")


def _write(folder: Path, places: Floats, codes: list[str]) -> None:
    east, north = (places.real - 748_000).tolist(), (places.imag - 1_104_000).tolist()
    ids, z = list(map(str, range(1, len(codes) + 1))), (300 + places.real / 100).tolist()
    write_table(folder, "points", {"id": ids, "east": east, "north": north, "z": z, "code": codes})


def sound(rows: int, folder: Path) -> None:
    """Plots with a fence, a kerb, a house and five symbols each."""
    plot, at = np.divmod(np.arange(rows), len(_TWENTY))
    _write(folder, 30 * (plot % 70 + 1j * (plot // 70)) + 12 * np.exp(0.3j * at), [_TWENTY[each] for each in at])


def scribbled(rows: int, folder: Path) -> None:
    """Every line jumps and crosses itself, and a tenth of the codes are mistyped."""
    chance = np.random.default_rng(1)
    codes = ["PLTO" if at % 10 == 0 else f"PLOT{line}" for at, line in enumerate(chance.integers(0, rows // 20, rows))]
    _write(folder, chance.uniform(0, 2000, rows) + 1j * chance.uniform(0, 2000, rows), codes)


def one_spiral(rows: int, folder: Path) -> None:
    """The most that the search for a crossing can cost: one line that winds, and has none."""
    turns = np.sqrt(np.arange(1, rows + 1)) * 3
    _write(folder, turns * np.exp(1j * turns), ["PLOT"] * rows)


def remarked(rows: int, folder: Path) -> None:
    """No two points have the same text."""
    at = np.arange(rows)
    _write(folder, at % 300 + 1j * (at // 300), [f"STROM dub {each}" for each in range(rows)])


def smernik(_rows: int, folder: Path) -> Callable[[], bool]:
    session = Session(folder)
    points = session.layer("points")
    return lambda: session.run("smernik:draw_from_codes", POINTS=points, **_SINKS).isValid()


def loop(_rows: int, folder: Path) -> Callable[[], bool]:
    """It knows no arcs, and looks for no slips."""
    points = Session(folder).layer("points")

    def draw() -> bool:
        layers = [memory_layer(kind, ["id", "code", "status"], []) for kind in ("PointZ", "LineStringZ", "PolygonZ")]
        symbols, lines, areas = (layer.dataProvider() for layer in layers)
        feature, figures, current = QgsFeature(), [], dict[str, list[QgsPoint]]()
        for point in points.getFeatures():
            (code, *words), place = point["code"].split(), point.geometry().asPoint()
            vertex = QgsPoint(place.x(), place.y(), point["z"])
            if code in ("STROM", "SACHTA", "TEREN"):
                feature.setGeometry(QgsGeometry(vertex))
                feature.setAttributes([point["id"], code, "ok"])
                symbols.addFeature(feature, QgsFeatureSink.Flag.FastInsert)
                continue
            if "B" in words or code not in current:
                current[code] = []
                figures.append((code, current[code]))
            current[code].append(vertex)
        for code, vertices in figures:
            line = QgsLineString(vertices)
            feature.setGeometry(QgsGeometry(QgsPolygon(line) if code == "BUDOVA" else line))
            feature.setAttributes(["", code, "ok"])
            (areas if code == "BUDOVA" else lines).addFeature(feature, QgsFeatureSink.Flag.FastInsert)
        return True

    return draw


def watched(_rows: int, folder: Path) -> Callable[[], float]:
    session = Session(folder)
    session.feedback = watch = Watch()
    outputs = {**_SINKS, "DRAWING": str(folder / "drawing.dxf")}
    work = partial(session.results, "smernik:draw_from_codes", POINTS=session.layer("points"), **outputs)
    return partial(watch.longest_wait, work)


_CASES = {"sound codes": sound, "scribbled lines": scribbled, "one spiral": one_spiral, "distinct remarks": remarked}
CHECKS: list[Check] = [
    *(
        Comparison(f"draw_from_codes, {name}", 100_000, each, smernik, loop, "PyQGIS loop", 2)
        for name, each in _CASES.items()
    ),
    Latency("draw_from_codes with its DXF", 100_000, sound, watched),
]

if __name__ == "__main__":
    main(CHECKS)
