"""The protocol of accuracy classes."""

from __future__ import annotations

import numpy as np

from ....core.arrays import texts
from ....core.limits import Limits
from ....core.point_field.accuracy import Classes
from ....core.point_field.standards import Grade, Standard
from ....core.problems import RowNotes
from ....core.table import Columns, Field, Kind
from ....i18n import _, tr
from ...fields import common as fields
from ...model import Facts, Paragraph, Section, Table
from ..common import limits_used

CLASSED = (
    fields.M_XY,
    fields.ACC_CLASS,
    Field("class_mxy", _("m_xy of the class"), Kind.LENGTH),
    Field("limit", _("Limit error"), Kind.LENGTH),
)


def class_sections(
    classes: Classes,
    columns: Columns,
    notes: RowNotes,
    standard: Standard,
    standard_label: str,
    required: Grade | None,
    limits: Limits,
) -> list[Section]:
    names, passed = [grade.name for grade in standard.scale(required)], int((classes.passed == 1).sum())
    counts = [int(((classes.acc_class == name) & ~notes.failed).sum()) for name in (*names, "")]
    tally = {"acc_class": texts([*names, tr("no class")]), "count": np.array(counts)}
    facts = [
        (Field("standard", _("Standard")), tr(standard_label)),
        (Field("acc_class", _("Required class")), required.name if required else ""),
        (Field("worst", _("Greatest m_xy"), Kind.LENGTH, 4), np.nanmax(columns["m_xy"])),
    ]
    headers = {"m_xy": str(limits[required.key])} if required else {}
    headers |= {"limit": str(limits[standard.limit_key])} if standard.limit_key else {}
    return [
        Paragraph(tr("Points that pass: {passed} of {count}.", passed=passed, count=len(notes)), passed < len(notes)),
        Facts(tr("Test"), facts),
        Table(tr("Points in each class"), (fields.ACC_CLASS, Field("count", _("Points"), Kind.INTEGER)), tally),
        Table(tr("Classes"), (fields.ID, fields.METHOD, fields.M_Y, fields.M_X, *CLASSED), columns, notes, headers),
        limits_used(limits, classes.limit_keys),
    ]
