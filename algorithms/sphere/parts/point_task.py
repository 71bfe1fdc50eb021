"""What the two tasks that find a point from an azimuth and a length share."""

from __future__ import annotations

import numpy as np

from ....core.angles import AngleUnit
from ....core.arrays import first_of_group
from ....core.problems import RowNotes
from ....core.sphere.legs import Direct, solve_legs
from ....core.sphere.paths import Along
from ....core.table import Field, Kind
from ....i18n import _, tr
from ....layers.axes import Axes
from ....layers.geometry import shapes
from ....layers.sink import Features
from ....report import Marks, Section, Table
from ....report.fields import common as fields
from ....report.protocols.sphere import route_sections
from ...frame.algorithm import Algorithm, Group, Outcome
from ...frame.reading.tables import Column, InputTable
from ...frame.run import Run
from ...frame.writing.outputs import AS_LINES, AS_POINTS, LayerOutput, results_table
from .drawing import Routes
from .inputs import AZIMUTH, AZIMUTH_END, OUTPUT_CRS, POINTS, RADIUS, output_globe

CHAIN_HELP = _(
    "A row may start at a point that another row computes, in any order. "
    "Rows with the same target give one point, their mean, and a warning if they disagree."
)
INPUT = InputTable(
    "INPUT",
    _("Azimuths and distances"),
    (
        Column(fields.STATION, _("the point that the line starts at")),
        Column(fields.TARGET, _("the new point")),
        Column(AZIMUTH, _("at the station, in degrees clockwise from true north")),
        Column(fields.DISTANCE, _("along the line, in metres")),
    ),
    in_plane=False,
)
_POINT_FIELDS = (fields.ID, fields.LAT, fields.LON, AZIMUTH_END)
_OFFSET = Field("offset", _("From the mean"), Kind.LENGTH)
OUTPUT = LayerOutput("OUTPUT", _("Computed points"), AS_POINTS, (*_POINT_FIELDS, *fields.VERDICT))
LINES = LayerOutput("LINES", _("Lines"), AS_LINES, (*INPUT.fields, AZIMUTH_END, *fields.VERDICT))
RESULTS = results_table(*INPUT.fields, fields.LAT, fields.LON, AZIMUTH_END, _OFFSET)


class PointTask(Algorithm):
    family = Group.SPHERE
    angle_unit = AngleUnit.DEGREES
    takes = (POINTS, INPUT, RADIUS, OUTPUT_CRS)
    gives = (OUTPUT, LINES, RESULTS)
    formula: str

    def line(self) -> tuple[Direct, Along]:
        raise NotImplementedError

    def compute(self, run: Run) -> Outcome:
        known, rows, radius, globe = run[POINTS].points, run[INPUT], run[RADIUS], output_globe(run)
        (direct, along), notes = self.line(), rows.notes
        stations, targets, azimuth, distance = (rows.columns[field.name] for field in INPUT.fields)
        legs = solve_legs(direct, known, (stations, targets), azimuth, distance, radius, notes)
        ends = {"lat": legs.end[:, 1], "lon": legs.end[:, 0], "azim_end": legs.azimuth_end, "offset": legs.offset}
        columns = rows.numbered() | ends

        good = np.flatnonzero(~notes.failed)
        distinct, group, sources = np.unique(legs.point[good], return_inverse=True, return_counts=True)
        first = good[first_of_group(group, len(distinct))]
        positions = legs.mean[first]
        new = {"id": targets[first], "lat": positions[:, 1], "lon": positions[:, 0]}
        new["azim_end"] = np.where(sources == 1, legs.azimuth_end[first], np.nan)
        ordinates = globe.points(np.round(np.degrees(positions), 12))
        notes.warn(good[np.isnan(ordinates[group, 0])], "point_outside_crs", crs=globe.name)
        point_of_row, point_notes = np.full(len(rows), -1), RowNotes(len(first))
        point_of_row[good] = group
        point_notes.absorb(notes, point_of_row)

        routes = Routes(along, legs.start, azimuth, np.where(notes.failed, np.nan, distance / radius))
        line_shapes = routes.shapes(globe, notes, run.step(0.5)) if LINES.is_wanted(run) else None

        def protocol() -> list[Section]:
            tables = (
                Table(tr(OUTPUT.label), _POINT_FIELDS, new, point_notes),
                Table(tr(INPUT.label), (fields.ROW, *INPUT.fields, _OFFSET), columns, notes),
            )
            marks = Marks(new["id"], np.degrees(positions), point_notes.warned)
            return route_sections(tables, known, known.among(legs.known_station), routes.sample(), self.formula, marks)

        outputs = {
            OUTPUT: lambda: Features(new, shapes.points(Axes(globe.crs), ordinates), point_notes),
            LINES: lambda: Features(
                {name: own[good] for name, own in columns.items()}, line_shapes, notes.select(good)
            ),
            RESULTS: lambda: Features(columns, notes=notes),
        }
        return Outcome(notes, outputs, protocol, targets)
