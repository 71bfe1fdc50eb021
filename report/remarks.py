"""A remark that many rows share stands once, under a number that the rows refer to."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from ..core.angles import AngleUnit
from ..core.problems import Problem
from ..i18n import describe

_MANY = 3


class Remarks:
    def __init__(self, rows: Iterable[Sequence[Problem]], angle_unit: AngleUnit) -> None:
        """`rows` has the problems of every row that the protocol shows."""
        self._unit = angle_unit
        self._counts: Counter[str] = Counter()
        self._marks: dict[str, str] = {}
        self._new: list[str] = []
        for problems in rows:
            for problem in self._distinct(problems):
                self._count(problem)

    def of_row(self, problems: Sequence[Problem]) -> tuple[list[str], str]:
        """The marks of a row's common remarks, and what is said of it alone."""
        texts = [self._text(problem) for problem in self._distinct(problems)]
        marks = [text for text in texts if text in self._marks.values()]
        return marks, " ".join(text for text in texts if text not in marks)

    def take_new(self) -> list[str]:
        """The common remarks that have been met since the last call."""
        new, self._new = self._new, []
        return new

    def _distinct(self, problems: Sequence[Problem]) -> list[Problem]:
        return list({describe(problem, self._unit): problem for problem in problems}.values())

    def _count(self, problem: Problem) -> None:
        """Rows that each give a figure of their own may still share its cause."""
        sentence, cause = describe(problem, self._unit), problem.values.get("cause")
        self._counts[sentence] += 1
        if isinstance(cause, Problem) and self._counts[sentence] == 1 and describe(cause, self._unit) != sentence:
            self._count(cause)

    def _text(self, problem: Problem) -> str:
        sentence, cause = describe(problem, self._unit), problem.values.get("cause")
        if sentence in self._marks:
            return self._marks[sentence]
        text = sentence
        if isinstance(cause, Problem) and describe(cause, self._unit) != sentence:
            text = describe(Problem(problem.code, {**problem.values, "cause": self._text(cause)}), self._unit)
        if self._counts[sentence] < _MANY:
            return text
        mark = self._marks[sentence] = f"[{len(self._marks) + 1}]"
        self._new.append(f"{mark} {text}")
        return mark
