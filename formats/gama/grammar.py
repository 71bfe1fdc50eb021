"""The elements, attributes, axes and units of the format."""

from __future__ import annotations

import math

from ...core.angles import DEGREE, GON
from ...core.network.model import Measured

MILLIMETRE = 1e-3
CC = GON / 10_000
ARCSECOND = DEGREE / 3600

LEFT_HANDED = ("ne", "sw", "es", "wn")
AXES = (*LEFT_HANDED, "en", "nw", "se", "ws")

KINDS = {
    "direction": Measured.DIRECTION,
    "angle": Measured.ANGLE,
    "azimuth": Measured.AZIMUTH,
    "distance": Measured.DISTANCE,
    "s-distance": Measured.SLOPE_DISTANCE,
    "z-angle": Measured.ZENITH,
    "dh": Measured.HEIGHT_DIFFERENCE,
}
VECTOR = {"dx": Measured.DX, "dy": Measured.DY, "dz": Measured.DZ}
POSITION = {"x": Measured.X, "y": Measured.Y, "z": Measured.Z}
"""Like `VECTOR`, in the order of a covariance matrix."""
ANGULAR_DEFAULTS = {
    "direction-stdev": Measured.DIRECTION,
    "angle-stdev": Measured.ANGLE,
    "azimuth-stdev": Measured.AZIMUTH,
    "zenith-angle-stdev": Measured.ZENITH,
}

SETS = ("obs", "height-differences", "coordinates", "vectors")
CHILDREN = {
    "": ("gama-local", "gama-xml"),
    "gama-local": ("network",),
    "gama-xml": ("network",),
    "network": ("description", "parameters", "points-observations"),
    "points-observations": ("point", *SETS),
    "obs": (*KINDS, "cov-mat"),
    "height-differences": ("dh", "cov-mat"),
    "coordinates": ("point", "cov-mat"),
    "vectors": ("vec", "cov-mat"),
}

_SIGHTING = "from to val stdev from_dh to_dh extern"
ATTRIBUTES = {
    element: frozenset(names.split())
    for element, names in {
        **dict.fromkeys(KINDS, _SIGHTING),
        "angle": "from bs fs val stdev from_dh bs_dh fs_dh extern",
        "dh": "from to val stdev dist extern",
        "vec": "from to dx dy dz from_dh to_dh extern",
        "point": "id x y z fix adj",
        "gama-local": "version",
        "gama-xml": "version",
        "network": "axes-xy angles epoch",
        "description": "",
        "parameters": "sigma-apr conf-pr tol-abs sigma-act algorithm language encoding angular angles latitude "
        "ellipsoid cov-band",
        "points-observations": " ".join(["distance-stdev", *ANGULAR_DEFAULTS]),
        "obs": "from orientation from_dh",
        "height-differences": "",
        "coordinates": "extern",
        "vectors": "extern",
        "cov-mat": "dim band",
    }.items()
}


def north_bearing(axes_xy: str, mirrored: bool) -> float:
    """From +X towards +Y, once y is mirrored."""
    x, y = ({"n": 1, "s": -1}.get(letter, 0) for letter in axes_xy)
    return math.atan2(-y if mirrored else y, x)


def token(text: str) -> str:
    """White space around an id or a keyword does not count, and a run of it inside is one space."""
    for blank in "\t\n\r":
        text = text.replace(blank, " ")
    return " ".join(filter(None, text.split(" "))) if " " in text else text
