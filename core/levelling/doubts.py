"""Which heights a mistake or a doubtful reading may have moved."""

from __future__ import annotations

import math
from collections import Counter

import numpy as np

from ..arrays import Mask, repeated
from ..network.approximation.clusters import components
from ..problems import Problem, RowNotes, problem
from ..verdict import Pairs, Subjects, give_status
from .network import LevelNetwork


def groups_of(network: LevelNetwork, *, through_known: bool, without: frozenset[int] = frozenset()) -> list[int]:
    """A number for each place, shared by those that sections tie together. The sections in `without` tie nothing."""
    ties: list[tuple[int, int]] = []
    for number, section in enumerate(network.sections):
        if number not in without:
            places = [at for at in section.places if through_known or math.isnan(network.places[at].known)]
            ties += zip(places, places[1:])
    first, second = np.array(ties, dtype=np.intp).reshape(-1, 2).T
    return list(components(len(network.places), first, second).tolist())


def checked_places(network: LevelNetwork) -> Mask:
    """Those that closures tie to a known point. A loop at the end of an open line is no better than that line."""
    closed = {number for closure in network.closures for number in closure.senses}
    group = groups_of(network, through_known=True, without=frozenset(range(len(network.sections))) - closed)
    return np.isin(group, [own for own, place in zip(group, network.places) if not math.isnan(place.known)])


def doubts_of_places(network: LevelNetwork) -> RowNotes:
    """The adjustment carries an error as far as the next known points."""
    places, sections = network.places, network.sections
    wrong = frozenset(number for number in range(len(sections)) if network.is_wrong(False, number))
    group = groups_of(network, through_known=False, without=wrong)
    of_groups: dict[int, Problem] = {}
    marks, groups, records = (
        Subjects(repeated("", count)) for count in (len(places), len(places), len(network.book.notes))
    )

    def doubt(section: int, cause: Problem, part: slice = slice(None)) -> None:
        for place in sections[section].places[part]:
            if math.isnan(places[place].known):
                of_groups.setdefault(group[place], cause)

    for mistake, finding in zip(network.mistakes, network.findings):
        for is_known, number in mistake.in_doubt:
            if not is_known:
                doubt(number, finding.what, slice(1, -1) if mistake.is_found else slice(None))
            elif not mistake.is_found:
                for own in (
                    own for own, section in enumerate(sections) if number in section.places[:: len(section.setups)]
                ):
                    doubt(own, finding.what)
    for number, cause in network.section_notes.first_warnings().items():
        if number not in wrong:
            doubt(number, cause)

    groups.evidence.warn_each(of_groups.items())
    notes, records.evidence = marks.evidence, network.book.notes
    notes.remark_each(
        (at, problem("level_number_reused", id=place.booked))
        for at, place in enumerate(places)
        if place.name != place.booked
    )
    is_checked = checked_places(network)
    is_on_line = np.zeros(len(places), dtype=bool)
    is_on_line[[place for section in sections for place in section.places]] = True
    # Only a closure shows that a turning point is not the known point of its number, reached with a blunder.
    namesakes = {
        group[at]: place.booked
        for at, place in enumerate(places)
        if place.booked in network.known and not is_checked[at] and is_on_line[at]
    }
    ends = _ends_on_namesakes(network, group, is_checked)
    for code, numbers in (("level_known_missed", namesakes), ("level_end_on_namesake", ends)):
        notes.warn_each(
            (at, problem(code, id=numbers[own]))
            for at, own in enumerate(group)
            if own in numbers and not is_checked[at]
        )
    is_unchecked = is_on_line & ~is_checked
    for sight in network.intermediate_sights():
        is_unchecked[sight.place] |= not (is_checked[sight.place] or is_checked[[sight.back, sight.fore]].all())
    notes.remark(is_unchecked, "level_unchecked")
    # An intermediate sight rests on its backsight's point, on the reading there, and on its own.
    aside = [
        (sight.place, sight.back, sight.back_record, sight.record)
        for sight in network.intermediate_sights()
        if not is_on_line[sight.place] and math.isnan(places[sight.place].known)
    ]
    sighted, back, *readings = np.array(aside, dtype=np.intp).reshape(-1, 4).T
    in_group = Pairs(marks, np.arange(len(places)), groups, np.array(group, dtype=np.intp))
    rests_on = [
        in_group,
        Pairs(marks, sighted, marks, back),
        *(Pairs(marks, sighted, records, each) for each in readings),
    ]
    return give_status([groups, marks, records], rests_on, [in_group])[marks]


def _ends_on_namesakes(network: LevelNetwork, group: list[int], is_checked: Mask) -> dict[int, str]:
    """By group, the number of another place on which an open line ends. It may have reached that with a blunder."""
    places = network.places
    uses = Counter(place.booked for place in places if place.is_mark and not place.is_running)
    ends = (along[-1] for along in network.found.along)
    return {
        group[end]: places[end].booked
        for end in ends
        if not (is_checked[end] or places[end].is_running) and uses[places[end].booked] > 1
    }
