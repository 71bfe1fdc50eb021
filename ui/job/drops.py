"""Takes the books and lists that are dropped on the map, and leaves every other file to QGIS."""

from __future__ import annotations

from pathlib import Path

from qgis.gui import QgsCustomDropHandler
from qgis.PyQt.QtCore import QTimer

from .desk import Desk
from .files import is_for_a_job, qgis_opens


class MapDrops(QgsCustomDropHandler):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk, self._paths = desk, list[Path]()
        # QGIS hands over the files of one drop one by one, and they are to be one step.
        self._later = QTimer(self)
        self._later.setSingleShot(True)
        self._later.timeout.connect(self._hand_over)

    def handleFileDrop(self, file: str) -> bool:
        path = Path(file)
        if not is_for_a_job(path) or qgis_opens(path):
            return False
        self._paths.append(path)
        self._later.start(0)
        return True

    def _hand_over(self) -> None:
        paths, self._paths = self._paths, []
        self._desk.add_paths(paths)
