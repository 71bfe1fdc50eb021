"""From a field book to its findings, the data that the computation takes, and the doubts that remain."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Indices, take, texts
from ...gnss.occupations import Occupations
from ...network.naming import joined
from ...points.numbers import some_ids
from ...problems import Problem, problem
from ..findings import Cause, Finding
from .context import Context
from .doubts import NOTICEABLE, Doubts, apart
from .examination import Examination, examine
from .figure import Figure, height_figure, plane_figure
from .fitting.allowances import Agreement, is_very_rough
from .fitting.fit import Fit, Variants
from .mending import Mending
from .mistakes.mistake import Implicated, Mistake
from .mistakes.setups import circle_finding, turned_shots
from .positions import errors
from .search import Explanation, Round, Search, Trial, undone

_AS_LIKELY, _WORTH_NAMING, _CONCEIVABLE = 2.5, 6.0, 20.0
"""How far another explanation may be behind the best: to leave the cause open, to be named, and to doubt points. In the
score, these are odds of about 3, 20 and 20,000 to 1. The last is wide because a wrong point that is ok costs more than
a needless doubt."""
_MOST_NAMED = 3
"""Other causes in one message. The rest are counted, so that it stays readable."""
_MATTERS = 0.07
"""Metres by which an error must move a point, if it is hardly larger than the job's ordinary ones. Lower, a sloppy pole
is a finding; higher, a point may stay ok that is near the 0.10 m which counts as wrong."""
_HOLDS = 0.015
"""Metres of mean error that a computation may lose by doing without a guess. Higher, points are weakened to avoid a
guessed number; lower, they rest on a guess that they hardly need."""


@dataclass(frozen=True)
class Diagnosis:
    context: Context
    findings: list[Finding]
    """The best established first."""
    mending: Mending
    left_out_for: Indices
    """For each recorded row, the finding for which a reading of it is left out, or -1."""
    suspected_for: Indices
    """For each occupation, the finding by which it is or may be wrong, or -1."""
    doubts: tuple[Doubts, ...]
    """In the plane and in height. Empty where there is no finding."""
    in_plane: Agreement
    in_height: Agreement

    @property
    def unmended(self) -> list[int]:
        """The findings whose mistake is still in the data that the computation takes."""
        return [number for doubts in self.doubts for number in doubts.unmended]

    def without_wrong(self, occupations: Occupations) -> Occupations:
        """Returns the occupations as the computation takes them. Each that is left out names its finding."""
        whole, height = self.mending.occupations_left_out.T
        causes = take(texts([finding.what for finding in self.findings]), self.suspected_for, None)
        notes = occupations.notes.copy()
        notes.fail(whole, "left_out_for", cause=causes)
        notes.remark(height, "height_left_out_for", cause=causes)
        return replace(occupations, z=np.where(height, np.nan, occupations.z), notes=notes)


@np.errstate(all="ignore")
def diagnose(context: Context, *, leaves_out: bool, with_heights: bool, check_cancel: Callable[[], None]) -> Diagnosis:
    """With `leaves_out`, the mending drops what is wrong. Two places and a turned circle are parted in any case."""
    case = _Case(context, leaves_out)
    plane, heights = plane_figure(context), height_figure(context)
    in_plane = examine(plane.checking(), check_cancel)
    plane_doubts = case.conclude(plane, in_plane)
    agreement = in_plane.agreement if case.findings else in_plane.as_booked
    case.doubt_turned_sets(plane_doubts)
    as_booked = heights
    for _search, explanation in in_plane.explanations:
        for mistake in explanation.mistakes:
            heights = mistake.in_height(heights)
    # Where the numbers are in doubt, the heights would only say the same again.
    in_height = Examination() if in_plane.unexplained or not with_heights else examine(heights.checking(), check_cancel)
    doubts = plane_doubts, case.conclude(heights, in_height)
    may_hide_another = is_very_rough(plane, in_plane.agreement) or is_very_rough(heights, in_height.agreement)
    if case.findings and may_hide_another and not context.is_wary:
        wary = replace(context, is_wary=True)
        return diagnose(wary, leaves_out=leaves_out, with_heights=with_heights, check_cancel=check_cancel)
    if with_heights:
        case.weaken_heights(as_booked, doubts[1])
    agreements = agreement, in_height.agreement
    return Diagnosis(
        context,
        case.findings,
        case.mending,
        case.left_out_for,
        case.suspected_for,
        doubts if case.findings else (),
        *agreements,
    )


class _Case:
    def __init__(self, context: Context, leaves_out: bool) -> None:
        self._context, self._leaves_out, self.mending = context, leaves_out, Mending(context)
        self.findings: list[Finding] = []
        self.left_out_for = np.full(len(context.recorded), -1)
        self.suspected_for = np.full(len(context.occupations), -1)
        self._in_plane: list[tuple[Figure, Mistake, int]] = []
        """Each mistake that is mended in the plane, with the part that it was found in and its finding."""

    def conclude(self, figure: Figure, examination: Examination) -> Doubts:
        """`figure` has the side shots too."""
        doubts, mended = Doubts.none(figure if figure.is_plane else height_figure(self._context)), figure
        for search, explanation in examination.explanations:
            part = mended.select(np.flatnonzero(np.isin(mended.setup, explanation.figure.setup)))
            part, first = replace(part, held_loosely=explanation.figure.held_loosely), len(self.findings)
            for each in sorted(explanation.rounds, key=_margin, reverse=True):
                self._report(each, search, explanation, part, doubts)
            for other in explanation.others if len(self.findings) > first else ():
                chosen = undone(part, explanation.mistakes), explanation.fit
                doubts.compare(chosen, (undone(part, other.mistakes), other.fit), first)
                self._suspect(other.mistakes, first)
            mended = undone(mended, explanation.mistakes)
        if self.findings and examination.adjusted:
            doubts.expect(mended, examination.adjusted)
        if points := [point for point in dict.fromkeys(examination.unexplained) if point < len(figure.given)]:
            ids = self._context.survey.ids[points]
            what = problem("contradiction" if figure.is_plane else "contradiction_in_height", ids=some_ids(ids, 8))
            cause = Cause.UNRESOLVED if figure.is_plane else Cause.HEIGHT
            doubts.spread_from(np.array(points), len(self.findings))
            found = Finding(cause, what, problem("check_everything"), point=ids[0], known_points=tuple(ids))
            self._add([found], doubts, is_mended=False)
        return doubts

    def weaken_heights(self, heights: Figure, doubts: Doubts) -> None:
        """A distance or a known point that is left out in the plane is lost to the heights too."""
        for found_in, mistake, finding in self._in_plane:
            part = heights.select(np.flatnonzero(np.isin(heights.setup, found_in.setup)))
            checking = part.select(np.flatnonzero(np.isin(part.sighting, found_in.sighting))).checking()
            if len(checking) and (mended := mistake.in_height(checking)) is not checking:
                before, after = Variants(checking, [checking, mended], heights.given).fits(np.arange(2))
                doubts.weaken((part, before), (mistake.in_height(part), after), finding)
            heights = mistake.in_height(heights)

    def doubt_turned_sets(self, doubts: Doubts) -> None:
        """The reduction takes off a turn that several targets show. A side shot just before it may have it too."""
        survey, context = self._context.survey, self._context
        for row in (np.flatnonzero(np.diff(survey.turns) != 0) + 1).tolist():
            closing = survey.of_row[row]
            if closing < 0 or not survey.turns[row]:
                continue
            own = survey.by_setup[survey.sightings.setup[closing]]
            targets = survey.sightings.target
            is_repeated = np.isin(targets[own], targets[own[context.last_row[own] >= row]])
            checks = np.flatnonzero(np.isin(survey.of_row[:row], own[is_repeated]))
            between = own[
                ~is_repeated & (survey.first_row[own] > checks.max(initial=row)) & (survey.first_row[own] < row)
            ]
            if len(between):
                turn = float(survey.turns[row] - survey.turns[row - 1])
                size = float(turned_shots(context, np.array([closing]), turn).off[0])
                doubts.implicate(turned_shots(context, between, turn), len(self.findings))
                self._add(
                    [replace(circle_finding(context, closing, between, turn, size), row=row)], doubts, is_mended=True
                )

    def _report(self, chosen: Round, search: Search, explanation: Explanation, part: Figure, doubts: Doubts) -> None:
        best, number = chosen.trials[0], len(self.findings)
        findings = best.mistake.findings(best.fit)
        rest = tuple(mistake for mistake in explanation.mistakes if mistake != best.mistake)
        part = undone(part, rest)
        as_chosen = best.mistake.undone(part), best.fit
        if not _is_worth_a_word(best, findings[0].size, (part, chosen.untouched), as_chosen):
            return
        self._suspect([best.mistake], number)
        for pair, fit in chosen.pairs:
            self._suspect(pair, number)
            doubts.compare(as_chosen, (undone(part, pair), fit), number)
        for other in (trial for trial in chosen.alternatives if trial.total < best.total + _CONCEIVABLE):
            doubts.compare(as_chosen, (other.mistake.undone(part), other.fit), number)
            self._suspect([other.mistake], number)
            implicated = other.mistake.implicated(other.fit)
            moved = implicated.off > NOTICEABLE * (other.mistake.identity() != best.mistake.identity())
            doubts.implicate(Implicated(implicated.sightings[moved], implicated.off[moved]), number)
        if chosen.is_cut_short:
            doubts.spread_from(np.unique(part.station[best.mistake.rows(part)]), number)

        mistake, fit = self._as_computed(best, search, rest, part)
        if mistake is best.mistake and (cautious := mistake.cautious()) is not mistake:
            doubts.compare(as_chosen, (cautious.undone(part), search.fit((*rest, cautious))), number)
        doubts.weaken((part, chosen.untouched), (mistake.undone(part), fit), number)
        handling = mistake.mend(fit, self.mending, self._leaves_out)
        if part.is_plane and handling:
            self._in_plane.append((fit.figure, mistake, number))
        self.left_out_for[self.mending.left_out.any(axis=1) & (self.left_out_for < 0)] = number
        doubts.implicate(mistake.implicated(fit), number)
        self._add(_with_alternatives(findings, chosen, handling), doubts, is_mended=handling is not None)

    def _suspect(self, mistakes: Sequence[Mistake], finding: int) -> None:
        for mistake in mistakes:
            occupations = mistake.occupations(self._context)
            self.suspected_for[occupations[self.suspected_for[occupations] < 0]] = finding

    def _as_computed(self, best: Trial, search: Search, rest: tuple[Mistake, ...], part: Figure) -> tuple[Mistake, Fit]:
        """A suggested number is used only where leaving its sighting out would lose points."""
        cautious = best.mistake.cautious()
        if cautious is not best.mistake:
            fit = search.fit((*rest, cautious))
            lost = errors(cautious.undone(part), fit) > errors(best.mistake.undone(part), best.fit) + _HOLDS
            lost[: len(part)] &= ~cautious.rows(part)
            if not lost.any():
                return cautious, fit
        return best.mistake, best.fit

    def _add(self, findings: list[Finding], doubts: Doubts, *, is_mended: bool) -> None:
        doubts.unmended += [] if is_mended else [len(self.findings)]
        self.findings += findings


def _is_worth_a_word(best: Trial, size: float, as_booked: tuple[Figure, Fit], mended: tuple[Figure, Fit]) -> bool:
    """A small error on a short sight may still move far points."""
    at_side_shots = np.fmax.reduce(best.mistake.implicated(best.fit).off, axis=None, initial=0)
    if max(size, at_side_shots) < best.mistake.least_size(best.fit.figure):
        return False
    moved = max(np.fmax.reduce(apart(as_booked, mended), axis=None, initial=0), at_side_shots)
    return moved > _MATTERS or not best.mistake.is_lost_in_noise(size, best.fit.agreement)


def _others(chosen: Round, margin: float) -> list[Trial]:
    """One trial for each other finding that is within `margin` of the best."""
    best, *others = chosen.trials
    distinct = {trial.mistake.identity(): trial for trial in others[::-1] if trial.total < best.total + margin}
    return sorted(
        (trial for key, trial in distinct.items() if key != best.mistake.identity()), key=lambda trial: trial.total
    )


def _margin(chosen: Round) -> tuple[bool, float]:
    """How well a mistake is established."""
    return not _others(chosen, _AS_LIKELY), chosen.untouched.score - chosen.trials[0].total


def _with_alternatives(findings: list[Finding], chosen: Round, handling: Problem | None) -> list[Finding]:
    def named(trials: list[Trial]) -> list[Problem]:
        return [trial.mistake.findings(trial.fit)[0].what for trial in trials[:_MOST_NAMED]]

    first = findings[0]
    remarks: tuple[Problem, ...] = (handling,) if handling else ()
    if equals := _others(chosen, _AS_LIKELY):
        more = [problem("and_others", count=len(equals) - _MOST_NAMED)] if len(equals) > _MOST_NAMED else []
        options = [problem("or_else", cause=what) for what in named(equals)]
        what = problem("cannot_tell", causes=joined([first.what, *options, *more], sentences=True))
        remarks = (problem("taken_as_first", cause=handling),) if handling else ()
        possible = [first, *(trial.mistake.findings(trial.fit)[0] for trial in equals[:_MOST_NAMED])]
        known = tuple(name for finding in possible for name in finding.known_points)
        cause = Cause.UNRESOLVED if chosen.untouched.figure.is_plane else Cause.HEIGHT
        cause = Cause.OCCUPATION if all(each.cause is Cause.OCCUPATION for each in possible) else cause
        found = Finding(cause, what, problem("check_each"), first.station, first.point, first.size, first.row)
        return [replace(found, remarks=remarks, known_points=known, record=first.record)]
    if less_likely := named(_others(chosen, _WORTH_NAMING))[:1]:
        remarks += (problem("less_likely", cause=less_likely[0]),)
    return [replace(first, remarks=remarks), *findings[1:]]
