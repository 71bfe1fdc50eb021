"""The protocol of two determinations that are compared."""

from __future__ import annotations

from ....core.arrays import Floats
from ....core.point_field.comparison import Comparison
from ....core.problems import RowNotes
from ....core.table import Columns, Field, Kind
from ....i18n import _, tr
from ...fields import common as fields
from ...model import Facts, Marks, Paragraph, Section, Sketch, Table

DIFFERENCES = (fields.DY, fields.DX, fields.DZ, fields.DP, fields.S_XY)
UNMATCHED = (fields.ID, fields.ONLY_IN, fields.Y, fields.X)
COMPARED = Field("count", _("Points compared"), Kind.INTEGER)
SHARE_UNDER = Field("under", _("Share under the mean error, %"), Kind.NUMBER, 1)
SHARE_PAST = Field("past", _("Share past the limit, %"), Kind.NUMBER, 1)
SET_S_XY = Field("s_xy", _("s_xy of the set"), Kind.LENGTH)


def verdict_sections(result: Comparison, standard_label: str, grade: str) -> list[Section]:
    facts = [
        (Field("standard", _("Standard")), tr(standard_label)),
        (fields.ACC_CLASS, grade),
        (Field("m_xy", _("m_xy of the class"), Kind.LENGTH), result.mean_error),
        (SET_S_XY, result.set_s_xy),
        (COMPARED, result.count),
        (SHARE_UNDER, result.share_under),
        (SHARE_PAST, result.share_past),
    ]
    if result.objections:
        summary = tr("The set does not pass.")
    elif result.share_past:
        summary = tr("The set passes, but some of its points are past the limit. Determine those again.")
    else:
        summary = tr("The set passes.")
    return [Paragraph(summary, warning=bool(result.objections or result.share_past)), Facts(tr("The set"), facts)]


def difference_sections(
    result: Comparison,
    columns: Columns,
    notes: RowNotes,
    vectors: Floats,
    alone: Columns,
    *,
    is_sjtsk: bool,
    equal_precision: bool,
) -> list[Section]:
    """`vectors` is (n, 2, 2): the two places of each point."""
    good, headers = ~notes.failed, {result.tested: f"≤ {result.limit:.3f} m"}
    formula = "s_xy = Δp/2" if equal_precision else "s_xy = Δp/√2"
    caption = tr("The other determination minus the first; {formula}.", formula=formula)
    marks = Marks(columns["id"][good], vectors[good, 0], result.past[good])
    return [
        Table(tr("Differences"), (fields.ID, *DIFFERENCES), columns, notes, headers, caption),
        Sketch(None, marks, turned=is_sjtsk, vectors=vectors[good]),
        Table(tr("Points in one layer only"), UNMATCHED, alone),
    ]
