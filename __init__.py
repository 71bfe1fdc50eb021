"""Smernik: surveying computations in S-JTSK.

QGIS is imported only when it loads the plugin, so `smernik.core` and `smernik.formats` work in plain Python.
"""

from __future__ import annotations

from typing import Any


def classFactory(iface: Any) -> Any:
    """The entry point that QGIS calls. `iface` is None under qgis_process."""
    from .plugin import SmernikPlugin

    return SmernikPlugin(iface)
