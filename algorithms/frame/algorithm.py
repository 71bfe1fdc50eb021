"""The base of every algorithm: declarations in, a checked and written outcome out."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from enum import Enum
from functools import partial
from types import MappingProxyType
from typing import Any

import numpy as np
from qgis.core import (
    QgsApplication,
    QgsProcessingAlgorithm,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ...core.angles import AngleUnit
from ...core.arrays import Indices, Mask, Texts
from ...core.job.points import Contribution
from ...core.problems import Problem, RowNotes, SurveyError, problem
from ...i18n import _, describe, describe_all, language, setting_labels, tr
from ...layers.sink import layer_fields
from ...report import Protocol, Section
from ...report.cadastre.fieldwork import Fieldwork
from ...report.paper.model import Paper
from ...report.paper.touch_ups import TouchUps
from ...report.particulars import parse_particulars
from .about import plugin_icon
from .as_step import AsStep
from .common import ANGLE_UNIT, REPORT_HEADER, REPORT_LANGUAGE, REPORT_ROWS, STRICT
from .drawings import drawing_of
from .help import help_html, help_text
from .layouts.paper_layout import has_window, show_in, touch_ups_in
from .manual.pages import help_url
from .parameters import given_number
from .preferences import stored_preferences
from .reading.opening import own_file
from .run import Parameter, Run
from .writing.delivery import Delivery
from .writing.destinations import check_folders, check_overwriting, destination_of
from .writing.outputs import FAILED, REPORT, SOLVED, LayerOutput, Output, ValueOutput
from .writing.papers import PaperOf, PaperOutput
from .writing.protocol import protocol_file, tally, whole_protocol

_EXAMPLES_IN_LOG = 5


class Group(Enum):
    CLASSICAL = _("Classical tasks")
    SPHERE = _("Sphere")
    POINT_FIELD = _("Point field")
    FIELD_WORK = _("Field work")
    OFFICE = _("Office")
    GNSS = _("GNSS")
    SITE_PLAN = _("Site plan")


@dataclass(frozen=True)
class Outcome:
    notes: RowNotes
    """One for each input row. `SOLVED`, `FAILED`, `STRICT` and the log follow from them."""
    outputs: Mapping[Any, Callable[[], Any]]
    """What to write to each `Output`. It is called only if the output is wanted."""
    protocol: Callable[[], Sequence[Section]]
    """Called in the protocol's language."""
    row_names: Texts | None = None
    """What the log says of a row beside its number, such as its target."""
    file_lines: Indices | None = None
    """Where the rows are a file's records: the log then gives their lines."""
    findings: Sequence[Problem] = ()
    """They open the protocol."""
    explained: Mask | None = None
    """The rows whose note only follows from a finding. The log has named that already."""
    files: Texts | None = None
    """Of each row, where they come from several."""
    for_job: Callable[[], Contribution] = Contribution
    """What it adds to the points of a job, as a step."""
    papers: Mapping[str, PaperOf] = field(default_factory=dict)
    """By the `part` of each `PaperOutput`. They are made after the job's last step, and so know all its fieldwork."""
    result_wording: str = ""
    """Where the rows are results, and not the input's: how a message begins, with `{row}` for the name of one."""


class Algorithm(QgsProcessingAlgorithm):
    """A subclass sets the attributes below, with texts marked by `_`, and has `compute`.

    That reads values with `run[PARAMETER]`. Its protocol's sections come from `report/protocols/`, and shared fields
    from `report/fields/`. What the algorithms of one subject share is in `parts/` beside them.
    """

    key: str
    title: str
    family: Group
    explanation: tuple[str, ...]
    """The paragraphs of the help. The first is also the tooltip."""
    keywords: str
    """With commas between them."""
    takes: tuple[Parameter[Any], ...]
    gives: tuple[Output, ...]
    angle_unit = AngleUnit.GON
    """Holds where `ANGLE_UNIT` is not among the parameters."""
    dialog_defaults: tuple[tuple[str, Any], ...] = ()
    """What its dialog opens with, besides the user's preferences."""
    as_step: AsStep | None = None
    _touch_ups: Mapping[str, TouchUps] = MappingProxyType({})
    _papers: Sequence[Paper] = ()
    """Both pass between the run and the main thread, which alone may touch a print layout."""

    def compute(self, run: Run) -> Outcome:
        raise NotImplementedError

    def name(self) -> str:
        return self.key

    def displayName(self) -> str:
        return tr(self.title)

    def group(self) -> str:
        return tr(self.family.value)

    def groupId(self) -> str:
        return self.family.name.lower()

    def tags(self) -> list[str]:
        return list(dict.fromkeys(tag.strip() for tag in f"{tr(self.keywords)},{self.keywords}".split(",")))

    def icon(self) -> Any:
        return plugin_icon()

    def shortDescription(self) -> str:
        return tr(self.explanation[0])

    def shortHelpString(self) -> str:
        if QgsApplication.platform() == "qgis_process":
            return help_text(self.explanation, self.takes)
        return help_html(self.explanation, self.takes, drawing_of(self.key))

    def helpUrl(self) -> str:
        return help_url(self.key)

    def createInstance(self) -> Algorithm:
        return type(self)()

    @property
    def all_outputs(self) -> tuple[Output, ...]:
        return (*self.gives, REPORT, SOLVED, FAILED)

    def initAlgorithm(self, _configuration: Any = None) -> None:
        parameters = (*self.takes, STRICT, REPORT_HEADER, REPORT_LANGUAGE, REPORT_ROWS)
        definitions = [definition for parameter in parameters for definition in parameter.definitions()]
        in_dialog = stored_preferences().dialog_defaults() | dict(self.dialog_defaults)
        # The many choosers of columns go last, or they would bury the other advanced parameters.
        for definition in sorted(definitions, key=lambda definition: definition.type() == "field"):
            if definition.name() in in_dialog:
                definition.setGuiDefaultValueOverride(in_dialog[definition.name()])
            self.addParameter(definition)
        for output in self.all_outputs:
            output.add_to(self)

    def checkParameterValues(self, parameters: dict[str, Any], context: Any) -> tuple[bool, str]:
        """QGIS would refuse a file that only Smernik can read, and a number with a decimal comma."""
        run, checked = Run(self, parameters, context, QgsProcessingFeedback()), dict(parameters)
        try:
            for definition in self.parameterDefinitions():
                if definition.type() == "number":
                    checked[definition.name()] = given_number(run, definition)
                elif definition.type() == "source" and own_file(run, definition.name()):
                    checked[definition.name()] = QgsVectorLayer("None", "", "memory")
        except SurveyError as error:
            with self.naming_settings():
                return False, describe(error.problem)
        return super().checkParameterValues(checked, context)

    def sinkProperties(self, name: str, *_run: Any) -> Any:
        """For the dialog that matches the fields of an output with those of a layer that it is appended to."""
        properties = self.VectorProperties()
        for output in self.gives:
            if output.name == name and isinstance(output, LayerOutput) and output.can_be_appended:
                properties.fields, properties.wkbType = layer_fields(output.fields), QgsWkbTypes.Type.Point
                properties.availability = self.PropertyAvailability.Available
        return properties

    def prepareAlgorithm(self, _parameters: dict[str, Any], context: Any, _feedback: Any) -> bool:
        has_papers = any(isinstance(output, PaperOutput) for output in self.gives)
        self._touch_ups = touch_ups_in(context.project()) if has_papers and has_window(context) else {}
        return True

    def postProcessAlgorithm(self, context: Any, _feedback: Any) -> dict[str, Any]:
        if self._papers and has_window(context):
            show_in(context.project(), self._papers)
        return {}

    def processAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        run = Run(self, parameters, context, feedback or QgsProcessingFeedback(), self.angle_unit)
        run.touch_ups, self._papers = self._touch_ups, run.papers
        with self.naming_settings():
            try:
                if ANGLE_UNIT in self.takes:
                    run.angle_unit = run[ANGLE_UNIT]
                return self._compute_and_write(run)
            except SurveyError as error:
                message = describe(error.problem, run.angle_unit)
            except MemoryError:
                message = describe(problem("out_of_memory"))
        # Raised out here, so that the user gets the sentence with no traceback chained to it.
        raise QgsProcessingException(message)

    def relabelled(self) -> Algorithm:
        """A copy whose parameters are labelled in the language now in force."""
        copy = self.createInstance()
        copy.initAlgorithm()
        return copy

    def naming_settings(self) -> AbstractContextManager[None]:
        """Within it, a message names a parameter by its label in this algorithm's dialog."""
        return setting_labels(
            {definition.name(): definition.description() for definition in self.parameterDefinitions()}
        )

    def _compute_and_write(self, run: Run) -> dict[str, Any]:
        wanted = [output for output in self.all_outputs if output.is_wanted(run)]
        destinations = [destination_of(run, output.name) for output in wanted if not isinstance(output, ValueOutput)]
        check_folders(destinations)
        # Also those that this run will not need: a slip must not wait for the day that it does.
        for definition in self.parameterDefinitions():
            if definition.type() == "number":
                given_number(run, definition)
        results, pending = self._computed(run, wanted)
        check_overwriting([(each, each.stored) for each in destinations if each.stored], run.inputs)
        with Delivery() as delivery:
            while pending:
                output = next(iter(pending))
                content = pending.pop(output)()
                if not pending:
                    # The inputs and the solver's arrays make room for the last output, which is often the only one.
                    run.values.clear()
                results[output.name] = output.write(run, content, delivery, run.step(0.6 if pending else 0.95))
            delivery.complete(run.inputs, run.step(1.0))
        run.feedback.setProgress(100)
        return {name: delivery.sources.get(value, value) for name, value in results.items()}

    def _computed(self, run: Run, wanted: list[Output]) -> tuple[dict[str, Any], dict[Output, Callable[[], Any]]]:
        """The row counts, and what makes the content of each other output."""
        outcome = self.compute(run)
        _judge_rows(run, outcome)
        failed = int(outcome.notes.failed.sum())
        contents = {REPORT: lambda: self._report(run, outcome), **outcome.outputs}
        for output in wanted:
            if isinstance(output, PaperOutput) and output.part in outcome.papers:
                contents[output] = partial(
                    outcome.papers[output.part], Fieldwork(parse_particulars(run[REPORT_HEADER]))
                )
        counts = {SOLVED.name: int((~outcome.notes.unused).sum()), FAILED.name: failed}
        return counts, {output: contents[output] for output in wanted if output in contents}

    def _report(self, run: Run, outcome: Outcome) -> bytes:
        with language(run[REPORT_LANGUAGE]), self.relabelled().naming_settings():
            return protocol_file(self.protocol(run, outcome), destination_of(run, REPORT.name).suffix, run)

    def protocol(self, run: Run, outcome: Outcome) -> Protocol:
        return whole_protocol(run, self.title, outcome.notes, outcome.findings, outcome.protocol())


def stop_if_all_failed(
    run: Run, notes: RowNotes, names: Texts | None, lines: Indices | None = None, files: Texts | None = None
) -> None:
    """For a computation that cannot start with no rows. The frame does the same after every other."""
    if len(notes) and notes.skipped.all():
        raise SurveyError("all_switched_off")
    if notes.unused.all():
        examples = _examples(run, notes, notes.failed, names, lines, files)
        raise SurveyError("nothing_solved", examples=" ".join(examples))


def _judge_rows(run: Run, outcome: Outcome) -> None:
    notes, labels = outcome.notes, (outcome.row_names, outcome.file_lines, outcome.files)
    stop_if_all_failed(run, notes, *labels)
    if run[STRICT] and notes.failed.any():
        raise SurveyError("strict_failure", example=_examples(run, notes, notes.failed, *labels)[0])
    is_news = True if outcome.explained is None else ~outcome.explained
    failures, warnings = (
        _examples(run, notes, among & is_news, *labels, outcome.result_wording)
        for among in (notes.failed, notes.warned)
    )
    tell = run.feedback.pushWarning if failures or warnings else run.feedback.pushInfo
    for line in (tr("Rows: {tally}.", tally=tally(notes)), *failures, *warnings):
        tell(line)


def _examples(
    run: Run,
    notes: RowNotes,
    among: Mask,
    names: Texts | None,
    file_lines: Indices | None,
    files: Texts | None,
    result_wording: str = "",
) -> list[str]:
    rows = np.flatnonzero(among)[:_EXAMPLES_IN_LOG]
    if not len(rows):
        return []
    problems = notes.select(rows).problems()
    lines = []
    for position, row in enumerate(rows.tolist()):
        name = "" if names is None else names[row]
        note = describe_all(problems[position], run.angle_unit)
        number = row + 1 if file_lines is None else int(file_lines[row])
        wording = _("Row {row}: {note}") if file_lines is None else _("Line {row}: {note}")
        line = tr(
            result_wording or wording,
            row=name if result_wording else f"{number} ({name})" if name else number,
            note=note,
        )
        lines.append(line if files is None else f"{files[row]}: {line}")
    return lines
