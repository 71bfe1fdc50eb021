from __future__ import annotations

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ....core.arrays import texts
from ....core.reading.gate import admit_heights
from ....i18n import _
from ....layers.geometry import shapes
from ....layers.sink import Features
from ....report import Section
from ....report.fields import common as fields
from ....report.protocols.fieldwork.lists import LINE, imported_list
from ...frame.algorithm import Algorithm, Group, Outcome
from ...frame.parameters import Crs, InputFile, Switch, Text
from ...frame.reading.lists import LIST_FILES, read_list, with_lines
from ...frame.reading.points import admit_positions
from ...frame.run import Run
from ...frame.writing.outputs import AS_POINTS, LayerOutput, results_table

INPUT = InputFile("INPUT", _("Coordinate list"), LIST_FILES)
CRS = Crs("CRS", _("Coordinate system"))
LOCAL = Switch("LOCAL", _("Give the points no CRS, unless they lie in S-JTSK"), advanced=True)
PREFIX = Text("PREFIX", _("Prefix for point numbers of up to four digits"), advanced=True)
ENCODING = Text("ENCODING", _("Encoding, if it is not detected"), advanced=True)
OUTPUT = LayerOutput("OUTPUT", _("Imported points"), AS_POINTS, (*fields.LISTED, *fields.VERDICT))
RESULTS = results_table(LINE, *fields.LISTED)


class ImportCoordinates(Algorithm):
    key = "import_coordinates"
    title = _("Import coordinate list")
    family = Group.FIELD_WORK
    keywords = _("import, coordinate list, points, text, CSV, XLSX, ODS, S-JTSK")
    explanation = (
        _("Reads a coordinate list from a text, CSV, XLSX or ODS file, and puts its points in the right place."),
        _(
            "A line holds the point number, y and x, and may go on with a height, a one-character quality code and "
            "a description. Under a header the columns may stand in any order. Encoding, separator and decimal mark "
            "are detected, and so are the sign and order of S-JTSK coordinates."
        ),
        _("A line that cannot be read is named with its cause, and the others are imported."),
        _("With the prefix 12345600042, point 17 becomes 123456000420017."),
    )
    takes = (INPUT, CRS, LOCAL, PREFIX, ENCODING)
    gives = (OUTPUT, RESULTS)

    def compute(self, run: Run) -> Outcome:
        crs = QgsCoordinateReferenceSystem() if run[LOCAL] else run[CRS]
        rows, listing, axes = read_list(run, INPUT.path(run), crs, encoding=run[ENCODING], prefix=run[PREFIX])
        listing.note_repeats()
        admit_positions(run, axes, listing.yx, rows.source.name, listing.notes)
        heights = admit_heights(axes.system, listing.z, listing.notes)
        notes = with_lines(run, listing.notes, listing.lines)
        good = np.flatnonzero(~notes.failed)
        values = (listing.ids, *listing.yx.T, heights, rows.columns["quality"], rows.columns["code"])
        columns = {"row": np.arange(1, len(notes) + 1), "line": listing.lines}
        columns |= {field.name: column for field, column in zip(fields.LISTED, values)}
        kept = {name: column[good] for name, column in columns.items()}

        def protocol() -> list[Section]:
            passed = [title for title in rows.source.titles if not title.is_comment]
            titles = {"line": np.array([each.line for each in passed]), "text": texts([each.text for each in passed])}
            return imported_list(columns, notes, titles, axes.is_sjtsk)

        outputs = {
            OUTPUT: lambda: Features(kept, shapes.points(axes, listing.yx[good], kept["z"]), notes.select(good)),
            RESULTS: lambda: Features(columns, notes=notes),
        }
        return Outcome(notes, outputs, protocol, listing.ids)
