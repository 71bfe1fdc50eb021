"""The common points of `transform_points`: matching them, and showing how they fit."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Indices, Mask, Points, Texts, repeated, texts
from ...core.office.transformation import Method
from ...core.office.transformation_checks import Solution
from ...core.plane import length
from ...core.point_field.comparison import match
from ...core.points import IdIndex, some_ids
from ...core.problems import RowNotes, SurveyError, problem
from ...core.table import Columns, Field, Kind
from ...i18n import _, tr
from ...report import Facts, Marks, Section, Sketch, Table
from ...report.sketch.view import round_down
from ..frame import fields
from ..frame.reading.points import PointLayer
from ..frame.run import Run

_GIVEN = (
    Field("y_source", _("Source y"), Kind.LENGTH),
    Field("x_source", _("Source x"), Kind.LENGTH),
    fields.Y,
    fields.X,
)
RESIDUAL_FIELDS = (
    Field("vy", _("v_y"), Kind.LENGTH),
    Field("vx", _("v_x"), Kind.LENGTH),
    Field("vp", _("v_p"), Kind.LENGTH),
    Field("miss", _("Miss if left out"), Kind.LENGTH),
)
USED = Field("used", _("Used"), Kind.INTEGER)
COMMON_FIELDS = (fields.ID, *_GIVEN, *RESIDUAL_FIELDS, USED)
_VECTOR_SHARE = 0.15
"""Of the common points' extent: what the longest vector may take."""


@dataclass(frozen=True)
class CommonPoints:
    ids: Texts
    source: Points
    target: Points
    used: Mask
    only_source: Texts
    only_target: Texts

    def columns(self, solution: Solution) -> Columns:
        values = (*self.source.T, *self.target.T, *solution.residuals.T, length(solution.residuals), solution.misses)
        return dict(zip((field.name for field in COMMON_FIELDS), (self.ids, *values, self.used.astype(int))))

    def magnification(self, solution: Solution) -> float:
        """A floor of 1 mm keeps rounding noise from being blown up into an error."""
        longest = max(length(solution.residuals[self.used]).max(), 0.001)
        return round_down(max(_VECTOR_SHARE * np.ptp(self.target[self.used], axis=0).max() / longest, 1.0))


def common_points(run: Run, source: PointLayer, target: PointLayer, excluded: str) -> CommonPoints:
    first, second = source.points, target.points
    matches = match(first, second)
    only_source, only_target = first.ids[matches.only_first], second.ids[matches.only_other]
    broken = matches.notes.failed & (first.first == np.arange(len(first)))
    broken[matches.only_first] = False
    for point_id in first.ids[broken]:
        for layer in (source, target):
            notes = RowNotes(1)
            layer.points.locate(texts([point_id]), notes)
            for causes in notes.problems().values():
                run.warn(problem("common_unusable", layer=layer.name, cause=causes[0]))
    if not (matches.counted.any() or broken.any()):
        examples = {"first": first.ids[0], "second": second.ids[0]}
        raise SurveyError("no_commons", layer=source.name, other=target.name, **examples)
    for layer, alone in ((source, only_source), (target, only_target)):
        if len(alone):
            text = _("{count} point(s) are in {layer} only, and are not common points: {ids}.")
            run.inform(text, count=len(alone), layer=layer.name, ids=some_ids(alone))
    rows = np.flatnonzero(matches.counted)
    partners = matches.partner[rows]
    in_source, in_target = _named(excluded, first.index, second.index)
    used = ~np.isin(rows, in_source) & ~np.isin(partners, in_target)
    return CommonPoints(first.ids[rows], first.yx[rows], second.yx[partners], used, only_source, only_target)


def _named(text: str, first: IdIndex, second: IdIndex) -> tuple[Indices, Indices]:
    """Where the listed ids stand in either layer. A space parts two ids, unless a point is called so."""
    names = []
    for entry in filter(None, map(str.strip, re.split(r"[,;\n]", text))):
        names += [entry] if max(first.find([entry])[0], second.find([entry])[0]) >= 0 else entry.split()
    in_first, in_second = first.find(names), second.find(names)
    unknown = (in_first < 0) & (in_second < 0)
    if unknown.any():
        raise SurveyError("unknown_excluded", ids=some_ids(texts(names)[unknown]))
    return in_first, np.where(in_first < 0, in_second, -1)


def fit_sections(method: Method, common: CommonPoints, solution: Solution, limit: float, turned: bool) -> list[Section]:
    columns = common.columns(solution)
    vectors = np.stack([common.target - solution.residuals, common.target], axis=1)[common.used]
    caption = tr("Given minus transformed, before any spreading. The miss is from a fit to the other points.")
    alone = {
        "id": np.concatenate([common.only_source, common.only_target]),
        "only_in": np.concatenate(
            [repeated("SOURCE", len(common.only_source)), repeated("TARGET", len(common.only_target))]
        ),
    }
    doubtful = (
        np.isin(np.arange(len(common.ids)), solution.suspects) if len(solution.suspects) else solution.notes.warned
    )
    return [
        _parameters(method, common, solution),
        Sketch(Marks(common.ids, common.target, doubtful), None, turned=turned, vectors=vectors),
        Table(tr("Common points"), (fields.ID, *_GIVEN), columns),
        Table(
            tr("Residuals"), (fields.ID, *RESIDUAL_FIELDS), columns, solution.notes, {"vp": f"≤ {limit:g} m"}, caption
        ),
        Table(tr("Points in one layer only"), (fields.ID, fields.ONLY_IN), alone),
    ]


def _parameters(method: Method, common: CommonPoints, solution: Solution) -> Facts:
    key = solution.transformation
    scales = [(_("Scale"), key.scale)]
    if method is Method.AFFINE:
        scales += zip((_("Greatest scale"), _("Least scale")), key.extreme_scales)
    items = [
        (Field("count", _("Common points used"), Kind.INTEGER), int(common.used.sum())),
        (Field("redundancy", _("Redundancy"), Kind.INTEGER), solution.redundancy),
        (Field("m0", _("m0 of a coordinate"), Kind.LENGTH, 4), solution.m0),
        (Field("rotation", _("Rotation"), Kind.DIRECTION, 5), key.rotation),
        *((Field("scale", label, Kind.NUMBER, 8), scale) for label, scale in scales),
        (Field("formula", _("Formula")), "Y = Y0 + a·y + b·x; X = X0 + c·y + d·x"),
        *((Field(name, name, Kind.LENGTH, 4), value) for name, value in zip(("Y0", "X0"), key.shift)),
        *((Field(name, name, Kind.NUMBER, 12), value) for name, value in zip("abcd", key.matrix.ravel())),
    ]
    return Facts(tr("Parameters"), items)
