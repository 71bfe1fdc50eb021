"""A SurvCE file with a rover's occupations and a total station's sights, made from true places."""

import math
import random

import numpy as np
from support.simulated.rovers import in_etrs

_SCALE = 0.99984
"""Of the grid, at the site of the day's truth."""


def _as_dms(degrees):
    whole, rest = divmod(round(degrees * 3600e7), 36_000_000_000)
    return "{}.{:02d}{:09d}".format(whole, *divmod(rest, 600_000_000))


class Controller:
    def __init__(self, day):
        self._noise, self._day, self._minutes = random.Random(day).gauss, day, 480
        self._lines = [f"JB,NMday,DT05-{day}-2026,TM08:00:00", "MO,AD0,UN1,SF1.00000000,EC0,EO0.0,AU1"]

    def occupy(self, places):
        """One round. The next is hours later."""
        for name, place in places.items():
            lat, lon, h = in_etrs(*np.add(place, [self._noise(0, sigma) for sigma in (0.006, 0.006, 0.01)]))
            self._minutes += 3
            self._lines += [
                "LS,HR2.0000",
                f"GPS,PN{name},LA{_as_dms(lat)},LN{_as_dms(lon)},EL{h + 2:.4f},--",
                "--HRMS:0.011, VRMS:0.018, STATUS:FIXED, SATS:17, PDOP:1.400",
                f"--DT05-{self._day}-2026",
                "--TM{:02d}:{:02d}:00".format(*divmod(self._minutes, 60)),
            ]
        self._minutes += 150
        return self

    def set_up(self, station, place, targets, stored=None):
        """`stored` is where the controller has the station."""
        y, x, z = stored or place
        self._lines += [f"OC,OP{station},N {-x:.4f},E {-y:.4f},EL{z:.4f},--", "LS,HI1.6000,HR1.5000"]
        for name, target in targets.items():
            dy, dx, dz = np.subtract(target, place)
            level, rise = math.hypot(dy, dx) / _SCALE, dz - 0.1
            direction, zenith = (math.atan2(*sides) * 200 / math.pi for sides in ((dy, dx), (level, rise)))
            readings = f"AR{(direction + 37) % 400:.4f},ZE{zenith:.4f},SD{math.hypot(level, rise):.4f}"
            self._lines.append(f"SS,OP{station},FP{name},{readings},--")
        return self

    def save(self, path):
        path.write_text("\n".join(self._lines) + "\n", encoding="utf-8")
        return str(path)
