"""What a division is asked for: the areas of the parts, and how the cuts run."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsCsException, QgsProcessingParameterPoint

from ....core import sjtsk
from ....core.angles import wrap
from ....core.arrays import Points
from ....core.parcels.division import Cuts
from ....core.parcels.shares import Shares, typed_shares
from ....core.problems import SurveyError
from ....i18n import _, tr
from ....layers.axes import Axes
from ...frame.parameters import OptionalNumber, Text
from ...frame.run import Parameter, Run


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


def read_shares(run: Run) -> Shares:
    text, count = run[AREAS], run[PARTS]
    if bool(text) == (count is not None):
        raise SurveyError("areas_or_parts", areas=AREAS.name, parts=PARTS.name)
    if count is None:
        return typed_shares(text)
    if not count.is_integer():
        raise SurveyError("parts_not_whole", value=count, parameter=PARTS.name)
    return Shares(equal=int(count))


def read_cuts(run: Run, axes: Axes) -> Cuts:
    typed, pivot = run[BEARING], PIVOT.position(run, axes) if run.is_set(PIVOT.name) else None
    if typed is None:
        if pivot is None:
            raise SurveyError("bearing_or_pivot", bearing=BEARING.name, pivot=PIVOT.name)
        return Cuts(None, pivot)
    bearing = run.angle_unit.to_radians(np.array(typed))
    if np.isnan(bearing) or abs(typed) > run.angle_unit.full_circle:
        raise SurveyError("bad_bearing", value=typed, parameter=BEARING.name)
    return Cuts(float(wrap(bearing)), pivot)
