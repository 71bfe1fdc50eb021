import pytest
from support.examples import VILLAGE
from support.qgis_tools import points, refusal, run

FIRST = {"1": (748000.0, 1104000.0, 400.0), "2": (748100.0, 1104000.0, 401.0)}
OTHER = {"2": (748100.03, 1104000.04, 401.02), "3": (748200.0, 1104000.0, 402.0)}


@pytest.mark.parametrize(
    ("on_clash", "second"), [(0, FIRST["2"]), (1, OTHER["2"]), (2, (748100.015, 1104000.02, 401.01))]
)
def test_a_clash_is_settled_and_listed(on_clash, second):
    result = run("merge_points", POINTS=points(FIRST), OTHER=points(OTHER, "EPSG:5513"), ON_CLASH=on_clash)
    expected = {**FIRST, "2": second, "3": OTHER["3"]}
    assert [row["id"] for row in result.rows()] == list(expected) and not result.warnings
    for row in result.rows():
        drawn = row["geometry"].constGet()
        assert (row["y"], row["x"], row["z"]) == pytest.approx(expected[row["id"]], abs=1e-6)
        assert (-drawn.x(), -drawn.y(), drawn.z()) == pytest.approx(expected[row["id"]], abs=1e-6)
    (clash,) = result.rows("RESULTS")
    assert (clash["id"], clash["dp"], clash["dz"]) == ("2", pytest.approx(0.05), pytest.approx(0.02))
    assert result["CLASHES"] == 1 and "0.050" in result.report


@pytest.mark.parametrize("on_clash", [0, 1, 2])
def test_one_number_in_two_places_is_never_ok(on_clash):
    result = run("merge_points", POINTS=points(FIRST), OTHER=points({"2": (748103.0, 1104004.0)}), ON_CLASH=on_clash)
    assert [row["status"] for row in result.rows()] == ["ok", "warning"] and "5.000 m apart" in result.log
    assert result.by_id()["2"]["z"] == (401.0 if on_clash == 0 else None)


def test_a_height_and_a_description_that_only_one_has_are_kept():
    first = points({"007": FIRST["2"][:2]})
    (row,) = run("merge_points", POINTS=first, OTHER=points({"7": OTHER["2"]}, code=["mezník"])).rows()
    assert (row["id"], row["y"], row["z"], row["code"]) == ("007", 748100.0, 401.02, "mezník")


def test_the_users_attributes_are_kept_whatever_their_types():
    first, other = points(FIRST, mark=[1, 2], status=["new", "old"]), points(OTHER, MARK=["a", "b"], depth=[0.5, 0.7])
    rows = run("merge_points", POINTS=first, OTHER=other).rows()
    assert [(row["mark"], row["depth"], row["status_1"]) for row in rows] == [
        ("1", None, "new"),
        ("2", None, "old"),
        ("b", 0.7, None),
    ]


def test_the_list_grows_and_keeps_its_warnings_as_they_were():
    doubtful = points(OTHER, status=["ok", "warning"], note=["", "Weak."], method=["polar", "polar"])
    merged = run("merge_points", POINTS=points(FIRST), OTHER=doubtful)
    again = run("merge_points", POINTS=merged.layer(), OTHER=points({"4": (748300.0, 1104000.0)}))
    assert [(row["status"], row["note"]) for row in again.rows()][2:] == [("warning", "Weak."), ("ok", "")]
    assert again.layer().fields().names() == merged.layer().fields().names()
    shot = run(
        "polar_point", POINTS=again.layer(), INPUT=[{"station": "3", "target": "9", "bearing": 0.0, "distance": 5.0}]
    )
    assert shot.rows()[0]["status"] == "warning" and "Weak." in shot.rows()[0]["note"]


def test_a_list_in_a_file_joins_computed_points():
    known = str(VILLAGE / "known_points.txt")
    survey = run("compute_survey", FIELD_BOOK=str(VILLAGE / "village.zap"), COORDINATES=known, REPORT=None)
    merged = run("merge_points", POINTS=known, OTHER=survey.layer()).by_id()
    assert len(merged) == 316 and (merged["4001"]["code"], merged["4001"]["z"]) == ("kámen", 395.71)
    assert all(merged["5007"][name] == survey.by_id()["5007"][name] for name in ("y", "m_xy", "m_y", "acc_class"))


def test_a_point_that_cannot_be_used_fails_alone_and_two_systems_are_refused(tmp_path):
    (tmp_path / "list.txt").write_text("5 748000.00 1104050.00\n6 748000.00 1104060.00\n6 748009.00 1104060.00\n")
    result = run("merge_points", POINTS=points(FIRST), OTHER=str(tmp_path / "list.txt"))
    assert list(result.by_id()) == ["1", "2", "5"] and result["FAILED"] == 2 and "9.000 m apart" in result.report
    assert "8353" in refusal("merge_points", POINTS=points(FIRST), OTHER=points(OTHER, "EPSG:8353"))
