"""One run of an algorithm: its parameter values, its log, its progress."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
)

from ...core.angles import AngleUnit
from ...core.files import Progress
from ...core.problems import Problem, SurveyError
from ...i18n import _, describe, tr
from ...layers.files import Stored
from ...report.paper.model import Paper
from ...report.paper.touch_ups import TouchUps

Value = TypeVar("Value")
SYSTEM_FACT, POINT_ERRORS = _("Coordinate system"), _("Precision of given points")


class Marked(str):
    """A fact's value that is itself marked for translation. Any other is the user's text, and stays as it is."""


class Parameter(Generic[Value]):
    """One or several Processing parameters that together give one value."""

    def definitions(self) -> list[Any]:
        raise NotImplementedError

    def read(self, run: Run) -> Value:
        raise NotImplementedError


class Derived(Parameter[Value]):
    """What several parts of a run need, and is worked out only once."""

    def __init__(self, work: Callable[[Run], Value]) -> None:
        self._work = work

    def read(self, run: Run) -> Value:
        return self._work(run)


@dataclass
class Run:
    algorithm: QgsProcessingAlgorithm
    parameters: dict[str, Any]
    context: QgsProcessingContext
    feedback: QgsProcessingFeedback
    angle_unit: AngleUnit = AngleUnit.GON
    values: dict[Parameter[Any], Any] = field(default_factory=dict)
    """What has been read so far."""
    held: dict[str, Any] = field(default_factory=dict)
    """What a job or the calculator gives in place of a layer, by parameter: a table, points, or the map."""
    warnings: list[Problem] = field(default_factory=list)
    remarks: list[Problem] = field(default_factory=list)
    """Both are about the run as a whole, and head the protocol."""
    facts: list[tuple[str, str]] = field(default_factory=list)
    """What the run was given: a label marked for translation, and a value."""
    inputs: list[Stored] = field(default_factory=list)
    """What has been read, and so must not be overwritten."""
    has_formatted_ids: bool = False
    """Some known point is called as if by a spreadsheet, such as 1.0 beside 1.1, so tables mean their ids as typed."""
    touch_ups: Mapping[str, TouchUps] = field(default_factory=dict)
    """Those of the project's print layouts, by the title of the paper."""
    papers: list[Paper] = field(default_factory=list)
    """Those that have been written, without their touch-ups."""
    _done: float = 0.0

    def __getitem__(self, parameter: Parameter[Value]) -> Value:
        if parameter not in self.values:
            self.values[parameter] = parameter.read(self)
        value: Value = self.values[parameter]
        return value

    def given(self, name: str) -> Any:
        """The plain value of a parameter: what an expression gives, or a definition points to. None if it is empty."""
        value = self.held.get(name, self.parameters.get(name))
        if isinstance(value, QgsProcessingFeatureSourceDefinition):
            value = value.source
        elif isinstance(value, QgsProcessingOutputLayerDefinition):
            # The batch dialog passes a skipped output as a definition with an empty sink.
            value = value.sink
        if isinstance(value, QgsProperty):
            value = value.value(self.context.expressionContext())[0]
        is_empty = (isinstance(value, str) and not value.strip()) or getattr(value, "isNull", bool)()
        return None if is_empty else value

    def is_set(self, name: str) -> bool:
        return self.given(name) is not None

    def state(self, label: str, value: str) -> None:
        """Adds a fact, once however many inputs have it."""
        if (label, value) not in self.facts:
            self.facts.append((label, value))

    def state_system(self, name: str) -> None:
        self.state(SYSTEM_FACT, name)

    def translated_facts(self) -> list[tuple[str, str]]:
        return [(tr(label), tr(value) if isinstance(value, Marked) else value) for label, value in self.facts]

    def warn(self, problem: Problem) -> None:
        self.warnings.append(problem)
        self.feedback.pushWarning(describe(problem, self.angle_unit))

    def remark(self, problem: Problem) -> None:
        self.remarks.append(problem)
        self.feedback.pushInfo(describe(problem, self.angle_unit))

    def inform(self, text: str, /, **values: Any) -> None:
        """A line for the log. `text` is marked with `_`."""
        self.feedback.pushInfo(tr(text, **values))

    def step(self, share: float) -> Progress:
        """The progress of the next step, which takes `share` of what is left of the bar."""
        start = self._done
        self._done = end = start + share * (100 - start)

        def progress(done: float) -> None:
            if self.feedback.isCanceled():
                raise SurveyError("cancelled")
            self.feedback.setProgress(start + done * (end - start))

        progress(0.0)
        return progress
