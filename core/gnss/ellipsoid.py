"""Geodetic and geocentric coordinates, and the seven-parameter keys between two datums."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats

SECOND = math.pi / 180 / 3600


@dataclass(frozen=True)
class Ellipsoid:
    a: float
    inverse_flattening: float

    @property
    def e2(self) -> float:
        return (2 - 1 / self.inverse_flattening) / self.inverse_flattening

    def geocentric(self, lat: Floats, lon: Floats, h: Floats | float) -> Floats:
        """Shape (3, n): X, Y, Z."""
        sine = np.sin(lat)
        normal = self.a / np.sqrt(1 - self.e2 * sine * sine)
        from_axis = (normal + h) * np.cos(lat)
        return np.array([from_axis * np.cos(lon), from_axis * np.sin(lon), (normal * (1 - self.e2) + h) * sine])

    def geodetic(self, xyz: Floats) -> tuple[Floats, Floats]:
        """Latitude and longitude. One step of Bowring's formula is good to a micrometre within 10 km of the ground."""
        x, y, z = xyz
        from_axis, flat = np.sqrt(x * x + y * y), math.sqrt(1 - self.e2)
        radius = np.sqrt(z * z + (flat * from_axis) ** 2)
        sine, cosine = z / radius, flat * from_axis / radius
        north = z + self.e2 * self.a / flat * sine * sine * sine
        return np.arctan2(north, from_axis - self.e2 * self.a * cosine * cosine * cosine), np.arctan2(y, x)

    def height(self, xyz: Floats) -> Floats:
        lat, _lon = self.geodetic(xyz)
        sine = np.sin(lat)
        return np.hypot(xyz[0], xyz[1]) * np.cos(lat) + xyz[2] * sine - self.a * np.sqrt(1 - self.e2 * sine * sine)


GRS80 = Ellipsoid(6_378_137.0, 298.257222101)
BESSEL = Ellipsoid(6_377_397.155, 299.1528128)
Triple = tuple[float, float, float]


@dataclass(frozen=True)
class Key:
    """A Helmert transformation. The rotations are those of the coordinate frame, in seconds."""

    shift: Triple
    rotation: Triple
    ppm: float = 0.0
    is_linear: bool = False
    """The offices differ here, and the two matrices lie 5 mm apart."""

    @property
    def matrix(self) -> Floats:
        rx, ry, rz = angles = np.multiply(self.rotation, SECOND)
        if self.is_linear:
            turn = np.array([[1, rz, -ry], [-rz, 1, rx], [ry, -rx, 1]])
        else:
            (cx, cy, cz), (sx, sy, sz) = np.cos(angles), np.sin(angles)
            about_x = np.array([[1, 0, 0], [0, cx, sx], [0, -sx, cx]])
            about_y = np.array([[cy, 0, -sy], [0, 1, 0], [sy, 0, cy]])
            turn = np.array([[cz, sz, 0], [-sz, cz, 0], [0, 0, 1]]) @ about_y @ about_x
        return (1 + self.ppm * 1e-6) * turn

    def apply(self, xyz: Floats) -> Floats:
        return self.matrix @ xyz + np.array(self.shift)[:, None]
