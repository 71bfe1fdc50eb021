"""The numbers of points that are typed in a job's steps."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from ....algorithms.job.engine.kinds import step_kinds
from ....algorithms.job.stored.step import Step
from ....core.points import PointSet
from ....core.points.numbers import OWN_DIGITS, with_prefix
from ....core.points.typed import own_range, typed_corners, typed_ids
from ....core.table import Kind

OTHER_WORDS: tuple[str, ...] = ("side", "solution", "figure", "line", "code", "quality")
OTHER_WORDS += ("parcel", "land_type", "land_use", "build_type", "build_use", "acquirer")
"""The columns of text that name no point."""
_PIECES = {"TYPED_BOUNDARIES": r"[^\s,;()]+", "MARKED": r"[^\s,;]+", "ONLY": r"[^\s,;][^,;]*"}
"""The texts that are renumbered piece by piece, since what stands between the pieces has a meaning."""
NAMING_PARAMETERS = ("STATION", "REF", "TARGET_IDS", "EXCLUDE", "PARALLEL_TO", "PIVOT_ID", *_PIECES)
_IN_ORDER, _IN_ANY_ORDER = ("corners", "PARALLEL_TO", "TYPED_BOUNDARIES"), ("TARGET_IDS", "EXCLUDE", "ONLY")
"""Those that hold several numbers."""
_OF_THE_MAP = ("boundary_stake_out", "TARGET_IDS")
"""It names the parcels and the points of the export, which keep their numbers."""


def naming_columns(step: Step) -> list[str]:
    if step.task not in step_kinds():
        return []
    form = step_kinds()[step.task][1]
    others = OTHER_WORDS if "id" in form.naming_new else (*OTHER_WORDS, "id")
    return [each.name for each in form.typed_columns if each.field.kind is Kind.TEXT and each.name not in others]


def renumbered_step(step: Step, points: PointSet, new: Mapping[int, str]) -> Step:
    """`new` has the new numbers of some `points`, by their rows."""

    def renumbered(name: str, text: str) -> str:
        if (step.task, name) == _OF_THE_MAP:
            return text
        pieces = _PIECES.get(name, "(?s).+")
        return re.sub(
            pieces, lambda found: renumbered_list(found[0], _named(name, found[0], points), points, new), text
        )

    columns = naming_columns(step)
    rows = (
        {name: renumbered(name, text) if name in columns else text for name, text in row.items()} for row in step.rows
    )
    parameters = {
        name: renumbered(name, value) if isinstance(value, str) and name in NAMING_PARAMETERS else value
        for name, value in step.parameters.items()
    }
    return replace(step, rows=tuple(rows), parameters=parameters)


def _named(name: str, text: str, points: PointSet) -> list[str]:
    if name == "MARKED" and (numbers := own_range(text)):
        # There a range wins over the short number of an old point.
        return numbers
    if name in _IN_ORDER:
        return typed_corners(text, points)
    is_file = name == "ONLY" and text.strip() in points.sources
    return typed_ids(text, points.ids, points.prefix) if name in _IN_ANY_ORDER and not is_file else [text]


def renumbered_list(text: str, numbers: Sequence[str], points: PointSet, new: Mapping[int, str]) -> str:
    """`numbers` are those that `text` stands for. It stays as it is typed unless one of them changes."""
    rows = points.index.find(numbers).tolist()
    if new.keys().isdisjoint(rows):
        return text
    return ", ".join(_as_typed(new[row], points.prefix) if row in new else number for row, number in zip(rows, numbers))


def without_rows_of(step: Step, points: PointSet, gone: Collection[int]) -> Step:
    """Returns the step less the rows that name some of its own new points."""
    columns = step_kinds()[step.task][1].naming_new
    names = (points.index.find([row.get(name, "") for name in columns]).tolist() for row in step.rows)
    return replace(step, rows=tuple(row for row, named in zip(step.rows, names) if set(named).isdisjoint(gone)))


def _as_typed(number: str, prefix: str) -> str:
    """A step goes on following the job's prefix."""
    own = number[-OWN_DIGITS:].lstrip("0")
    return own if prefix and with_prefix(own, prefix) == number else number
