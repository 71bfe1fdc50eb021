from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core.arrays import Floats, Indices, first_text
from ...core.fieldwork.control.adjusting import adjust_survey
from ...core.network.model import Measured
from ...core.table import Field, Kind
from ...i18n import _
from ...layers.sink import Features
from ...report import LimitsUsed, Section
from ..fieldwork import book_sections
from ..fieldwork.inputs import CODE, OBSERVATIONS, SCALE_HELP
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.run import Run
from ..frame.writing.outputs import results_table
from .from_table import NETWORK_PARAMETERS, read_network
from .outputs import ADJUSTED, DOF, ELLIPSES, M0, REDUNDANCY, RESIDUALS, SIGHTS, STD_RES, VALUES, network_outputs
from .parameters import BLUNDER_SEARCH, ELLIPSE_SCALE, STATISTICS_HELP, least_blunder, read_options
from .protocol import network_sections
from .view import NetworkView

_PARTS = {
    Measured.DIRECTION: ("dir", Kind.ANGLE),
    Measured.DISTANCE: ("dist", Kind.LENGTH),
    Measured.HEIGHT_DIFFERENCE: ("dh", Kind.LENGTH),
}
_STATISTICS = {"v": VALUES[2], "r": REDUNDANCY, "std": STD_RES, "mde": VALUES[3]}


def _field(short: str, part: str, unit: Kind) -> Field:
    """`v_dir`, `r_dist`, `mde_dh` and so on."""
    field = _STATISTICS[short]
    return replace(field, name=f"{short}_{part}", suffix=f"({part})", kind=unit if field in VALUES else field.kind)


OUTPUT = replace(ADJUSTED, fields=(*ADJUSTED.fields, CODE))
RESULTS = results_table(
    *OBSERVATIONS.fields, *(_field(short, *part) for part in _PARTS.values() for short in _STATISTICS)
)


class AdjustNetwork(Algorithm):
    key = "adjust_network"
    title = _("Adjust network")
    family = Group.FIELD_WORK
    keywords = _("least squares, adjustment, network, error ellipse, blunder, free network")
    explanation = (
        _("Adjusts all directions, distances and trigonometric heights of an observation table by least squares."),
        STATISTICS_HELP,
        SCALE_HELP,
    )
    takes = (*NETWORK_PARAMETERS[:4], BLUNDER_SEARCH, *NETWORK_PARAMETERS[4:], ELLIPSE_SCALE)
    gives = (OUTPUT, ELLIPSES, RESIDUALS, SIGHTS, RESULTS, M0, DOF)

    def compute(self, run: Run) -> Outcome:
        given = read_network(run)
        book, rules = given.book, given.settings.rules
        limit = float(np.fmin(rules.mean_error(control=False), rules.at("gross_difference")))
        adjustment = adjust_survey(
            given.builder, given.built, read_options(run, least_blunder(run), limit), run.step(0.5)
        )
        for warning in adjustment.warnings:
            run.warn(warning)
        book.survey.tell_rows(book.notes)
        view = NetworkView(adjustment, given.axes, len(book.survey.ids), enlargement=run[ELLIPSE_SCALE])

        def points() -> Features:
            seen, features = book.survey.sightings, view.points()
            codes = first_text(seen.target, seen.code, len(book.survey.ids))[view.new]
            return replace(features, columns={**features.columns, "code": codes})

        def results() -> Features:
            by_sighting = _by_sighting(view, given.built.sighting, len(book.survey.sightings))
            return Features(book_sections.row_columns(book, by_sighting), notes=book.notes)

        def protocol() -> list[Section]:
            recorded = book_sections.measurements(book), book_sections.repeats(book.survey)
            return [*network_sections(view), *recorded, LimitsUsed(rules.used())]

        outputs = {**network_outputs(run, view), OUTPUT: points, RESULTS: results}
        return Outcome(book.notes, outputs, protocol, book.recorded.target)


def _by_sighting(view: NetworkView, sighting: Indices, count: int) -> dict[str, Floats]:
    columns = {}
    for kind, part in _PARTS.items():
        own = view.adjustment.network.measurements.kind == kind
        for short, field in _STATISTICS.items():
            column = columns[_field(short, *part).name] = np.full(count, np.nan)
            column[sighting[own]] = view.measurement_columns[field.name][own]
    return columns
