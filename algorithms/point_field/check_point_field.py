from __future__ import annotations

import math

import numpy as np

from ...core.arrays import take
from ...core.limits import exceeds
from ...core.point_field import layout
from ...core.point_field.layout import AreaType
from ...core.problems import RowNotes, problem
from ...i18n import _
from ...report import Marks, Section
from ...report.fields import common as fields
from ...report.protocols.point_field import layout as sections
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.common import LIMITS
from ..frame.parameters import Choice, Switch
from ..frame.reading.points import InputPoints
from ..frame.reading.tables import Column
from ..frame.reading.verdicts import EARLIER_VERDICT, VERDICT, verdict, with_earlier_verdict
from ..frame.run import Run
from ..frame.writing.outputs import AS_POINTS, LayerOutput, ValueOutput
from .parts.boundary import BOUNDARY, covered_area
from .parts.common import with_input

POINTS = InputPoints(
    "POINTS",
    _("Points of the field"),
    (
        Column(fields.ACC_CLASS, _("1–5, or I–V for a trigonometric point"), required=False),
        Column(sections.DISTRICT, _("the cadastral district, within which a number must be unique"), required=False),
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

OUTPUT = LayerOutput("OUTPUT", _("Checked points"), AS_POINTS, (*sections.SPACING, *fields.VERDICT))
AREA = ValueOutput("AREA", _("Area, km²"))
DENSITY = ValueOutput("DENSITY", sections.DENSITY.label)
CONTROL_DENSITY = ValueOutput("CONTROL_DENSITY", sections.CONTROL_DENSITY.label)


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
        own.absorb(layer.points.notes, np.arange(len(rows)))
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
            checked = sections.CheckedField(
                columns=columns | {"y": yx[:, 0], "x": yx[:, 1]},
                notes=notes,
                marks=Marks(ids[placed], yx[placed], own.warned[placed]),
                findings=findings,
                passed=passed,
                area_type=area_type,
                area_label=AREA_TYPE.chosen_label(run),
                area=area,
                outlines=outlines,
                has_boundary=bounded,
                density=density,
                control_density=control_density,
                is_density_tested=judged,
            )
            return sections.field_sections(checked, limits, layer.axes.is_sjtsk)

        outputs = {
            OUTPUT: lambda: with_input(rows, sections.SPACING, columns, notes, layer),
            VERDICT: lambda: verdict(passed),
            AREA: lambda: area / 1e6,
            DENSITY: lambda: None if math.isnan(density) else density,
            CONTROL_DENSITY: lambda: None if math.isnan(control_density) else control_density,
        }
        return Outcome(notes, outputs, protocol, ids)
