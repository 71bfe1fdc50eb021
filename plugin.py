"""What QGIS loads and unloads."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication, QgsSettings

from .algorithms.provider import SmernikProvider
from .i18n import set_default_language


class SmernikPlugin:
    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._provider: SmernikProvider | None = None
        self.menu: Any = None
        # The window records its language at each start. `locale()` misses the one from `qgis --lang`.
        of_window = "" if iface is None else QgsSettings().value("locale/userLocale", "", type=str)
        set_default_language(of_window or QgsApplication.locale())

    def initProcessing(self) -> None:
        if self._provider is None:
            self._provider = SmernikProvider()
            QgsApplication.processingRegistry().addProvider(self._provider)

    def initGui(self) -> None:
        self.initProcessing()
        if self._iface is not None and self.menu is None:
            # Imported here, since qgis_process has no window and needs no widgets.
            from .ui.menu import Menu

            self.menu = Menu(self._iface)

    def unload(self) -> None:
        if self.menu is not None:
            self.menu.remove()
            self.menu = None
        if self._provider is not None:
            QgsApplication.processingRegistry().removeProvider(self._provider)
            self._provider = None
