import math

import pytest
from smernik.core.angles import AngleUnit
from smernik.core.problems import SurveyError
from smernik.formats.fieldbooks.detect import read_field_book

GON = math.pi / 200
HEADER = "station,target,direction,distance,code\n"
TABLE = HEADER + "007,1.10,50.5,1234.5,old fence\n007,B,100,20,\n"


@pytest.mark.parametrize(
    "text",
    [
        TABLE,
        TABLE.rstrip(),
        TABLE.replace(",", "\t"),
        TABLE.replace(",", " "),
        TABLE.replace(",", ";").replace(".5", ",5").replace("1234", "1 234"),
        "Job 12, day 2\n\n" + TABLE.replace("\n007,B", "\n,,,,\n# lunch\n" + HEADER + "007,B"),
        TABLE.replace(HEADER, "Stanovisko,Cíl,Směr [gon],Vodorovná délka (m),KÓD\n"),
        HEADER + '"007", "1.10","50,5","1234,5","old fence"\n007,B,100,20\n',
        TABLE.replace("direction", "direction (°)").replace("50.5", "45.45").replace("100", "90"),
        TABLE.replace("50.5", "45°27'00\"").replace("100", "90-00-00"),
    ],
)
def test_spellings_of_one_table(text):
    book = read_field_book(text)
    seen = book.observations
    assert (seen.station.tolist(), seen.target.tolist()) == (["007", "007"], ["1.10", "B"])
    assert (seen.distance.tolist(), seen.code.tolist()) == ([1234.5, 20], ["old fence", ""])
    assert seen.direction / GON == pytest.approx([50.5, 100])
    assert not book.warnings and all(note.status == "ok" for note in book.notes)


def test_the_unit_parameter_gives_way_to_the_header():
    def direction(text):
        return read_field_book(text, AngleUnit.DEGREES).observations.direction[1]

    assert direction(TABLE) == pytest.approx(math.radians(100))
    assert direction(TABLE.replace("direction", "direction [gon]")) == pytest.approx(math.pi / 2)


@pytest.mark.parametrize(
    ("row", "code"),
    [
        ("A,C,50,5,20,5,", "cell_count"),
        ("A,C,x,20,", "not_an_angle"),
        ("A,C,1,inf,", "not_a_number"),
        ("A,,1,20,", "empty_value"),
        ("A,C,,,tree", "nothing_measured"),
        ('A,C,"1,20,', "not_an_angle"),
    ],
)
def test_a_bad_row_fails_alone(row, code):
    book = read_field_book(TABLE.replace(HEADER, f"{HEADER}{row}\n"))
    assert [(note.line, note.status, note.problem.code) for note in book.notes] == [(2, "failed", code)]
    assert book.lines.tolist() == [3, 4]


def test_between_blanks_a_missing_value_moves_no_other():
    book = read_field_book("station target direction distance\nA B 20\nA C 1 30\n")
    assert book.lines.tolist() == [3] and book.notes[0].problem.code == "cell_count"


def test_setups_keep_their_names_and_an_empty_station_is_doubted():
    book = read_field_book("setup;station;target;direction\nam;A;B;1\n;;C;2\npm;A;B;3\n")
    assert book.observations.setup.tolist() == ["am", "am", "pm"] and set(book.observations.station) == {"A"}
    assert [(note.line, note.status) for note in book.notes] == [(3, "warning")]


def test_what_is_not_read_is_said():
    assert "zenit2" in read_field_book(TABLE.replace("code", "zenit2")).warnings[0].values["columns"]
    cut = read_field_book(TABLE + "007,C,12")
    assert len(cut.observations) == 2 and cut.warnings[0].values == {"line": 4}


@pytest.mark.parametrize(("heading", "code"), [("Hz", "column_twice"), ("distance [ft]", "unknown_unit")])
def test_a_header_that_would_need_a_guess_is_refused(heading, code):
    with pytest.raises(SurveyError, match=code):
        read_field_book(TABLE.replace("distance", heading))
