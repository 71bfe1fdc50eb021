"""Finds the simplest mistakes that make a small figure agree, and what else would explain it as well."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations, product

import numpy as np

from ...arrays import Floats
from .figure import Figure
from .fitting.allowances import is_very_rough
from .fitting.fit import Fit, Variants
from .mistakes import catalogue
from .mistakes.distances import PrismConstant, WrongKind
from .mistakes.known_points import WrongCoordinates
from .mistakes.mistake import Mistake
from .mistakes.number_proposals import points_that_fit
from .mistakes.readings import WrongReading

Mistakes = tuple[Mistake, ...]
FITS_AS_WELL = 10.0
"""In the score: odds of about 150 to 1. An explanation that fits worse by less is not ruled out. Lower, the true one is
dropped and its points pass as ok; higher, sound points are doubted."""
_STANDS_OUT = 2.5
"""The w from which the mistakes that touch a sighting are tried. Undoing a smaller one gains about w² = 6, which is
less than nearly any mistake costs."""
_BENEFIT = 2.5
"""In the score: what a wary search allows a mistake that is about as likely as very rough known points. Given to every
job, it about triples the false findings among rough known points (docs/methods/mistakes.md)."""
_MOST_MISTAKES = 8
"""Each takes a round of trials. A job with more is told only where it disagrees."""
_USUAL_ROWS = 15
"""A larger figure has more ways to look wrong by chance, so each mistake in it is the rarer. Higher, large sound jobs
get findings; lower, small mistakes go unfound."""
_WORK = 1.5e8
"""Multiplications that one round of trials may take for each of its steps. It trades time for reach: a round that it
cuts short doubts all that is tied to the mistake."""
_LEAST_TRIED, _FIRST_WEIGHED, _MOST_WEIGHED, _MOST_PAIRED, _OTHER_STARTS = 60, 5, 40, 6, 3
"""Counts that bound the time: mistakes fitted whatever the work, weighed with all grades at first and in all, paired,
and tried as another first mistake. Lower, a rival explanation is missed, and the doubt that it would cast."""


@dataclass(frozen=True)
class Trial:
    mistake: Mistake
    fit: Fit
    price: float
    """What it costs to assume the mistake, in the score."""

    @property
    def total(self) -> float:
        return self.fit.score + self.price


@dataclass(frozen=True)
class Round:
    """Single mistakes, tried on a figure."""

    untouched: Fit
    trials: Sequence[Trial] = ()
    """The best first. Empty where none is worth its price."""
    is_cut_short: bool = False
    """More may fit than could be tried."""
    pairs: Sequence[tuple[Mistakes, Fit]] = ()
    """Two other mistakes that together fit as well as the best."""

    @property
    def alternatives(self) -> list[Trial]:
        return [trial for trial in self.trials[1:] if trial.fit.score < self.trials[0].fit.score + FITS_AS_WELL]


@dataclass(frozen=True)
class Explanation:
    figure: Figure
    fit: Fit
    """With all its mistakes undone."""
    rounds: Sequence[Round]
    """For each mistake, the round that chooses it when all the others are undone."""
    others: Sequence[Explanation] = ()
    """Quite different sets of mistakes that explain the figure about as well."""

    @property
    def mistakes(self) -> Mistakes:
        return tuple(each.trials[0].mistake for each in self.rounds)

    @property
    def total(self) -> float:
        return self.fit.score + sum(each.trials[0].price for each in self.rounds)

    @property
    def is_convincing(self) -> bool:
        """With enough mistakes, anything can be explained."""
        guessed = len(self.rounds) - len(self.figure.disputed)
        # One or two are everyday. From three on, each needs a spare measurement that confirms it.
        return self.fit.agrees and (guessed < 3 or self.fit.spare >= guessed)


def undone(figure: Figure, mistakes: Sequence[Mistake]) -> Figure:
    for mistake in mistakes:
        figure = mistake.undone(figure)
    return figure


class BudgetSpent(Exception):
    """The search has come to its end with no answer."""


class Budget:
    """How many fits the search may still try. They are counted, not timed, so that every run gives the same result."""

    def __init__(self, fits: int, check_cancel: Callable[[], None]) -> None:
        self.fits, self.check_cancel = fits, check_cancel

    def spend(self, fits: int) -> None:
        self.check_cancel()
        self.fits -= fits
        if self.fits < 0:
            raise BudgetSpent


class Search:
    def __init__(self, figure: Figure, approximations: Floats, budget: Budget) -> None:
        self._figure, self._approximations, self._budget = figure, approximations, budget
        self._rounds: dict[frozenset[Mistake], Round] = {}
        self._fits: dict[frozenset[Mistake], Fit] = {}

    def explain(self) -> Explanation:
        """Once the budget is spent, it gives the figure as it was booked, with no mistake undone."""
        try:
            return self._best_explanation()
        except BudgetSpent:
            return Explanation(self._figure, self.fit(()), ())

    def _best_explanation(self) -> Explanation:
        # Each mistake uses up a check, and one must be left to confirm it. Occupations that disagree confirm theirs.
        spare = self.fit(()).spare + len(self._figure.disputed)
        first = self._grown((), most=min(_MOST_MISTAKES, spare // 2 + 1))
        # Revising so many costs the most fits, and they have not made the figure agree.
        if len(first) > 3 and not self.fit(first).agrees:
            return Explanation(
                self._figure, self.fit(first), [self._round(first[:count]) for count in range(len(first))]
            )
        found = [self._revised(first)]
        if len(found[0].rounds) > 1 and (len(found[0].rounds) > 2 or found[0].fit.spare < 4 or not found[0].fit.agrees):
            # Beside a second mistake, the one that explains most need not be real.
            starts = [trial.mistake for trial in self._round(()).trials[1:] if trial.mistake not in found[0].mistakes]
            for start in starts[:_OTHER_STARTS]:
                found.append(self._revised(self._grown((start,), most=len(found[0].rounds))))
        best, *others = sorted({frozenset(each.mistakes): each for each in found}.values(), key=lambda each: each.total)
        others = [other for other in others if other.total < best.total + FITS_AS_WELL]
        return Explanation(self._figure, best.fit, best.rounds, others)

    def fit(self, mistakes: Mistakes) -> Fit:
        if (key := frozenset(mistakes)) not in self._fits:
            figure = undone(self._figure, mistakes)
            self._fits[key] = Variants(figure, [figure], self._approximations).fits(np.array([0]))[0]
        return self._fits[key]

    def _grown(self, mistakes: Mistakes, most: int) -> Mistakes:
        while len(mistakes) < most and (trials := self._round(mistakes).trials):
            mistakes += (trials[0].mistake,)
        return mistakes

    def _revised(self, mistakes: Mistakes) -> Explanation:
        """Each mistake is chosen again with the others undone, since they blurred the first choice."""
        # The limit only ends choices that go round in a circle.
        for _pass in range(3):
            before = mistakes
            for mistake in before:
                rest = tuple(other for other in mistakes if other != mistake)
                mistakes = (*rest, *(trial.mistake for trial in self._round(rest).trials[:1]))
            if set(mistakes) == set(before):
                break
        rounds = [self._round(tuple(other for other in mistakes if other != mistake)) for mistake in mistakes]
        rounds = [each for each in rounds if each.trials]
        return Explanation(self._figure, self.fit(tuple(each.trials[0].mistake for each in rounds)), rounds)

    def _round(self, mistakes: Mistakes) -> Round:
        if (key := frozenset(mistakes)) not in self._rounds:
            self._rounds[key] = self._tried(self.fit(mistakes), mistakes)
        return self._rounds[key]

    def _tried(self, untouched: Fit, assumed: Mistakes) -> Round:
        proposed, is_cut_short = self._proposed(untouched, assumed)
        if not proposed:
            return Round(untouched)
        variants = self._variants(untouched, [(mistake,) for mistake in proposed])
        trials, are_more = _weighed(untouched, proposed, variants)
        # Each leading trial brings a batch of other numbers to fit, so only a few may.
        numbered = [other for trial in trials[:4] for other in points_that_fit(trial.mistake, trial.fit)]
        if numbered := [mistake for mistake in dict.fromkeys(numbered) if mistake not in proposed]:
            renumbered = self._variants(untouched, [(mistake,) for mistake in numbered])
            trials += _weighed(untouched, numbered, renumbered, trials[0].total)[0]
        trials.sort(key=lambda trial: trial.total)
        ranked = [proposed[place] for place in np.argsort(variants.squares)]
        pairs = self._pairs(untouched, ranked, trials[0]) if trials else []
        return Round(untouched, trials, is_cut_short or are_more, pairs)

    def _variants(self, untouched: Fit, sets: Sequence[Mistakes]) -> Variants:
        figure = untouched.figure
        self._budget.spend(len(sets))
        return Variants(figure, [undone(figure, mistakes) for mistakes in sets], self._approximations)

    def _pairs(self, untouched: Fit, ranked: Sequence[Mistake], best: Trial) -> list[tuple[Mistakes, Fit]]:
        pairs = _rival_pairs(untouched.figure, ranked, best.mistake)
        if not pairs:
            return []
        variants = self._variants(untouched, pairs)
        chosen = np.argsort(variants.squares)[:_FIRST_WEIGHED]
        fits = zip(chosen.tolist(), variants.fits(chosen))
        return [(pairs[place], fit) for place, fit in fits if fit.score < best.fit.score + FITS_AS_WELL / 2]

    def _proposed(self, untouched: Fit, assumed: Mistakes) -> tuple[list[Mistake], bool]:
        figure = untouched.figure
        if untouched.spare < 1:
            return [], False
        of_whole = catalogue.OF_THE_WHOLE_PLANE if figure.is_plane else ()
        shared = [mistake for propose in of_whole for mistake in propose(untouched)]
        shared = [mistake for mistake in shared if type(mistake) not in map(type, assumed)]
        if untouched.suspicion.max() < _STANDS_OUT:
            return shared, False
        proposers = catalogue.IN_PLANE if figure.is_plane else catalogue.IN_HEIGHT
        local = [mistake for propose in proposers for mistake in propose(untouched) if mistake not in assumed]
        suspicion = np.array([untouched.suspicion[mistake.rows(figure)].max(initial=0) for mistake in local])
        order = np.argsort(-suspicion, kind="stable")[: (suspicion >= _STANDS_OUT).sum()]
        most = max(round(_WORK / figure.values.size / len(untouched.covariance) ** 2), _LEAST_TRIED)
        # A mistake that was left untried matters if it is about as suspect as the worst.
        is_cut_short = len(order) > most and suspicion[order[most]] > 0.95 * suspicion.max()
        return shared + [local[place] for place in order[:most]], is_cut_short


def _rival_pairs(figure: Figure, ranked: Sequence[Mistake], best: Mistake) -> list[Mistakes]:
    """Returns the pairs of mistakes that could pass for the `best` one."""
    constants, kinds, readings, known = (
        [mistake for mistake in ranked if isinstance(mistake, kind)]
        for kind in (PrismConstant, WrongKind, WrongReading, WrongCoordinates)
    )
    # A constant may make up for a wrong kind of distance in all sights but the steepest.
    pairs: list[Mistakes] = [pair for pair in product(constants, kinds) if best not in pair]
    if best.unknowns <= 1:
        return pairs
    pairs += combinations(readings[:_MOST_PAIRED], 2)
    if isinstance(best, WrongCoordinates):
        return pairs
    # A sight that is dropped whole for one bad reading may have been the only check of a second mistake.
    dropped = best.rows(figure)
    of_dropped = [mistake for mistake in readings if mistake.rows(figure)[dropped].any()][:2]
    pairs += product(of_dropped, [*known[:_MOST_PAIRED], *readings[: 2 * _MOST_PAIRED]])
    return list({frozenset(pair): pair for pair in pairs if len(set(pair)) == 2}.values())


def _weighed(
    untouched: Fit, mistakes: list[Mistake], variants: Variants, to_beat: float = math.inf
) -> tuple[list[Trial], bool]:
    """The trials that may matter, the best first, if the best is worth its price; and whether more may matter."""
    figure = untouched.figure
    crowd = 2 * math.log(max(len(figure) / _USUAL_ROWS, 1))

    def trials_of(chosen: Floats) -> list[Trial]:
        trials = []
        for place, fit in zip(chosen.tolist(), variants.fits(chosen)):
            mistake, gain = mistakes[place], max(untouched.score - fit.score, 0)
            price = mistake.rarity(figure.context) + crowd + mistake.unknowns * math.log1p(gain)
            trials += [Trial(mistake, fit, price)] if gain > 1 and mistake.is_credible(fit) else []
        return trials

    # Only for the order: 3 is what an unknown costs at a gain of 20, about the least that is a finding.
    rough = variants.squares + [each.rarity(figure.context) + 3 * each.unknowns for each in mistakes]
    order = np.argsort(rough, kind="stable")
    trials = trials_of(order[:_FIRST_WEIGHED])
    worth = untouched.score + _BENEFIT * (figure.context.is_wary and is_very_rough(figure, untouched.agreement))
    if min([trial.total for trial in trials], default=math.inf) > min(worth, to_beat + FITS_AS_WELL):
        return [], False
    # The data may choose looser allowances than the usual ones, under which a misfit counts far less.
    rest = order[_FIRST_WEIGHED:]
    rest = rest[variants.squares[rest] < 1.5 * variants.squares.min() + 6 * FITS_AS_WELL]
    trials += trials_of(rest[:_MOST_WEIGHED]) if len(rest) else []
    are_more = (variants.squares[rest[_MOST_WEIGHED:]] < variants.squares.min() + FITS_AS_WELL).any()
    return sorted(trials, key=lambda trial: trial.total), bool(are_more)
