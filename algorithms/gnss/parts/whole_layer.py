"""A layer of any geometry, or a table of points, on its way from one system to the other."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from qgis.core import QgsFeature, QgsFeatureSink, QgsWkbTypes

from ....core.arrays import Floats, Indices, Mask, Points, Texts, repeated, take
from ....core.files import Progress
from ....core.problems import RowNotes
from ....core.table import Columns, Field
from ....layers.axes import Axes
from ....layers.geometry import shapes
from ....layers.geometry.wkb import WkbVertices
from ....layers.sink import Carried, Features, Layout, layout_of, write_onto_carried
from ....layers.values import text_of
from ....report.fields import common as fields
from ...frame.reading.points import LayerOfPoints
from ...frame.reading.tables import Column, Rows
from ...frame.reading.verdicts import has_verdict, with_earlier_verdict
from ...frame.run import Parameter, Run
from ...frame.writing.outputs import LayerOutput

NUMBER_AND_VERDICT = tuple(Column(field, required=False) for field in (fields.ID, *fields.VERDICT))


class WholeLayer:
    """Each row of a table is one vertex."""

    def __init__(self, rows: Rows) -> None:
        self.rows, self.source = rows, rows.source
        geometries = map(QgsFeature.geometry, rows.content.features)
        self.vertices = None if rows.source.is_table else WkbVertices(geometries)
        self.owners: Indices = self.vertices.owners if self.vertices else np.arange(len(rows))
        self._sizes = np.bincount(self.owners, minlength=len(rows))
        self._first = np.cumsum(self._sizes) - self._sizes

    @property
    def is_points(self) -> bool:
        return self.source.is_table or self.source.has_points

    def names(self, among: Mask | None = None) -> Texts:
        """The ids of some features, in an array for all. Reading every one would take a tenth of the run."""
        features, names = self.rows.content.features, repeated("", len(self.rows))
        if self.source.has("id"):
            rows = np.arange(len(names)) if among is None else np.flatnonzero(among)
            column = self.source.header.places["id"].column
            names[rows] = [text_of(features[row][column]) for row in rows.tolist()]
        return names

    def column(self, name: str) -> Floats:
        """By vertex. A line has many heights, so one in its attributes stands for none of them."""
        return self.rows.columns[name][self.owners] if self.is_points else np.full(len(self.owners), np.nan)

    def drawn_heights(self) -> Floats:
        """A layer that is 3D in name only has Z = 0 throughout."""
        z = self.vertices.z if self.vertices else np.zeros(len(self.owners))
        return z if np.nan_to_num(z).any() else np.full(len(z), np.nan)

    def notes_of(self, of_vertices: RowNotes) -> RowNotes:
        """A feature gets the notes of one vertex: the first that has failed, or else the first with a warning."""
        notes = self.rows.notes.copy()
        notes.fail(self._sizes == 0, "no_position")
        telling = np.where(self._sizes > 0, self._first, -1)
        for noted in (of_vertices.warned, of_vertices.failed):
            owners, first = np.unique(self.owners[noted], return_index=True)
            telling[owners] = np.flatnonzero(noted)[first]
        notes.take_over(of_vertices.spread(telling))
        return with_earlier_verdict(notes, self.rows) if "status" in self.rows.present else notes

    def by_feature(self, of_vertices: Columns, failed: Mask | None = None) -> dict[str, Floats]:
        """NaN for a feature that is not one point, or has `failed`."""
        vertex = np.where((self._sizes == 1) & (True if failed is None else ~failed), self._first, -1)
        return {name: take(values, vertex) for name, values in of_vertices.items()}

    def protocol_columns(self, given: Columns, computed: Columns) -> Columns:
        """`given` is by vertex, and `computed` by feature."""
        return {**self.rows.numbered(), "id": self.names(), **self.by_feature(given), **computed}

    def moved(self, axes: Axes, yx: Points, z: Floats, columns: Columns, notes: RowNotes) -> Features:
        """A feature that has failed keeps its attributes, and has no geometry."""
        if self.vertices is None:
            placed = np.where(notes.failed[:, None], np.nan, yx)
            drawn = shapes.points(axes, placed, np.where(notes.failed, 0.0, z))
        else:
            # 0 stands for no height: the other system's must not stay, and a Shapefile cannot hold NaN.
            blobs = self.vertices.moved(axes.to_layer(yx), np.nan_to_num(z))
            drawn = shapes.from_wkb(axes.crs, self.source.wkb_type, blobs, ~notes.failed)
        replaced = frozenset(("status", "note") if has_verdict(self.rows) else ())
        return Features(columns, drawn, notes, Carried(self.source.fields, self.rows.content.features, replaced))


@dataclass(frozen=True, eq=False)
class InputLayer(LayerOfPoints, Parameter[WholeLayer]):
    positions: tuple[tuple[str, str], ...] = ()
    """The pairs of columns that may give the position in a table, the best first. Only one is read, if any."""

    def read(self, run: Run) -> WholeLayer:
        source, columns = self.open(run), (*self.columns, *self.further)
        pair = next((pair for pair in self.positions if source.has(*pair)), self.positions[0])
        unread = {name for each in self.positions for name in each} | {"id"}
        position = [replace(each, required=True) for each in columns if source.is_table and each.name in pair]
        return WholeLayer(
            self.read_rows(run, source, [*position, *(each for each in columns if each.name not in unread)])
        )


class WholeLayerOutput(LayerOutput):
    """Only points get the fields of a position."""

    def _fields_of(self, content: Features) -> tuple[Field, ...]:
        kind = QgsWkbTypes.geometryType(content.shapes.wkb_type) if content.shapes else None
        return self.fields if kind == QgsWkbTypes.GeometryType.PointGeometry else fields.VERDICT

    def layout(self, content: Features) -> Layout:
        return layout_of(self._fields_of(content), content)

    def fill(self, sink: QgsFeatureSink, run: Run, content: Features, progress: Progress) -> None:
        write_onto_carried(sink, self._fields_of(content), content, run.angle_unit, progress)
