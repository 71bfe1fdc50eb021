"""The similarity that carries a locally solved part onto placed points, rays and distances."""

from __future__ import annotations

from functools import partial
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ....arrays import Floats, Mask
from .. import multistart
from ..links import GROSS, NORTH, SLACK
from .frame import Frame
from .single import Grade

_MOST_JOINING = 40


class _JoiningSight(NamedTuple):
    station: int
    target: int
    value: complex
    """A distance, or a direction."""
    sigma: float
    is_ray: bool = False
    turns: bool = False
    """The direction is one of the local frame."""


def fit(part: Frame, onto: Frame) -> dict[int, complex] | Grade:
    """The positions in `onto` of the points that only `part` has, or why there are none."""
    common = [point for point in part.at if point in onto.at]
    new = [point for point in part.at if point not in onto.at]
    local, placed = (np.array([frame.at[point] for point in common], dtype=complex) for frame in (part, onto))
    positions = np.array([part.at[point] for point in new], dtype=complex)
    if not new:
        return {}
    if len(common) > 1 and np.abs(local - local[0]).max() > 0 and np.abs(placed - placed[0]).max() > 0:
        rigid = part.scaled and onto.scaled
        fits = [_similarity(local, placed, positions, rigid)]
        if not part.handed:
            fits = sorted([*fits, _similarity(local.conj(), placed, positions.conj(), rigid)], key=lambda fit: fit[0])
        noise = 10 * (part.roughness + SLACK * np.abs(placed - placed[0]).max())
        if part.handed or fits[1][0] > 5 * fits[0][0] + noise:
            return dict(zip(new, fits[0][1].tolist()))
    found = _by_joining_sights(part, onto, common[:4], new) if onto.main is None else Grade.TOO_FEW
    if isinstance(found, Grade):
        return Grade.MIRRORED if len(common) > 1 else found
    return dict(zip(new, found.tolist()))


def _similarity(local: Floats, placed: Floats, others: Floats, rigid: bool) -> tuple[float, Floats]:
    """The misfit, and `others` transformed. With spare points, those that miss grossly are left out."""
    if len(local) > 2:
        sample = np.unique(np.linspace(0, len(local) - 1, 8).astype(int))
        pairs = [(a, b) for a, b in combinations(sample, 2) if local[a] != local[b]] or [
            (0, np.abs(local - local[0]).argmax())
        ]
        first, second = np.array(pairs).T
        factor = (placed[second] - placed[first]) / (local[second] - local[first])
        misses = np.abs(placed[first, None] + factor[:, None] * (local - local[first, None]) - placed)
        size = np.median(np.abs(placed[second] - placed[first]))
        costs = np.minimum(misses / (GROSS * size + 1e-9), 3).sum(axis=1)
        if rigid:
            costs += np.minimum(np.abs(np.abs(factor) - 1) / GROSS, 3)
        agree = misses[costs.argmin()] <= 3 * GROSS * size
    else:
        agree = np.ones(2, dtype=bool)
    start, end = local[agree].mean(), placed[agree].mean()
    arms = local[agree] - start
    factor = np.vdot(arms, placed[agree] - end) / np.vdot(arms, arms)
    # A short base must not lend its scale to a large part.
    if rigid and factor != 0 and np.abs(others - start).max() > 4 * np.abs(arms).max():
        factor /= abs(factor)
    return float(np.abs(end + factor * (local - start) - placed).max()), end + factor * (others - start)


def _joining_sights(part: Frame, onto: Frame, new: list[int]) -> list[_JoiningSight]:
    links, joining = part.links, []
    inner: dict[bool, _JoiningSight] = {}
    for point in new:
        for other, length, sigma, _ in links.lengths[point]:
            if other in onto.at and other not in part.at:
                joining.append(_JoiningSight(other, point, length, sigma))
            elif other in part.at and not part.scaled:
                inner[False] = _JoiningSight(other, point, length, sigma)
        for other, bundle, unit, sigma in links.rays[point]:
            if bundle in onto.turn and other in part.at:
                inner[True] = _JoiningSight(other, point, onto.turn[bundle] * unit, sigma, True)
            elif bundle in onto.turn and other in onto.at:
                joining.append(_JoiningSight(other, point, onto.turn[bundle] * unit, sigma, True))
    for point in part.at:
        for bundle in links.bundles[point]:
            for other, unit, sigma in links.readings[bundle] if bundle in part.turn and bundle != NORTH else ():
                if other in onto.at and other not in part.at:
                    joining.append(_JoiningSight(point, other, part.turn[bundle] * unit, sigma, True, True))
    return [*inner.values(), *joining[:: len(joining) // _MOST_JOINING + 1]]


def _by_joining_sights(part: Frame, onto: Frame, common: list[int], new: list[int]) -> Floats | Grade:
    joining = _joining_sights(part, onto, new)
    unknowns = 3 if part.scaled else 4
    if len(joining) + 2 * len(common) < unknowns:
        return Grade.TOO_FEW
    ends = [sight.station for sight in joining] + [sight.target for sight in joining]
    anchors = np.array([onto.at[point] for point in ends + common if point in onto.at], dtype=complex)
    if not len(anchors):
        return Grade.TOO_FEW
    shape = np.array(list(part.at.values()))
    middle, centre = shape.mean(), anchors.mean()
    extent = np.abs(shape - middle).max()
    value, sigma, is_ray, turns = (np.array([sight[column] for sight in joining]) for column in range(2, 6))
    is_ray, turns = is_ray.astype(bool), turns.astype(bool)
    size = max(np.abs(anchors - centre).max(), np.abs(value[~is_ray]).max(initial=0), extent * part.scaled)
    if size == 0 or extent == 0:
        return Grade.TOO_FEW
    unit = size if part.scaled else extent
    moves = np.array([point in part.at for point in ends + common])
    base = np.array(
        [(part.at[end] - middle) / unit if end in part.at else (onto.at[end] - centre) / size for end in ends + common]
    )
    pins = (np.array([onto.at[point] for point in common], dtype=complex) - centre) / size
    noise = float(
        np.where(is_ray, sigma, sigma / size).max(initial=SLACK) + (part.roughness / unit + onto.roughness / size)
    )
    count = len(joining)

    def factor(values: Floats) -> Floats:
        return np.exp(1j * values[:, 2:3] + (0 if part.scaled else np.clip(values[:, 3:], -12, 12)))

    def carried(values: Floats, points: Floats) -> Floats:
        return values[:, :1] + 1j * values[:, 1:2] + factor(values) * points

    starts = multistart.scattered(multistart.STARTS, unknowns)
    starts[:, 2] = 2.4 * np.arange(len(starts))
    starts[:, 3:] /= 3
    others = (np.array([part.at[point] for point in new]) - middle) / unit
    outcomes = []

    def sights_and_gaps(flipped: Floats, values: Floats) -> tuple[Floats, Floats]:
        at = np.where(moves, carried(values, flipped), base)
        return at[:, count : 2 * count] - at[:, :count], at[:, 2 * count :] - pins

    def misses(flipped: Floats, values: Floats) -> Floats:
        lines, gaps = sights_and_gaps(flipped, values)
        angles = np.angle(lines / np.where(turns, value * factor(values), value))
        return np.hstack([np.where(is_ray, angles, np.abs(lines) - value.real / size), gaps.real, gaps.imag])

    def has_lengths(flipped: Floats, values: Floats) -> Mask:
        return (np.abs(sights_and_gaps(flipped, values)[0]) > 10 * SLACK).all(axis=1)

    for mirror in (np.asarray,) if part.handed else (np.asarray, np.conj):
        found = multistart.solve(partial(misses, mirror(base)), partial(has_lengths, mirror(base)), starts, noise)
        if len(found.costs):
            outcomes.append((found, mirror(others)))
    if not outcomes:
        return Grade.CONTRADICTORY
    outcomes.sort(key=lambda outcome: outcome[0].costs[0])
    best, others = outcomes[0]
    if best.deviations.max() > 0.1:
        return Grade.TOO_FEW
    positions = carried(best.values[:1], others)[0]
    sample = slice(None, None, len(new) // 20 + 1)
    for found, points in outcomes:
        alternatives = carried(
            found.values[multistart.is_alternative(found.costs, best.costs[0], noise)], points[sample]
        )
        if np.abs(alternatives - positions[sample]).max(initial=0) > 10 * noise:
            return Grade.MIRRORED
    return centre + size * positions
