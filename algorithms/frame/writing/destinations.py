"""Where each output goes, and the refusal of one that would destroy an input or another output."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from qgis.core import QgsDataSourceUri, QgsProcessingOutputLayerDefinition

from ....core.problems import SurveyError, problem
from ....layers.files import Stored
from ....layers.geopackage import is_job
from ..run import Run

_TEMPORARY = re.compile("TEMPORARY_OUTPUT$|memory:|$")
_PROVIDER = re.compile("(ogr|spatialite):(?://)?(.*)", re.DOTALL)
_NOT_A_FILE = re.compile("[a-z][a-z0-9]+:|/vsi")
_TABLE_NAME = re.compile(r"\|layername=([^|]*)")


@dataclass(frozen=True)
class Destination:
    parameter: str
    text: str
    """As the user gave it."""
    definition: QgsProcessingOutputLayerDefinition
    stored: Stored | None
    """None for a temporary output, for one in a database on a server, and for a folder."""
    is_folder: bool = False

    @classmethod
    def of_file(cls, path: Path, parameter: str = "") -> Destination:
        """A file in the folder that a `parameter` names, or else one that a window saves."""
        return cls(parameter, str(path), QgsProcessingOutputLayerDefinition(str(path)), Stored(path))

    @property
    def is_temporary(self) -> bool:
        return bool(_TEMPORARY.match(self.text))

    @property
    def appends(self) -> bool:
        return bool(self.definition.useRemapping())

    @property
    def suffix(self) -> str:
        return self.stored.path.suffix.lower() if self.stored else ""

    def unwritable(self, reason: object) -> SurveyError:
        if not self.parameter:
            return SurveyError("file_not_written", name=self.text, reason=reason)
        return SurveyError("cannot_write", parameter=self.parameter, path=self.text, reason=reason)


def destination_of(run: Run, name: str) -> Destination:
    text, given = str(run.given(name) or ""), run.parameters.get(name)
    is_definition = isinstance(given, QgsProcessingOutputLayerDefinition)
    definition = given if is_definition else QgsProcessingOutputLayerDefinition(text)
    declared = run.algorithm.parameterDefinition(name)
    if declared.type() == "folderDestination":
        return Destination(name, text, definition, None, is_folder=True)
    return Destination(name, text, definition, _stored(text, declared.defaultFileExtension()))


def _stored(text: str, usual_extension: str) -> Stored | None:
    provider = _PROVIDER.fullmatch(text)
    uri = QgsDataSourceUri(provider[2]) if provider else None
    if uri and uri.database():
        return Stored(Path(uri.database()), uri.table() or Path(uri.database()).stem)
    text = provider[2] if provider else text
    if _TEMPORARY.match(text) or _NOT_A_FILE.match(text):
        return None
    path, table = Path(text.partition("|")[0]), _TABLE_NAME.search(text)
    if not path.suffix and not path.is_dir():
        # Processing adds the default extension to a bare name.
        path = path.with_name(f"{path.name}.{usual_extension}")
    return Stored(path, table[1] if table else "")


def check_folders(destinations: Sequence[Destination]) -> None:
    """Refuses a place that cannot be written, or that holds a job. Cheap enough to run before a long computation."""
    for destination in destinations:
        if destination.is_folder and not destination.is_temporary:
            _check_output_folder(destination)
        if destination.stored is None:
            continue
        path = destination.stored.path
        if is_job(path.resolve()):
            raise destination.unwritable(problem("holds_a_job"))
        if path.is_dir() and not (destination.stored.table or destination.appends):
            raise destination.unwritable(problem("is_a_folder"))
        if not path.parent.is_dir():
            raise destination.unwritable(problem("no_such_folder"))
        if not all(os.access(each, os.W_OK) for each in (path, path.parent) if each.exists()):
            raise destination.unwritable(problem("no_permission"))


def _check_output_folder(destination: Destination) -> None:
    """It is made if it is missing."""
    folder = Path(destination.text).absolute()
    nearest = next((each for each in (folder, *folder.parents) if each.exists()), folder)
    if not nearest.is_dir():
        raise destination.unwritable(problem("not_a_folder", name=str(nearest)))
    if not os.access(nearest, os.W_OK):
        raise destination.unwritable(problem("no_permission"))


def check_overwriting(written: Sequence[tuple[Destination, Stored]], inputs: Sequence[Stored]) -> None:
    """An output that is appended destroys nothing, so it may go to an input."""
    for position, (destination, stored) in enumerate(written):
        for source in () if destination.appends else inputs:
            if stored.overlaps(source):
                raise SurveyError("output_is_input", parameter=destination.parameter, path=str(source.path))
        for earlier, other in written[:position]:
            if earlier is not destination and stored.overlaps(other):
                names = {"first": earlier.parameter, "second": destination.parameter}
                raise SurveyError("outputs_collide", path=str(stored.path), **names)
