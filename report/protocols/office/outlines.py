"""The corners and the sides of parcels, from which an area can be checked by hand."""

from __future__ import annotations

import numpy as np

from ....core.arrays import Texts, take
from ....core.job.contributions import points_at
from ....core.office.areas import Rings
from ....core.parcels.arcs import drawn_rings
from ....core.plane import distance
from ....core.points import PointSet
from ....core.table import Field, Kind
from ....i18n import _, tr
from ...fields import common as fields
from ...model import Section, Sketch, Table
from ..common import given_marks

_SIDE = Field("side_len", _("Side to the next corner"), Kind.LENGTH, 2)


def outline_sections(rings: Rings, names: Texts, known: PointSet, is_sjtsk: bool, most_rows: int) -> list[Section]:
    """`names` are those of the parcels. A corner has the number of the `known` point in its place.

    Parcels with more than `most_rows` corners together are a whole map, which nobody checks by hand.
    """
    if not 0 < len(rings.yx) <= most_rows:
        return []
    ends, points = np.cumsum(rings.sizes), points_at(known, rings.yx)
    sides = distance(rings.yx, np.roll(rings.yx, -1, axis=0))
    sides[np.r_[rings.arc_middles - 1, rings.arc_middles]] = np.nan
    columns = {"id": take(known.ids, points, "–"), "quality": take(known.quality, points, ""), "side_len": sides}
    columns = {
        name: np.delete(column, ends - 1)
        for name, column in {**columns, "y": rings.yx[:, 0], "x": rings.yx[:, 1]}.items()
    }
    starts = ends - rings.sizes - np.arange(len(ends))
    bands = {
        start: tr(_("Parcel {parcel}: a hole") if is_hole else _("Parcel {parcel}"), parcel=names[row] or f"#{row + 1}")
        for start, row, is_hole in zip(starts.tolist(), rings.parcel.tolist(), rings.is_hole.tolist())
    }
    caption = tr("An arc has no length here. Its middle point is listed as a corner.") * bool(len(rings.arc_middles))
    shown = (fields.ID, fields.Y, fields.X, fields.QUALITY, _SIDE)
    table = Table(tr("Corners and sides"), shown, columns, caption=caption, bands=bands)
    if (points < 0).any():
        return [table]
    paths = drawn_rings(rings)
    return [Sketch(given_marks(known, np.unique(points)), None, turned=is_sjtsk, paths=paths, is_small=True), table]
