"""The protocol of a point field's spacing, density and numbering."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ....core.arrays import Mask, Points
from ....core.limits import Limits
from ....core.point_field.layout import AreaType
from ....core.problems import RowNotes
from ....core.table import Columns, Field, Kind
from ....i18n import _, tr
from ...fields import common as fields
from ...model import Facts, Marks, Paragraph, Section, Sketch, Table
from ..common import limits_used

DISTRICT = Field("district", _("Cadastral district"))
SPACING = (Field("nearest", _("Nearest point")), Field("spacing", _("Spacing"), Kind.LENGTH))
DENSITY = Field("density", _("Points a km²"), Kind.NUMBER)
CONTROL_DENSITY = Field("control", _("Trigonometric and class 1 points a km²"), Kind.NUMBER)
_FINDINGS = {
    "close": _("Too close to the nearest point"),
    "far": _("Too far from the nearest point"),
    "doubled": _("In one place with another point"),
    "repeated": _("With a repeated number"),
    "outside": _("With a number out of range"),
    "unnamed": _("With no number"),
}


@dataclass(frozen=True)
class CheckedField:
    columns: Columns
    notes: RowNotes
    marks: Marks
    findings: Mapping[str, Mask]
    passed: bool
    area_type: AreaType
    area_label: str
    area: float
    outlines: list[Points]
    has_boundary: bool
    density: float
    control_density: float
    """NaN where the points have no classes."""
    is_density_tested: bool


def field_sections(field: CheckedField, limits: Limits, is_sjtsk: bool) -> list[Section]:
    measured = field.columns["spacing"][np.isfinite(field.columns["spacing"])]
    extent = _("Area within the boundary, km²") if field.has_boundary else _("Area of the convex hull, km²")
    facts = [
        (Field("type", _("Type of area")), tr(field.area_label)),
        (Field("area", extent, Kind.NUMBER, 4), field.area / 1e6),
        (DENSITY, field.density),
        (CONTROL_DENSITY, field.control_density),
        (Field("median", _("Median spacing"), Kind.LENGTH), np.median(measured) if len(measured) else math.nan),
    ]
    counts = [(Field(key, _FINDINGS[key], Kind.INTEGER), int(mask.sum())) for key, mask in field.findings.items()]
    summary = tr("The point field passes.") if field.passed else tr("The point field does not pass.")
    remarks = [Paragraph(summary, warning=not field.passed)]
    if not field.is_density_tested:
        remarks.append(Paragraph(tr("The density is not tested. Give a boundary to test it.")))
    elif math.isnan(field.control_density):
        remarks.append(Paragraph(tr("The points have no classes, so all of them count towards the density.")))
    applied = {"same_position": True, "density": field.is_density_tested, "numbering": "outside" in field.findings}
    shown = (fields.ID, DISTRICT, fields.ACC_CLASS, fields.Y, fields.X, *SPACING)
    headers = {"spacing": "{:g}–{:g} m".format(*field.area_type.spacing(limits))}
    return [
        *remarks,
        Facts(tr("The field"), facts),
        Facts(tr("Points with a finding"), counts),
        Sketch(None, field.marks, turned=is_sjtsk, paths=field.outlines),
        Table(tr("Points"), shown, field.columns, field.notes, headers),
        limits_used(limits, [*field.area_type.value, *filter(applied.get, applied)]),
    ]
