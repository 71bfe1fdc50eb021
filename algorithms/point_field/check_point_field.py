from __future__ import annotations

import math

import numpy as np

from ...core.arrays import take
from ...core.limits import exceeds
from ...core.point_field import layout
from ...core.point_field.layout import AreaType
from ...core.problems import RowNotes, problem
from ...core.table import Field, Kind
from ...i18n import _, tr
from ...report import Facts, Marks, Paragraph, Section, Sketch, Table
from ..frame import fields, sections
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.common import LIMITS
from ..frame.parameters import Choice, Switch
from ..frame.reading.points import InputPoints
from ..frame.reading.tables import Column
from ..frame.reading.verdicts import EARLIER_VERDICT, VERDICT, verdict, with_earlier_verdict
from ..frame.run import Run
from ..frame.writing.outputs import AS_POINTS, LayerOutput, ValueOutput
from .boundary import BOUNDARY, covered_area
from .common import ACC_CLASS, with_input

_DISTRICT = Field("district", _("Cadastral district"))
POINTS = InputPoints(
    "POINTS",
    _("Points of the field"),
    (
        Column(ACC_CLASS, _("1–5, or I–V for a trigonometric point"), required=False),
        Column(_DISTRICT, _("the cadastral district, within which a number must be unique"), required=False),
        Column(fields.METHOD, _("how the point was determined, such as resection"), required=False),
        *EARLIER_VERDICT,
    ),
    keep_features=True,
)
AREA_TYPE = Choice(
    "AREA_TYPE",
    _("Type of area"),
    {_("along linear works"): AreaType.LINEAR, _("built-up area"): AreaType.BUILT_UP, _("open fields"): AreaType.OPEN},
    default=1,
)
CHECK_NUMBERING = Switch("CHECK_NUMBERING", _("Check the range of point numbers"), True, advanced=True)

_FIELDS = (Field("nearest", _("Nearest point")), Field("spacing", _("Spacing"), Kind.LENGTH))
OUTPUT = LayerOutput("OUTPUT", _("Checked points"), AS_POINTS, (*_FIELDS, *fields.VERDICT))
AREA = ValueOutput("AREA", _("Area, km²"))
DENSITY = ValueOutput("DENSITY", _("Points a km²"))
CONTROL_DENSITY = ValueOutput("CONTROL_DENSITY", _("Trigonometric and class 1 points a km²"))
_FINDINGS = {
    "close": _("Too close to the nearest point"),
    "far": _("Too far from the nearest point"),
    "doubled": _("In one place with another point"),
    "repeated": _("With a repeated number"),
    "outside": _("With a number out of range"),
    "unnamed": _("With no number"),
}


class CheckPointField(Algorithm):
    key = "check_point_field"
    title = _("Check a point field")
    family = Group.POINT_FIELD
    keywords = _("point field, control, spacing, density, numbering, duplicates, nearest neighbour")
    explanation = (
        _("Checks the spacing, the density and the numbering of a point field, and finds duplicates."),
        _(
            "The spacing is the distance to the nearest point. It should be 120–150 m along linear works, "
            "150–300 m in built-up areas and about 500 m in open fields."
        ),
        _(
            "A km² should hold one trigonometric or class 1 point; the others are numbered 501–5000. The area is "
            "that of the boundary, or else of the points' convex hull. Without classes, every point counts."
        ),
    )
    takes = (POINTS, AREA_TYPE, BOUNDARY, CHECK_NUMBERING, LIMITS)
    gives = (OUTPUT, VERDICT, AREA, DENSITY, CONTROL_DENSITY)

    def compute(self, run: Run) -> Outcome:
        limits, area_type, layer = run[LIMITS], run[AREA_TYPE], run[POINTS]
        rows, ids, yx = layer.rows, layer.points.ids, layer.points.yx
        own = RowNotes(len(rows))
        own.absorb(layer.points.defects, np.arange(len(rows)))
        own.fail(~np.isfinite(yx).all(axis=1), "no_position")
        placed = ~own.failed

        nearest, spacing, findings = layout.check_spacing(ids, yx, area_type, limits, own, run.step(0.3))
        control = layout.control_points(rows.columns["acc_class"], rows.columns["method"])
        findings["repeated"] = layout.check_duplicate_numbers(ids, rows.columns["district"], own)
        findings["unnamed"] = ids == ""
        if run[CHECK_NUMBERING]:
            findings["outside"] = layout.check_numbering(ids, control, limits, own)

        area, inside, outlines = covered_area(run, layer, placed) if placed.any() else (0.0, placed, [])
        own.remark(~inside, "outside_boundary")
        classed, bounded = bool((rows.columns["acc_class"] != "").any()), run.is_set(BOUNDARY.name)
        density = layout.density(layout.count_places(yx[inside]), area)
        control_density = layout.density(layout.count_places(yx[inside & control]), area) if classed else math.nan
        # The hull of a road says nothing about the area that its points serve.
        judged = not math.isnan(density) and (bounded or area_type is not AreaType.LINEAR)
        tested, least = control_density if classed else density, limits["density"].value
        sparse = judged and bool(exceeds(least, tested))
        if sparse:
            run.warn(problem("low_density", density=tested, bound=least))
        passed = not (sparse or own.failed.any() or own.warned.any())
        notes = with_earlier_verdict(own, rows)
        columns = rows.columns | {"id": ids, "nearest": take(ids, nearest, ""), "spacing": spacing}

        def protocol() -> list[Section]:
            measured = spacing[np.isfinite(spacing)]
            extent = _("Area within the boundary, km²") if bounded else _("Area of the convex hull, km²")
            facts = [
                (Field("type", AREA_TYPE.label), tr(AREA_TYPE.chosen_label(run))),
                (Field("area", extent, Kind.NUMBER, 4), area / 1e6),
                (Field("density", DENSITY.label, Kind.NUMBER), density),
                (Field("control", CONTROL_DENSITY.label, Kind.NUMBER), control_density),
                (Field("median", _("Median spacing"), Kind.LENGTH), np.median(measured) if len(measured) else math.nan),
            ]
            counts = [(Field(key, _FINDINGS[key], Kind.INTEGER), int(mask.sum())) for key, mask in findings.items()]
            summary = tr("The point field passes.") if passed else tr("The point field does not pass.")
            remarks = [Paragraph(summary, warning=not passed)]
            if not judged:
                remarks.append(Paragraph(tr("The density is not tested. Give a boundary to test it.")))
            elif not classed:
                remarks.append(Paragraph(tr("The points have no classes, so all of them count towards the density.")))
            keys = [*area_type.value, "same_position", *["density"] * judged, *["numbering"] * run[CHECK_NUMBERING]]
            shown = (fields.ID, _DISTRICT, ACC_CLASS, fields.Y, fields.X, *_FIELDS)
            headers = {"spacing": "{:g}–{:g} m".format(*area_type.spacing(limits))}
            marks = Marks(ids[placed], yx[placed], own.warned[placed])
            return [
                *remarks,
                Sketch(None, marks, turned=layer.axes.is_sjtsk, paths=outlines),
                Facts(tr("The field"), facts),
                Facts(tr("Points with a finding"), counts),
                Table(tr("Points"), shown, columns | {"y": yx[:, 0], "x": yx[:, 1]}, notes, headers),
                sections.limits_used(limits, keys),
            ]

        outputs = {
            OUTPUT: lambda: with_input(rows, _FIELDS, columns, notes, layer),
            VERDICT: lambda: verdict(passed),
            AREA: lambda: area / 1e6,
            DENSITY: lambda: None if math.isnan(density) else density,
            CONTROL_DENSITY: lambda: None if math.isnan(control_density) else control_density,
        }
        return Outcome(notes, outputs, protocol, ids)
