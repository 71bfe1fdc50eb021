"""A mixed day with a list, a level, a tape or a second day beside it."""

import math

import pytest
from support.days import DAYS, not_ok, truth_of_the_day, worst_miss
from support.qgis_tools import points, refusal, run
from support.simulated.controllers import Controller
from support.simulated.levels import as_dini, setups
from support.simulated.rovers import emlid, occupation

TRUTH, FIRST_DAY = truth_of_the_day(), str(DAYS / "day_sound.rw5")


def some(names, dy=0.0, dx=0.0, dz=0.0):
    return {name: (y + dy, x + dx, z + dz) for name in names.split() for y, x, z in [TRUTH[name]]}


CONTROL = some("4001 4002 4003 4004")


def beside(*books, first=FIRST_DAY, **more):
    return run("compute_survey", FIELD_BOOK=first, MORE_BOOKS=list(books) or None, **more)


def causes(result):
    return [row["cause"] for row in result.rows("FINDINGS")]


def levelled(path, heights, errors=()):
    path.write_text(as_dini(setups(*heights, errors=errors), heights[0][1]), encoding="utf-8")
    return str(path)


@pytest.mark.parametrize("name", ["4002", "101"])
def test_a_listed_point_that_the_rover_contradicts_is_not_ok(name):
    result = beside(POINTS=points(CONTROL | some(name, dy=0.3)))
    assert name in not_ok(result.rows("ALL_POINTS")) and result.rows("FINDINGS")[0]["point"] == name
    assert worst_miss((row for row in result.rows("ALL_POINTS") if row["status"] == "ok"), TRUTH) < 0.03


def test_a_rovers_point_holds_against_the_station_that_a_later_file_has_on_it(tmp_path):
    day = Controller(13).set_up("103", TRUTH["103"], some("4001 4003 2"), stored=some("103", dy=0.15)["103"])
    result = beside(day.save(tmp_path / "second.rw5"))
    assert result.warnings == [] and worst_miss(result.rows("ALL_POINTS"), TRUTH) < 0.025


def test_two_heights_of_four_that_are_wrong_alike_leave_none_ok(tmp_path):
    day = Controller(12).occupy(CONTROL | some("4001 4003", dz=0.18))
    day.set_up("4001", TRUTH["4001"], some("4002 4004 1")).set_up("4004", TRUTH["4004"], some("4003 4001 6"))
    assert not_ok(beside(first=day.save(tmp_path / "day.rw5")).rows()) >= {"4001", "4003", "1"}


def by_rover(day):
    return day.occupy(some("1 2 3", dy=25, dx=10))


def by_sights(day):
    return day.set_up("4002", TRUTH["4002"], some("4001 4003") | some("101 102 103", dy=12, dx=-9))


def by_rover_again(day):
    return day.occupy(some("4003") | some("101 102 103", dy=12, dx=-9))


def on_another_site(day):
    def there(names):
        return {name: (y + 300, 1_116_050 + 0.7 * (x - 1_116_050), z) for name, (y, x, z) in some(names).items()}

    return day.occupy(there("4001 4002 4004")).set_up("4001", there("4001")["4001"], there("4002 4004 1 2 3 4"))


@pytest.mark.parametrize(
    ("measure", "count"), [(by_rover, 3), (by_sights, 3), (by_rover_again, 3), (on_another_site, 7)]
)
def test_a_second_day_that_takes_the_numbers_again_is_one_finding_that_its_addend_mends(measure, count, tmp_path):
    second = measure(Controller(13)).save(tmp_path / "second.rw5")
    result = beside(second)
    assert causes(result) == ["number_reused"] and len(result.rows()) == 17 + count
    mended = beside(second, BOOK_SETTINGS=f"second.rw5: addend={result.rows('FINDINGS')[0]['suggest']}")
    assert (causes(mended), not_ok(mended.rows()), len(mended.rows())) == ([], set(), 17 + count)
    assert worst_miss((mended.by_id()[name] for name in TRUTH), TRUTH) < 0.025


def test_three_days_from_1_get_two_addends(tmp_path):
    days = (
        Controller(day).set_up("4002", TRUTH["4002"], some("4001 4003") | dict(zip("123", some(places).values())))
        for day, places in ((13, "6 8 10"), (14, "102 9 101"))
    )
    result = beside(*(day.save(tmp_path / f"{number}.rw5") for number, day in enumerate(days)))
    assert [row["suggest"] for row in result.rows("FINDINGS")] == ["200", "300"]


@pytest.mark.parametrize("parameter", ["ROVER_FILE", "MORE_BOOKS"])
def test_an_addend_leaves_the_rovers_points_that_a_book_is_oriented_on(parameter, tmp_path):
    book = Controller(13).set_up("4002", TRUTH["4002"], some("4001 4003 2")).save(tmp_path / "book.rw5")
    rover = emlid(tmp_path / "rtk.csv", *(occupation(name, at=place) for name, place in CONTROL.items()))
    given = {parameter: rover if parameter == "ROVER_FILE" else [rover]}
    result = run("compute_survey", FIELD_BOOK=book, BOOK_SETTINGS="book.rw5: addend=1000", **given)
    assert set(result.by_id("ALL_POINTS")) == {*CONTROL, "1002"}
    assert worst_miss([result.by_id()["1002"]], {"1002": TRUTH["2"]}) < 0.02


def test_an_addend_leaves_the_ends_of_a_taped_line(tmp_path):
    length = math.dist(TRUTH["6"][:2], TRUTH["7"][:2])
    lines = ["9999", "999999999", "00001", "1", "3", "0", "2", "0 6 0 0", f"7 {length:.3f} 0", "-1"]
    (tmp_path / "tape.zap").write_text("\n".join([*lines, f"1 {length / 2:.3f} 0", "/", "-2", ""]), encoding="utf-8")
    result = beside(str(tmp_path / "tape.zap"), BOOK_SETTINGS="tape.zap: addend=1000")
    middle = [(first + second) / 2 for first, second in zip(TRUTH["6"], TRUTH["7"])]
    assert worst_miss([result.by_id()["1001"]], {"1001": middle}) < 0.025


def test_an_addend_reaches_a_levels_file(tmp_path):
    new = some("7", dy=6, dx=-9, dz=0.25)
    second = Controller(13).set_up("4004", TRUTH["4004"], some("4001 4003") | new).save(tmp_path / "second.rw5")
    level = levelled(
        tmp_path / "level.dat", [("4001", TRUTH["4001"][2]), ("7", new["7"][2]), ("4004", TRUTH["4004"][2])]
    )
    result = beside(second, level, BOOK_SETTINGS="second.rw5: addend=1000\nlevel.dat: addend=1000")
    assert causes(result) == [] and result.by_id()["1007"]["z"] == pytest.approx(new["7"][2], abs=0.02)


@pytest.mark.parametrize(("keyed_off", "found"), [(0, []), (-0.3, ["height"]), (-299, [])])
def test_the_height_that_is_keyed_into_a_level_checks_the_rovers_unless_it_is_arbitrary(keyed_off, found, tmp_path):
    heights = [("BM", 399.0), *((name, TRUTH[name][2]) for name in ("4001", "4002")), ("BM", 399.0)]
    result = beside(levelled(tmp_path / "level.dat", [(name, z + keyed_off) for name, z in heights]))
    assert causes(result) == found and len(not_ok(result.rows())) == 17 * len(found)


@pytest.mark.parametrize(("route", "slip"), [("4001 4003", 0.16), ("4001 4002 4003 4001", 0.3)])
def test_a_levelling_slip_between_the_rovers_points_is_a_finding_at_them(route, slip, tmp_path):
    heights = [(name, TRUTH[name][2]) for name in route.split()]
    result = beside(levelled(tmp_path / "level.dat", heights, {0: slip}))
    assert causes(result) == ["height"] and result.rows("FINDINGS")[0]["point"] in route.split()
    assert "4003" in not_ok(result.rows())


def test_a_file_that_names_the_wrong_unit_is_mended_as_its_finding_says(tmp_path):
    text = (DAYS / "day_sound.rw5").read_text(encoding="utf-8")
    lines = [line.split(",") for line in text.splitlines()]
    for cells in (cells for cells in lines if cells[0] == "SS"):
        cells[3:5] = (f"{cell[:2]}{0.9 * float(cell[2:]):.5f}" for cell in cells[3:5])
    (tmp_path / "day.rw5").write_text("\n".join(map(",".join, lines)) + "\n", encoding="utf-8")
    keys = "angle_unit=degrees; stated_unit=gon"
    assert keys in beside(first=str(tmp_path / "day.rw5")).rows("FINDINGS")[0]["note"]
    mended = beside(first=str(tmp_path / "day.rw5"), BOOK_SETTINGS=f"day.rw5: {keys}")
    assert mended.warnings == [] and worst_miss(mended.rows(), TRUTH) < 0.025


def test_a_local_system_starts_on_a_station_that_is_keyed_in(tmp_path):
    day = Controller(13).set_up("4001", TRUTH["4001"], some("4002 1"), stored=(-1000, -5000, 100))
    local = beside(first=day.save(tmp_path / "local.rw5"), LOCAL_SYSTEM=True).by_id("ALL_POINTS")
    assert (local["4001"]["y"], local["4001"]["x"]) == (1000, 5000)
    length = math.dist(*((local[name]["y"], local[name]["x"]) for name in ("4002", "1")))
    assert length * 0.99984 == pytest.approx(math.dist(TRUTH["4002"][:2], TRUTH["1"][:2]), abs=0.002)


def test_a_rovers_file_from_abroad_is_refused(tmp_path):
    (tmp_path / "abroad.rw5").write_text("JB,NMx\nLS,HR2.0\nGPS,PN1,LA45.0439,LN-67.0245,EL10.0,--\n", encoding="utf-8")
    assert "outside Czechia" in refusal("compute_survey", FIELD_BOOK=str(tmp_path / "abroad.rw5"))


@pytest.mark.parametrize(("hours", "doubted"), [(3, set()), (0.1, {"2"})])
def test_the_rule_of_time_reaches_what_is_computed_from_a_rovers_file(hours, doubted, tmp_path):
    book = Controller(13).set_up("4002", TRUTH["4002"], some("4001 4003 2")).save(tmp_path / "book.rw5")
    rounds = (occupation(name, time, at=place) for time in (0, hours) for name, place in CONTROL.items())
    assert not_ok(beside(first=book, ROVER_FILE=emlid(tmp_path / "rtk.csv", *rounds)).rows()) == doubted


def test_in_sjtsk_a_bearing_that_only_the_controller_gives_leaves_no_point_ok(tmp_path):
    path = tmp_path / "keyed.rw5"
    Controller(13).set_up("4001", TRUTH["4001"], some("1 4002 2")).save(path)
    y, x, z = TRUTH["4002"]
    path.write_text(f"{path.read_text()}--GS,PN4002,N {-x},E {-y},EL{z},--\n")
    result = beside(first=str(path))
    assert not_ok(result.rows()) == {"1", "2", "4002"} and worst_miss(result.rows(), TRUTH) < 0.005
