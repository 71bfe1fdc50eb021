"""Tells what a dropped file is, and makes a job's copy of it."""

from __future__ import annotations

import csv
import io
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsProviderRegistry, QgsVectorLayer

from ...algorithms.fieldwork.reading.survey import POINTS
from ...algorithms.frame.reading.lists import read_list
from ...algorithms.job.calculator.known import new_run
from ...algorithms.job.records.coding import read_code_list
from ...algorithms.job.stored.contents import BOOK, CODES, LIST, ROVER, JobFile
from ...algorithms.levelling.parts.benchmarks import height_list
from ...algorithms.network.compute_survey import ComputeSurvey
from ...core.arrays import Texts
from ...core.points import PointSet
from ...core.problems import SurveyError, problem
from ...formats.rovers.detect import is_rover_file, read_rover_file
from ...formats.survey_file import NO_BOOK, SurveyFile, read_survey_file
from ...formats.vfk.blocks import is_vfk
from ...formats.vfk.map_only import map_only
from ...formats.vfk.point_list import point_warnings
from ...i18n import describe
from ...layers.axes import Axes
from ...layers.sources.opening import is_table_file

_OF_INSTRUMENTS = (".zap", ".gsi", ".sdr", ".gt7", ".gts7", ".rw5", ".jxl", ".m5", ".idx", ".job", ".are")
_UNSAFE_IN_A_NAME = str.maketrans(dict.fromkeys('\\/:*?"<>|', "_"))


def job_file(path: Path, crs: QgsCoordinateReferenceSystem) -> JobFile:
    """A code list has no measurements, so it is tried last."""
    try:
        return _measured_file(path, crs)
    except SurveyError:
        with suppress(SurveyError):
            read_code_list(path)
            return JobFile(path.name, CODES, path.read_bytes(), str(path))
        raise


def _measured_file(path: Path, crs: QgsCoordinateReferenceSystem) -> JobFile:
    """A book if it has sightings or levelling, else a rover's file, else a list if most of its lines are points.

    Refuses any other with the reason.
    """
    run = new_run(ComputeSurvey().relabelled(), {})
    try:
        file = read_survey_file(path)
    except SurveyError as error:
        as_book = error.problem
    else:
        if file.has_sightings or file.levelling:
            return JobFile(path.name, BOOK, path.read_bytes(), str(path), _codes_in(file))
        as_book = problem("book_check_export")
    try:
        if is_rover_file(path):
            return JobFile(path.name, ROVER, path.read_bytes(), str(path), _codes_of_rover(path))
        rows, listing, _axes = read_list(run, path, crs)
    except SurveyError as error:
        if as_book.code in NO_BOOK and height_list(run, path):
            return JobFile(path.name, LIST, path.read_bytes(), str(path))
        cause = error.problem if as_book.code in NO_BOOK else as_book
        raise SurveyError("not_for_a_job", name=path.name, cause=cause) from None
    is_benchmark = np.isnan(listing.yx).all(axis=1) & np.isfinite(listing.z)
    if 2 * (listing.notes.failed & ~is_benchmark).sum() > len(listing.ids) and not height_list(run, path):
        raise SurveyError("not_for_a_job", name=path.name, cause=as_book)
    return JobFile(path.name, LIST, path.read_bytes(), str(path), rows.columns["code"].tolist())


def _codes_in(file: SurveyFile) -> list[str]:
    return [*file.book.observations.code, *file.occupations.code]


def _codes_of_rover(path: Path) -> list[str]:
    """The job itself says why a file cannot be read."""
    with suppress(SurveyError):
        return list(read_rover_file(path).columns["code"])
    return []


def vfk_file(path: Path) -> tuple[JobFile, list[str]]:
    """Its map alone, since the job must not keep owners. With the warnings of reading its points."""
    warnings = list(map(describe, point_warnings(path)))
    return JobFile(path.name, LIST, map_only(path.read_bytes()), str(path)), warnings


def is_for_a_job(path: Path) -> bool:
    """A book that cannot be read is one too: the user is to hear why. A VFK file on the map is QGIS's."""
    if is_vfk(path):
        return False
    try:
        return path.is_file() and is_table_file(path) and bool(job_file(path, QgsCoordinateReferenceSystem()))
    except (SurveyError, OSError):
        return path.suffix.lower() in _OF_INSTRUMENTS


def is_layer_file(path: Path) -> bool:
    """One that only QGIS can read, such as a Shapefile."""
    return path.is_file() and not is_table_file(path) and qgis_opens(path)


def qgis_opens(path: Path) -> bool:
    return bool(QgsProviderRegistry.instance().querySublayers(str(path)))


def layer_file(layer: QgsVectorLayer) -> tuple[JobFile, Axes, list[str]]:
    """A layer's points as they are now, as a list. With their system, and the warnings of their reading."""
    run = new_run(ComputeSurvey().relabelled(), {POINTS.name: layer})
    known = run[POINTS]
    columns, warnings = known.rows.columns, list(map(describe, run.warnings))
    earlier = [columns[name] for name in ("method", "status", "note")] if "method" in known.rows.present else []
    name = f"{layer.name().translate(_UNSAFE_IN_A_NAME)[:100]}.csv"
    return JobFile(name, LIST, _as_list(known.points, earlier), layer.publicSource()), known.axes, warnings


def _as_list(points: PointSet, earlier: Sequence[Texts]) -> bytes:
    text, rows = io.StringIO(), np.flatnonzero(np.isfinite(points.yx).all(axis=1) & ~points.notes.failed)
    numbers = (*points.yx.T, points.z, points.m_xy)
    cells = [["" if value != value else f"{value:.4f}" for value in column[rows].tolist()] for column in numbers]
    writer = csv.writer(text, delimiter=";")
    writer.writerow(["id", "y", "x", "z", "m_xy", "quality", "code", *("method", "status", "note")[: len(earlier)]])
    writer.writerows(
        zip(points.ids[rows], *cells, *(column[rows] for column in (points.quality, points.code, *earlier)))
    )
    return text.getvalue().encode()
