import csv
import io
import math
import sys
from decimal import ROUND_HALF_UP, Decimal
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from smernik.core.arrays import texts
from smernik.core.problems import SurveyError
from smernik.core.reading.gate import sjtsk_system
from smernik.formats.coordinates.layouts import COLUMNS
from smernik.formats.coordinates.listing import Listing
from smernik.formats.coordinates.reader import PLAIN_LIST
from smernik.formats.coordinates.writer import one_line, write_list
from smernik.formats.tables.columns import Request, read_columns
from smernik.formats.tables.reader import table_in_lines
from smernik.formats.text import decode, split_lines
from smernik.i18n import describe_all

A, B = ("007", 612410.25, 1131872.4, 412.0, "3", "roh plotu"), ("KV-12", 612190.44, 1131700.05, None, "", "věž")
SJTSK = sjtsk_system("S-JTSK")
FIRST = "1 612410.25 1131872.40\n"


def read_list(text):
    table = table_in_lines(split_lines(text), PLAIN_LIST)
    return read_columns(table.blocks(), Request(COLUMNS), "list")


def listed(text, system=SJTSK):
    typed = read_list(text)
    listing = Listing.of(typed)
    listing.notes.fail(listing.ids == "", "no_id")
    if system:
        listing.place_in_sjtsk(system)
        listing.note_repeats()
    return SimpleNamespace(**vars(listing), quality=typed.columns["quality"], code=typed.columns["code"])


def plain(ids, yx, z, quality, code):
    heights = [None if math.isnan(height) else height for height in z]
    return list(zip(ids, *yx.T.tolist(), heights, quality, code))


def points(listing):
    return plain(listing.ids, listing.yx, listing.z, listing.quality, listing.code)


def messages(listing):
    return [
        f"Line {listing.lines[row]}: {describe_all(found)}" for row, found in sorted(listing.notes.problems().items())
    ]


SAME = [
    "007 612410.25 1131872.40 412.00 3 roh plotu\nKV-12 612190.44 1131700.05 věž",
    "Seznam 12/2024\n21.12.2026\n; 9 612000.00 1131000.00\n\n 007\t\t612410,25 1131872,4  412,0 3 roh plotu \r"
    "-----\rKV-12 612190,44 1131700,05 věž\r",
    "007 -1131872.40 -612410.25 412.00 3 roh plotu\nKV-12 −612190.44 −1131700.05 věž",
    "007 612 410,25 1 131 872,40 412,00 3 roh plotu\nKV-12 612\u00a0190,44 1\u00a0131\u00a0700,05 věž",
    "Číslo bodu  Y [m]  X [m]  Z  Kód kvality  Popis\n007 612410.25 1131872.4 412 3 roh plotu\n"
    "KV-12 612190.44 1131700.05 - věž",
    '"007" "612410.25" "1131872.40" "412.00" "3" "roh plotu"\n"KV-12" "612190.44" "1131700.05" "věž"',
    "; body\n;9;612000,00;1131000,00\n007;612 410,25;1 131 872,40;412,00;3;roh plotu\n;;;\n"
    "KV-12;612190,44;1131700,05;věž",
    "007,612410.25,1131872.4,412.0,3.0,roh plotu\nKV-12,612190.44,1131700.05,,,věž",
    "007,612410.25,1131872.4,412,3,roh plotu\nKV-12,612190.44,1131700.05,,,věž",
    "007, 612410.25, 1131872.4, 412.0, 3, roh plotu\nKV-12, 612190.44, 1131700.05, věž",
    '="007","612,410.25","1,131,872.40","412,00",3,"roh\nplotu"\nKV-12,"612.190,44","1.131.700,05",,,věž',
    "007\t612410.25\t1131872.40\t412.00\t3\troh plotu\nKV-12\t612190.44\t1131700.05\t\t\tvěž",
    "sep=;\nZoznam súradníc;;;;;\nPopis;Výška (Bpv);Súradnica X;Súradnica Y;Číslo bodu;Trieda presnosti\n"
    "roh plotu;412;1131872,4;612410,25;007;3\nvěž;;1131700,05;612190,44;KV-12;\n",
    "fid,Easting,Northing,Point ID,Elevation,Quality,Description\n1,-612410.25,-1131872.4,007,412,3,roh plotu\n"
    "2,-612190.44,-1131700.05,KV-12,NULL,,věž",
    ";id;y;x;z;kk;kód\n;007;612410,25;1131872,4;412;3;roh plotu\n;KV-12;612190,44;1131700,05;;;věž",
    "|007|612410.25|1131872.4|412.0|3|roh plotu|\n|KV-12|612190.44|1131700.05|||věž|",
]


@pytest.mark.parametrize("text", SAME)
def test_every_form_gives_the_clean_points(text):
    listing = listed(text)
    assert (points(listing), messages(listing)) == ([A, B], [])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (FIRST + "2 612410.25 11318x2.40", "Line 2: “11318x2.40” stands where"),
        ("2 6124l0.25 1131872.40\n" + FIRST, "Line 1: “6124l0.25”"),
        (FIRST + "2 612410.25", "Line 2: A coordinate is missing"),
        (FIRST + "2", "Line 2: A coordinate is missing"),
        (FIRST + "2 612410.25 113187", "Line 2: 612410.250, 113187.000 is not in S-JTSK"),
        (FIRST + "2 nan inf", "Line 2: “nan”"),
        (FIRST + "2 1 000,00 5 000,00", "Line 2: In “1 000,00 5 000,00” a space"),
        ("1;612410,25;1131872,4\n;612410,25;1131872,4", "Line 2: The point has no number"),
        ("1\t612410.25\t1131872.4\t1.0\n2\t\t1131872.4\t1.0", "Line 2: A coordinate is missing"),
        ("1;612410,25;1131872,4\n1,23456E+14;612410,25;1131872,4", "Line 2: A spreadsheet has shortened"),
        ("id,y,x,z\n1,612410.25,1131872.4,1\n2,612410,1131872,4,412,3", "Line 3: The row has 6 cells"),
        ("y x z id\n612410.25 1131872.4 1.0 1\n612410.25 1131872.4 2", "Line 3: The row has 3 cells"),
    ],
)
def test_a_bad_line_fails_alone_and_is_named(text, message):
    listing = listed(text)
    assert list(listing.ids[~listing.notes.failed]) == ["1"]
    assert len(messages(listing)) == 1 and messages(listing)[0].startswith(message)


@pytest.mark.parametrize(
    ("tail", "expected", "warned"),
    [
        ("3", (None, "3", ""), False),
        ("412.35 v rohu", (412.35, "", "v rohu"), False),
        ("na rohu", (None, "", "na rohu"), False),
        ("nan 3", (None, "3", ""), False),
        ("U lípy", (None, "", "U lípy"), False),
        ("412", (None, "", "412"), True),
        ("412.3x5", (None, "", "412.3x5"), True),
    ],
)
def test_what_follows_the_coordinates_is_told_by_shape(tail, expected, warned):
    listing = listed(f"1 612410.25 1131872.40 {tail}")
    assert points(listing)[0][3:] == expected and listing.notes.warned[0] == warned


def test_a_header_orders_local_axes():
    for text in ("; bod x y\n1 5000.0 1000.0", "X;Y;Bod\n5000;1000;1", "1 1000 5000", "1  1 000,0  5 000,0"):
        assert points(listed(text, None))[0][:3] == ("1", 1000, 5000), text


def test_a_local_list_with_no_ids_does_not_pass_for_one_with_no_heights():
    assert "has no number" in messages(listed("Y;X;Z\n1000,00;5000,00;300,00", None))[0]
    assert "looks like a coordinate" in messages(listed("1000.00 5000.00 300.00", None))[0]


def test_a_stray_quote_swallows_no_point():
    listing = listed('1,612410.25,1131872.4,"a\n2,612411.25,1131872.4,b\n3,612412.25,1131872.4,5"')
    assert list(listing.ids) == ["1", "2", "3"] and not listing.notes.failed.any()


def test_repeated_ids_name_each_other():
    first, again, moved = messages(listed(FIRST + FIRST + "1 612413.25 1131876.40"))
    assert "line 3, 5.000 m away" in first and "same point stands on line 1" in again and "line 1, 5.000 m" in moved


AWKWARD = st.lists(st.sampled_from([*" ;,|\"'=-+@#/.13Už\u00a0", "12.5", "y", "x", "id", "  "]), max_size=6).map(
    "".join
)
TEXTS = (AWKWARD | st.text(max_size=6)).map(one_line)
TENTHS_OF_MM = st.integers(-(10**10), 10**10)
ROWS = st.tuples(TEXTS.filter(bool), TENTHS_OF_MM, TENTHS_OF_MM, st.none() | TENTHS_OF_MM, TEXTS, TEXTS)


def written(rows, **options):
    ids, y, x, z, quality, code = zip(*rows)
    yx, z = np.column_stack([y, x]) / 1e4, np.array(z, dtype=float) / 1e4
    return write_list(texts(ids), yx, z, texts(quality), texts(code), **options)


def half_up(value):
    return None if value is None else float((Decimal(value) / 10000).quantize(Decimal("0.001"), ROUND_HALF_UP))


@settings(max_examples=400)
@given(st.lists(ROWS, min_size=1, max_size=3), st.sampled_from(" ;,\t"), st.sampled_from(".,"))
def test_a_written_list_reads_back_rounded_half_up(rows, separator, mark):
    listing = listed(decode(written(rows, separator=separator, decimal_mark=mark).encode()), None)
    assert points(listing) == [(name, *map(half_up, numbers), quality, code) for name, *numbers, quality, code in rows]
    assert messages(listing) == []


def test_no_csv_cell_is_a_formula():
    text = written([("=1+1", 0, 0, None, "@", "-A1"), ("+a", 0, 0, None, "", 'a,"b"')], separator=",")
    rows = list(csv.reader(io.StringIO(text)))
    assert [(row[0], *row[4:]) for row in rows[1:]] == [("'=1+1", "'@", "'-A1"), ("'+a", "", 'a,"b"')]


PIECES = st.sampled_from([*' \t;,|"\n\n-#', "612410.25", "1131872,4", "1", "1e999", "²", "id", "y", "x", "z", "kod"])


@settings(max_examples=400)
@given(st.binary(max_size=200) | st.lists(PIECES, max_size=40).map(lambda pieces: "".join(pieces).encode()))
def test_any_bytes_give_points_or_a_clear_error(data):
    try:
        text = decode(data)
    except SurveyError as error:
        assert describe_all([error.problem])
        return
    if len(read_list(text)):
        listing = listed(text)
        assert np.isfinite(listing.yx[~listing.notes.failed]).all()
        assert all(message.startswith("Line ") for message in messages(listing))


def calls(text):
    counted = []
    sys.setprofile(lambda *_: counted.append(None))
    try:
        read_list(text)
    finally:
        sys.setprofile(None)
    return len(counted)


@pytest.mark.parametrize("piece", [FIRST, '1;"2\n', "y x ", '";', "title\n"])
def test_the_work_grows_in_step_with_the_text(piece):
    assert calls(piece * 2400) < 4.2 * calls(piece * 600)
