"""Where a real file holds the instrument's own results, its readings must give them."""

import math
import re

import numpy as np
import pytest
from smernik.formats.fieldbooks.readers import geodimeter, idex, landxml, m5, rw5
from support.instruments import column, gon, near, read, sample, troubles

US_FOOT = 1200 / 3937


def offsets(book):
    """East, north and up from the station's mark, with the circle as the instrument has it."""
    own = book.observations
    level, turn = own.slope_dist * np.sin(own.zenith), own.direction
    rise = own.slope_dist * np.cos(own.zenith) + 0.87 * level**2 / 12_760_000 + own.h_station - own.h_target
    return np.column_stack([level * np.sin(turn), level * np.cos(turn), rise])


@pytest.mark.parametrize("name, count", [("trimble_m3_1.m5", 19), ("trimble_m3_2.m5", 17)])
def test_m5(name, count):
    book = read(m5, sample(name))
    recorded = {point.line - 1: point[2:5] for point in book.points}
    pairs = [(own, recorded[line]) for own, line in zip(offsets(book), book.lines) if np.isfinite(own[0])]
    assert len(pairs) == count and max(math.dist(*pair) for pair in pairs) < 0.002 and not troubles(book)
    assert column(book, "role")[0] == "orientation" and math.sin(book.observations.direction[0]) == pytest.approx(0)


def test_idex():
    text = sample("leica.idx")
    book, lines = read(idex, text), text.splitlines()
    numbered = {lines[point.line - 1].split(",")[0]: point[2:5] for point in book.points}
    keys = [lines[line - 1].split(",")[0] for line in book.lines]
    # On three stations the instrument's own coordinates are turned by half a circle, all of them alike.
    turn = np.where(np.isin(book.observations.station, ["1201", "1036", "1111"])[:, None], (-1, -1, 1), 1)
    misses = [math.dist(own, numbered[key]) for own, key in zip(offsets(book) * turn, keys) if key in numbered]
    assert len(book.observations) == 160 and len(misses) == 33 and max(misses) < 0.002 and not troubles(book)


def test_rw5():
    """SurvCE notes the horizontal distance that it has measured to each backsight."""
    text = sample("traverse_19_legs.rw5")
    book, lines = read(rw5, text), text.splitlines()
    noted = {line: re.match(r"--Measured: .*HD([\d.]+)", "".join(lines[line + 1 : line + 2])) for line in book.lines}
    misses = [
        math.hypot(*own[:2]) - float(noted[line][1]) * US_FOOT
        for own, line in zip(offsets(book), book.lines)
        if noted[line]
    ]
    assert len(misses) > 35 and max(map(abs, misses)) < 0.002
    assert [line for line, *_ in troubles(book)] == [547, 548, 555, 556] and not book.warnings


def test_rw5_with_a_height_that_changes_within_a_setup():
    book = read(rw5, sample("leica1200.rw5"))
    assert set(column(book, "setup")) == {"1"} and column(book, "h_station")[:2] == near(5.684 * 0.3048, 3.684 * 0.3048)
    assert column(book, "direction")[1] == pytest.approx(gon(55, 5, 52.1)) and column(book, "code")[1] == "LIGHT POLE"


def test_landxml():
    book = read(landxml, sample("landxml.xml"))
    places = {point.id: np.array(point[2:5]) for point in book.points}
    assert column(book, "target") == ["850", "901", "902"] and not troubles(book)
    # The sample's writer has put east first, against the schema, and only its first point follows from its readings.
    assert offsets(book)[0] == pytest.approx((places["850"] - places["STAZLIB3"])[[1, 0, 2]], abs=0.002)


def test_geodimeter():
    book, area = read(geodimeter, sample("geodimeter.job")), read(geodimeter, sample("geodimeter.are"))
    assert len(book.observations) == 174 and len(set(column(book, "setup"))) == 9 and not troubles(book)
    assert column(book, "direction")[:2] == near(gon(264, 4, 49), gon(84, 4, 59))
    assert len(area.points) == 6 and area.points[0][1:4] == ("F1", 992.819, 89.135)
