"""The protocol of volumes, with a picture of cut and fill."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ....core.arrays import Floats
from ....core.problems import RowNotes
from ....core.table import Columns, Field, Kind
from ....core.terrain.cut_and_fill import RiseGrid
from ....core.terrain.surface import Surface
from ....i18n import _, tr
from ...model import Facts, Marks, Paragraph, Section, Sketch, Table, Tint
from ...sketch.view import round_down
from .terrain import as_one_path, rim_of

VOLUME_FIELDS = (
    Field("area", _("Area"), Kind.AREA, 2),
    Field("above", _("Above the base"), Kind.VOLUME),
    Field("below", _("Below the base"), Kind.VOLUME),
    Field("balance", _("Above minus below"), Kind.VOLUME),
    Field("uncovered", _("Not covered"), Kind.AREA, 2),
)
_ABOVE, _BELOW = ("#fbdcc4", "#f4a879", "#d9673b"), ("#d3e5f3", "#8fbfe0", "#4489c1")
_NO_RISE = 0.005
"""Metres. Less is left white."""


def volume_sections(
    columns: Columns,
    notes: RowNotes,
    pieces: Sequence[Surface],
    base: Surface | float,
    boundaries: Sequence[Floats],
    is_sjtsk: bool,
) -> list[Section]:
    """`pieces` has the surface within each boundary that has not failed."""
    facts = [] if isinstance(base, Surface) else [(Field("", _("Level"), Kind.LENGTH), base)]
    facts += [(field, float(np.nansum(columns[field.name]))) for field in VOLUME_FIELDS[:4]]
    paths = [as_one_path(sides) for sides in boundaries] or [rim_of(pieces[0])]
    middles = np.array([np.average(each.middles, axis=0, weights=np.abs(each.areas)) for each in pieces])
    captions = Marks(columns["id"][~notes.failed], middles) if boundaries else None
    return [
        Facts(tr("Totals"), facts),
        Table(tr("Volumes"), (Field("id", _("Boundary")), *VOLUME_FIELDS), columns, notes),
        Sketch(None, None, turned=is_sjtsk, paths=paths, captions=captions, tints=list(_tints(RiseGrid(pieces, base)))),
        Paragraph(tr("The volumes are sums of prisms between the two models, in the plane of the coordinates.")),
    ]


def _tints(grid: RiseGrid) -> Iterator[Tint]:
    """Three shades each way, at round steps."""
    step = round_down(max(np.abs(grid.rises).max() / 2, 4 * _NO_RISE))
    for sign, colours, wording in (
        (-1, _BELOW, _("below by over {rise:g} m")),
        (1, _ABOVE, _("above by over {rise:g} m")),
    ):
        for shade, colour in enumerate(colours):
            if rings := grid.rings_beyond(sign * max(shade * step, _NO_RISE)):
                yield Tint(tr(wording, rise=shade * step), colour, rings)
