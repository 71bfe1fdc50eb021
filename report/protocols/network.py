"""The protocol of an adjustment."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...core.arrays import Indices, texts
from ...core.network.model import CONSTRAINED, IS_ANGULAR, NEEDS, PLANE, Measured
from ...core.network.naming import KIND_NAMES
from ...core.network.statistics import Scaling
from ...core.network.view import NetworkView
from ...core.table import Field, Kind
from ...i18n import _, describe, tr
from ..fields import common as fields
from ..fields.network import DOF_LABEL, ELLIPSE, ENDS, KIND, M0_LABEL, M_Z, REDUNDANCY, STD_RES, VALUES
from ..model import Facts, Marks, Section, Sketch, Table

_FINE = tuple(replace(field, digits=4) for field in (fields.Y, fields.X, fields.Z))


def summary(view: NetworkView) -> Facts:
    adjustment, unit = view.adjustment, view.m0_apriori
    solution, (low, high) = adjustment.solution, adjustment.m0_range
    verdict = (
        tr("passes")
        if low <= solution.m0 <= high
        else tr("fails: too large")
        if solution.m0 > high
        else tr("smaller than expected")
    )
    posterior = adjustment.options.scaling is not Scaling.A_PRIORI and adjustment.scale == solution.m0
    counts = {
        _("Measurements used"): int(solution.screened.used.sum()),
        _("Left out as blunders"): len(adjustment.left_out),
        _("Unknowns"): solution.unknowns,
        _("Defect"): solution.defect,
        DOF_LABEL: solution.dof,
        _("Iterations"): solution.iterations,
    }
    numbers = {
        _("m0 a priori"): unit,
        M0_LABEL: unit * solution.m0,
        _("Limit of the test value w"): adjustment.critical,
    }
    test = f"{unit * low:.2f} – {unit * high:.2f} ({100 * adjustment.options.confidence:g} %): {verdict}"
    words = {
        _("Test of m0"): tr("no redundancy") if math.isnan(low) else test,
        _("m0 in the deviations"): tr("a posteriori") if posterior else tr("a priori"),
    }
    items = (
        *((Field("", label, Kind.INTEGER), value) for label, value in counts.items()),
        *((Field("", label, Kind.NUMBER), value) for label, value in numbers.items()),
        *((Field("", label), value) for label, value in words.items()),
    )
    return Facts(tr("Adjustment"), items, in_line=True)


def fixed_points(view: NetworkView) -> Table:
    return Table(tr("Given points"), (fields.ID, fields.Y, fields.X, fields.Z), view.of_points(view.fixed))


def point_tables(view: NetworkView) -> Iterator[Table]:
    adjustment, new = view.adjustment, view.of_points(view.new)
    yield Table(tr("Adjusted points"), (fields.ID, *_FINE, fields.M_XY, M_Z), new, view.point_notes)
    if adjustment.solution.adjusted[:, 0].any():
        yield Table(tr("Deviations and error ellipses"), (fields.ID, fields.M_Y, fields.M_X, *ELLIPSE), new)
    network = adjustment.network
    held = view.new[((network.roles == CONSTRAINED) & np.isfinite(network.coordinates[:, 1:]))[view.new].any(axis=1)]
    shifts = (replace(field, digits=4) for field in (fields.DY, fields.DX, fields.DZ))
    yield Table(tr("Shifts of the constrained points"), (fields.ID, *shifts), view.of_points(held))


def undetermined(view: NetworkView) -> Table:
    lost = np.flatnonzero(view.adjustment.point_notes.failed)
    return Table(
        tr("Points not determined"), (fields.ID,), view.of_points(lost), view.adjustment.point_notes.select(lost)
    )


def measurement_tables(view: NetworkView) -> Iterator[Table]:
    """Those left out come first, in the order of the search."""
    kind, left_out = view.adjustment.network.measurements.kind, view.adjustment.left_out
    names = texts([describe(KIND_NAMES[own]) for own in Measured])[kind]
    columns = view.measurement_columns | {"kind": names}

    def table(title: str, shown: tuple[Field, ...], rows: Indices) -> Table:
        own = {field.name: columns[field.name][rows] for field in shown}
        return Table(title, shown, own, view.adjustment.notes.select(rows))

    yield table(tr("Left out as blunders"), (KIND, *ENDS), left_out)
    # With a column for the kind, a row would be too wide for the page.
    for own in np.unique(kind).tolist():
        rows, unit = np.flatnonzero(kind == own), Kind.ANGLE if IS_ANGULAR[own] else Kind.LENGTH
        *values, detectable = (replace(field, kind=unit) for field in VALUES)
        title = tr("Residuals: {kind}").format(kind=names[rows[0]])
        yield table(title, (*ENDS, *values, REDUNDANCY, STD_RES, detectable), rows)


def network_sketch(view: NetworkView, is_sjtsk: bool) -> Sketch:
    ids, measured = view.adjustment.network.ids, view.adjustment.network.measurements
    known, new = np.setdiff1d(view.fixed, view.new), view.new
    marks = Marks(ids[known], view.yx[known]), Marks(ids[new], view.yx[new], view.point_notes.warned)
    ellipses = view.ellipses[1] if NEEDS[measured.kind, PLANE].any() else None
    return Sketch(*marks, view.yx[np.column_stack(view.sights)], is_sjtsk, ellipses=ellipses)


def network_sections(view: NetworkView, is_sjtsk: bool) -> list[Section]:
    return [
        undetermined(view),
        *point_tables(view),
        summary(view),
        network_sketch(view, is_sjtsk),
        fixed_points(view),
        *measurement_tables(view),
    ]
