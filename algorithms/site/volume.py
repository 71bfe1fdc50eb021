from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from qgis.core import QgsGeometry, QgsWkbTypes

from ...core.arrays import Floats, Mask, Texts, texts
from ...core.job.points import Contribution, JobTerrain
from ...core.office.areas import plane_areas
from ...core.problems import WARNING, RowNotes, SurveyError, problem
from ...core.sjtsk import placeholder_heights
from ...core.terrain.clipping import clipped
from ...core.terrain.surface import Surface
from ...core.terrain.volume import place_of_overlap, volume
from ...i18n import _
from ...layers.axes import Axes, require_same_system
from ...layers.geometry import shapes
from ...layers.geometry.polygons import polygon_shapes
from ...layers.sink import Features
from ...layers.terrain import outline_of, read_surface, united
from ...report import Section
from ...report.fields import common as fields
from ...report.protocols.site.volume import VOLUME_FIELDS, volume_sections
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.as_step import AsStep, Drawn
from ..frame.parameters import OptionalNumber
from ..frame.reading.tables import Column, LayerWithColumns
from ..frame.run import Parameter, Run
from ..frame.writing.outputs import AS_POLYGONS, LayerOutput, ValueOutput
from ..office.parts.cadastre import CORNER_POINTS
from .parts.boundary import BOUNDARY, NAME, TYPED_COLUMNS, Bounds, read_bounds

_UNCOVERED = 0.01
"""Metres along a boundary. A strip so narrow only shows that its corners were rounded."""


@dataclass(frozen=True)
class Model:
    name: str
    axes: Axes
    surface: Surface
    notes: RowNotes
    """Of its triangles."""
    ids: Texts
    """Of the points that it is made of, where a job knows them."""


class _Triangles(LayerWithColumns, Parameter[Model]):
    def read(self, run: Run) -> Model:
        if isinstance(held := run.held.get(self.name), JobTerrain):
            run.state(self.label, held.name)
            return Model(held.name, run[CORNER_POINTS].axes, held.surface, held.notes, held.ids)
        source = self.open(run)
        rows = self.read_rows(run, source, self.further)
        axes, surface, owners = read_surface(source, rows.content.features, run.warn, run.step(0.15))
        rows.content.features.clear()
        run.step(0.0)
        if (place := place_of_overlap(surface)) is not None:
            raise SurveyError("triangles_overlap", layer=source.name, y=place[0], x=place[1])
        notes = RowNotes(len(surface))
        notes.warn(rows.columns["status"][owners] == WARNING, "earlier_note", note=rows.columns["note"][owners])
        if axes.is_sjtsk:
            notes.warn(placeholder_heights(surface.z)[surface.triangles].any(axis=1), "corner_at_zero")
        return Model(source.name, axes, surface, notes, texts([]))


_VERDICT = tuple(Column(field, required=False) for field in fields.VERDICT)
SURFACE = _Triangles("SURFACE", _("Surface: a terrain"), (), False, AS_POLYGONS, True, _VERDICT)
BASE = _Triangles("BASE", _("Base: another terrain"), (), True, AS_POLYGONS, True, _VERDICT)
LEVEL = OptionalNumber("LEVEL", _("Base: a level (m)"), decimals=3)
OUTPUT = LayerOutput("OUTPUT", _("Volumes"), AS_POLYGONS, (NAME.field, *VOLUME_FIELDS, *fields.VERDICT))
ABOVE, BELOW = (
    ValueOutput("ABOVE", _("Volume above the base (m³)")),
    ValueOutput("BELOW", _("Volume below the base (m³)")),
)


class Volume(Algorithm):
    key = "volume"
    title = _("Volume")
    family = Group.SITE_PLAN
    keywords = _("volume, cut and fill, earthworks, excavation, heap, stockpile")
    explanation = (
        _("Computes the volume between a surface and another surface, or a level, within each boundary."),
        _(
            "The surfaces are the triangles of “Terrain and contours”. They are cut by each other with no grid, so "
            "the result is exact for the two models. With no boundary, it is of all that both cover."
        ),
        _("With the new survey as the surface and the old one as the base, above is fill and below is cut."),
    )
    takes = (SURFACE, BASE, LEVEL, BOUNDARY, CORNER_POINTS)
    gives = (OUTPUT, ABOVE, BELOW)
    as_step = AsStep(
        CORNER_POINTS,
        (BOUNDARY,),
        TYPED_COLUMNS,
        referring=BOUNDARY,
        surfaces=(SURFACE, BASE),
        drawn=(Drawn("volumes", OUTPUT, wkb_type=QgsWkbTypes.Type.MultiPolygon),),
        known=(TYPED_COLUMNS[1].name,),
    )

    def compute(self, run: Run) -> Outcome:
        if run.is_set(BASE.name) == ((level := run[LEVEL]) is not None):
            raise SurveyError("base_or_level", base=BASE.name, level=LEVEL.name)
        model, base = run[SURFACE], run[BASE] if level is None else None
        if base:
            require_same_system(model.axes, model.name, base.axes, base.name)
        run.state_system(model.axes.name)
        under = base.surface if base else level or 0.0
        bounds = read_bounds(run, model.axes, model.name)
        notes = bounds.rows.notes if bounds else RowNotes(1)
        results, pieces, progress = np.full((3, len(notes)), np.nan), [], run.step(0.7)
        for row in np.flatnonzero(~notes.failed).tolist():
            piece, parents = model.surface, np.arange(len(model.surface))
            if bounds:
                piece, parents = clipped(piece, bounds.sides[row], lambda _done: progress(row / len(notes)))  # noqa: B023
            found = volume(piece, under, lambda done: progress((row + done) / len(notes)))  # noqa: B023
            notes.fail([row] * (found.area <= 0), "nothing_covered")
            if found.area > 0:
                results[:, row] = found[:3]
                pieces.append(piece)
                _inherit_doubt(notes, row, model, np.isin(np.arange(len(model.surface)), parents[found.of_surface]))
                _inherit_doubt(notes, row, base, found.of_base)
        covered, above, below = results
        area, uncovered, outlines = (
            _bounded(run, bounds, covered) if bounds else _in_common(model, base, covered, notes)
        )
        names = bounds.rows.columns["id"] if bounds else texts([""])
        names = texts([name or str(row) for row, name in enumerate(names.tolist(), 1)])
        columns = {
            "id": names,
            "area": area,
            "above": above,
            "below": below,
            "balance": above - below,
            "uncovered": uncovered,
        }
        outputs = {
            OUTPUT: lambda: Features(columns, outlines, notes),
            ABOVE: lambda: float(np.nansum(above)),
            BELOW: lambda: float(np.nansum(below)),
        }

        def protocol() -> list[Section]:
            return volume_sections(columns, notes, pieces, under, bounds.sides if bounds else (), model.axes.is_sjtsk)

        corners = bounds.rows.boundaries if bounds else None
        used = np.concatenate([model.ids, base.ids if base else [], corners.numbers if corners else []])
        return Outcome(notes, outputs, protocol, names, for_job=lambda: Contribution(used=used, parcels=corners))


def _inherit_doubt(notes: RowNotes, row: int, model: Model | None, is_used: Mask) -> None:
    if model and len(doubted := np.flatnonzero(model.notes.warned & is_used)):
        cause = model.notes.select(doubted[:1]).first_warnings()[0]
        notes.warn([row], "surface_in_doubt", layer=model.name, count=len(doubted), cause=cause)


def _bounded(run: Run, bounds: Bounds, covered: Floats) -> tuple[Floats, Floats, shapes.Shapes]:
    """Returns each boundary's area, what the surfaces leave of it, and its polygon."""
    rows = bounds.rows
    area = np.where(rows.notes.failed, np.nan, plane_areas(bounds.rings, len(rows)))
    lengths = np.array([np.hypot(*(sides[:, 1] - sides[:, 0]).T).sum() for sides in bounds.sides])
    uncovered = np.maximum(area - covered, 0)
    rows.notes.warn(uncovered > _UNCOVERED * lengths / 2, "boundary_not_covered", uncovered=uncovered, area=area)
    polygons = [each for each, has_failed in zip(rows.content.features, rows.notes.failed) if not has_failed]
    twice = np.nansum(area) - united(polygons).area() if len(polygons) > 1 else 0.0
    if twice > _UNCOVERED * lengths.sum() / 2:
        run.warn(problem("boundaries_overlap", area=twice))
    return (
        area,
        uncovered,
        polygon_shapes(rows.content.features, rows.source.crs, rows.source.wkb_type, rows.notes.failed),
    )


def _in_common(
    model: Model, base: Model | None, covered: Floats, notes: RowNotes
) -> tuple[Floats, Floats, shapes.Shapes]:
    """The same where no boundary is given. Two surveys never cover quite the same, so the rest is only a remark."""
    outline, alone = outline_of(model.surface, model.axes), np.maximum(model.surface.areas.sum() - covered, 0)
    if base:
        outline = outline.intersection(outline_of(base.surface, model.axes))
        of_base = base.surface.areas.sum() - covered
        notes.remark(np.maximum(alone, of_base) > _UNCOVERED, "surfaces_differ_in_extent", surface=alone, base=of_base)
    parts = [part for part in outline.asGeometryCollection() if part.type() == QgsWkbTypes.GeometryType.PolygonGeometry]
    common = QgsGeometry.collectGeometry(parts)
    common.convertToMultiType()
    return covered, alone, shapes.listed(model.axes.crs, QgsWkbTypes.Type.MultiPolygon, [common])
