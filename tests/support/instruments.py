"""Runs one instrument reader, and shows its result in gon and metres."""

import pytest
from smernik.core.angles import GON
from smernik.formats.fieldbooks.book import Recorder
from smernik.formats.text import read_text, split_lines
from smernik.i18n import describe
from support.reference_data import INSTRUMENTS


def read(reader, text):
    recorder = Recorder(last_line_is_open=not text.endswith(("\n", "\r")))
    reader.read(split_lines(text), recorder)
    book = recorder.finish(reader.NAME)
    assert all(describe(note.problem) for note in book.notes)
    return book


def sample(name):
    if not (INSTRUMENTS / name).exists():
        pytest.skip("the public instrument files are absent")
    return read_text(INSTRUMENTS / name)


def column(book, name):
    values = getattr(book.observations, name)
    return (values / GON if name in ("direction", "zenith") else values).tolist()


def troubles(book):
    return [(note.line, note.status, note.problem.code) for note in book.notes if note.status != "ok"]


def near(*values):
    return pytest.approx(list(values), abs=1e-6, nan_ok=True)


def gon(degrees, minutes=0, seconds=0):
    return (degrees + minutes / 60 + seconds / 3600) / 0.9
