from __future__ import annotations

from dataclasses import replace

import numpy as np
from qgis.core import QgsFeature, QgsWkbTypes

from ...core.arrays import Floats, texts
from ...core.files import unwatched
from ...core.job.points import Contribution, JobTerrain
from ...core.problems import RowNotes, SurveyError, problem
from ...core.table import Field, Kind
from ...core.terrain.break_lines import TerrainFinding
from ...core.terrain.contours import MAJOR_EVERY, contours, multiples
from ...core.terrain.model import terrain_model
from ...i18n import _, describe
from ...layers.axes import Axes
from ...layers.geometry import shapes
from ...layers.geometry.polygons import read_rings
from ...layers.sink import Features
from ...layers.terrain import boundary_sides, united
from ...report import Section
from ...report.fields import common as fields
from ...report.protocols.site.terrain import FINDING_FIELDS, terrain_sections
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.as_step import AsStep, Drawn
from ..frame.parameters import Number, OptionalNumber
from ..frame.run import Run
from ..frame.writing.outputs import AS_LINES, AS_POINTS, AS_POLYGONS, LayerOutput
from .parts.boundary import BOUNDARY, TYPED_COLUMNS, read_bounds
from .parts.codes import CODE_LIST
from .parts.ground import BREAKLINES, ONLY, POINTS, read_ground

MAX_SIDE = OptionalNumber(
    "MAX_SIDE", _("Longest side on the rim (m); if empty, from the points' spacing"), None, 0.01, decimals=2
)
INTERVAL = Number("INTERVAL", _("Interval of contours (m)"), 1.0, 0.001, decimals=3)
OUTPUT = LayerOutput(
    "OUTPUT", _("Terrain"), AS_POLYGONS, (Field("slope", _("Slope, %"), Kind.NUMBER, 1), *fields.VERDICT)
)
CONTOURS = LayerOutput(
    "CONTOURS", _("Contours"), AS_LINES, (replace(fields.Z, digits=2), Field("major", _("Major"), Kind.INTEGER))
)
FINDINGS = LayerOutput("FINDINGS", _("Findings in the terrain"), AS_POINTS, FINDING_FIELDS)
_MOST_TOLD = 20


class TerrainModel(Algorithm):
    key = "terrain_model"
    title = _("Terrain and contours")
    family = Group.SITE_PLAN
    keywords = _("terrain, TIN, DTM, triangulation, contours, break lines, surface")
    explanation = (
        _("Makes a surface of triangles from points with heights, keeping every break line, and draws its contours."),
        _(
            "A break line with no heights takes them from the points at its vertices. Long triangles on the rim are "
            "peeled off, unless a boundary is given and no longest side."
        ),
        _("Unless you give break lines, they come from the points' codes."),
        _(
            "A height that stands off its neighbours is a finding, and so is a run of points that share one step. "
            "Such points stay in the surface, and their triangles get a warning."
        ),
    )
    takes = (POINTS, BREAKLINES, BOUNDARY, MAX_SIDE, INTERVAL, CODE_LIST, ONLY)
    gives = (OUTPUT, CONTOURS, FINDINGS)
    as_step = AsStep(
        POINTS,
        (BOUNDARY,),
        TYPED_COLUMNS,
        referring=BOUNDARY,
        is_terrain=True,
        drawn=(
            Drawn("terrain_findings", FINDINGS, wkb_type=QgsWkbTypes.Type.Point),
            Drawn("contours", CONTOURS, wkb_type=QgsWkbTypes.Type.LineStringZ),
            Drawn("terrain", OUTPUT, wkb_type=QgsWkbTypes.Type.PolygonZ, is_hidden=True),
        ),
        plain=(ONLY.name,),
        known=(TYPED_COLUMNS[1].name,),
        code_list=CODE_LIST.name,
    )

    def compute(self, run: Run) -> Outcome:
        ground, interval = read_ground(run), run[INTERVAL]
        axes, boundary = ground.axes, _one_boundary(run, ground.axes, ground.name)
        terrain = terrain_model(ground.points, ground.lines, boundary, run[MAX_SIDE], ground.stations, run.step(0.5))
        surface, findings = terrain.surface, terrain.findings
        for finding in findings[:_MOST_TOLD]:
            run.warn(problem("at_place", y=finding.yx[0], x=finding.yx[1], cause=finding.problem))
        if len(findings) > _MOST_TOLD:
            run.warn(problem("further_findings", count=len(findings) - _MOST_TOLD))
        steps = multiples(surface, interval)
        # Three times 0.1 is a little over 0.3, and would pass by a point at that very height.
        heights = np.round(steps * interval, 9)
        lines = contours(surface, heights, run.step(0.1))
        of_lines = {"z": heights[lines.levels], "major": steps[lines.levels] % MAJOR_EVERY == 0}
        triangles = shapes.triangles(axes, surface.yx, surface.z, surface.triangles)
        outputs = {
            OUTPUT: lambda: Features({"slope": 100 * surface.slopes}, triangles, terrain.notes),
            CONTOURS: lambda: Features(
                of_lines, shapes.polylines(axes, lines.yx, np.repeat(of_lines["z"], lines.sizes), lines.sizes)
            ),
            FINDINGS: lambda: _finding_features(findings, axes),
        }

        def protocol() -> list[Section]:
            return terrain_sections(terrain, len(ground.lines.names), lines, interval, axes.is_sjtsk)

        ids = ground.points.ids[terrain.used]
        said = Contribution(used=ids, terrain=JobTerrain(surface, terrain.notes, ids))
        wording = _("Point {row}: {note}")
        return Outcome(ground.notes, outputs, protocol, ground.ids, for_job=lambda: said, result_wording=wording)


def _one_boundary(run: Run, axes: Axes, layer: str) -> Floats | None:
    """All the polygons together. Where two overlap or adjoin, no side stays between them."""
    if (bounds := read_bounds(run, axes, layer)) is None:
        return None
    rows, notes = bounds.rows, bounds.rows.notes
    if notes.failed.any():
        row = int(notes.failed.argmax())
        raise SurveyError("boundary_fails", layer=rows.source.name, row=row + 1, cause=notes.first_problems()[row])
    if len(rows) == 1:
        return bounds.sides[0]
    union = QgsFeature()
    union.setGeometry(united(rows.content.features))
    return boundary_sides(read_rings([union], rows.source.crs, layer, RowNotes(1), run.warn, unwatched)[1], 1)[0]


def _finding_features(findings: list[TerrainFinding], axes: Axes) -> Features:
    yx = np.array([each.yx for each in findings]).reshape(-1, 2)
    columns = {name: texts([getattr(each, name) for each in findings]) for name in ("cause", "point")}
    columns |= {"y": yx[:, 0], "x": yx[:, 1], "size": np.array([each.dz for each in findings])}
    return Features(columns | {"note": texts([describe(each.problem) for each in findings])}, shapes.points(axes, yx))
