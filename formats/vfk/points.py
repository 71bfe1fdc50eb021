"""The points of a VFK file. SOBR holds the pair that draws the map, and SPOL the measured position."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count, repeat

import numpy as np

from ...core import sjtsk
from ...core.arrays import Floats, Indices, Mask, Points, Texts, take, texts
from ...core.plane import distance
from ...core.points.numbers import OWN_DIGITS, RECORD_DIGITS, UNIT_DIGITS
from ...core.problems import RowNotes, SurveyError
from ..coordinates.listing import Listing
from ..tables.quantities import numbers_of
from .blocks import PROPOSED, Block, Headings, VfkFile

_NUMBER = ("KATUZE_KOD", "CISLO_ZPMZ", "CISLO_TL", "CISLO_BODU")
_PAIR = ("SOURADNICE_Y", "SOURADNICE_X")
_POINT = Headings(("ID", "CISLO_BODU", *_PAIR), (*_NUMBER, "KODCHB_KOD"), with_proposed=True)
POINT_BLOCKS = {"SOBR": _POINT, "SPOL": _POINT}
_PAIRS_WITHIN = 10.0
"""Metres. Even in a digitised map, the two pairs of a point differ by a few metres at most."""


@dataclass(frozen=True)
class MapPoints:
    """A row for each record of SOBR, and then one for each position that has no map pair."""

    listing: Listing
    """Its coordinates are the position, or the map pair of a point that has none."""
    keys: Sequence[str]
    """The ID by which boundaries refer to each point of SOBR."""
    map_yx: Points
    has_position: Mask
    quality: Texts
    map_quality: Texts
    """The code of the position, and that of the map pair. Each stands in where the other is not given."""


def read_points(file: VfkFile) -> MapPoints:
    drawn, measured = file.blocks["SOBR"], file.blocks["SPOL"]
    if not (len(drawn) or len(measured)):
        raise SurveyError("vfk_no_points", name=file.name)
    keys = _keys(drawn)
    in_drawn, in_measured = _join(keys, _keys(measured))
    has_position, notes = in_measured >= 0, RowNotes(len(in_drawn))
    (map_yx, map_notes), (yx, position_notes) = _pairs(drawn), _pairs(measured)
    notes.take_over(position_notes.spread(in_measured))
    notes.take_over(map_notes.spread(in_drawn))
    map_yx, yx = take(map_yx, in_drawn), take(yx, in_measured)
    apart = distance(yx, map_yx)
    notes.warn(apart > _PAIRS_WITHIN, "vfk_pairs_apart", apart=apart)
    yx = np.where(has_position[:, None], yx, map_yx)

    alone = in_measured[len(drawn) :].tolist()
    ids = texts(_full_numbers(*([*drawn[name], *map(measured[name].__getitem__, alone)] for name in _NUMBER)))
    notes.fail(ids == "", "no_id")
    states = np.concatenate([texts(drawn["STAV_DAT"]), texts(measured["STAV_DAT"])[alone]])
    notes.remark(np.isin(states, PROPOSED), "vfk_proposed")
    yx[notes.failed] = np.nan
    lines = np.concatenate([drawn.lines, measured.lines[alone]])
    lines = np.where(take(position_notes.failed, in_measured, False), take(measured.lines, in_measured, 0), lines)
    of_map, of_position = _codes(drawn, in_drawn), _codes(measured, in_measured)
    return MapPoints(
        Listing(lines, ids, yx, np.full(len(ids), np.nan), notes),
        keys,
        map_yx,
        has_position,
        np.where(of_position == "", of_map, of_position),
        np.where(of_map == "", of_position, of_map),
    )


def _keys(block: Block) -> Sequence[str]:
    """A proposed record is kept apart from the valid one that it is to replace."""
    if set(block["STAV_DAT"]).isdisjoint(PROPOSED):
        return block["ID"]
    return [f"{key} proposed" if state in PROPOSED else key for key, state in zip(block["ID"], block["STAV_DAT"])]


def _join(drawn: Sequence[str], measured: Sequence[str]) -> tuple[Indices, Indices]:
    """For each point, its record in either block, or -1."""
    record_of = dict(zip(measured, count()))
    record_of.pop("", None)
    matched = np.fromiter(map(record_of.get, drawn, repeat(-1)), dtype=np.intp, count=len(drawn))
    is_alone = np.ones(len(measured), dtype=bool)
    is_alone[matched[matched >= 0]] = False
    alone = np.flatnonzero(is_alone)
    return np.concatenate([np.arange(len(drawn)), np.full(len(alone), -1)]), np.concatenate([matched, alone])


def _pairs(block: Block) -> tuple[Points, RowNotes]:
    notes = RowNotes(len(block))
    notes.fail(block.damaged, "vfk_damaged_record")
    given = np.column_stack([_coordinates(block[heading], axis, notes) for heading, axis in zip(_PAIR, "yx")])
    yx = sjtsk.unmirrored(given)
    notes.fail(~sjtsk.in_range(yx), "not_sjtsk", y=given[:, 0], x=given[:, 1])
    return np.where(notes.failed[:, None], np.nan, yx), notes


def _coordinates(cells: Sequence[str], axis: str, notes: RowNotes) -> Floats:
    values = numbers_of(cells)[0]
    if (unread := ~np.isfinite(values)).any():
        notes.fail(unread, "not_a_number", column=axis, value=texts(cells))
    return values


def _codes(block: Block, records: Indices) -> Texts:
    return texts([*block["KODCHB_KOD"], ""])[records]


def _full_numbers(units: list[str], records: list[str], sheets: list[str], numbers: list[str]) -> list[str]:
    """From their parts, since UPLNE_CISLO has lost its leading zeros and the unit."""
    groups = list(zip(units, records, sheets))
    prefixes = {group: _prefix(*group) for group in set(groups)}
    return [prefixes[group] + own.zfill(OWN_DIGITS) if own else "" for group, own in zip(groups, numbers)]


def _prefix(unit: str, record: str, sheet: str) -> str:
    """A point of a triangulation sheet has a 9 and the sheet's number in place of a survey record."""
    if sheet.strip("0") and not record.strip("0"):
        record = "9" + sheet.zfill(RECORD_DIGITS - 1)
    return unit.zfill(UNIT_DIGITS) + record.zfill(RECORD_DIGITS)
