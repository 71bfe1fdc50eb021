"""terrain_model against QGIS's own TIN, and volume against the building of its two surfaces. See docs/benchmarks.md."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from harness import Check, Comparison, Growth, Latency, main
from qgis.core import QgsFeature, QgsGeometry, QgsLineString, QgsPoint, QgsVectorLayer
from qgis_session import Session, Watch
from smernik.core.arrays import Points

_ORIGIN, _SPACING, _POINTS_A_LINE, _VERTICES = np.array([-745_000.0, -1_045_000.0]), 3.0, 100, 10
_DONE = "done"
"""The two sides make different things, and each raises if it fails."""
Ground = tuple[QgsVectorLayer, QgsVectorLayer]


def nothing(_rows: int, _folder: Path) -> None:
    """The layers are made in memory, before the clock starts."""


def _layer(kind: str, geometries: list[QgsPoint] | list[QgsLineString]) -> QgsVectorLayer:
    layer, features = QgsVectorLayer(f"{kind}?crs=EPSG:5514", kind, "memory"), [QgsFeature() for _each in geometries]
    for feature, geometry in zip(features, geometries):
        feature.setGeometry(QgsGeometry(geometry))
    layer.dataProvider().addFeatures(features)
    return layer


def _ground(count: int, seed: int = 1, *, is_bad: bool = False) -> Ground:
    """Rolling ground, and a winding break line of ten vertices in each cell of a hundred points.

    Bad ground has its points on a grid, every hundredth height wrong, and lines that cross at different heights.
    """
    chance, side, cells = (
        np.random.RandomState(seed),
        _SPACING * count**0.5,
        round((count / _POINTS_A_LINE) ** 0.5 + 0.49),
    )
    places = chance.uniform(0, side, (count, 2))
    corners = np.mgrid[:cells, :cells].reshape(2, -1).T[: count // _POINTS_A_LINE, None]
    along = np.linspace(0.05, 0.95, _VERTICES)[:, None] + chance.uniform(-0.04, 0.04, (len(corners), _VERTICES, 2))
    if is_bad:
        places, along = (places / _SPACING).round() * _SPACING, along * chance.uniform(-2, 2, (len(corners), 1, 2))

    def lifted(yx: Points) -> list[list[float]]:
        z = 300 + 6 * np.sin(yx[:, 0] / 70 + seed) * np.cos(yx[:, 1] / 90) + chance.normal(0, 0.02, len(yx))
        return np.c_[yx + _ORIGIN, z + is_bad * (chance.uniform(size=len(yx)) < 0.01)].round(3).tolist()

    lines = [QgsLineString([QgsPoint(*each) for each in lifted(line)]) for line in (corners + along) * side / cells]
    return _layer("PointZ", [QgsPoint(*each) for each in lifted(places)]), _layer("LineStringZ", lines)


def _built(session: Session, ground: Ground) -> QgsVectorLayer:
    more = dict.fromkeys(("CONTOURS", "FINDINGS"), "TEMPORARY_OUTPUT")
    return session.run("smernik:terrain_model", POINTS=ground[0], BREAKLINES=ground[1], **more)


def terrain(count: int, folder: Path, *, is_bad: bool = False) -> Callable[[], str]:
    session, ground = Session(folder), _ground(count, is_bad=is_bad)
    return lambda: _DONE if _built(session, ground).featureCount() > count else "too few triangles"


def bad_terrain(count: int, folder: Path) -> Callable[[], str]:
    return terrain(count, folder, is_bad=True)


def native_tin(count: int, folder: Path) -> Callable[[], str]:
    session, (points, lines) = Session(folder), _ground(count)
    session.context.temporaryLayerStore().addMapLayers([points, lines])
    sources = [{"source": layer.id(), "type": kind, "attributeIndex": -1} for layer, kind in ((points, 0), (lines, 2))]
    inputs = {"SOURCE_DATA": sources, "MESH_FORMAT": 0, "OUTPUT_MESH": str(folder / "tin.2dm")}
    return lambda: _DONE if session.results("native:tinmeshcreation", **inputs) else "no mesh"


def two_terrains(count: int, folder: Path) -> Callable[[], str]:
    session, grounds = Session(folder), [_ground(count, seed) for seed in (1, 2)]
    return lambda: _DONE if all(_built(session, each).featureCount() for each in grounds) else "no triangles"


def volume(count: int, folder: Path) -> Callable[[], str]:
    session = Session(folder)
    surface, base = (_built(session, _ground(count, seed)) for seed in (1, 2))
    inputs = {"SURFACE": surface, "BASE": base, "REPORT": "TEMPORARY_OUTPUT"}
    return lambda: _DONE if session.results("smernik:volume", **inputs)["ABOVE"] > 0 else "no volume"


def watched_terrain(count: int, folder: Path) -> Callable[[], float]:
    session, ground = Session(folder), _ground(count)
    session.feedback = watch = Watch()
    return partial(watch.longest_wait, lambda: _built(session, ground))


def watched_volume(count: int, folder: Path) -> Callable[[], float]:
    session = Session(folder)
    surface, base = (_built(session, _ground(count, seed)) for seed in (1, 2))
    session.feedback = watch = Watch()
    return partial(watch.longest_wait, lambda: session.results("smernik:volume", SURFACE=surface, BASE=base))


CHECKS: list[Check] = [
    Comparison(
        "terrain_model, 1,000 break lines", 100_000, nothing, terrain, native_tin, "native:tinmeshcreation", 0.5
    ),
    Comparison("terrain_model, bad ground", 100_000, nothing, bad_terrain, terrain, "sound ground", 2),
    Comparison("volume between two surfaces", 100_000, nothing, volume, two_terrains, "building both", 2),
    # From 100,000 to a million, n log n grows 1.2 times a row.
    Growth("terrain_model", 1_000_000, nothing, terrain, 1.2, 4000),
    Latency("terrain_model", 500_000, nothing, watched_terrain),
    Latency("volume", 100_000, nothing, watched_volume),
]

if __name__ == "__main__":
    main(CHECKS)
