"""The fields and the protocol of a traverse."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...core.arrays import Floats, group_mean, texts
from ...core.fieldwork.observations import ORIENTATION
from ...core.fieldwork.reduction import Survey
from ...core.fieldwork.traverse import solution
from ...core.fieldwork.traverse.closure import Distribution
from ...core.fieldwork.traverse.measurements import Measured, values
from ...core.fieldwork.traverse.route import named
from ...core.fieldwork.traverse.solution import Verdict
from ...core.fieldwork.traverse.survey import CHECK, TraverseResult, rows_of
from ...core.limits import exceeds
from ...core.table import Columns, Field, Kind, unit_of
from ...i18n import _, describe_all, field_label, tr
from ...report import Facts, Heading, Paragraph, Section, Table
from ...report.cells import format_cells
from ..frame import fields
from ..frame.common import REPORT_ROWS
from ..frame.run import Run
from .book_sections import sighting_columns
from .inputs import DH, DIRECTION, GRID_DIST, SCALE_FIELD, SCALE_HEIGHT, SETUP
from .polar_sections import ORIENTATION_TESTS, SHIFT, rows_table

_TRAVERSES_IN_LOG = 5
_KINDS = {
    solution.BOTH_ENDS: _("connected and oriented at both ends"),
    solution.ONE_END: _("connected at both ends, oriented at one"),
    solution.NO_ORIENTATION: _("connected at both ends, with no orientation"),
    solution.CLOSED: _("closed"),
    solution.OPEN: _("open"),
}
_SPREAD = {
    Distribution.DIFFERENCES: _("The position misclosure is spread in proportion to |Δy| and |Δx|."),
    Distribution.LENGTHS: _("The position misclosure is spread in proportion to the side lengths."),
}
_KIND, _ANGLES = Field("kind", _("Kind of traverse")), Field("angles", _("Angles"), Kind.INTEGER)
_GAPS = (Field("mis_y", _("Misclosure in Y"), Kind.LENGTH), Field("mis_x", _("Misclosure in X"), Kind.LENGTH))
_TESTS = (
    (Field("mis_angle", _("Angular misclosure"), Kind.ANGLE), Field("angle_lim", _("Limit"), Kind.ANGLE)),
    (Field("mis_pos", _("Position misclosure"), Kind.LENGTH), Field("pos_lim", _("Limit"), Kind.LENGTH)),
    (Field("mis_z", _("Height misclosure"), Kind.LENGTH), Field("z_lim", _("Limit"), Kind.LENGTH)),
    (Field("length", _("Length of the traverse"), Kind.LENGTH), Field("length_lim", _("Limit"), Kind.LENGTH)),
)
SUMMARY = (
    Field("route", _("Route")),
    _KIND,
    _ANGLES,
    *_GAPS,
    *(field for pair in _TESTS for field in pair),
    Field("suspect", _("Most likely wrong")),
)
_SIDE = (Field("from", _("From")), Field("to", _("To")))
_THERE, _BACK = Field("there", _("Forward"), Kind.LENGTH), Field("back", _("Backward"), Kind.LENGTH)
_RANGE = Field("range", _("Difference"), Kind.LENGTH)
_SIGHT = (fields.STATION, fields.TARGET, DIRECTION)


def _tests(run: Run, verdict: Verdict) -> list[tuple[str, str, str, bool]]:
    """The name, value and limit of each test as text, and whether it is passed."""

    def shown(field: Field) -> str:
        (cell,) = format_cells(field, [verdict.summary[field.name]], run.angle_unit)
        return f"{cell} {unit_of(field, run.angle_unit)}" if cell else ""

    return [
        (field_label(value), shown(value), shown(limit), not exceeds(abs(number), verdict.summary[limit.name]))
        for value, limit in _TESTS
        if np.isfinite(number := verdict.summary[value.name])
    ]


def log_misclosures(run: Run, survey: Survey, result: TraverseResult) -> None:
    for verdict in result.verdicts[:_TRAVERSES_IN_LOG]:
        traverse = verdict.traverse
        run.inform(
            _("Traverse {route}: {kind:tr}."), route=named(survey, traverse.legs.route), kind=_KINDS[traverse.kind]
        )
        for name, value, limit, _passed in _tests(run, verdict):
            line = _("{name}: {value} (limit {limit})") if limit else "{name}: {value}"
            run.inform(line, name=name, value=value, limit=limit)


def scales(survey: Survey, result: TraverseResult) -> Table:
    """Only the setups whose distances were scaled here."""
    scaled = np.isfinite(result.sightings["scale"]) & (result.sightings["used_as"] != "")
    setups = np.unique(survey.sightings.setup[scaled])
    columns = {
        "station": survey.ids[survey.setups.station[setups]],
        "setup": survey.setups.name[setups],
        "height": result.scales.height[setups],
        "scale": result.scales.scale[setups],
    }
    return Table(tr("Scale of distances"), (fields.STATION, SETUP, SCALE_HEIGHT, SCALE_FIELD), columns)


def chapters(run: Run, survey: Survey, result: TraverseResult, distribution: Distribution) -> Iterator[Section]:
    """A chapter for each traverse, as far as the protocol's rows reach; then one table for the rest."""
    columns, problems = sighting_columns(survey) | result.sightings, result.traverse_notes.problems()
    shown = int(np.searchsorted(np.cumsum([3 * len(verdict.ids) for verdict in result.verdicts]), run[REPORT_ROWS])) + 1
    for number, verdict in enumerate(result.verdicts[:shown]):
        traverse = verdict.traverse
        yield Heading(tr("Traverse {route}", route=named(survey, traverse.legs.route)))
        if number in problems:
            yield Paragraph(describe_all(problems[number], run.angle_unit), bool(result.traverse_notes.warned[number]))
        yield Facts(
            "", [(_KIND, tr(_KINDS[traverse.kind])), *((f, verdict.summary[f.name]) for f in (_ANGLES, *_GAPS))]
        )
        yield _misclosures(run, verdict)
        rows = rows_of(traverse)
        orientations = rows[columns["used_as"][rows] == ORIENTATION]
        yield rows_table(
            tr("Orientation"),
            (*_SIGHT, fields.BEARING, SHIFT, *ORIENTATION_TESTS),
            columns,
            result.own_notes,
            orientations,
        )
        yield from _computation(survey, verdict, columns, distribution)
    rest = np.arange(shown, len(result.verdicts))
    if len(rest):
        yield Heading(tr("Further traverses"))
        yield Table("", SUMMARY, {k: v[rest] for k, v in result.traverses.items()}, result.traverse_notes.select(rest))


def spare_sightings(survey: Survey, result: TraverseResult) -> Iterator[Table]:
    columns, used_as = sighting_columns(survey) | result.sightings, result.sightings["used_as"]
    checks, unused = np.flatnonzero(used_as == CHECK), np.flatnonzero(used_as == "")
    yield rows_table(
        tr("Checks on points with coordinates"),
        (*_SIGHT, GRID_DIST, *ORIENTATION_TESTS),
        columns,
        result.own_notes,
        checks,
    )
    yield rows_table(tr("Sightings that are not used"), (*_SIGHT, GRID_DIST), columns, result.own_notes, unused)


def _misclosures(run: Run, verdict: Verdict) -> Table:
    names, numbers, limits, passed = zip(*_tests(run, verdict))
    words = [
        (tr("within the limit") if ok else tr("OVER THE LIMIT")) if limit else "" for ok, limit in zip(passed, limits)
    ]
    shown = (
        Field("test", _("Test")),
        Field("value", _("Value")),
        Field("limit", _("Limit")),
        Field("met", _("Verdict")),
    )
    return Table(
        tr("Tests"), shown, dict(zip(("test", "value", "limit", "met"), map(texts, (names, numbers, limits, words))))
    )


def _computation(survey: Survey, verdict: Verdict, columns: Columns, distribution: Distribution) -> Iterator[Table]:
    traverse, ids = verdict.traverse, verdict.ids
    legs, figure, closure = traverse.legs, traverse.figure, traverse.closure
    ends = {"from": ids[:-1], "to": ids[1:]}

    def two_ways(measured: list[Measured], column: str) -> dict[str, Floats]:
        side, rows = np.array([(n, row) for n, one in enumerate(measured) for row in one.parts], int).reshape(-1, 2).T
        is_back = survey.sightings.station[rows] != np.array(legs.route)[side]
        there, back = group_mean(2 * side + is_back, columns[column][rows], 2 * len(measured)).reshape(-1, 2).T
        spread = np.array([one.spread for one in measured])
        return {**ends, "there": there, "back": back, "range": spread, column: values(measured)}

    yield Table(tr("Sides"), (*_SIDE, _THERE, _BACK, _RANGE, GRID_DIST), two_ways(legs.sides, "grid_dist"))

    angles = figure.angles.copy()
    angles[-1] = legs.closing.value if figure.is_ring else angles[-1]
    shown = (
        fields.ID,
        fields.ANGLE,
        Field("v", _("Correction"), Kind.ANGLE),
        Field("bearing", _("Bearing ahead"), Kind.DIRECTION),
    )
    yield Table(
        tr("Angles and bearings"),
        shown,
        {"id": ids, "angle": angles, "v": closure.corrections, "bearing": np.r_[closure.bearings, np.nan]},
        caption=tr("Clockwise from the point behind to the point ahead. At an oriented end, from or to +X."),
    )

    v_y, v_x = (closure.shares * closure.gap).T
    dy, dx = closure.deltas.T
    y, x = closure.yx[1:].T
    corrections = Field("v_y", _("v_y"), Kind.LENGTH), Field("v_x", _("v_x"), Kind.LENGTH)
    yield Table(
        tr("Coordinates"),
        (*_SIDE, fields.DY, fields.DX, *corrections, fields.Y, fields.X),
        {**ends, "dy": dy, "dx": dx, "v_y": v_y, "v_x": v_x, "y": y, "x": x},
        caption="" if figure.is_open else tr(_SPREAD[distribution]),
    )

    if np.isfinite(values(legs.rises)).any():
        v_z = traverse.height_gap * figure.sides / figure.sides.sum()
        yield Table(
            tr("Heights"),
            (*_SIDE, _THERE, _BACK, _RANGE, DH, Field("v_z", _("v_z"), Kind.LENGTH), fields.Z),
            {**two_ways(legs.rises, "dh"), "v_z": v_z, "z": traverse.z[1:]},
        )
