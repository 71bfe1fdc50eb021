from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core.fieldwork.books.reduced import sighting_columns
from ...core.fieldwork.places import setup_scales
from ...core.points import PointSet
from ...core.problems import problem
from ...core.table import Field, Kind
from ...i18n import _
from ...layers.axes import usual_sjtsk
from ...layers.sink import Features
from ...report import Section
from ...report.fields import common as fields
from ...report.fields.fieldwork import DH, RANGES, READINGS
from ...report.fields.fieldwork import SCALE as SCALE_FIELD
from ...report.protocols.fieldwork.book import reduced_book
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.reading.points import POINTS_WITH_HEIGHTS
from ..frame.run import Run
from ..frame.writing.outputs import AS_TABLE, LayerOutput, results_table
from .reading.observations import OBSERVATIONS, read_book
from .reading.settings import (
    FIELD_PARAMETERS,
    SCALE_HELP,
    read_settings,
)

POINTS = replace(POINTS_WITH_HEIGHTS, optional=True)
OUTPUT = LayerOutput(
    "OUTPUT",
    _("Reduced observations"),
    AS_TABLE,
    (*OBSERVATIONS.fields, DH, SCALE_FIELD, READINGS, *RANGES, *fields.VERDICT),
)
RESULTS = results_table(*OBSERVATIONS.fields, Field("face", _("Face"), Kind.INTEGER), *RANGES)


class ReduceObservations(Algorithm):
    key = "reduce_observations"
    title = _("Reduce observations")
    family = Group.FIELD_WORK
    keywords = _("reduction, faces, sets, slope, scale, Křovák, height difference")
    explanation = (
        _("Averages two faces and repeated sets, and reduces distances to the plane of the coordinates."),
        _(
            "Slope distances become horizontal by the zenith angle. Height differences run from point to point, and "
            "allow for curvature and refraction. The other algorithms do all this themselves; run it to see the "
            "reduced values, or to keep them."
        ),
        SCALE_HELP,
    )
    takes = (OBSERVATIONS, POINTS, *FIELD_PARAMETERS)
    gives = (OUTPUT, RESULTS)

    def compute(self, run: Run) -> Outcome:
        layer = run[POINTS] if run.is_set(POINTS.name) else None
        axes, known = (layer.axes, layer.points) if layer else (usual_sjtsk(), PointSet.none())
        settings = read_settings(run, axes, known)
        book = read_book(run, known, settings)
        survey, sightings = book.survey, book.survey.sightings
        scales = setup_scales(survey, settings.scale)
        grid = survey.grid_distances(scales.scale)
        unscaled = np.unique(sightings.setup[np.isnan(grid) & np.isfinite(sightings.distance)])
        for warning in [
            *scales.warnings,
            *([problem("no_place_for_scale", count=len(unscaled))] * bool(len(unscaled))),
        ]:
            run.warn(warning)
        survey.tell_rows(book.notes)
        scale = np.where(np.isnan(sightings.grid_dist) & np.isfinite(grid), scales.scale[sightings.setup], np.nan)
        reduced = sighting_columns(survey) | {"grid_dist": grid, "scale": scale}

        def results() -> Features:
            columns = book.row_columns({field.name: reduced[field.name] for field in RANGES})
            return Features(
                columns | {"face": np.where(survey.of_row < 0, np.nan, survey.second_face + 1)}, notes=book.notes
            )

        def protocol() -> list[Section]:
            return reduced_book(book, reduced, survey.notes, settings.rules.used())

        outputs = {OUTPUT: lambda: Features(reduced, notes=survey.notes), RESULTS: results}
        return Outcome(book.notes, outputs, protocol, book.recorded.target)
