"""What a paper knows beside its own task: the job's particulars, its stations and its taped lengths."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from ...core.cadastre.map import Corner
from ..paper.drawing import Drawing
from ..paper.model import BLUE, HAIR, THIN
from ..paper.signs import CONTROL, STATION

_TO_CONTROL, _TO_DETAIL = (5.0, 1.0), (0.3, 0.8)


@dataclass(frozen=True)
class Fieldwork:
    """In the toolbox it has only the particulars. Points go by their numbers in the job."""

    particulars: Mapping[str, str] = field(default_factory=dict)
    places: Mapping[str, Corner] = field(default_factory=dict)
    """Of the points that the other fields name."""
    orientations: Sequence[tuple[str, str]] = ()
    side_shots: Sequence[tuple[str, str]] = ()
    """Both are a station and its target."""
    given: frozenset[str] = frozenset()
    taped: Mapping[frozenset[str], float] = field(default_factory=dict)
    """The check distances as measured, by their two ends."""


def draw_survey(drawing: Drawing, work: Fieldwork, targets: Mapping[str, Corner], short: Callable[[str], str]) -> None:
    """In blue: the stations that lie in the drawing or sight its `targets`, with their orientations (annex 16.11)."""
    shots = [(station, target) for station, target in work.side_shots if target in targets]
    stations = {station: targets[target] for station, target in shots}
    stations |= {name: work.places[name] for name, _target in work.orientations if drawing.shows(work.places[name])}
    # A far point is drawn at the frame, once for each line that leads to it.
    ends = list(stations.items())
    for station, target in shots:
        drawing.line([work.places[station], targets[target]], BLUE, HAIR, _TO_DETAIL, is_faint=True)
    for pair in dict.fromkeys(tuple(sorted(pair)) for pair in work.orientations if pair[0] in stations):
        drawing.line([work.places[name] for name in pair], BLUE, THIN, _TO_CONTROL, is_faint=True)
        ends += [(name, work.places[other]) for name, other in (pair, pair[::-1])]
    drawn: dict[str, list[Corner]] = {name: [] for name, _start in ends if name not in targets}
    for name, start in dict.fromkeys(end for end in ends if end[0] in drawn):
        if (corner := drawing.brought_in(work.places[name], start, BLUE)) and corner not in drawn[name]:
            drawing.sign(CONTROL if name in work.given else STATION, corner, BLUE)
            drawing.name_point(short(name) + "'" * len(drawn[name]), short(name), corner, BLUE)
            drawn[name].append(corner)
