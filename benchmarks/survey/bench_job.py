"""The job panel: from a click to the redrawn map, against the bare computation. See docs/benchmarks.md."""

from __future__ import annotations

import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any

from harness import ROOT, Comparison, main
from qgis.core import QgsProject
from qgis.gui import QgsLayerTreeMapCanvasBridge, QgsMapCanvas
from qgis.PyQt.QtCore import QEventLoop, QPoint, Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QMainWindow
from qgis_session import Session
from smernik.ui.job.desk import Desk
from smernik.ui.job.panel.dock import JobDock

FILES = ("village.zap", "known_points.txt")
CLICKS = 10
"""The rows of the check. An even number, so that the last click ticks the sighting again."""
_SIGHTING = 7


def copy_village(_rows: int, folder: Path) -> None:
    for name in FILES:
        shutil.copy(ROOT / "examples" / "village" / name, folder)


class Window(QMainWindow):
    """As much of QGIS's interface as the panel needs, with a map of the size that it has beside the panel."""

    def __init__(self) -> None:
        super().__init__()
        self.canvas = QgsMapCanvas()
        self.canvas.setParallelRenderingEnabled(True)
        self.bridge = QgsLayerTreeMapCanvasBridge(QgsProject.instance().layerTreeRoot(), self.canvas)
        self.setCentralWidget(self.canvas)
        self.resize(1300, 800)

    def mainWindow(self) -> QMainWindow:
        return self

    def mapCanvas(self) -> QgsMapCanvas:
        return self.canvas


def panel(rows: int, folder: Path) -> Callable[[], int]:
    Session(folder)
    window = Window()
    desk: Any = Desk(window)
    dock = JobDock(window, desk)
    window.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, dock)
    window.show()
    desk.add_paths([folder / name for name in FILES])
    desk.job.wait()
    QTest.qWait(1000)
    view, drawn = dock.panel.sightings, QEventLoop()
    window.canvas.mapCanvasRefreshed.connect(drawn.quit)

    def clicks() -> int:
        for _ in range(rows):
            box = view.visualRect(view.rows.index(_SIGHTING, 0))
            QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(box.left() + 10, box.center().y()))
            if not desk.job.is_busy:
                raise RuntimeError("The click changed nothing.")
            desk.job.wait()
            drawn.exec()
        return int(desk.points_layer.featureCount())

    return clicks


def bare(rows: int, folder: Path) -> Callable[[], int]:
    """The algorithm with its points as the only output, in memory. Like the panel, it has run once before."""
    session, files = Session(folder), {"FIELD_BOOK": str(folder / FILES[0]), "COORDINATES": str(folder / FILES[1])}

    def once() -> int:
        algorithm = session.application.processingRegistry().createAlgorithmById("smernik:compute_survey")
        results, _succeeded = algorithm.run({**files, "OUTPUT": "TEMPORARY_OUTPUT"}, session.context, session.feedback)
        return int(session.context.takeResultLayer(results["OUTPUT"]).featureCount())

    once()
    given = len((folder / FILES[1]).read_text(encoding="utf-8").splitlines()) - 1
    return lambda: [once() for _ in range(rows)][-1] + given


CHECKS = [Comparison("job panel, clicks in the village", CLICKS, copy_village, panel, bare, "compute_survey", 3)]

if __name__ == "__main__":
    main(CHECKS)
