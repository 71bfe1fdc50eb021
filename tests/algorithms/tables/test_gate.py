"""What cannot be true is never ok, whichever way it comes."""

import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsProcessingContext,
    QgsProject,
    QgsProperty,
    QgsVectorLayer,
)
from support.examples import COURSE_POINTS
from support.files import written
from support.qgis_tools import Log, algorithm, points, refusal, run, saved, table

BASE = {"A": (600000, 1100000, 300.0), "B": (600000, 1100200, 300.0)}
SIGHTS = [
    {"station": "A", "target": "B", "direction": 0.0},
    {"station": "A", "target": "P", "direction": 100.0, "distance": 100.0},
]
RAY = [{"station": "A", "target": "P", "bearing": 100.0, "distance": 100.0}]
FIELD_TASKS = ("polar_survey", "adjust_network")


def survey(task="polar_survey", known=None, sights=SIGHTS, **more):
    return run(task, POINTS=known or points(BASE), OBSERVATIONS=sights, LIMIT_SET=2, **more)


def test_a_known_point_outside_fails_only_its_own_rows():
    known = points({**COURSE_POINTS, "64": (482501.12, 233329.15)})
    result = run("bearing_distance", POINTS=known, STATION="12")
    failed = [(row["target"], row["note"]) for row in result.rows("RESULTS") if row["status"] != "ok"]
    assert len(failed) == 1 and failed[0][0] == "64" and "lost digit" in failed[0][1]
    targets = run("stake_out", POINTS=points(), STATION="12", REF="38", TARGETS=known).by_id("RESULTS", "target")
    assert (targets["64"]["status"], targets["160"]["status"]) == ("failed", "ok")


@pytest.mark.parametrize("task", FIELD_TASKS)
def test_local_numbers_marked_as_sjtsk_are_not_stretched(task):
    result = survey(task, points({"A": (1000, 5000), "B": (1000, 5200)}))
    (point,) = result.rows()
    assert (point["y"], point["x"], point["status"]) == (pytest.approx(1100), pytest.approx(5000), "warning")
    assert "scale is not applied" in result.log


def test_local_numbers_marked_as_sjtsk_are_not_ok_in_a_classical_task():
    (point,) = run("polar_point", POINTS=points({"A": (1000, 5000)}), INPUT=RAY).rows()
    assert (point["y"], point["status"]) == (1100, "warning") and "outside the area" in point["note"]


@pytest.mark.parametrize("task", [*FIELD_TASKS, "orthogonal_survey"])
def test_a_new_point_outside(task):
    known = points({"A": (914_900, 1100000), "B": (914_900, 1100200)})
    if task == "orthogonal_survey":
        rows = [
            {"target": name, "chainage": at, "offset": by}
            for name, at, by in (("A", 0, 0), ("B", 200, 0), ("P", 9, 150))
        ]
        result = run(task, POINTS=known, INPUT=rows, LIMIT_SET=2)
    else:
        result = survey(task, known, [SIGHTS[0], SIGHTS[1] | {"distance": 150.0}])
    (point,) = result.rows()
    assert point["status"] == "warning" and "outside the area of S-JTSK" in point["note"]


def test_an_impossible_known_height_is_none():
    result = survey(known=points({**BASE, "A": (600000, 1100000, 600000.0)}))
    assert result.rows()[0]["y"] == pytest.approx(survey().rows()[0]["y"], abs=1e-6)
    assert "Point A: No ground has the height 600000.000 m" in result.log


@pytest.mark.parametrize("task", FIELD_TASKS)
@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"h_station": 152.0}, "instrument height is 152"),
        ({"h_target": 1500.0}, "target height is 1500"),
        ({"zenith": 1.0}, "computed height"),
    ],
)
def test_impossible_heights_of_a_sighting(task, change, words):
    sight = SIGHTS[1] | {"zenith": 100.0, "h_station": 1.5, "h_target": 1.5}
    assert survey(task, sights=[SIGHTS[0], sight]).rows()[0]["z"] == pytest.approx(300, abs=0.01)
    (point,) = survey(task, sights=[SIGHTS[0], sight | change]).rows()
    assert point["status"] == "warning" and words in point["note"]


def test_a_spire_may_be_tall():
    sights = [SIGHTS[0] | {"h_target": 38.0, "h_station": 1.5}, SIGHTS[1]]
    assert survey(sights=sights).rows()[0]["status"] == "ok"


def in_crs(crs):
    transform = QgsCoordinateTransform(points().crs(), QgsCoordinateReferenceSystem(crs), QgsProject.instance())
    places = {name: transform.transform(-y, -x) for name, (y, x, _z) in BASE.items()}
    return table([{"id": name, "wkt": place.asWkt()} for name, place in places.items()], "Point", crs)


@pytest.mark.parametrize("crs", ["EPSG:3035", "EPSG:6933", "ESRI:102031"])
def test_a_crs_that_bends_angles_is_refused_where_angles_are_laid_off(crs):
    assert "bends angles" in refusal("polar_point", POINTS=in_crs(crs), INPUT=RAY)
    assert "bends angles" in refusal("polar_survey", POINTS=in_crs(crs), OBSERVATIONS=SIGHTS)
    assert run("export_coordinates", POINTS=in_crs(crs))["SOLVED"] == 2


@pytest.mark.parametrize("crs", ["EPSG:25833", "EPSG:25834", "EPSG:3034", "EPSG:31287"])
def test_a_conformal_crs_gives_the_point_of_sjtsk(crs):
    (point,), (expected,) = survey(known=in_crs(crs), MEAN_HEIGHT=300).rows(), survey().rows()
    transform = QgsCoordinateTransform(points().crs(), QgsCoordinateReferenceSystem(crs), QgsProject.instance())
    assert point["geometry"].asPoint().distance(transform.transform(expected["geometry"].asPoint())) < 0.003
    assert point["status"] == "ok"


def test_sjtsk_05_that_lost_its_crs(tmp_path):
    rows = [{"id": name, "wkt": f"Point({-y - 5e6} {-x - 5e6})"} for name, (y, x) in COURSE_POINTS.items()]
    path = saved(table(rows, "Point", "EPSG:5516"), tmp_path / "a.shp")
    (tmp_path / "a.prj").unlink(missing_ok=True)
    listed = "".join(f"{name} {y + 5e6} {x + 5e6}\n" for name, (y, x) in COURSE_POINTS.items())
    for known in (path, str(written(tmp_path / "a.txt", listed))):
        result = run("bearing_distance", POINTS=known, INPUT=[{"station": "123", "target": "121"}])
        assert result.rows()[0]["bearing"] == pytest.approx(337.75565, abs=1e-5) and "EPSG:5516" in result.log
    assert "those of EPSG:5516" in refusal("bearing_distance", POINTS=table(rows, "Point", "EPSG:5514"))


def test_an_edit_of_y_beside_a_geometry(tmp_path):
    text = "id,y,x,WKT\nA,600000.5,1100000,POINT (-600000 -1100000)\nB,600000,1100200,POINT (-600000.004 -1100200)\n"
    path = written(tmp_path / "a.csv", text)
    for known in (str(path), QgsVectorLayer(str(path)), saved(QgsVectorLayer(str(path)), tmp_path / "a.gpkg")):
        result = run("polar_point", POINTS=known, INPUT=[*RAY, RAY[0] | {"station": "B", "target": "Q"}])
        assert [(row["status"], round(row["y"])) for row in result.rows()] == [("warning", 600100), ("ok", 600100)]
        assert "disagree with the geometry at these points: A." in result.log


def test_numbers_with_a_decimal_comma():
    def scale(height):
        known = points({"A": BASE["A"][:2]})
        return run("reduce_observations", POINTS=known, OBSERVATIONS=SIGHTS, MEAN_HEIGHT=height).rows()[1]["scale"]

    assert scale("850,5") == scale(850.5) == scale(QgsProperty.fromExpression("'850,5'")) != scale(0)
    assert scale(QgsProperty.fromExpression("NULL")) == scale("") == scale(None)
    assert survey(SCALE=QgsProperty.fromExpression("NULL")).rows()[0]["y"] == survey().rows()[0]["y"]
    assert survey(SIGMA_DISTANCE="2,5").rows()[0]["m_y"] == survey(SIGMA_DISTANCE=2.5).rows()[0]["m_y"]


@pytest.mark.parametrize("name", ["MEAN_HEIGHT", "SCALE", "SIGMA_ANGLE", "REPORT_ROWS"])
@pytest.mark.parametrize("value", ["abc", "1,2,3", "nan", "-9999,5", QgsProperty.fromExpression("850,5")])
def test_unreadable_numbers_are_refused(name, value):
    parameters = {"POINTS": points(BASE), "OBSERVATIONS": table(SIGHTS), "OUTPUT": "memory:", name: value}
    assert name in refusal("polar_survey", **parameters)
    # A model or a batch runs an algorithm without QGIS's own check of its values.
    assert not algorithm("polar_survey").run(parameters, QgsProcessingContext(), Log())[1]


def test_ddd_mmss_holds_for_outputs_so_that_steps_chain():
    rows = [SIGHTS[0], SIGHTS[1] | {"direction": 56.58206}]
    reduced = run("reduce_observations", OBSERVATIONS=rows, ANGLE_UNIT=2, SCALE=1)
    assert reduced.rows()[1]["direction"] == 56.58206
    chained, direct = survey(sights=reduced.layer(), ANGLE_UNIT=2, SCALE=1), survey(sights=rows, ANGLE_UNIT=2, SCALE=1)
    assert chained.rows()[0]["y"] == pytest.approx(direct.rows()[0]["y"], abs=1e-6)
    assert "under 60" in refusal("polar_point", POINTS=points(BASE), INPUT=[RAY[0] | {"bearing": 56.6}], ANGLE_UNIT=2)
