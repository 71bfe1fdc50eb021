"""The numbers, parts, areas and soil units of a plan's parcels, by worked examples."""

import pytest
from support.maps.cadastre import MadeUp, X, Y, applied, areas, box, place, plan_inputs, planned, read_blocks, state_of
from support.qgis_tools import points, refusal

CUT = {"1": (10, 0), "2": (10, 20)}
STRIP = {"1": (0, 17), "2": (40, 17)}


def fields(code=3, first=800, second=400, **columns):
    made = MadeUp(code).parcel("10/1", box(0, 0, 40, 20), area=first, **columns)
    return made.parcel(
        "11", box(0, 20, 40, 30), area=second, **{key: value for key, value in columns.items() if key == "TEL_ID"}
    )


def refused(*inputs, **more):
    return refusal("geometric_plan", **plan_inputs(*inputs, **more))


def parts(result):
    return [(row["parcel"], row["source"], row["letter"] or "", row["area"]) for row in result.rows("PARTS")]


def test_a_strip_passes_to_the_neighbour_as_a_lettered_part(tmp_path):
    export = fields().save(tmp_path)
    result = planned(export, "1 2", STRIP, [("11", (20, 18))])
    assert areas(result) == {"10/1": 680, "11": 520} and parts(result) == [("11", "10/1", "a", 120)]
    state = state_of(applied(export, result["PROPOSAL"]))
    assert {number: face.area() for number, (_, face) in state.items()} == areas(result) and not result.warnings


def test_an_exchange_gives_each_neighbour_a_part(tmp_path):
    export = fields().save(tmp_path)
    result = planned(export, "1 2", {"1": (0, 18), "2": (40, 22)}, [("11", (2, 19)), ("10/1", (38, 21))])
    assert parts(result) == [("10/1", "11", "a", 20), ("11", "10/1", "b", 20)] and areas(result) == {
        "10/1": 800,
        "11": 400,
    }
    assert len(state_of(applied(export, result["PROPOSAL"]))) == 2


def test_a_tiny_part_has_two_places_and_a_tiny_parcel_one_metre(tmp_path):
    export, corner = fields().reserve("10/2").save(tmp_path), {"1": (0, 19.2), "2": (0.9, 20)}
    assert parts(planned(export, "1 2", corner, [("11", (0.2, 19.8))])) == [("11", "10/1", "a", 0.36)]
    result = planned(export, "1 2", corner)
    assert areas(result) == {"10/1": 800, "10/2": 1} and "by +1 m², which is not balanced" in result.rows()[0]["note"]
    labels = read_blocks(result["PROPOSAL"])[1]["OP"]
    assert [row["OPAR_TYPE"] for row in labels] == ["PC", "SPC", "SPC", "PPC"]


@pytest.mark.parametrize(("recorded", "expected"), [(831, [623, 208]), (771, [578, 193]), (879, [659, 220])])
def test_areas_of_code_0_are_balanced_in_proportion(tmp_path, recorded, expected):
    result = planned(fields(8, recorded).reserve("10/2").save(tmp_path), "1 2", CUT)
    assert list(areas(result).values()) == expected and not result.warnings


def test_past_the_limit_nothing_is_balanced(tmp_path):
    """The limit is 2·√880 + 20 = 79.3 m²."""
    result = planned(fields(8, 880).reserve("10/2").save(tmp_path), "1 2", CUT)
    assert list(areas(result).values()) == [600, 200]
    assert all(
        row["status"] == "warning" and "by 80 m², past the limit of 79.3" in row["note"] for row in result.rows()
    )


def test_an_area_of_code_2_never_changes(tmp_path):
    export = fields(8, 830).reserve("10/2").save(tmp_path)
    result = planned(export, "1-4 1", dict(zip("1234", box(5, 5, 15, 15))))
    assert [(row["area"], row["method"]) for row in result.rows()] == [(730, 0), (100, 2)]
    exact = planned(fields(3, 802).reserve("10/2").save(tmp_path), "1 2", CUT)
    assert list(areas(exact).values()) == [600, 200] and not exact.warnings
    assert "by -2 m², which is not balanced" in exact.report


def test_a_neighbour_of_code_0_gains_just_the_balanced_part(tmp_path):
    result = planned(fields(8, 820, 390).save(tmp_path), "1 2", STRIP, [("11", (20, 18))])
    assert areas(result) == {"10/1": 697, "11": 513} and parts(result) == [("11", "10/1", "a", 123)]


def test_one_owners_parcels_are_one_group_with_twice_the_limit(tmp_path):
    """By itself, 400 m² against 470 is past the limit of 63.4."""
    merger = [("10/1", (20, 25))]
    together = planned(fields(8, 830, 470, TEL_ID=1).save(tmp_path), parcels=merger)
    assert areas(together) == {"10/1": 1300} and not together.warnings
    apart = planned(fields(8, 830, 470).save(tmp_path), parcels=merger)
    assert areas(apart) == {"10/1": 1230} and "area of 11 differs" in apart.log


def test_soil_units_come_from_the_record_if_it_has_one_and_else_from_the_map(tmp_path):
    def soil(made):
        made.soil_line([(-9, 5), (50, 5)], "11100", "22200")
        made.soil_line([(30, 5), (30, 60)], "33300", "22200")
        made.add("OBPEJ", **place(15, -3), BPEJ_KOD="11100")
        rows = read_blocks(planned(made.save(tmp_path), "1 2", CUT)["PROPOSAL"])[1]["BDP"]
        return [(row["BPEJ_KOD"], row["VYMERA"]) for row in rows if row["STAV_DAT"] == "1"]

    assert soil(fields(soil={"04400": 800})) == [("04400", "600"), ("04400", "200")]
    from_map = [("11100", "150"), ("22200", "300"), ("33300", "150"), ("11100", "50"), ("22200", "150")]
    assert soil(fields()) == soil(fields(soil={"11100": 200, "22200": 450, "33300": 150})) == from_map


def test_numbers_are_held_against_the_reservation(tmp_path):
    export = fields().reserve("10/7").reserve("10/2", record=49).save(tmp_path)
    assert list(areas(planned(export, "1 2", CUT))) == ["10/1", "10/7"]
    assert "It reserves: 10/7" in planned(export, "1 2", CUT, [("10/8", (5, 5))]).by_id()["10/8"]["note"]
    unreserved = planned(fields().reserve("10/2", record=49).save(tmp_path), "1 2", CUT).by_id()["10/3"]
    assert unreserved["status"] == "warning" and "provisional" in unreserved["note"]


def test_the_smaller_piece_can_keep_the_number_and_its_definition_point_moves(tmp_path):
    export = fields().reserve("10/2").save(tmp_path)
    result = planned(export, "1 2", CUT, [("10/1", (5, 5))])
    state = state_of(applied(export, result["PROPOSAL"]))
    assert {number: face.area() for number, (_, face) in state.items()} == {"10/1": 200, "10/2": 600, "11": 400}


def test_a_table_from_czech_excel_names_the_parcels(tmp_path):
    listed = tmp_path / "parcely.csv"
    listed.write_bytes(f"Parcela;Y;X;Druh pozemku;Nabyvatel\r\n10/5;{Y + 5},5;{X + 5};5;A\r\n".encode("cp1250"))
    result = planned(fields().save(tmp_path), "1 2", CUT, PARCELS=str(listed))
    assert [
        row["DRUPOZ_KOD"] for row in read_blocks(result["PROPOSAL"])[1]["PAR"] if row["PODDELENI_CISLA_PAR"] == "5"
    ] == ["5"]


def test_an_earlier_plan_on_the_parcel_is_a_warning(tmp_path):
    made = fields().reserve("10/2")
    made.rows["PAR"].append({**made.rows["PAR"][0], "STAV_DAT": 1, "VYMERA_PARCELY": 500})
    result = planned(made.save(tmp_path), "1 2", CUT)
    assert "earlier plan for parcel 10/1" in result.log
    assert [row["VYMERA_PARCELY"] for row in read_blocks(result["PROPOSAL"])[1]["PAR"]] == ["800", "600", "200"]


@pytest.mark.parametrize(
    ("parcels", "words"),
    [
        ([("10/5", (5, 5)), ("10/6", (6, 6))], "is given twice, as 10/5 and as 10/6"),
        ([("10/5", (5, 5)), ("10/5", (35, 5))], "Parcel 10/5 would fall into separate pieces: 2"),
        ([("5.10.2027", (5, 5))], "“5.10.2027” is not a parcel's number"),
        ([("10/5", (5, 5), {"land_type": "garden"})], "“garden” is not a code of"),
        ([("10/5", (5, -5))], "At Y 745005.00, X 1044995.00 the change lies in no parcel"),
    ],
)
def test_numbers_that_cannot_be_used(tmp_path, parcels, words):
    measured = CUT | {"3": (30, 0), "4": (30, 20)}
    assert words in refused(fields().save(tmp_path), "1 2; 3 4", measured, parcels)


def test_what_is_not_covered_is_refused(tmp_path):
    simplified = fields()
    simplified.add("PAR", PAR_TYPE="PZE", PKN_ID=1, KMENOVE_CISLO_PAR=77, VYMERA_PARCELY=300)
    assert "simplified register" in refused(simplified.save(tmp_path), "1 2", CUT)
    on_film = fields()
    on_film.sides = {}
    assert "not digital" in refused(on_film.save(tmp_path), "1 2", CUT)
    free = fields()
    free.rows["PAR"].clear()
    assert "has the map alone" in refused(free.save(tmp_path), "1 2", CUT)
    unordered = fields()
    unordered.rows["PAR"].pop()
    assert "Parcel 11: The export has no record" in refused(unordered.save(tmp_path), "1 2", STRIP, [("11", (20, 18))])
    cadastral = tmp_path / "export.vfk"
    fields().save(tmp_path)
    cadastral.write_text(cadastral.read_text().replace(";7450", ";50").replace(";10450", ";-40"))
    assert "not in S-JTSK" in refused(str(cadastral), "1 2", CUT)
    (tmp_path / "KN800001.vgi").write_text("&V KN800001 YX B CM K\n")
    assert "Slovak" in refused(str(tmp_path / "KN800001.vgi"), "1 2", CUT)
    in_utm = points({"1": (500_000, 5_500_000), "2": (500_000, 5_500_020)}, "EPSG:32633")
    assert "is not in S-JTSK, but in" in refused(fields().save(tmp_path), "1 2", POINTS=in_utm)
    assert "survey record" in refused(fields().save(tmp_path), "1 2", CUT, RECORD=None)


def test_a_parcel_with_no_subdivision_takes_the_first_when_it_is_divided(tmp_path):
    def made(*reserved):
        return MadeUp().parcel("11", box(0, 0, 40, 20), area=800).reserve(*reserved).save(tmp_path)

    result = planned(made("11/1", "11/2"), "1 2", CUT)
    assert areas(result) == {"11/1": 600, "11/2": 200} and not result.warnings
    assert "will want the number 11/1" in planned(made("11/2"), "1 2", CUT).log


@pytest.mark.parametrize(
    ("naming", "words"),
    [
        (("10/3", (5, 20.3)), "the whole of parcel 11 under another number"),
        (("st.\xa05", (5, 5), {"land_type": "5"}), "must have the land type 13"),
        (("st. 5", (5, 5)), "no building is marked on it"),
        (("10/2", (5, 5), {"land_use": "17"}), "The land use 17 does not go with the land type 2"),
        (("10/2", (5, 5), {"land_type": "14"}), "needs a land use"),
    ],
)
def test_a_number_or_a_code_that_is_likely_a_slip_is_a_warning(tmp_path, naming, words):
    row = planned(fields().save(tmp_path), "1 2", CUT, [naming]).by_id()[naming[0].replace("\xa0", " ")]
    assert row["status"] == "warning" and words in row["note"]
