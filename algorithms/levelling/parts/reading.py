"""Levelling books and known heights as an algorithm's input."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ....core.levelling.book import LevelBook, LevelSettings
from ....formats.levels.detect import read_level_file
from ....i18n import _
from ...fieldwork.reading.books import distinct_names
from ...frame.common import LIMITS
from ...frame.parameters import Choice, Number
from ...frame.run import Marked, Run

LEVEL_CLASS = Choice(
    "LEVEL_CLASS",
    _("Kind of levelling"),
    {
        _("technical"): "level_technical",
        _("technical, of monumented points"): "level_monumented",
        _("order IV"): "level_order_4",
        _("order III"): "level_order_3",
        _("order II"): "level_order_2",
        _("order I"): "level_order_1",
    },
)
SIGMA_LEVEL = Number(
    "SIGMA_LEVEL", _("Standard deviation of a kilometre of levelling (mm)"), 5, 0.01, advanced=True, decimals=2
)
ADDED_CLASS, ADDED_SIGMA = (replace(LEVEL_CLASS, advanced=True, is_added=True), replace(SIGMA_LEVEL, is_added=True))
"""For the algorithms that take levelled differences beside sightings."""


def level_settings(run: Run) -> LevelSettings:
    run.state(*LEVEL_CLASS.fact(run))
    run.state(SIGMA_LEVEL.label, f"{run[SIGMA_LEVEL]:g}")
    return LevelSettings(run[LIMITS], run[LEVEL_CLASS], run[SIGMA_LEVEL] / 1000)


def read_level_files(run: Run, paths: Sequence[Path]) -> list[LevelBook]:
    books = [
        read_level_file(path, name, run.step(0.2 / len(paths))) for path, name in zip(paths, distinct_names(paths))
    ]
    for book in books:
        run.state(_("Format"), Marked(book.format_name))
    return books
