"""A book whose angles are in another unit than they were read in, and one that the known points are not of."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from ....angles import GON, AngleUnit
from ....arrays import Indices, Mask
from ....points.numbers import some_ids
from ....problems import problem
from ...findings import Cause, Change, Finding
from ...observations import Observations
from ...settings import FieldSettings
from ...sightings import Survey
from .known_checks import Checks, known_checks
from .slip import Slip

_MISREADINGS = (
    (AngleUnit.GON, AngleUnit.DEGREES),
    (AngleUnit.GON, AngleUnit.DMS),
    (AngleUnit.DEGREES, AngleUnit.GON),
    (AngleUnit.DEGREES, AngleUnit.DMS),
)
"""As what angles may have been read, and what they are. What is no DDD.MMSS fails already as it is read so."""
_ROUGH_FIT, _ROUGH_SCALE = 0.15, 3e-4
"""Metres, and a share of the length: what a pole and a scale that is not applied leave in a check. The scale of S-JTSK
with 1,000 m of height is up to 2.6e-4."""
_OTHER_PLACE, _OTHER_SCALE = 1.0, 0.02
"""The same for a check that no kind of distance and no small slip explains. A slope distance taken as level is 2 % off
at 13 gon."""
_ENOUGH_KNOWN = 3
"""Of two known points that do not fit, one may simply be wrong."""


def with_right_angles(
    recorded: Observations, survey: Survey, settings: FieldSettings, reduced: Callable[[Observations], Survey]
) -> tuple[Observations, list[Slip]]:
    """Returns the rows with the angles of each book in the unit that fits the known points, and a slip for each."""
    slips = []
    for book, rows, setups in _books(survey, settings):
        checks = known_checks(survey, setups)
        passes = _passes(checks, survey, settings)
        passes = passes if len(passes) else np.zeros(checks.broken_links, dtype=bool)
        # A wrong unit spoils every angle, and so at least the checks between two targets.
        if passes.sum() > 0.75 * len(passes) or passes.all():
            continue
        trials = []
        for taken, real in _MISREADINGS:
            if converted := _converted(recorded, rows, taken, real):
                checks = known_checks(trial := reduced(converted), setups)
                fits = _passes(checks, trial, settings)
                # The other unit must mend most checks, but not all: the book may have an ordinary mistake too.
                if fits.any() and fits.mean() > 2 / 3 and 1 - fits.mean() <= (1 - passes.mean()) / 3:
                    trials.append((float(np.median(checks.miss)), taken, real, converted))
        if trials:
            _miss, taken, real, recorded = min(trials, key=lambda trial: trial[0])
            slips.append(Slip(_unit_finding(settings.books[book].name, int(rows[0]), taken, real), rows))
    return recorded, slips


def books_that_do_not_fit(survey: Survey, settings: FieldSettings) -> list[Slip]:
    """Returns a slip for each book in which hardly a known point fits another, or one for all if none fits."""
    books, misfits, any_fits = list(_books(survey, settings)), [], False
    for _book, rows, setups in books:
        checks = known_checks(survey, setups)
        fits = _passes(checks, survey, settings)
        is_near = checks.miss < _OTHER_PLACE + _OTHER_SCALE * checks.length + 2 * _known_allowance(survey, settings)
        checked = np.union1d(checks.first, checks.second)
        confirmed = np.union1d(checks.first[fits], checks.second[fits])
        # Now and then two points of another site lie as far apart by chance. With larger shares, a
        # list with a few wrong points would be called another site's, and the search would never name them.
        is_chance = len(confirmed) <= len(checked) / 2 and fits.sum() <= len(fits) / 5
        if len(checked) >= _ENOUGH_KNOWN and is_chance and is_near.mean() < 0.5:
            misfits.append((rows, checked, float(np.median(checks.miss))))
        else:
            any_fits |= bool(is_near.any())
    if misfits and not any_fits:
        _rows, checked, size = misfits[0]
        return [_misfit(survey, np.concatenate([rows for _book, rows, _setups in books]), checked, size, -1)]
    return [_misfit(survey, rows, checked, size, int(rows[0])) for rows, checked, size in misfits]


def _books(survey: Survey, settings: FieldSettings) -> Iterator[tuple[int, Indices, Indices]]:
    """Yields each book that has sightings, with their recorded rows and its setups."""
    rows = np.flatnonzero(survey.of_row >= 0)
    books = settings.book_of(rows)
    for book in range(len(settings.books)):
        if len(in_book := rows[books == book]):
            yield book, in_book, np.flatnonzero(np.bincount(survey.sightings.setup[survey.of_row[in_book]]))


def _known_allowance(survey: Survey, settings: FieldSettings) -> float:
    """Three standard deviations of the distance between two of the roughest known points."""
    return 3 * np.sqrt(2) * float(np.fmax.reduce(survey.known.m_xy, axis=None, initial=settings.known_error))


def _passes(checks: Checks, survey: Survey, settings: FieldSettings) -> Mask:
    return checks.miss < _ROUGH_FIT + _ROUGH_SCALE * checks.length + _known_allowance(survey, settings)


def _converted(recorded: Observations, rows: Indices, taken: AngleUnit, real: AngleUnit) -> Observations | None:
    """None where the numbers cannot be of the `real` unit, or would turn level sights into steep ones."""
    converted = recorded.with_angles_as(taken, real, rows)
    if any(
        (np.isnan(getattr(converted, name)) != np.isnan(getattr(recorded, name))).any()
        for name in ("direction", "zenith")
    ):
        return None
    before, after = (np.abs(np.cos(each.zenith[rows])) for each in (recorded, converted))
    is_steeper = np.isfinite(before).any() and np.nanmedian(after) > np.nanmedian(before) + np.sin(2 * GON)
    return None if is_steeper else converted


def _unit_finding(book: str, row: int, taken: AngleUnit, real: AngleUnit) -> Finding:
    unit, stated, remarks = real.name.lower(), taken.name.lower(), (problem("computed_in_other_unit"),)
    what = problem("angles_in_other_unit", real=unit, taken=stated)
    advice = problem("check_angle_unit", keys=f"angle_unit={unit}; stated_unit={stated}")
    remedy = Change("angle_unit", unit, book=book), Change("stated_unit", stated, book=book)
    return Finding(Cause.ANGLE_UNIT, what, advice, row=row, suggest=unit, remarks=remarks, remedy=remedy)


def _misfit(survey: Survey, rows: Indices, checked: Indices, size: float, row: int) -> Slip:
    ids = survey.ids[checked]
    what = problem("list_does_not_fit" if row < 0 else "book_does_not_fit", ids=some_ids(ids, 6), size=size)
    finding = Finding(Cause.KNOWN_POINT, what, problem("check_the_site"), size=size, row=row, known_points=tuple(ids))
    return Slip(finding, rows, sentence="may_be_anywhere")
