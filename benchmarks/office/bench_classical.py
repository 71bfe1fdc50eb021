"""The classical tasks against QGIS's own algorithms and against a bare PyQGIS loop. See docs/benchmarks.md."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from harness import Comparison, Growth, main
from inputs.classical import write_inputs
from qgis.core import QgsFeature, QgsFeatureRequest, QgsFeatureSink, QgsGeometry, QgsPoint, QgsVectorLayer
from qgis_session import Session

POINT_TASKS = (
    *("polar_point", "intersection_bearings", "intersection_iterative", "intersection_angles"),
    *("intersection_distances", "resection", "hansen"),
)
TASKS = ("bearing_distance", *POINT_TASKS, "inaccessible_distance")
_KNOWN_COLUMNS = ("station", "ref", "point_a", "point_b", "point_c")
_FAST = QgsFeatureSink.Flag.FastInsert


def _inputs(task: str, session: Session) -> dict[str, QgsVectorLayer]:
    points = {} if task == "inaccessible_distance" else {"POINTS": session.layer("points")}
    return {"INPUT": session.layer("input"), **points}


def smernik(task: str, _rows: int, folder: Path) -> Callable[[], int]:
    session = Session(folder)
    inputs = _inputs(task, session)
    return lambda: session.run(f"smernik:{task}", **inputs).featureCount()


def smernik_with_every_output(task: str, _rows: int, folder: Path) -> Callable[[], int]:
    session = Session(folder)
    outputs = {name: str(folder / f"{name}.gpkg") for name in ("OUTPUT", "LINES", "RESULTS")}
    parameters = {**_inputs(task, session), **outputs, "REPORT": str(folder / "protocol.html")}
    return lambda: session.run(f"smernik:{task}", **parameters).featureCount()


def native_chain(_rows: int, folder: Path) -> Callable[[], int]:
    """Each pair names two points, so the coordinates are joined twice."""
    session = Session(folder)
    points, pairs = session.layer("points"), session.layer("input")
    formulas = {
        "bearing": "(atan2(station_x - target_x, station_y - target_y) * 200 / pi() + 400) % 400",
        "distance": "sqrt((target_x - station_x) ^ 2 + (target_y - station_y) ^ 2)",
    }

    def chain() -> int:
        located, table = session.run("native:addxyfields", INPUT=points, CRS=points.crs()), pairs
        for end in ("station", "target"):
            join = {"INPUT_2": located, "FIELD_2": "id", "FIELDS_TO_COPY": ["x", "y"], "PREFIX": f"{end}_"}
            table = session.run("native:joinattributestable", INPUT=table, FIELD=end, METHOD=1, **join)
        line = "make_line(make_point(station_x, station_y), make_point(target_x, target_y))"
        table = session.run("native:geometrybyexpression", INPUT=table, OUTPUT_GEOMETRY=1, EXPRESSION=line)
        for name, formula in formulas.items():
            table = session.run("native:fieldcalculator", INPUT=table, FIELD_NAME=name, FIELD_TYPE=0, FORMULA=formula)
        return table.featureCount()

    return chain


def _empty_output(task: str, session: Session) -> QgsVectorLayer:
    """A temporary layer with just the fields that the task writes, learnt from a run on one row."""
    inputs = _inputs(task, session)
    inputs["INPUT"] = inputs["INPUT"].materialize(QgsFeatureRequest().setLimit(1))
    return session.run(f"smernik:{task}", **inputs).materialize(QgsFeatureRequest().setFilterFids([]))


def bare_point_loop(task: str, _rows: int, folder: Path) -> Callable[[], int]:
    """Reads every value, looks up every known point, and writes every field. It solves and checks nothing."""
    session = Session(folder)
    output = _empty_output(task, session)
    points, table = session.layer("points"), session.layer("input")
    names = table.fields().names()
    given = [place for place, name in enumerate(names) if name in _KNOWN_COLUMNS]
    targets = [place for place, name in enumerate(names) if name.startswith("target")]
    further = [0.0] * (output.fields().count() - 10)

    def loop() -> int:
        known = {row["id"]: row.geometry().asPoint() for row in points.getFeatures()}
        sink, feature = output.dataProvider(), QgsFeature()
        for row in table.getFeatures():
            values = row.attributes()
            for place in given:
                point = known[values[place]]
            for place in targets:
                east, north = point.x(), point.y()
                feature.setGeometry(QgsGeometry(QgsPoint(east, north)))
                feature.setAttributes([values[place], -east, -north, None, task, 0.01, 0.01, 0.01, "ok", "", *further])
                sink.addFeature(feature, _FAST)
        return sink.featureCount()

    return loop


def bare_table_loop(task: str, _rows: int, folder: Path) -> Callable[[], int]:
    """The same for a task with no points."""
    session = Session(folder)
    output, table = _empty_output(task, session), session.layer("input")
    key = table.fields().indexOf("id")
    further = [0.01 if field.isNumeric() else "ok" for field in output.fields()][1:]

    def loop() -> int:
        sink, feature = output.dataProvider(), QgsFeature()
        for row in table.getFeatures():
            feature.setAttributes([row.attributes()[key], *further])
            sink.addFeature(feature, _FAST)
        return sink.featureCount()

    return loop


def _comparison(task: str) -> Comparison:
    ours = (task, 100_000, partial(write_inputs, task), partial(smernik, task))
    if task == "bearing_distance":
        return Comparison(*ours, native_chain, "native chain", 1.0)
    loop = bare_point_loop if task in POINT_TASKS else bare_table_loop
    return Comparison(*ours, partial(loop, task), "bare loop", 1.5)


CHECKS: list[Comparison | Growth] = [
    *map(_comparison, TASKS),
    *(Growth(task, 1_000_000, partial(write_inputs, task), partial(smernik, task)) for task in TASKS),
    Growth(
        "resection, every output to files",
        1_000_000,
        partial(write_inputs, "resection"),
        partial(smernik_with_every_output, "resection"),
    ),
]

if __name__ == "__main__":
    main(CHECKS)
