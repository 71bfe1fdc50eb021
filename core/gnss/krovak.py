"""Křovák's projection of the Bessel ellipsoid, and the polynomial that modifies it for S-JTSK/05."""

from __future__ import annotations

import math

import numpy as np

from ..arrays import Floats
from .ellipsoid import BESSEL

_LAT_0, _LON_0 = math.radians(49.5), math.radians(24 + 50 / 60)
_PARALLEL = math.radians(78.5)
_TILT = math.radians(30 + 17 / 60 + 17.30311 / 3600)
"""Of the cone's axis against the Earth's."""
_E = math.sqrt(BESSEL.e2)
_ALPHA = math.sqrt(1 + BESSEL.e2 * math.cos(_LAT_0) ** 4 / (1 - BESSEL.e2))
_CONE = math.sin(_PARALLEL)
_RHO_0 = 0.9999 * BESSEL.a * math.sqrt(1 - BESSEL.e2) / (1 - BESSEL.e2 * math.sin(_LAT_0) ** 2) / math.tan(_PARALLEL)
_CENTRE = 1_089_000 + 654_000j
_POLYNOMIAL = (
    1.696780024e-18 + 4.408314235e-18j,
    9.233980362e-12 + 1.523735715e-12j,
    1.193845912e-7 - 4.668270147e-7j,
    2.946529277e-2 + 2.515965696e-2j,
)
_OF_CONJUGATE = -3.689471323e-24 - 8.331083518e-24j
_LATITUDE_STEPS = 5
"""Each gains a factor of about 300."""


def _isometric(sine: Floats) -> Floats:
    """The isometric latitude on the ellipsoid, from the sine of the latitude."""
    return np.arctanh(sine) - _E * np.arctanh(_E * sine)


_LOG_K = math.atanh(math.sin(_LAT_0) / _ALPHA) - _ALPHA * float(_isometric(np.array(math.sin(_LAT_0))))


def project(lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
    """y and x, both positive."""
    sin_u, v = np.tanh(_ALPHA * _isometric(np.sin(lat)) + _LOG_K), _ALPHA * (_LON_0 - lon)
    cos_u = np.sqrt(1 - sin_u * sin_u)
    sin_s = math.cos(_TILT) * sin_u + math.sin(_TILT) * cos_u * np.cos(v)
    polar_angle = _CONE * np.arcsin(cos_u * np.sin(v) / np.sqrt(1 - sin_s * sin_s))
    rho = _RHO_0 * np.exp(_CONE * (math.atanh(_CONE) - np.arctanh(sin_s)))
    return rho * np.sin(polar_angle), rho * np.cos(polar_angle)


def unproject(y: Floats, x: Floats) -> tuple[Floats, Floats]:
    """Latitude and longitude from Greenwich."""
    sin_s = np.tanh(math.atanh(_CONE) - np.log(np.sqrt(y * y + x * x) / _RHO_0) / _CONE)
    cos_s, d = np.sqrt(1 - sin_s * sin_s), np.arctan2(y, x) / _CONE
    sin_u = math.cos(_TILT) * sin_s - math.sin(_TILT) * cos_s * np.cos(d)
    v = np.arcsin(cos_s * np.sin(d) / np.sqrt(1 - sin_u * sin_u))
    isometric, sine = (np.arctanh(sin_u) - _LOG_K) / _ALPHA, sin_u
    for _ in range(_LATITUDE_STEPS):
        sine = np.tanh(isometric + _E * np.arctanh(_E * sine))
    return np.arcsin(sine), _LON_0 - v / _ALPHA


def modification(y: Floats, x: Floats) -> tuple[Floats, Floats]:
    """What S-JTSK/05 takes off Křovák's y and x."""
    w = x + 1j * y - _CENTRE
    cubic, quadratic, linear, constant = _POLYNOMIAL
    square = np.conj(w * w)
    change = ((cubic * w + quadratic) * w + linear) * w + constant + _OF_CONJUGATE * square * square
    return change.imag, change.real
