"""What a stake-out is given: the numbers of its points, the measured pegs, and the station."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ....core.arrays import Indices, Texts, take, texts
from ....core.cadastre.map import ParcelNumber
from ....core.cadastre.staking.measured import Measured
from ....core.cadastre.staking.pegs import listed_pegs
from ....core.cadastre.staking.stake_out import ControlPoint, Station, control_points
from ....core.office.stake_out import locate
from ....core.points import PointSet
from ....core.points.index import UNKNOWN, note_ambiguous
from ....core.problems import RowNotes, SurveyError
from ....formats.vfk.export import Export
from ....i18n import _
from ....layers.axes import require_same_system, usual_sjtsk
from ...frame.parameters import Text
from ...frame.reading import points as inputs
from ...frame.reading.points import InputPoints, PointLayer, inherit_warnings
from ...frame.run import Run
from ...office.parts.map_parcels import parcel_named, rings_of
from .map_input import MAP

TARGET_IDS = Text(
    "TARGET_IDS", _("Points to stake out, such as 46-447, 46-450..455, or a parcel such as 123/4"), optional=False
)
STAKED = replace(inputs.POINTS, name="STAKED", label=_("Pegs as measured"), optional=True, is_measured_from=False)
POINTS = replace(inputs.POINTS, optional=True, advanced=True, has_choosers=False, id_parameter="POINT_ID_FIELD")
STATION = Text("STATION", _("Station of the stake-out elements"), advanced=True)
REF = Text("REF", _("Reference point"), advanced=True)

_RANGE = re.compile(r"((?:\d{6}-)?\d{1,5})-(\d{1,4})(?:-|\.\.)(?:\1-)?(\d{1,4})", re.ASCII)
_SPACED = re.compile(r"\s*(-|/|\.\.)\s*|(?<=st\.)\s+|(?<=\bst)\s+", re.IGNORECASE)


def map_points(export: Export) -> PointSet:
    """Each at its position, or else at its map pair, and with the code of that."""
    points, listing = export.points, export.points.listing
    return PointSet(listing.ids, listing.yx, map_yx=points.map_yx, quality=points.quality, notes=listing.notes)


def read_targets(run: Run, points: PointSet) -> tuple[Indices, Texts, RowNotes]:
    """Returns each target's row among the map's `points`, its full number or else what was typed, and its notes."""
    text = _SPACED.sub(lambda found: found[1] or "", run[TARGET_IDS].replace("–", "-").replace("…", ".."))
    typed = [number for word in re.sub("[,;]", " ", text).split() for number in _numbers_for(word, run, points)]
    if not typed:
        raise SurveyError("no_staked_points", parameter=TARGET_IDS.name)
    found = points.index.find(typed)
    numbers = texts([*dict.fromkeys(np.where(found < 0, texts(typed), take(points.ids, found, "")).tolist())])
    found, notes = points.index.find(numbers), RowNotes(len(numbers))
    notes.fail(found == UNKNOWN, "not_in_the_map", id=numbers)
    note_ambiguous(found, numbers, notes)
    found = points.screen(found, notes)
    proposed = [*points.notes.only("vfk_proposed").problems()]
    notes.warn(np.isin(found, proposed), "vfk_proposed")
    return found, numbers, notes


def _numbers_for(word: str, run: Run, points: PointSet) -> Iterator[str]:
    """A range gives the points that the map has in it, and a parcel its corners. Any other word stays."""
    if points.index.find([word])[0] != UNKNOWN:
        yield word
    elif ends := _RANGE.fullmatch(word):
        first, last = int(ends[2]), int(ends[3])
        step = 1 if last >= first else -1
        numbers = [f"{ends[1]}-{own}" for own in range(first, last + step, step)]
        yield from [each for each, row in zip(numbers, points.index.find(numbers)) if row != UNKNOWN] or [word]
    elif any(parcel.number == ParcelNumber.read(word) for parcel in run[MAP].map.parcels):
        try:
            rings = rings_of(parcel_named(run[MAP].map, word))
        except SurveyError as error:
            raise SurveyError("parcel_without_corners", id=word, cause=error.problem) from None
        yield from (vertex.point.id for ring in rings for vertex in ring if vertex.point.id)
    else:
        yield word


def read_measured(run: Run, points: PointSet) -> Measured:
    """A job gives its own."""
    if isinstance(held := run.held.get(STAKED.name), Measured):
        return held
    if not run.is_set(STAKED.name):
        return Measured()
    layer = _in_sjtsk(run, STAKED)
    inherit_warnings(layer.rows, layer.points.notes)
    return Measured(listed_pegs(layer.points, points, layer.name), are_all_pegs=True)


def known_points(run: Run) -> PointSet:
    return _in_sjtsk(run, POINTS).points if run.is_set(POINTS.name) else PointSet.none()


def inherit_doubts(run: Run, numbers: Texts, notes: RowNotes) -> None:
    """A check in a job may have put a point of the map in doubt."""
    known, doubts = known_points(run), RowNotes(len(notes))
    known.screen(known.index.find(numbers), doubts)
    notes.take_over(doubts, doubts.warned)


def typed_station(run: Run, of_map: PointSet, targets: Indices, notes: RowNotes) -> Station:
    """The station and its reference point are known points, or else points of the map. All `targets` are sighted."""

    def named(parameter: Text) -> ControlPoint:
        known = known_points(run)
        points = of_map if known.index.find([run[parameter]])[0] == UNKNOWN else known
        row = locate(points, run[parameter], parameter.name)
        points.screen(np.full(len(notes), row), notes)
        return control_points(points, np.array([row]))[0]

    return Station(named(STATION), [named(REF)] if run[REF] else [], np.flatnonzero(targets >= 0).tolist())


def _in_sjtsk(run: Run, parameter: InputPoints) -> PointLayer:
    layer = run[parameter]
    require_same_system(usual_sjtsk(), run[MAP].file.name, layer.axes, layer.name)
    return layer
