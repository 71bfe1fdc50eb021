"""What a division is asked for: the areas of the parts, and how the cuts run."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsCsException, QgsProcessingParameterPoint

from ....core import plane, sjtsk
from ....core.angles import wrap
from ....core.arrays import Points, Texts, texts
from ....core.parcels.division import Cuts
from ....core.parcels.shares import Shares, typed_shares
from ....core.problems import SurveyError
from ....core.rounding import round_half_up
from ....i18n import _, tr
from ....layers.axes import Axes
from ...frame.parameters import OptionalNumber, Text
from ...frame.reading.pairs import point_named
from ...frame.run import Parameter, Run
from ...office.parts.cadastre import CORNER_POINTS, ParcelRows


@dataclass(frozen=True, eq=False)
class _MapPoint(Parameter[None]):
    """Its value depends on the axes of a layer, so it is read with `position`."""

    name: str
    label: str

    def definitions(self) -> list[Any]:
        return [QgsProcessingParameterPoint(self.name, tr(self.label), None, True)]

    def position(self, run: Run, axes: Axes) -> Points:
        try:
            point = run.algorithm.parameterAsPoint(run.parameters, self.name, run.context, axes.crs)
        except QgsCsException:
            raise SurveyError("bad_pivot", parameter=self.name) from None
        ordinates = np.array([[point.x(), point.y()]])
        if point.isEmpty() or not np.isfinite(ordinates).all():
            raise SurveyError("bad_pivot", parameter=self.name)
        # A surveyor types Y, X with no signs. In S-JTSK the numbers themselves say which is which.
        righted = sjtsk.unmirrored(ordinates)
        is_sjtsk = axes.is_sjtsk and sjtsk.in_range(righted - axes.offset).all()
        return (righted if is_sjtsk else axes.to_survey(ordinates))[0]


AREAS = Text("AREAS", _("Areas of the parts (m²), such as 400; 250.5"))
PARTS = OptionalNumber("PARTS", _("Number of equal parts"), minimum=2, maximum=1000, decimals=0)
BEARING = OptionalNumber("BEARING", _("Bearing of the cuts"), decimals=5)
PIVOT = _MapPoint("PIVOT", _("Pivot of the cuts"))
PARALLEL_TO = Text(
    "PARALLEL_TO", _("Cuts parallel to the line from one known point to another, such as 1 2"), advanced=True
)
PIVOT_ID = Text("PIVOT_ID", _("Known point that is the pivot of the cuts"), advanced=True)


def read_shares(run: Run) -> Shares:
    text, count = run[AREAS], run[PARTS]
    if bool(text) == (count is not None):
        raise SurveyError("areas_or_parts", areas=AREAS.name, parts=PARTS.name)
    if count is None:
        return typed_shares(text)
    if not count.is_integer():
        raise SurveyError("parts_not_whole", value=count, parameter=PARTS.name)
    return Shares(equal=int(count))


def read_cuts(run: Run, axes: Axes, parcels: ParcelRows) -> Cuts:
    """A known point that is in doubt passes that on to all the `parcels`."""
    for first, second in ((BEARING.name, PARALLEL_TO.name), (PIVOT.name, PIVOT_ID.name)):
        if run.is_set(first) and run.is_set(second):
            raise SurveyError("one_of_two", first=first, second=second)
    pivot = PIVOT.position(run, axes) if run.is_set(PIVOT.name) else None
    if run[PIVOT_ID]:
        (pivot,) = _named_points(run, PIVOT_ID, 1, parcels)
    if run[PARALLEL_TO]:
        start, end = _named_points(run, PARALLEL_TO, 2, parcels)
        return Cuts(float(plane.bearing(start, end)), pivot)
    if (typed := run[BEARING]) is None:
        if pivot is None:
            pivot_name = PIVOT_ID.name if run.held else PIVOT.name
            raise SurveyError("bearing_or_pivot", bearing=BEARING.name, pivot=pivot_name)
        return Cuts(None, pivot)
    bearing = run.angle_unit.to_radians(np.array(typed))
    if np.isnan(bearing) or abs(typed) > run.angle_unit.full_circle:
        raise SurveyError("bad_bearing", value=typed, parameter=BEARING.name)
    return Cuts(float(wrap(bearing)), pivot)


def guides_of_cuts(run: Run) -> Texts:
    """Returns the numbers of the known points that the cuts run through, or parallel to."""
    points = run[CORNER_POINTS].points
    return texts([points.ids[point_named(points, name)] for name in _numbers_in(f"{run[PIVOT_ID]} {run[PARALLEL_TO]}")])


def _numbers_in(text: str) -> list[str]:
    return text.replace(",", " ").replace(";", " ").split()


def _named_points(run: Run, parameter: Text, count: int, parcels: ParcelRows) -> Points:
    """Rounded to centimetres, as the corners of the parcels are. A corner of a parcel of the map has its map pair."""
    if not run.is_set(CORNER_POINTS.name):
        raise SurveyError("numbers_without_points", setting=parameter.name, parameter=CORNER_POINTS.name)
    points = run[CORNER_POINTS].points
    found = [point_named(points, name) for name in _numbers_in(run[parameter])]
    yx = round_half_up(points.yx[found], 2)
    if drawn := parcels.boundaries:
        corners = dict(zip(drawn.numbers.tolist(), drawn.rings.yx))
        yx = np.array([corners.get(name, own) for name, own in zip(points.ids[found], yx)]).reshape(-1, 2)
    if len(found) != count or len(np.unique(yx, axis=0)) != count:
        raise SurveyError("wrong_point_count", parameter=parameter.name, count=count, value=run[parameter])
    for point in found:
        points.screen(np.full(len(parcels), point), parcels.notes)
    return yx
