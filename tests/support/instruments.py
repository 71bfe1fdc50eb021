"""Runs one instrument reader, and shows its result in gon and metres."""

import pytest
from smernik.core.angles import GON
from smernik.formats.fieldbooks.book import Recorder
from smernik.formats.text import read_text, split_lines
from smernik.i18n import describe
from support.reference_data import INSTRUMENTS, why_skipped


def read(reader, text):
    recorder = Recorder(last_line_is_open=not text.endswith(("\n", "\r")))
    reader.read(split_lines(text), recorder)
    book = recorder.finish(reader.NAME)
    assert all(describe(note.problem) for note in book.notes)
    return book


def sample(name):
    if not (INSTRUMENTS / name).exists():
        pytest.skip(why_skipped(INSTRUMENTS))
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


def m5_line(kind, text, *values):
    """A point's text is set to the right. Each value is "name digits unit"."""
    blocks = [f"{name:2} {digits:>14} {unit:4}" for name, digits, unit in ([*each.split(), ""][:3] for each in values)]
    text = text.rjust(27) if kind.startswith("PI") else text.ljust(27)
    return "|".join(["For M5", "Adr     1", f"{kind:3} {text}", *(blocks + [" " * 22] * 3)[:3], " \n"])
