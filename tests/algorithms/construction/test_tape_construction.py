"""Outlines from taped lengths: against constructed houses, with mistakes put in, and by Monte Carlo."""

import cmath
import re

import numpy as np
import pytest
from qgis.core import QgsProcessingException
from smernik.core.arrays import texts
from smernik.core.construction.tape import TapedLengths, construct_corners
from smernik.core.fieldwork.settings import FieldSettings
from smernik.core.points import PointSet
from smernik.core.problems import RowNotes
from support.qgis_tools import points, run

# x + iy, clockwise.
HOUSE = {"1": 0, "2": 12, "3": 12 + 7j, "4": 8 + 7j, "5": 8 + 16j, "6": 16j}
ROUND = [("1", None), ("2", 12.0), ("3", 7.0), ("4", 4.0), ("5", -9.0), ("6", 8.0), ("1", 16.0)]
OPEN = ROUND[:5]


def on_grid(place):
    spot = 1231700 + 483000j + place * cmath.rect(1, 0.7)
    return spot.imag, spot.real


def table(*figures):
    return [
        {"figure": str(number), "target": target, "length": length}
        for number, figure in enumerate(figures)
        for target, length in figure
    ]


def construct(known, *figures, house=HOUSE, crs="EPSG:5514", **parameters):
    given = points({name: on_grid(house[name]) for name in known}, crs)
    return run("tape_construction", POINTS=given, INPUT=table(*figures), **{"SCALE": 1, **parameters})


def changed(figure, row, length):
    return [(target, length if place == row else own) for place, (target, own) in enumerate(figure)]


def assert_true(result, names, house=HOUSE):
    found = result.by_id()
    assert sorted(found) == list(names)
    for name, point in found.items():
        assert (point["y"], point["x"]) == pytest.approx(on_grid(house[name]), abs=1e-6) and point["status"] == "ok"


@pytest.mark.parametrize("crs", ["EPSG:5514", "EPSG:32633"])
@pytest.mark.parametrize(
    ("known", "figure", "new"),
    [
        ("15", OPEN, "234"),
        ("15", changed(changed(OPEN, 0, 0.0), 1, -12.0), "234"),
        ("15", [("5", None), ("4", 9.0), ("3", 4.0), ("2", -7.0), ("1", -12.0)], "234"),
        ("14", ROUND, "2356"),
        ("25", ROUND, "1346"),
        ("12", [*ROUND, ("2", 12.0)], "3456"),
        ("136", ROUND, "245"),
    ],
)
def test_the_house_comes_back(known, figure, new, crs):
    assert_true(construct(known, figure, crs=crs), new)


def test_the_misclosure_stands_beside_its_limit():
    result = construct("15", [(target, length and length * 1.002) for target, length in OPEN])
    assert_true(result, "234")
    last, base = result.rows("RESULTS")[-1], abs(HOUSE["5"])
    assert (last["dd"], last["dd_lim"]) == pytest.approx((-0.002 * base, 0.012 * base**0.5 + 0.1))
    assert last["station"] == "1" and "0.036" in result.report and "0.151" in result.report
    assert [side["distance"] for side in result.rows("LINES")] == pytest.approx([12, 7, 4, 9])


def test_a_closed_outline_spreads_its_misclosure_and_keeps_its_right_angles():
    result = construct("14", changed(ROUND, 5, 8.06), SIGMA_PPM=0)
    # The three sides along x take 2 cm each, which puts corner 4 at 8.04.
    closed = {"2": 12.02, "3": 12.02 + 7j, "5": 8.04 + 16j, "6": 16j}
    assert_true(result, "2356", {name: place * HOUSE["4"] / (8.04 + 7j) for name, place in closed.items()})
    assert result.rows("RESULTS")[-1]["closure"] == pytest.approx(0.06)
    bearings = np.array([side["bearing"] for side in result.rows("LINES")])
    assert np.diff(bearings) % 200 == pytest.approx(100)


@pytest.mark.parametrize(("known", "figure"), [("15", OPEN), ("14", ROUND), ("135", OPEN)])
def test_no_mistake_in_one_row_passes_in_silence(known, figure):
    for row, (target, length) in list(enumerate(figure))[1:]:
        for wrong in (length + 1, length - 0.5, length * 10, *[-length] * (row > 1)):
            found = construct(known, changed(figure, row, wrong)).rows()
            assert {point["status"] for point in found} == {"warning"}, (row, wrong)
            assert wrong != -length or target in found[0]["note"].partition("these corners:")[2]


def test_a_third_known_corner_shows_a_mirror_image():
    found = construct("135", [(target, length and -length) for target, length in OPEN]).rows()
    assert all("mirror image" in point["note"] and point["status"] == "warning" for point in found)


def unchecked(point, mistake):
    """The corners whose sides the note names for this kind of mistake."""
    named = re.search(mistake + r"[^:.]*: ([^.]*)\.", point["note"] or "")
    return named[1].split(", ") if named and point["status"] == "ok" else []


def test_what_the_misclosure_cannot_show_is_said():
    (corner,) = construct("13", ROUND[:3]).rows()
    assert unchecked(corner, "wrong sign") == ["3"]
    assert [unchecked(point, "of a metre") for point in construct("16", ROUND[:6]).rows()] == [["2", "4", "6"]] * 4
    shed = [("a", 5.0), ("b", 2.0), ("c", 2.0), ("d", 2.0), ("a", 2.0)]
    assert unchecked(construct("12", [*ROUND[:2], *shed]).by_id()["a"], "of a metre") == ["a"]
    for figure in (OPEN, ROUND):
        notes = {point["note"] for point in construct("15", figure, SIGMA_POINT=10).rows()}
        assert notes == {"This corner is unchecked against a mirror image of the figure. Look at the sketch."}
        assert not any(row["note"] for row in construct("135", figure, SIGMA_POINT=10).rows("RESULTS"))


def test_only_the_tails_past_the_known_corners_are_unchecked():
    result = construct("134", ROUND[:6], SIGMA_POINT=10)
    assert_true(result, "256")
    found = result.by_id()
    assert not found["2"]["note"] and "check its number" in found["6"]["note"]
    for mistake in ("of a metre", "wrong sign"):
        assert [unchecked(found[name], mistake) for name in "56"] == [["5"], ["5", "6"]]
    found = construct("346", ROUND[:6], SIGMA_POINT=10).by_id()
    assert not found["5"]["note"] and unchecked(found["1"], "of a metre") == ["2", "3"]


def test_a_tail_waits_for_a_figure_that_gives_its_end():
    result = construct("134", changed(ROUND[:5], 4, -10.0), [("4", None), ("5", 9.0), ("6", 8.0), ("1", 16.0)])
    found = result.by_id()
    assert (found["5"]["y"], found["5"]["x"]) == pytest.approx(on_grid(HOUSE["5"]), abs=1e-6)
    assert found["2"]["status"] == "warning" and "another length to one of these corners: 5." in found["2"]["note"]


def test_a_figure_on_an_unchecked_corner_says_so():
    annex = [("4", None), ("7", 3.0), ("8", -9.0), ("5", -3.0)]
    found = construct("134", OPEN, annex).by_id()
    assert "builds on point 5, which is unchecked" in found["7"]["note"] and found["7"]["status"] == "ok"


def test_known_corners_in_a_row_show_a_length_square_to_them():
    # A metre across the row changes no distance by more than 5 cm.
    house = {"1": 0, "4": 10, "7": 20}
    figure = [("1", None), ("2", 3.0), ("3", 10.0), ("4", 3.0), ("5", -4.0), ("6", 2.0), ("a", -6.0), ("7", -2.0)]
    assert {point["status"] for point in construct("147", figure, house=house).rows()} == {"ok"}
    for point in construct("147", changed(figure, 5, 3.0), house=house).rows():
        assert point["status"] == "warning" and "misses its known corners" in point["note"]
        assert "6" in point["note"].partition("another length to one of these corners:")[2]


def test_a_length_that_is_off_by_any_amount_is_named():
    note = construct("135", changed(OPEN, 2, 7.45)).by_id()["2"]["note"]
    assert "another length to one of these corners: 3." in note


def test_an_outline_that_fits_but_crosses_itself():
    figure = [("1", None), ("2", 10.0), ("3", 4.0), ("4", 4.0), ("5", 9.0)]
    found = construct("15", figure, house={"1": 0, "5": 6 - 5j}).rows()
    assert all("crosses itself" in point["note"] for point in found)


def test_near_known_corners_must_not_stretch_the_house():
    figure = [("1", None), ("2", 20.0), ("3", 2.08), ("4", 20.0)]
    found = construct("14", figure, house={"1": 0, "4": 2j}).rows()
    assert all(point["status"] == "warning" and "close together" in point["note"] for point in found)


def narrow_house(depth):
    """Its known corners are 2 m apart. Its far corners take depth/2 times the error of each, so about depth/√2."""
    return [("1", None), ("2", depth), ("3", 2.0), ("4", depth)]


@pytest.mark.parametrize(
    ("depth", "parameters", "status"),
    [
        (7.0, {}, "ok"),
        (12.0, {}, "warning"),
        (12.0, {"SIGMA_POINT": 6}, "ok"),
        (12.0, {"LIMITS": "long_lever=0.14 0.005"}, "ok"),
        (12.0, {"LIMITS": "long_lever=0.26 0.035"}, "ok"),
        (6.0, {"SIGMA_POINT": 30, "LIMIT_SET": 2}, "ok"),
        (7.0, {"SIGMA_POINT": 30, "LIMIT_SET": 2}, "warning"),
    ],
)
def test_a_lever_is_warned_only_if_the_corner_may_be_out_of_code_3(depth, parameters, status):
    found = construct("14", narrow_house(depth), house={"1": 0, "4": 2j}, **parameters).rows()
    assert [(point["status"], "close together" in point["note"]) for point in found] == [(status, status != "ok")] * 2


def test_a_long_lever_is_sound_on_corners_whose_mean_errors_are_small():
    given, (target, length) = np.array([on_grid(0), on_grid(2j)]), zip(*narrow_house(9.0))
    taped = TapedLengths(texts([""] * 4), texts(target), np.array(length, dtype=float), 0, 0.005, is_sigma_assumed=True)
    for errors, status in ((None, "warning"), ([0.005] * 2, "ok"), ([0.03] * 2, "warning")):
        result = construct_corners(taped, PointSet(["1", "4"], given, m_xy=errors), RowNotes(4), FieldSettings())
        assert list(result.points.notes.status()) == [status] * 2


def test_a_figure_on_corners_with_a_long_lever_gets_their_error_and_not_their_warning():
    annex = [("2", None), ("7", 1.0), ("8", 2.0), ("3", 1.0)]
    found = construct("14", narrow_house(12.0), annex, house={"1": 0, "4": 2j}).by_id()["7"]
    assert found["status"] == "warning" and "errors grow" in found["note"] and "in doubt" not in found["note"]


def street(count, sigma, figure=OPEN, known="15", house=HOUSE, **parameters):
    """Houses whose lengths are exact, and whose known corners are not."""
    generator = np.random.default_rng(2)
    given = {
        f"{name}_{n}": on_grid(house[name]) + generator.normal(0, sigma, 2) for n in range(count) for name in known
    }
    figures = [[(f"{name}_{n}", length) for name, length in figure] for n in range(count)]
    return run("tape_construction", POINTS=points(given), INPUT=table(*figures), SCALE=1, **parameters)


def test_a_table_shows_how_rough_its_known_corners_are():
    result = street(600, 0.03)
    said = re.search(r"mean errors take ([\d.]+) m for a known corner in place of 0.0050 m", result.report)
    assert float(said[1]) == pytest.approx(0.03, rel=0.1) and said[0] in result.log
    found = [point for point in result.rows() if point["id"][0] == "2" and point["status"] == "ok"]
    scatter = np.sqrt(np.var([(point["y"], point["x"]) for point in found], axis=0).mean())
    assert np.median([point["m_xy"] for point in found]) == pytest.approx(scatter, rel=0.1)
    assert len(found) > 590 and "assumes" not in found[0]["note"]


def test_a_raised_precision_moves_no_corner():
    loop = changed(ROUND, 5, 8.06)
    raised, stated = (street(20, 0.03, loop, "14", SIGMA_PPM=500, SIGMA_POINT=sigma) for sigma in (5, 100))
    assert "too large for the stated" in raised.log and "too large for the stated" not in stated.log
    places = [[point[axis] for point in result.rows() for axis in "yx"] for result in (raised, stated)]
    assert places[0] == pytest.approx(places[1], abs=1e-8, rel=0)


def test_a_table_of_precise_corners_needs_no_warning_of_a_lever():
    found = street(30, 0.004, narrow_house(12.0), "14", {"1": 0, "4": 2j}).rows()
    assert {point["status"] for point in found} == {"ok"}


def test_a_mean_error_that_the_misclosures_cannot_confirm_says_what_it_assumes():
    assert "assumes 0.0050 m for the known corners" in construct("15", OPEN).rows()[0]["note"]
    assert "assumes" not in construct("15", OPEN, SIGMA_POINT=20).rows()[0]["note"]
    # Twenty figures on the same two corners are one check of them.
    copies = [[(name if name in "15" else f"{name}_{n}", length) for name, length in OPEN] for n in range(20)]
    assert all("assumes" in point["note"] for point in construct("15", *copies).rows())


def test_a_mistake_in_one_figure_raises_no_mean_error_of_another():
    alone = construct("15", OPEN).by_id()["2"]
    beside = construct("15", OPEN, [("5", None), ("6", 9.0), ("1", 16.0)]).by_id()
    assert beside["6"]["status"] == "warning" and beside["2"]["m_xy"] == alone["m_xy"]


def test_sound_houses_rounded_to_centimetres_get_no_warning_and_honest_errors():
    generator, count = np.random.default_rng(1), 1500
    for known, figure in (("15", OPEN), ("14", ROUND)):
        given, figures = {}, []
        for house in range(count):
            given |= {f"{name}_{house}": on_grid(HOUSE[name]) + generator.normal(0, 0.005, 2) for name in known}
            errors = generator.normal(0, 0.003, 7) + generator.uniform(-0.005, 0.005, 7)
            figures.append([(f"{name}_{house}", size and size + error) for (name, size), error in zip(figure, errors)])
        found = run("tape_construction", POINTS=points(given), INPUT=table(*figures), SCALE=1).rows()
        assert {point["status"] for point in found} == {"ok"}
        for name in "23":
            own = [point for point in found if point["id"][0] == name]
            scatter = np.std([(point["y"], point["x"]) for point in own], axis=0)
            assert (own[0]["m_y"], own[0]["m_x"]) == pytest.approx(scatter, rel=0.06)


def test_figures_build_on_each_other_and_pass_their_doubts_on():
    porch = [("4", None), ("5", 9.0), ("6", 8.0), ("1", 16.0)]
    assert_true(construct("14", porch, ROUND[:4]), "2356")
    annex = [("3", None), ("7", 9.0), ("5", 4.0)]
    assert construct("15", annex, OPEN).by_id()["7"]["status"] == "ok"
    assert "builds on point 3" in construct("15", annex, changed(OPEN, 4, -9.3)).by_id()["7"]["note"]


def test_one_number_at_two_places_is_not_averaged():
    found = construct("15", OPEN, [("5", None), ("2", 8.0), ("1", 16.0)]).by_id()["2"]
    assert found["status"] == "warning" and (found["y"], found["x"]) == pytest.approx(on_grid(12), abs=1e-6)


@pytest.mark.parametrize(
    ("figure", "words"),
    [
        ([("1", None), ("a", None), ("5", 3.0)], "length is empty"),
        ([("1", None), ("a", 0.0), ("5", 3.0)], "length is zero"),
        ([("1", 8.0), ("a", 16.0), ("5", None)], "first row of a figure"),
        ([("1", None), ("", 8.0), ("5", 16.0)], "target is empty"),
        ([("1", None), ("a", 8.0), ("a", 8.0), ("5", 16.0)], "in succession"),
        ([("1", None), ("a", 8.0), ("55", 16.0)], "ends on 55"),
        ([("1", None)], "fewer than two"),
        ([("1", None), ("a", 3.0), ("b", 4.0), ("c", 3.0), ("1", 4.0)], "fewer than two"),
        ([("1", None), ("a", 3.0), ("b", 4.0), ("c", 3.0), ("5", 4.0)], "fix no direction"),
        ([("1", None), ("5", 3.0), ("b", 4.0), ("c", -3.0), ("1", -4.0)], "on its return by 6.000 m"),
    ],
)
def test_a_bad_figure_fails_alone(figure, words):
    result = construct("15", figure, OPEN)
    assert_true(result, "234")
    assert result["FAILED"] == len(figure) and any(words in (row["note"] or "") for row in result.rows("RESULTS"))


def test_a_czech_sheet_that_names_each_figure_once(tmp_path):
    path, given = tmp_path / "miry.csv", points({name: on_grid(HOUSE[name]) for name in "15"})
    lines = "Obrazec;Číslo bodu;Oměrná míra\nA;1;\n;2;12,00\n;3;7,00\n;4;4,00\n;5;-9,00\nB;5;\n;6;8,00\n;1;16,00\n"
    path.write_text(lines, encoding="cp1250")
    assert_true(run("tape_construction", POINTS=given, INPUT=str(path)), "2346")
    with pytest.raises(QgsProcessingException, match="length"):
        run("tape_construction", POINTS=given, INPUT=[{"target": "1"}])


def test_a_short_number_of_two_units_is_named_as_in_other_tasks():
    house = HOUSE | {"600001007910012": 0, "600002007910012": 1}
    with pytest.raises(QgsProcessingException, match="several cadastral units"):
        construct(["600001007910012", "600002007910012", "5"], [("791-12", None), *OPEN[1:]], house=house)
