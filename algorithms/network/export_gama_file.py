from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core.fieldwork.control.networks import Datum
from ...core.network.adjustment import adjust
from ...core.problems import SurveyError, problem
from ...formats.gama.writer import write_gama
from ...i18n import _
from ...report import Section
from ..fieldwork import book_sections
from ..fieldwork.inputs import SCALE_HELP
from ..frame import sections
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.run import Run
from ..frame.writing.outputs import FileOutput
from .from_table import NETWORK_PARAMETERS, read_network
from .parameters import CONFIDENCE, DATUM, GAMA_FILES, read_options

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
    takes = NETWORK_PARAMETERS
    gives = (OUTPUT,)

    def compute(self, run: Run) -> Outcome:
        given, options = read_network(run), read_options(run, np.inf, np.inf)
        network, book, a_priori = given.built.network, given.book, True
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
            axes_xy="sw" if given.axes.is_sjtsk else "ne",
            a_priori=a_priori,
            confidence=run[CONFIDENCE],
            tolerance=_NO_TOLERANCE,
        )

        def protocol() -> list[Section]:
            known, seen = book.survey.known, book.survey.sightings
            used = sections.used_points(known, seen.station, seen.target)
            return [
                sections.given_points(known, used),
                book_sections.measurements(book),
                book_sections.repeats(book.survey),
            ]

        return Outcome(book.notes, {OUTPUT: lambda: content}, protocol, book.recorded.target)
