"""Taped lengths against coordinates, one by one and as a set."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Indices, Mask, Texts, take
from ..fieldwork.scale import ScaleRule
from ..limits import Limits, exceeds
from ..plane import distance
from ..points import PointSet
from ..problems import Problem, RowNotes, problem
from .quality import CODES, codes_among, read_codes


@dataclass(frozen=True)
class Lengths:
    """Metres, and NaN in a failed row."""

    computed: Floats
    scale: Floats
    reduced: Floats
    """The measured length in the plane of the coordinates."""

    @property
    def diff(self) -> Floats:
        return self.reduced - self.computed

    @property
    def longer(self) -> Floats:
        return np.maximum(self.reduced, self.computed)


@dataclass(frozen=True)
class Judgement:
    criterion: Floats
    """What most of the set must keep within: the Czech m_d, the Slovak u_d."""
    limit: Floats
    past: Mask
    count: int
    share_under: float
    """In per cent of the `count` rows that did not fail."""
    least_share: float
    """NaN where the set is too small for its share to be tested."""
    objections: list[Problem]
    """Empty if the set passes."""
    limit_keys: tuple[str, ...]


def lengths_between(
    points: PointSet, start: Indices, end: Indices, measured: Floats, rule: ScaleRule, notes: RowNotes
) -> Lengths:
    """`measured` is horizontal, on the ground. Its scale is that of the line's middle, at the ends' mean height."""
    notes.fail((start == end) & (start >= 0), "length_to_itself", id=take(points.ids, start, ""))
    notes.fail(measured <= 0, "length_not_positive", value=measured)
    start, end = (np.where(notes.failed, -1, ends) for ends in (start, end))
    a, b = take(points.yx, start), take(points.yx, end)
    z_a, z_b = take(points.z, start), take(points.z, end)
    with np.errstate(all="ignore"):
        scale = rule.at((a + b) / 2, (np.fmin(z_a, z_b) + np.fmax(z_a, z_b)) / 2)
    scale = np.where(notes.failed, np.nan, scale)
    return Lengths(distance(a, b), scale, measured * scale)


def worse_codes(
    points: PointSet, typed: Texts, default: int, start: Indices, end: Indices, limits: Limits, notes: RowNotes
) -> Floats:
    """For each length, the quality code of the end with the larger m_xy: code 5 is worse than code 6."""
    ranked = np.array([*sorted(CODES, key=lambda code: limits[f"cz_code_{code}"].value), np.nan])
    codes, rank = read_codes(typed, default), np.full(len(points), len(CODES))
    for position, code in enumerate(ranked[:-1]):
        rank[codes == code] = position
    # Of a point that stands twice, the worse copy speaks, and a stated code goes before the default.
    copies = np.flatnonzero(points.first >= 0)
    copies = copies[np.lexsort((rank[copies], typed[copies] != ""))][::-1]
    firsts, positions = np.unique(points.first[copies], return_index=True)
    speaker = np.arange(len(points))
    speaker[firsts] = copies[positions]
    ranks = []
    for ends in (take(speaker, start, -1), take(speaker, end, -1)):
        ranks.append(take(rank, ends, len(CODES)))
        unreadable = (ends >= 0) & (ranks[-1] == len(CODES))
        notes.fail(unreadable, "bad_point_quality", id=take(points.ids, ends, ""), value=take(typed, ends, ""))
    return np.asarray(ranked[np.maximum(*ranks)])


def judge_czech(lengths: Lengths, codes: Floats, limits: Limits, notes: RowNotes) -> Judgement:
    m_xy, keys = np.full(len(codes), np.nan), []
    for code in codes_among(codes[~notes.failed]):
        keys.append(f"cz_code_{code}")
        m_xy[codes == code] = limits[keys[-1]].value
    m_d = limits["cz_length"].at(lengths.longer, m_xy)
    is_large = (~notes.failed).sum() > limits["cz_set_size"].value
    least = limits["cz_length_share"].value if is_large else math.nan
    keys += ["cz_length", "cz_length_limit", "cz_set_size", "cz_length_share"]
    return _judge(lengths.diff, "m_d", m_d, limits["cz_length_limit"].at(m_d), least, tuple(keys), notes)


def judge_slovak(lengths: Lengths, limits: Limits, notes: RowNotes) -> Judgement:
    u_d, least = limits["sk_length"].at(lengths.longer), limits["sk_length_share"].value
    keys = ("sk_length", "sk_length_limit", "sk_length_share")
    return _judge(lengths.diff, "u_d", u_d, limits["sk_length_limit"].at(u_d), least, keys, notes)


def _judge(
    diff: Floats, symbol: str, criterion: Floats, limit: Floats, least: float, keys: tuple[str, ...], notes: RowNotes
) -> Judgement:
    counted, past = ~notes.failed, exceeds(np.abs(diff), limit)
    notes.warn(past, "length_past_limit", diff=diff, limit=limit)
    count, under = int(counted.sum()), int((counted & ~exceeds(np.abs(diff), criterion)).sum())
    share = 100 * under / count if count else math.nan
    objections = []
    if past.any():
        objections.append(problem("lengths_past_limit", count=int(past.sum()), total=count))
    if exceeds(least, share):
        objections.append(problem("few_lengths_within", count=under, total=count, symbol=symbol, bound=least))
    return Judgement(criterion, limit, past, count, share, least, objections, keys)
