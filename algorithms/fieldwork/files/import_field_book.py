from __future__ import annotations

from ....core.arrays import texts
from ....core.fieldwork.books.records import Records
from ....core.fieldwork.reduction import doubt_supports
from ....core.limits import Limits
from ....core.problems import RowNotes, problem
from ....core.table import Columns, Field
from ....formats.fieldbooks.detect import read_book_file
from ....formats.survey_file import SurveyFile
from ....i18n import _
from ....layers.geometry import shapes
from ....layers.sink import Features
from ....report import Section
from ....report.fields import common as fields
from ....report.fields.fieldwork import TAPED, USE
from ....report.protocols.fieldwork.book import imported_book
from ...frame.algorithm import Algorithm, Group, Outcome
from ...frame.parameters import Crs, InputFile, Switch
from ...frame.run import Run
from ...frame.writing.outputs import AS_POINTS, AS_TABLE, LayerOutput, ValueOutput
from ..reading.book_settings import BookSettings
from ..reading.books import BOOK_FILTER, BOOK_PARAMETERS, ENCODING, TABLE_UNIT, book_input, joined_books
from ..reading.known import book_points
from ..reading.observations import OBSERVATIONS

INPUT = InputFile("INPUT", _("Field book"), BOOK_FILTER)
CRS = Crs("CRS", _("CRS of the coordinates in the file"))
POINTS_ONLY = Switch("POINTS_ONLY", _("Accept a file that holds only coordinates"), advanced=True)
_KIND = Field("record", _("Record"))
_POINT_FIELDS = (*fields.POSITION, fields.CODE, fields.FILE_LINE)
_ORTHOGONAL_FIELDS = (*TAPED, fields.FILE_LINE)

OUTPUT = LayerOutput(
    "OUTPUT", _("Observations"), AS_TABLE, (*OBSERVATIONS.fields, fields.FILE_LINE, *fields.VERDICT, fields.FILE, USE)
)
OUTPUT_POINTS = LayerOutput("OUTPUT_POINTS", _("Coordinates in the file"), AS_POINTS, _POINT_FIELDS)
ORTHOGONAL = LayerOutput("OUTPUT_ORTHOGONAL", _("Chainages and offsets"), AS_TABLE, _ORTHOGONAL_FIELDS)
RESULTS = LayerOutput(
    "RESULTS",
    _("Records of the file"),
    AS_TABLE,
    (fields.FILE_LINE, _KIND, fields.ID, *fields.VERDICT),
    by_default=False,
)
FORMAT = ValueOutput("FORMAT", _("Format"), is_text=True)


class ImportFieldBook(Algorithm):
    key = "import_field_book"
    title = _("Import field book")
    family = Group.FIELD_WORK
    keywords = _(
        "field book, total station, MAPA2, Leica, GSI, Sokkia, SDR33, Nikon, Topcon, Trimble, Zeiss, Carlson, "
        "Geodimeter, LandXML, CSV, XLSX"
    )
    explanation = (
        _("Reads a total station's file into the observation table, in gon and metres."),
        _(
            "It reads MAPA2, Leica GSI and IDEX, Sokkia SDR33, Nikon RAW, Topcon GTS-7, Trimble M5 and JobXML, "
            "Carlson RW5, Geodimeter, LandXML and HeXML, and a plain table as text, CSV, XLSX or ODS. "
            "The format is told from the content. A plain table needs a header with station, target "
            "and a measured value: direction, zenith, slope_dist, distance or grid_dist."
        ),
        _(
            "Nothing is averaged or scaled. Every record that is left out or doubtful is listed with its line. "
            "With the prefix 12345600042, point 17 becomes 123456000420017."
        ),
    )
    takes = (INPUT, *BOOK_PARAMETERS, CRS, POINTS_ONLY)
    gives = (OUTPUT, OUTPUT_POINTS, ORTHOGONAL, RESULTS, FORMAT)

    def compute(self, run: Run) -> Outcome:
        path = INPUT.path(run)
        read = SurveyFile(path.name, read_book_file(path, run[TABLE_UNIT], run.step(0.3), run[ENCODING]))
        run.step(0.0)
        file = book_input(run, read, BookSettings(), points_suffice=run[POINTS_ONLY])
        book = joined_books(run, [file])
        records, supports = book.records, RowNotes(len(book.observations))
        doubt_supports(book.observations, Limits(), supports)
        records.notes.absorb(supports, records.sightings)
        points, axes = book_points(run, book.points, run[CRS])
        run.inform(
            _("Read: {sightings} sighting(s), {points} point(s) with coordinates, {rows} orthogonal row(s)."),
            sightings=len(book.observations),
            points=len(points),
            rows=len(book.orthogonal),
        )
        if book.orthogonal and not (len(book.observations) and ORTHOGONAL.is_wanted(run)):
            run.warn(problem("book_orthogonal_rows", count=len(book.orthogonal), parameter=ORTHOGONAL.name))
        sightings = {
            **book.observations.columns(),
            "file_line": file.book.lines,
            "file": records.files[records.sightings],
            "use": file.book.use,
        }
        point_columns = {
            "id": points.ids,
            "y": points.yx[:, 0],
            "x": points.yx[:, 1],
            "z": points.z,
            "code": texts([point.code for point in book.points]),
            "file_line": records.lines[records.points],
        }

        def protocol() -> list[Section]:
            return imported_book(book.observations, records, point_columns, book.taped_columns)

        outputs = {
            OUTPUT: lambda: Features(sightings, notes=records.notes.without("switched_off").select(records.sightings)),
            OUTPUT_POINTS: lambda: Features(point_columns, shapes.points(axes, points.yx, points.z)),
            ORTHOGONAL: lambda: Features(book.taped_columns),
            RESULTS: lambda: Features(_record_columns(records), notes=records.notes),
            FORMAT: lambda: file.book.format_name,
        }
        return Outcome(records.notes, outputs, protocol, records.names, records.lines)


def _record_columns(records: Records) -> Columns:
    kinds = texts(["other"] * len(records.lines))
    kinds[records.sightings], kinds[records.points], kinds[records.orthogonal] = "sighting", "point", "orthogonal"
    return {"file_line": records.lines, "record": kinds, "id": records.names}
