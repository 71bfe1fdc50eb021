"""A network: points with their roles, and the measurements between them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask, Texts

PLANE, HEIGHT = 0, 1
"""The two parts of a point, as columns of `Network.roles`."""
PART_OF_AXIS = [PLANE, PLANE, HEIGHT]
"""For y, x and z."""
UNUSED, FIXED, FREE, CONSTRAINED = range(4)
"""The roles of a part. Constrained parts are adjusted like free ones, and move as little as a datum defect allows."""


class Measured(IntEnum):
    """Angles turn from +X towards +Y."""

    DIRECTION = 0
    """The bearing to the target, less the shift of its circle."""
    ANGLE = 1
    """At the station, from `back` to the target."""
    AZIMUTH = 2
    """The bearing to the target."""
    DISTANCE = 3
    SLOPE_DISTANCE = 4
    ZENITH = 5
    HEIGHT_DIFFERENCE = 6
    DY = 7
    DX = 8
    DZ = 9
    Y = 10
    """An observed coordinate. Its station is its target."""
    X = 11
    Z = 12


def _among(*kinds: Measured) -> Mask:
    return np.isin(np.arange(len(Measured)), kinds)


IS_ANGULAR = _among(Measured.DIRECTION, Measured.ANGLE, Measured.AZIMUTH, Measured.ZENITH)
_HEIGHT_ALONE = _among(Measured.HEIGHT_DIFFERENCE, Measured.DZ, Measured.Z)
NEEDS = np.column_stack([~_HEIGHT_ALONE, _HEIGHT_ALONE | _among(Measured.SLOPE_DISTANCE, Measured.ZENITH)])
"""(kinds, parts): the parts of its points that a kind of measurement depends on."""


@dataclass(frozen=True)
class Measurements:
    """Values and sigmas are metres or radians. Points are positions in the network's `ids`."""

    kind: Indices
    station: Indices
    target: Indices
    value: Floats
    sigma: Floats
    back: Indices
    """Of an angle, else -1."""
    circle: Indices
    """Of a direction, else -1. Directions with one number share an unknown shift, and must share their station."""
    lift: Floats
    """Instrument height less target height: a slope distance or zenith angle rises by Δz − lift. Else it is 0."""

    @classmethod
    def of(
        cls,
        kind: Any,
        station: Any,
        target: Any,
        value: Any,
        sigma: Any,
        back: Any = -1,
        circle: Any = -1,
        lift: Any = 0.0,
    ) -> Measurements:
        """A single number holds for every `value`."""

        def column(values: Any, dtype: Any) -> Floats:
            return np.broadcast_to(np.asarray(values, dtype=dtype), len(value)).copy()

        whole = {"kind": kind, "station": station, "target": target, "back": back, "circle": circle}
        real = {"value": value, "sigma": sigma, "lift": lift}
        return cls(
            **{name: column(values, np.intp) for name, values in whole.items()},
            **{name: column(values, float) for name, values in real.items()},
        )

    @classmethod
    def joined(cls, parts: Sequence[Measurements]) -> Measurements:
        return cls(**{name: np.concatenate([vars(part)[name] for part in parts]) for name in vars(parts[0])})

    def __len__(self) -> int:
        return len(self.kind)

    def select(self, rows: Indices) -> Measurements:
        return Measurements(**{name: column[rows] for name, column in vars(self).items()})

    @property
    def ends(self) -> Indices:
        """(n, 3): station, target and back point. The target stands in where there is no back point."""
        return np.column_stack([self.station, self.target, np.where(self.back >= 0, self.back, self.target)])


class Correlated(NamedTuple):
    """Measurements with a full, positive definite covariance. Their `sigma` is the root of its diagonal."""

    rows: Indices
    covariance: Floats


@dataclass(frozen=True)
class Network:
    ids: Texts
    coordinates: Floats
    """(n, 3): y, x, z. Those of adjusted parts are approximations, and may be NaN."""
    roles: Indices
    """(n, 2): the role of each point's plane position, and of its height."""
    measurements: Measurements
    correlated: Sequence[Correlated] = ()
