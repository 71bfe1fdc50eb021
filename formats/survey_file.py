"""Any file from the field. It has no kind: it gives whatever sightings, occupations and levelling it holds."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ..core.angles import AngleUnit
from ..core.files import Progress, unwatched
from ..core.gnss.occupations import Occupations
from ..core.levelling.book import LevelBook
from ..core.problems import SurveyError
from .fieldbooks.book import FieldBook, Recorder
from .fieldbooks.detect import read_book_file
from .fieldbooks.readers import jobxml, rw5
from .levels.detect import is_level_file, read_level_file
from .rovers.detect import is_rover_file, read_rover_file
from .rovers.occupations import RoverFile

NO_BOOK = ("book_unknown_format", "book_no_sheet")
"""The refusals of a file that may yet be something else."""
NO_SIGHTINGS = Recorder().finish("")
_OF_THE_BOOK = ("keyed_in", "not_of_a_rover")
"""What the reader of occupations passes over, and the book has."""


@dataclass(frozen=True)
class SurveyFile:
    name: str
    book: FieldBook
    """Its sightings, taped lines and coordinates. It is empty in the file of a level, or in a rover's table."""
    rover: RoverFile | None = None
    levelling: LevelBook | None = None

    @property
    def has_sightings(self) -> bool:
        return bool(len(self.book.observations) or self.book.orthogonal)

    @property
    def occupations(self) -> Occupations:
        """As they were recorded."""
        if self.rover is None:
            return Occupations.none()
        return Occupations.as_recorded(self.rover.columns, self.rover.lines, self.name, self.rover.notes)


def read_survey_file(
    path: Path,
    angle_unit: AngleUnit = AngleUnit.GON,
    progress: Progress = unwatched,
    *,
    encoding: str = "",
    name: str = "",
    with_occupations: bool = True,
) -> SurveyFile:
    r"""Returns the `book`, the `occupations` and the `levelling` of a file, whose format is told from its content.

    They are in radians and metres. What the file does not hold is empty, or None for the levelling. Raises
    `SurveyError` for a file that holds none of the three.

    `angle_unit` is for a file that names none. `encoding` is that of a field book's text, and is guessed if it is
    empty. `name` stands for the file's own name in the results. Without `with_occupations`, a rover's records are not
    read. `progress` is called with the share that is done, from 0 to 1.

    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> from smernik.formats.survey_file import read_survey_file
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "day.csv")
    ...     _ = path.write_text("station,target,direction,distance\n501,502,0,100\n501,1,100,25\n")
    ...     day = read_survey_file(path)
    >>> day.book.observations.distance.tolist(), len(day.occupations), day.levelling
    ([100.0, 25.0], 0, None)
    """
    name = name or path.name
    levelling = read_level_file(path, name, progress) if is_level_file(path) else None
    try:
        book = read_book_file(path, angle_unit, progress, encoding)
    except SurveyError as error:
        if levelling and error.problem.code != "cancelled":
            return SurveyFile(name, NO_SIGHTINGS, levelling=levelling)
        if with_occupations and error.problem.code in NO_BOOK and _is_rover_table(path):
            return SurveyFile(name, NO_SIGHTINGS, read_rover_file(path, progress))
        raise
    if levelling:
        # An observation table may hold levelled differences too.
        return SurveyFile(name, book if len(book.observations) else NO_SIGHTINGS, levelling=levelling)
    if (
        with_occupations
        and book.format_name in (rw5.NAME, jobxml.NAME)
        and (rover := _occupations_beside(path, progress))
    ):
        notes = [note for note in book.notes if note.problem.code != "raw_of_a_rover"]
        return SurveyFile(name, replace(book, notes=notes), rover)
    return SurveyFile(name, book)


def _is_rover_table(path: Path) -> bool:
    with suppress(SurveyError):
        return is_rover_file(path)
    return False


def _occupations_beside(path: Path, progress: Progress) -> RoverFile | None:
    """Returns those of a controller's file that may hold sightings too."""
    try:
        rover = read_rover_file(path, progress)
    except SurveyError as error:
        if error.problem.code == "rover_no_points":
            return None
        raise
    rows = np.flatnonzero(~rover.notes.only(*_OF_THE_BOOK).skipped)
    columns = {name: column[rows] for name, column in rover.columns.items()}
    return replace(rover, columns=columns, lines=rover.lines[rows], notes=rover.notes.select(rows))
