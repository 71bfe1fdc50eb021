"""The one place that maps a CRS to the surveyor's (y, x)."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsRectangle,
    QgsUnitTypes,
)

from ..core import sjtsk
from ..core.arrays import Points
from ..core.problems import Problem, RowNotes, SurveyError, problem
from ..core.reading.gate import System, sjtsk_system

Warn = Callable[[Problem], None]
_SJTSK = "S-JTSK"
_MODIFIED = "S-JTSK/05"
_AREA_MARGIN = 500_000.0
"""Metres. A zone is often used far past its edge."""
_BOTH_COUNTRIES = QgsRectangle(12.0, 47.7, 22.6, 51.1)
_DISTORTING = re.compile(r"Pseudo.Mercator|^Mercator|Equidistant Cylindrical|PROJ (web)?merc", re.IGNORECASE)


class Order(Enum):
    """How y and x follow from a geometry's first and second ordinate."""

    PLAIN = auto()
    NEGATED = auto()
    SWAPPED = auto()


@dataclass(frozen=True)
class Axes:
    crs: QgsCoordinateReferenceSystem
    order: Order = Order.PLAIN
    realisation: str = ""
    """Which S-JTSK the numbers are in. Empty for any other system."""

    @property
    def is_sjtsk(self) -> bool:
        return bool(self.realisation)

    @property
    def offset(self) -> float:
        """What the realisation adds to both of Křovák's coordinates."""
        return sjtsk.MODIFIED_OFFSET if self.realisation == _MODIFIED else 0.0

    @property
    def name(self) -> str:
        return crs_name(self.crs)

    @cached_property
    def system(self) -> System:
        """Where its points can lie."""
        if self.is_sjtsk:
            return sjtsk_system(self.realisation, self.offset)
        if not self.crs.isValid() or self.crs.bounds().isEmpty():
            return System()
        wgs84 = QgsCoordinateReferenceSystem("EPSG:4326")
        area = self.crs.bounds()
        if area.xMinimum() < _BOTH_COUNTRIES.xMaximum() and area.xMaximum() > _BOTH_COUNTRIES.xMinimum():
            # Some releases of the EPSG registry start ETRS89 / UTM zone 34N in Scandinavia.
            area.setYMinimum(min(area.yMinimum(), _BOTH_COUNTRIES.yMaximum()))
        try:
            box = QgsCoordinateTransform(wgs84, self.crs, QgsCoordinateTransformContext()).transformBoundingBox(area)
        except QgsCsException:
            return System()
        box.grow(_AREA_MARGIN)
        return System(self.name, (box.xMinimum(), box.yMinimum()), (box.xMaximum(), box.yMaximum()))

    def to_survey(self, ordinates: Points) -> Points:
        if self.order is Order.SWAPPED:
            return ordinates[..., ::-1]
        return 0.0 - ordinates if self.order is Order.NEGATED else ordinates

    def to_layer(self, yx: Points) -> Points:
        # Each of the three mappings is its own inverse.
        return self.to_survey(yx)

    def shares_numbers_with(self, other: Axes) -> bool:
        """True if one ground point has the same y, x in both."""
        if self.is_sjtsk or other.is_sjtsk:
            return self.realisation == other.realisation
        return bool(self.crs == other.crs)


def crs_name(crs: QgsCoordinateReferenceSystem) -> str:
    return " ".join(part for part in (crs.authid(), crs.description()) if part) or "–"


def is_krovak(crs: QgsCoordinateReferenceSystem) -> bool:
    return "krovak" in crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT2_2019).lower()


def usual_sjtsk() -> Axes:
    return Axes(QgsCoordinateReferenceSystem("EPSG:5514"), Order.NEGATED, _SJTSK)


def sjtsk_of_numbers(pairs: Points) -> Axes | None:
    """S-JTSK or S-JTSK/05, if a pair lies there in any sign and order. One is enough: the others have lost a digit."""
    righted = sjtsk.unmirrored(pairs)
    usual, modified = (int(sjtsk.in_range(righted - offset).sum()) for offset in (0.0, sjtsk.MODIFIED_OFFSET))
    if modified > usual:
        return Axes(QgsCoordinateReferenceSystem("EPSG:5516"), Order.NEGATED, _MODIFIED)
    return usual_sjtsk() if usual else None


def axes_of_crs(crs: QgsCoordinateReferenceSystem, layer: str) -> Axes:
    """Refuses a CRS in which plane surveying is wrong. No CRS is a local system."""
    if not crs.isValid():
        return Axes(crs)
    wkt = crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT2_2019)
    named = {"layer": layer, "crs": crs_name(crs)}
    # hasAxisInverted() misses EPSG:5513, and a .prj file has no code, so the definition itself decides.
    directions = tuple(re.findall(r'AXIS\["[^"]*",(\w+)', wkt)[:2])
    method = next(iter(re.findall(r'METHOD\["([^"]*)"', wkt)), "")
    if crs.isGeographic() or "geocentricX" in directions:
        raise SurveyError("geographic_crs", **named)
    if _DISTORTING.search(method):
        raise SurveyError("distorted_crs", **named)
    if crs.mapUnits() != QgsUnitTypes.DistanceUnit.DistanceMeters:
        raise SurveyError("crs_not_metres", **named)
    if "krovak" in method.lower():
        orders = {("east", "north"): Order.NEGATED, ("south", "west"): Order.SWAPPED}
        if directions in orders:
            datum = next(iter(re.findall(r'DATUM\["([^"]*)"', wkt)), "")
            realisation = _MODIFIED if "Modified" in method else "JTSK03" if "JTSK03" in datum else _SJTSK
            return Axes(crs, orders[directions], realisation)
    # The axes of a polar projection both run north, or both south.
    elif set(directions) in ({"east", "north"}, {"north"}, {"south"}):
        return Axes(crs)
    raise SurveyError("odd_axes", axes=", ".join(directions), **named)


def axes_of_layer(
    crs: QgsCoordinateReferenceSystem, ordinates: Points, layer: str, defects: RowNotes, warn: Warn
) -> Axes:
    """The axes of a layer, once its numbers are seen to fit its CRS. A few mirrored points go to `defects`."""
    axes = axes_of_crs(crs, layer) if crs.isValid() else _guessed(crs, ordinates, layer, warn)
    if not axes.is_sjtsk:
        return axes
    sound = sjtsk.in_range(axes.to_survey(ordinates) - axes.offset)
    righted = sjtsk.unmirrored(ordinates)
    mirrored = ~sound & sjtsk.in_range(righted - axes.offset)
    if mirrored.any() and mirrored.sum() >= sound.sum():
        (first, second), (right_first, right_second) = ordinates[mirrored][0], axes.to_layer(righted[mirrored][0])
        raise SurveyError(
            "mirrored_layer",
            layer=layer,
            crs=axes.name,
            first=first,
            second=second,
            right_first=right_first,
            right_second=right_second,
        )
    defects.fail(mirrored, "mirrored_point", first=ordinates[:, 0], second=ordinates[:, 1])
    found = sjtsk_of_numbers(ordinates) if not sound.any() else None
    if found and found.offset != axes.offset:
        raise SurveyError("other_realisation", layer=layer, crs=axes.name, other=found.name)
    return axes


def _guessed(crs: QgsCoordinateReferenceSystem, ordinates: Points, layer: str, warn: Warn) -> Axes:
    """A Shapefile cannot hold the CRS of S-JTSK/05, so its layers come with none."""
    placed = ordinates[np.isfinite(ordinates).all(axis=1)]
    found = sjtsk_of_numbers(placed)
    if found is None:
        warn(problem("assumed_local", layer=layer))
        return Axes(crs)
    negated, as_typed, any_way = (
        sjtsk.in_range(pairs - found.offset).sum() for pairs in (-placed, placed, sjtsk.unmirrored(placed))
    )
    if 2 * negated >= any_way:
        warn(problem("assumed_sjtsk", layer=layer, crs=found.crs.authid()))
        return replace(found, crs=crs)
    if 2 * as_typed < any_way:
        raise SurveyError("mirrored_without_crs", layer=layer, first=placed[0, 0], second=placed[0, 1])
    warn(problem("assumed_typed_sjtsk", layer=layer))
    return replace(found, crs=crs, order=Order.PLAIN)


def mostly_sjtsk(yx: Points) -> bool:
    return bool(2 * sjtsk.in_range(yx).sum() > np.isfinite(yx[:, 0]).sum())


def require_same_system(first: Axes, first_layer: str, second: Axes, second_layer: str) -> None:
    if not first.shares_numbers_with(second):
        raise SurveyError(
            "different_systems", layer=first_layer, crs=first.name, other=second_layer, other_crs=second.name
        )
