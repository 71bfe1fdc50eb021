"""Marks, corners and the choice of ties, against constructed figures."""

import numpy as np
import pytest
from smernik.core.arrays import repeated
from smernik.core.point_field import standards
from smernik.core.point_field.cards.marks import is_temporary, needs_permanent_mark
from smernik.core.point_field.cards.surroundings import Surroundings
from smernik.core.point_field.cards.ties import choose_ties
from smernik.core.problems import RowNotes

TEMPORARY = (
    "kolík|KOLIK|dřevěný kolík|dreveny kolik s krizkem|drevený kôl|kůl|barva|značka sprejem|farba na asfalte|křída|"
    "dočasná|dočasne stabilizovaný|dočasný hřeb|hřeb (dočasný)|provizórna značka|kolík u zdi|nestabilizován|peg|"
    "Wooden stake|paint mark|temporary nail|temporary steel pin|"
    "dřevěný kolík s hřebíkem|drevený kolík s klincom|nail in a wooden peg"
)
NOT_TEMPORARY = (
    "|?|kámen s křížkem|kamen|kameň s krížikom|žulový hranol|hřeb|klincová značka|rúrka v betóne|trubka pod poklopem|"
    "plastový mezník|medzník|pilíř|roh budovy|kolík v betonu|ocelový kolík|železný kolik|plastic peg|steel stake|"
    "kámen, dočasně zakrytý|docasne zakryty kamen|kámen s ochranným kůlem|kámen, dočasný signál|nail, red paint|"
    "nivelační značka natřená barvou|značka, červená barva|stone with a cross|peg in concrete|not temporary|"
    "kolík nahrazen kamenem|kulová značka|kolejnice|trvalá|makovice věže|kříž na dřevěné zvonici|wooden post|"
    "dřevěný sloup|mezník s farebným krížikom|painted cross on a kerb stone|hřebík v obrubníku|čapová značka|"
    "hřeb s kolíkem|ocelový kolík s hřebem|klincová značka v asfalte"
)


@pytest.mark.parametrize("mark", TEMPORARY.split("|"))
def test_temporary_marks(mark):
    assert is_temporary(mark)


@pytest.mark.parametrize("mark", NOT_TEMPORARY.split("|"))
def test_permanent_and_unknown_marks(mark):
    assert not is_temporary(mark)


def test_classes_that_need_a_permanent_mark():
    assert all(map(needs_permanent_mark, ["1", "2", "3", "3.0", "2. trieda", "I", "iv", "V. řád", "5. rád", "TB"]))
    assert not any(map(needs_permanent_mark, ["", "4", "5", "13", "0.03", "detail", "auxiliary", "control"]))
    assert needs_permanent_mark("5", standards.TRIGONOMETRIC_ORDERS)
    assert not needs_permanent_mark("3", standards.CZECH_CODES)


def around(*outlines):
    vertices = np.array([vertex for outline in outlines for vertex in outline], dtype=float)
    return Surroundings.of(vertices, np.array([len(outline) for outline in outlines]))


def box(y, x, width, depth):
    return [(y, x), (y + width, x), (y + width, x + depth), (y, x + depth), (y, x)]


def tied(*outlines, most=4):
    """The corners that a point at the origin is tied to, and the codes of its remarks."""
    things, notes = around(*outlines), RowNotes(1)
    ties = choose_ties(repeated("1", 1), np.zeros((1, 2)), things, repeated("", len(things.corners)), 30, most, notes)
    return set(map(tuple, things.corners[ties.corner].tolist())), [each.code for each in notes.problems().get(0, [])]


def test_only_real_breaks_and_free_ends_are_corners():
    ring = [(5, 0), (10, 0), (10, 0), (10, 8), (0, 8), (0, 0), (5, 0)]
    things = around(ring, [(20, 0), (30, 0)], [(40, 1), (30, 0)], [(40, 1), (40, 9)], [(7, 7)])
    corners = {(10, 0), (10, 8), (0, 8), (0, 0), (20, 0), (40, 1), (40, 9), (7, 7)}
    assert set(map(tuple, things.corners.tolist())) == corners


def test_spread_beats_a_cluster_of_near_corners():
    cluster = [[(4, 0)], [(5, 0.3)], [(6, -0.3)], [(7, 0.1)]]
    assert tied(*cluster, [(0, 12)], [(-14, -3)], [(0, 25)], most=3) == ({(4, 0), (0, 12), (-14, -3)}, [])


def test_the_second_tie_cuts_the_first():
    assert tied([(4, 0)], [(-5, 0)], [(0, 15)], most=2) == ({(4, 0), (0, 15)}, [])


def test_no_tie_runs_through_a_building():
    assert tied(box(-5, 3, 10, 20), [(0, 26)]) == ({(-5, 3), (5, 3)}, [])


def test_a_buildings_corner_is_tied_along_its_walls():
    assert tied(box(0, 0, 10, 8), box(0, 0, 10, 8)) == ({(10, 0), (0, 8)}, [])


def test_a_point_within_a_parcel_is_tied_to_its_corners():
    assert tied(box(-5, -6, 12, 14)) == ({(-5, -6), (7, -6), (7, 8), (-5, 8)}, [])


def test_poor_ties_are_remarked_on():
    assert tied([(30.01, 0)], [(0.1, 0)]) == (set(), ["no_corner_in_reach"])
    assert tied([(30, 0)], [(30, 0)]) == ({(30, 0)}, ["one_corner_in_reach"])
    assert tied([(5, 0)], [(-9, 0.5)])[1] == ["ties_in_line"]
    assert tied([(5, 0)], [(0, 9)], box(-50, 3, 100, 2)) == ({(5, 0), (0, 9)}, ["tie_obstructed"])


def test_the_nearest_corner_is_always_tied_as_a_full_search_finds_it():
    generator = np.random.default_rng(3)
    yx, poles = generator.uniform(-900, 900, (2500, 2)), generator.uniform(-900, 900, (1500, 2))
    things = around(*poles[:, None])
    ties = choose_ties(repeated("", 2500), yx, things, repeated("", 1500), 30, 4, RowNotes(2500))
    apart = np.linalg.norm(yx[:, None] - poles, axis=2)
    apart[apart <= 0.3] = np.inf
    reached = np.flatnonzero(apart.min(axis=1) <= 30)
    assert set(zip(reached, apart.argmin(axis=1)[reached])) <= set(zip(ties.point, ties.corner))
    assert apart[ties.point, ties.corner].max() <= 30
