import math

import pytest
from pyproj import Proj
from support.qgis_tools import points, refusal, run, table

Y, X = 483000.0, 1231000.0
CORNERS = {"1": (Y, X), "2": (Y + 30, X + 40), "3": (Y + 60, X + 80)}


def taped(*lengths, target="2"):
    return [{"station": "1", "target": target, "distance": length} for length in lengths]


def check(rows, layer=None, **parameters):
    return run("check_distances", POINTS=layer or points(CORNERS), INPUT=rows, **{"SCALE": 1, **parameters})


def czech_limit(m_xy, length):
    return 2 * math.sqrt(2) * m_xy * (length + 12) / (length + 20)


@pytest.mark.parametrize("crs", ["EPSG:5514", "EPSG:5513"])
def test_the_limit_takes_the_longer_length(crs):
    result = check(taped(50.3, 49.6), points(CORNERS, crs))
    longer, shorter = result.rows()
    assert [longer[name] for name in ("measured", "computed", "diff")] == pytest.approx([50.3, 50, 0.3])
    assert [longer["limit"], shorter["limit"]] == pytest.approx([czech_limit(0.14, 50.3), czech_limit(0.14, 50)])
    assert (longer["status"], shorter["status"], result["VERDICT"]) == ("ok", "warning", "warning")
    assert longer["geometry"].length() == pytest.approx(50)
    assert "-0.400 m" in shorter["note"]


@pytest.mark.parametrize(
    ("codes", "worse", "m_xy"),
    [((5, 6), 5, 0.5), ((6, 4), 4, 0.26), ((3, 6), 6, 0.21), ((None, 3), 4, 0.26), (("8", "3,0"), 8, 1.0)],
)
def test_the_worse_point_has_the_larger_mean_error(codes, worse, m_xy):
    (row,) = check(taped(50.0), points(CORNERS, quality=[*codes, None]), QUALITY=4).rows()
    assert (row["quality"], row["limit"]) == (worse, pytest.approx(czech_limit(m_xy, 50)))


def test_a_point_that_stands_twice_has_its_worse_stated_code():
    copies = [("1", None), ("1", 6), ("1", 4), ("2", 3), ("2", None)]
    rows = [{"id": i, "quality": code, "wkt": f"Point({-CORNERS[i][0]} {-CORNERS[i][1]})"} for i, code in copies]
    assert check(taped(50.0), table(rows, "Point", "EPSG:5514"), QUALITY=8).rows()[0]["quality"] == 4


@pytest.mark.parametrize(("close", "far", "verdict"), [(0, 20, "ok"), (12, 9, "warning"), (15, 10, "ok")])
def test_the_czech_share_counts_past_twenty_lengths(close, far, verdict):
    result = check(taped(*[50.1] * close, *[50.25] * far))
    assert {row["status"] for row in result.rows()} == {"ok"}
    assert (result["VERDICT"], result["SHARE_UNDER"]) == (verdict, pytest.approx(100 * close / (close + far)))


@pytest.mark.parametrize(("close", "verdict"), [(3, "ok"), (2, "warning")])
def test_the_slovak_share_counts_in_any_set(close, verdict):
    result = check(taped(*[49.9] * close, 49.8, 49.8), points(CORNERS, quality=["?"] * 3), LIMIT_SET=1)
    assert [row["limit"] for row in result.rows()] == pytest.approx([2 * 0.12 * 62 / 70] * (close + 2))
    assert (result["VERDICT"], result["PAST_LIMIT"]) == (verdict, 0)


def test_a_ground_length_is_reduced_as_proj_would():
    krovak = Proj("EPSG:5514")
    scale = krovak.get_factors(*krovak(-Y - 30, -X - 40, inverse=True)).meridional_scale / (1 + 800 / 6380703.6)
    (row,) = check(taped(100 / scale, target="3"), points(CORNERS, z=[790.0, 0.0, 810.0]), SCALE=None).rows()
    assert (row["measured"], row["computed"]) == pytest.approx((100 / scale, 100), abs=1e-9)
    assert row["measured"] > 100.02
    assert (row["diff"], row["grid_dist"]) == pytest.approx((0, 100), abs=1e-5)


@pytest.mark.parametrize("crs", ["", "EPSG:5514"])
def test_local_coordinates_get_no_scale(crs):
    (row,) = check(taped(50.0), points({"1": (0, 0), "2": (30, 40)}, crs), SCALE=None).rows()
    assert (row["scale"], row["diff"]) == (1, 0)


def test_bad_rows_fail_alone_and_stay_out_of_the_verdict():
    rows = [*taped("50,02", "x", None, "0"), *taped(5, target="1"), *taped(5, target="9"), *taped(100, target="3")]
    result = check(rows, points(CORNERS, quality=[3, 3, 9]))
    first, *others = result.rows("RESULTS")
    assert first["diff"] == pytest.approx(0.02)
    for row, cause in zip(others, ["“x”", "empty", "greater than zero", "Both ends", "no point 9", "“9”"]):
        assert (row["status"], row["diff"], row["limit"]) == ("failed", None, None)
        assert cause in row["note"]
    assert (len(result.rows()), result["FAILED"], result["SHARE_UNDER"]) == (1, 6, 100)
    assert "left out of the verdict" in result.report


def test_no_usable_row_is_an_error():
    assert "no point 9" in refusal("check_distances", POINTS=points(CORNERS), INPUT=taped(5, target="9"))


def test_utm_has_its_own_scale():
    layer = points({"1": (500000, 5400000), "2": (500000, 5400100)}, "EPSG:32633")
    (row,) = check(taped(100.04), layer, SCALE=None).rows()
    assert row["diff"] == pytest.approx(100.04 * 0.9996 - 100, abs=1e-5)
