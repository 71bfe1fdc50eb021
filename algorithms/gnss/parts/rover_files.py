"""From the files of a rover to its points, for Import GNSS points and for a whole survey."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from ....core.arrays import Floats, Texts, repeated, texts
from ....core.gnss.national import Country, Realisation
from ....core.gnss.occupations import judge_occupations
from ....core.gnss.placing import Placed, place_in_sjtsk
from ....core.gnss.repeats import rover_points, suffixed_repeats
from ....core.points import some_ids, with_prefix, without_suffix
from ....core.problems import RowNotes, SurveyError, problem
from ....core.reading import gate
from ....core.table import Columns
from ....formats.coordinates.listing import Listing
from ....formats.rovers import times
from ....formats.rovers.detect import read_rover_file
from ....i18n import _
from ....layers.axes import Axes
from ....layers.datums import reprojected
from ....report.protocols.gnss import RoverSurvey
from ...fieldwork.reading.books import DROP_SUFFIX, distinct_names
from ...frame.common import LIMITS
from ...frame.run import Run

ROVER_FILTER = _("All files (*);;Files of rovers (*.csv *.txt *.rw5 *.jxl *.xlsx *.ods)")
Correct = Callable[[Listing, Texts], Listing]


def read_rovers(
    run: Run, paths: Sequence[Path], axes: Axes, country: Country, prefix: str = "", correct: Correct | None = None
) -> RoverSurvey:
    recorded, notes = _recorded(run, paths)
    names = map(without_suffix, recorded["id"]) if run[DROP_SUFFIX] else recorded["id"]
    recorded["id"] = texts([with_prefix(name, prefix) if prefix else name for name in names])
    realisation = Realisation(axes.realisation) if axes.is_sjtsk else None
    if realisation:
        placed = place_in_sjtsk(recorded, country, realisation, axes.system, notes, run.step(0.1))
    else:
        placed = _place_elsewhere(run, recorded, axes, country, notes)
    for warning in placed.warnings:
        run.warn(warning)
    occupations = recorded | placed.columns
    if correct:
        notes = _corrected(occupations, notes, correct)
    judge_occupations(occupations, placed.countries, run[LIMITS], notes)
    points = rover_points(occupations, placed.countries, notes, run[LIMITS], run.step(0.2))
    if missing := int(np.isnan(points.columns["z"]).sum()):
        points.notes.remark(np.isnan(points.columns["z"]), "no_height_to_transform")
        (run.warn if placed.transformed.any() else run.remark)(problem("rover_heights_missing", count=missing))
    if not run[DROP_SUFFIX] and (repeats := suffixed_repeats(points.columns, run[LIMITS])):
        run.remark(problem("suffixed_occupations", ids=some_ids(texts(repeats), 5), parameter=DROP_SUFFIX.name))
    occupations |= {
        name: texts(list(map(times.as_text, occupations[moment].tolist())))
        for name, moment in (("started", "start"), ("ended", "end"))
    }
    return RoverSurvey(occupations, notes, points, placed.countries, placed.transformed, realisation, run[LIMITS])


def _recorded(run: Run, paths: Sequence[Path]) -> tuple[dict[str, Floats], RowNotes]:
    parts, notes = [], RowNotes(0)
    for path, name in zip(paths, distinct_names(paths)):
        try:
            found = read_rover_file(path, run.step(0.3 / len(paths)))
        except SurveyError as error:
            if len(paths) == 1 or "name" in error.problem.values or error.problem.code == "cancelled":
                raise
            raise SurveyError("in_list", name=name, cause=error.problem) from None
        for warning in found.warnings:
            run.warn(warning)
        if not found.columns["solution"].any():
            run.remark(problem("solution_not_stated", name=name))
        for receiver in found.receivers:
            run.state(_("Receiver"), receiver)
        parts.append(found.columns | {"file": repeated(name, len(found.lines)), "file_line": found.lines})
        notes = notes.followed_by(found.notes)
    columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    return columns, notes.skipping(_copies(columns), "occupation_copied")


def _copies(columns: Columns) -> list[int]:
    """A later export of a job holds the earlier one's rows. A copy must not pass for a second, confirming result."""
    telling = (np.nan_to_num(columns[name]).tolist() for name in ("lat", "lon", "h", "y", "x", "z", "start"))
    first: dict[tuple[object, ...], int] = {}
    files = columns["file"]
    return [
        row
        for row, key in enumerate(zip(columns["id"], *telling))
        if (original := first.setdefault(key, row)) != row and (files[original] != files[row] or key[-1])
    ]


def _place_elsewhere(run: Run, recorded: Columns, axes: Axes, country: Country, notes: RowNotes) -> Placed:
    degrees = np.degrees(np.column_stack([recorded["lon"], recorded["lat"]]))
    has_degrees, yx = np.isfinite(degrees).all(axis=1), np.column_stack([recorded["y"], recorded["x"]])
    warnings = []
    if has_degrees.any():
        moved = reprojected(degrees, axes.crs, run.context.transformContext(), axes.to_layer(yx))
        yx[has_degrees] = axes.to_survey(moved.ordinates)[has_degrees]
        if math.isnan(moved.accuracy):
            accuracy = problem("accuracy_not_stated")
        else:
            accuracy = (
                problem("accuracy_stated", accuracy=moved.accuracy) if moved.accuracy else problem("only_projected")
            )
        warnings.append(problem("reprojected_by_qgis", crs=axes.name, operation=moved.operation, accuracy=accuracy))
    notes.fail(np.isnan(yx).any(axis=1) & ~has_degrees, "no_position")
    is_lost = (np.isnan(yx).any(axis=1) | axes.system.outside(yx)) & has_degrees
    notes.fail(is_lost, "outside_crs", lat=degrees[:, 1], lon=degrees[:, 0], crs=axes.name)
    notes.fail(axes.system.outside(yx), "outside_system", y=yx[:, 0], x=yx[:, 1], crs=axes.name)
    z = gate.admit_heights(axes.system, np.where(has_degrees, recorded["h"], recorded["z"]), notes)
    yx[notes.failed], z[notes.failed] = np.nan, np.nan
    countries = np.full(len(z), country.value)
    return Placed({"y": yx[:, 0], "x": yx[:, 1], "z": z}, countries, 0 * countries, warnings)


def _corrected(occupations: dict[str, Floats], notes: RowNotes, correct: Correct) -> RowNotes:
    """Changes `occupations`, and gives the notes with those that are switched off."""
    rows = np.flatnonzero(~notes.skipped)
    lines, ids, y, x, z, files = (occupations[name][rows] for name in ("file_line", "id", "y", "x", "z", "file"))
    listing = correct(Listing(lines, ids, np.column_stack([y, x]), z, notes.select(rows)), files)
    is_on = ~listing.notes.skipped
    for name, values in zip(("id", "y", "x", "z"), (listing.ids, *listing.yx.T, listing.z)):
        occupations[name][rows[is_on]] = values[is_on]
    return notes.skipping(rows[~is_on], "switched_off")
