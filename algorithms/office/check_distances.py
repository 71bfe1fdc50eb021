from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core.arrays import Texts, take
from ...core.job.contributions import of_check_distances
from ...core.job.points import Contribution
from ...core.office.check_distances import judge_czech, judge_slovak, lengths_between, worse_codes
from ...core.office.quality import CODES
from ...core.problems import problem
from ...i18n import _
from ...layers.geometry import shapes
from ...layers.sink import Features
from ...report import Section
from ...report.fields import common as fields
from ...report.fields import fieldwork
from ...report.protocols.common import limits_used
from ...report.protocols.office import cadastre as sections
from ..fieldwork.reading.settings import MEAN_HEIGHT, SCALE, read_scale
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.as_step import AsStep, Drawn
from ..frame.common import LIMITS
from ..frame.reading.points import POINTS_WITH_HEIGHTS, PointLayer
from ..frame.reading.tables import Column, InputTable
from ..frame.reading.verdicts import VERDICT, verdict
from ..frame.run import Run
from ..frame.writing.outputs import AS_LINES, LayerOutput, ValueOutput, results_table
from .parts.cadastre import LIMIT_SET, QUALITY, QUALITY_COLUMN, is_czech

CLASS = Column(fields.ACC_CLASS, required=False, is_dispensable=True)
POINTS = replace(POINTS_WITH_HEIGHTS, columns=(QUALITY_COLUMN,), further=(*POINTS_WITH_HEIGHTS.further, CLASS))
INPUT = InputTable(
    "INPUT",
    _("Measured lengths"),
    (
        Column(fields.STATION, _("the point at one end")),
        Column(fields.TARGET, _("the point at the other end")),
        Column(fields.DISTANCE, _("horizontal, as measured")),
    ),
)
_LENGTHS = (sections.MEASURED, *sections.COMPARED, fields.LIMIT, sections.CRITERION)
_FIELDS = (fields.STATION, fields.TARGET, *_LENGTHS, sections.QUALITY, fieldwork.SCALE, fieldwork.GRID_DIST)
OUTPUT = LayerOutput("OUTPUT", _("Checked lengths"), AS_LINES, (*_FIELDS, *fields.VERDICT))
RESULTS = results_table(*_FIELDS)
SHARE_UNDER = ValueOutput("SHARE_UNDER", sections.SHARE_UNDER.label)
PAST_LIMIT = ValueOutput("PAST_LIMIT", sections.LENGTHS_PAST.label)


class CheckDistances(Algorithm):
    key = "check_distances"
    title = _("Check distances")
    family = Group.OFFICE
    keywords = _("check distances, tape, taped lengths, control measures, cadastre, quality code")
    explanation = (
        _("Tests taped lengths against coordinates, each and as a set, by the Czech or the Slovak cadastral rule."),
        _(
            "The difference is the measured length, reduced to the plane of the coordinates, minus the length from "
            "coordinates. An empty scale is that of the projection and the points' height; 1 compares the lengths "
            "as they are."
        ),
        _(
            "The limit takes the longer length and, by the Czech rule, the point with the larger m_xy. A length past "
            "it gets a warning. The set passes if none is past it and 60 % are within the criterion: the Slovak u_d, "
            "or the Czech m_d, which applies to more than 20 lengths."
        ),
    )
    takes = (POINTS, INPUT, LIMIT_SET, QUALITY, SCALE, MEAN_HEIGHT, LIMITS)
    gives = (OUTPUT, RESULTS, VERDICT, SHARE_UNDER, PAST_LIMIT)
    as_step = AsStep(POINTS, (INPUT,), drawn=(Drawn("checked_lengths", OUTPUT),), known=("station", "target"))

    def compute(self, run: Run) -> Outcome:
        limits, layer, rows = run[LIMITS], run[POINTS], run[INPUT]
        points, notes, measured = layer.points, rows.notes, rows.columns["distance"]
        start, end = (points.locate(rows.columns[name], notes) for name in ("station", "target"))
        codes = np.full(len(rows), np.nan)
        if is_czech(run):
            codes = worse_codes(points, quality_codes(layer), int(run[QUALITY]), start, end, limits, notes)
        rule = read_scale(run, layer.axes, points)
        lengths = lengths_between(points, start, end, measured, rule, notes)
        result = judge_czech(lengths, codes, limits, notes) if is_czech(run) else judge_slovak(lengths, limits, notes)
        good = ~notes.failed
        if good.any() and not good.all():
            run.warn(problem("lengths_left_out", count=int(notes.failed.sum())))
        for objection in result.objections:
            run.warn(objection)
        columns = rows.numbered() | {
            "measured": measured,
            "computed": lengths.computed,
            "diff": lengths.diff,
            "limit": result.limit,
            "criterion": result.criterion,
            "quality": np.where(good, codes, np.nan),
            "scale": lengths.scale,
            "grid_dist": lengths.reduced,
        }
        a, b = take(points.yx, start[good]), take(points.yx, end[good])

        def lines() -> Features:
            solved = {name: values[good] for name, values in columns.items()}
            return Features(solved, shapes.lines(layer.axes, a, b), notes.select(np.flatnonzero(good)))

        def protocol() -> list[Section]:
            return [
                *sections.length_sections(result, columns, notes, is_czech=is_czech(run), scale_varies=rule.varies),
                *sections.length_ends(points, np.column_stack([start, end]), notes, layer.axes.is_sjtsk),
                limits_used(limits, result.limit_keys),
            ]

        outputs = {
            OUTPUT: lines,
            RESULTS: lambda: Features(columns, notes=notes),
            VERDICT: lambda: verdict(not result.objections),
            SHARE_UNDER: lambda: result.share_under,
            PAST_LIMIT: lambda: int(result.past.sum()),
        }

        def for_job() -> Contribution:
            ends = points.ids[np.column_stack([start, end])[good]]
            said = of_check_distances(ends, lengths.diff[good], result.limit[good], result.past[good])
            is_sound = ~result.past[good]
            return replace(said, taped=dict(zip(map(frozenset, ends[is_sound]), measured[good][is_sound].tolist())))

        return Outcome(notes, outputs, protocol, for_job=for_job)


def quality_codes(layer: PointLayer) -> Texts:
    """The points of a job and of a survey have theirs as `acc_class`, where 1 and 2 are another standard's."""
    if "quality" in layer.rows.present or layer.rows.source.find(CLASS.name) is None:
        return layer.points.quality
    classes = layer.rows.columns[CLASS.name]
    return np.where(np.isin(classes, list(map(str, CODES[1:]))), classes, "")
