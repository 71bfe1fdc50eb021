"""New buildings, extensions, and old buildings on parcels that change."""

import pytest
from support.maps.cadastre import MadeUp, X, Y, applied, areas, box, planned, read_blocks, state_of

HOUSE, TYPED = dict(zip("1234", box(5, 5, 15, 12))), {"build_type": "1"}


def fields(**columns):
    owner = {key: value for key, value in columns.items() if key == "TEL_ID"}
    return (
        MadeUp()
        .parcel("10/1", box(0, 0, 40, 20), area=800, **columns)
        .parcel("11", box(0, 20, 40, 30), area=400, **owner)
    )


def parts(result):
    return [(row["parcel"], row["source"], row["letter"] or "", row["area"]) for row in result.rows("PARTS")]


def outline(rows):
    """The corners that the lines of buildings run through, and the buildings that those belong to."""
    places = {row["ID"]: (float(row["SOURADNICE_Y"]) - Y, float(row["SOURADNICE_X"]) - X) for row in rows["SOBR"]}
    lines = {row["ID"]: row["BUD_ID"] for row in rows["OB"]}
    return {places[row["BP_ID"]] for row in rows["SBP"] if row["OB_ID"] in lines}, set(lines.values())


def test_a_building_leaves_the_land_fund_and_has_no_soil(tmp_path):
    export = fields(soil={"11100": 800}, protection=27).reserve("st. 8").save(tmp_path)
    result = planned(export, "1-4 1", dict(zip("1234", box(15, 5, 25, 15))), [("", (20, 10), {"land_type": 13})])
    rows = applied(export, result["PROPOSAL"])
    assert areas(result) == {"st. 8": 100, "10/1": 700} and len(state_of(rows)) == 3
    assert [(row["PAR_ID"], row["VYMERA"]) for row in rows["BDP"]] == [("1", "700")]
    assert [row["PAR_ID"] for row in rows["RZO"]] == ["1"] and [row["TYPPPD_KOD"] for row in rows["OB"]] == [
        "21700"
    ] * 4


def test_a_building_on_two_parcels_takes_a_part_of_each(tmp_path):
    export = fields(TEL_ID=1).save(tmp_path)
    result = planned(export, "1-4 1", dict(zip("1234", box(5, 14, 15, 24))), [("st. 8", (10, 15))])
    assert parts(result) == [("st. 8", "10/1", "a", 60), ("st. 8", "11", "b", 40)]
    assert state_of(applied(export, result["PROPOSAL"]))["st. 8"][1].area() == 100


def test_a_house_in_its_yard_is_drawn_with_inner_lines(tmp_path):
    export = fields().save(tmp_path)
    measured = dict(zip("12345678", [*box(2, 2, 18, 18), *box(5, 5, 15, 15)]))
    result = planned(export, "1-4 1; 5-8 5", measured, [("st. 8", (3, 3)), ("st. 8", (10, 10))])
    rows = read_blocks(result["PROPOSAL"])[1]
    assert areas(result) == {"st. 8": 256, "10/1": 544} and not result.warnings
    assert [len(rows[block]) for block in ("HP", "DPM", "OB")] == [4, 4, 4]


def test_a_merged_wall_stays_as_an_inner_line(tmp_path):
    made = (
        MadeUp()
        .parcel("st. 1", box(0, 0, 10, 10), area=100, DRUPOZ_KOD=13, BUD_ID=5)
        .parcel("2", box(10, 0, 30, 10), area=200)
    )
    made.line("OB", [*box(0, 0, 10, 10), (0, 0)], TYPPPD_KOD=21700, BUD_ID=5)
    result = planned(made.save(tmp_path), parcels=[("st. 1", (20, 5))])
    assert areas(result) == {"st. 1": 300} and not result.warnings
    assert [row["TYPPPD_KOD"] for row in read_blocks(result["PROPOSAL"])[1]["DPM"]] == ["21800"]


def test_a_house_on_the_boundary_needs_no_closed_ring(tmp_path):
    export = fields().save(tmp_path)
    result = planned(export, "1 4 3 2", HOUSE | {"1": (5, 0), "2": (15, 0)}, [("st. 5", (8, 8), TYPED)])
    rows = applied(export, result["PROPOSAL"])
    assert outline(rows) == (set(box(5, 0, 15, 12)), {state_of(rows)["st. 5"][0]["BUD_ID"]}) and len(rows["BUD"]) == 1


def test_another_owners_land_under_a_house_is_a_parcel_of_its_own(tmp_path):
    result = planned(
        fields().save(tmp_path), "1-4 1", dict(zip("1234", box(5, 12, 15, 20.2))), [("st. 5", (8, 15), TYPED)]
    )
    assert areas(result) == {"st. 5": 80, "st. 6": 2, "10/1": 720, "11": 398} and "another owner's land" in result.log


def test_a_number_beside_the_house_is_a_warning(tmp_path):
    assert (
        "round a new closed boundary"
        in planned(fields().save(tmp_path), "1-4 1", HOUSE, [("st. 5", (15.3, 8), TYPED)]).log
    )


def test_the_number_of_a_house_in_its_yard_stands_in_the_house(tmp_path):
    measured = dict(zip("12345678", [*box(3, 3, 9, 9), *box(2, 2, 35, 18)]))
    result = planned(fields().save(tmp_path), "1-4 1; 5-8 5", measured, [("st. 5", (6, 6), TYPED), ("st. 5", (20, 10))])
    (number,) = (row for row in read_blocks(result["PROPOSAL"])[1]["OP"] if row["TEXT"] == "5")
    assert 3 < float(number["SOURADNICE_Y"]) - Y < 9 and 3 < float(number["SOURADNICE_X"]) - X < 9


def with_house(*yard):
    """The house 77 is 7-5 to 7-8. It is a parcel of its own, unless it stands in a yard."""
    made = MadeUp()
    if yard:
        made.parcel("st. 4/1", yard, area=800, at=(10, 8), DRUPOZ_KOD=13, BUD_ID=77).reserve("st. 4/2")
    else:
        made.parcel("10/1", box(0, 0, 40, 20), box(5, 5, 15, 12), area=730, at=(30, 10))
        made.parcel("st. 4", box(5, 5, 15, 12), area=70, DRUPOZ_KOD=13, BUD_ID=77)
    made.line("OB", [*box(5, 5, 15, 12), (5, 5)], TYPPPD_KOD=21700, BUD_ID=77)
    return made


@pytest.mark.parametrize("typed", ["7-5 1 2 7-8 7-5", "7-6 1 2 7-7", "7-6 1 2 7-7 7-6"])
def test_an_extension_gives_the_old_building_a_new_outline(tmp_path, typed):
    export = with_house().save(tmp_path)
    result = planned(export, typed, {"1": (20, 5), "2": (20, 12)}, [("st. 4", (18, 8), TYPED)])
    rows = applied(export, result["PROPOSAL"])
    assert areas(result) == {"st. 4": 105, "10/1": 695} and not result.warnings
    assert outline(rows) == ({*box(5, 5, 15, 12), (20, 5), (20, 12)}, {"77"}) and len(rows["OB"]) == 6
    assert not rows["BUD"] and not rows["DPM"] and state_of(rows)["st. 4"][0]["BUD_ID"] == "77"


def test_a_second_building_in_a_yard_is_only_drawn(tmp_path):
    shed = dict(zip("1234", box(25, 5, 30, 9)))
    result = planned(with_house(*box(0, 0, 40, 20)).save(tmp_path), "1-4 1", shed, [("st. 4/1", (27, 7), TYPED)])
    rows = read_blocks(result["PROPOSAL"])[1]
    assert [len(rows[block]) for block in ("DPM", "OB", "BUD", "OP")] == [4, 0, 0, 0] and "only drawn" in result.log


@pytest.mark.parametrize(("cut", "holder"), [(18, "st. 4/2"), (30, "st. 4/1"), (12, None)])
def test_an_old_buildings_record_goes_with_the_land_under_it(tmp_path, cut, holder):
    export = with_house(*box(0, 0, 40, 20)).save(tmp_path)
    result = planned(export, "1 2", {"1": (cut, 0), "2": (cut, 20)})
    holders = [number for number, (row, _) in state_of(applied(export, result["PROPOSAL"])).items() if row["BUD_ID"]]
    assert holders == [holder] and not result.warnings if holder else "would be parted" in result.log
