"""The cadastral map of an export: its points, lines, labels and parcels. It knows no owner."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..problems import Problem

Corner = tuple[float, float]
"""(y, x) in metres, rounded to centimetres."""
Box = tuple[float, float, float, float]
"""The least y and x, then the greatest."""
BOUNDARY, INNER_LINE, BUILDING = "21900", "21800", "21700"
LAND_NUMBER, PLOT_NUMBER, BOUNDARY_MARK = "18", "28", "105"
"""The codes of lines and of labels (TYPPPD_KOD)."""
_PARCEL_NUMBER = re.compile(r"(st\.?|\.)?\s*(\d{1,5})(?:\s*/\s*(\d{1,3}))?", re.ASCII | re.IGNORECASE)


class MapPoint(NamedTuple):
    id: str
    """Its full number of 15 digits. It is empty for a corner that only draws a circle."""
    yx: Corner
    """The map pair."""
    quality: str = ""
    """The code of the map pair, or else that of the position."""
    position: Corner | None = None
    """The measured pair, if it has one."""
    key: str = ""
    """Its ID in the export. A new point has none."""


class LineKind(Enum):
    BOUNDARY = "boundary"
    INNER = "inner"
    """Within a parcel, such as the wall between a house and its yard."""
    BUILDING = "building"
    EASEMENT = "easement"
    OTHER = "other"


class MapLine(NamedTuple):
    kind: LineKind
    code: str
    """Of its kind of element (TYPPPD_KOD), such as 21900 for the boundary of a parcel."""
    points: tuple[MapPoint, ...]
    is_arc: bool = False
    """Every second point is then the middle of an arc."""
    is_curve: bool = False
    """A smooth curve, whose shape between its points the export does not give."""
    key: str = ""
    """Its ID in the export's block of that kind. A new line has none."""
    building: str = ""
    """The ID of the building that it outlines."""


class LabelKind(Enum):
    NUMBER = "number"
    """A parcel's number, at its definition point."""
    NUMBER_BESIDE = "number_beside"
    """The legible number of a parcel that is too small for it."""
    ARROW = "arrow"
    """From that number to the parcel: a line with a `path`, or its head."""
    LAND_MARK = "land_mark"
    BUILDING_MARK = "building_mark"
    BOUNDARY_MARK = "boundary_mark"
    OTHER = "other"
    """A place name, or a mark of something else."""


class MapLabel(NamedTuple):
    kind: LabelKind
    code: str
    """Its TYPPPD_KOD, such as 304 for the mark of a garden."""
    yx: Corner
    text: str = ""
    size: float = 1.0
    """Of a text, its height in metres. Of a mark, its scale."""
    angle: float = 0.0
    """Gon, anticlockwise from east."""
    parcel: str = ""
    """The ID of its parcel, if it belongs to one."""
    key: str = ""
    path: tuple[Corner, ...] = ()


class ParcelNumber(NamedTuple):
    is_building_plot: bool
    stem: int
    subdivision: int = 0

    @classmethod
    def read(cls, text: str) -> ParcelNumber | None:
        """Reads 123, 123/4, st. 5 or .5, and returns None for any other text."""
        parts = _PARCEL_NUMBER.fullmatch(" ".join(text.split()))
        return cls(bool(parts[1]), int(parts[2]), int(parts[3] or 0)) if parts and int(parts[2]) else None

    @property
    def digits(self) -> str:
        """As the map writes it."""
        return f"{self.stem}/{self.subdivision}" if self.subdivision else str(self.stem)

    def __str__(self) -> str:
        return f"st. {self.digits}" if self.is_building_plot else self.digits


@dataclass(frozen=True, eq=False)
class MapParcel:
    """What the export does not say of it is empty, or NaN."""

    key: str
    number: ParcelNumber
    lines: Sequence[MapLine]
    """Its boundaries, in no order."""
    is_listed: bool = False
    """The export has its record. Of any other it has only the number, and perhaps not every boundary."""
    unit: str = ""
    recorded: float = np.nan
    land_type: str = ""
    land_use: str = ""
    method: str = ""
    """The code of the way in which its recorded area was determined."""
    ownership: str = ""
    """The ID of its ownership sheet. Parcels of one owner share it."""
    sheet: str = ""
    """The number of that sheet (LV)."""
    map_sheet: str = ""
    building: str = ""
    """The ID of the building on it."""
    soil: Mapping[str, float] = field(default_factory=dict)
    """The recorded square metres of each soil unit (BPEJ)."""
    protections: Sequence[str] = ()
    """The codes of the ways in which it is protected."""
    defect: Problem | None = None
    """Why no plan can change it."""
    has_pending_plan: bool = False


class SoilLine(NamedTuple):
    corners: tuple[Corner, ...]
    codes: tuple[str, str]
    """Of the soil units on its two sides, in either order. One beyond the cadastral unit is empty."""


class Unit(NamedTuple):
    """A cadastral unit."""

    code: str
    name: str = ""
    municipality: str = ""
    district: str = ""


class Reservation(NamedTuple):
    """A parcel's number that the office keeps for a survey record."""

    unit: str
    record: int
    number: ParcelNumber


@dataclass(frozen=True, eq=False)
class CadastralMap:
    points: Sequence[MapPoint]
    lines: Sequence[MapLine]
    labels: Sequence[MapLabel]
    parcels: Sequence[MapParcel]
    units: Mapping[str, Unit] = field(default_factory=dict)
    reserved: Sequence[Reservation] = ()
    soil_lines: Sequence[SoilLine] = ()
    soil_labels: Sequence[tuple[Corner, str]] = ()

    @cached_property
    def _line_boxes(self) -> Floats:
        sizes = np.array([len(line.points) for line in self.lines], dtype=np.intp)
        if not len(sizes):
            return np.zeros((0, 4))
        corners, starts = np.array([each.yx for line in self.lines for each in line.points]), np.cumsum(sizes) - sizes
        low, high = np.minimum.reduceat(corners, starts), np.maximum.reduceat(corners, starts)
        # An arc bulges past its points, but by less than their own extent.
        bulge = np.array([line.is_arc for line in self.lines])[:, None] * (high - low).max(axis=1, keepdims=True)
        return np.c_[low - bulge, high + bulge]

    def lines_within(self, box: Box) -> list[MapLine]:
        """Returns the lines that reach into the box, and some that come near it."""
        boxes = self._line_boxes
        is_within = (boxes[:, :2] <= box[2:]).all(axis=1) & (boxes[:, 2:] >= box[:2]).all(axis=1)
        return [self.lines[row] for row in np.flatnonzero(is_within).tolist()]

    def labels_within(self, box: Box) -> list[MapLabel]:
        return [each for each in self.labels if box[0] <= each.yx[0] <= box[2] and box[1] <= each.yx[1] <= box[3]]


def box_around(corners: Sequence[Corner], margin: float = 0.0) -> Box:
    ys, xs = zip(*corners)
    return min(ys) - margin, min(xs) - margin, max(ys) + margin, max(xs) + margin
