"""A job's points as they stand after some step, and what the next step adds to them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..arrays import Indices, Mask, Texts, texts
from ..cadastre.plan import Plan
from ..fieldwork.jobs.all_points import GIVEN, classed
from ..fieldwork.settings import FieldSettings
from ..parcels.numbered import Boundaries
from ..points import PointSet
from ..points.index import UNKNOWN
from ..points.numbers import with_prefix
from ..problems import RowNotes
from ..terrain.surface import Surface
from ..verdict import Pairs, Subjects, give_status
from .quality import inherited_coarseness, no_better_than, with_assumed_errors
from .twins import Twins, twins_among

TOO_INACCURATE = "mean_error_too_large"
"""The note of a task that tests the mean errors of its points itself. In a job, their quality codes decide."""


def _no_ids() -> Texts:
    return texts([])


def _no_rows() -> Indices:
    return np.zeros(0, dtype=np.intp)


@dataclass(frozen=True, eq=False)
class JobTerrain:
    surface: Surface
    notes: RowNotes
    """Of its triangles."""
    ids: Texts
    """Of the points that it is made of."""
    name: str = ""


@dataclass(frozen=True)
class Contribution:
    """What a step has to say of points: new ones, and checks of any."""

    points: PointSet = field(default_factory=PointSet.none)
    """Those that it has determined. Their mean errors include those of the points that they stand on."""
    heirs: Texts = field(default_factory=_no_ids)
    bases: Texts = field(default_factory=_no_ids)
    """Pairs of numbers: `heirs[i]` is computed from `bases[i]`."""
    checked: Texts = field(default_factory=_no_ids)
    """The numbers of the points that it has checked by a further measurement. One may stand several times."""
    doubts: RowNotes | None = None
    """Of each of those: a warning where the check speaks against it."""
    swayed: Texts = field(default_factory=_no_ids)
    swaying: Texts = field(default_factory=_no_ids)
    """Further pairs: a mistake in `swaying[i]` would move `swayed[i]`, which does not take its quality code."""
    used: Texts = field(default_factory=_no_ids)
    """The numbers of the points that its other results rest on, such as an area or the elements of a stake-out."""
    parcels: Boundaries | None = None
    """Those that it draws, for the steps that refer to it."""
    terrain: JobTerrain | None = None
    """For the steps that refer to it."""
    plan: Plan | None = None
    """It says which points come into the cadastral map, and is handed in with the job."""
    taped: Mapping[frozenset[str], float] = field(default_factory=dict)
    """The check distances that it has measured and found within their limits, by their two ends."""


@dataclass(frozen=True)
class JobPoints:
    """It never changes: a step gives new points, or the very same ones if it has nothing to say of them."""

    points: PointSet
    """The given ones, then the survey's, then those of each step."""
    is_checked: Mask
    """A second measurement has confirmed the point."""
    settings: FieldSettings
    heirs: Indices = field(default_factory=_no_rows)
    bases: Indices = field(default_factory=_no_rows)
    """Pairs of rows: the point `heirs[i]` is computed from `bases[i]`."""
    codes: Mapping[str, str] = field(default_factory=dict)
    """By number, the user's codes. They hold for the points of later steps too."""
    failed_checks: Indices = field(default_factory=_no_rows)
    """A point's row for each check that it has failed in the steps so far."""

    @property
    def is_new(self) -> Mask:
        return np.asarray(self.points.method != GIVEN)

    @cached_property
    def to_stand_on(self) -> PointSet:
        """The points as a step gets them."""
        return with_assumed_errors(self.points, self.settings)

    def with_prefix(self, prefix: str) -> JobPoints:
        """The survey has put `prefix` before its own numbers, so the steps do the same."""
        return replace(self, points=replace(self.points, prefix=prefix)) if prefix != self.points.prefix else self

    def with_bases(self, heir_ids: Texts, base_ids: Texts) -> JobPoints:
        """The survey has computed each of the former from one of the latter."""
        heirs, bases = (self.points.index.find(ids, exactly=True) for ids in (heir_ids, base_ids))
        is_pair = (heirs >= 0) & (bases >= 0)
        return replace(self, heirs=heirs[is_pair], bases=bases[is_pair])

    def with_codes(self, codes: Mapping[str, str]) -> JobPoints:
        if not codes:
            return self
        code = texts([codes.get(name, code) for name, code in zip(self.points.ids.tolist(), self.points.code.tolist())])
        return replace(self, points=self.points.changed(code=code), codes=codes)

    @cached_property
    def twins(self) -> Twins:
        return twins_among(self.points, self.is_new, self.settings.rules.limits["same_position"].value)

    def is_taken(self, ids: Texts) -> Mask:
        return self.points.index.find(ids) != UNKNOWN

    def after(self, step: Contribution) -> JobPoints:
        """A point whose number is taken is left out: the earlier one holds."""
        new = step.points.select(np.flatnonzero(~self.is_taken(step.points.ids)))
        if prefix := self.points.prefix:
            new = replace(new, ids=texts([with_prefix(name, prefix) for name in new.ids.tolist()]))
        joined = self._with_new(new, step).with_codes(self.codes) if len(new) else self
        return joined._with_checks(step) if len(step.checked) else joined

    def _with_new(self, new: PointSet, step: Contribution) -> JobPoints:
        both = self.points.followed_by(new)
        heirs, bases = self._rows_of_pairs(both, step.heirs, step.bases)
        swayed, swaying = self._rows_of_pairs(both, step.swayed, step.swaying)
        inherited = inherited_coarseness(self.points.quality, len(new), heirs, bases, self.settings)
        return replace(
            self,
            points=self.points.followed_by(_graded(new, inherited, self.settings)),
            is_checked=np.r_[self.is_checked, new.count > 1],
            heirs=np.r_[self.heirs, heirs, swayed],
            bases=np.r_[self.bases, bases, swaying],
        )

    def _rows_of_pairs(self, both: PointSet, heir_ids: Texts, base_ids: Texts) -> tuple[Indices, Indices]:
        """`both` are these points and the new ones. Only a new one inherits: a step moves no other."""
        heirs, bases = both.index.find(heir_ids), both.index.find(base_ids)
        is_pair = (heirs >= len(self.points)) & (bases >= 0) & (heirs != bases)
        return heirs[is_pair], bases[is_pair]

    def _with_checks(self, step: Contribution) -> JobPoints:
        """A point that passes a check is confirmed, and one that fails it is in doubt.

        One failure is not held against a point that is given, or determined twice: the check is the likelier slip.
        """
        rows = self.points.index.find(step.checked)
        verdicts = step.doubts or RowNotes(len(rows))
        has_passed, has_failed = (rows >= 0) & ~verdicts.warned, (rows >= 0) & verdicts.warned

        is_checked = self.is_checked.copy()
        is_checked[rows[has_passed]] = True
        failed_checks = np.r_[self.failed_checks, rows[has_failed]]

        failures = np.bincount(failed_checks, minlength=len(self.points))
        is_trusted = ~self.is_new | (self.points.count > 1)
        forgiven = np.where(is_trusted, 1, 0)
        reasons = RowNotes(len(self.points))
        reasons.absorb(verdicts, np.where(has_failed, rows, -1))
        points = self._doubted(failures > forgiven, reasons)
        return replace(self, points=points, is_checked=is_checked, failed_checks=failed_checks)

    def _doubted(self, is_doubted: Mask, reasons: RowNotes) -> PointSet:
        """Returns the points with a warning on those, and on whatever is computed from them."""
        subjects, notes = Subjects(self.points.ids), self.points.notes.copy()
        subjects.evidence.take_over(reasons, is_doubted)
        if not subjects.evidence.has_any:
            return self.points
        rests_on = Pairs(subjects, self.heirs, subjects, self.bases, "rests_on_doubtful")
        notes.take_over(give_status([subjects], [rests_on])[subjects])
        return self.points.changed(notes=notes)


def _graded(new: PointSet, inherited: Indices, settings: FieldSettings) -> PointSet:
    """Returns new points with their quality codes and their status.

    A large mean error is no fault in a point that has `inherited` a coarse code: that code says so already.
    """
    is_coarse, too_inaccurate = inherited >= 0, new.notes.only(TOO_INACCURATE)
    new, _classes = classed(new, settings, too_inaccurate)
    notes = new.notes.without(TOO_INACCURATE)
    notes.take_over(too_inaccurate, ~is_coarse)
    return new.changed(quality=no_better_than(inherited, new, settings), notes=notes)
