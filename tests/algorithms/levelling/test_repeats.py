"""Readings and setups that were measured again."""

import pytest
from support.files import written
from support.instruments import m5_line
from support.qgis_tools import run
from support.simulated.levels import as_dini, as_gsi, dini, setups

LINE = (("501", 250.0), ("1", 250.8), ("2", 251.3), ("502", 252.5))
KNOWN = [{"id": "501", "z": 250.0}, {"id": "502", "z": 252.5}]
TRUTH = {"1": 250.8, "2": 251.3}


@pytest.fixture
def levelled(tmp_path):
    """Takes a book's lines, and what to insert before one of them."""

    def computed(text, place, *records):
        lines = text.splitlines(True)
        lines[place:place] = records
        return run("levelling", FIELD_BOOK=str(written(tmp_path / "book.txt", "".join(lines))), POINTS=KNOWN)

    return computed


def is_right(result, **more):
    heights = {row["id"]: row["z"] for row in result.rows()}
    return heights == pytest.approx(TRUTH | more, abs=0.00005) and {row["status"] for row in result.rows()} == {"ok"}


def doubted(result, words):
    return [row["id"] for row in result.rows("RESULTS") if row["status"] == "warning" and words in row["note"]]


def test_a_repeated_foresight_replaces_one_that_had_ended_its_setup(levelled):
    wrong = dini("2", "Rf 0.9 m"), dini("2", "Z 250.81 m"), m5_line("TO", "Measurement repeated")
    assert is_right(levelled(as_dini(setups(*LINE), 250.0), 6, *wrong))


def test_a_repeated_intermediate_sight_replaces_the_earlier_one(levelled):
    sights = dini("P9", "Rz 1.5 m"), m5_line("TO", "Measurement repeated"), dini("P9", "Rz 1.0 m")
    assert is_right(levelled(as_dini(setups(*LINE), 250.0), 5, *sights), P9=250.2)


@pytest.mark.parametrize("place, back, fore", [(2, "501", "1"), (5, "1", "2")])
def test_a_repeated_setup_replaces_the_earlier_one(levelled, place, back, fore):
    wrong = dini(back, "Rb 1.5 m"), dini(fore, "Rf 0.5 m"), dini(fore, "Z 251.8 m"), m5_line("TO", "Station repeated")
    assert is_right(levelled(as_dini(setups(*LINE), 250.0), place, *wrong))


def test_a_repeat_that_fits_no_reading_puts_the_setup_in_doubt(levelled):
    result = levelled(as_dini(setups(*LINE), 250.0), 5, m5_line("TO", "Station repeated"))
    assert doubted(result, "notes a repeat at line 6") == ["501", "1"]


def test_a_setup_that_stands_twice_unmarked_is_in_doubt(levelled):
    text = as_gsi(setups(*LINE), 250.0)
    assert doubted(levelled(text, 5, *text.splitlines(True)[5:8]), "Two setups in a row") == ["1", "2", "1", "2"]


def test_a_note_that_asks_for_a_change_puts_the_reading_in_doubt(levelled):
    assert doubted(levelled(as_dini(setups(*LINE), 250.0), 5, m5_line("TO", "wrong staff")), "wrong staff") == ["1"]
    assert doubted(levelled(as_gsi(setups(*LINE), 250.0), 5, "410009+00SMAZAT\n"), "SMAZAT") == ["1"]


@pytest.mark.parametrize("plain, edited", [(" ", "\u00a0"), ("|R", "| R")])
def test_no_reading_is_lost_to_other_spaces(levelled, plain, edited):
    assert is_right(levelled(as_dini(setups(*LINE), 250.0).replace(plain, edited), 0))
