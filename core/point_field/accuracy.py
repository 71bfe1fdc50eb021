"""The accuracy class that a point's mean error reaches."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Mask, Texts, take, texts
from ..limits import Limits, exceeds
from ..precision import mean_coordinate_error
from ..problems import RowNotes
from .standards import DIGITISED_CODES, STN_CLASSES, Grade, Standard

RESECTIONS = frozenset({"resection", "hansen"})
"""Hansen's task is the resection of two points at once."""
_SURVEYED = RESECTIONS | {"polar", "free", "traverse", "orthogonal", "adjustment", "intersection"}
"""The first word of every method that measures on the ground."""
_AGREEMENT = 0.001
"""Mean errors typed to the millimetre may disagree by this much."""


@dataclass(frozen=True)
class Classes:
    acc_class: Texts
    """Empty where no class is reached."""
    class_mxy: Floats
    limit: Floats
    """The mean error and the limit error of that class."""
    passed: Floats
    """1 or 0: the required class, or any, is reached by a method that it allows. NaN for a failed row."""
    notes: RowNotes
    limit_keys: tuple[str, ...]


def stated_mean_error(m_y: Floats, m_x: Floats, m_xy: Floats, notes: RowNotes) -> Floats:
    """m_xy from whichever is given. Where both are, the worse counts."""
    for name, values in (("m_y", m_y), ("m_x", m_x), ("m_xy", m_xy)):
        notes.fail(values < 0, "negative_mean_error", column=name, value=values)
    with np.errstate(over="ignore"):
        computed = mean_coordinate_error(m_y, m_x)
    notes.warn(exceeds(np.abs(computed - m_xy), _AGREEMENT), "mean_errors_differ", stated=m_xy, computed=computed)
    return np.where(notes.failed, np.nan, np.fmax(computed, m_xy))


def by_method(methods: Texts, among: frozenset[str]) -> Mask:
    """A point that several tasks determine names them all, and counts only if each one is `among` these."""
    verdicts = {}
    for method in set(methods.tolist()):
        words = method.lower().replace("+", ",").split(",")
        verdicts[method] = all(word.strip().partition("_")[0] in among for word in words)
    return np.fromiter(map(verdicts.__getitem__, methods.tolist()), dtype=bool, count=len(methods))


def classify(
    m_xy: Floats,
    methods: Texts | None = None,
    standard: Standard = STN_CLASSES,
    required: Grade | None = None,
    limits: Limits | None = None,
) -> Classes:
    """Gives each point the tightest class that its mean error meets. A method never lowers it, but is flagged."""
    limits, notes = limits or Limits(), RowNotes(len(m_xy))
    notes.fail(~np.isfinite(m_xy), "no_mean_error")
    notes.fail(m_xy < 0, "negative_mean_error", column="m_xy", value=m_xy)
    notes.warn(m_xy == 0, "zero_mean_error")

    scale = standard.scale(required)
    grades = sorted(scale, key=lambda grade: limits[grade.key].value)
    bounds = np.array([limits[grade.key].value for grade in grades], dtype=float)
    missed = exceeds(m_xy[:, None], bounds).sum(axis=1)
    reached = np.where(notes.failed | (missed == len(grades)), -1, missed)
    names = take(texts([grade.name for grade in grades]), reached, "")

    to_reach = required or grades[-1]
    bound = limits[to_reach.key].value
    short = exceeds(m_xy, bound)
    if required:
        notes.warn(short, "below_required_class", m_xy=m_xy, bound=bound, name=required.name)
    else:
        notes.warn(short, "no_class", m_xy=m_xy, bound=bound, name=grades[-1].name)
    if methods is not None:
        short = short | _barred(methods, names, standard, required, notes)

    limit_errors = np.array([standard.limit_error(grade, limits) for grade in grades], dtype=float)
    applied = [grade for grade in scale if grade.name in names or (grade == to_reach and (required or short.any()))]
    keys = (*(grade.key for grade in applied), *filter(None, [standard.limit_key]))
    passed = np.where(notes.failed, np.nan, ~short)
    return Classes(names, take(bounds, reached), take(limit_errors, reached), passed, notes, keys)


def _barred(methods: Texts, reached: Texts, standard: Standard, required: Grade | None, notes: RowNotes) -> Mask:
    barred = np.zeros(len(methods), dtype=bool)
    if required in DIGITISED_CODES:
        barred = by_method(methods, _SURVEYED)
        notes.warn(barred, "code_for_digitised", method=methods)
    elif standard is STN_CLASSES:
        resected = by_method(methods, RESECTIONS)
        claimed = np.full(len(methods), required.name, dtype=object) if required else reached
        barred = resected & (claimed == "1")
        notes.warn(barred, "resection_in_class_1", method=methods)
        notes.warn(resected & (claimed == "2"), "resection_in_class_2", method=methods)
        if required and required.name not in ("1", "2"):
            notes.remark(resected & (reached == "1"), "resection_in_class_1", method=methods)
            notes.remark(resected & (reached == "2"), "resection_in_class_2", method=methods)
    return barred
