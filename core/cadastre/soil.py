"""The soil units (BPEJ) of the new parcels (annex 17.25)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping

from ..problems import problem
from .balancing import apportioned
from .codes import AGRICULTURAL
from .map import CadastralMap
from .plan import Face, NewParcel

SoilOverlay = Callable[[CadastralMap, Face], Mapping[str, float]]
"""Gives the square metres of each soil unit in a face. Those that the map gives no unit have the code ""."""
_UNKNOWN_SHARE = 0.02
"""Along the border of a cadastral unit the soil lines miss its boundary a little, and leave slivers with no unit."""


def divide_soil(parcel: NewParcel, cadastral_map: CadastralMap, overlay: SoilOverlay) -> None:
    """Gives an agricultural parcel its soil units, in whole square metres that add up to its area."""
    if parcel.land_type not in AGRICULTURAL:
        return
    areas = Counter[str]()
    for part in parcel.parts:
        recorded = part.source.soil
        if len(recorded) == 1 or (recorded and part.is_whole):
            areas.update({code: part.exact * area / sum(recorded.values()) for code, area in recorded.items() if area})
        else:
            for face in part.faces:
                areas.update(overlay(cadastral_map, face))
    unknown = areas.pop("", 0.0)
    if unknown > _UNKNOWN_SHARE * parcel.outline.area or not areas:
        # Where the cadastre keeps no soil units, there is nothing to say.
        is_kept_here = bool(areas or cadastral_map.soil_lines) or any(part.source.soil for part in parcel.parts)
        parcel.warnings += [problem("soil_unknown")] * is_kept_here
        return
    codes = sorted(areas)
    parcel.soil = {
        code: area for code, area in zip(codes, apportioned(parcel.area, [areas[code] for code in codes])) if area
    }
