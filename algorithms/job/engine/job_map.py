"""The cadastral map of a job. Reading an export takes long, so it is read once, and only when it is needed."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from tempfile import TemporaryDirectory

from ....core.problems import Problem, SurveyError, problem
from ....formats.markup import collector_paused
from ....formats.vfk.blocks import starts_as_vfk
from ....formats.vfk.export import Export, read_export
from ....layers.geopackage import ResultTable
from ...cadastre.parts.map_layers import MAP_LAYERS
from ...frame.preferences import CZECHIA
from ..records.lines import as_retyped
from ..stored.contents import LIST, Contents, unpacked
from ..stored.storage import OF_MAP, Results

MAP_TABLES = {OF_MAP + name: layer for name, layer in MAP_LAYERS.items()}
_WITHOUT_BOUNDARIES = ("map_not_digital", "map_is_proposal")


@dataclass(frozen=True)
class JobMap:
    files: tuple[tuple[str, bytes], ...] = ()
    """The name and the content of each VFK file, in the order in which they came."""
    is_czech: bool = True

    @classmethod
    def of(cls, contents: Contents, earlier: JobMap | None = None) -> JobMap:
        """Returns the `earlier` one, with all that it has read, if it is of the same files."""
        exports = (file for file in contents.files if file.kind == LIST and starts_as_vfk(file.content))
        found = cls(tuple((file.name, as_retyped(file, contents)) for file in exports), contents.country == CZECHIA)
        return earlier if earlier and earlier == found else found

    @property
    def export(self) -> Export | None:
        return self._read if isinstance(self._read, Export) else None

    @cached_property
    def results(self) -> Results:
        """Its tables. They are the very same after an edit, so they are not written again."""
        if self.export is None:
            return {}
        with collector_paused():
            return {
                name: ResultTable(layer.fields, [layer.draw(self.export.map)]) for name, layer in MAP_TABLES.items()
            }

    def for_a_step(self) -> Export:
        if not self.is_czech:
            raise SurveyError("step_map_slovak")
        if isinstance(self._read, Problem):
            raise SurveyError.of(self._read)
        return self._read

    @cached_property
    def _read(self) -> Export | Problem:
        """The last file that has boundaries serves. If it is refused, an older one must not stand in unnoticed."""
        refusals = []
        for name, content in reversed(self.files):
            with TemporaryDirectory(prefix="smernik-") as folder:
                try:
                    return read_export(unpacked(folder, name, content))
                except SurveyError as error:
                    if error.problem.code not in _WITHOUT_BOUNDARIES:
                        return error.problem
                    refusals.append(error.problem)
        return refusals[0] if refusals else problem("step_without_map")
