from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core.arrays import Floats, Indices
from ...core.fieldwork.books.reduced import Book
from ...core.fieldwork.findings import RecordKind
from ...core.fieldwork.jobs.network import compute_network
from ...core.network.model import Measured
from ...core.network.view import NetworkView
from ...core.points.codes import all_codes
from ...core.table import Field, Kind
from ...i18n import _
from ...layers.sink import Features
from ...report import LimitsUsed, Section
from ...report.fields import common as fields
from ...report.fields.network import REDUNDANCY, STD_RES, VALUES
from ...report.protocols.fieldwork.book import whole_book
from ...report.protocols.levelling import levelling_chapter
from ...report.protocols.network import network_sections
from ..fieldwork.parts.findings import FINDINGS, FINDINGS_HELP, Findings, origin_of_levelling
from ..fieldwork.reading.observations import OBSERVATIONS, read_observations
from ..fieldwork.reading.settings import (
    ADDED_KNOWN_ERROR,
    SCALE_HELP,
)
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.reading.points import POINTS_WITH_HEIGHTS
from ..frame.run import Run
from ..frame.writing.outputs import results_table
from ..levelling.parts.beside import LEVELLED_HELP
from ..levelling.parts.reading import ADDED_CLASS, ADDED_SIGMA
from .parts.from_table import NETWORK_PARAMETERS, read_levelling, read_network_settings, state_network
from .parts.outputs import ADJUSTED, DOF, ELLIPSES, M0, RESIDUALS, SIGHTS, NetworkLayers
from .parts.parameters import (
    BLUNDER_SEARCH,
    DATUM,
    ELLIPSE_SCALE,
    HEIGHTS,
    STATISTICS_HELP,
    least_blunder,
    read_options,
)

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


OUTPUT = replace(ADJUSTED, fields=(*ADJUSTED.fields, fields.CODE))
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
        LEVELLED_HELP,
        STATISTICS_HELP,
        FINDINGS_HELP,
        SCALE_HELP,
    )
    takes = (
        *NETWORK_PARAMETERS[:4],
        BLUNDER_SEARCH,
        *NETWORK_PARAMETERS[4:],
        ELLIPSE_SCALE,
        ADDED_KNOWN_ERROR,
        ADDED_CLASS,
        ADDED_SIGMA,
    )
    gives = (OUTPUT, ELLIPSES, RESIDUALS, SIGHTS, RESULTS, FINDINGS, M0, DOF)

    def compute(self, run: Run) -> Outcome:
        known, levelling = run[POINTS_WITH_HEIGHTS], read_levelling(run)
        settings = read_network_settings(run, levelling, known_error=run[ADDED_KNOWN_ERROR])
        (recorded, notes, origin), rules = read_observations(run), settings.rules
        limit = float(rules.or_gross(rules.mean_error(0.0, control=False), 0.0))
        options = read_options(run, least_blunder(run), limit)
        job = compute_network(
            recorded,
            known.points,
            settings,
            notes,
            run.step(0.6),
            options=options,
            datum=run[DATUM],
            with_heights=run[HEIGHTS],
            levelling=levelling,
        )
        state_network(run, recorded, job.built)
        book = Book(recorded, job.row_notes, job.survey, origin)
        origins = {RecordKind.SIGHTING: origin, RecordKind.LEVELLING: origin_of_levelling(levelling)}
        findings = Findings(run, job.findings, origins, known.points)
        view = NetworkView(job.adjustment, known.axes.system, job.listed, known_error=job.known_error)
        layers = NetworkLayers(run, view, known.axes)
        findings.log(job, job.survey.ids[view.new], view.point_notes)

        def points() -> Features:
            sightings, features = job.survey.sightings, layers.points()
            codes = all_codes(sightings.target, sightings.code, len(job.survey.ids))[view.new]
            return replace(features, columns={**features.columns, "code": codes})

        def results() -> Features:
            by_sighting = _by_sighting(view, job.built.sighted.sighting, len(job.survey.sightings))
            columns = dict(book.row_columns(by_sighting))
            if job.levelling:
                rows = job.levelling.book.rows_in_table()[job.levelling.legs().record]
                own = np.flatnonzero(job.built.sighted.sighting < 0)
                for short, field in _STATISTICS.items() if len(own) else ():
                    columns[f"{short}_dh"][rows] = view.measurement_columns[field.name][own]
            return Features(columns, notes=book.notes)

        def protocol() -> list[Section]:
            return [
                *network_sections(view, known.axes.is_sjtsk),
                *whole_book(book),
                LimitsUsed(rules.used()),
                *levelling_chapter(job.levelling),
            ]

        outputs = {
            **layers.outputs(),
            OUTPUT: points,
            RESULTS: results,
            FINDINGS: findings.features,
        }
        return Outcome(
            book.notes,
            outputs,
            protocol,
            recorded.target,
            findings=findings.placed(),
            explained=job.explained,
        )


def _by_sighting(view: NetworkView, sighting: Indices, count: int) -> dict[str, Floats]:
    columns = {}
    for kind, part in _PARTS.items():
        own = view.adjustment.network.measurements.kind == kind
        own &= sighting >= 0
        for short, field in _STATISTICS.items():
            column = columns[_field(short, *part).name] = np.full(count, np.nan)
            column[sighting[own]] = view.measurement_columns[field.name][own]
    return columns
