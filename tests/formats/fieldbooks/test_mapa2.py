import math

import numpy as np
import pytest
from smernik.core.problems import SurveyError
from smernik.formats.fieldbooks.detect import read_field_book

GON = math.pi / 200
HEADER = ";job\n9999\n999999999\nA0042\n1\n3\n0\n2\n"
FIRST = """1 4001 1.52 *
4002 61.20 1.50 0.0000 98.1200
KV-12 0. 0.00 328.0859 93.7240
-1
1 24.10 1.50 7.6200 96.9500 * roh kůlny
2 23,48 1,50 238,1593 103,1733 : 0.35 -0.2 *shaft
/
"""
SECOND = "1 4002\n4001 61.21 10.0000\n-1\n1 12.5 100.2500\n/\n"
TAPED = "0 4001 0.00 0.00\n4002 61.20 0\n-1\n7 12.30 -4.10 * tree\n/\n"
BOOK = HEADER + FIRST + SECOND + TAPED + "-2\n"


def notes(book):
    return [(note.line, note.status, note.problem.code) for note in book.notes]


def sightings(book):
    return [str(row) for row in zip(*book.observations.columns().values())]


def test_every_kind_of_row():
    book = read_field_book(BOOK)
    seen = book.observations
    assert (book.format_name, book.prefix, notes(book), book.warnings) == ("MAPA2", "A0042", [], [])
    assert book.lines.tolist() == [10, 11, 13, 14, 17, 19]
    assert seen.station.tolist() == ["4001"] * 4 + ["4002"] * 2
    assert seen.target.tolist() == ["4002", "KV-12", "1", "2", "4001", "1"]
    assert [role[0] for role in seen.role] == list("ooddod") and seen.code[2:4].tolist() == ["roh kůlny", "shaft"]
    nan = math.nan
    np.testing.assert_allclose(seen.direction / GON, [0, 328.0859, 7.62, 238.1593, 10, 100.25])
    np.testing.assert_allclose(seen.zenith / GON, [98.12, 93.724, 96.95, 103.1733, nan, nan])
    np.testing.assert_equal(seen.slope_dist, [61.2, nan, 24.1, 23.48, nan, nan])
    np.testing.assert_equal(seen.distance, [nan] * 4 + [61.21, 12.5])
    np.testing.assert_equal(seen.h_station, [1.52] * 4 + [nan] * 2)
    np.testing.assert_equal(seen.h_target, [1.5, 0, 1.5, 1.5, nan, nan])
    assert (seen.off_along[3], seen.off_right[3]) == (0.35, -0.2)
    assert [row[1:6] for row in book.orthogonal] == [
        ("1", "4001", 0, 0, ""),
        ("1", "4002", 61.2, 0, ""),
        ("1", "7", 12.3, -4.1, "tree"),
    ]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (HEADER, ""),
        ("\n", " \r\n\r\n;comment\r"),
        ("\n-1\n", "\n-1 ; details\n"),
        ("4002 61.20 1.50", "  4002\t61.20\t1.50"),
        (": 0.35 -0.2 *shaft", "*shaft : 0.35 -0.2"),
        ("98.1200", "98.1200 ; church * tower"),
    ],
)
def test_other_spellings(old, new):
    book = read_field_book(BOOK.replace(old, new))
    assert sightings(book) == sightings(read_field_book(BOOK)) and not book.notes


@pytest.mark.parametrize("row", ["5 2.0 1.5 O.1 98.1", "5 2.0 7.1 98.1", "5 nan 1.5", "5", "5 2.0 7.1 : x", "5 2 7 :"])
def test_a_bad_row_fails_alone(row):
    book = read_field_book(BOOK.replace("-1\n", f"-1\n{row}\n", 1))
    assert notes(book) == [(13, "failed", "mapa_bad_polar_row")] and len(book.observations) == 6


def test_a_row_that_lost_its_angles_is_doubted():
    assert notes(read_field_book(BOOK.replace(" 7.6200 96.9500", ""))) == [(13, "warning", "mapa_short_row")]


def test_a_lost_slash_gives_no_rows_to_the_wrong_station():
    book = read_field_book(BOOK.replace("/\n", ""))
    assert sightings(book) == sightings(read_field_book(BOOK)) and len(book.orthogonal) == 3
    assert notes(book) == [(15, "warning", "mapa_no_slash"), (19, "warning", "mapa_no_slash")]
    # Here a detail point 1 looks like a station too, so the rows after the first mark belong to neither.
    unsure = read_field_book(HEADER + SECOND.replace("100.2500\n/", "1.25") + FIRST + "-2\n")
    assert unsure.observations.target.tolist() == ["4001"] and len(unsure.notes) == 7


def test_a_lost_slash_after_a_task_with_no_mark():
    book = read_field_book(HEADER + "1 A\nB 61.21 10.0000\n" + FIRST + "-2\n")
    assert book.observations.station.tolist() == ["A"] + ["4001"] * 4
    assert notes(book) == [(11, "warning", "mapa_no_slash")]


@pytest.mark.parametrize(("start", "code"), [("9 4002", "mapa_other_task"), ("1 4002 l.5", "mapa_bad_start")])
def test_a_task_that_is_not_read_names_each_of_its_rows(start, code):
    book = read_field_book(BOOK.replace("1 4002\n", start + "\n"))
    assert notes(book) == [(16, "failed", code), *((line, "failed", "mapa_task_not_read") for line in (17, 19))]
    assert set(book.observations.station) == {"4001"}


def test_a_cut_anywhere_is_told_and_changes_no_number():
    whole = read_field_book(BOOK)
    for end in range(len(HEADER), len(BOOK) - 1):
        try:
            book = read_field_book(BOOK[:end])
        except SurveyError:
            assert end < len(HEADER) + 4
            continue
        assert book.warnings[0].values["line"] == len(BOOK[:end].splitlines())
        for name, column in book.observations.columns().items():
            if name != "role":
                np.testing.assert_equal(column, getattr(whole.observations, name)[: len(column)])


def test_joined_files_are_both_read():
    book = read_field_book(BOOK + BOOK)
    assert len(set(book.observations.setup)) == 4 and notes(book) == [(28, "warning", "mapa_after_end")]


def test_a_coordinate_list_is_no_field_book():
    with pytest.raises(SurveyError, match="book_unknown_format"):
        read_field_book("1 612410.25 1131872.40\n2 612352.81 1131901.17\n")
