"""Smernik: surveying computations in S-JTSK.

QGIS calls `classFactory`, and the `plugin` then adds the `algorithms` to Processing and the `ui` to the window. A
script starts with `processing.run`, or with a solver of `smernik.core`. QGIS is imported only when it loads the plugin,
so `smernik.core` and `smernik.formats` work in plain Python. These are the distances from one corner of a house of 11
by 8 m:

>>> from pathlib import Path
>>> import processing, smernik
>>> house = str(Path(smernik.__file__).parent / "examples/village/house.txt")
>>> lines = processing.run("smernik:bearing_distance", {"POINTS": house, "STATION": "2001", "OUTPUT": "memory:"})
>>> [(line["target"], round(line["distance"], 2)) for line in lines["OUTPUT"].getFeatures()]
[('2002', 11.0), ('2003', 13.6), ('2004', 8.0)]
"""

from __future__ import annotations

from typing import Any


def classFactory(iface: Any) -> Any:
    """The entry point that QGIS calls. `iface` is None under qgis_process."""
    from .plugin import SmernikPlugin

    return SmernikPlugin(iface)
