"""The office's export as an input."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ....formats.vfk.blocks import VfkFile
from ....formats.vfk.export import Export, read_export
from ....i18n import _
from ....report.protocols.office.vfk import UNIT
from ...frame.parameters import InputFile
from ...frame.run import Parameter, Run

VFK_FILES = _("VFK files (*.vfk *.VFK);;All files (*)")


@dataclass(frozen=True, eq=False)
class InputMap(Parameter[Export]):
    """In place of the file, a job gives a function that returns its own export."""

    name: str
    label: str

    @property
    def _file(self) -> InputFile:
        return InputFile(self.name, self.label, VFK_FILES)

    def definitions(self) -> list[Any]:
        return self._file.definitions()

    def read(self, run: Run) -> Export:
        of_job = run.held.get(self.name)
        export: Export = of_job() if of_job else read_export(self._file.path(run), run.step(0.4))
        run.state(self.label, export.file.name)
        tell_of(run, export.file)
        return export


MAP = InputMap("MAP", _("Cadastral map (VFK)"))


def tell_of(run: Run, file: VfkFile) -> None:
    """States the units and the date of the data, and passes on the file's warnings."""
    units = file.blocks["KATUZE"]
    for code, name in zip(units["KOD"], units["NAZEV"]):
        run.state(UNIT.label, f"{code} {file.text(name)}")
    if valid := file.header.get("PLATNOST"):
        run.state(_("Data valid at"), file.text(valid))
    for warning in file.warnings:
        run.warn(warning)
