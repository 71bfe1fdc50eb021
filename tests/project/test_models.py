"""The committed models, the batch script and the manual's Python, run on the examples."""

import csv
import math
import os
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest
from package import ROOT
from parts.qgis_profile import Profile, QgisProcessError
from qgis.analysis import QgsNativeAlgorithms
from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildDependency,
    QgsVectorLayer,
)
from scipy.optimize import least_squares
from support.examples import COURSE_POINTS, EXAMPLES
from support.qgis_tools import Log, Result, algorithm, points, rows_of

SURVEY, INTERSECTION = (
    EXAMPLES / "models" / f"{name}.model3" for name in ("field_book_to_list", "intersection_to_lines")
)
VILLAGE = {"FIELD_BOOK": EXAMPLES / "village/village.zap", "COORDINATES": EXAMPLES / "village/known_points.txt"}
RAYS = {"POINTS": EXAMPLES / "classical/points.csv", "INPUT": EXAMPLES / "classical/intersection_bearings.csv"}
# From N12: the example's measured bearings, turned by 200 gon.
BACK_BEARINGS = {"38": 41.49109, "64": 381.09324, "160": 325.16584}


def read_csv(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


TRUTH = {row["id"]: (float(row["y"]), float(row["x"])) for row in read_csv(EXAMPLES / "village/truth.csv")}


def load(path):
    algorithm("polar_survey")
    if QgsApplication.processingRegistry().providerById("native") is None:
        QgsApplication.processingRegistry().addProvider(QgsNativeAlgorithms())
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(path))
    return model


def run_model(path, inputs):
    model, context, log = load(path), QgsProcessingContext(), Log()
    outputs = {definition.name(): "TEMPORARY_OUTPUT" for definition in model.destinationParameterDefinitions()}
    given = {name: str(value) if isinstance(value, os.PathLike) else value for name, value in inputs.items()}
    values, succeeded = model.run(outputs | given, context, log, {}, False)
    assert succeeded
    return Result(values, context, "\n".join(log.lines), log.warnings)


@pytest.fixture(scope="module")
def profile(tmp_path_factory):
    return Profile.with_plugin(tmp_path_factory.mktemp("home"))


@pytest.mark.parametrize("path", [SURVEY, INTERSECTION], ids=lambda path: path.stem)
def test_a_model_is_valid_portable_and_tidy(path):
    model = load(path)
    assert model.validate() == (True, [])
    assert not re.search(r'value="(/|[A-Za-z]:[/\\]|file:)', path.read_text(encoding="utf-8"))
    steps = list(model.childAlgorithms().values())
    boxes = [*steps, *model.parameterComponents().values(), *(box for s in steps for box in s.modelOutputs().values())]
    for number, box in enumerate(boxes):
        for other in boxes[:number]:
            apart = box.position() - other.position()
            assert abs(apart.x()) > box.size().width() or abs(apart.y()) > box.size().height()


def check_village(listing, classed):
    lines = [line.split() for line in listing.splitlines()]
    errors = sorted(math.dist((float(y), float(x)), TRUTH[point]) for point, y, x, *_rest in lines)
    # Everything but the given points and the spire, which has no distance.
    assert sorted(line[0] for line in lines) == sorted(set(TRUTH) - {"6001", *map(str, range(4001, 4008))})
    # The readings have 3 mm of noise, and the blunder moves the points from one station by centimetres.
    assert errors[len(errors) // 2] < 0.008
    assert errors[-1] < 0.05
    assert {row["id"]: row["acc_class"] for row in classed} == {line[0]: "1" for line in lines}


def test_field_book_to_list(tmp_path):
    result = run_model(SURVEY, {**VILLAGE, "export:List": tmp_path / "list.txt"})
    check_village((tmp_path / "list.txt").read_text(encoding="utf-8"), result.rows("class:Points"))
    assert result.layer("class:Points").crs().authid() == "EPSG:5514"


def test_field_book_to_list_through_qgis_process(profile, tmp_path):
    files = {"polar:Protocol": "protocol.html", "class:Points": "points.gpkg", "export:List": "a list.txt"}
    protocol, classed, listing = paths = [tmp_path / name for name in files.values()]
    profile.run(str(SURVEY), VILLAGE | dict(zip(files, paths)))
    check_village(listing.read_text(encoding="utf-8"), rows_of(QgsVectorLayer(str(classed))))
    assert "Point 6001 needs both" in protocol.read_text(encoding="utf-8")


def test_strict_stops_the_model_before_the_list(profile, tmp_path):
    outputs = {"polar:Protocol": "a.html", "class:Points": "a.gpkg", "export:List": "a.txt"}
    with pytest.raises(QgisProcessError, match="6001"):
        profile.run(str(SURVEY), {**VILLAGE, "STRICT": "true", **{k: tmp_path / v for k, v in outputs.items()}})
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(("condition", "is_written"), [("FAILED = 0", False), ("FAILED = 8", True)])
def test_a_branch_on_the_failed_rows(tmp_path, condition, is_written):
    model, branch = load(SURVEY), QgsProcessingModelChildAlgorithm("native:condition")
    branch.setChildId("branch")
    branch.setConfiguration({"conditions": [{"name": "good", "expression": f"@Polar_survey_{condition}"}]})
    branch.setDependencies([QgsProcessingModelChildDependency("polar")])
    model.addChildAlgorithm(branch)
    model.childAlgorithm("export").setDependencies([QgsProcessingModelChildDependency("branch", "good")])
    assert model.toFile(str(tmp_path / "branch.model3"))
    run_model(tmp_path / "branch.model3", {**VILLAGE, "export:List": tmp_path / "list.txt"})
    assert (tmp_path / "list.txt").exists() == is_written


def bearing_to(target, station):
    dy, dx = (end - start for start, end in zip(station, COURSE_POINTS[target]))
    return math.atan2(dy, dx) * 200 / math.pi % 400


def best_fit():
    """The three rays miss each other by millimetres. This is the point that changes their bearings least."""

    def misfits(shift):
        return [bearing_to(target, COURSE_POINTS["12"] + shift) - gon for target, gon in BACK_BEARINGS.items()]

    def slopes(shift):
        return np.transpose([np.subtract(misfits(shift + step), misfits(shift)) / 0.01 for step in np.eye(2) * 0.01])

    return tuple(COURSE_POINTS["12"] + least_squares(misfits, [0.0, 0.0], slopes, method="lm").x)


def check_lines(rows):
    lines, station = {row["target"]: row for row in rows}, best_fit()
    for target in BACK_BEARINGS:
        assert lines[target]["station"] == "N12"
        assert float(lines[target]["bearing"]) == pytest.approx(bearing_to(target, station), abs=2e-5)
        true = math.dist(station, COURSE_POINTS[target])
        assert float(lines[target]["distance"]) == pytest.approx(true, abs=0.0002)


@pytest.mark.parametrize(("crs", "id_type"), [("EPSG:5514", str), ("EPSG:5513", int)])
def test_intersection_to_lines(crs, id_type):
    known = points({id_type(name): COURSE_POINTS[name] for name in BACK_BEARINGS}, crs, note=[1, 2, 3])
    result = run_model(INTERSECTION, {**RAYS, "POINTS": known, "STATION": "N12"})
    check_lines(result.rows("bearings:Lines"))
    (point,) = result.rows("intersect:Points")
    assert (point["y"], point["x"]) == pytest.approx(best_fit(), abs=0.0002, rel=0)


def test_intersection_to_lines_from_an_unknown_point():
    with pytest.raises(QgsProcessingException):
        run_model(INTERSECTION, {**RAYS, "STATION": "N13"})


def test_intersection_to_lines_through_qgis_process(profile, tmp_path):
    outputs = {"intersect:Points": "points.gpkg", "intersect:Protocol": "a.html", "bearings:Lines": "lines.csv"}
    profile.run(str(INTERSECTION), {**RAYS, "STATION": "N12", **{k: tmp_path / v for k, v in outputs.items()}})
    check_lines(read_csv(tmp_path / "lines.csv"))


def batch(profile, folder, *arguments):
    command = ["sh", EXAMPLES / "batch.sh", *arguments]
    environment = {"PATH": os.environ["PATH"], "LANG": "C.UTF-8", **profile.variables}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8", check=False)


def test_a_batch_outlives_a_bad_book(profile, tmp_path):
    books, results = tmp_path / "field books", tmp_path / "new results"
    books.mkdir()
    (books / "a bad one.zap").write_text("not a field book\n")
    shutil.copyfile(VILLAGE["FIELD_BOOK"], books / "náves 1.zap")
    shutil.copyfile(VILLAGE["COORDINATES"], books / "known points.txt")
    arguments = (books.name, f"{books.name}/known points.txt", results.name)

    done = batch(profile, tmp_path, *arguments, "LIMIT_SET=1")
    assert done.returncode == 1, done.stderr
    bad, good = done.stdout.splitlines()
    assert bad.startswith("a bad one.zap: not computed")
    assert re.fullmatch(r"náves 1.zap: 3\d\d rows solved, \d failed", good)
    written = ["a bad one.zap.log", "náves 1.zap.gpkg", "náves 1.zap.html", "náves 1.zap.log"]
    assert sorted(path.name for path in results.iterdir()) == written
    assert "Slovak" in (results / written[2]).read_text(encoding="utf-8")
    computed = rows_of(QgsVectorLayer(str(results / written[1])))
    assert len(computed) >= 309
    assert max(math.dist((row["y"], row["x"]), TRUTH[row["id"]]) for row in computed) < 0.02

    assert batch(profile, tmp_path, *arguments).returncode == 2
    assert sorted(path.name for path in results.iterdir()) == written


@pytest.mark.parametrize(("search", "failed", "code"), [("false", 0, 0), ("true", 2, 1)])
def test_a_batch_ends_well_only_if_no_row_failed(profile, tmp_path, search, failed, code):
    (tmp_path / "books").mkdir()
    shutil.copy(VILLAGE["FIELD_BOOK"], tmp_path / "books")
    done = batch(profile, tmp_path, "books", VILLAGE["COORDINATES"], "results", f"BLUNDER_SEARCH={search}")
    # The search leaves out both faces of the wrong direction.
    assert (done.stdout, done.returncode) == (f"village.zap: {368 - failed} rows solved, {failed} failed\n", code)


def test_the_manuals_python_runs_without_qgis():
    manual = (ROOT / "docs" / "automation.md").read_text(encoding="utf-8")
    without_qgis = "import os, sys, checkout; sys.modules['qgis'] = sys.modules['PyQt5'] = None; os.chdir('..')"
    command = [sys.executable, "-c", "\n".join([without_qgis, *re.findall(r"```python\n(.*?)```", manual, re.DOTALL)])]
    first, second, day = subprocess.check_output(command, cwd=ROOT / "scripts", encoding="utf-8").splitlines()
    assert day == "17 [('occupation', '4002')]"
    assert tuple(map(float, first.split())) == COURSE_POINTS["12"]
    assert f"`{first}`" in manual
    assert "parallel" in second
