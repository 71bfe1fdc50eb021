"""The protocol of a division of parcels."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ....core.arrays import Points, Texts, take
from ....core.parcels.arcs import drawn_rings, ends_of_straight_sides
from ....core.parcels.division import Cuts, Division
from ....core.problems import RowNotes
from ....core.rounding import round_half_up
from ....core.table import Columns, Field, Kind
from ....i18n import _, tr
from ...fields import common as fields
from ...model import Facts, Marks, Paragraph, Section, Sketch, Table
from .cadastre import AREA, AREA_DIFF, EXACT, PARCEL

PART = Field("part", _("Part"), Kind.INTEGER)
WANTED = Field("wanted", _("Wanted area"), Kind.AREA, 2)
PIECES = Field("pieces", _("Pieces"), Kind.INTEGER)
PARTS = Field("parts", _("Parts"), Kind.INTEGER)
PARTS_AREA = Field("parts_area", _("Sum of the parts"), Kind.AREA)
OF_PARCEL = replace(PARCEL, name="parcel")
_ROLE = Field("role", _("Arc"))
_YX = (replace(fields.Y, digits=2), replace(fields.X, digits=2))


def cut_facts(cuts: Cuts) -> list[Section]:
    facts: list[tuple[Field, object]] = []
    if cuts.pivot is None:
        rule = tr("The cuts are parallel. Looking along their bearing, the parts are counted from left to right.")
    else:
        rule = tr("The cuts run from the pivot. The parts are counted clockwise round it.")
        facts += zip((replace(fields.Y, label=_("Pivot Y")), replace(fields.X, label=_("Pivot X"))), cuts.pivot)
    if cuts.bearing is not None:
        facts.append((fields.BEARING, cuts.bearing))
    return [Paragraph(rule), Facts(tr("Cuts"), facts)]


def area_tables(division: Division, parts: Columns, parcels: Columns, notes: RowNotes) -> list[Section]:
    of_parts = tr(
        "Square metres, from the corners as rounded to centimetres, and then rounded half up. "
        "A part under 0.50 m² counts as 1 m²."
    )
    of_parcels = tr("The difference is the sum of the parts minus the parcel's area. It comes from rounding alone.")
    exact = replace(EXACT, digits=2)
    return [
        Table(tr("Parts"), (PARCEL, PART, WANTED, exact, AREA, PIECES), parts, division.notes, caption=of_parts),
        Table(
            tr("Parcels"),
            (fields.ROW, PARCEL, exact, AREA, PARTS, PARTS_AREA, AREA_DIFF),
            parcels,
            notes,
            caption=of_parcels,
        ),
    ]


def sketch(division: Division, ids: Texts, middles: Points, is_sjtsk: bool) -> Sketch:
    """`middles` has a point within each piece, where its part's number is written, or is empty."""
    rings = division.rings
    numbers = division.part[rings.parcel[~rings.is_hole]][: len(middles)]
    paths = drawn_rings(rings)
    captions = Marks(np.array([f"({number})" for number in numbers.tolist()], dtype=object), middles)
    return Sketch(None, Marks(ids, division.corners), turned=is_sjtsk, paths=paths, captions=captions)


def corner_tables(division: Division, corners: Columns, parcel_names: Texts, old_numbers: Texts) -> list[Section]:
    """The new points, and every part's corners in order, from which its area can be checked.

    `old_numbers` has one for each vertex of the parts, or a dash.
    """
    rings = division.rings
    ends = np.cumsum(rings.sizes)
    y, x = round_half_up(np.delete(rings.yx, ends - 1, axis=0), 2).T
    numbers = np.where(division.corner_of_vertex < 0, old_numbers, take(corners["id"], division.corner_of_vertex, ""))
    is_old = (numbers == "–") & ends_of_straight_sides(rings)
    roles = np.where(np.isin(np.arange(len(numbers)), rings.arc_middles), tr("a point within an arc"), "").astype(
        object
    )
    boundaries = {"id": np.delete(numbers, ends - 1), "y": y, "x": x, _ROLE.name: np.delete(roles, ends - 1)}
    shown = (fields.ID, *_YX, _ROLE) if len(rings.arc_middles) else (fields.ID, *_YX)
    starts = ends - rings.sizes - np.arange(len(ends))
    bands = {
        start: tr(
            _("Parcel {parcel}, part {part}: a hole") if is_hole else _("Parcel {parcel}, part {part}"),
            parcel=parcel_names[division.parcel[part]],
            part=division.part[part],
        )
        for start, part, is_hole in zip(starts.tolist(), rings.parcel.tolist(), rings.is_hole.tolist())
    }
    caption = tr("A corner with no number is an old one.") * bool(is_old.any())
    return [
        Table(tr("New corners"), (fields.ID, *_YX, OF_PARCEL), corners),
        Table(tr("Corners of the parts"), shown, boundaries, caption=caption, bands=bands),
    ]
