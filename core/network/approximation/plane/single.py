"""The position of one point that most of its loci agree with."""

from __future__ import annotations

from cmath import phase
from enum import IntEnum
from math import hypot, inf, log1p, sqrt
from typing import NamedTuple

from ..links import GROSS, consensus
from .loci import Loci, proposals

DECISIVE = 2.5
"""A lead in cost that decides: one measurement that misses by ten deviations."""
_GOOD_CUT = 0.3
_LOOSE = 0.2
"""A position less certain than this share of its sights is not determined."""
_MANY_SPARE = 4
"""So many spare measurements that agree leave no doubt that the one point that disagrees is wrong."""


class Grade(IntEnum):
    """From the best to the worst. Those up to DISPUTED may be placed."""

    CHECKED = 0
    UNCHECKED = 1
    WEAK = 2
    DISPUTED = 3
    """Measurements contradict each other, and no majority decides."""
    MIRRORED = 4
    FLAT = 5
    CONTRADICTORY = 6
    TOO_FEW = 7


class Fix(NamedTuple):
    grade: Grade
    position: complex = 0j
    mirror_image: complex = 0j
    """The other solution of a MIRRORED point."""
    dissent: tuple[int, ...] = ()
    """The points whose measurements miss the position grossly."""
    misfit: float = 0.0
    """Of the others, in metres."""
    cost: float = 0.0


class _Fit(NamedTuple):
    cost: float
    position: complex
    step: complex
    """Towards the least-squares position of the loci that agree."""
    deviation: float
    """In the weakest direction."""
    dilution: float
    """The deviation, in units of a typical measurement's."""
    sight: float
    spare: int
    misfit: float
    dissent: tuple[int, ...]


def locate(loci: Loci, roughness: float) -> Fix:
    """`roughness` is how far, in metres, the placed points nearby fit their own measurements."""
    if loci.conditions < 2:
        return Fix(Grade.TOO_FEW)
    found: list[tuple[_Fit, list[_Fit]]] = []
    for positions, cut in proposals(loci):
        fits = sorted((_fit(loci, position, roughness) for position in positions), key=lambda fit: fit.cost)
        is_plain = not fits[0].dissent or (len(set(fits[0].dissent)) == 1 and fits[0].spare >= _MANY_SPARE)
        if cut > _GOOD_CUT and is_plain:
            # Any other solution lies on these two loci as well.
            found = [(fits[0], fits[1:])]
            break
        found.append((fits[0], fits[1:]))
    if not found:
        return Fix(Grade.FLAT)
    found.sort(key=lambda entry: entry[0].cost)
    best = _refined(loci, found[0][0], roughness)
    if best.spare < 0:
        return Fix(Grade.CONTRADICTORY)
    if best.deviation > _LOOSE * best.sight:
        return Fix(Grade.CONTRADICTORY if best.dissent else Grade.FLAT)

    grade = Grade.WEAK if best.dilution > 6 else Grade.CHECKED if best.spare else Grade.UNCHECKED
    # Without a spare measurement two solutions are exact, however close they lie.
    same = min(3.0, (15 if best.spare or best.dissent else 0.1) / best.dilution) * best.deviation
    for alternative in found[0][1] + [fit for first, rest in found[1:6] for fit in (first, *rest)]:
        if len(alternative.dissent) > len(best.dissent) or abs(alternative.position - best.position) < same:
            continue
        alternative = _refined(loci, alternative, roughness)
        apart = abs(alternative.position - best.position)
        if alternative.spare < 0 or apart < same or alternative.cost > best.cost + DECISIVE:
            continue
        if not best.dissent:
            return Fix(Grade.MIRRORED, best.position, alternative.position, cost=min(best.cost, alternative.cost))
        if alternative.dissent == best.dissent and not best.spare:
            return Fix(Grade.CONTRADICTORY)
        if apart > _LOOSE * best.sight:
            grade = Grade.DISPUTED
    return Fix(grade, best.position, 0j, best.dissent, best.misfit, best.cost)


def _refined(loci: Loci, fit: _Fit, roughness: float) -> _Fit:
    for _ in range(4):
        if abs(fit.step) < min(fit.deviation, GROSS * fit.sight):
            return fit._replace(position=fit.position + fit.step)
        if abs(fit.step) > _LOOSE * fit.sight:
            break
        fit = _fit(loci, fit.position + fit.step, roughness)
    return fit


def _fit(loci: Loci, position: complex, roughness: float) -> _Fit:
    # Each row: the miss in metres, its gradient, its deviation, the sight, the votes, the other point.
    rows = []
    for origin, unit, sigma, votes, point in loci.rays:
        line = position - origin or 1e-9
        sight = abs(line)
        rows.append((phase(line / unit) * sight, 1j * line / sight, sigma * sight + roughness, sight, votes, point))
    for centre, radius, sigma, votes, point in loci.rings:
        line = position - centre or 1e-9
        sight = abs(line)
        rows.append((sight - radius, line / sight, sigma + roughness, radius, votes, point))
    for fan in loci.fans:
        lines = [end - position or 1e-9 for end, _, _, _, _ in fan]
        zeros = [line / (abs(line) * ray[1]) for line, ray in zip(lines, fan)]
        zero = consensus(zeros)
        # The zero of the circle is eliminated by the weighted mean of the readings that agree.
        total, shift, pull = 0.0, 0.0, 0j
        for line, own, ray in zip(lines, zeros, fan):
            if abs(own - zero) < 2 * GROSS + 5 * ray[2]:
                weight = (ray[2] + roughness / abs(line)) ** -2
                total, shift = total + weight, shift + weight * phase(own / zero)
                pull += weight * 1j / line.conjugate()
        for line, own, (_, _, sigma, votes, point) in zip(lines, zeros, fan):
            sight = abs(line)
            miss, gradient = phase(own / zero) - shift / total, pull / total - 1j / line.conjugate()
            rows.append((miss * sight, gradient * sight, sigma * sight + roughness, sight, votes, point))

    cost = trace = sights = squares = variances = 0.0
    skew = pull = 0j
    dissent = []
    for miss, gradient, sigma, sight, votes, point in rows:
        cost += votes * log1p(min(abs(miss) / (3 * sigma), 300.0) ** 2)
        if abs(miss) > 5 * sigma + GROSS * sight:
            dissent.append(point)
            continue
        weighted = gradient / sigma
        trace, skew, pull = trace + abs(weighted) ** 2, skew + weighted * weighted, pull - weighted * miss / sigma
        sights, squares, variances = sights + sight, squares + miss * miss, variances + sigma * sigma
    agreeing = len(rows) - len(dissent)
    spare = agreeing - len(loci.fans) - 2
    weakest = (trace - hypot(skew.real, skew.imag)) / 2
    if weakest <= 1e-12 * trace:
        return _Fit(cost, position, 0j, inf, inf, 0.0, spare, 0.0, tuple(dissent))
    step = (trace * pull - skew * pull.conjugate()) / (2 * weakest * (trace - weakest))
    deviation = 1 / sqrt(weakest)
    misfit = sqrt(squares / agreeing)
    dilution = deviation / sqrt(variances / agreeing)
    return _Fit(cost, position, step, deviation, dilution, sights / agreeing, spare, misfit, tuple(dissent))
