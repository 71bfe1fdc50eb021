"""The areas of the new state, balanced against the recorded ones (annex 14.5 to 14.11, and § 82)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from string import ascii_lowercase

import numpy as np

from ..limits import Limits, exceeds
from ..problems import problem
from ..rounding import round_half_up
from .faces import sides_around
from .map import MapParcel
from .plan import FROM_COORDINATES, AreaGroup, NewParcel, Part
from .sides import quality_of


def whole(area: float) -> float:
    return float(round_half_up(np.array(area), 0))


def apportioned(total: float, weights: Sequence[float]) -> list[float]:
    """Returns whole numbers in proportion to the weights that add up to `total`. The largest remainders round up."""
    shares = total * np.array(weights) / sum(weights)
    wholes = np.floor(shares)
    wholes[np.argsort(wholes - shares, kind="stable")[: round(total - wholes.sum())]] += 1
    return list(wholes.tolist())


def balance(parcels: Sequence[NewParcel], limits: Limits) -> list[AreaGroup]:
    """Gives the parts their letters, and the parts and the parcels their areas."""
    letters, fixed = _letters(), set[Part]()
    for parcel in parcels:
        for part in parcel.parts:
            part.letter = next(letters) if len(parcel.parts) > 1 and part.passes and not part.is_whole else ""
            is_speck = part.letter and part.exact < 0.5
            rounded = float(round_half_up(np.array(part.exact), 2)) if is_speck else max(whole(part.exact), 1.0)
            part.computed = part.area = rounded
            fixed.update([part] * (bool(is_speck) or FROM_COORDINATES in (part.method, parcel.method)))
        if parcel.method == FROM_COORDINATES:
            _fit_parts_to(parcel, limits)
    exactly_known = {
        part
        for parcel in parcels
        if parcel.method == FROM_COORDINATES and len(parcel.parts) == 1
        for part in parcel.parts
    }
    groups = [_balanced(old, parcels, fixed, exactly_known, limits) for old in _grouped(parcels)]
    for parcel in parcels:
        of_parts = sum(round(part.area) for part in parcel.parts)
        if parcel.method != FROM_COORDINATES:
            parcel.area = max(of_parts, 1.0)
        elif of_parts != parcel.area:
            parcel.remarks.append(problem("parts_differ", difference=parcel.area - of_parts))
        for group in (each for each in groups if set(each.parts) & set(parcel.parts)):
            numbers = ", ".join(str(each.number) for each in group.parcels)
            if group.is_past_limit:
                parcel.warnings.append(
                    problem("group_past_limit", parcels=numbers, deviation=group.deviation, limit=group.limit)
                )
            elif group.remainder:
                parcel.remarks.append(problem("group_remainder", parcels=numbers, remainder=-group.remainder))
    return groups


def _letters() -> Iterator[str]:
    """After z they go on with an index (annex 17.10)."""
    return (f"{letter}{index or ''}" for index in count() for letter in ascii_lowercase)


def _limit(parts: Sequence[Part], area: float, limits: Limits) -> float:
    quality = quality_of(side for part in parts for face in part.faces for side in sides_around(face))
    return float(limits[f"cz_area_{quality}"].at(area))


def _fit_parts_to(parcel: NewParcel, limits: Limits) -> None:
    """An area from coordinates never changes, so its parts from parcels of code 0 are fitted to it (14.7 a)."""
    parcel.area = max(whole(parcel.outline.area), 1.0)
    loose = [part for part in parcel.parts if not part.is_whole and part.area >= 1 and part.source.method == "0"]
    rest = parcel.area - sum(
        round(part.source.recorded if part.is_whole else part.area) for part in parcel.parts if part not in loose
    )
    if loose and len(parcel.parts) > 1:
        _adjust(loose, rest - sum(part.area for part in loose), limits)


def _adjust(parts: Sequence[Part], difference: float, limits: Limits) -> bool:
    """Spreads the difference over the parts, unless that would put one past its own limit (14.8)."""
    shares = apportioned(abs(difference), [part.area for part in parts])
    areas = [part.area + np.sign(difference) * share for part, share in zip(parts, shares)]
    own_limits = [_limit([part], max(part.area, area), limits) for part, area in zip(parts, areas)]
    if min(areas) < 1 or exceeds(np.array(shares), np.array(own_limits)).any():
        return False
    for part, area in zip(parts, areas):
        part.area = float(area)
    return True


def _grouped(parcels: Sequence[NewParcel]) -> list[list[MapParcel]]:
    """Each old parcel is a group, but those of one owner that give to the same new parcel are one together."""
    group_of = {part.source: [part.source] for parcel in parcels for part in parcel.parts}
    for parcel in parcels:
        first_of_owner: dict[str, MapParcel] = {}
        for source in (part.source for part in parcel.parts if part.source.ownership):
            one, other = group_of[first_of_owner.setdefault(source.ownership, source)], group_of[source]
            if one is not other:
                one += other
                group_of |= dict.fromkeys(other, one)
    return list({id(group): group for group in group_of.values()}.values())


def _balanced(
    old: Sequence[MapParcel], parcels: Sequence[NewParcel], fixed: set[Part], exactly_known: set[Part], limits: Limits
) -> AreaGroup:
    parts = [part for parcel in parcels for part in parcel.parts if part.source in old]
    recorded, computed = sum(parcel.recorded for parcel in old), sum(round(part.computed) for part in parts)
    quality = quality_of(side for part in parts for face in part.faces for side in sides_around(face))
    limit = _limit(parts, max(recorded, computed), limits) * (2 if len(old) > 1 else 1)
    if is_past := bool(exceeds(abs(recorded - computed), limit)):
        return AreaGroup(old, parts, quality, limit, is_past)
    # A whole parcel keeps its recorded area (14.6 c), unless it stays one and its coordinates give a better.
    for part in (part for part in parts if part.is_whole and part not in exactly_known):
        part.area = part.source.recorded
    difference = recorded - sum(round(part.area) for part in parts)
    if difference and (loose := [part for part in parts if part not in fixed and not part.is_whole]):
        _adjust(loose, difference, limits)
    return AreaGroup(old, parts, quality, limit, is_past)
