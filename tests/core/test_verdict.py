"""How doubts spread, on known points, setups and the points that those give."""

import numpy as np
import pytest
from smernik.core.arrays import texts
from smernik.core.verdict import Pairs, Subjects, give_status
from smernik.i18n import describe_all


class Chain:
    """Setup S1 is oriented on A and gives P. S2 stands on P and gives Q. S3 is oriented on B and gives R."""

    def __init__(self):
        self.points, self.setups = Subjects(texts(list("ABPQR"))), Subjects(texts(["S1", "S2", "S3"]))
        self.gives = Pairs(self.points, np.array([2, 3, 4]), self.setups, np.arange(3))
        self.rests_on = [Pairs(self.setups, np.arange(3), self.points, np.array([0, 2, 1]), "rests_on_doubtful")]
        self.rests_on.append(self.gives)

    def notes(self, given_by=()):
        verdicts = give_status([self.points, self.setups], self.rests_on, given_by)
        return {
            subjects.names[row]: describe_all(said)
            for subjects, notes in verdicts.items()
            for row, said in notes.problems().items()
        }


@pytest.fixture
def chain():
    return Chain()


def test_with_nothing_against_them_all_are_ok(chain):
    assert chain.notes() == {}


def test_a_doubt_reaches_all_that_rests_on_it_and_names_its_first_cause(chain):
    chain.points.evidence.warn([0], "heights_disagree")
    notes = chain.notes()
    assert set(notes) == {"A", "S1", "P", "S2", "Q"}
    assert all(note.count(notes["A"]) == 1 for note in notes.values())


def test_a_doubt_does_not_run_backwards(chain):
    chain.setups.evidence.warn([1], "heights_disagree")
    assert set(chain.notes()) == {"S2", "Q"}


def test_a_breach_stays_where_it_is_made_or_with_what_it_gives_itself(chain):
    chain.setups.breaches.warn([0], "few_orientations", count=1, limit=2)
    assert set(chain.notes()) == {"S1"}
    assert set(chain.notes(given_by=[chain.gives])) == {"S1", "P"}


def test_a_finding_is_named_in_place_of_the_check_that_it_explains(chain):
    chain.setups.evidence.warn([2], "heights_disagree")
    chain.setups.findings.warn([2], "directions_as_bearings")
    alone = Chain()
    alone.setups.findings.warn([2], "directions_as_bearings")
    assert chain.notes()["S3"] == alone.notes()["S3"]


def test_a_finding_spreads_only_to_what_the_search_does_not_see(chain):
    chain.setups.findings.warn([2], "heights_disagree")
    assert set(chain.notes()) == {"S3"}
    chain.rests_on[1] = chain.gives._replace(carries_findings=True)
    assert set(chain.notes()) == {"S3", "R"}


def test_a_ring_comes_to_an_end(chain):
    chain.rests_on.append(Pairs(chain.setups, np.array([0]), chain.points, np.array([3])))
    chain.setups.evidence.warn([1], "heights_disagree")
    assert set(chain.notes()) == {"S1", "P", "S2", "Q"}


def test_the_tests_own_notes_are_left_as_they_were(chain):
    chain.points.evidence.warn([0], "heights_disagree")
    assert chain.notes() == chain.notes() and not chain.setups.evidence.has_any
