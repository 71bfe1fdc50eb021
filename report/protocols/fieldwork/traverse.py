"""The protocol of a traverse."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ....core.angles import AngleUnit
from ....core.arrays import Floats, group_mean, take, texts
from ....core.fieldwork.books.reduced import Book, sighting_columns
from ....core.fieldwork.judging.traverses import found_traverses
from ....core.fieldwork.observations import ORIENTATION
from ....core.fieldwork.polar.result import PolarResult
from ....core.fieldwork.sightings import Survey
from ....core.fieldwork.traverse import solution
from ....core.fieldwork.traverse.closure import Distribution
from ....core.fieldwork.traverse.measurements import Measured, values
from ....core.fieldwork.traverse.route import named
from ....core.fieldwork.traverse.solution import Verdict
from ....core.fieldwork.traverse.survey import CHECK, TRAVERSE, TraverseResult, rows_of
from ....core.limits import Limit, exceeds
from ....core.points import PointSet
from ....core.problems import RowNotes
from ....core.table import Columns, Field, Kind, unit_of
from ....i18n import _, field_label, tr
from ...cells import format_cells
from ...fields import common as fields
from ...fields.fieldwork import DH, DIRECTION, GRID_DIST, ORIENTATION_TESTS, SCALE, SCALE_HEIGHT, SHIFT
from ...model import Facts, Heading, LimitsUsed, Marks, Notes, Paragraph, Section, Sketch, Table
from ..common import framed_on, given_marks, given_points, new_points, rows_table
from .book import measurements, not_used

KINDS = {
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
    (Field("length", _("Length of the traverse"), Kind.LENGTH), Field("length_lim", _("Limit value"), Kind.LENGTH)),
)
SUMMARY = (
    Field("route", _("Route")),
    _KIND,
    _ANGLES,
    *_GAPS,
    *(field for pair in _TESTS for field in pair),
    Field("suspect", _("Most likely wrong")),
)
_FEW_POINTS = 20
_SIDE = (Field("from", _("From")), Field("to", _("To")))
_THERE, _BACK = Field("there", _("Forward"), Kind.LENGTH), Field("back", _("Backward"), Kind.LENGTH)
_RANGE = Field("range", _("Difference"), Kind.LENGTH)
_SIGHT = (fields.STATION, fields.TARGET, DIRECTION)


def misclosure_tests(verdict: Verdict, unit: AngleUnit) -> list[tuple[str, str, str, bool]]:
    """The name, value and limit of each test as text, and whether it is passed."""

    def shown(field: Field) -> str:
        (cell,) = format_cells(field, [verdict.summary[field.name]], unit)
        return f"{cell} {unit_of(field, unit)}" if cell else ""

    return [
        (field_label(value), shown(value), shown(limit), not exceeds(abs(number), verdict.summary[limit.name]))
        for value, limit in _TESTS
        if np.isfinite(number := verdict.summary[value.name])
    ]


@dataclass(frozen=True)
class TraverseProtocol:
    book: Book
    result: TraverseResult
    distribution: Distribution
    angle_unit: AngleUnit
    most_rows: int

    def sections(self, known: PointSet, is_sjtsk: bool, limits: Sequence[Limit]) -> list[Section]:
        result, sightings, used_as = self.result, self.book.survey.sightings, self.result.sightings["used_as"]
        used = used_as != ""
        given = known.among(sightings.station[used], sightings.target[used])
        new = Marks(result.points.ids, result.points.yx, result.points.notes.warned)
        sights = result.yx[np.column_stack([sightings.station, sightings.target])[used & (used_as != TRAVERSE)]]
        paths = [verdict.traverse.closure.yx for verdict in result.verdicts]
        sketch = Sketch(given_marks(known, given), new, sights, is_sjtsk, paths, is_small=len(new.ids) <= _FEW_POINTS)
        return [
            new_points(result.points.columns(), result.points.notes),
            framed_on(np.vstack([new.yx, *paths]), sketch),
            given_points(known, given),
            *self._chapters(),
            *self._field_book(),
            LimitsUsed(limits),
        ]

    def _chapters(self) -> Iterator[Section]:
        """One for each traverse, as far as the protocol's rows reach; then one table for the rest."""
        survey, result = self.book.survey, self.result
        columns, notes = sighting_columns(survey) | result.sightings, result.traverse_notes
        shown = int(np.searchsorted(np.cumsum([3 * len(own.ids) for own in result.verdicts]), self.most_rows)) + 1
        problems, tests = notes.problems(), (*_SIGHT, fields.BEARING, SHIFT, *ORIENTATION_TESTS)
        for number, verdict in enumerate(result.verdicts[:shown]):
            traverse, rows = verdict.traverse, rows_of(verdict.traverse)
            yield Heading(tr("Traverse {route}", route=named(survey, traverse.legs.route)))
            if number in problems:
                yield Notes(problems[number], bool(notes.warned[number]))
            numbers = [(field, verdict.summary[field.name]) for field in (_ANGLES, *_GAPS)]
            yield Facts("", [(_KIND, tr(KINDS[traverse.kind])), *numbers], in_line=True)
            yield _misclosures(verdict, self.angle_unit)
            orientations = rows[columns["used_as"][rows] == ORIENTATION]
            yield rows_table(tr("Orientation"), tests, columns, result.own_notes, orientations)
            yield from _computation(survey, verdict, columns, self.distribution)
        rest = np.arange(shown, len(result.verdicts))
        if len(rest):
            yield Heading(tr("Further traverses"))
            yield rows_table("", SUMMARY, result.traverses, notes, rest)

    def _field_book(self) -> Iterator[Section]:
        """The detail points that were measured on the way are only counted."""
        book, result, used_as = self.book, self.result, self.result.sightings["used_as"]
        columns, checks = sighting_columns(book.survey) | result.sightings, np.flatnonzero(used_as == CHECK)
        yield Heading(tr("Field book"))
        shown = (*_SIGHT, GRID_DIST, *ORIENTATION_TESTS)
        yield rows_table(tr("Checks on points with coordinates"), shown, columns, result.own_notes, checks)
        yield measurements(book, used_as != "")
        yield self._scales()
        is_spare = take(used_as == "", book.survey.of_row, True)
        is_noted = book.notes.unused | book.notes.warned
        yield not_used(book, is_spare & is_noted)
        if count := int((is_spare & ~is_noted).sum()):
            yield Paragraph(tr("Records of other points, which the traverse does not use: {count}.", count=count))

    def _scales(self) -> Table:
        """Only the setups whose distances were scaled here."""
        survey, result = self.book.survey, self.result
        scaled = np.isfinite(result.sightings["scale"]) & (result.sightings["used_as"] != "")
        setups = np.unique(survey.sightings.setup[scaled])
        columns = {"height": result.scales.height[setups], "scale": result.scales.scale[setups]}
        columns["station"] = survey.ids[survey.setups.station[setups]]
        return Table(tr("Scale of distances"), (fields.STATION, SCALE_HEIGHT, SCALE), columns)


def _misclosures(verdict: Verdict, unit: AngleUnit) -> Table:
    names, numbers, limits, passed = zip(*misclosure_tests(verdict, unit))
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


def traverses_in_control(result: PolarResult) -> Table:
    """Of a whole survey, whose points come from the adjustment and not from these."""
    found = list(found_traverses(result))
    shown = [field for pair in _TESTS for field in pair]
    columns = {field.name: np.array([each.summary.get(field.name, np.nan) for each in found]) for field in shown}
    columns["route"], notes = texts([named(result.survey, each.route) for each in found]), RowNotes(len(found))
    notes.warn_each((row, breach) for row, each in enumerate(found) for breach in each.breaches)
    return Table(tr("Misclosures"), (SUMMARY[0], *shown), columns, notes)
