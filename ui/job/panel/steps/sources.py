"""The choice of an earlier step whose polygons or terrain a step takes."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import takewhile

from qgis.PyQt.QtWidgets import QComboBox

from .....algorithms.frame.as_step import AsStep
from .....algorithms.frame.reading.tables import LayerWithColumns
from .....algorithms.frame.writing.outputs import AS_POLYGONS
from .....algorithms.job.engine.kinds import step_kinds
from .....algorithms.job.engine.steps import title_of
from .....algorithms.job.stored.step import Reference, Step
from .....i18n import tr

_MAIN_OUTPUT = "OUTPUT"


class SourceBox(QComboBox):
    """A step that is referred to stays on offer, even if it is gone."""

    def __init__(self, parameter: LayerWithColumns, step: Step, steps: Sequence[Step]) -> None:
        super().__init__()
        self.parameter = parameter
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(20)
        is_surface = parameter in step_kinds()[step.task][1].surfaces
        self.addItem("–" if is_surface else tr("as typed below"), None)
        for number, earlier in enumerate(takewhile(lambda each: each.id != step.id, steps), 1):
            form = step_kinds()[earlier.task][1] if earlier.task in step_kinds() else AsStep(None)
            if form.is_terrain if is_surface else form.drawn and form.drawn[0].output.geometry == AS_POLYGONS:
                self.addItem(f"{number}. {title_of(earlier)}", [earlier.id, _MAIN_OUTPUT])
        if reference := step.references.get(parameter.name):
            if self.findData(list(reference)) < 0:
                self.addItem(tr("a step that is removed, or comes later"), list(reference))
            self.setCurrentIndex(self.findData(list(reference)))
        elif is_surface and not parameter.optional:
            self.setCurrentIndex(self.count() - 1)

    @property
    def reference(self) -> Reference | None:
        return Reference(*self.currentData()) if self.currentData() else None
