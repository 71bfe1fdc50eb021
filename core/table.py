"""What a result column holds: the one description that layers, protocols and the manual share."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from .angles import AngleUnit

Columns = Mapping[str, Any]
"""Arrays of equal length by field name. Angles are radians until they are written."""


class Kind(Enum):
    TEXT = auto()
    INTEGER = auto()
    NUMBER = auto()
    LENGTH = auto()
    AREA = auto()
    ANGLE = auto()
    DIRECTION = auto()
    """An angle on the full circle: 400 gon is written as 0."""
    VOLUME = auto()


_DECIMALS = {Kind.NUMBER: 2, Kind.LENGTH: 3, Kind.AREA: 0, Kind.VOLUME: 2, Kind.ANGLE: 4, Kind.DIRECTION: 4}


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    kind: Kind = Kind.TEXT
    digits: int | None = None
    """Decimals to show, where the kind's usual number does not suit. Layers store every digit."""
    suffix: str = ""
    """Follows the label, untranslated: the P of `Y P`."""

    @property
    def is_angle(self) -> bool:
        return self.kind in (Kind.ANGLE, Kind.DIRECTION)

    @property
    def decimals(self) -> int:
        return _DECIMALS.get(self.kind, 0) if self.digits is None else self.digits


def unit_of(field: Field, angle_unit: AngleUnit) -> str:
    return (
        angle_unit.symbol
        if field.is_angle
        else {Kind.LENGTH: "m", Kind.AREA: "m²", Kind.VOLUME: "m³"}.get(field.kind, "")
    )
