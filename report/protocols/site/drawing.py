"""The protocol of a drawing from codes."""

from __future__ import annotations

import numpy as np

from ....core.arcs import with_chords
from ....core.drawing.figures import Drawing
from ....core.table import Field, Kind
from ....i18n import _, tr
from ...fields import common as fields
from ...model import Marks, Paragraph, Section, Sketch, Table

_OF_A_CODE = (
    fields.CODE,
    Field("name", _("Name")),
    Field("layer", _("Layer")),
    Field("count", _("Count"), Kind.INTEGER),
    Field("length", _("Length"), Kind.LENGTH, 1),
)


def drawing_sections(drawing: Drawing, is_sjtsk: bool) -> list[Section]:
    points, paths, notes, listed = drawing.points, drawing.paths, drawing.point_notes, len(drawing.codes.codes)
    sides = np.abs(np.roll(paths.places, -1) - paths.places) / np.sinc(paths.sweeps() / (2 * np.pi))
    lengths = np.bincount(drawing.code[paths.line], np.where(paths.is_last, 0, sides), listed)
    # The circle round a symbol is no further thing.
    counts = np.maximum(*(np.bincount(codes, minlength=listed) for codes in (drawing.code, drawing.symbol_codes)))
    used = np.flatnonzero(counts)
    columns = {name: drawing.said(name, used) for name in ("code", "name", "layer")}
    columns |= {"count": counts[used], "length": np.where(lengths > 0, lengths, np.nan)[used]}
    noted = np.array(sorted(notes.problems()), dtype=np.intp)
    slips = {"id": points.ids[noted], "code": points.code[noted]}
    sections: list[Section] = [
        Table(tr("Notes on the codes"), (fields.ID, fields.CODE), slips, notes.select(noted))
        if len(noted)
        else Paragraph(tr("No slip in coding was found."))
    ]
    if len(used):
        sections.append(Table(tr("What is drawn"), _OF_A_CODE, columns))
    if paths.count:
        yx, rows = with_chords(paths.yx, np.flatnonzero(paths.is_middle), 0.05)
        with_pen_lifted = np.insert(yx, np.flatnonzero(np.diff(paths.line[rows])) + 1, np.nan, axis=0)
        warned = np.flatnonzero(notes.warned)
        marks = Marks(points.ids[warned], points.yx[warned], np.ones(len(warned), dtype=bool), ("", tr("slip")))
        sections.append(Sketch(None, marks, turned=is_sjtsk, paths=[with_pen_lifted]))
    return sections
