"""QGIS inside a benchmark's process: the plugin's provider, GeoPackage inputs, and algorithm runs."""

from __future__ import annotations

import csv
import os
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import harness  # noqa: F401  (it loads the plugin)
import numpy as np
from osgeo import gdal
from qgis.analysis import QgsNativeAlgorithms
from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback, QgsProcessingUtils, QgsVectorLayer
from smernik.algorithms.provider import SmernikProvider

_SESSIONS: list[Session] = []  # QGIS crashes if Python frees the application while layers are in use


class Session:
    """A QGIS with the native algorithms and Smernik's, and its profile in `folder`. One to a process."""

    def __init__(self, folder: Path) -> None:
        os.environ.update(QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=str(folder / "profile"))
        _SESSIONS.append(self)
        self.folder = folder
        self.application = QgsApplication([], False)
        self.application.initQgis()
        self.providers = QgsNativeAlgorithms(), SmernikProvider()
        for provider in self.providers:
            QgsApplication.processingRegistry().addProvider(provider)
        self.context, self.feedback = QgsProcessingContext(), QgsProcessingFeedback()

    def layer(self, name: str) -> QgsVectorLayer:
        """The layer that `write_table` made."""
        return QgsVectorLayer(str(self.folder / f"{name}.gpkg"), name, "ogr")

    def run(self, algorithm: str, **parameters: object) -> QgsVectorLayer:
        """Gives OUTPUT, which is a temporary layer unless a file is named."""
        return QgsProcessingUtils.mapLayerFromString(self.results(algorithm, **parameters)["OUTPUT"], self.context)

    def results(self, algorithm: str, **parameters: object) -> dict[str, Any]:
        """A failed row is an error."""
        instance = QgsApplication.processingRegistry().createAlgorithmById(algorithm)
        feedback = self.feedback
        results, succeeded = instance.run({"OUTPUT": "TEMPORARY_OUTPUT", **parameters}, self.context, feedback)
        if not succeeded or results.get("FAILED"):
            raise RuntimeError(f"{algorithm}: {feedback.textLog()}")
        return dict(results)


class Watch(QgsProcessingFeedback):
    """Notes when the cancel button is looked at."""

    def __init__(self) -> None:
        super().__init__()
        self.looks: list[float] = []

    def isCanceled(self) -> bool:
        self.looks.append(time.perf_counter())
        return False

    def longest_wait(self, work: Callable[[], object]) -> float:
        self.isCanceled()
        work()
        return float(np.diff(self.looks).max())


def write_table(folder: Path, name: str, columns: Mapping[str, Sequence[Any]], crs: str = "EPSG:5514") -> None:
    """A GeoPackage of text and real columns. Columns `east` and `north` become points in `crs`."""
    text = folder / f"{name}.csv"
    with text.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(columns)
        writer.writerows(zip(*columns.values()))
    types = ["String" if isinstance(column[0], str) else "Real" for column in columns.values()]
    text.with_suffix(".csvt").write_text(",".join(types), encoding="utf-8")
    gdal.UseExceptions()
    geometry = ["X_POSSIBLE_NAMES=east", "Y_POSSIBLE_NAMES=north", "KEEP_GEOM_COLUMNS=NO"]
    source = gdal.OpenEx(str(text), gdal.OF_VECTOR, open_options=geometry)
    options = f"-a_srs {crs} -lco SPATIAL_INDEX=NO" if "east" in columns else ""
    gdal.VectorTranslate(str(text.with_suffix(".gpkg")), source, options=options)
