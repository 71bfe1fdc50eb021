"""What the tasks that measure on a job's points, or construct from them, say of those points."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..arrays import Floats, Indices, Mask, Points, Texts, number_distinct, repeated, take, texts
from ..cadastre.change.point_numbers import short_name
from ..cadastre.faces import as_arrays
from ..cadastre.plan import Plan
from ..limits import exceeds
from ..office.transformation import Method, Transformation, leverage
from ..office.transformation_checks import CommonPoints, Solution
from ..parcels.division import Division
from ..parcels.numbered import Boundaries
from ..plane import dot, length
from ..points import PointSet
from ..points.index import UNKNOWN
from ..problems import RowNotes
from ..rounding import round_half_up
from .points import TOO_INACCURATE, Contribution

_OF_THE_KNOWN_ENDS = ("line_length_differs", "off_the_line", "outline_misfits", "corner_misfits", "outline_bent")
"""The failures of a taped figure that one of its known points may be to blame for."""
_SAME_PAIR = 0.03
"""Metres. Two pairs that lie closer differ by less than a peg is wide."""
_UNCHECKED = ("sign_unchecked", "length_unchecked", "stands_on_unchecked", "loose_end")


def heirs_and_bases(group: Texts, ids: Texts, is_new: Mask, is_base: Mask) -> tuple[Texts, Texts]:
    """Pairs each new point with each base of its group, such as a survey line."""
    bases_of: dict[str, list[str]] = {}
    for name, base in zip(group[is_base].tolist(), ids[is_base].tolist()):
        bases_of.setdefault(name, []).append(base)
    rows = zip(group[is_new].tolist(), ids[is_new].tolist())
    pairs = [(heir, base) for name, heir in rows for base in bases_of.get(name, ())]
    return texts([heir for heir, _base in pairs]), texts([base for _heir, base in pairs])


def of_taped_figures(
    points: PointSet, figure: Texts, ids: Texts, used_as: Texts, notes: RowNotes, *, checks_corners: bool
) -> Contribution:
    """The arrays have a value for each taped row. The length of a figure checks the known points in it.

    An outline also `checks_corners`, unless their notes say that a mistake could hide.
    """
    is_new, is_base = used_as == "detail", used_as == "known"
    unchecked = list(notes.only(*_UNCHECKED).problems())
    is_confirmed = is_new & checks_corners & ~notes.warned & ~np.isin(np.arange(len(ids)), unchecked)
    checks, misfits = np.flatnonzero(is_base | is_confirmed), notes.only(*_OF_THE_KNOWN_ENDS)
    doubts, misfit = RowNotes(len(ids)), misfits.warned & is_base
    doubts.warn(misfit, "taped_figure_misfits", cause=misfits.first_problems())
    return Contribution(points, *heirs_and_bases(figure, ids, is_new, is_base), ids[checks], doubts.select(checks))


def left_to_the_job(points: PointSet) -> PointSet:
    """Returns a task's points less its verdict on their mean errors. The job gives its own, with the quality codes."""
    return points.changed(notes=points.notes.without(TOO_INACCURATE))


def of_check_distances(ends: Texts, diff: Floats, limit: Floats, is_past: Mask) -> Contribution:
    """`ends` is (n, 2): the numbers at both ends of each length that was compared.

    A length past its limit speaks against both its ends, unless just one of them fails another length too.
    """
    numbers, distinct = number_distinct(ends.ravel().tolist())
    pairs = np.unique(np.sort(numbers.reshape(-1, 2)[is_past], axis=1), axis=0)
    fails_again = (np.bincount(pairs.ravel(), minlength=len(distinct)) > 1)[numbers].reshape(-1, 2)
    is_blamed = is_past[:, None] & (fails_again | ~fails_again[:, ::-1])
    doubts, of_length = RowNotes(ends.size), {"diff": np.repeat(diff, 2), "limit": np.repeat(limit, 2)}
    doubts.warn(is_blamed.ravel(), "check_distance_fails", other=ends[:, ::-1].ravel(), **of_length)
    checks = np.flatnonzero(is_blamed | ~is_past[:, None])
    return Contribution(checked=ends.ravel()[checks], doubts=doubts.select(checks))


def of_parcels(parcels: Boundaries, notes: RowNotes) -> Contribution:
    """For a task that only measures them. `notes` has a row for each."""
    solved = parcels.without(notes.failed)
    return Contribution(used=solved.numbers, parcels=solved)


def of_plan(plan: Plan, known: PointSet) -> Contribution:
    """The points that it computes become the job's, so that they can be set out. Each rests on its side's ends."""
    computed = [new for new in plan.points if not new.name]
    names = {new.point: new.name or short_name(new.point, plan.record) for new in plan.points}
    pairs = [(names[new.point], names.get(end, end.id)) for new in computed for end in new.between]
    errors = [take(known.m_xy, known.index.find([names.get(end, end.id) for end in new.between])) for new in computed]
    points = PointSet(
        texts([names[new.point] for new in computed]),
        np.array([new.point.yx for new in computed]),
        m_xy=np.array([np.fmax.reduce(each, initial=0.0) for each in errors]),
        method=repeated("geometric_plan", len(computed)),
    )
    heirs, bases = (texts([pair[end] for pair in pairs]) for end in (0, 1))
    used = texts(
        [*(new.name for new in plan.points if new.name), *(each.id for each in plan.listed_points if each.key)]
    )
    rings, corners = as_arrays([[parcel.outline.rings] for parcel in plan.parcels])
    parcels = Boundaries(rings, texts([names.get(point, point.id) for point in corners]))
    return Contribution(points, heirs, bases, used=used, parcels=parcels, plan=plan)


def of_division(
    division: Division, corners: PointSet, parcels: Boundaries, guides: Texts, known: PointSet
) -> Contribution:
    """The `guides` are the points that the cuts run through, or parallel to.

    Each of the new `corners` is as good as the worst of those and of the two ends of its side. Every other corner of
    its parcel enters the areas, so a mistake there would move it too.
    """
    of_vertex, yx = parcels.parcel, parcels.rings.yx
    starts = np.delete(np.arange(len(yx)), np.cumsum(parcels.rings.sizes) - 1)
    placed = zip(corners.yx, division.corner_parcel)
    side = np.array([_nearest_side(at, yx, starts[of_vertex[starts] == row]) for at, row in placed], dtype=np.intp)
    bases = np.column_stack([parcels.numbers[side], parcels.numbers[side + 1], np.tile(guides, (len(side), 1))])
    errors = take(known.m_xy, known.index.find(bases.ravel())).reshape(bases.shape)
    points = corners.changed(m_xy=np.fmax.reduce(errors, axis=1), method=repeated("divide_parcel", len(corners)))
    # A parcel of the cadastral map is drawn from the map pairs, and its corners are staked out at their positions.
    off_map = np.nan_to_num(length(take(known.yx, known.index.find(parcels.numbers)) - yx))
    apart = np.maximum(off_map[side], off_map[side + 1])
    points.notes.warn(apart > _SAME_PAIR, "corner_on_the_map_only", apart=apart)

    is_new = np.arange(len(corners) + len(yx)) < len(corners)
    of_parcel, numbers = np.r_[division.corner_parcel, of_vertex], np.r_[corners.ids, parcels.numbers]
    swayed, swaying = heirs_and_bases(of_parcel, numbers, is_new, ~is_new)
    # The job leaves out a new corner whose number is taken, and that number means another point.
    admitted = np.where(known.index.find(corners.ids) == UNKNOWN, corners.ids, "")
    parts = numbered_parts(division, admitted, parcels)
    heirs = np.repeat(corners.ids, bases.shape[1])
    return Contribution(points, heirs, bases.ravel(), swayed=swayed, swaying=swaying, used=parts.numbers, parcels=parts)


def numbered_parts(division: Division, new_numbers: Texts, parcels: Boundaries) -> Boundaries:
    """An old corner keeps the number that it has in its own parcel, whatever other point lies in its place."""
    rings = division.rings
    old = parcels.numbers_at(division.parcel[np.repeat(rings.parcel, rings.sizes)], rings.yx)
    is_old = division.corner_of_vertex < 0
    return Boundaries(rings, np.where(is_old, old, take(new_numbers, division.corner_of_vertex, "")))


def of_transformation(
    local: PointSet, known: PointSet, common: CommonPoints, solution: Solution, method: Method, applied: Transformation
) -> Contribution:
    """Moves the `local` points that are not among the `known` ones. Each shares every doubt about the fit."""
    usable = np.setdiff1d(local.usable(), np.flatnonzero(np.isin(local.ids, common.ids)))
    new, bases = local.select(usable), known.index.find(common.ids[common.used])
    everything = np.ones(len(new), dtype=bool)
    for warning in solution.warnings[:1]:
        new.notes.warn(everything, "transformation_in_doubt", cause=warning)
    for base in bases[known.notes.warned[bases]].tolist():
        known.screen(np.full(len(new), base), new.notes)
    # The residuals show the errors of both systems together, and no less than the known points are held to have.
    of_fit, of_known = np.nan_to_num(solution.m0) ** 2, np.mean(np.nan_to_num(known.m_xy[bases]) ** 2)
    m_xy = np.sqrt(of_fit + max(of_fit, of_known) * leverage(method, common.source[common.used], new.yx))
    points = PointSet(new.ids, applied.apply(new.yx), m_xy=m_xy, code=new.code, notes=new.notes)
    points = points.changed(method=repeated("transform_points", len(new)))
    return Contribution(points, np.repeat(new.ids, len(bases)), np.tile(known.ids[bases], len(new)))


def with_common_points_checked(
    moved: Contribution, common: CommonPoints, solution: Solution, limit: float
) -> Contribution:
    """A transformation checks its common points, and those left out of it. `limit` is that of a residual.

    A point that is named as a misfit pulls the others along, so the fit then says nothing of them.
    """
    residual, is_suspect = length(solution.residuals), np.isin(np.arange(len(common.ids)), solution.suspects)
    is_past = exceeds(residual, limit)
    is_fit_sound = not (is_suspect | (is_past & common.used)).any()
    if is_fit_sound:
        has_failed, has_passed = is_past, ~is_past & (~common.used | (solution.redundancy > 0))
    else:
        has_failed, has_passed = is_suspect if is_suspect.any() else is_past & common.used, np.zeros_like(is_past)
    doubts, checks = RowNotes(len(common.ids)), np.flatnonzero(has_failed | has_passed)
    doubts.warn(has_failed, "misfits_in_transformation", miss=np.where(is_suspect, solution.misses, residual))
    return replace(moved, checked=common.ids[checks], doubts=doubts.select(checks))


def points_at(known: PointSet, yx: Points) -> Indices:
    """Returns the first of the `known` points in each place, to the centimetre, or -1."""
    usable = known.usable()[::-1]
    at = dict(zip(map(tuple, round_half_up(known.yx[usable], 2).tolist()), usable.tolist()))
    return np.array([at.get(tuple(place), -1) for place in round_half_up(yx, 2).tolist()], dtype=np.intp)


def _nearest_side(yx: Floats, vertices: Points, starts: Indices) -> int:
    side, offset = vertices[starts + 1] - vertices[starts], yx - vertices[starts]
    share = np.clip(dot(offset, side) / np.maximum(dot(side, side), 1e-12), 0, 1)
    return int(starts[np.argmin(length(offset - share[:, None] * side))])
