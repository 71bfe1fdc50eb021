from math import nan

import numpy as np
import pytest
from smernik.formats.fieldbooks.readers import gsi
from support.instruments import column, gon, near, read, sample, troubles

STATION = "110001+00004001 84..10+01000000 85..10+02000000 86..10+00300000 88..10+00001550 \n"
SHOT = "110002+00000017 21.322+12345670 22.322+09900000 31..00+00025000 87..10+00001300 \n"


def test_slope_and_zenith_give_the_instruments_own_horizontal_distance():
    book = read(gsi, sample("RILIEVO.gsi"))
    seen = book.observations
    assert len(seen) == 23 and set(seen.station) == {"?1"} and np.isnan(seen.slope_dist[:2]).all()
    assert (seen.slope_dist * np.sin(seen.zenith))[2:] == pytest.approx(seen.distance[2:], abs=0.0011)


def test_gsi_16_samples():
    book = read(gsi, sample("leica_gsi16_gurob.gsi"))
    assert len(book.observations) == 343 and column(book, "target")[0] == "GDEM5415"
    assert troubles(book) == [(1, "warning", "raw_no_station")]
    first = [column(book, name)[0] for name in ("direction", "zenith", "slope_dist", "h_target", "h_station")]
    assert first == near(gon(35, 45, 10), gon(91, 17, 51), 13.825, 1.3, 1.324)
    points = read(gsi, sample("coords.gsi")).points
    assert len(points) == 48 and points[0][1:5] == ("9001", 698460.332, 173419.641, -0.092) and np.isnan(points[3].z)


@pytest.mark.parametrize("word", ["2+05000000", "3+04500000", "4+04500000", "5+08000000", "2-35000000"])
def test_angle_units(word):
    assert column(read(gsi, f"110001+00000001 21.32{word}\n"), "direction") == near(50)


@pytest.mark.parametrize(("unit", "metres"), [(0, 100), (1, 30.48), (6, 10), (7, 3.048), (8, 1)])
def test_length_units(unit, metres):
    assert column(read(gsi, f"110001+00000001 31..0{unit}+00100000\n"), "slope_dist") == near(metres)


@pytest.mark.parametrize(
    ("word", "code"),
    [
        ("31..0.+00100000", "gsi_no_unit"),
        ("21.324+04575000", "raw_not_sexagesimal"),
        ("31..00+0010X000", "raw_not_a_number"),
        ("21.323+39000000", "raw_over_circle"),
        ("31..00+0010000 87..10+00001300", "gsi_word_length"),
        ("22.322-00100000", "raw_negative"),
        ("21.322+00100000 110003+00000002", "gsi_joined_blocks"),
    ],
)
def test_a_bad_word_fails_its_block_alone(word, code):
    book = read(gsi, f"{STATION}110001+00000001 {word}\n{SHOT}")
    assert troubles(book) == [(2, "failed", code)] and column(book, "station") == ["4001"]


def test_station_block_and_code():
    book = read(gsi, STATION + SHOT.replace("\n", "71....+00OLD WL\n"))
    assert book.points[0][1:5] == ("4001", 1000, 2000, 300)
    assert [column(book, name) for name in ("station", "h_station", "code")] == [["4001"], [1.55], ["OLD WL"]]


def test_sightings_after_a_damaged_station_are_not_the_last_stations():
    book = read(gsi, STATION + SHOT + STATION.replace("+01000000", "+010?0000") + SHOT)
    assert column(book, "station") == ["4001", ""] and column(book, "setup") == ["1", "2"]


def test_a_station_in_a_code_block_is_read_with_a_warning():
    book = read(gsi, f"410001+00000021 42....+00000S12 43....+00001480\n{SHOT}410003+0000TREE\n")
    assert column(book, "station") == ["S12"] and column(book, "h_station") == [1.48]
    assert [note.problem.code for note in book.notes] == ["gsi_coded_station"]


def test_another_instrument_height_or_station_position_is_another_setup():
    def shot(words):
        return SHOT.replace("\n", words + "\n")

    book = read(gsi, shot("88..10+00001500") * 2 + shot("88..10+00001620"))
    assert column(book, "station") == ["?1", "?1", "?2"] and column(book, "h_station") == [1.5, 1.5, 1.62]
    known = "110001+00004002 81..00+00005000 82..00+00006000\n"
    book = read(gsi, known + STATION + SHOT + shot("84..10+00005000 85..10+00006000"))
    assert column(book, "station") == ["4001", "4002"]


def test_a_map_scale_among_the_ppm_is_pointed_out_at_every_sighting():
    book = read(gsi, STATION + SHOT.replace("\n", "51..1.-0130+000\n") * 2)
    assert troubles(book) == [(2, "warning", "raw_large_ppm"), (3, "warning", "raw_large_ppm")]
    assert column(book, "slope_dist") == [25, 25] and len(book.warnings) == 1


def test_a_file_cut_between_words_is_doubted():
    book = read(gsi, STATION + SHOT + SHOT[:47])
    assert troubles(book) == [(3, "warning", "raw_may_end_early")] and column(book, "slope_dist") == near(25, nan)
