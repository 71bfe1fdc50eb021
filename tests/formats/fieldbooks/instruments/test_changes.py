"""Records that delete, overwrite or correct earlier ones."""

import pytest
from smernik.core.angles import AngleUnit
from smernik.formats.fieldbooks.detect import read_book_file, read_field_book
from smernik.formats.rovers.detect import read_rover_file
from support.files import CASES, written
from support.instruments import column, m5_line, near, sample, troubles

RW5 = "MO,AD0,UN1,SF1.0,EC0,EO0.0,AU1\nOC,OP1,N 0.000,E 0.000,EL0.000\nLS,HI1.5,HR2.0\n"
SURVCE = "--Deleted Point ID(s): {} from the coordinate file on DT05-12-2026 at TM13:02:21\n"


def shot(target, distance=10, station=1):
    return f"SS,OP{station},FP{target},AR5.0000,ZE100.0000,SD{distance:.3f},--\n"


def occupation(name, north=5):
    return f"GPS,PN{name},LA49.3,LN15.2,EL448.0,--\n--GS,PN{name},N {north:.3f},E 5.000,EL400.000,--\n"


def codes(book, line):
    return [note.problem.code for note in book.notes if note.line == line]


@pytest.fixture
def as_rover(tmp_path):
    """Each record's point number, and the codes of its notes."""

    def reading(text):
        found = read_rover_file(written(tmp_path / "rover", text))
        problems = found.notes.problems()
        return [(name, *(each.code for each in problems.get(row, []))) for row, name in enumerate(found.columns["id"])]

    return reading


def test_the_day_with_a_deleted_point():
    book = read_book_file(CASES / "days" / "day_deleted.rw5", AngleUnit.GON)
    assert column(book, "target")[7:] == ["4003", "4001", "6", "8", "9", "10"] and not troubles(book)
    assert codes(book, 54) == ["raw_deleted_later"] and codes(book, 55) == ["raw_deletion"]


@pytest.mark.parametrize("deletion", ["DP,PN7\n", SURVCE.format("7"), SURVCE.format("99, 7").replace(" ", "\u00a0")])
def test_a_deletion_takes_every_earlier_record_of_the_point_and_no_later_one(as_rover, deletion):
    earlier = shot(7, 20) + occupation(7) + "SP,PN7,N 1.000,E 1.000\n" + "OC,OP2,N 9.000,E 9.000\n" + shot(70, 30, 2)
    text = RW5 + earlier + deletion + shot(7, 22, 2) + occupation(7, 6)
    book = read_field_book(text)
    assert column(book, "target") == ["70", "7"] and column(book, "slope_dist") == near(30, 22) and not troubles(book)
    assert [(point.id, point.north) for point in book.points] == [("1", 0), ("2", 9), ("7", 6)]
    assert as_rover(text) == [("7", "deleted_in_the_field"), ("7", "keyed_in"), ("7",)]


def test_a_deleted_station_leaves_its_setup_in_doubt(as_rover):
    text = RW5 + occupation(7) + "OC,OP7,N 5.000,E 5.000\n" + shot(8, 10, 7) + "DP,PN7\n"
    assert troubles(read_field_book(text)) == [(line, "warning", "raw_deleted_after_use") for line in (4, 5, 6, 7)]
    assert as_rover(text) == [("7", "raw_deleted_after_use")]


def test_a_deleted_range_is_in_doubt_unless_it_is_a_point_number():
    book = read_field_book(RW5 + shot(6) + shot(7) + shot(9) + SURVCE.format("5-8"))
    assert troubles(book) == [(4, "warning", "raw_change_noted"), (5, "warning", "raw_change_noted")]
    book = read_field_book(RW5 + shot(6) + shot("5-8") + SURVCE.format("5-8"))
    assert column(book, "target") == ["6"] and not troubles(book)


def test_an_occupation_that_was_made_a_comment_is_deleted(as_rover):
    text = RW5 + occupation(7) + "--" + occupation(7, 6) + "--Float Readings: 5 of 5\n"
    assert [point.north for point in read_field_book(text).points] == [0, 5]
    assert as_rover(text) == [("7",), ("7", "deleted_in_the_field")]


def test_stored_coordinates_overwrite_earlier_ones_that_were_not_used():
    first, second = "SP,PN2,N 50.080,E 0.000,--\n", "SP,PN2,N 50.000,E 0.000,--\n"
    book = read_field_book(RW5 + first + second)
    assert [point.north for point in book.points] == [0, 50] and codes(book, 4) == ["raw_overwritten"]
    book = read_field_book(RW5 + first + "BK,OP1,BP2,BS0,BC0\n" + second)
    assert troubles(book) == [(4, "warning", "raw_overwritten_after_use")]


@pytest.mark.parametrize("north, notes", [(5.02, ()), (7, ("occupation_overwritten",))])
def test_coordinates_that_are_stored_over_an_occupation(as_rover, north, notes):
    assert as_rover(RW5 + occupation(7) + f"SP,PN7,N {north},E 5.000\n")[0] == ("7", *notes)


NIKON = "CO,Dist Units: Metres\nCO,Angle Units: Gons\nCO,Zero VA: Zenith\nST,1,,,,1.5,0,0\n"
SDR = "00NMSDR33 V04-04.02     01-Jan-20 10:00 211111\n"
JOBXML_SHOT = "<PointRecord><Name>{}</Name><Circle><EDMDistance>5</EDMDistance></Circle></PointRecord>\n"
# The head, a sighting, a note and the end of a file.
NOTED = {
    "RW5": (RW5, shot("{}"), "--{}\n", ""),
    "Nikon": (NIKON, "SS,{},1.3,25.125,12.0000,99.0000,10:00:00,\n", "CO,{}\n", ""),
    "SDR": (SDR, f"09F1{1:16}{{:16}}{10:<16.3f}{100:<16.4f}{5:<16.4f}\n", "13NM{}\n", ""),
    "GTS-7": (
        "UNITS   M,G\nSTN     1,1.550,\n",
        "SS      {},1.350,\nSD      1.0000,99.0000,5.000\n",
        "NOTE    {}\n",
        "",
    ),
    "Geodimeter": ("23=1111\n2=1\n", "5={}\n7=1.0000\n9=5.000\n", "0={}\n", ""),
    "JobXML": (
        "<JOBFile><FieldBook>\n",
        JOBXML_SHOT,
        "<NoteRecord><Notes><Note>{}</Note></Notes></NoteRecord>\n",
        "</FieldBook></JOBFile>",
    ),
}


def noted(book):
    lines = {line for line, _status, code in troubles(book) if code == "raw_change_noted"}
    return [target for target, line in zip(column(book, "target"), book.lines) if line in lines]


@pytest.mark.parametrize("name", NOTED)
@pytest.mark.parametrize(
    "note, doubted", [("Smazat bod 7.", ["7"]), ("wrong rod height, 1.8", ["8"]), ("fence by 7, model 2", [])]
)
def test_a_note_that_asks_for_a_change_puts_the_sighting_in_doubt(name, note, doubted):
    head, sighting, remark, end = NOTED[name]
    book = read_field_book(
        head + sighting.format(7) + sighting.format(8) + remark.format(note) + sighting.format(9) + end
    )
    assert column(book, "target") == ["7", "8", "9"] and noted(book) == doubted


def test_a_note_in_gsi_m5_and_a_rovers_file(as_rover):
    assert noted(read_field_book("110002+00000007 21.322+12345670 31..00+00025125\n410003+00000DEL\n")) == ["7"]
    values = ("SD 25.125 m", "Hz 123.4567 gon", "V1 99.1234 gon")
    assert noted(read_field_book(m5_line("PI1", "7", *values) + m5_line("TI", "ZRUSIT 7"))) == ["7"]
    assert "m5_marked_cancelled" in codes(read_field_book(m5_line("PI1", "#####           7", *values)), 1)
    assert as_rover(RW5 + occupation(7) + occupation(8) + "--7 má být 17\n") == [("7", "raw_change_noted"), ("8",)]


def test_landxml_leaves_out_a_deleted_setup_and_the_results_of_deleted_shots():
    points = '<CgPoint name="7" role="measured">1 1</CgPoint>\n<CgPoint name="8">2 2</CgPoint>\n'
    points += '<CgPoint name="9" role="measured">3 3</CgPoint>\n'
    raw = '<RawObservation setupID="{}" horizAngle="1"><TargetPoint pntRef="{}"/></RawObservation>\n'.format
    setups = '<InstrumentSetup id="a" stationName="1" status="deleted"/>\n<InstrumentSetup id="b" stationName="2"/>\n'
    survey = setups + raw("a", 7) + raw("a", 8) + raw("a", 9) + raw("b", 9)
    book = read_field_book(f"<LandXML><CgPoints>{points}</CgPoints><Survey>{survey}</Survey></LandXML>")
    assert column(book, "station") == ["2"] and [point.id for point in book.points] == ["8", "9"]
    assert troubles(book) == [(2, "warning", "raw_shot_deleted")] and codes(book, 6) == ["raw_deleted"]


def test_nikon_has_put_a_corrected_target_height_into_the_record_itself():
    book = read_field_book(sample("nikon_raw_v200.tops"))
    assert dict(zip(column(book, "target"), column(book, "h_target")))["56"] == 1.7 and not noted(book)
