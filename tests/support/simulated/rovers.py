"""Rovers' files for places that are given in S-JTSK."""

from datetime import datetime, timedelta

import numpy as np
from smernik.core.gnss.national import sjtsk_to_etrs
from support.examples import VILLAGE

MARK = (703011.898, 1058147.296, 55.562 + 200)
MORNING = datetime(2026, 5, 20, 8, 0)
_EMLID = (
    "Name,Code,Easting,Northing,Elevation,Description,Longitude,Latitude,Ellipsoidal height,Easting RMS,Lateral RMS,"
    "Elevation RMS,Antenna height,Solution status,Averaging start,Averaging end,Samples,PDOP,GDOP,Base latitude,"
    "GPS Satellites,Galileo Satellites,Device type"
)


def in_etrs(y, x, z):
    """The transformation has its own tests, against the offices' services."""
    back = sjtsk_to_etrs(np.array([[y, x]]), np.array([z]))
    return np.degrees(back.lat[0]), np.degrees(back.lon[0]), back.h[0]


def occupation(name, hours=0.0, dy=0.0, dz=0.0, at=MARK, status="FIX", dop=1.5, samples=10, rms=0.012):
    lat, lon, h = in_etrs(at[0] + dy, at[1], at[2] + dz)
    start, end = (f"{MORNING + timedelta(hours=hours, seconds=more):%Y-%m-%d %H:%M:%S}.4 UTC+02:00" for more in (0, 10))
    position = f"{name},nail,,,,,{lon:.9f},{lat:.9f},{h:.4f}"
    return f"{position},0.01,{rms},0.015,2.134,{status},{start},{end},{samples},{dop},{dop},50.1,9,7,Reach RS2"


def emlid(path, *occupations):
    path.write_text("\n".join([_EMLID, *occupations]) + "\n", encoding="utf-8")
    return str(path)


def village_rover(path, off=0.0, status="FIX"):
    """The village's known points, occupied twice. 4002 is `off` and has the `status`."""
    rows = [line.split()[:4] for line in (VILLAGE / "known_points.txt").read_text("utf-8").splitlines()[1:]]
    return emlid(
        path,
        *(
            occupation(
                name,
                hours,
                dy + off * (name == "4002"),
                at=tuple(map(float, place)),
                status=status if name == "4002" else "FIX",
            )
            for hours, dy in ((0, 0.008), (3, -0.008))
            for name, *place in rows
        ),
    )
