"""The record of a plan's areas (annex 16.23), with the joins of its boundaries (16.19 d)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ....core.arrays import texts
from ....core.cadastre.change.point_numbers import short_name
from ....core.cadastre.faces import sides_around
from ....core.cadastre.plan import NewParcel, NewPoint, Plan
from ....core.cadastre.sides import Course
from ....core.limits import Limits
from ....core.problems import RowNotes
from ....core.table import Columns, Field, Kind
from ....i18n import _, tr
from ...fields import common as fields
from ...model import Facts, Marks, Paragraph, Section, Sketch, Table
from ..common import limits_used
from .cadastre import AREA, AREA_LIMIT, EXACT, PARCEL, RECORDED

UNBALANCED = replace(EXACT, label=_("Area from coordinates"))
"""A parcel's area may differ from it by more than the rounding, since it is balanced to the recorded one."""
METHOD = Field("method", _("Method of the area"), Kind.INTEGER)
OF_PARCEL, SOURCE, LETTER = (
    replace(PARCEL, name="parcel"),
    Field("source", _("From parcel")),
    Field("letter", _("Letter of the part")),
)
PART_AREA = replace(AREA, digits=2)
NAME = Field("name", _("Number in the list"))
MAP_PAIR = (Field("y_map", _("Y′ in the map"), Kind.LENGTH, 2), Field("x_map", _("X′ in the map"), Kind.LENGTH, 2))
POSITION = (Field("y", _("Y of the position"), Kind.LENGTH, 2), Field("x", _("X of the position"), Kind.LENGTH, 2))
_COMPUTED, _CORRECTION = Field("computed", _("Rounded"), Kind.AREA), Field("correction", _("Balancing"), Kind.AREA)
_JOIN = (
    *(fields.ID, Field("between", _("Old boundary")), Field("way", _("Joined at"))),
    *(
        Field("shift", _("Moved by"), Kind.LENGTH),
        Field("difference", _("Change of the length"), Kind.LENGTH),
        fields.LIMIT,
    ),
)


def as_columns(shown: Sequence[Field], rows: Sequence[Sequence[Any]]) -> dict[str, Any]:
    values = list(zip(*rows)) or [()] * len(shown)
    return {
        field.name: texts(list(column)) if field.kind is Kind.TEXT else np.array(column, dtype=float)
        for field, column in zip(shown, values)
    }


def notes_of(subjects: Sequence[NewParcel | NewPoint]) -> RowNotes:
    notes = RowNotes(len(subjects))
    notes.warn_each((row, warning) for row, each in enumerate(subjects) for warning in each.warnings)
    notes.remark_each((row, remark) for row, each in enumerate(subjects) for remark in each.remarks)
    return notes


def parcel_columns(plan: Plan) -> Columns:
    rows = [(str(each.number), each.area, each.outline.area, int(each.method)) for each in plan.parcels]
    return as_columns((PARCEL, AREA, UNBALANCED, METHOD), rows)


def point_columns(plan: Plan) -> Columns:
    """As the points of an imported map have them: one with no position lies at its map pair."""
    rows = [
        (new.point.id, new.name, *new.point.yx, *(new.point.position or new.point.yx), new.point.quality)
        for new in plan.points
    ]
    return as_columns((fields.ID, NAME, *MAP_PAIR, *POSITION, fields.QUALITY), rows)


def record_of_areas(plan: Plan) -> list[Section]:
    sheets = ", ".join(dict.fromkeys(filter(None, (parcel.map_sheet for parcel in plan.old_parcels))))
    old, new = sum(parcel.recorded for parcel in plan.old_parcels), sum(parcel.area for parcel in plan.parcels)
    facts = [
        (Field("", _("Cadastral unit")), f"{plan.unit.code} {plan.unit.name}"),
        (Field("", _("Survey record")), str(plan.record)),
        (Field("", _("Map sheet")), sheets or "–"),
        (Field("", _("Area of the old state"), Kind.AREA), old),
        (Field("", _("Area of the new state"), Kind.AREA), new),
    ]
    caption = tr("Method 2 is an area from coordinates of quality 3 or 4. Any other has method 0, and is balanced.")
    shown = (PARCEL, replace(UNBALANCED, digits=2), AREA, METHOD)
    return [
        Facts(tr("The plan"), facts),
        _groups(plan),
        _parts(plan),
        Table(tr("Parcels of the new state"), shown, parcel_columns(plan), notes_of(plan.parcels), caption=caption),
        *_soil(plan),
    ]


def plan_sections(plan: Plan, limits: Limits) -> list[Section]:
    keys = [f"cz_area_{group.quality}" for group in plan.groups]
    keys += ["cz_length", "cz_length_limit"] * any(new.join for new in plan.points)
    return [
        _sketch(plan),
        *record_of_areas(plan),
        *_joins(plan),
        *_points(plan),
        _corners(plan),
        limits_used(limits, list(dict.fromkeys(keys))),
    ]


def _groups(plan: Plan) -> Table:
    shown = (
        *(Field("group", _("Group")), Field("parcels", _("Old parcels")), RECORDED, _COMPUTED),
        *(
            Field("deviation", _("Deviation"), Kind.AREA),
            AREA_LIMIT,
            fields.QUALITY,
            Field("left", _("Not balanced"), Kind.AREA),
        ),
    )
    rows = [
        (str(number), ", ".join(str(each.number) for each in group.parcels), group.recorded)
        + (group.recorded - group.deviation, group.deviation, group.limit, group.quality, group.remainder)
        for number, group in enumerate(plan.groups, 1)
    ]
    caption = tr("The deviation is the recorded area minus the sum of the rounded parts.")
    return Table(tr("Groups"), shown, as_columns(shown, rows), caption=caption)


def _parts(plan: Plan) -> Table:
    digits = 2 if any(part.area % 1 for part in plan.parts) else 0
    shown = (SOURCE, replace(OF_PARCEL, label=_("To parcel")), LETTER, replace(UNBALANCED, digits=2), METHOD)
    areas = tuple(replace(each, digits=digits) for each in (_COMPUTED, _CORRECTION, AREA))
    rows, bands = list[tuple[Any, ...]](), {}
    for number, group in enumerate(plan.groups, 1):
        bands[len(rows)] = tr("Group {number}", number=number)
        rows += [
            (str(part.source.number), str(part.number), tr("whole") if part.is_whole else part.letter, part.exact)
            + (int(part.method), part.computed, part.area - part.computed, part.area)
            for part in group.parts
        ]
    return Table(tr("Parts of the groups"), (*shown, *areas), as_columns((*shown, *areas), rows), bands=bands)


def _soil(plan: Plan) -> Iterator[Table]:
    shown = (PARCEL, Field("soil", _("Soil unit (BPEJ)")), AREA)
    if rows := [(str(parcel.number), *share) for parcel in plan.parcels for share in parcel.soil.items()]:
        yield Table(tr("Soil units"), shown, as_columns(shown, rows))


def _joins(plan: Plan) -> Iterator[Table]:
    rows = [
        (short_name(new.point, plan.record), " – ".join(short_name(each, plan.record) for each in join.between))
        + (tr("the intersection") if join.is_intersection else tr("the foot"), join.shift, join.difference, join.limit)
        for new in plan.points
        if (join := new.join)
    ]
    if rows:
        caption = tr("The length is that to the next point of the new boundary.")
        yield Table(tr("Joins to the map"), _JOIN, as_columns(_JOIN, rows), caption=caption)


def _points(plan: Plan) -> Iterator[Section]:
    if plan.points:
        shown, nowhere = (fields.ID, *MAP_PAIR, *POSITION, fields.QUALITY), (np.nan, np.nan)
        points = (new.point for new in plan.points)
        rows = [(short_name(each, plan.record), *each.yx, *(each.position or nowhere), each.quality) for each in points]
        yield Table(tr("New points"), shown, as_columns(shown, rows), notes_of(plan.points))
    if plan.cancelled_points:
        yield Paragraph(
            tr("Cancelled points: {ids}.", ids=", ".join(short_name(each, 0) for each in plan.cancelled_points))
        )


def _corners(plan: Plan) -> Table:
    """From them each area can be computed again (16.19 e)."""
    shown, rows, bands = (fields.ID, *MAP_PAIR, fields.QUALITY, fields.NOTE), list[tuple[Any, ...]](), {}
    for parcel in plan.parcels:
        for place, ring in enumerate(parcel.outline.rings):
            bands[len(rows)] = tr(_("Parcel {parcel}: a hole") if place else _("Parcel {parcel}"), parcel=parcel.number)
            rows += [
                (short_name(point, plan.record) or "–", *point.yx, point.quality, tr("the middle of an arc") * step)
                for side in ring
                for step, point in enumerate(side.points[:-1])
            ]
    return Table(
        tr("Corners of the parcels"),
        shown if any(row[-1] for row in rows) else shown[:-1],
        as_columns(shown, rows),
        bands=bands,
    )


def _sketch(plan: Plan) -> Sketch:
    ways = [Course.of(side).chords() for parcel in plan.parcels for side in sides_around(parcel.outline)]
    old, new = ([point for point in plan.listed_points if bool(point.key) == is_old] for is_old in (True, False))
    known, added = (
        Marks(
            texts([short_name(each, plan.record) for each in points]),
            np.array([each.yx for each in points]).reshape(-1, 2),
        )
        for points in (old, new)
    )
    captions = Marks(
        texts([str(each.number) for each in plan.parcels]), np.array([each.outline.middle for each in plan.parcels])
    )
    return Sketch(
        known, added, paths=[np.array([(each.real, each.imag) for each in way]) for way in ways], captions=captions
    )
