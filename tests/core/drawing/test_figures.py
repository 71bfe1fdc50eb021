import checkout  # noqa: F401
import numpy as np
import pytest
from smernik.core.drawing.code_list import code_list, shipped_list
from smernik.core.drawing.figures import draw
from smernik.core.drawing.typed import off_the_ground
from smernik.core.points import PointSet


def drawing_of(*rows, codes=None):
    """Each row is y, x and the typed codes. The points are numbered from 1, and are as high as their numbers."""
    numbers = np.arange(1, len(rows) + 1)
    points = PointSet(list(map(str, numbers)), [row[:2] for row in rows], numbers * 1.0, code=[row[2] for row in rows])
    return draw(points, codes or shipped_list())


def in_a_row(*typed, codes=None):
    return drawing_of(*((at, at * at / 10, text) for at, text in enumerate(typed)), codes=codes)


def figures(drawing):
    """A constructed vertex is 0."""
    numbers = np.split(drawing.paths.point + 1, np.cumsum(drawing.paths.sizes))[:-1]
    return [(code, each.tolist()) for code, each in zip(drawing.said("code", drawing.code), numbers)]


def slips(drawing):
    return {row + 1: [each.code for each in found] for row, found in drawing.point_notes.problems().items()}


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        (["PLOT", "strom", "plot", "Plót dřevěný"], [("PLOT", [1, 3, 4])]),
        (["PLOT1", "PLOT2", "PLOT1", "PLOT02"], [("PLOT", [1, 3]), ("PLOT", [2, 4])]),
        (["PLOT", "PLOT+ZED", "múr PLOT"], [("PLOT", [1, 2, 3]), ("ZED", [2, 3])]),
        (["PLOT", "PLOT", "PLOT B", "PLOT"], [("PLOT", [1, 2]), ("PLOT", [3, 4])]),
        (["PLOT1", "PLOT1.KON", "PLOT1", "PLOT1/e"], [("PLOT", [1, 2]), ("PLOT", [3, 4])]),
        (["PLOT", "PLOT", "PLOT-UZ", "PLOT", "PLOT"], [("PLOT", [1, 2, 3, 0]), ("PLOT", [4, 5])]),
        (["dům", "dům", "dům 12"], [("BUDOVA", [1, 2, 3, 0])]),
        (["živý plot", "ŽIVÝ PLOT E"], [("ZIVYPLOT", [1, 2])]),
        (["", "mezník", "strom u plotu"], []),
        ([], []),
    ],
)
def test_sound_codes_join_and_get_no_note(typed, expected):
    drawing = in_a_row(*typed)
    assert figures(drawing) == expected and not slips(drawing) and not drawing.notes.has_any


def test_an_office_has_its_own_codes_and_control_words():
    rows = [{"code": code, "kind": kind} for code, kind in (("10", "linie"), ("101", "line"), ("ST", "začátek"))]
    drawing = in_a_row("101", "10", "101", "10", "101-ST", "101 B", "101.2", "101.2", codes=code_list(rows, "ours"))
    assert figures(drawing) == [("101", [1, 3]), ("10", [2, 4]), ("101", [5, 6]), ("101", [7, 8])]


def test_a_third_corner_completes_a_rectangle():
    drawing = drawing_of((0, 0, "BUDOVA"), (8, 6, "BUDOVA"), (5, 10, "BUDOVA OBD"))
    assert drawing.paths.yx[3:].tolist() == [[-3, 4], [0, 0]] and drawing.is_area.all() and not slips(drawing)


@pytest.mark.parametrize("typed", ["-A-", "-AA-", "-AAA-", "-A-A-", "AAAC"])
@pytest.mark.parametrize("way", [1, -1])
def test_arcs_lie_on_their_circle(typed, way):
    angles = way * np.array([0, 0.7, 2, 2.4, 4])
    words = {"-": "OBRUBA", "A": "OBRUBA A", "C": "OBRUBA A C"}
    paths = drawing_of(*((10 * np.cos(at), 10 * np.sin(at), words[each]) for at, each in zip(angles, typed))).paths
    assert np.abs(paths.places) == pytest.approx(10)
    assert paths.sweeps().sum() == pytest.approx(way * 2 * np.pi if "C" in typed else angles[len(typed) - 1])


@pytest.mark.parametrize("typed", ["SACHTA D0.6", "šachta d0,6", "SACHTA.D0.6"])
def test_a_diameter_gives_a_circle_and_the_symbol(typed):
    drawing = drawing_of((5, 5, typed))
    assert np.abs(drawing.paths.places - (5 + 5j)) == pytest.approx([0.3] * 5) and len(drawing.symbol_points) == 1


def test_slips_are_noted_and_the_rest_is_drawn():
    drawing = in_a_row("PLOT", "PLTO", "PLOT", "ZED", "xyz", "BUDOVA", "BUDOVA", "OBRUBA A", "OBRUBA")
    assert figures(drawing) == [("PLOT", [1, 3]), ("BUDOVA", [6, 7]), ("OBRUBA", [8, 9])]
    expected = {2: "code_mistyped", 4: "line_of_one_point", 5: "code_unknown", 7: "too_few_to_close"}
    assert slips(drawing) == {row: [code] for row, code in (expected | {8: "arc_at_the_end"}).items()}
    assert drawing.point_notes.problems()[1][0].values["nearest"] == "PLOT"


def test_a_forgotten_end_is_a_jump():
    assert slips(drawing_of(*((y, 0, "PLOT") for y in (0, 5, 10, 110, 115)))) == {3: ["line_jumps"]}


def test_crossings_are_those_that_geos_finds():
    from qgis.core import QgsGeometry, QgsPointXY

    steps = np.exp(1j * np.cumsum(np.random.default_rng(1).normal(0, 0.6, (200, 30)), axis=1))
    walks = np.cumsum(steps, axis=1)
    drawing = drawing_of(*((at.real, at.imag, f"PLOT{number}") for number, walk in enumerate(walks) for at in walk))
    simple = [QgsGeometry.fromPolylineXY([QgsPointXY(at.real, at.imag) for at in walk]).isSimple() for walk in walks]
    assert (~drawing.notes.warned).tolist() == simple and 20 < sum(simple) < 180


def test_what_the_terrain_gets():
    typed = ["STRECHA", "STRECHA PATA", "PATA A", "PATA", "", "xyz"]
    assert off_the_ground(np.array(typed, dtype=object), shipped_list()).tolist() == [True] + [False] * 5
    lines = in_a_row(*typed).break_lines()
    assert (lines.names.tolist(), lines.z.tolist(), lines.arc_middles.tolist()) == (["PATA 2–4"], [2, 3, 4], [1])
