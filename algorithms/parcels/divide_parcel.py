from __future__ import annotations

from itertools import islice

import numpy as np
from qgis.core import QgsFields

from ...core.arrays import Indices, Points, Texts, group_sum, take, texts
from ...core.job.contributions import numbered_parts, of_division, points_at
from ...core.job.points import Contribution
from ...core.office.areas import cadastral_areas
from ...core.parcels.division import Division, corner_ids, divide
from ...core.points import PointSet
from ...core.points.index import UNKNOWN
from ...core.problems import RowNotes
from ...formats.tables.layouts import Wanted
from ...i18n import _
from ...layers.axes import Axes
from ...layers.geometry import shapes
from ...layers.geometry.polygons import read_rings
from ...layers.sink import Carried, Features
from ...report import Section
from ...report.fields import common as fields
from ...report.protocols.office import division as sections
from ...report.protocols.office.cadastre import AREA, AREA_DIFF, EXACT, PARCEL, RECORDED
from ...report.sketch.drawing import MOST_CAPTIONS
from ..cadastre.parts.map_input import MAP
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.as_step import AsStep, Drawn
from ..frame.common import ANGLE_UNIT
from ..frame.parameters import Text
from ..frame.reading.tables import Rows
from ..frame.run import Run
from ..frame.writing.outputs import AS_POINTS, AS_POLYGONS, LayerOutput, results_table
from ..office.parts.cadastre import (
    CORNER_POINTS,
    CORNERS_COLUMN,
    CORNERS_HELP,
    CORNERS_IN_A_STEP,
    PARCEL_COLUMN,
    Parcels,
)
from .parts.settings import AREAS, BEARING, PARALLEL_TO, PARTS, PIVOT, PIVOT_ID, guides_of_cuts, read_cuts, read_shares

INPUT = Parcels("INPUT", _("Parcels"), (PARCEL_COLUMN, CORNERS_COLUMN), geometry=AS_POLYGONS, keep_features=True)
FIRST_ID = Text("FIRST_ID", _("Number of the first new corner, if not N1"))

_OF_THE_WHOLE = "whole_rec"
_PART_FIELDS = (PARCEL, sections.PART, AREA, EXACT, sections.WANTED, sections.PIECES, *fields.VERDICT)
OUTPUT = LayerOutput("OUTPUT", _("Parts"), AS_POLYGONS, _PART_FIELDS)
CORNERS = LayerOutput("CORNERS", _("New corners"), AS_POINTS, (fields.ID, fields.Y, fields.X, sections.OF_PARCEL))
RESULTS = results_table(PARCEL, AREA, EXACT, sections.PARTS, sections.PARTS_AREA, AREA_DIFF)


class DivideParcel(Algorithm):
    key = "divide_parcel"
    title = _("Divide a parcel")
    family = Group.OFFICE
    keywords = _("divide, split, subdivision, parcel, area, equal parts, cadastre")
    explanation = (
        _("Cuts each parcel into given areas or equal parts, by parallel cuts or by cuts from a pivot."),
        _(
            "What the given areas leave is the last part. Put commas or semicolons between them; "
            "with semicolons, an area may have a decimal comma."
        ),
        _(
            "Looking along the bearing, the parts are counted from left to right; the opposite bearing counts from "
            "the other side. Round a pivot they are counted clockwise. Where the parcel surrounds the pivot, the "
            "bearing is that of the first cut."
        ),
        _(
            "The corners of the parts are rounded to centimetres, and the areas are computed from those. The parts "
            "keep the parcel's arcs and attributes, and the new corners are ready to be set out."
        ),
        CORNERS_HELP,
    )
    takes = (INPUT, AREAS, PARTS, BEARING, PIVOT, CORNER_POINTS, PARALLEL_TO, PIVOT_ID, ANGLE_UNIT, FIRST_ID)
    gives = (OUTPUT, CORNERS, RESULTS)
    as_step = AsStep(
        CORNER_POINTS,
        (INPUT,),
        (PARCEL_COLUMN, CORNERS_IN_A_STEP),
        referring=INPUT,
        drawn=(Drawn("parts", OUTPUT),),
        first_number=FIRST_ID,
        plain=(PARALLEL_TO.name, PIVOT_ID.name),
        map=MAP,
        known=(CORNERS_COLUMN.name,),
    )

    def compute(self, run: Run) -> Outcome:
        shares, rows = read_shares(run), run[INPUT]
        source, notes, names = rows.source, rows.notes, rows.columns["id"]
        axes, rings = read_rings(rows.content.features, source.crs, source.name, notes, run.warn, run.step(0.1))
        run.state_system(axes.name)
        cuts = read_cuts(run, axes, rows)
        division = divide(rings, shares, cuts, notes, run.step(0.6))
        names = texts([name or f"#{row}" for row, name in enumerate(names.tolist(), 1)])
        parts = {
            "id": names[division.parcel],
            "part": division.part,
            "area": division.area,
            "area_exact": division.exact,
            "wanted": division.wanted,
            "pieces": division.pieces,
        }
        corners = {
            "id": _numbers(run, len(division.corners)),
            "y": division.corners[:, 0],
            "x": division.corners[:, 1],
            "parcel": names[division.corner_parcel],
        }
        count, parts_area = (
            np.where(notes.failed, np.nan, group_sum(division.parcel, values, len(rows)))
            for values in (np.ones(len(division.area)), division.area)
        )
        area = cadastral_areas(division.whole)
        parcels = rows.numbered() | {
            "area": area,
            "area_exact": division.whole,
            "parts": count,
            "parts_area": parts_area,
            "diff": parts_area - area,
        }
        polygons = shapes.multipolygons(axes, division.rings, len(division.area))
        _doubt_tangled(division, polygons, notes)

        def protocol() -> list[Section]:
            if rows.boundaries:
                numbers = numbered_parts(division, corners["id"], rows.boundaries).numbers
            else:
                numbers = take(rows.corners.ids, points_at(rows.corners, division.rings.yx), "")
            return [
                *sections.cut_facts(cuts),
                sections.sketch(division, corners["id"], _middles(polygons, len(division.area), axes), axes.is_sjtsk),
                *sections.area_tables(division, parts, parcels, notes),
                *sections.corner_tables(division, corners, names, np.where(numbers == "", "–", numbers)),
            ]

        outputs = {
            OUTPUT: lambda: Features(parts, polygons, division.notes, _carried(run, rows, division.parcel)),
            CORNERS: lambda: Features(corners, shapes.points(axes, division.corners)),
            RESULTS: lambda: Features(parcels, notes=notes),
        }

        def for_job() -> Contribution:
            if rows.boundaries is None:
                return Contribution()
            doubts = RowNotes(len(notes))
            doubts.take_over(notes, notes.warned)
            new = PointSet(corners["id"], division.corners, notes=doubts.spread(division.corner_parcel))
            return of_division(division, new, rows.boundaries, guides_of_cuts(run), run[CORNER_POINTS].points)

        return Outcome(notes, outputs, protocol, rows.columns["id"], for_job=for_job)


def _numbers(run: Run, count: int) -> Texts:
    """In a job they pass over the numbers of its points. A typed first one stays, and the job warns if it is taken."""
    typed = run[FIRST_ID]

    def is_taken(name: str) -> bool:
        return bool(run.held and name != typed and run[CORNER_POINTS].points.index.find([name])[0] != UNKNOWN)

    return corner_ids(typed or "N1", count, is_taken)


def _doubt_tangled(division: Division, polygons: shapes.Shapes, parcels: RowNotes) -> None:
    """Rounding keeps straight sides apart, but may move an arc across a side that all but touches it."""
    is_tangled = np.array([not part.isGeosValid() for part in polygons.between(0, len(division.part))], dtype=bool)
    division.notes.warn(is_tangled, "part_tangled", part=division.part)
    parcels.warn(division.parcel[is_tangled], "part_tangled", part=division.part[is_tangled])


def _carried(run: Run, rows: Rows, parcel_of_part: Indices) -> Carried | None:
    """The recorded area gets another name, or “Parcel area” would hold each part against that of the whole."""
    if run.held:
        return None
    source, kept = rows.source, QgsFields(rows.source.fields)
    recorded = Wanted({RECORDED.name: RECORDED.kind}).header(kept.names()).places.get(RECORDED.name)
    if recorded and source.find(_OF_THE_WHOLE) is None:
        kept.rename(recorded.column, _OF_THE_WHOLE)
    is_repeated = source.has("id") and source.heading("id").lower() == "id"
    features = [rows.content.features[row] for row in parcel_of_part.tolist()]
    return Carried(kept, features, frozenset({"id"} if is_repeated else ()))


def _middles(polygons: shapes.Shapes, count: int, axes: Axes) -> Points:
    """A point well within each piece, or none if they are too many to be labelled."""
    pieces = (piece for part in polygons.between(0, count) for piece in part.asGeometryCollection())
    first = list(islice(pieces, MOST_CAPTIONS + 1))
    if len(first) > MOST_CAPTIONS:
        return np.empty((0, 2))
    middles = [piece.poleOfInaccessibility(piece.length() / 500)[0].vertexAt(0) for piece in first]
    return axes.to_survey(np.array([(middle.x(), middle.y()) for middle in middles]).reshape(-1, 2))
