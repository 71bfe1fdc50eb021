from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core.fieldwork.control.levelled import levelled_network
from ...core.fieldwork.control.networks import Datum
from ...core.fieldwork.jobs.network import whole_network, with_levelled_places
from ...core.fieldwork.observations import LEVELLED_ROW
from ...core.network.adjustment import adjust
from ...core.problems import SurveyError, problem
from ...formats.gama.writer import write_gama
from ...i18n import _
from ...report import Section
from ...report.protocols.common import given_points
from ...report.protocols.fieldwork.book import whole_book
from ...report.protocols.levelling import levelling_chapter
from ..fieldwork.reading.observations import read_book
from ..fieldwork.reading.settings import (
    SCALE_HELP,
)
from ..frame.algorithm import Algorithm, Group, Outcome, stop_if_all_failed
from ..frame.reading.points import POINTS_WITH_HEIGHTS
from ..frame.run import Run
from ..frame.writing.outputs import FileOutput
from ..levelling.parts.reading import ADDED_CLASS, ADDED_SIGMA
from .parts.from_table import NETWORK_PARAMETERS, read_levelling, read_network_settings, state_network
from .parts.parameters import CONFIDENCE, DATUM, GAMA_FILES, HEIGHTS, read_options

OUTPUT = FileOutput("OUTPUT", _("Gama file"), GAMA_FILES)
_NO_TOLERANCE = 1e5
"""Metres of tol-abs. With the usual 1 m, Gama would drop measurements that Adjust network keeps."""


class ExportGamaFile(Algorithm):
    key = "export_gama_file"
    title = _("Export Gama file")
    family = Group.FIELD_WORK
    keywords = _("gama, gama-local, xml, gkf, export, network")
    explanation = (
        _("Writes the network that Adjust network would adjust as an input file for gama-local."),
        _(
            "The file holds the reduced directions, grid distances and height differences with their deviations, and "
            "the adjusted coordinates as approximations. No blunder is left out."
        ),
        SCALE_HELP,
    )
    takes = (*NETWORK_PARAMETERS, ADDED_CLASS, ADDED_SIGMA)
    gives = (OUTPUT,)

    def compute(self, run: Run) -> Outcome:
        known, levelling = run[POINTS_WITH_HEIGHTS], read_levelling(run)
        settings, options = read_network_settings(run, levelling), read_options(run, np.inf, np.inf)
        book = read_book(run, known.points, settings)
        if levelled := levelled_network(levelling, known.points, settings, run.step(0.05)):
            notes = book.notes.without(LEVELLED_ROW)
            notes.absorb(levelled.book.notes, levelled.book.rows_in_table())
            book = replace(book, notes=notes, survey=with_levelled_places(book.survey, levelled))
            for finding in levelled.findings:
                run.warn(finding.what)
        stop_if_all_failed(run, book.notes, book.recorded.target)
        built = whole_network(book.survey, settings, run[DATUM], run[HEIGHTS], run.step(0.1), levelled)
        state_network(run, book.recorded, built)
        for warning in built.warnings:
            run.warn(warning)
        network, a_priori = built.network, True
        try:
            adjustment = adjust(network, None, options, run.step(0.5))
        except SurveyError as error:
            if error.problem.code == "cancelled":
                raise
            run.warn(problem("export_unchecked", cause=error.problem))
        else:
            for warning in adjustment.warnings:
                run.warn(warning)
            # Given coordinates stay where they are the datum. That of a free network includes approximations which the
            # file does not get, and only the adjusted coordinates of all its points give the same datum again.
            rewritten = adjustment.solution.adjusted & (np.isnan(network.coordinates) | (run[DATUM] is Datum.FREE))
            network = replace(network, coordinates=np.where(rewritten, adjustment.coordinates, network.coordinates))
            a_priori = adjustment.scale != adjustment.solution.m0
        book.survey.tell_rows(book.notes)
        content = write_gama(
            network,
            description=", ".join(f"{label}: {value}" for label, value in run.translated_facts()),
            axes_xy="sw" if known.axes.is_sjtsk else "ne",
            a_priori=a_priori,
            confidence=run[CONFIDENCE],
            tolerance=_NO_TOLERANCE,
        )

        def protocol() -> list[Section]:
            used = known.points.among(book.survey.sightings.station, book.survey.sightings.target)
            return [given_points(known.points, used), *whole_book(book), *levelling_chapter(levelled)]

        return Outcome(book.notes, {OUTPUT: lambda: content}, protocol, book.recorded.target)
