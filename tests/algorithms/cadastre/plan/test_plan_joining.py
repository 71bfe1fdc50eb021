"""How a new boundary meets the old map: worked examples on a field of 40 by 20 m beside one of 40 by 10 m."""

import math

import pytest
from support.maps.cadastre import (
    Arc,
    MadeUp,
    X,
    Y,
    applied,
    areas,
    box,
    corners,
    plan_inputs,
    planned,
    read_blocks,
    state_of,
)
from support.qgis_tools import points, refusal, run, table


def fields(code=3):
    """7-1 to 7-4 go round parcel 10/1."""
    made = MadeUp(code).parcel("10/1", box(0, 0, 40, 20), area=800).parcel("11", box(0, 20, 40, 30), area=400)
    return made.reserve("10/2", "10/3", "11/1", "11/2", "st. 5")


@pytest.fixture
def export(tmp_path):
    return fields().save(tmp_path)


def refused(*inputs, **more):
    return refusal("geometric_plan", **plan_inputs(*inputs, **more))


def lines(*wkts):
    return table([{"wkt": wkt} for wkt in wkts], wkts[0].split("(")[0], "EPSG:5514")


def wkt(*places):
    return "(" + ", ".join(f"{-Y - y} {-X - x}" for y, x in places) + ")"


def test_on_code_3_a_steep_end_moves_to_the_intersection_with_both_pairs(export):
    result = planned(export, "1 2", {"1": (10.1, 0.2), "2": (20.05, 20.1)})
    assert corners(result) == {1: (10, 0, 10, 0, "3"), 2: (20, 20, 20, 20, "3")}
    assert areas(result) == {"10/1": 500, "10/2": 300} and not result.warnings
    rows = read_blocks(result["PROPOSAL"])[1]
    new = {block: [row["KODCHB_KOD"] for row in rows[block] if row["STAV_DAT"] == "2"] for block in ("SOBR", "SPOL")}
    assert new == {"SOBR": ["", ""], "SPOL": ["3", "3"]}
    neighbour = state_of(applied(export, result["PROPOSAL"]))["11"][1]
    assert (-Y - 20, -X - 20) in [(each.x(), each.y()) for each in neighbour.vertices()]


def test_a_shallow_end_moves_to_the_foot(export):
    result = planned(export, "1 2", {"1": (0, 10), "2": (30, 0.15)})
    assert corners(result)[2] == (30, 0, 30, 0, "3") and "the foot" in result.report


def test_on_a_coarse_boundary_the_position_stays_and_the_map_pair_takes_its_code(tmp_path):
    made = fields(8)
    made.codes = dict.fromkeys([(0, 0), (40, 0)], 6)
    result = planned(made.save(tmp_path), "1 2 3", {"1": (10, 0.3), "2": (10, 10), "3": (10, 18.5)})
    assert corners(result) == {1: (10, 0, 10, 0.3, "6"), 2: (10, 10, 10, 10, "3"), 3: (10, 20, 10, 18.5, "8")}
    assert [(row["method"], row["status"]) for row in result.rows()] == [(0, "ok")] * 2
    rows = read_blocks(result["PROPOSAL"])[1]
    codes = {
        block: {row["CISLO_BODU"]: row["KODCHB_KOD"] for row in rows[block] if row["STAV_DAT"] == "2"}
        for block in ("SOBR", "SPOL")
    }
    assert codes == {"SOBR": {"1": "6", "2": "", "3": "8"}, "SPOL": {"1": "", "2": "3", "3": ""}}


@pytest.mark.parametrize("end", [19.70, 20.30])
def test_an_end_within_the_limit_of_15_4_is_joined(export, end):
    assert corners(planned(export, "1 2", {"1": (10, 0), "2": (10, end)}))[2][:2] == (10, 20)


@pytest.mark.parametrize("end", [19.66, 20.34])
def test_an_end_past_it_is_a_finding(export, end):
    limit = 2 * math.sqrt(2) * 0.14 * (end + 12) / (end + 20)
    message = refused(export, "1 2", {"1": (10, 0), "2": (10, end)})
    assert f"point 2, 0.340 m from the boundary between 7-4 and 7-3. The limit of a join is {limit:.3f} m" in message


def test_a_shallow_end_far_beside_the_boundary_is_a_finding_though_its_length_agrees(export):
    assert "point 2, 0.700 m from" in refused(export, "1 2", {"1": (0, 3), "2": (35, 0.7)})


def test_a_loose_end_is_named_with_its_place(tmp_path):
    export = MadeUp().parcel("1", box(0, 0, 100, 100), area=10_000).save(tmp_path)
    assert "ends loose at point 2 (Y 745050.00, X 1045050.00)" in refused(export, "1 2", {"1": (50, 0), "2": (50, 50)})


@pytest.mark.parametrize("place", [(0.03, 0.02), (0.04, -0.2)])
def test_a_new_point_beside_an_old_one_is_a_finding(export, place):
    assert "from the old point 7-1. Lead the boundary through 7-1" in refused(
        export, "1 2", {"1": place, "2": (0.2, 20)}
    )


def test_a_corner_that_is_measured_on_a_crossed_boundary_splits_it(export):
    result = planned(export, "1-3", {"1": (10, 0), "2": (10, 20.12), "3": (10, 30)})
    assert corners(result)[2][:2] == (10, 20) and len(corners(result)) == 3
    assert areas(result) == {"10/1": 600, "10/2": 200, "11/1": 300, "11/2": 100}


def test_a_crossing_with_no_point_gets_the_next_free_number(export):
    result = planned(export, "1 2", {"1": (10, 0), "2": (25, 30), "8": (5, 5), "4001": (3, 3)})
    assert corners(result)[9] == (20, 20, 20, 20, "3") and "crosses another" in result.rows("CORNERS")[-1]["note"]


def test_an_end_joins_another_new_boundary(export):
    result = planned(export, "1 2; 3 4", {"1": (10, 0.1), "2": (10, 20), "3": (10.1, 5), "4": (40, 5)})
    assert corners(result)[3][:2] == (10, 5) and areas(result) == {"10/1": 450, "10/2": 200, "10/3": 150}


@pytest.mark.parametrize(("code", "end"), [(3, 19.8), (3, 20.2), (8, 19.3), (8, 20.7)])
@pytest.mark.parametrize("typed", ["1 3; 2 3", "3 1; 3 2", "2 3; 3 1"])
def test_boundaries_that_end_in_one_point_are_joined_there(tmp_path, code, end, typed):
    result = planned(fields(code).save(tmp_path), typed, {"1": (10, 0), "2": (35, 0), "3": (10, end)})
    assert corners(result)[3][:2] == (10, 20) and len(corners(result)) == 3
    assert sorted(areas(result).values()) == [200, 250, 350] and not result.warnings


def test_a_boundary_that_is_typed_in_two_pieces_keeps_its_corner(export):
    result = planned(export, "1 2; 2 3", {"1": (10, 0), "2": (15, 10), "3": (10, 20)})
    assert corners(result)[2][:2] == (15, 10) and not result.warnings


def test_a_tip_within_the_error_of_a_coarse_boundary_is_in_doubt_and_a_strip_is_not(tmp_path):
    export = fields(8).save(tmp_path)
    tip = planned(export, "1 3 2", {"1": (10, 0), "2": (35, 0), "3": (10, 19.3)})
    assert "Point 3 stands 0.700 m from an old boundary" in tip.by_id()["10/1"]["note"]
    for typed in ("1 2 3", "1 2; 2 3"):
        strip = planned(export, typed, {"1": (0, 19.3), "2": (20, 19.3), "3": (40, 19.3)})
        assert sorted(areas(strip).values()) == [28, 772] and not strip.warnings


def test_two_measured_boundaries_must_meet_as_measured_even_in_a_coarse_map(tmp_path):
    export, measured = fields(8).save(tmp_path), {"1": (10, 1), "2": (12, 19), "4": (40, 10)}
    assert "point 3, 1.000 m from the boundary between 1 and 2" in refused(
        export, "1 2; 3 4", measured | {"3": (12, 10)}
    )
    assert corners(planned(export, "1 2; 3 4", measured | {"3": (11.1, 10)}))[3] == (11, 10, 11.1, 10, "8")


def test_a_ring_that_closes_along_the_old_boundary_leaves_no_sliver(export):
    result = planned(export, "7-1 1 2 3 7-1", {"1": (10, 0.09), "2": (10, 8), "3": (-0.08, 8)})
    assert areas(result) == {"10/1": 720, "10/2": 80} and not result.warnings
    assert len([row for row in read_blocks(result["PROPOSAL"])[1]["HP"] if row["STAV_DAT"] == "1"]) == 6


def test_a_house_close_to_the_boundary_stays_where_it_is(export):
    house = dict(zip("1234", box(5, 0.1, 15, 8.1)))
    result = planned(export, "1-4 1", house, [("", (10, 4), {"land_type": "13"})])
    assert areas(result) == {"st. 5": 80, "10/1": 720} and not result.warnings


def test_another_corner_that_just_misses_the_boundary_is_in_doubt(export):
    result = planned(export, "1-4 1", dict(zip("1234", box(5, 0.1, 15, 8.1))))
    assert "Point 1 stands 0.100 m from an old boundary" in result.by_id()["10/2"]["note"]


def test_a_corner_just_over_the_boundary_names_its_sliver(export):
    result = planned(export, "1-4 1", dict(zip("1234", [(5, 12), (15, 12), (15, 20.08), (5, 19)])))
    assert "sliver of 0.03 m² from parcel 11" in result.by_id()["11/2"]["note"]


def test_a_boundary_that_passes_an_old_corner_closely_is_led_through_it(tmp_path):
    made = MadeUp().parcel("1", [(0, 0), (20, 0), (20, 10), (10, 11), (0, 10)], area=210)
    export = made.parcel("2", [(0, 10), (10, 11), (20, 10), (20, 20), (0, 20)], area=190).save(tmp_path)
    result = planned(export, "1 2", {"1": (10.03, 0), "2": (10.03, 20)})
    assert len(corners(result)) == 2 and "would pass 0.030 m from the old point 7-4" in result.log


def test_a_line_of_many_points_is_split_where_a_new_boundary_ends_in_one(tmp_path):
    made = MadeUp().parcel("1", [(0, 0), (10, 0), (20, 0), (20, 10), (0, 10)], area=200)
    for side in (((0, 0), (10, 0)), ((10, 0), (20, 0))):
        del made.sides[side]
    made.line("HP", [(0, 0), (10, 0), (20, 0)], TYPPPD_KOD=20600, PAR_ID_1=1)
    export = made.save(tmp_path)
    result = planned(export, "7-2 1", {"1": (12, 10)})
    assert {number: face.area() for number, (_, face) in state_of(applied(export, result["PROPOSAL"])).items()} == {
        "1": 110,
        "1/2": 90,
    }
    assert [row["TYPPPD_KOD"] for row in read_blocks(result["PROPOSAL"])[1]["HP"]].count("20600") == 3


def test_an_old_arc_is_split_into_arcs(tmp_path):
    export = MadeUp().parcel("1", [(0, 0), Arc((20, 20)), (40, 0)], area=628).save(tmp_path)
    result = planned(export, "1 2", {"1": (8, 0), "2": (8, 16.1)})
    segment = (400 * math.acos(12 / 20) - 12 * 16) / 2
    assert [row["area_exact"] for row in result.rows()] == pytest.approx([200 * math.pi - segment, segment], abs=0.1)
    for row in result.rows():
        assert row["geometry"].constGet().area() == pytest.approx(row["area_exact"])
    assert corners(result)[2][:2] == (8, 16) and math.dist(corners(result)[3][:2], (20, 0)) == pytest.approx(
        20, abs=0.007
    )


def test_a_new_arc_typed_or_drawn(export):
    typed = planned(export, "1 (2) 3", {"1": (10, 0), "2": (20, 10), "3": (30, 0)})
    drawn = planned(export, BOUNDARIES=lines("CircularString" + wkt((10, 0), (20, 10), (30, 0))))
    assert areas(typed) == areas(drawn) == {"10/1": 643, "10/2": 157}


def test_a_drawn_line_finds_the_points_that_it_was_snapped_to(export):
    drawn = lines("LineString" + wkt((0.002, 0), (10.001, 10), (25, 10), (25, 20)))
    result = planned(export, measured={"17": (10, 10)}, BOUNDARIES=drawn)
    assert corners(result) == {17: (10, 10, 10, 10, "3"), 18: (25, 10, 25, 10, "3"), 19: (25, 20, 25, 20, "3")}
    assert areas(result) == {"10/1": 500, "10/2": 300} and "yet to be set out" in result.rows("CORNERS")[1]["note"]


def test_coordinates_are_rounded_half_up_before_any_area(export):
    result = planned(export, "1 2", {"1": (10.025, 0), "2": (10.025, 20)})
    assert [row["area_exact"] for row in result.rows()] == pytest.approx([599.4, 200.6], abs=1e-9)


@pytest.mark.parametrize("names", [("000500001", "000500002"), ("600001000500001", "50-2"), ("500001", "058000500002")])
def test_every_form_of_a_new_points_number_is_found_by_its_own(export, names):
    assert set(corners(planned(export, "1 2", dict(zip(names, [(10, 0), (10, 20)]))))) == {1, 2}


def test_a_short_number_of_the_map_wins_over_a_range(export):
    result = planned(export, "7-1 7-3", {str(own): (own, 5) for own in range(1, 8)})
    assert areas(result) == {"10/1": 400, "10/2": 400} and not result.rows("CORNERS")


def test_a_point_with_no_number_of_a_detail_point_gets_one(export):
    result = planned(export, "N2 N1", {"N2": (10, 0), "N1": (10, 20), "12": (3, 3)})
    assert [(row["id"], row["name"]) for row in result.rows("CORNERS")] == [
        ("600001000500013", "N1"),
        ("600001000500014", "N2"),
    ]


def test_a_number_that_the_map_has_is_refused(export):
    assert "already has a point 1 of record 7" in refused(export, "1 9", {"1": (10, 0), "9": (10, 20)}, RECORD=7)


def test_a_coarse_or_doubted_point_puts_its_parcels_in_doubt(export):
    places = {"1": (Y + 10, X), "2": (Y + 10, X + 10), "3": (Y + 10, X + 20)}
    for columns, words in (
        ({"quality": ["3", "4", "3"]}, "Point 2 has quality code 4"),
        ({"m_xy": [0.02, 0.2, 0.02]}, "Point 2 has quality code 4"),
        ({"status": ["ok", "warning", "ok"], "method": ["polar"] * 3, "note": ["", "Knocked.", ""]}, "Knocked."),
    ):
        result = planned(export, "1-3", POINTS=points(places, **columns))
        assert all(row["status"] == "warning" and words in row["note"] for row in result.rows())


def test_boundary_marks_are_proposed_for_the_points_that_have_them(export):
    rows = read_blocks(planned(export, "1 2", {"1": (10, 0), "2": (10, 20)}, MARKED="2")["PROPOSAL"])[1]
    assert [(row["TYPPPD_KOD"], row["BP_ID"]) for row in rows["DPM"]] == [
        ("105", row["ID"]) for row in rows["SOBR"] if (row["CISLO_ZPMZ"], row["CISLO_BODU"]) == ("50", "2")
    ]


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("1 99", "Point 99 is not in the map, and not among the points"),
        ("1", "“1” is no boundary"),
        ("1 (2)", "“1 (2)” is no boundary"),
        ("7-1 7-2", "would change nothing"),
        ("", "Give a new boundary"),
        ("1 3 7-1", "lies in no parcel that the export has a record of"),
    ],
)
def test_a_boundary_that_cannot_be_used(export, typed, words):
    assert words in refused(export, typed, {"1": (10, 0), "2": (10, 20), "3": (5, -5)})


def test_the_parts_of_a_division_give_only_their_cuts(export):
    parcel = table([{"id": "10/1", "wkt": f"Polygon({wkt(*box(0, 0, 40, 20), (0, 0))})"}], "Polygon", "EPSG:5514")
    division = run("divide_parcel", INPUT=parcel, AREAS="250", BEARING=0, FIRST_ID="5")
    result = planned(export, BOUNDARIES=division.layer(), POINTS=division.layer("CORNERS"))
    assert areas(result) == {"10/1": 550, "10/2": 250} and set(corners(result)) == {5, 6}


def test_a_number_means_the_point_of_the_plans_unit_and_must_mean_one(export):
    measured = {"600002000500001": (20, 0), "600001000500001": (10, 0), "2": (10, 20)}
    assert areas(planned(export, "1 2", measured)) == {"10/1": 600, "10/2": 200}
    assert "1, 600001000500001" in refused(export, "1 2", {"1": (12, 0), "2": (10, 20), "600001000500001": (10, 0)})


def test_among_the_marked_points_a_range_wins_over_a_point_of_the_map(export):
    measured = {"5": (5, 5), "6": (15, 5), "7": (15, 12)}
    assert len(read_blocks(planned(export, "5 6 7 5", measured, MARKED="7-5")["PROPOSAL"])[1]["DPM"]) == 3
    assert "7-1 is in the map already" in refused(export, "5 6 7 5", measured, MARKED="7-1")


def test_a_renumbered_point_with_its_peg_beside_it_is_in_doubt(export):
    result = planned(export, "N1 N2", {"N1": (10, 0), "N2": (10, 20), "1": (10.02, 0)})
    assert "Point N1 gets the number 2, but point 1 stands at it" in result.rows()[0]["note"]


def test_no_row_of_the_boundaries_is_passed_over(export):
    lone = table([{"part": 1, "wkt": f"Polygon({wkt(*box(0, 0, 10, 20), (0, 0))})"}], "Polygon", "EPSG:5514")
    assert areas(planned(export, BOUNDARIES=lone)) == {"10/1": 600, "10/2": 200}
    with_gap = table([{"n": 1, "wkt": "LineString" + wkt((30, 0), (30, 20))}, {"n": 2}], "LineString", "EPSG:5514")
    assert "Row 2 of table: It has no geometry" in refused(export, BOUNDARIES=with_gap)
