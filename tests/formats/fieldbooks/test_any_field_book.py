"""Any bytes give a field book or a clear error, for work that grows no faster than the file."""

import cProfile
import pstats

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from smernik.core.problems import SurveyError
from smernik.formats.fieldbooks.detect import read_field_book
from smernik.formats.text import decode, split_lines
from smernik.i18n import describe

MAPA2 = "9999\n999999999\n42\n1\n3\n0\n2\n"
TABLE = "station,target,direction,distance,role\n"
WORDS = ["1", "0", "9", "-1", "/", "-2", "A", "1.5", "0.", "1e999", "*", ":", ";", '"', "°", "#", "\u00a0", "\x0c", ""]
ROWS = st.lists(st.lists(st.sampled_from(WORDS), max_size=6), max_size=25)
quick = settings(max_examples=300, deadline=None, derandomize=True, database=None)


def read(data):
    """None for a refusal. Every problem must make a sentence."""
    try:
        book = read_field_book(decode(data))
    except SurveyError as error:
        assert describe(error.problem)
        return None
    assert all(map(describe, [*book.warnings, *(note.problem for note in book.notes)]))
    return book


@quick
@given(st.sampled_from(["", MAPA2 + "1 A\n", TABLE]), st.binary(max_size=200) | st.text(max_size=200).map(str.encode))
def test_any_bytes(start, data):
    book = read(start.encode() + data)
    assert book is None or len(book.lines) == len(book.observations)


@quick
@given(ROWS)
def test_no_row_of_a_table_is_skipped_silently(rows):
    book = read((TABLE + "".join(",".join(row) + "\n" for row in rows)).encode())
    told = {*book.lines.tolist(), *(note.line for note in book.notes)}
    assert told >= {line for line, row in enumerate(rows, 2) if "".join(row).replace('"', "").strip()}


@quick
@given(ROWS)
def test_no_row_of_mapa2_is_skipped_silently(rows):
    text = MAPA2 + "1 A\n" + "".join(" ".join(row) + "\n" for row in rows)
    book = read(text.encode())
    if book is not None:
        told = {*book.lines.tolist(), *(record.line for record in [*book.notes, *book.orthogonal])}
        for line, row in enumerate(split_lines(text), 1):
            words = row.partition(";")[0].split()
            assert line in told or len(words) < 2 or words[0] == "1"


@pytest.mark.parametrize("start", ["", MAPA2 + "1 A\n", TABLE])
@pytest.mark.parametrize("piece", ["1 A\n", "-1\n", "-2\n", "/\n", "1 A\n-1\n", "A 1. 2.\n", "A,B,1,2\n", "1 ", '",'])
def test_work_is_linear(start, piece):
    def calls(count):
        profile = cProfile.Profile()
        profile.runcall(read, (start + piece * count).encode())
        return pstats.Stats(profile).total_calls

    assert calls(800) < 5 * calls(200)
