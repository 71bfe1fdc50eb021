"""What the surveyor gives a geometric plan: new boundaries, typed or drawn, and the numbers of parcels."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from qgis.core import QgsProcessing

from ....core.cadastre import codes
from ....core.cadastre.change.point_numbers import PointBook, stretches
from ....core.cadastre.change.request import Boundary, Naming
from ....core.cadastre.map import ParcelNumber
from ....core.points import PointSet
from ....core.problems import RowNotes, SurveyError, problem
from ....core.table import Field
from ....i18n import _
from ....layers.axes import Axes, axes_of_layer, usual_sjtsk
from ....layers.geometry.wkb import WkbVertices
from ....report.protocols.office.geometric_plan import OF_PARCEL
from ...frame.parameters import Text
from ...frame.reading.points import COORDINATES, DESCRIBED, POINTS_WITH_HEIGHTS, LayerOfPoints, placed
from ...frame.reading.tables import Column, LayerWithColumns, Rows
from ...frame.run import Parameter, Run

POINTS = replace(
    POINTS_WITH_HEIGHTS,
    label=_("Measured points"),
    optional=True,
    heights=False,
    computes_with_heights=False,
    further=(*POINTS_WITH_HEIGHTS.further, *DESCRIBED),
)
TYPED_BOUNDARIES = Text("TYPED_BOUNDARIES", _("New boundaries by numbers, such as 156-1272 1 2; 7 8 9 10 7"))
_PART = Column(Field("part", _("Part")), required=False)


class _Lines(LayerWithColumns, Parameter[Rows]):
    def read(self, run: Run) -> Rows:
        source = self.open(run)
        if source.is_table or source.has_points:
            raise SurveyError("not_boundaries", layer=source.name)
        return self.read_rows(run, source, self.further)


class _Namings(LayerOfPoints, Parameter[list[Naming]]):
    def read(self, run: Run) -> list[Naming]:
        return _namings(run) if run.is_set(self.name) else []


BOUNDARIES = _Lines(
    "BOUNDARIES",
    _("New boundaries as lines, or the parts of a division"),
    optional=True,
    geometry=QgsProcessing.SourceType.TypeVectorAnyGeometry,
    keep_features=True,
    further=(_PART,),
)
NUMBER = Column(
    OF_PARCEL, _("such as 123/4 or st. 5; if it is empty, the next reserved one"), False, may_have_gaps=True
)
_CODED = {
    Column(
        Field("land_type", _("Land type")), _("its code, such as 5 for a garden or 13 for a building"), False
    ): codes.LAND_TYPES,
    Column(Field("land_use", _("Land use")), _("its code"), False): codes.LAND_USES,
    Column(
        Field("build_type", _("Type of building")), _("its code, such as 1 for one with a house number"), False
    ): codes.BUILDING_TYPES,
    Column(Field("build_use", _("Use of building")), _("its code"), False): codes.BUILDING_USES,
}
_ACQUIRER = Column(Field("acquirer", _("Acquirer")), _("a number or a letter for the table of the plan"), False)
PARCELS = _Namings(
    "PARCELS",
    _("Numbers of parcels: a point in each"),
    (NUMBER, *_CODED, _ACQUIRER),
    optional=True,
    geometry=QgsProcessing.SourceType.TypeVectorPoint,
    further=COORDINATES,
)
TYPED_PARCELS = (NUMBER, *(replace(each, required=True) for each in COORDINATES), *_CODED, _ACQUIRER)
"""The columns of a step's table."""
CODE_NAMES = {column.name: names for column, names in _CODED.items()}


def measured_points(run: Run) -> PointSet:
    if not run.is_set(POINTS.name):
        return PointSet.none()
    layer = run[POINTS]
    _require_sjtsk(layer.axes, layer.name)
    return layer.points


def _require_sjtsk(axes: Axes, layer: str) -> None:
    if not axes.shares_numbers_with(usual_sjtsk()):
        raise SurveyError("not_on_the_map", layer=layer, crs=axes.name)


def _stop_on_failure(notes: RowNotes, layer: str) -> None:
    """A plan that lacks one of its rows is another plan."""
    if notes.failed.any():
        row = int(notes.failed.argmax())
        raise SurveyError("plan_row_fails", layer=layer, row=row + 1, cause=notes.first_problems()[row])


def read_boundaries(run: Run, book: PointBook) -> list[Boundary]:
    return [*book.typed(run[TYPED_BOUNDARIES]), *(_drawn(run, book) if run.is_set(BOUNDARIES.name) else ())]


def _drawn(run: Run, book: PointBook) -> list[Boundary]:
    rows = run[BOUNDARIES]
    source = rows.source
    rows.notes.fail(np.array([feature.geometry().isEmpty() for feature in rows.content.features]), "no_boundary_drawn")
    _stop_on_failure(rows.notes, source.name)
    parts = [part for feature in rows.content.features for part in feature.geometry().asGeometryCollection()]
    found = WkbVertices(parts)
    notes = RowNotes(len(found.ordinates))
    axes = axes_of_layer(source.crs, found.ordinates, source.name, notes, run.warn)
    _require_sjtsk(axes, source.name)
    yx, is_middle = axes.to_survey(found.ordinates).tolist(), np.isin(np.arange(len(notes)), found.arc_middles).tolist()
    sizes = found.rings()[0] if len(found.rings()[0]) else np.bincount(found.owners)
    ends = np.cumsum(sizes).tolist()
    lines = [
        stretches([book.at(tuple(each)) for each in yx[start:end]], is_middle[start:end])
        for start, end in zip([0, *ends], ends)
    ]
    return list(_cuts(lines) if _PART.name in rows.present and len(found.rings()[0]) else filter(None, lines))


def _cuts(rings: list[Boundary]) -> Iterator[Boundary]:
    """The sides that two parts of a division share, since their others are the old parcel's. A lone part is a ring."""
    sides = [[frozenset(stretch.vertices) for stretch in ring] for ring in rings]
    counts = Counter(side for of_ring in sides for side in of_ring)
    for ring, of_ring in zip(rings, sides):
        shared: list[Boundary] = [[stretch] for stretch, side in zip(ring, of_ring) if counts[side] > 1]
        yield from shared or [ring] * bool(ring)


def _namings(run: Run) -> list[Naming]:
    source = PARCELS.open(run)
    if not (source.has_points or source.has("y", "x")):
        raise SurveyError("not_points", layer=source.name)
    required = replace(NUMBER, required=not source.has(NUMBER.name))
    rows = PARCELS.read_rows(run, source, (required, *PARCELS.columns[1:], *COORDINATES), vertices=source.has_points)
    rows.columns["id"] = typed = rows.columns[NUMBER.name]
    listing, axes = placed(run, rows)
    _require_sjtsk(axes, source.name)
    notes, numbers = listing.notes.without("no_id"), list(map(ParcelNumber.read, typed))
    notes.fail(
        np.array([bool(text) and not number for text, number in zip(typed, numbers)]),
        "not_a_parcel_number",
        value=typed,
    )
    values = [[text.removesuffix(".0") for text in rows.columns[column.name]] for column in _CODED]
    for (column, allowed), cells in zip(_CODED.items(), values):
        notes.fail_each(
            (row, problem("unknown_cadastre_code", value=cell, column=column.name, codes=", ".join(allowed)))
            for row, cell in enumerate(cells)
            if cell and cell not in allowed
        )
    _stop_on_failure(notes, source.name)
    return [
        Naming(tuple(yx), number, land_type, land_use, acquirer, *building)
        for yx, number, acquirer, land_type, land_use, *building in zip(
            listing.yx.tolist(), numbers, rows.columns["acquirer"], *values
        )
    ]
