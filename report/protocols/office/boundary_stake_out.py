"""The protocol of a boundary's stake-out (annex 16.32 of decree 357/2013), and the checks that go with it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ....core.arrays import repeated, take, texts
from ....core.cadastre.staking.stake_out import StakeOut
from ....core.limits import Limits
from ....core.points.numbers import OWN_DIGITS, RECORD_DIGITS
from ....core.table import Columns, Field, Kind
from ....i18n import _, tr
from ...fields import common as fields
from ...model import Facts, Heading, Paragraph, Section, Table
from ..common import limits_used
from .cadastre import COMPARED, PARCEL
from .vfk import X_MAP, Y_MAP

TITLE = _("Protocol of the stake-out of a boundary")
OWNERS = _("Owners of the parcels touched")
OF_AN_OWNER = (
    Field("owner", _("Name and address")),
    Field("signature", _("Signature, refusal or absence")),
    Field("remarks", _("Remarks, with a signature")),
)
CONFIRMATION = _("The surveyor confirms that the boundary was staked out according to the cadastre.")
CLOSING = (
    ("date", _("Date of the meeting with the owners")),
    ("signed", _("Date, name and signature of the surveyor")),
    ("verified", _("Verified by, number and date of the verification")),
)
DEVIATIONS = (fields.ID, fields.DY, fields.DX, fields.DP, fields.LIMIT)
_BETWEEN_PEGS = Field("measured", _("Between the pegs"), Kind.LENGTH)
_BLANK = "_" * 32


class Statement(NamedTuple):
    key: str
    label: str
    """Marked for translation."""
    text: str
    """An empty one is filled in by hand."""


def statements(staked: StakeOut, particulars: Mapping[str, str]) -> list[Statement]:
    """Letters a) to e) of annex 16.32."""
    said, unit = staked.commission, staked.unit
    parcels = ", ".join(filter(None, parcel_names(staked)))
    return [
        Statement("surveyor", _("Made by, with the address"), particulars.get("surveyor", "")),
        Statement("client", _("Client, with the address"), said.client),
        Statement("unit", _("Cadastral unit"), f"{unit.name} ({unit.code})" if unit.name else unit.code),
        Statement("municipality", _("Municipality"), unit.municipality),
        Statement("record", _("Survey record"), said.record or particulars.get("record", "")),
        Statement("points", _("Staked points"), ", ".join(staked.names[staked.rows])),
        Statement("parcels", _("Parcels touched"), parcels),
        Statement("sources", _("Sources"), " ".join(filter(None, _sources(staked)))),
        Statement("methods", _("Methods"), " ".join(filter(None, _methods(staked)))),
        Statement("marking", _("Marking of the points"), said.marking),
    ]


def parcel_names(staked: StakeOut) -> list[str]:
    """An empty one stands for a neighbour that the export does not name."""
    own, units = ("", staked.unit.code), staked.map.units
    names = [
        str(each.number)
        if each.unit in own
        else f"{each.number} ({units[each.unit].name if each.unit in units else each.unit})"
        for each in staked.parcels
    ]
    return [*names, *[""] * staked.lacks_neighbour]


def _sources(staked: StakeOut) -> Iterator[str]:
    said, numbers = staked.commission, staked.numbers[staked.rows].tolist()
    yield tr("The coordinates in the cadastre, from the export {name}.", name=said.export)
    if said.valid_at:
        yield f"{tr('Data valid at')}: {said.valid_at}."
    records = {number[-RECORD_DIGITS - OWN_DIGITS : -OWN_DIGITS].lstrip("0") for number in numbers} - {""}
    if records:
        yield tr(
            "Survey records of the points: {records}.",
            records=", ".join(sorted(records, key=lambda each: (len(each), each))),
        )
    yield said.sources


def _methods(staked: StakeOut) -> Iterator[str]:
    if staked.stations:
        stations = ", ".join(station.point.number for station in staked.stations)
        yield tr("Polar elements computed from coordinates, for the stations: {ids}.", ids=stations)
    else:
        yield tr("The points are staked out by their coordinates in S-JTSK.")
    is_measured = np.isfinite(staked.pegs.dp)
    yield tr("Pegs checked by a measurement: {count} of {total}.", count=int(is_measured.sum()), total=len(staked.rows))
    yield staked.commission.methods


def objection(staked: StakeOut) -> str:
    """It is empty if every peg has passed."""
    is_open = staked.notes.failed | staked.notes.warned
    if not is_open.any():
        return ""
    return tr(
        "The stake-out is not finished. Points that are not confirmed: {ids}.", ids=", ".join(staked.names[is_open])
    )


def deviation_columns(staked: StakeOut) -> Columns:
    pegs = staked.pegs
    return {"id": staked.numbers, "dy": pegs.delta[:, 0], "dx": pegs.delta[:, 1], "dp": pegs.dp, "limit": pegs.limit}


def form_sections(staked: StakeOut, particulars: Mapping[str, str]) -> list[Section]:
    """What is signed at the meeting with the owners. Smernik knows no owner, so their table is blank."""
    said = [(Field("", each.label), each.text or _BLANK) for each in statements(staked, particulars)]
    parcels = texts([name or _BLANK[:8] for name in parcel_names(staked)])
    owners = {"id": parcels} | {each.name: repeated(_BLANK, len(parcels)) for each in OF_AN_OWNER}
    closing = [Field(key, label) for key, label in CLOSING]
    return [
        Facts("", said),
        Table(tr(OWNERS), (PARCEL, *OF_AN_OWNER), owners, caption=unnamed_neighbour(staked), is_to_sign=True),
        Paragraph(tr(CONFIRMATION)),
        Table("", closing, {each.name: texts([_BLANK]) for each in closing}, is_to_sign=True),
        Heading(tr("Check of the pegs")),
    ]


def unnamed_neighbour(staked: StakeOut) -> str:
    return tr("The export does not name every neighbour. Add the missing parcels.") * staked.lacks_neighbour


def check_sections(staked: StakeOut, limits: Limits) -> list[Section]:
    points, lengths, names = staked.points, staked.lengths, staked.names
    yx, map_yx = take(points.yx, staked.targets), take(points.map_yx, staked.targets)
    map_yx = np.where((yx == map_yx).all(axis=1, keepdims=True), np.nan, map_yx)
    listed = {"id": names, "y": yx[:, 0], "x": yx[:, 1], "y_map": map_yx[:, 0], "x_map": map_yx[:, 1]}
    listed |= {"quality": take(points.quality, staked.targets, "")}
    in_list = (fields.ID, replace(fields.Y, digits=2), replace(fields.X, digits=2), Y_MAP, X_MAP, fields.QUALITY)
    ends = staked.short_numbers[lengths.ends]
    sides = {"station": ends[:, 0], "target": ends[:, 1], "computed": lengths.computed, "measured": lengths.measured}
    sides |= {"diff": lengths.measured - lengths.computed, "limit": lengths.limit}
    of_sides = (replace(fields.STATION, label=_("From")), replace(fields.TARGET, label=_("To")), _BETWEEN_PEGS)
    caption = tr("A deviation is the peg minus its point: minus the point's position, or else its map pair.")
    codes = [f"cz_code_{code}" for code in sorted(set(listed["quality"].tolist()) & set("345678"))]
    return [
        Table(
            tr("Deviations"),
            DEVIATIONS,
            {**deviation_columns(staked), "id": names},
            staked.notes,
            {"limit": "u_p"},
            caption,
        ),
        Table(tr("Coordinates"), in_list, {name: column[staked.rows] for name, column in listed.items()}),
        _elements(staked),
        Table(tr("Check distances"), (*of_sides, *COMPARED, fields.LIMIT), sides, lengths.notes, {"limit": "u_d"}),
        limits_used(limits, (*codes, "cz_coordinate", "cz_position", *lengths.limit_keys)),
    ]


def _elements(staked: StakeOut) -> Table:
    rows = [(station.point.number, sight) for station in staked.stations for sight in staked.sights(station)]
    columns = {
        "station": texts([station for station, _sight in rows]),
        "target": texts([sight.target for _station, sight in rows]),
        "bearing": np.array([sight.bearing for _station, sight in rows]),
        "distance": np.array([sight.distance for _station, sight in rows]),
    }
    caption = tr("The distances are in the plane of the coordinates. A station's orientations come first.")
    return Table(tr("Stake-out elements"), fields.LINE_FIELDS, columns, caption=caption)
