from __future__ import annotations

import numpy as np

from ...core.angles import AngleUnit
from ...core.gnss.repeats import rover_points
from ...core.problems import SurveyError
from ...i18n import _
from ...layers.axes import axes_of_crs, crs_name, usual_sjtsk
from ...layers.sink import Features
from ...report.fields import common as fields
from ...report.fields.gnss import COUNT, GEOGRAPHIC, HOURS, QUALITY_OF_FIX
from ...report.protocols.gnss import NOT_OFFICIAL, occupation_columns, rover_sections
from ..fieldwork.parts.polar_outputs import point_features
from ..fieldwork.reading.books import DROP_SUFFIX
from ..frame.algorithm import Algorithm, Group, Outcome
from ..frame.common import LIMITS
from ..frame.parameters import Crs, InputFile, MoreFiles
from ..frame.run import Run
from ..frame.writing.outputs import AS_POINTS, LayerOutput, results_table
from .parts.parameters import BORDER_HELP, COUNTRY
from .parts.rover_files import (
    ROVER_FILTER,
    placed_occupations,
    realisation_of,
    recorded_occupations,
    tell_of_rover_points,
)

INPUT = InputFile("INPUT", _("File of the rover"), ROVER_FILTER)
MORE_FILES = MoreFiles("MORE_FILES", _("Further files"), INPUT)
CRS = Crs("CRS", _("Target system"))
_OF_A_POINT = (*fields.POSITION, fields.M_XY, COUNT, fields.DP, fields.DZ, HOURS, fields.METHOD, fields.CODE)
OUTPUT = LayerOutput("OUTPUT", _("GNSS points"), AS_POINTS, (*_OF_A_POINT, *fields.VERDICT))
RESULTS = results_table(
    fields.FILE, fields.FILE_LINE, fields.ID, *GEOGRAPHIC, *fields.POSITION, *QUALITY_OF_FIX, fields.CODE
)


class ImportGnss(Algorithm):
    key = "import_gnss"
    title = _("Import GNSS points")
    family = Group.GNSS
    keywords = _("GNSS, GPS, RTK, rover, Emlid, SurvCE, RW5, Trimble, JobXML, occupation, average, protocol")
    explanation = (
        _("Reads a rover's file, takes it to S-JTSK and Bpv, and gives one checked point for each number."),
        _(
            "It reads Emlid's and similar CSV by their headings, SurvCE RW5, Trimble JobXML, and a coordinate list "
            "in which points stand twice. Heights are those of the marks."
        ),
        _(
            "The occupations of one number are averaged. Their difference and their fix are tested, and in Czechia "
            "their time apart. A solution that is not fixed always gives a warning."
        ),
        BORDER_HELP,
        _("For a system other than S-JTSK, QGIS's own transformation is used, and the heights stay ellipsoidal."),
        NOT_OFFICIAL,
    )
    takes = (INPUT, MORE_FILES, COUNTRY, CRS, DROP_SUFFIX, LIMITS)
    gives = (OUTPUT, RESULTS)
    angle_unit = AngleUnit.DEGREES

    def compute(self, run: Run) -> Outcome:
        if run[CRS].isGeographic():
            raise SurveyError("rover_target_not_plane", crs=crs_name(run[CRS]), parameter=CRS.name)
        axes = axes_of_crs(run[CRS], CRS.name) if run[CRS].isValid() else usual_sjtsk()
        placed = placed_occupations(run, recorded_occupations(run, run[MORE_FILES]), axes, run[COUNTRY])
        rover = rover_points(placed, run[LIMITS], run.step(0.2))
        tell_of_rover_points(run, rover)
        run.state_system(axes.name)
        occupations, notes = rover.occupations, rover.occupations.notes
        if notes.unused.all() and not notes.without("outside_countries").failed.any():
            raise SurveyError("rover_abroad", name=run[MORE_FILES][0].name, parameter=CRS.name)
        outputs = {
            OUTPUT: lambda: point_features(axes, rover.points),
            RESULTS: lambda: Features(
                {"row": np.arange(1, len(notes) + 1), **occupation_columns(occupations)}, notes=notes
            ),
        }
        return Outcome(
            notes,
            outputs,
            lambda: rover_sections(rover, realisation_of(axes), run[LIMITS]),
            occupations.id,
            occupations.file_line,
            files=occupations.file if len(run[MORE_FILES]) > 1 else None,
        )
