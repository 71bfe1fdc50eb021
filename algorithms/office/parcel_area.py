from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core.job.contributions import of_parcels
from ...core.job.points import Contribution
from ...core.office.areas import check_areas, plane_areas
from ...core.office.quality import read_codes
from ...core.table import Columns
from ...i18n import _
from ...layers.geometry.polygons import polygon_shapes, read_rings
from ...layers.sink import Carried, Features
from ...report import Section
from ...report.fields import common as fields
from ...report.protocols.office import cadastre as sections
from ...report.protocols.office.outlines import outline_sections
from ..cadastre.parts.map_input import MAP
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.as_step import AsStep, Drawn
from ..frame.common import LIMITS, REPORT_ROWS
from ..frame.reading.tables import Column, Rows
from ..frame.run import Run
from ..frame.writing.outputs import AS_POLYGONS, LayerOutput, ValueOutput, results_table
from .parts.cadastre import (
    CORNER_POINTS,
    CORNERS_COLUMN,
    CORNERS_HELP,
    CORNERS_IN_A_STEP,
    LIMIT_SET,
    PARCEL_COLUMN,
    QUALITY,
    QUALITY_COLUMN,
    Parcels,
    is_czech,
)

INPUT = Parcels(
    "INPUT",
    _("Parcels"),
    (
        PARCEL_COLUMN,
        Column(sections.RECORDED, _("in square metres; where it is empty, nothing is compared"), required=False),
        QUALITY_COLUMN,
        CORNERS_COLUMN,
    ),
    geometry=AS_POLYGONS,
    keep_features=True,
)
_AREAS = (sections.AREA, sections.AREA_DIFF, sections.AREA_LIMIT, sections.EXACT)
OUTPUT = LayerOutput("OUTPUT", _("Parcel areas"), AS_POLYGONS, (*_AREAS, *fields.VERDICT))
RESULTS = results_table(sections.PARCEL, sections.RECORDED, sections.QUALITY, *_AREAS)
TOTAL_AREA = ValueOutput("TOTAL_AREA", sections.TOTAL.label)
PAST_LIMIT = ValueOutput("PAST_LIMIT", _("Parcels past the limit"))


class ParcelArea(Algorithm):
    key = "parcel_area"
    title = _("Parcel area")
    family = Group.OFFICE
    keywords = _("area, parcel, recorded area, cadastre, quality code, polygon")
    explanation = (
        _("Computes the area of each parcel from its coordinates, and tests it against the recorded area."),
        _(
            "The area lies in the plane of the coordinates, whatever the project's ellipsoid. Parts are added, holes "
            "are taken away, and a circular arc counts as an arc. It is rounded half up to a square metre."
        ),
        _("An area under 0.50 m² counts as 1 m²."),
        CORNERS_HELP,
        _(
            "The difference is the rounded area minus the recorded one. The Czech limit takes the larger of the two. "
            "The Slovak limit a·√P − b takes the recorded one, and has no default numbers: "
            "give them in the own limits as sk_area=a b."
        ),
    )
    takes = (INPUT, LIMIT_SET, QUALITY, LIMITS, CORNER_POINTS)
    gives = (OUTPUT, RESULTS, TOTAL_AREA, PAST_LIMIT)
    as_step = AsStep(
        CORNER_POINTS,
        (INPUT,),
        (PARCEL_COLUMN, CORNERS_IN_A_STEP, *INPUT.columns[1:3]),
        drawn=(Drawn("areas", OUTPUT, replace(OUTPUT, fields=(sections.PARCEL, *OUTPUT.fields))),),
        map=MAP,
        known=(CORNERS_COLUMN.name,),
    )

    def compute(self, run: Run) -> Outcome:
        limits, rows = run[LIMITS], run[INPUT]
        source, notes, recorded = rows.source, rows.notes, rows.columns["recorded"]
        axes, rings = read_rings(rows.content.features, source.crs, source.name, notes, run.warn, run.step(0.4))
        run.state_system(axes.name)
        codes = None
        if is_czech(run):
            codes = read_codes(rows.columns["quality"], int(run[QUALITY]))
            notes.fail(np.isnan(codes) & np.isfinite(recorded), "bad_quality", value=rows.columns["quality"])
        result = check_areas(plane_areas(rings, len(rows)), recorded, codes, limits, notes)
        columns = rows.numbered() | {
            "quality": np.where(np.isfinite(result.limit), np.nan if codes is None else codes, np.nan),
            "area": result.area,
            "diff": result.diff,
            "limit": result.limit,
            "area_exact": result.exact,
        }

        def protocol() -> list[Section]:
            drawn = rows.boundaries.without(notes.failed).rings if rows.boundaries else rings
            outlines = outline_sections(drawn, columns["id"], rows.corners, axes.is_sjtsk, int(run[REPORT_ROWS]))
            return sections.area_sections(result, columns, notes, limits, is_czech(run), outlines)

        outputs = {
            OUTPUT: lambda: _with_input(run, rows, columns),
            RESULTS: lambda: Features(columns, notes=notes),
            TOTAL_AREA: lambda: float(np.nansum(result.area)),
            PAST_LIMIT: lambda: int(result.past.sum()),
        }

        def for_job() -> Contribution:
            return of_parcels(rows.boundaries, notes) if rows.boundaries else Contribution()

        return Outcome(notes, outputs, protocol, rows.columns["id"], for_job=for_job)


def _with_input(run: Run, rows: Rows, columns: Columns) -> Features:
    source, features = rows.source, rows.content.features
    names = frozenset(field.name for field in OUTPUT.fields)
    # An earlier output gets new results in place of its old ones, unless the user compares against those.
    compared = run.algorithm.parameterAsString(run.parameters, "RECORDED_FIELD", run.context).lower()
    is_earlier = all(source.find(name) is not None for name in names) and compared not in names
    shapes = polygon_shapes(features, source.crs, source.wkb_type, rows.notes.failed)
    return Features(columns, shapes, rows.notes, Carried(source.fields, features, names if is_earlier else frozenset()))
