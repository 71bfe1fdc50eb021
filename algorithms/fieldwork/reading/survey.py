"""What a whole survey is computed from. Each part is read once, and can be read without the others."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ....core.angles import AngleUnit
from ....core.problems import SurveyError
from ....formats.fieldbooks import detect
from ....formats.levels.detect import is_level_file
from ....i18n import _
from ...frame.parameters import Crs, InputFile, MoreFiles
from ...frame.reading.lists import LIST_FILES
from ...frame.reading.points import POINTS_WITH_HEIGHTS
from ...frame.run import Run, Step
from ...gnss.parts import parameters as gnss
from ...gnss.parts.rover_files import ROVER_FILTER
from . import observations
from .books import BOOK_FILTER, Books, distinct_names, joined_books, read_book_file
from .corrections import CORRECTIONS
from .known import KnownPoints, Sources, read_known

FIELD_BOOK = InputFile("FIELD_BOOK", _("Field book"), BOOK_FILTER, optional=True)
MORE_BOOKS = MoreFiles("MORE_BOOKS", _("Further field books"), FIELD_BOOK)
OBSERVATIONS = replace(observations.OBSERVATIONS, label=_("Observation table"), optional=True, has_choosers=False)
COORDINATES = InputFile("COORDINATES", _("Known points: a coordinate list"), LIST_FILES, optional=True)
MORE_LISTS = MoreFiles("MORE_LISTS", _("Further coordinate lists"), COORDINATES, advanced=True)
POINTS = replace(POINTS_WITH_HEIGHTS, label=_("Known points: a layer"), optional=True)
ROVER_FILE = InputFile("ROVER_FILE", _("Known points: the file of a rover"), ROVER_FILTER, optional=True, advanced=True)
MORE_ROVER_FILES = MoreFiles("MORE_ROVER_FILES", _("Further files of rovers"), ROVER_FILE, advanced=True)
COUNTRY = replace(gnss.COUNTRY, advanced=True, is_added=True)
CRS = Crs("CRS", _("CRS of the coordinate list"), advanced=True)


def _has_books(run: Run) -> bool:
    return bool(run[MORE_BOOKS]) or run.is_set(OBSERVATIONS.name)


def _has_sightings(path: Path) -> bool:
    """An observation table may hold levelled differences too."""
    with suppress(SurveyError):
        return bool(len(detect.read_book_file(path, AngleUnit.GON).observations))
    return False


def _books(run: Run) -> Books:
    if not _has_books(run):
        raise SurveyError("no_field_book")
    paths, has_table = run[MORE_BOOKS], run.is_set(OBSERVATIONS.name)
    paths = [path for path in paths if path not in run[LEVEL_BOOKS] or _has_sightings(path)]
    if not (paths or has_table):
        raise SurveyError("only_levelled")
    names = distinct_names(paths) if len(paths) + has_table > 1 else [""] * len(paths)
    inputs = [read_book_file(run, path, name) for path, name in zip(paths, names)]
    inputs += [observations.table_as_book(run[OBSERVATIONS])] if has_table else []
    return joined_books(run, inputs, run[CORRECTIONS])


def _known(run: Run) -> KnownPoints:
    sources = Sources(run[MORE_LISTS], POINTS, run[MORE_ROVER_FILES], run[COUNTRY])
    has_own = sources.lists or sources.rover_files or run.is_set(POINTS.name)
    books = run[BOOKS] if _has_books(run) and not has_own else None
    return read_known(run, sources, run[CRS], books, run[CORRECTIONS])


BOOKS, KNOWN = Step(_books), Step(_known)
LEVEL_BOOKS = Step(lambda run: [path for path in run[MORE_BOOKS] if is_level_file(path)])
