"""The protocol of a transformation: its parameters, and how the common points fit."""

from __future__ import annotations

import numpy as np

from ....core.arrays import repeated
from ....core.office.transformation import Method
from ....core.office.transformation_checks import CommonPoints, Solution
from ....core.plane import length
from ....core.problems import RowNotes
from ....core.table import Columns, Field, Kind
from ....i18n import _, tr
from ...fields import common as fields
from ...model import Facts, Marks, Paragraph, Section, Sketch, Table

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


def common_columns(common: CommonPoints, solution: Solution) -> Columns:
    values = (*common.source.T, *common.target.T, *solution.residuals.T, length(solution.residuals), solution.misses)
    return dict(zip((field.name for field in COMMON_FIELDS), (common.ids, *values, common.used.astype(int))))


def method_paragraph(label: str, spreads: bool) -> Paragraph:
    spreading = tr("The residuals are spread by Jung's method.") if spreads else tr("The residuals are not spread.")
    return Paragraph(f"{tr('Method')}: {tr(label)}. {spreading}")


def moved_table(columns: Columns, notes: RowNotes) -> Table:
    """Of all the points, or of those other features that have a note."""
    if "y" in columns:
        return Table(tr("Transformed points"), (fields.ROW, fields.ID, fields.Y, fields.X), columns, notes)
    return Table(tr("Features with a warning"), (fields.ROW, fields.ID), columns, notes)


def fit_sections(method: Method, common: CommonPoints, solution: Solution, limit: float, turned: bool) -> list[Section]:
    columns = common_columns(common, solution)
    vectors = np.stack([common.target - solution.residuals, common.target], axis=1)[common.used]
    caption = tr("Given minus transformed, before any spreading. The miss is from a fit to the other points.")
    alone = {
        "id": np.concatenate([common.only_source, common.only_target]),
        "only_in": np.concatenate(
            [
                repeated(tr("Source system"), len(common.only_source)),
                repeated(tr("Target system"), len(common.only_target)),
            ]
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
