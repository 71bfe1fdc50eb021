"""Makes a geometric plan from new boundaries and the numbers of parcels."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ...problems import SurveyError
from ..balancing import balance
from ..codes import AGRICULTURAL
from ..map import CadastralMap, MapParcel, Unit
from ..plan import NewParcel, Plan
from ..sides import as_place
from ..soil import SoilOverlay, divide_soil
from .buildings import building_sites, new_buildings, place_old_buildings
from .joining import Joining
from .labels import changed_labels
from .lines import changed_lines
from .new_state import (
    ParcelFinder,
    Piece,
    cut_parcels,
    defect_of,
    listing_order,
    new_parcels,
    number_pieces,
    pieces_of,
)
from .parcel_numbers import ParcelNumbers
from .point_numbers import PointBook
from .remarks import remark_on_parcels, remark_on_points
from .request import Boundary, Naming, is_closed, stop_on
from .splitting import Splitting

_FARMLAND = "27"
"""The protection of the agricultural land fund."""


def make_plan(book: PointBook, boundaries: Sequence[Boundary], namings: Sequence[Naming], overlay: SoilOverlay) -> Plan:
    """Returns the plan, or raises `SurveyError` with the findings that stand in its way.

    `book` has the map, the record and the limits, and has given the vertices of the `boundaries`.
    """
    cadastral_map, record, limits = book.map, book.record, book.limits
    finder = ParcelFinder(cadastral_map)
    unit = _unit(cadastral_map, finder, boundaries, namings)
    numbering = book.numbering(unit)
    joining = Joining(cadastral_map, numbering, record, limits)
    splitting = Splitting(cadastral_map, numbering, record, limits)
    drawn, new_sides = splitting.split(joining.join(boundaries))

    pieces = cut_parcels(finder, splitting, new_sides, namings)
    numbers = ParcelNumbers(cadastral_map, unit, record)
    pieces += _named_neighbours(pieces, numbers, splitting)
    if others := sorted({piece.source.unit for piece in pieces} - {unit}):
        raise SurveyError("plan_in_two_units", first=unit, second=others[0])
    sites = building_sites([ring for ring, boundary in zip(drawn, boundaries) if is_closed(boundary)], pieces)
    number_pieces(pieces, numbers, {piece for site in sites for piece in site.pieces})
    if not (parcels := new_parcels(pieces)):
        raise SurveyError("plan_changes_nothing")
    sources = {part.source for parcel in parcels for part in parcel.parts}
    old_parcels = sorted(sources, key=lambda each: listing_order(each.number))

    groups = balance(parcels, limits)
    for parcel in parcels:
        divide_soil(parcel, cadastral_map, overlay)
        parcel.protections = _protections(parcel)
        parcel.warnings += [] if parcel.old else numbers.objections(parcel.number)

    place_old_buildings(cadastral_map, parcels)
    buildings = list(new_buildings(sites, parcels, splitting))
    lines = changed_lines(splitting, new_sides, parcels, buildings)
    points = [each for each in (*joining.points.values(), *splitting.points) if each.point in lines.points]
    cancelled_labels, new_labels = changed_labels(
        cadastral_map, old_parcels, parcels, buildings, lines.cancelled_points
    )
    plan = Plan(
        map=cadastral_map,
        unit=cadastral_map.units.get(unit, Unit(unit)),
        record=record,
        old_parcels=old_parcels,
        parcels=parcels,
        groups=groups,
        points=sorted(points, key=lambda each: each.point.id),
        cancelled_points=lines.cancelled_points,
        new_sides=lines.new_sides,
        removed_sides=lines.removed_sides,
        cancelled_lines=lines.cancelled,
        remaining_sides=lines.remaining_sides,
        buildings=buildings,
        cancelled_labels=cancelled_labels,
        new_labels=new_labels,
        warnings=splitting.warnings,
    )
    plan = replace(plan, points=list(remark_on_points(plan, book)))
    remark_on_parcels(plan)
    return plan


def _unit(
    cadastral_map: CadastralMap, finder: ParcelFinder, boundaries: Sequence[Boundary], namings: Sequence[Naming]
) -> str:
    """That of the parcels that the change lies in. New points are numbered in it before it is known for certain."""
    units = Counter(parcel.unit for parcel in cadastral_map.parcels if parcel.is_listed)
    if not units:
        raise SurveyError("map_without_records")
    if len(units) > 1:
        middles = (
            (as_place(each.start.yx) + as_place(each.end.yx)) / 2 for boundary in boundaries for each in boundary
        )
        found = map(finder.at, (*middles, *(as_place(each.yx) for each in namings)))
        units = Counter(each.unit for each in found if isinstance(each, MapParcel)) or units
    return units.most_common(1)[0][0]


def _named_neighbours(pieces: Sequence[Piece], numbers: ParcelNumbers, splitting: Splitting) -> list[Piece]:
    """The parcels that only receive: a naming has their number, and nothing is drawn in them."""
    named = dict.fromkeys(
        numbers.existing.get(each.naming.number) for each in pieces if each.naming and each.naming.number
    )
    parcels = [parcel for parcel in named if parcel and all(parcel is not each.source for each in pieces)]
    stop_on([defect for parcel in parcels if (defect := defect_of(parcel))])
    return [piece for parcel in parcels for piece in pieces_of(parcel, splitting)]


def _protections(parcel: NewParcel) -> list[str]:
    """Land that ceases to be agricultural leaves the agricultural land fund."""
    source = parcel.main_source
    leaves_fund = source.land_type in AGRICULTURAL and parcel.land_type not in AGRICULTURAL
    return [code for code in source.protections if not (leaves_fund and code == _FARMLAND)]
