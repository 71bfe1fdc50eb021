from __future__ import annotations

from dataclasses import replace

import numpy as np
from qgis.core import QgsWkbTypes

from ...core.arrays import Floats
from ...core.office.areas import AreaCheck, check_areas, plane_areas
from ...core.office.quality import read_codes
from ...core.problems import SurveyError
from ...core.table import Columns, Field, Kind
from ...i18n import _, tr
from ...layers.axes import axes_of_crs
from ...layers.polygons import polygon_shapes, read_rings
from ...layers.sink import Carried, Features
from ...report import Facts, Paragraph, Section, Table
from ..frame import fields, sections
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.common import LIMITS
from ..frame.reading.tables import Column, InputTable, Rows
from ..frame.run import Run
from ..frame.writing.outputs import AS_POLYGONS, LayerOutput, ValueOutput, results_table
from .cadastre import LIMIT_SET, QUALITY, QUALITY_COLUMN, QUALITY_FIELD, is_czech


class _Parcels(InputTable):
    def read(self, run: Run) -> Rows:
        source, kinds = self.open(run), QgsWkbTypes.GeometryType
        if QgsWkbTypes.geometryType(source.wkb_type) not in (kinds.PolygonGeometry, kinds.UnknownGeometry):
            raise SurveyError("not_polygons", layer=source.name)
        # An unfit CRS is refused before a large layer is read.
        axes_of_crs(source.crs, source.name)
        return self.read_rows(run, source, self.columns)


_PARCEL = Field("id", _("Parcel"))
_RECORDED = Field("recorded", _("Recorded area"), Kind.AREA)
INPUT = _Parcels(
    "INPUT",
    _("Parcels"),
    (
        Column(_PARCEL, _("its number, for the protocol"), required=False),
        Column(_RECORDED, _("in square metres; where it is empty, nothing is compared"), required=False),
        QUALITY_COLUMN,
    ),
    geometry=AS_POLYGONS,
    keep_features=True,
)
_AREA = Field("area", _("Area"), Kind.AREA)
_DIFF = Field("diff", _("Difference"), Kind.AREA)
_LIMIT = Field("limit", _("Limit"), Kind.AREA, 2)
_EXACT = Field("area_exact", _("Area before rounding"), Kind.AREA, 4)
OUTPUT = LayerOutput("OUTPUT", _("Parcel areas"), AS_POLYGONS, (_AREA, _DIFF, _LIMIT, _EXACT, *fields.VERDICT))
RESULTS = results_table(_PARCEL, _RECORDED, QUALITY_FIELD, _AREA, _DIFF, _LIMIT, _EXACT)
TOTAL_AREA = ValueOutput("TOTAL_AREA", _("Sum of the rounded areas"))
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
        _(
            "The difference is the rounded area minus the recorded one. The Czech limit takes the larger of the two. "
            "The Slovak limit a·√P − b takes the recorded one, and has no default numbers: "
            "give them in the own limits as sk_area=a b."
        ),
    )
    takes = (INPUT, LIMIT_SET, QUALITY, LIMITS)
    gives = (OUTPUT, RESULTS, TOTAL_AREA, PAST_LIMIT)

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
            digits = 2 if (np.nan_to_num(recorded) % 1).any() else 0
            compared = (replace(_RECORDED, digits=digits), replace(_DIFF, digits=digits), _LIMIT, QUALITY_FIELD)
            shown = (fields.ROW, _PARCEL, _EXACT, _AREA, *compared)
            caption = tr("Square metres, in the plane of the coordinates, rounded half up.")
            return [
                *_summary(run, result, recorded, digits),
                Table(tr("Areas"), shown, columns, notes, caption=caption),
                sections.limits_used(limits, result.limit_keys),
            ]

        outputs = {
            OUTPUT: lambda: _with_input(run, rows, columns),
            RESULTS: lambda: Features(columns, notes=notes),
            TOTAL_AREA: lambda: float(np.nansum(result.area)),
            PAST_LIMIT: lambda: int(result.past.sum()),
        }
        return Outcome(notes, outputs, protocol, rows.columns["id"])


def _with_input(run: Run, rows: Rows, columns: Columns) -> Features:
    source, features = rows.source, rows.content.features
    names = frozenset(field.name for field in OUTPUT.fields)
    # An earlier output gets new results in place of its old ones, unless the user compares against those.
    compared = run.algorithm.parameterAsString(run.parameters, "RECORDED_FIELD", run.context).lower()
    is_earlier = all(source.find(name) is not None for name in names) and compared not in names
    shapes = polygon_shapes(features, source.crs, source.wkb_type, rows.notes.failed)
    return Features(columns, shapes, rows.notes, Carried(source.fields, features, names if is_earlier else frozenset()))


def _summary(run: Run, result: AreaCheck, recorded: Floats, digits: int) -> list[Section]:
    solved, compared, past = np.isfinite(result.area), np.isfinite(result.diff), int(result.past.sum())
    facts: list[tuple[Field, object]] = [
        (Field("count", _("Parcels computed"), Kind.INTEGER), int(solved.sum())),
        (Field("total", TOTAL_AREA.label, Kind.AREA), result.area[solved].sum()),
        (Field("exact", _("Sum before rounding"), Kind.AREA, 2), result.exact[solved].sum()),
    ]
    if not compared.any():
        return [Paragraph(tr("No parcel has a recorded area, so none is compared.")), Facts(tr("Totals"), facts)]
    facts += [
        (Field("rule", LIMIT_SET.label), tr(LIMIT_SET.chosen_label(run))),
        (Field("compared", _("Parcels with a recorded area"), Kind.INTEGER), int(compared.sum())),
        (Field("area", _("Their area from coordinates"), Kind.AREA), result.area[compared].sum()),
        (Field("recorded", _("Their recorded area"), Kind.AREA, digits), recorded[compared].sum()),
        (Field("diff", _("Their difference"), Kind.AREA, digits), result.diff[compared].sum()),
    ]
    summary = tr("Compared parcels past the limit: {past} of {count}.", past=past, count=int(compared.sum()))
    return [Paragraph(summary, warning=bool(past)), Facts(tr("Totals"), facts)]
